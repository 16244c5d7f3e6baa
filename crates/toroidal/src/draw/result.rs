//! What drawing a graph gives.

use std::fmt;

use toroidal_core::{Certificate, Colouring, Control, Drawing, Setting, Subject, Verdict};
use toroidal_io::{Export, Report};

use crate::Error;
use crate::candidate::{Aim, Candidate, MethodUsed};
use crate::conclusion::Conclusion;
use crate::options::{Backend, Prefer};
use crate::reason::Reason;
use crate::summary::{counted, headline, names_of, serialize_as_json};

/// A drawing, with what is known about it. Through serde it lacks the generators and the rotation
/// that came with its graph; [`report`](Self::report) has those.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawResult {
    /// The best drawing found. To change it and keep the rest true, use [`edited`](Self::edited).
    pub drawing: Drawing,
    /// The result of the exact test of `drawing`.
    pub certificate: Certificate,
    /// The least genus of the graph, or the genus of the given map.
    pub verdict: Verdict,
    /// [`reason()`](Self::reason()) in words.
    pub reason: Option<String>,
    /// The name of [`method()`](Self::method()).
    pub method: &'static str,
    /// What did the averaging: never [`Backend::Auto`].
    pub backend: Backend,
    aim: Aim,
    typed_reason: Option<Reason>,
    names: Subject,
    /// Its generators, unless it was drawn by cosets.
    colouring: Option<Colouring>,
}

impl DrawResult {
    pub(super) fn new(
        subject: &Subject,
        candidate: Candidate,
        conclusion: Conclusion,
        backend: Backend,
    ) -> Self {
        Self {
            drawing: candidate.drawing,
            certificate: candidate.certificate,
            verdict: conclusion.verdict,
            reason: conclusion.reason.as_ref().map(Reason::to_string),
            method: candidate.method.as_str(),
            backend,
            aim: candidate.aim,
            typed_reason: conclusion.reason,
            names: names_of(subject),
            colouring: subject.colouring.clone().filter(|_| subject.cosets.is_none()),
        }
    }

    /// Takes `drawing` as it is, crossings and all, and finds its certificate and the verdict.
    pub fn of(drawing: Drawing, control: &Control) -> Result<Self, Error> {
        Self::of_saved(&drawing.graph().clone().into(), drawing, control)
    }

    /// The same for a drawing of `subject`. If that has an embedding, the verdict is about it.
    pub fn of_saved(subject: &Subject, drawing: Drawing, control: &Control) -> Result<Self, Error> {
        if drawing.graph() != &subject.graph {
            return Err(Error::Mismatch("the drawing is that of another graph"));
        }
        let certificate = drawing.certify(control)?;
        let shows_given_map = || {
            subject.embedding.as_ref().is_some_and(|given| drawing.has_rotations_of(given.map()))
        };
        let conclusion = if certificate.is_crossing_free() && !shows_given_map() {
            Conclusion::by_drawing(&drawing)
        } else {
            Conclusion::of(subject, control)?
        };
        let candidate = Candidate::new(drawing, certificate, MethodUsed::Saved);
        Ok(Self::new(subject, candidate, conclusion, Backend::Cpu))
    }

    /// The result for another `drawing` of the same graph, with a certificate of its own. What was
    /// proved stays, unless the new drawing is crossing-free and so proves more.
    pub fn edited(&self, drawing: Drawing, control: &Control) -> Result<Self, Error> {
        if drawing.graph() != self.drawing.graph() {
            return Err(Error::Mismatch("the drawing is that of another graph"));
        }
        let certificate = drawing.certify(control)?;
        let conclusion = match (certificate.is_crossing_free(), self.verdict) {
            (true, Verdict::NotToroidal | Verdict::Unknown) => Conclusion::by_drawing(&drawing),
            (true, verdict) => Conclusion { verdict, map: None, reason: None },
            (false, verdict) => Conclusion { verdict, map: None, reason: self.reason().cloned() },
        };
        let aim = Aim { lower_bound: self.aim.lower_bound, ..Aim::default() };
        let candidate = Candidate { drawing, certificate, method: MethodUsed::Edited, aim };
        Ok(Self::new(&self.names, candidate, conclusion, self.backend))
    }

