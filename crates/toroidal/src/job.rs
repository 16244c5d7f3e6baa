//! The progress of one graph through the pipeline: what to try next, and the best so far.

use std::time::{Duration, Instant};

use rayon::prelude::*;
use toroidal_core::averaging::System;
use toroidal_core::{
    Certificate, Control, Drawing, Embedding, Map, Subject, Table, Verdict, Vertex,
};

use crate::attempt::Attempt;
use crate::guesses::Guesses;
use crate::{Averaging, Backend, Error, Method, Options, Outcome};

/// Up to this many edges, a second kind of averaging is tried even if the first was certified.
const BOTH_KINDS_UP_TO: usize = 5000;
/// Counting the crossings of the last drawing may overrun the time limit by this much.
const GRACE: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Map,
    Spectral,
    Dual,
    Done,
}

pub(crate) struct Job<'a> {
    subject: &'a Subject,
    options: &'a Options,
    stage: Stage,
    time_left: Option<Duration>,
    /// A torus map that the drawing must show.
    map: Option<&'a Map>,
    guesses: Option<Guesses>,
    attempts: Vec<Attempt>,
    /// The most even certified drawing, and those that failed.
    best: Option<(Drawing, Certificate)>,
    failures: Vec<Drawing>,
    proved: Option<(Verdict, Option<String>)>,
    method: &'static str,
    backend: Backend,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        subject: &'a Subject,
        options: &'a Options,
        backend: Backend,
    ) -> Result<Self, Error> {
        let spectral = options.method == Method::Spectral || options.automorphism.is_some();
        let mut job = Self {
            subject,
            options,
            stage: Stage::Spectral,
            time_left: options.time_limit,
            map: None,
            guesses: None,
            attempts: Vec::new(),
            best: None,
            failures: Vec::new(),
            proved: None,
            method: Method::Spectral.as_str(),
            backend,
        };
        match subject.embedding.as_ref().filter(|_| !spectral) {
            Some(Embedding::Map(map)) if map.graph() != &subject.graph => {
                return Err(Error::Mismatch("the embedding is that of another graph"));
            }
            Some(Embedding::Map(map)) if map.genus() == 1 => {
                (job.stage, job.map, job.method) = (Stage::Map, Some(map), "map");
                job.proved = Some((Verdict::Toroidal, None));
                return Ok(job);
            }
            Some(Embedding::Map(map)) if map.genus() == 0 => {
                job.proved = Some((Verdict::Planar, None))
            }
            Some(other) => {
                let reason = format!("the given surface is {}, not a torus", other.surface());
                job.proved = Some((Verdict::NotToroidal, Some(reason)));
            }
            None => {
                let proof = subject.graph.quick_refutation();
                job.proved = proof.map(|proof| (Verdict::NotToroidal, Some(proof.to_string())));
            }
        }
        job.guesses = Some(Guesses::new(subject, options.automorphism.as_ref(), options.seed)?);
        Ok(job)
    }

    pub(crate) fn control(&self) -> Control {
        self.options.control.within(self.time_left)
    }

    fn charge(&mut self, spent: Duration) {
        self.time_left = self.time_left.map(|left| left.saturating_sub(spent));
    }

    /// What to average next; nothing once the job is over.
    pub(crate) fn propose(&mut self) -> Vec<System> {
        let (start, control) = (Instant::now(), self.control());
        let averaging = self.options.averaging;
        let both =
            averaging == Averaging::Auto && self.subject.graph.edge_count() <= BOTH_KINDS_UP_TO;
        self.attempts = match (self.stage, self.map, &self.best, &mut self.guesses) {
            (Stage::Map, Some(map), ..) => {
                self.stage = Stage::Done;
                let origin = Table::<Vertex, _>::filled(map.graph().vertex_count(), [0.0; 2]);
                let start =
                    map.wraps().map(|w| Drawing::from_unwrapped(map.graph().clone(), origin, w));
                let kinds = [
                    (averaging != Averaging::Dual, None),
                    (both || averaging == Averaging::Dual, Some(map)),
                ];
                let kinds = kinds.into_iter().filter(|(wanted, _)| *wanted);
                kinds
                    .filter_map(|(_, map)| {
                        Some(Attempt { start: start.clone()?, dual: map.cloned() })
                    })
                    .collect()
            }
            (Stage::Spectral, _, None, Some(guesses)) => {
                let attempt = match averaging {
                    Averaging::Dual => Attempt::through_own_faces,
                    _ => Attempt::through_neighbours,
                };
                guesses.next_batch(&control).into_iter().map(attempt).collect()
            }
            (Stage::Dual, _, Some((drawing, _)), _) => {
                self.stage = Stage::Done;
                vec![Attempt::through_own_faces(drawing.clone())]
            }
            _ => Vec::new(),
        };
        let systems = self.attempts.iter().map(|attempt| attempt.system(&control)).collect();
        self.charge(start.elapsed());
        systems
    }

    /// Takes the proposed systems back, averaged.
    pub(crate) fn judge(&mut self, averaged: Vec<System>, backend: Backend, spent: Duration) {
        let start = Instant::now();
        self.backend = backend;
        let attempts = std::mem::take(&mut self.attempts);
        let results = attempts.into_par_iter().zip(averaged).map(|(attempt, system)| {
            let drawing = attempt.result(&system);
            (drawing.certify_crossing_free(), drawing, attempt)
        });
        let refuted = matches!(self.proved, Some((Verdict::NotToroidal, _)));
        for (certificate, drawing, attempt) in results.collect::<Vec<_>>() {
            match certificate {
                // It shows some other embedding than the one that was given.
                Some(_) if refuted => {}
                Some(certificate) => {
                    let needs_dual =
                        self.options.averaging == Averaging::Dual && attempt.dual.is_none();
                    let beats = |(best, _): &(Drawing, _)| {
                        self.stage == Stage::Done && self.options.averaging == Averaging::Dual
                            || drawing.unevenness() < best.unevenness() - 1e-6
                    };
                    if self.best.as_ref().is_none_or(beats) {
                        self.best = Some((drawing, certificate));
                        if self.stage != Stage::Done && self.options.iterations.is_none() {
                            self.stage = if needs_dual { Stage::Dual } else { Stage::Spectral };
                        }
                    }
                }
                None => self.failures.push(drawing),
            }
        }
        self.charge(spent + start.elapsed());
    }

    pub(crate) fn finish(self) -> Result<Outcome, Error> {
        let control = self.options.control.within(self.time_left.map(|left| left + GRACE));
        let stopped = self.control().check().is_err();
        let complete = |drawing| match &self.guesses {
            Some(guesses) => guesses.complete(drawing),
            None => drawing,
        };
        let (drawing, certificate) = match self.best {
            Some((drawing, certificate)) if drawing.graph() == &self.subject.graph => {
                (drawing, certificate)
            }
            best => {
                let mut drawings: Vec<Drawing> = match best {
                    Some((drawing, _)) => vec![complete(drawing)],
                    None => self.failures.iter().map(|d| complete(d.separated())).collect(),
                };
                if drawings.is_empty() {
                    drawings.extend(self.guesses.as_ref().map(Guesses::last_resort));
                }
                let certified = drawings.into_par_iter().map(|d| Ok((d.certify(&control)?, d)));
                let certified: Vec<_> = certified.collect::<Result<_, Error>>()?;
                let fewest =
                    certified.into_iter().min_by_key(|(c, _)| c.crossings().unwrap_or(u64::MAX));
                let (certificate, drawing) = fewest.ok_or(Error::Mismatch("no drawing"))?;
                (drawing, certificate)
            }
        };
        let (verdict, reason) = self.proved.unwrap_or_else(|| match () {
            () if certificate.is_crossing_free() && self.subject.graph.is_planar() => {
                (Verdict::Planar, None)
            }
            () if certificate.is_crossing_free() => (Verdict::Toroidal, None),
            () if stopped => (Verdict::Unknown, Some("the time limit ran out".into())),
            () => (Verdict::Unknown, Some("the spectral method found no embedding".into())),
        });
        Ok(Outcome {
            drawing,
            certificate,
            verdict,
            reason,
            method: self.method,
            backend: self.backend,
        })
    }
}
