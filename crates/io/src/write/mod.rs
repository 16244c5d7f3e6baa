//! Writers: JSON, SVG, and files that are replaced whole or not at all.

mod escape;
mod file;
mod json;
mod picture;
mod svg;
mod tints;

pub use escape::printable;
pub use file::OutputFile;
pub use json::write_json;
pub(crate) use json::{DRAWING_FORMAT, DRAWING_VERSION};
pub use picture::{Labelling, Style};
pub use svg::write_svg;

use toroidal_core::{Certificate, Drawing, Subject, Verdict};

/// A drawing, with all that the writers say about it.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    /// What was drawn.
    pub subject: &'a Subject,
    /// The drawing.
    pub drawing: &'a Drawing,
    /// The result of the exact test of `drawing`.
    pub certificate: &'a Certificate,
    /// What is known of the genus.
    pub verdict: Verdict,
    /// Why, if the verdict is no yes.
    pub reason: Option<&'a str>,
    /// The method that made the drawing.
    pub method: &'a str,
    /// The backend that averaged it.
    pub backend: &'a str,
}
