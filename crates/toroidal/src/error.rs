//! The one error that `?` reaches from reading, drawing and saving.

use std::io;

use toroidal_core::{BackendError, Setting, Stopped};
use toroidal_io::{OutputError, ReadError, StyleError};

/// Something could not be read, found or written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The GPU that was asked for is missing or failed.
    #[error(transparent)]
    Backend(#[from] BackendError),
    /// Eigenvectors, or the planes that were asked for, could not be found.
    #[error(transparent)]
    Spectral(#[from] toroidal_spectral::Error),
    /// A file or a name could not be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The input is not sound.
    #[error(transparent)]
    Input(#[from] toroidal_core::Error),
    /// The parts of the subject, or the options, do not fit together.
    #[error("{0}")]
    Mismatch(&'static str),
    /// A construction of xyz graphs could not be carried out.
    #[error(transparent)]
    Xyz(#[from] toroidal_xyz::Error),
    /// The style of a picture is out of range.
    #[error(transparent)]
    Style(#[from] StyleError),
    /// The work was cancelled or ran out of time, and there is no part of it to give.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// A file could not be written, or cannot hold what it should.
    #[error("{message}")]
    #[non_exhaustive]
    Write {
        /// The system's kind of error.
        kind: io::ErrorKind,
        /// The cause, in words.
        message: String,
        /// The system's number for it, if it has one.
        code: Option<i32>,
    },
    /// A request asks for something out of range, or for things that do not go together.
    #[error("{message}")]
    #[non_exhaustive]
    Usage {
        /// The setting at fault; `None` if that is the name of a file.
        setting: Option<Setting>,
        /// The cause, in words.
        message: String,
    },
    /// One graph of a batch could not be answered.
    #[error("{title}: {cause}")]
    #[non_exhaustive]
    InGraph {
        /// Its name, its number or its file.
        title: String,
        /// What went wrong.
        cause: Box<Error>,
    },
}

impl Error {
    pub(crate) fn usage(setting: Setting, message: impl ToString) -> Self {
        Self::Usage { setting: Some(setting), message: message.to_string() }
    }

    /// The task cannot be done for this graph.
    pub(crate) fn refusal(cause: impl ToString) -> Self {
        toroidal_core::Error::BadParameters(cause.to_string()).into()
    }
}

impl From<OutputError> for Error {
    fn from(error: OutputError) -> Self {
        let message = error.to_string();
        match error {
            OutputError::Unwritable(_, cause) => {
                Self::Write { kind: cause.kind(), message, code: cause.raw_os_error() }
            }
            OutputError::Stopped(stopped) => stopped.into(),
            _ => Self::Usage { setting: None, message },
        }
    }
}

/// Only its kind and its words are kept, since an `Error` can be cloned and compared.
impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::Write { kind: cause.kind(), message: cause.to_string(), code: cause.raw_os_error() }
    }
}
