//! One result of the library, with its JSON.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use toroidal::io::{Export, FileKind};
use toroidal::{AnnotationOptions, AnyCheck, DrawResult, EmbedResult, GenusResult, Subject};
use toroidal::{SpectrumResult, SurfaceResult, UpwardResult, XyzResult};

use crate::failure::Failure;
use crate::fields::Fields;
use crate::graph::{Graph, read_back};
use crate::request::Request;
use crate::{files, workers};

/// Up to so many vertices and edges, the JSON is made at once and by the same thread.
const SMALL: usize = 10_000;

// There is one for each result, behind a pointer.
#[allow(clippy::large_enum_variant)]
pub(crate) enum Found {
    Drawing(DrawResult),
    Surface(SurfaceResult),
    Embedding(EmbedResult),
    Genus(GenusResult),
    Spectrum(SpectrumResult),
    Xyz(XyzResult),
    Upward(UpwardResult),
    Check(AnyCheck),
    /// A result that was unpickled has only its JSON, and its summary.
    Restored(String),
}

pub(crate) struct Held {
    pub(crate) found: Found,
    /// What it is about. That may have been made from the graph that was given.
    pub(crate) graph: Graph,
    /// What its pictures were to show.
    pub(crate) annotation: AnnotationOptions,
    /// The file that the graph was read from, which saving must spare.
    pub(crate) file: Option<PathBuf>,
    fields: OnceLock<Fields>,
}

impl Held {
    /// `None` for a result that no writer takes.
    pub(crate) fn export<T>(&self, work: impl FnOnce(&dyn Export) -> T) -> Option<T> {
        Some(match &self.found {
            Found::Drawing(result) => work(&result.report(&self.graph.subject)),
            Found::Embedding(result) => work(&result.report()),
            Found::Genus(result) => work(&result.report()),
            Found::Surface(result) => work(result),
            Found::Spectrum(result) => work(result),
            Found::Xyz(result) => work(result),
            Found::Upward(result) => work(result),
            Found::Check(_) | Found::Restored(_) => return None,
        })
    }

    pub(crate) fn fields(&self) -> Result<&Fields, Failure> {
        if let Some(fields) = self.fields.get() {
            return Ok(fields);
        }
        let mut text = Vec::new();
        if let Found::Check(check) = &self.found {
            text = format!("{}\n", serde_json::json!(check)).into();
        }
        self.export(|result| result.write_json(&mut text)).transpose()?;
        let fields = Fields::new(text)?;
        Ok(self.fields.get_or_init(|| fields))
    }

    /// The graph with the embedding or the drawing that was found.
    pub(crate) fn read_back(&self) -> Result<Subject, Failure> {
        read_back(Arc::clone(&self.fields()?.text).into())
    }
}

/// What the library found out about one graph.
#[pyclass(frozen, from_py_object, module = "toroidal._native")]
#[derive(Clone)]
pub(crate) struct Answer(pub(crate) Arc<Held>);

impl Answer {
    pub(crate) fn of(
        found: Found,
        given: Graph,
        file: Option<PathBuf>,
        request: &Request,
    ) -> Result<Self, Failure> {
        let graph = match &found {
            Found::Xyz(result) => result.subject.clone().into(),
            Found::Surface(result) => result.subject().clone().into(),
            Found::Upward(_) => {
                let mut digraph = Subject::clone(&given.subject);
                digraph.is_directed = true;
                digraph.into()
            }
            _ => Graph { saved: None, ..given },
        };
        let size = graph.subject.graph.vertex_count() + graph.subject.graph.edge_count();
        let held = Held {
            found,
            graph,
            annotation: request.0.annotation.clone(),
            file,
            fields: OnceLock::new(),
        };
        if size <= SMALL {
            held.fields()?;
        }
        Ok(Self(held.into()))
    }

    fn fields(&self, py: Python<'_>) -> PyResult<&Fields> {
        if self.0.fields.get().is_none() {
            self.work(py, |held| held.fields().map(drop))?;
        }
        Ok(self.0.fields()?)
    }

