//! What a reader of plain text has found.

use toroidal_core::Subject;

use crate::Format;

/// A graph at the start of a text.
pub(super) struct Found {
    pub(super) format: Format,
    pub(super) subject: Subject,
    /// The bytes of the text that it takes.
    pub(super) length: usize,
}
