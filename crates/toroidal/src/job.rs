//! Takes one graph through its plan: proposes what to average, and judges what comes back.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use toroidal_core::averaging::System;
use toroidal_core::{Control, Drawing, Graph, Map, Scaffold, Stopped, Subject, Table, Verdict};

use crate::attempt::Attempt;
use crate::guesses::Guesses;
use crate::plan::{SMALL, Step, plan};
use crate::salvage::salvage;
use crate::shortlist::{Entry, Shortlist};
use crate::{Averaging, Backend, Error, Finding, Method, Options, Outcome, embed};

/// Counting the crossings of the last drawing may overrun the time limit by this much.
const GRACE: Duration = Duration::from_millis(100);
/// Up to this many edges, loops and parallel edges are added after the rest is drawn, so that they
/// can be tried straight round the torus.
const MULTIPLE_EDGES_LAST: usize = 120;
/// Salvage is tried in several orders, with about this many edges in all.
const SALVAGED_EDGES: usize = 200;

const OUT_OF_PRECISION: &str =
    "the map is too deep for this method, which ran out of the precision of 64-bit floats";

pub(crate) struct Job<'a> {
    subject: &'a Subject,
    options: &'a Options,
    time_left: Option<Duration>,
    finding: Finding,
    steps: VecDeque<Step>,
    /// The step whose attempts are being averaged.
    current: Step,
    attempts: Vec<Attempt>,
    guesses: Option<Guesses>,
    shortlist: Shortlist,
    backend: Backend,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        subject: &'a Subject,
        options: &'a Options,
        backend: Backend,
    ) -> Result<Self, Error> {
        let (start, control) = (Instant::now(), options.control.within(options.time_limit));
        let (graph, is_map) = (&subject.graph, subject.embedding.is_some());
        if subject.drawing.as_ref().is_some_and(|drawing| drawing.graph() != graph) {
            return Err(Error::Mismatch("the drawing is that of another graph"));
        }
        if options.is_spectral() && !matches!(options.method, Method::Auto | Method::Spectral) {
            return Err(Error::Mismatch(
                "only the spectral method can keep an automorphism or take planes",
            ));
        }
        let saved = subject
            .drawing
            .as_ref()
            .filter(|_| options.method == Method::Auto && !options.is_spectral());
        let certified =
            saved.and_then(|drawing| Some((drawing.clone(), drawing.certify_crossing_free()?)));
        let finding = match () {
            // On a large lattice the bounds would take longer than the drawing, so they wait.
            () if options.is_spectral()
                && graph.edge_count() > SMALL
                && !subject.symmetries.is_empty()
                && subject.colouring.is_none() =>
            {
                Finding::open()
            }
            () if options.is_spectral() => Finding::by_bounds(graph),
            () if let Some((drawing, _)) = certified.as_ref().filter(|_| !is_map) => {
                Finding::by_drawing(drawing)
            }
            () if is_map || graph.edge_count() > MULTIPLE_EDGES_LAST => embed(subject, &control)?,
            () => Finding::by_search(&graph.simple_graph(), &control),
        };
        let mut job = Self {
            subject,
            options,
            time_left: options.time_limit,
            steps: plan(&finding, subject, options).into(),
            finding,
            current: Step::Saved,
            attempts: Vec::new(),
            guesses: None,
            shortlist: Shortlist::default(),
            backend,
        };
        if let Some((drawing, certificate)) = certified {
            job.shortlist.add_certified(Entry { drawing, certificate, method: "saved" });
            job.steps = options.iterations.map(|_| Step::Saved).into_iter().collect();
        } else if let Some(drawing) = saved {
            job.shortlist.add_failure(drawing.clone(), "saved", Step::Saved);
        }
        if job.steps.contains(&Step::Spectral) {
            job.guesses = Some(Guesses::new(subject, job.finding.verdict, options, &control)?);
        }
        job.charge(start.elapsed());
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
        while self.attempts.is_empty()
            && control.check().is_ok()
            && let Some(step) = self.steps.pop_front()
        {
            self.current = step;
            control.report("drawing", None);
            if step == Step::Saved
                || step.is_needed(&self.shortlist, &self.subject.graph, self.options)
            {
                self.attempts = self.take(step, &control).unwrap_or_default();
            }
        }
        let systems = self.attempts.iter().map(|attempt| attempt.system(&control)).collect();
        self.charge(start.elapsed());
        systems
    }

    /// Takes a step, and returns what it wants averaged.
    fn take(&mut self, step: Step, control: &Control) -> Option<Vec<Attempt>> {
        let Options { method, averaging, iterations, seed, .. } = *self.options;
        let graph = &self.subject.graph;
        let map = self.finding.map.as_ref();
        let from_reduction = method == Method::Reduction || iterations.is_some();
        let prefers_dual =
            averaging == Averaging::Dual || (averaging == Averaging::Auto && iterations.is_some());
        let attempt =
            if prefers_dual { Attempt::through_own_faces } else { Attempt::through_neighbours };
        let made = match step {
            Step::Saved | Step::Dual => {
                self.shortlist.demote();
                return Some(vec![attempt(self.shortlist.best()?.clone())]);
            }
            Step::Spectral => {
                let guesses = self.guesses.as_mut()?.next_batch(control);
                if guesses.is_empty() {
                    return None;
                }
                self.steps.push_front(Step::Spectral);
                let is_done = |guess: &Drawing| {
                    graph.edge_count() > SMALL
                        && iterations.is_none()
                        && !prefers_dual
                        && guess.is_balanced()
                };
                if !guesses.iter().all(is_done) {
                    return Some(guesses.into_iter().map(attempt).collect());
                }
                guesses
                    .into_iter()
                    .map(|guess| guess.in_even_cell())
                    .map(|guess| guess.centred())
                    .collect()
            }
            Step::Spread => self.guesses.as_mut()?.spread(control),
            Step::Map => {
                let (map, both) =
                    (map?, averaging == Averaging::Auto && graph.edge_count() <= SMALL);
                let start = start_for(map, from_reduction, both || prefers_dual, control)?;
                let dual =
                    (both || prefers_dual).then(|| Attempt::through_dual(start.clone(), map));
                let plain = (!prefers_dual).then(|| Attempt::through_neighbours(start));
                return Some(plain.into_iter().chain(dual).collect());
            }
            Step::Scaffold => {
                let build = if from_reduction { Scaffold::with_diagonals } else { Scaffold::new };
                let scaffold = build(map?)?;
                let start = if from_reduction {
                    scaffold.draw_by_reduction(control).ok()?
                } else {
                    scaffold.collapsed()
                };
                let spreads =
                    !from_reduction && graph.edge_count() + graph.vertex_count() <= 2 * SMALL;
                return Some(vec![Attempt::on_scaffold(start, scaffold, spreads)]);
            }
            Step::Grid => {
                let scaffold = Scaffold::new(map?)?;
                let grid = scaffold.draw_on_grid();
                vec![scaffold.spread(&grid, control), scaffold.restrict(&grid)]
            }
            Step::Reduction => {
                let scaffold = Scaffold::with_diagonals(map?)?;
                vec![scaffold.restrict(&scaffold.draw_by_reduction(control).ok()?)]
            }
            Step::Salvage => {
                let (simple, tries) =
                    (graph.simple_graph(), SALVAGED_EDGES / graph.edge_count().max(1));
                let seeds = (0..tries.max(1) as u64).map(|offset| seed.wrapping_add(offset));
                seeds.filter_map(|seed| salvage(&simple, seed, control)).collect()
            }
        };
        self.consider(made);
        None
    }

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
    fn consider(&mut self, drawings: Vec<Drawing>) {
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
        Ok(Outcome { drawing, certificate, verdict, reason, method, backend: self.backend })
    }
}

/// Where averaging starts on a torus map; `None` if it cannot succeed.
fn start_for(
    map: &Map,
    from_reduction: bool,
    has_dual: bool,
    control: &Control,
) -> Option<Drawing> {
    let graph = map.graph();
    // Through neighbours a leaf falls on its parent, and nothing holds a lone vertex in a face.
    if graph.vertices().any(|v| graph.degree(v) < 2 - usize::from(has_dual)) {
        return None;
    }
    if from_reduction {
        let scaffold = Scaffold::with_diagonals(map)?;
        return Some(scaffold.restrict(&scaffold.draw_by_reduction(control).ok()?));
    }
    let origin = Table::filled(graph.vertex_count(), [0.0; 2]);
    Some(Drawing::from_unwrapped(graph.clone(), origin, map.wraps()?))
}

fn last_resort(graph: &Graph) -> Drawing {
    Drawing::scattered(&graph.simple_graph()).with_multiple_edges(graph)
}
