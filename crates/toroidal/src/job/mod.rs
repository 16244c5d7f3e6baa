//! Takes one graph through its plan: proposes what to average, and judges what comes back.

mod judging;
mod steps;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

use toroidal_core::backend::System;
use toroidal_core::unstable::{Renumbering, STRAIGHT_UP_TO};
use toroidal_core::{Control, Subject};

use crate::attempt::Attempt;
use crate::guesses::Guesses;
use crate::plan::{SMALL, Step, plan};
use crate::shortlist::{Entry, Shortlist};
use crate::{Backend, Error, Finding, Method, Options, embed};

/// From this many vertices on, a bare graph is drawn under numbers that suit the cache.
const RENUMBERED_FROM: usize = 50_000;

pub(crate) struct Job<'a> {
    subject: Cow<'a, Subject>,
    /// The way back, if `subject` is a renumbered copy.
    renumbering: Option<Renumbering>,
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
        let (subject, renumbering) = renumbered(subject, options);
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
            () if is_map || graph.edge_count() > STRAIGHT_UP_TO => embed(&*subject, &control)?,
            // Loops and parallel edges are added last, so that they can be tried straight round the torus.
            () => Finding::by_search(&graph.simple_graph(), &control),
        };
        let (mut steps, mut shortlist) = (plan(&finding, &subject, options), Shortlist::default());
        if let Some((drawing, certificate)) = certified {
            shortlist.add_certified(Entry { drawing, certificate, method: "saved" });
            steps = options.iterations.map(|_| Step::Saved).into_iter().collect();
        } else if let Some(drawing) = saved {
            shortlist.add_failure(drawing.clone(), "saved", Step::Saved);
        }
        let guesses = steps
            .contains(&Step::Spectral)
            .then(|| Guesses::new(&subject, finding.verdict, options, &control))
            .transpose()?;
        let mut job = Self {
            subject,
            renumbering,
            options,
            time_left: options.time_limit,
            finding,
            steps: steps.into(),
            current: Step::Saved,
            attempts: Vec::new(),
            guesses,
            shortlist,
            backend,
        };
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
}

fn renumbered<'a>(
    subject: &'a Subject,
    options: &Options,
) -> (Cow<'a, Subject>, Option<Renumbering>) {
    let is_bare = subject.embedding.is_none()
        && subject.drawing.is_none()
        && subject.colouring.is_none()
        && subject.symmetries.is_empty();
    if !is_bare || options.is_spectral() || subject.graph.vertex_count() < RENUMBERED_FROM {
        return (Cow::Borrowed(subject), None);
    }
    let (copy, renumbering) = Renumbering::new(&subject.graph);
    (Cow::Owned(copy.into()), Some(renumbering))
}