    fn work<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Held) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let held = Arc::clone(&self.0);
        workers::run(py, move |_| work(&held))
    }
}

#[pymethods]
impl Answer {
    /// From what was pickled.
    #[new]
    fn new(text: String, summary: String, graph: Graph) -> PyResult<Self> {
        let (fields, annotation) = (Fields::new(text.into())?.into(), AnnotationOptions::default());
        Ok(Self(
            Held { found: Found::Restored(summary), graph, annotation, file: None, fields }.into(),
        ))
    }

    fn __getnewargs__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyString>, String, Graph)> {
        Ok((self.to_json(py)?, self.summary(py)?, self.graph()))
    }

    #[getter]
    fn graph(&self) -> Graph {
        self.0.graph.clone()
    }

    /// What the command prints with `--json`.
    fn to_json<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        Ok(PyString::new(py, &self.fields(py)?.text))
    }

    /// What it prints without.
    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.work(py, |held| {
            Ok(match &held.found {
                Found::Drawing(result) => result.to_string(),
                Found::Surface(result) => result.to_string(),
                Found::Embedding(result) => result.to_string(),
                Found::Genus(result) => result.to_string(),
                Found::Spectrum(result) => result.to_string(),
                Found::Xyz(result) => result.to_string(),
                Found::Upward(result) => result.to_string(),
                Found::Check(result) => result.to_string(),
                Found::Restored(summary) => summary.clone(),
            })
        })
    }

    /// The names of the fields of the JSON.
    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        Ok(self.fields(py)?.names())
    }

    /// One field, as JSON.
    fn field(&self, py: Python<'_>, name: &str) -> PyResult<Option<&str>> {
        Ok(self.fields(py)?.get(name))
    }

    /// The numbers of one field, in a row.
    fn numbers<'py>(
        &self,
        py: Python<'py>,
        name: String,
    ) -> PyResult<Option<Bound<'py, PyArray1<f64>>>> {
        let numbers = self.work(py, move |held| Ok(held.fields()?.numbers(&name)))?;
        Ok(numbers.map(|numbers| PyArray1::from_vec(py, numbers)))
    }

    /// A row for each eigenvector.
    fn eigenvectors<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let (count, numbers) = self.work(py, |held| {
            let Found::Spectrum(SpectrumResult { spectrum: Ok(spectrum), .. }) = &held.found else {
                return Ok((0, Vec::new()));
            };
            let rows = Vec::from_iter(spectrum.eigenvectors().iter().map(|vector| vector.values()));
            Ok((rows.len(), rows.concat()))
        })?;
        PyArray1::from_vec(py, numbers).reshape([count, self.0.graph.subject.graph.vertex_count()])
    }

    /// The vertices round each face of the embedding, or of the drawing if that is crossing-free.
    fn faces(&self, py: Python<'_>) -> PyResult<Option<Vec<Vec<u32>>>> {
        self.work(py, |held| {
            let Subject { embedding, drawing, .. } = held.read_back()?;
            let shown =
                || drawing.filter(|own| own.certify_crossing_free().is_some()).map(|own| own.map());
            Ok(embedding.map(|own| own.map().clone()).or_else(shown).map(|map| {
                let corners =
                    |face| map.boundary(face).map(|dart| map.graph().tail(dart).0).collect();
                map.faces().map(corners).collect()
            }))
        })
    }

    /// Its picture as `svg` or `png`, or as `shapes` in JSON.
    fn picture<'py>(
        &self,
        py: Python<'py>,
        request: Request,
        kind: &str,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let kind =
            FileKind::EXTENSIONS.iter().find(|(name, _)| *name == kind).map(|&(_, kind)| kind);
        let held = Arc::clone(&self.0);
        let bytes =
            workers::run(py, move |control| files::picture(&held, &request, kind, control))?;
        Ok(PyBytes::new(py, &bytes))
    }
}
