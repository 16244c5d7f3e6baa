//! Exit statuses, and errors as one line on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use toroidal::io::{OutputError, ReadError, abridged, printable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Answered = 0,
    Failed = 1,
    BadUsage = 2,
    Unknown = 3,
    Interrupted = 130,
}

pub(crate) struct Failure {
    status: Status,
    message: Option<String>,
}

impl Failure {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self { status: Status::Failed, message: Some(cause.to_string()) }
    }

    pub(crate) fn usage(cause: impl Display) -> Self {
        Self { status: Status::BadUsage, ..Self::new(cause) }
    }

    pub(crate) fn interrupted() -> Self {
        Self {
            status: Status::Interrupted,
            ..Self::new("interrupted; no unfinished file was kept")
        }
    }

    pub(crate) fn into_message(self) -> String {
        self.message.unwrap_or_default()
    }

    pub(crate) fn announce(self) -> Status {
        if let Some(message) = self.message {
            tell(format_args!("error: {message}"));
        }
        self.status
    }
}

/// Writes one line to standard error. If even that fails, there is no one left to tell.
pub(crate) fn tell(message: impl Display) {
    let _ = crate::progress::aside(|| {
        writeln!(io::stderr(), "toroidal: {}", printable(&abridged(&message.to_string())))
    });
}

/// A failure to write to standard output. A reader that has seen enough is no error.
impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Self { status: Status::Answered, message: None },
            _ => Self::new(format_args!("cannot write to standard output: {cause}")),
        }
    }
}

impl From<OutputError> for Failure {
    fn from(cause: OutputError) -> Self {
        match cause {
            OutputError::Unfit(_) => Self::usage(cause),
            OutputError::Unwritable(_, cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
                cause.into()
            }
            OutputError::Stopped(_) => Self::interrupted(),
            _ => Self::new(cause),
        }
    }
}

impl From<ReadError> for Failure {
    fn from(cause: ReadError) -> Self {
        Self::new(cause)
    }
}

impl From<toroidal::Error> for Failure {
    fn from(cause: toroidal::Error) -> Self {
        Self::new(cause)
    }
}
