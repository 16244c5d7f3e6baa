//! Deadlines, cancellation and progress for long computations.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Drawing;

/// The computation ran out of time or was cancelled. [`Control::is_cancelled`] tells which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled, or ran out of time")]
pub struct Stopped;

/// How far one stage of a computation has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The stage, in a word or two.
    pub stage: &'static str,
    /// The share that is done, from 0 to 1, where it can be told.
    pub fraction: Option<f64>,
    /// The lower and the upper bound that are proved so far, where a least number is sought.
    pub bounds: Option<[usize; 2]>,
}

/// Tells an algorithm when to give up and where to report. The default never stops it.
#[derive(Clone, Default)]
pub struct Control {
    deadline: Option<Instant>,
    cancelled: Option<Arc<AtomicBool>>,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    watcher: Option<Watcher>,
}

type Watcher = Arc<dyn Fn(Drawing) + Send + Sync>;

impl Control {
    /// Also stops once `limit` has passed, counted from now.
    pub fn within(&self, limit: Option<Duration>) -> Self {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline: self.deadline.into_iter().chain(deadline).min(), ..self.clone() }
    }

    /// The same with a new `limit` in place of its deadline, for finishing a result after the time is up. A
    /// cancellation that has already come no longer counts.
    #[doc(hidden)]
    pub fn overtime(&self, limit: Option<Duration>) -> Self {
        let cancelled = self.cancelled.clone().filter(|_| !self.is_cancelled());
        Self { deadline: None, cancelled, ..self.clone() }.within(limit)
    }

    /// The time until it stops, if that is known.
    #[doc(hidden)]
    pub fn time_left(&self) -> Option<Duration> {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        if self.is_cancelled() { Some(Duration::ZERO) } else { left }
    }

    /// The same, but it stops after this `share` of the time that is left.
    #[doc(hidden)]
    pub fn share(&self, share: f64) -> Self {
        self.within(self.time_left().map(|left| left.mul_f64(share)))
    }

    /// Also stops once `flag` is set.
    pub fn cancelled_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    /// Sends progress to `listener`, which may be called from any thread.
    pub fn reporting_to(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Sends `watcher` the drawing of the simple graph as it improves, if that does not embed. It may be
    /// called from any thread, and changes no result.
    pub fn watched_by(self, watcher: impl Fn(Drawing) + Send + Sync + 'static) -> Self {
        Self { watcher: Some(Arc::new(watcher)), ..self }
    }

    /// The same, for work that runs beside what is watched.
    pub fn unwatched(&self) -> Self {
        Self { watcher: None, ..self.clone() }
    }

    /// Shows the watcher a drawing, which is made only if there is one.
    pub fn show(&self, drawing: impl FnOnce() -> Drawing) {
        if let Some(watcher) = &self.watcher {
            watcher(drawing());
        }
    }

    /// Whether the flag of [`cancelled_by`](Self::cancelled_by) is set.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Fails if the computation should stop.
    pub fn check(&self) -> Result<(), Stopped> {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if self.is_cancelled() || late { Err(Stopped) } else { Ok(()) }
    }

    /// Tells the listener, if there is one, how far `stage` has come.
    pub fn report(&self, stage: &'static str, fraction: Option<f64>) {
        if let Some(listener) = &self.listener {
            listener(Progress { stage, fraction, bounds: None });
        }
    }

    /// Tells the listener, if there is one, the `bounds` that `stage` has reached.
    pub fn report_bounds(&self, stage: &'static str, bounds: [usize; 2]) {
        if let Some(listener) = &self.listener {
            listener(Progress { stage, fraction: None, bounds: Some(bounds) });
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Control").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
