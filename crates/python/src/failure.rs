//! The library's errors as Python's exceptions.

use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyTimeoutError, PyValueError};
use toroidal::Error;
use toroidal::io::ReadError;

/// An exception that can be made with no hold on the interpreter.
pub(crate) enum Failure {
    BadInput(String),
    /// With the system's number for it.
    Unwritable(Option<i32>, String),
    OutOfTime(String),
}

impl Failure {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self::BadInput(cause.to_string())
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::BadInput(cause) => PyValueError::new_err(cause),
            Failure::Unwritable(Some(number), cause) => PyOSError::new_err((number, cause)),
            Failure::Unwritable(None, cause) => PyOSError::new_err(cause),
            Failure::OutOfTime(cause) => PyTimeoutError::new_err(cause),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Stopped(_) => Self::OutOfTime(error.to_string()),
            // The writers of the formats refuse with the kind `Other`.
            Error::Write { kind, message, code, .. } if kind != io::ErrorKind::Other => {
                Self::Unwritable(code.filter(|_| cfg!(unix)), message)
            }
            _ => Self::new(error),
        }
    }
}

impl From<ReadError> for Failure {
    fn from(cause: ReadError) -> Self {
        Self::new(cause)
    }
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::new(cause)
    }
}
