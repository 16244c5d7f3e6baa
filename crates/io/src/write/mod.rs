//! Writers: JSON, SVG, PNG, and files that are replaced whole or not at all.

mod density;
mod detail;
mod escape;
mod file;
mod generators;
mod json;
mod picture;
mod png;
mod sheet;
mod solid;
mod svg;
mod tints;

pub use escape::printable;
pub use file::OutputFile;
pub(crate) use json::{DRAWING_FORMAT, DRAWING_VERSION};
pub use json::{write_embedding_json, write_json};
pub use picture::{Labelling, Style};
pub use png::{rasterise, write_png};
pub use sheet::Sheet;
pub use solid::write_solid_svg;
pub use svg::write_svg;

use toroidal_core::{Certificate, Drawing, Edge, Map, Subject, Verdict};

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

impl Report<'_> {
    /// The verdict and the certificate, for a caption.
    fn state(&self) -> String {
        match self.certificate.crossings() {
            Some(0) => format!("{}, certified free of crossings", self.verdict),
            Some(count) => format!("{}, crossings: {count}", self.verdict),
            None => format!("{}, with crossings", self.verdict),
        }
    }
}

/// The answer to whether a graph embeds.
#[derive(Clone, Copy, Debug)]
pub struct EmbeddingReport<'a> {
    /// What was asked about.
    pub subject: &'a Subject,
    /// What is known of the genus.
    pub verdict: Verdict,
    /// Why, if the verdict is no yes.
    pub reason: Option<&'a str>,
    /// The embedding that proves a yes.
    pub map: Option<&'a Map>,
    /// All cellular torus embeddings, if they were asked for.
    pub embeddings: Option<&'a [Map]>,
    /// A minimal subgraph that does not embed, if it was asked for.
    pub obstruction: Option<&'a [Edge]>,
}