    /// Where the wraps came from.
    pub fn method(&self) -> MethodUsed {
        // A caller who has put a word of their own into the field has edited the result.
        self.method.parse().unwrap_or(MethodUsed::Edited)
    }

    /// The aim that was taken, if the graph does not embed: never [`Prefer::Auto`].
    pub fn prefer(&self) -> Option<Prefer> {
        self.aim.prefer
    }

    /// No drawing of the graph on the torus has fewer crossings. It is there if the graph does not
    /// embed, and is of moderate size or drawn for [`Prefer::Crossings`].
    pub fn lower_bound(&self) -> Option<u64> {
        self.aim.lower_bound
    }

    /// The proof of a no, or why nothing was proved or no crossing-free drawing found.
    pub fn reason(&self) -> Option<&Reason> {
        self.typed_reason.as_ref()
    }

    /// A line on the option that would give a clearer picture, if the graph is large and has generators.
    pub(crate) fn advice(&self) -> Option<String> {
        const LARGE: usize = 200;
        let mut subject = Subject::from(self.drawing.graph().clone());
        subject.colouring = Some(self.colouring.clone()?);
        (subject.graph.vertex_count() >= LARGE && self.method() != MethodUsed::Generators).then(
            || match subject.is_cayley_graph() {
                true => format!(
                    "{} auto draws it as copies of a subgroup, which is easier to read",
                    Setting::Cosets
                ),
                false => {
                    format!("{} auto lays it out by some of its kinds of edge", Setting::LayoutBy)
                }
            },
        )
    }

    pub(super) fn set_unknown(&mut self, reason: Reason) {
        self.verdict = Verdict::Unknown;
        self.set_reason(reason);
    }

    pub(crate) fn set_reason(&mut self, reason: Reason) {
        self.reason = Some(reason.to_string());
        self.typed_reason = Some(reason);
    }

    /// What the writers in [`io`](crate::io) take. `subject` is the one that was drawn.
    pub fn report<'a>(&'a self, subject: &'a Subject) -> Report<'a> {
        let mut report = Report::new(subject, &self.drawing, &self.certificate);
        (report.verdict, report.reason) = (self.verdict, self.reason.as_deref());
        (report.method, report.backend) = (self.method, self.backend.as_str());
        report.lower_bound = self.aim.lower_bound;
        if self.certificate.is_for(&self.drawing) {
            (report.prefer, report.symmetry) =
                (self.aim.prefer.map(Prefer::as_str), self.aim.symmetry);
        }
        report
    }
}

impl fmt::Display for DrawResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        headline(&self.names, self.verdict, self.reason.as_deref(), out)?;
        if !self.certificate.is_for(&self.drawing) {
            return write!(out, "\ndrawing: changed since it was tested");
        }
        write!(
            out,
            "\ndrawing: {}; method {}, backend {}",
            self.certificate, self.method, self.backend
        )?;
        if let Some(prefer) = self.aim.prefer {
            write!(out, "\ndrawn for: {prefer}")?;
        }
        if let Some([translations, rotation]) = self.aim.symmetry {
            write!(out, ", with {}", counted(translations as u64, "translation", "translations"))?;
            if rotation > 1 {
                write!(out, " and rotations of order {rotation}")?;
            }
        }
        match self.aim.lower_bound.filter(|&bound| bound > 0) {
            Some(bound) if self.certificate.crossings() == Some(bound) => {
                write!(out, "\nlower bound: {bound}, so no drawing has fewer crossings")
            }
            Some(bound) => write!(out, "\nlower bound: {bound}"),
            None => Ok(()),
        }
    }
}

serialize_as_json!(DrawResult, |result| result.report(&result.names));
