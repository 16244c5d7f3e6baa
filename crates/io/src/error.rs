//! Errors that say where in the input they are.

use std::borrow::Cow;
use std::fmt;

use toroidal_core::{Setting, Subject};

use crate::format::Format;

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
    /// Formats that might be meant, each with what it would take the text for. None is named to the user
    /// before it has been tried.
    pub(crate) offers: Vec<(Format, &'static str)>,
}

impl ReadError {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self {
            origin: String::new(),
            line: None,
            kind: ReadErrorKind::Malformed,
            cause: abridged(&cause.to_string()).into(),
            offers: Vec::new(),
        }
    }

    pub(crate) fn at(line: usize, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub(crate) fn of_kind(kind: ReadErrorKind, cause: impl fmt::Display) -> Self {
        Self { kind, ..Self::new(cause) }
    }

    /// Something passes the limit that `setting` raises.
    pub(crate) fn too_large(cause: impl fmt::Display, setting: Setting) -> Self {
        Self::of_kind(ReadErrorKind::TooLarge, format_args!("{cause} ({setting} raises it)"))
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

    /// Adds formats that might be meant, for [`after_trying`](Self::after_trying).
    pub(crate) fn offering(mut self, offers: &[(Format, &'static str)]) -> Self {
        self.offers.extend(offers);
        self
    }

    /// Advises those of its offers in which `read` finds a graph.
    pub(crate) fn after_trying(mut self, read: impl Fn(Format) -> Option<Subject>) -> Self {
        for (format, meaning) in std::mem::take(&mut self.offers) {
            let Some(Subject { graph, unlisted_group, .. }) = read(format) else { continue };
            let size =
                format!(" ({} vertices, {} edges)", graph.vertex_count(), graph.edge_count());
            let size = if unlisted_group.is_some() { "" } else { &size };
            self = self.advising(&format!("{} reads {meaning}{size}", format.as_setting()));
        }
        self
    }

    pub(crate) fn of_input(cause: std::io::Error) -> Self {
        cause.downcast().unwrap_or_else(|cause| Self::of_kind(ReadErrorKind::Io, cause))
    }

    pub(crate) fn within(self, origin: &str) -> Self {
        Self { origin: abridged(origin).into(), ..self }
    }
}

impl From<toroidal_core::Error> for ReadError {
    fn from(cause: toroidal_core::Error) -> Self {
        use toroidal_core::Error::{EnumerationTooLarge, GroupTooLarge, InfiniteGroup, TooLarge};
        match cause {
            TooLarge { .. } | GroupTooLarge { .. } | EnumerationTooLarge { .. } => {
                Self::too_large(cause, Setting::MaxSize)
            }
            InfiniteGroup => Self::of_kind(
                ReadErrorKind::TooLarge,
                format_args!("{cause} that {} can set", Setting::MaxSize),
            ),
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

/// A message without the middle of any long word, nor of the whole if that is still long. Only an echo of
/// the input is ever so long.
pub fn abridged(message: &str) -> Cow<'_, str> {
    const LONGEST_WORD: usize = 240;
    const LONGEST: usize = 800;
    fn without_middle(text: &str, most: usize) -> Cow<'_, str> {
        if text.len() <= most {
            return text.into();
        }
        let [end, start] = [most / 3, text.len() - most / 2].map(|at| text.floor_char_boundary(at));
        format!("{}[...]{}", &text[..end], &text[start..]).into()
    }
    if message.len() <= LONGEST_WORD {
        return message.into();
    }
    let words = Vec::from_iter(message.split(' ').map(|word| without_middle(word, LONGEST_WORD)));
    without_middle(&words.join(" "), LONGEST).into_owned().into()
}

/// `text` in quotes for a message, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
