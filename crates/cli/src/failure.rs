//! Errors as one line on standard error, each with its exit status.

use std::fmt::Display;
use std::io::{self, ErrorKind};

use toroidal::Error;
use toroidal::io::ReadError;

use crate::progress::tell;

pub(crate) struct Failure {
    status: u8,
    message: Option<String>,
}

impl Failure {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self { status: 1, message: Some(cause.to_string()) }
    }

    pub(crate) fn usage(cause: impl Display) -> Self {
        Self { status: 2, ..Self::new(cause) }
    }

    pub(crate) fn interrupted() -> Self {
        Self { status: 130, ..Self::new("interrupted; no unfinished file was kept") }
    }

    /// A reader that has seen enough is no error.
    fn closed_pipe() -> Self {
        Self { status: 0, message: None }
    }

    /// Tells the user, and gives the exit status.
    pub(crate) fn announce(self) -> u8 {
        self.message.inspect(|message| tell(format_args!("error: {message}")));
        self.status
    }
}

/// A failure to write to standard output.
impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        match cause.kind() {
            ErrorKind::BrokenPipe => Self::closed_pipe(),
            _ => Self::new(format_args!("cannot write to standard output: {cause}")),
        }
    }
}

impl From<ReadError> for Failure {
    fn from(cause: ReadError) -> Self {
        Self::new(cause)
    }
}

impl From<Error> for Failure {
    fn from(cause: Error) -> Self {
        match cause {
            Error::Usage { .. } => Self::usage(cause),
            Error::Write { kind: ErrorKind::BrokenPipe, .. } => Self::closed_pipe(),
            _ => Self::new(cause),
        }
    }
}
