//! Takes one graph through its plan: proposes what to average, and certifies what comes back.

mod certifying;
mod hurrying;
mod steps;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

use toroidal_core::backend::{Accelerator, System};
use toroidal_core::unstable::{Renumbering, STRAIGHT_UP_TO};
use toroidal_core::{Control, Drawing, Subject};

use super::attempt::Attempt;
use super::best_drawing::{BestDrawing, SMALL};
use super::plan::{Step, is_by_cosets, plan};
use crate::Error;
use crate::candidate::{Candidate, MethodUsed};
use crate::conclusion::Conclusion;
use crate::crossing_layout::Origin;
use crate::options::{Backend, Method, Options, Prefer};
use crate::reason::Reason;
use crate::spectral_guesses::SpectralGuesses;

/// From this many vertices on, a bare graph is drawn under numbers that suit the cache.
const RENUMBERED_FROM: usize = 50_000;

pub(crate) struct Job<'a> {
    given: &'a Subject,
    /// The same, or a renumbered copy.
    subject: Cow<'a, Subject>,
    /// The way back, if `subject` is a renumbered copy.
    renumbering: Option<Renumbering>,
    options: &'a Options,
    time_left: Option<Duration>,
    /// Whether it was cancelled before it began. It then gets no overtime.
    is_unwanted: bool,
    conclusion: Conclusion,
    steps: VecDeque<Step>,
    /// The step whose attempts are being averaged.
    current: Step,
    attempts: Vec<Attempt>,
    guesses: Option<SpectralGuesses>,
    best: BestDrawing,
    backend: Backend,
    accelerator: Option<&'a dyn Accelerator>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        given: &'a Subject,
        options: &'a Options,
        accelerator: Option<&'a dyn Accelerator>,
    ) -> Result<Self, Error> {
        let (start, control) = (Instant::now(), options.control.within(options.time_limit));
        given.check_listed()?;
        let is_unwanted = control.is_cancelled();
        if options.weights {
            given.checked_weights()?;
        }
        let (subject, renumbering) = renumbered(given, options);
        let graph = &subject.graph;
        if subject.drawing.as_ref().is_some_and(|drawing| drawing.graph() != graph) {
            return Err(Error::Mismatch("the drawing is that of another graph"));
        }
        if options.is_spectral() && !matches!(options.method, Method::Auto | Method::Spectral) {
            return Err(Error::Mismatch(
                "only the spectral method can keep an automorphism or take planes",
            ));
        }
        if options.is_spectral() && !matches!(options.prefer, Prefer::Auto | Prefer::Symmetry) {
            return Err(Error::Mismatch(
                "the spectral method draws for symmetry, and for no other aim",
            ));
        }
        let saved = subject.drawing.as_ref().filter(|_| {
            options.method == Method::Auto
                && !options.is_spectral()
                && !is_by_cosets(&subject, options)
        });
        let certified =
            saved.and_then(|drawing| Some((drawing.clone(), drawing.certify_crossing_free()?)));
        let shown = certified.as_ref().map(|(drawing, _)| drawing);
        let conclusion =
            first_conclusion(&subject, shown, options, &hurrying::for_search(graph, &control))?;
        let mut steps = plan(conclusion.verdict, &subject, options);
        let mut best = BestDrawing::default();
        if let Some((drawing, certificate)) = certified {
            subject.check_drawing_shows_embedding()?;
            best.add_certified(Candidate::new(drawing, certificate, MethodUsed::Saved));
            steps = options.iterations.map(|_| Step::Saved).into_iter().collect();
        } else if let Some(drawing) = saved.filter(|_| options.prefer == Prefer::Auto) {
            best.add_uncertified(drawing.clone(), MethodUsed::Saved, Origin::Saved);
        }
        let guess = || SpectralGuesses::new(&subject, conclusion.verdict, options, &control);
        let guesses = match steps.contains(&Step::Spectral).then(guess).transpose() {
            // Out of time, no step will run, and the result says so.
            Err(Error::Spectral(toroidal_spectral::Error::Stopped(_))) => None,
            other => other?,
        };
        let mut job = Self {
            given,
            subject,
            renumbering,
            options,
            time_left: options.time_limit,
            is_unwanted,
            conclusion,
            steps: steps.into(),
            current: Step::Saved,
            attempts: Vec::new(),
            guesses,
            best,
            backend: if accelerator.is_some() { Backend::Gpu } else { Backend::Cpu },
            accelerator,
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
            if step == Step::WithCrossings && self.is_short_of_time(&control) {
                break;
            }
            self.current = step;
            control.report("drawing", None);
            if step == Step::Saved || step.is_needed(&self.best, &self.subject.graph, self.options)
            {
                self.attempts = self.take(step, &control).unwrap_or_default();
            }
        }
        let systems = self.attempts.iter().map(|attempt| attempt.system(&control)).collect();
        self.charge(start.elapsed());
        systems
    }
}

/// What is known before anything is drawn. `certified` is a saved drawing with no crossing.
fn first_conclusion(
    subject: &Subject,
    certified: Option<&Drawing>,
    options: &Options,
    control: &Control,
) -> Result<Conclusion, Error> {
    let graph = &subject.graph;
    if options.is_spectral() {
        // On a large lattice the bounds would take longer than the drawing, so they wait.
        let is_lattice = !subject.symmetries.is_empty() && subject.colouring.is_none();
        if is_lattice && graph.edge_count() > SMALL {
            return Ok(Conclusion::unknown(Reason::NotFound));
        }
        return Ok(Conclusion::by_bounds(graph));
    }
    match (certified, &subject.embedding) {
        (Some(drawing), None) => Ok(Conclusion::by_drawing(drawing)),
        // Loops and parallel edges are added last, so that they can be tried straight round the torus.
        (None, None) if graph.edge_count() <= STRAIGHT_UP_TO => {
            Ok(Conclusion::by_search(&graph.simple_graph(), control))
        }
        _ => Conclusion::of(subject, control),
    }
}

fn renumbered<'a>(
    subject: &'a Subject,
    options: &Options,
) -> (Cow<'a, Subject>, Option<Renumbering>) {
    let is_bare = subject.embedding.is_none()
        && subject.drawing.is_none()
        && subject.colouring.is_none()
        && subject.symmetries.is_empty()
        && !options.weights;
    if !is_bare || options.is_spectral() || subject.graph.vertex_count() < RENUMBERED_FROM {
        return (Cow::Borrowed(subject), None);
    }
    let (copy, renumbering) = Renumbering::new(&subject.graph);
    (Cow::Owned(copy.into()), Some(renumbering))
}
