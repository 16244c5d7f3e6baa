//! Puts what the steps made to the exact test, and gives the result.

use std::time::{Duration, Instant};

use rayon::prelude::*;
use toroidal_core::backend::System;
use toroidal_core::{Certificate, Drawing, Subject, Verdict};

use super::Job;
use crate::Error;
use crate::candidate::{Candidate, MethodUsed};
use crate::conclusion::Conclusion;
use crate::crossing_layout::{Origin, last_resort};
use crate::draw::DrawResult;
use crate::draw::plan::Step;
use crate::options::{Backend, Method};
use crate::reason::Reason;

impl Job<'_> {
    /// Takes the proposed systems back, averaged.
    pub(crate) fn take_back(&mut self, averaged: Vec<System>, backend: Backend, spent: Duration) {
        self.charge(spent);
        let (start, control) = (Instant::now(), self.control());
        self.backend = backend;
        let attempts = std::mem::take(&mut self.attempts).into_par_iter().zip(averaged);
        self.consider(attempts.map(|(attempt, system)| attempt.result(system, &control)).collect());
        self.charge(start.elapsed());
    }

    pub(super) fn method(&self) -> MethodUsed {
        match (self.current, self.options.method) {
            (Step::Spectral | Step::Dual | Step::Translations, _) | (_, Method::Spectral) => {
                MethodUsed::Spectral
            }
            (Step::Saved, Method::Auto) if self.subject.drawing.is_some() => MethodUsed::Saved,
            (_, Method::Auto) if self.subject.embedding.is_some() => MethodUsed::Map,
            (_, Method::Auto | Method::Search) => MethodUsed::Search,
            (_, Method::Reduction) => MethodUsed::Reduction,
        }
    }

    fn origin(&self) -> Origin {
        match self.current {
            Step::Saved => Origin::Saved,
            Step::Spectral => Origin::SpectralGuess,
            Step::Translations => Origin::Translations,
            _ => Origin::Map,
        }
    }

    /// Tests the drawings of the current step, and keeps the best.
    pub(super) fn consider(&mut self, drawings: Vec<Drawing>) {
        // A spectral guess knows nothing of a given map, and counts only if it shows it.
        let must_show_map = self.current == Step::Spectral && self.subject.embedding.is_some();
        let to_show = self.conclusion.map.as_ref().filter(|_| must_show_map);
        let drawings = drawings.into_par_iter().filter_map(|drawing| match to_show {
            Some(map) => drawing.showing(map),
            None => Some(drawing),
        });
        self.options.control.report("certificate", None);
        let tested = Vec::from_par_iter(drawings.map(|drawing| self.test_and_complete(drawing)));
        let (method, origin) = (self.method(), self.origin());
        for (certificate, drawing) in tested {
            match certificate {
                // The given map is on another surface, so this drawing shows a different one.
                Some(_) if self.conclusion.verdict == Verdict::NotToroidal => {}
                Some(certificate) => {
                    self.best.add_certified(Candidate::new(drawing, certificate, method))
                }
                None => self.best.add_uncertified(drawing, method, origin),
            }
        }
    }

    /// A drawing of the whole graph, with its certificate if it is crossing-free.
    fn test_and_complete(&self, drawing: Drawing) -> (Option<Certificate>, Drawing) {
        let whole = &self.subject.graph;
        let guesses = self.guesses.as_ref().filter(|_| self.current == Step::Spectral);
        let complete = |drawing: Drawing| match guesses {
            Some(guesses) => guesses.with_other_components(drawing).with_multiple_edges(whole),
            None => drawing.with_multiple_edges(whole),
        };
        // Edges that only rounding keeps apart make no picture. They are put up with only from the
        // last method for maps.
        let is_usable =
            matches!(self.current, Step::Grid | Step::Reduction) || !drawing.has_slivers();
        let is_placed = self.current == Step::Translations || self.options.planes.is_some();
        match is_usable.then(|| drawing.certify_crossing_free()).flatten() {
            Some(certificate) if drawing.graph() == whole => (Some(certificate), drawing),
            Some(_) => {
                let drawing = complete(drawing);
                (drawing.certify_crossing_free(), drawing)
            }
            None if guesses.is_none() && drawing.bent_edges().len() > 0 => (None, drawing),
            None if is_placed => (None, complete(drawing)),
            // Averaging may have put several vertices on one point.
            None => (None, complete(drawing.separated())),
        }
    }

    pub(crate) fn finish(mut self) -> Result<DrawResult, Error> {
        let start = Instant::now();
        self.hurry();
        self.charge(start.elapsed());
        let interruption =
            self.control().check().err().map(|_| Reason::stopped(&self.options.control));
        if self.best.is_empty() {
            let method =
                if self.options.is_spectral() { MethodUsed::Spectral } else { self.method() };
            self.best.add_uncertified(last_resort(&self.subject), method, self.origin());
        }
        let control = self.with_overtime();
        let mut winner = self.best.finish(&control)?.ok_or(Error::Mismatch("nothing was drawn"))?;
        let known = self.conclusion;
        let conclusion = match (known.verdict, winner.certificate.is_crossing_free()) {
            (Verdict::Unknown, true) => Conclusion::by_drawing(&winner.drawing),
            (Verdict::NotToroidal, _) | (_, true) => known,
            _ if winner.method == MethodUsed::Cosets => known,
            _ if interruption.is_some() => Conclusion { reason: interruption, ..known },
            (Verdict::Unknown, _) if self.options.is_spectral() => {
                Conclusion::by_bounds(&self.subject.graph)
            }
            (Verdict::Unknown, _) => known,
            _ => Conclusion { reason: Some(Reason::OutOfPrecision), ..known },
        };
        if let Some(renumbering) = self.renumbering {
            (winner.drawing, winner.certificate) =
                renumbering.restore(winner.drawing, winner.certificate);
        }
        let is_free = self.options.method == Method::Auto
            && !self.options.is_spectral()
            && self.given.drawing.is_none();
        if is_free && let Some(turned) = on_axes(self.given, &winner) {
            (winner.drawing, winner.certificate) = turned;
        }
        Ok(DrawResult::new(self.given, winner, conclusion, self.backend))
    }
}

/// The crossing-free drawing of a lattice in its own axes, with x to the right. A large one is not tested twice for that.
fn on_axes(subject: &Subject, drawn: &Candidate) -> Option<(Drawing, Certificate)> {
    const MOST_VERTICES: usize = 20_000;
    let [x, y] = &subject.symmetries[..] else { return None };
    (drawn.certificate.is_crossing_free() && subject.graph.vertex_count() <= MOST_VERTICES)
        .then_some(())?;
    let drawing = drawn.drawing.on_axes([x, y], subject.embedding.is_none())?;
    drawing.certify_crossing_free().map(|certificate| (drawing, certificate))
}
