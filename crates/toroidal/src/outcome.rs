//! What drawing a graph gives.

use std::io;
use std::path::Path;

use toroidal_core::backend::BackendError;
use toroidal_core::{Certificate, Control, Drawing, Subject, Verdict};
use toroidal_io::{ReadError, Report, Style};

use crate::{AsSubject, Backend, Finding};

/// A drawing, with what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The best drawing found.
    pub drawing: Drawing,
    /// The result of the exact test of `drawing`.
    pub certificate: Certificate,
    /// The least genus of the graph, or the genus of the given map.
    pub verdict: Verdict,
    /// The proof of a no, or why nothing was proved or no crossing-free drawing found.
    pub reason: Option<String>,
    /// Where the wraps came from: the name of a method, `map` for a given embedding, or `saved`
    /// for a given drawing.
    pub method: &'static str,
    /// What did the averaging: never [`Backend::Auto`].
    pub backend: Backend,
}

impl Outcome {
    /// Takes `drawing` as it is, crossings and all, and finds its certificate and the verdict.
    pub fn of(drawing: Drawing, control: &Control) -> Result<Self, Error> {
        let certificate = drawing.certify(control)?;
        let Finding { verdict, reason, .. } = if certificate.is_crossing_free() {
            Finding::by_drawing(&drawing)
        } else {
            Finding::by_search(drawing.graph(), control)
        };
        Ok(Self { drawing, certificate, verdict, reason, method: "saved", backend: Backend::Cpu })
    }

    /// Saves the drawing of `graph` in the kind of file that the extension of `path` selects.
    /// [`Report::save`] also takes a style.
    pub fn save(&self, graph: &impl AsSubject, path: impl AsRef<Path>) -> io::Result<()> {
        let subject = graph.as_subject().map_err(io::Error::other)?;
        if subject.graph != *self.drawing.graph() {
            return Err(io::Error::other(Error::Mismatch("the drawing is that of another graph")));
        }
        self.report(&subject).save(path, &Style::default())
    }

    /// What the writers in [`io`](crate::io) take. `subject` is the one that was drawn.
    pub fn report<'a>(&'a self, subject: &'a Subject) -> Report<'a> {
        let mut report = Report::new(subject, &self.drawing, &self.certificate);
        (report.verdict, report.reason) = (self.verdict, self.reason.as_deref());
        (report.method, report.backend) = (self.method, self.backend.as_str());
        report
    }
}

/// No drawing could be made.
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
}
