//! The options of one call.

use std::ffi::OsString;
use std::sync::Arc;

use pyo3::prelude::*;
use toroidal::{Control, Drawer};
use toroidal_cli::unstable;

use crate::failure::Failure;
use crate::workers;

/// A command with its flags, checked as the command checks them.
#[pyclass(frozen, from_py_object, module = "toroidal._native")]
#[derive(Clone)]
pub(crate) struct Request(pub(crate) Arc<unstable::Request>);

#[pymethods]
impl Request {
    #[new]
    fn new(py: Python<'_>, command: String, flags: Vec<OsString>) -> PyResult<Self> {
        // A connected sum reads a graph, and searches it.
        workers::run(py, move |control| {
            let request = unstable::Request::parse(&command, flags, &control);
            request.map(|request| Self(request.into())).map_err(Failure::BadInput)
        })
    }
}

impl Request {
    pub(crate) fn drawer(&self, control: Control) -> Result<Drawer, Failure> {
        let mut options = self.0.options.clone();
        options.control = control;
        Ok(Drawer::new(options)?)
    }
}
