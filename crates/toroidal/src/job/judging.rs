//! Certifies what the steps made, and gives the outcome.

use std::time::{Duration, Instant};

use rayon::prelude::*;
use toroidal_core::backend::System;
use toroidal_core::{Drawing, Graph, Stopped, Verdict};

use super::Job;
use crate::plan::Step;
use crate::shortlist::Entry;
use crate::{Backend, Error, Finding, Method, Outcome};

/// Counting the crossings of the last drawing may overrun the time limit by this much.
const GRACE: Duration = Duration::from_millis(100);

const OUT_OF_PRECISION: &str =
    "the map is too deep for this method, which ran out of the precision of 64-bit floats";

impl Job<'_> {
    /// Takes the proposed systems back, averaged.
    pub(crate) fn judge(&mut self, averaged: Vec<System>, backend: Backend, spent: Duration) {
        self.charge(spent);
        let (start, control) = (Instant::now(), self.control());
        self.backend = backend;
        let attempts = std::mem::take(&mut self.attempts).into_par_iter().zip(averaged);
        self.consider(attempts.map(|(attempt, system)| attempt.result(system, &control)).collect());
        self.charge(start.elapsed());
    }

    fn method(&self) -> &'static str {
        match (self.current, self.options.method) {
            (Step::Spectral | Step::Dual | Step::Spread, _) => Method::Spectral.as_str(),
            (Step::Saved, Method::Auto) if self.subject.drawing.is_some() => "saved",
            (_, Method::Auto) if self.subject.embedding.is_some() => "map",
            (_, Method::Auto) => Method::Search.as_str(),
            (_, named) => named.as_str(),
        }
    }

    /// Completes drawings of the current step, certifies them and puts them on the shortlist.
    pub(super) fn consider(&mut self, drawings: Vec<Drawing>) {
        let (whole, method) = (&self.subject.graph, self.method());
        let guesses =
            self.guesses.as_ref().filter(|_| matches!(self.current, Step::Spectral | Step::Spread));
        let is_refuted = self.finding.verdict == Verdict::NotToroidal;
        let complete = |drawing: Drawing| match guesses {
            Some(guesses) => guesses.complete(drawing),
            None => drawing.with_multiple_edges(whole),
        };
        // A guess knows nothing of a given map, and counts only if it shows it.
        let to_show = self
            .finding
            .map
            .as_ref()
            .filter(|_| guesses.is_some() && self.subject.embedding.is_some());
        let drawings = drawings.into_par_iter().filter_map(|drawing| match to_show {
            Some(map) => drawing.showing(map),
            None => Some(drawing),
        });
        self.options.control.report("certificate", None);
        let judged = drawings.map(|drawing| {
            let certificate = Some(&drawing).filter(|d| {
                !d.has_slivers() || matches!(self.current, Step::Grid | Step::Reduction)
            });
            match certificate.and_then(Drawing::certify_crossing_free) {
                Some(certificate) if drawing.graph() == whole => (Some(certificate), drawing),
                Some(_) => {
                    let drawing = complete(drawing);
                    (drawing.certify_crossing_free(), drawing)
                }
                None if guesses.is_none() && drawing.bent_edges().len() > 0 => (None, drawing),
                None if matches!(self.current, Step::Salvage | Step::Spread)
                    || self.options.planes.is_some() =>
                {
                    (None, complete(drawing))
                }
                None => (None, complete(drawing.separated())),
            }
        });
        for (certificate, drawing) in judged.collect::<Vec<_>>() {
            match certificate {
                // It shows some other embedding than the one that was given.
                Some(_) if is_refuted => {}
                Some(certificate) => {
                    self.shortlist.add_certified(Entry { drawing, certificate, method })
                }
                None => self.shortlist.add_failure(drawing, method, self.current),
            }
        }
    }

    pub(crate) fn finish(mut self) -> Result<Outcome, Error> {
        let graph = &self.subject.graph;
        let is_late = self.control().check().is_err();
        if self.shortlist.is_empty() {
            let method =
                if self.options.is_spectral() { Method::Spectral.as_str() } else { self.method() };
            self.shortlist.add_failure(last_resort(graph), method, Step::Spread);
        }
        let control = self.options.control.within(self.time_left.map(|left| left + GRACE));
        let winner =
            self.shortlist.finish(&control)?.ok_or(Error::Mismatch("nothing was drawn"))?;
        let Entry { drawing, certificate, method } = winner;
        let Finding { verdict, reason, .. } =
            match (self.finding.verdict, certificate.is_crossing_free()) {
                (Verdict::Unknown, true) => Finding::by_drawing(&drawing),
                (Verdict::NotToroidal, _) | (_, true) => self.finding,
                (verdict, false) if is_late => Finding::without_map(verdict, Stopped),
                (Verdict::Unknown, false) if self.options.is_spectral() => {
                    Finding::by_bounds(graph)
                }
                (Verdict::Unknown, false) => self.finding,
                (verdict, false) => Finding::without_map(verdict, OUT_OF_PRECISION),
            };
        let (drawing, certificate) = match self.renumbering {
            Some(renumbering) => renumbering.restore(drawing, certificate),
            None => (drawing, certificate),
        };
        Ok(Outcome { drawing, certificate, verdict, reason, method, backend: self.backend })
    }
}

fn last_resort(graph: &Graph) -> Drawing {
    Drawing::scattered(&graph.simple_graph()).with_multiple_edges(graph)
}
