//! What the writers are told of a drawing or an embedding, and how much of that still holds.

use std::borrow::Cow;

use toroidal_core::{Certificate, Control, Drawing, Edge, Embedding, Map, Subject, Verdict};
use toroidal_figure::unstable::CheckedDrawing;
use toroidal_upward::Answer;

/// A drawing, with all that the writers say about it.
///
/// They take no claim on trust that an edit may have outdated. If the certificate is not
/// [that of](Certificate::is_for) the drawing they run the test again, and an upward drawing must
/// still rise.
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
    pub upward: Option<&'a Answer>,
    /// Whether JSON lists the given embedding even if a crossing-free drawing shows it. At first it
    /// does if the subject came with both, so that a saved file loses nothing.
    pub lists_rotation: bool,
    /// The aim that a graph that does not embed was drawn for.
    pub prefer: Option<&'a str>,
    /// If that is symmetry: the number of translations, and the order of the rotations.
    pub symmetry: Option<[usize; 2]>,
    /// A proved lower bound on the crossings of any drawing of the graph.
    pub lower_bound: Option<u64>,
    /// Its map on a mesh of the torus, for JSON.
    pub space: Option<&'a toroidal_core::SpaceDrawing>,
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
            lists_rotation: subject.drawing.is_some(),
            prefer: None,
            symmetry: None,
            lower_bound: None,
            space: None,
        }
    }

    /// The drawing of `answer`, if it has one. Its arcs are in the colours of `subject`.
    pub fn upward(subject: &'a Subject, answer: &'a Answer) -> Option<Self> {
        let (drawing, certificate) = answer.drawing.as_ref()?;
        let saved = Self::new(subject, drawing, certificate);
        Some(Self { method: answer.method, upward: Some(answer), ..saved })
    }

    /// The certificate of the drawing as it is now; `None` if it winds too far to be tested.
    pub(crate) fn own_certificate(&self) -> Option<Cow<'a, Certificate>> {
        if self.certificate.is_for(self.drawing) {
            return Some(Cow::Borrowed(self.certificate));
        }
        self.drawing.certify(&Control::default()).ok().map(Cow::Owned)
    }

    /// The claims that hold of the drawing as it is now.
    pub(crate) fn checked(&self) -> CheckedDrawing<'a> {
        let certificate = self.own_certificate();
        let is_crossing_free = certificate.as_deref().is_some_and(Certificate::is_crossing_free);
        let crossings = certificate.and_then(|certificate| certificate.crossings());
        let rises = |answer: &&Answer| self.drawing.falling_edges(answer.pose).is_empty();
        let upward = self.upward.filter(|_| is_crossing_free).filter(rises);
        let verdict = match upward {
            Some(answer) => answer.verdict(),
            // A crossing-free drawing disproves a no, which was about another embedding.
            None if is_crossing_free && self.verdict == Verdict::NotToroidal => "unknown",
            None => self.verdict.as_str(),
        };
        let upward_on = upward.map(|answer| answer.pose);
        CheckedDrawing {
            subject: Cow::Borrowed(self.subject),
            drawing: Cow::Borrowed(self.drawing),
            is_crossing_free,
            crossings,
            verdict,
            upward_on,
        }
    }

    /// The embedding that came with the graph, unless a crossing-free drawing shows another.
    pub(crate) fn embedding(&self, is_crossing_free: bool) -> Option<&'a Embedding> {
        let embedding = self.subject.embedding.as_ref()?;
        (!is_crossing_free || self.drawing.has_rotations_of(embedding.map())).then_some(embedding)
    }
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
