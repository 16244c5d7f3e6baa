//! The library's answers, each with its JSON.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyString;
use rayon::prelude::*;
use toroidal::Answerer;
use toroidal::graphs::Subject;
use toroidal::io::{Format, Reader};
use toroidal::tasks::SpectrumResult;

use crate::failure::Failure;
use crate::fields::Fields;
use crate::graph::Graph;
use crate::request::Request;
use crate::source::Source;
use crate::workers;

/// Up to so many vertices and edges, the JSON is made at once and by the same thread.
const SMALL: usize = 10_000;

/// What the library found out about one graph.
#[pyclass(frozen, from_py_object, module = "toroidal._native")]
#[derive(Clone)]
pub(crate) struct Answer {
    pub(crate) inner: Arc<toroidal::Answer>,
    /// The file that the graph was read from, which saving must spare.
    pub(crate) file: Option<PathBuf>,
    format: Option<Format>,
    fields: Arc<OnceLock<Fields>>,
}

/// The answers about one graph, which are several only for all its drawings, and the notes for the user.
type Answers = (Vec<Answer>, Vec<String>);

/// The answers up to the first graph that fails, and then its exception.
#[pyfunction]
pub(crate) fn answer(
    py: Python<'_>,
    request: Request,
    sources: Vec<Source>,
    progress: Option<Bound<'_, PyAny>>,
) -> PyResult<(Vec<Answers>, Option<PyErr>)> {
    let outcomes =
        workers::run_watched(py, request.0.shared.threads, progress.as_ref(), move |control| {
            let answerer = Answerer::new(request.under(control))?;
            Ok(Vec::from_par_iter(sources.par_iter().map(|source| ask(&answerer, source))))
        })?;
    let mut answers = Vec::new();
    for outcome in outcomes {
        match outcome {
            Ok(own) => answers.push(own),
            Err(failure) => return Ok((answers, Some(failure.into()))),
        }
    }
    Ok((answers, None))
}

fn ask(answerer: &Answerer, source: &Source) -> Result<Answers, Failure> {
    let Graph { subject, format, .. } = source.only_graph(&answerer.request().shared.reading)?;
    let whole = answerer.answer(subject, format)?;
    let notes =
        answerer.warnings().iter().chain(&whole.notes).chain(&whole.warning).cloned().collect();
    let graph = &whole.subject.graph;
    let is_small = graph.vertex_count() + graph.edge_count() <= SMALL;
    let with_json = |one: toroidal::Answer| {
        let answer =
            Answer { inner: one.into(), file: source.file(), format, fields: Arc::default() };
        if is_small {
            answer.written_fields()?;
        }
        Ok(answer)
    };
    Ok((whole.split().into_iter().map(with_json).collect::<Result<_, Failure>>()?, notes))
}

impl Answer {
    fn written_fields(&self) -> Result<&Fields, Failure> {
        if let Some(fields) = self.fields.get() {
            return Ok(fields);
        }
        let mut text = Vec::new();
        self.inner.write_json(&mut text)?;
        let fields = Fields::new(text)?;
        Ok(self.fields.get_or_init(|| fields))
    }

    /// The same, but any writing is left to the workers.
    fn fields(&self, py: Python<'_>) -> PyResult<&Fields> {
        if self.fields.get().is_none() {
            self.work(py, |own| own.written_fields().map(drop))?;
        }
        Ok(self.written_fields()?)
    }

    fn work<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Self) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let own = self.clone();
        workers::run(py, move |_| work(&own))
    }
}

#[pymethods]
impl Answer {
    /// From what was pickled.
    #[new]
    fn new(text: String, summary: String, graph: Graph) -> PyResult<Self> {
        let fields = Fields::new(text.into())?;
        let inner =
            toroidal::Answer::of_saved(graph.subject, Arc::clone(&fields.text), summary).into();
        Ok(Self { inner, file: None, format: graph.format, fields: Arc::new(fields.into()) })
    }

    fn __getnewargs__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyString>, String, Graph)> {
        Ok((self.to_json(py)?, self.summary(py)?, self.graph()))
    }

    #[getter]
    fn graph(&self) -> Graph {
        Graph { subject: Arc::clone(&self.inner.subject), format: self.format, saved: None }
    }

    /// What the command prints with `--json`.
    fn to_json<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        Ok(PyString::new(py, &self.fields(py)?.text))
    }

    /// What it prints without.
    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.work(py, |own| Ok(own.inner.to_string()))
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
        let numbers = self.work(py, move |own| Ok(own.written_fields()?.numbers(&name)))?;
        Ok(numbers.map(|numbers| PyArray1::from_vec(py, numbers)))
    }

    /// A row for each eigenvector.
    fn eigenvectors<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let (count, numbers) = self.work(py, |own| {
            let Some(SpectrumResult { spectrum: Ok(spectrum), .. }) = own.inner.get() else {
                return Ok((0, Vec::new()));
            };
            let rows = Vec::from_iter(spectrum.eigenvectors().iter().map(|vector| vector.values()));
            Ok((rows.len(), rows.concat()))
        })?;
        PyArray1::from_vec(py, numbers).reshape([count, self.inner.subject.graph.vertex_count()])
    }

    /// The vertices round each face of the field `rotation`, or of the drawing if that is crossing-free.
    fn faces(&self, py: Python<'_>) -> PyResult<Option<Vec<Vec<u32>>>> {
        self.work(py, |own| {
            let json = Arc::clone(&own.written_fields()?.text);
            let Subject { embedding, drawing, .. } = Reader::read_back(json.into())?;
            let shown =
                || drawing.filter(|own| own.certify_crossing_free().is_some()).map(|own| own.map());
            Ok(embedding.map(|own| own.map().clone()).or_else(shown).map(|map| {
                let corners =
                    |face| map.boundary(face).map(|dart| map.graph().tail(dart).0).collect();
                map.faces().map(corners).collect()
            }))
        })
    }
}
