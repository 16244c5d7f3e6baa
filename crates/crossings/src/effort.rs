//! How long a search may go on: for a number of steps, so that a seed repeats, or for a time.

use std::time::{Duration, Instant};

use toroidal_core::Control;

/// The searches count their work in steps of roughly a nanosecond.
pub(crate) const STEPS_PER_SECOND: f64 = 1e9;
/// A step may take so many times as long.
const SLOWEST: f64 = 2.0;

/// The allowance of one search on one thread.
#[derive(Clone, Debug)]
pub struct Effort {
    steps: f64,
    /// If there is one, the clock is read and the count of steps is ignored.
    start: Option<Instant>,
    pub(crate) control: Control,
}

impl Effort {
    /// So many steps, unless `control` stops the search sooner.
    pub fn fixed(steps: f64, control: &Control) -> Self {
        Self { steps, start: None, control: control.clone() }
    }

    /// So much time, from now.
    pub fn timed(time: Duration, control: &Control) -> Self {
        let steps = time.as_secs_f64() * STEPS_PER_SECOND;
        Self { steps, start: Some(Instant::now()), control: control.clone() }
    }

    /// So many steps, or this `share` of the time that is left if they might take longer.
    pub fn fixed_or_timed(steps: f64, share: f64, control: &Control) -> Self {
        let time = control.time_left().map(|left| left.mul_f64(share));
        match time.filter(|time| time.as_secs_f64() * STEPS_PER_SECOND < SLOWEST * steps) {
            Some(time) => Self::timed(time, control).at_most(steps),
            None => Self::fixed(steps, control),
        }
    }

    /// This share of it, from now.
    pub fn part(&self, share: f64) -> Self {
        let start = self.start.map(|_| Instant::now());
        Self { steps: share * self.steps, start, control: self.control.clone() }
    }

    /// What is left of a time, or of a number of steps of which this share is `spent`.
    pub fn rest(&self, spent: f64) -> Self {
        self.part(self.progress((spent * self.steps) as u64).map_or(0.0, |used| 1.0 - used))
    }

    /// The same, but no more than so many steps.
    pub fn at_most(&self, steps: f64) -> Self {
        self.part((steps / self.steps).min(1.0))
    }

    /// The same for search number `run`. Only the first is watched.
    pub fn of_run(&self, run: u64) -> Self {
        let control = if run == 0 { self.control.clone() } else { self.control.unwatched() };
        Self { control, ..self.clone() }
    }

    /// How many searches to run side by side. A fixed effort must not depend on the machine.
    pub fn runs(&self) -> u64 {
        if self.start.is_some() { rayon::current_num_threads() as u64 } else { 2 }
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.start.is_some()
    }

    pub(crate) fn steps(&self) -> f64 {
        self.steps
    }

    /// The share that is used up after `done` steps; `None` once the search must end.
    pub(crate) fn progress(&self, done: u64) -> Option<f64> {
        let by_clock = |start: Instant| start.elapsed().as_secs_f64() * STEPS_PER_SECOND;
        let share = self.start.map_or(done as f64, by_clock) / self.steps;
        (share < 1.0 && self.control.check().is_ok()).then_some(share)
    }
}
