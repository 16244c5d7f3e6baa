//! Writers of data, pictures and models, and files that are replaced whole or not at all.

mod answers;
mod codes;
mod data;
mod escape;
mod file;
mod gltf;
mod json;
mod kind;
mod markup;
mod obj;
mod pdb;
mod pdf;
mod png;
mod svg;
mod tikz;

pub use answers::{XyzReport, write_upward_json};
pub(crate) use codes::sparse6;
pub use data::Data;
pub use escape::{field, printable};
pub use file::OutputFile;
pub(crate) use json::{DRAWING_FORMAT, DRAWING_VERSION};
pub use json::{write_embedding_json, write_json};
pub use kind::FileKind;

use std::io::{self, Write};

use crate::{Figure, Style};
use toroidal_core::{Certificate, Drawing, Edge, Map, Subject, Verdict};

/// A drawing, with all that the writers say about it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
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
    /// For an upward drawing, the answer that it is part of. That then gives the verdict.
    pub upward: Option<&'a toroidal_upward::Answer>,
}

impl<'a> Report<'a> {
    /// A saved drawing, with no verdict yet. `certificate` is that of `drawing`.
    pub fn new(subject: &'a Subject, drawing: &'a Drawing, certificate: &'a Certificate) -> Self {
        Self {
            subject,
            drawing,
            certificate,
            verdict: Verdict::Unknown,
            reason: None,
            method: "saved",
            backend: "cpu",
            upward: None,
        }
    }

    /// The verdict and the certificate, for a caption.
    pub(crate) fn state(&self) -> String {
        let verdict = self.upward.map_or(self.verdict.as_str(), toroidal_upward::Answer::verdict);
        format!("{verdict}, {}", crossings_in_words(self.certificate))
    }
}

pub(crate) fn crossings_in_words(certificate: &Certificate) -> String {
    match certificate.crossings() {
        Some(0) => "certified free of crossings".into(),
        Some(count) => format!("crossings: {count}"),
        None => "with crossings".into(),
    }
}

/// Writes the flat picture of a drawing as SVG.
pub fn write_svg(report: &Report, style: &Style, out: impl Write) -> io::Result<()> {
    Figure::flat(report, style).write_svg(out)
}

/// Writes the flat picture of a drawing as PNG. That of a large one is a density map of its edges,
/// with a magnified detail.
pub fn write_png(report: &Report, style: &Style, out: impl Write) -> io::Result<()> {
    Figure::raster(report, style).write_png(out)
}

/// The answer to whether a graph embeds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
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

impl<'a> EmbeddingReport<'a> {
    /// The bare verdict.
    pub fn new(subject: &'a Subject, verdict: Verdict) -> Self {
        Self { subject, verdict, reason: None, map: None, embeddings: None, obstruction: None }
    }
}
