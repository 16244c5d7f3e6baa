//! A graph as the library holds it.

use std::sync::Arc;

use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use toroidal::graphs::{Attribute, Edge, Map, Subject, Vertex};
use toroidal::io::{Format, Reader, write_graph_json};

use crate::failure::Failure;
use crate::workers;

/// The value of an attribute at a node.
#[derive(FromPyObject)]
enum Value {
    Boolean(bool),
    Integer(i64),
    Number(f64),
    Text(String),
}

impl From<Value> for Attribute {
    fn from(value: Value) -> Self {
        match value {
            Value::Boolean(truth) => Self::Boolean(truth),
            Value::Integer(number) => Self::Integer(number),
            Value::Number(number) if number.is_finite() => Self::Number(number),
            Value::Number(number) => Self::Text(number.to_string()),
            Value::Text(text) => Self::Text(text),
        }
    }
}

/// A graph on the vertices 0 to n − 1, with all that came with it.
#[pyclass(frozen, from_py_object, module = "toroidal._native")]
#[derive(Clone)]
pub(crate) struct Graph {
    pub(crate) subject: Arc<Subject>,
    pub(crate) format: Option<Format>,
    /// The JSON that it was read from, which may hold a drawing too.
    pub(crate) saved: Option<Arc<[u8]>>,
}

impl From<Subject> for Graph {
    fn from(subject: Subject) -> Self {
        Self { subject: subject.into(), format: None, saved: None }
    }
}

#[pymethods]
impl Graph {
    /// `ends` has two vertices for each edge. With `ordered`, an edge may be taken as an arc.
    #[staticmethod]
    #[pyo3(signature = (count, ends, *, directed, ordered, name, labels, weights, attributes, rotation))]
    #[allow(clippy::too_many_arguments)]
    fn of_edges(
        count: usize,
        ends: Vec<usize>,
        directed: bool,
        ordered: bool,
        name: Option<String>,
        labels: Option<Vec<String>>,
        weights: Option<Vec<Option<f64>>>,
        attributes: Vec<(u32, String, Value)>,
        rotation: Option<Vec<Vec<u32>>>,
    ) -> PyResult<Self> {
        let pairs = ends.as_chunks().0.iter().map(|&[u, v]| (u, v));
        let graph = toroidal::graphs::Graph::new(count, pairs).map_err(Failure::new)?;
        let mut subject = match rotation {
            None => Subject::from(graph),
            Some(lists) => {
                let lists = lists.into_iter().map(|list| list.into_iter().map(Edge).collect());
                Map::from_rotations(graph, &Vec::from_iter(lists)).map_err(Failure::new)?.into()
            }
        };
        (subject.is_directed, subject.name) = (directed, name);
        subject.labels = labels.map(Into::into).unwrap_or_default();
        subject.weights = weights.map(|weights| weights.into_iter().collect());
        for (vertex, name, value) in attributes {
            subject.attributes.insert(Vertex(vertex), name, value.into());
        }
        Ok(Self { format: ordered.then_some(Format::Edges), ..subject.into() })
    }

    /// From what `to_json` gave.
    #[new]
    fn new(py: Python<'_>, text: &[u8], ordered: bool) -> PyResult<Self> {
        let text = Arc::<[u8]>::from(text);
        workers::run(py, move |_| {
            let subject = Reader::read_back(Arc::clone(&text))?.into();
            Ok(Self { subject, format: ordered.then_some(Format::Edges), saved: Some(text) })
        })
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyBytes>, bool)> {
        Ok((self.to_json(py)?, self.format.is_some_and(Format::orders_ends)))
    }

    /// The graph in toroidal's JSON.
    fn to_json<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        if let Some(text) = &self.saved {
            return Ok(PyBytes::new(py, text));
        }
        let (subject, mut text) = (Arc::clone(&self.subject), Vec::new());
        let text =
            workers::run(py, move |_| Ok(write_graph_json(&subject, &mut text).map(|()| text)?))?;
        Ok(PyBytes::new(py, &text))
    }

    #[getter]
    fn vertex_count(&self) -> usize {
        self.subject.graph.vertex_count()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.subject.graph.edge_count()
    }

    #[getter]
    fn directed(&self) -> bool {
        self.subject.is_directed
    }

    #[getter]
    fn name(&self) -> Option<&str> {
        self.subject.name.as_deref()
    }

    /// What was guessed or dropped in reading it.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.subject.notes.clone()
    }

    fn labels(&self) -> Vec<String> {
        self.subject.graph.vertices().map(|v| self.subject.labels.get(v).into()).collect()
    }

    fn ends<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        let graph = &self.subject.graph;
        let ends = graph.edges().flat_map(|edge| graph.ends(edge)).map(|v| i64::from(v.0));
        PyArray1::from_iter(py, ends).reshape([graph.edge_count(), 2])
    }

    /// `None` if there are none, or all are 1.
    fn weights(&self) -> Option<Vec<Option<f64>>> {
        let weights = self.subject.weights_other_than_one()?;
        Some(self.subject.graph.edges().map(|edge| weights.get(edge)).collect())
    }

    fn attributes<'py>(&self, py: Python<'py>, vertex: u32) -> PyResult<Bound<'py, PyDict>> {
        let all = PyDict::new(py);
        for (name, value) in self.subject.attributes.at(Vertex(vertex)) {
            let value = match value {
                Attribute::Boolean(truth) => truth.into_py_any(py),
                Attribute::Integer(number) => number.into_py_any(py),
                Attribute::Number(number) => number.into_py_any(py),
                other => other.to_string().into_py_any(py),
            };
            all.set_item(name, value?)?;
        }
        Ok(all)
    }
}
