//! What drawing a graph gives.

use toroidal_core::averaging::BackendError;
use toroidal_core::{Certificate, Drawing, Subject, Verdict};
use toroidal_io::Report;

use crate::Backend;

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
    /// What the writers in [`io`](crate::io) take. `subject` is the one that was drawn.
    pub fn report<'a>(&'a self, subject: &'a Subject) -> Report<'a> {
        Report {
            subject,
            drawing: &self.drawing,
            certificate: &self.certificate,
            verdict: self.verdict,
            reason: self.reason.as_deref(),
            method: self.method,
            backend: self.backend.as_str(),
        }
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
    /// The input is not sound.
    #[error(transparent)]
    Input(#[from] toroidal_core::Error),
    /// The parts of the subject, or the options, do not fit together.
    #[error("{0}")]
    Mismatch(&'static str),
}
