//! Where graphs come from. They are read on the workers' threads, where Ctrl-C can leave them.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use toroidal::batch::Chunks;
use toroidal::graphs::Subject;
use toroidal::io::{self, Format, ReadOptions};

use crate::failure::Failure;
use crate::graph::Graph;
use crate::request::Request;
use crate::workers;

type Entries = Vec<(usize, usize, f64)>;

#[derive(Clone)]
enum Origin {
    Path(PathBuf),
    Text(Arc<[u8]>),
    /// It is read once, which spares a copy of its entries.
    Matrix([usize; 2], Arc<Mutex<Entries>>),
    Graph(Graph),
    /// A graph that the options of reading were already applied to.
    Read(Graph),
}

/// Something that holds graphs, and has not been read.
#[pyclass(frozen, from_py_object, module = "toroidal._native")]
#[derive(Clone)]
pub(crate) struct Source(Origin);

#[pymethods]
impl Source {
    /// A file, or a name.
    #[staticmethod]
    fn of_path(path: PathBuf) -> Self {
        Self(Origin::Path(path))
    }

    /// What a file might hold.
    #[staticmethod]
    fn of_text(text: &[u8]) -> Self {
        Self(Origin::Text(text.into()))
    }

    /// The entries of a matrix. It can be read only once.
    #[staticmethod]
    fn of_matrix(
        shape: [usize; 2],
        rows: PyReadonlyArray1<'_, i64>,
        columns: PyReadonlyArray1<'_, i64>,
        values: PyReadonlyArray1<'_, f64>,
    ) -> PyResult<Self> {
        let (rows, columns, values) = (rows.as_slice()?, columns.as_slice()?, values.as_slice()?);
        let mut entries = Entries::new();
        entries
            .try_reserve_exact(values.len())
            .map_err(|cause| PyMemoryError::new_err(cause.to_string()))?;
        let places = rows.iter().zip(columns);
        entries.extend(places.zip(values).map(|((&i, &j), &x)| (i as usize, j as usize, x)));
        Ok(Self(Origin::Matrix(shape, Mutex::new(entries).into())))
    }

    /// With `is_read`, the options of reading are not applied to it again.
    #[staticmethod]
    fn of_graph(graph: Graph, is_read: bool) -> Self {
        Self(if is_read { Origin::Read(graph) } else { Origin::Graph(graph) })
    }
}

impl Source {
    fn open(&self, options: &ReadOptions) -> Result<io::Reader, Failure> {
        let options = options.clone();
        Ok(match &self.0 {
            Origin::Path(path) => io::Reader::open(path, options),
            Origin::Text(text) => {
                io::Reader::new(Cursor::new(Arc::clone(text)), "the text", options)
            }
            Origin::Matrix(shape, entries) => {
                let entries =
                    std::mem::take(&mut *entries.lock().unwrap_or_else(PoisonError::into_inner));
                io::Reader::of_matrix(*shape, entries, options)
            }
            Origin::Graph(graph) | Origin::Read(graph) => {
                let mut subject = Subject::clone(&graph.subject);
                // The user has had them.
                subject.notes.clear();
                io::Reader::of_subject(subject, options)
            }
        }?)
    }

    /// The file that it may be.
    pub(crate) fn file(&self) -> Option<PathBuf> {
        if let Origin::Path(path) = &self.0 { std::path::absolute(path).ok() } else { None }
    }

    fn format(&self, reader: &io::Reader) -> Option<Format> {
        if let Origin::Graph(graph) = &self.0 { graph.format } else { reader.format() }
    }

    /// Its graph. To take the first of several in silence would be a wrong reading.
    pub(crate) fn only_graph(&self, options: &ReadOptions) -> Result<Graph, Failure> {
        if let Origin::Read(graph) = &self.0 {
            return Ok(graph.clone());
        }
        let mut reader = self.open(options)?;
        let format = self.format(&reader);
        let Some(subject) = reader.next().transpose()? else {
            return Err(Failure::new("there is no graph in it"));
        };
        if reader.next().transpose()?.is_some() {
            return Err(Failure::new(
                "it holds several graphs; toroidal.census and toroidal.read take them all",
            ));
        }
        Ok(Graph { format, ..subject.into() })
    }
}

/// The graphs of a source, in chunks.
#[pyclass(frozen, module = "toroidal._native")]
pub(crate) struct Reader {
    chunks: Arc<Mutex<Chunks>>,
    format: Option<Format>,
}

#[pymethods]
impl Reader {
    #[new]
    fn new(py: Python<'_>, source: Source, request: Request) -> PyResult<Self> {
        workers::run(py, move |_| {
            let mut options = request.0.shared.reading.clone();
            // The text of a saved drawing stands for it, unless the options change the graph.
            options.keep_records = !(options.ignore_embedding
                || options.simplify
                || options.directed
                || options.largest_component
                || options.remakes_map()
                || options.words
                || options.subgroup.is_some());
            let reader = source.open(&options)?;
            Ok(Self {
                format: source.format(&reader),
                chunks: Mutex::new(Chunks::new(reader)).into(),
            })
        })
    }

    /// About so many further graphs, and none at the end.
    fn take(&self, py: Python<'_>, most: usize) -> PyResult<Vec<Graph>> {
        let (chunks, format) = (Arc::clone(&self.chunks), self.format);
        workers::run(py, move |_| {
            let chunk = chunks
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .next_up_to(most)?
                .unwrap_or_default();
            let graph = |(subject, record): (Arc<Subject>, Vec<u8>)| {
                let is_drawn = subject.drawing.is_some()
                    || subject.surface_drawing.is_some()
                    || subject.space_drawing.is_some()
                    || subject.points.is_some();
                let is_saved = is_drawn
                    && format == Some(Format::Json)
                    && record.trim_ascii_start().starts_with(b"{");
                Graph { subject, format, saved: is_saved.then(|| record.into()) }
            };
            Ok(chunk.subjects.into_iter().zip(chunk.records).map(graph).collect())
        })
    }
}
