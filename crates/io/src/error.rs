//! Errors that say where in the input they are.

use std::fmt;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The source is no file and no name.
    NotFound,
    /// The system could not deliver it.
    Io,
    /// It is not what its format demands, is cut short, or is ambiguous.
    Malformed,
    /// It passes one of the limits in [`ReadOptions`](crate::ReadOptions).
    TooLarge,
}

/// Input could not be read. Its message names the source, the line and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    /// The file or other source; empty if the cause names it.
    pub origin: String,
    /// The line, from 1, where one is to blame.
    pub line: Option<usize>,
    /// What kind of thing is wrong.
    pub kind: ReadErrorKind,
    /// What is wrong.
    pub cause: String,
}

impl ReadError {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self {
            origin: String::new(),
            line: None,
            kind: ReadErrorKind::Malformed,
            cause: cause.to_string(),
        }
    }

    pub(crate) fn at(line: usize, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub(crate) fn of_kind(kind: ReadErrorKind, cause: impl fmt::Display) -> Self {
        Self { kind, ..Self::new(cause) }
    }

    /// Something passes the limit that `flag` raises.
    pub(crate) fn too_large(cause: impl fmt::Display, flag: &str) -> Self {
        Self::of_kind(ReadErrorKind::TooLarge, format_args!("{cause} ({flag} raises it)"))
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    /// For an error in a text that comes after so many lines.
    pub(crate) fn after_lines(self, count: usize) -> Self {
        Self { line: self.line.map(|line| line + count), ..self }
    }

    /// Adds what the user can do about it.
    pub(crate) fn advising(self, remedy: &str) -> Self {
        Self { cause: format!("{}; {remedy}", self.cause), ..self }
    }

    pub(crate) fn of_input(cause: std::io::Error) -> Self {
        cause.downcast().unwrap_or_else(|cause| Self::of_kind(ReadErrorKind::Io, cause))
    }

    pub(crate) fn within(self, origin: &str) -> Self {
        Self { origin: origin.into(), ..self }
    }
}

impl From<toroidal_core::Error> for ReadError {
    fn from(cause: toroidal_core::Error) -> Self {
        use toroidal_core::Error::{EnumerationTooLarge, GroupTooLarge, TooLarge};
        match cause {
            TooLarge { .. } | GroupTooLarge { .. } | EnumerationTooLarge { .. } => {
                Self::too_large(cause, "--max-size")
            }
            other => Self::new(other),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.origin.is_empty() {
            write!(out, "{}: ", self.origin)?;
        }
        if let Some(line) = self.line {
            write!(out, "line {line}: ")?;
        }
        out.write_str(&self.cause)
    }
}

/// `text` in quotes for a message, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
