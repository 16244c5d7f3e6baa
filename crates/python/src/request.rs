//! The keywords of one call, as a request.

use std::ffi::OsString;
use std::sync::Arc;

use pyo3::prelude::*;
use toroidal::graphs::Control;
use toroidal::{Setting, Task};

use crate::failure::Failure;
use crate::workers;

/// A task with its settings, which the library has checked.
#[pyclass(frozen, from_py_object, module = "toroidal._native")]
#[derive(Clone)]
pub(crate) struct Request(pub(crate) Arc<toroidal::Request>);

#[pymethods]
impl Request {
    /// Each setting has its name and its text, or `None` if it is only switched on.
    #[new]
    fn new(
        py: Python<'_>,
        task: String,
        settings: Vec<(String, Option<OsString>)>,
    ) -> PyResult<Self> {
        let unknown = |name: &str| Failure::new(format!("the library knows no {name:?}"));
        // A connected sum reads a graph, and searches it.
        workers::run(py, move |control| {
            let mut request =
                toroidal::Request::new(Task::named(&task).ok_or_else(|| unknown(&task))?);
            for (name, text) in settings {
                request
                    .set(Setting::named(&name).ok_or_else(|| unknown(&name))?, text.as_deref())?;
            }
            request.shared.options.control = control;
            // Its warnings come again with each answer.
            request.prepare()?;
            Ok(Self(request.into()))
        })
    }
}

impl Request {
    /// For work under this `control`.
    pub(crate) fn under(&self, control: Control) -> toroidal::Request {
        let mut request = toroidal::Request::clone(&self.0);
        request.shared.options.control = control;
        request
    }
}
