//! Work that runs off the event loop, and can be watched and cancelled.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use toroidal::graphs::{Control, Drawing, Progress};

/// Asks the event loop to look again.
pub(crate) type Waker = Arc<dyn Fn() + Send + Sync>;

pub(crate) type TaskError = Box<dyn std::error::Error + Send + Sync>;

/// Dropping a task cancels it.
pub(crate) struct BackgroundTask<T> {
    title: String,
    start: Instant,
    cancelled: Arc<AtomicBool>,
    progress: Arc<Mutex<Option<Progress>>>,
    /// The last drawing that it has shown on its way.
    sketch: Arc<Mutex<Option<Drawing>>>,
    result: mpsc::Receiver<Result<T, TaskError>>,
}

impl<T: Send + 'static> BackgroundTask<T> {
    pub(super) fn spawn(
        title: impl Into<String>,
        waker: &Waker,
        work: impl FnOnce(&Control) -> Result<T, TaskError> + Send + 'static,
    ) -> Self {
        let (cancelled, progress) = (Arc::default(), Arc::<Mutex<_>>::default());
        let (noted, waker, (sender, result)) =
            (Arc::clone(&progress), Arc::clone(waker), mpsc::channel());
        let control = Control::default().cancelled_by(Arc::clone(&cancelled));
        let control =
            control.reporting_to(move |now| drop(noted.lock().map(|mut last| *last = Some(now))));
        let sketch = Arc::<Mutex<_>>::default();
        let (latest, wake) = (Arc::clone(&sketch), Arc::clone(&waker));
        let control = control.watched_by(move |drawing| {
            drop(latest.lock().map(|mut last| *last = Some(drawing)));
            wake();
        });
        // In a pool of its own, it holds up neither the event loop nor the task that replaces it.
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
        // If no thread starts, the sender is dropped, and `finished` says so.
        let _ = std::thread::Builder::new().spawn(move || {
            let _ = sender.send(
                pool.map_err(TaskError::from).and_then(|pool| pool.install(|| work(&control))),
            );
            waker();
        });
        Self { title: title.into(), start: Instant::now(), cancelled, progress, sketch, result }
    }

    /// The drawing that it has shown since the last call, if any.
    pub(super) fn new_sketch(&self) -> Option<Drawing> {
        self.sketch.lock().ok()?.take()
    }

    pub(super) fn finished(&self) -> Option<Result<T, TaskError>> {
        match self.result.try_recv() {
            Ok(result) => Some(result),
            Err(mpsc::TryRecvError::Empty) => None,
            Err(mpsc::TryRecvError::Disconnected) => {
                Some(Err(format!("{} failed", self.title).into()))
            }
        }
    }

    /// Blocks until it has ended.
    pub(super) fn wait(self) -> Result<T, TaskError> {
        self.result.recv().map_err(|_| format!("{} failed", self.title))?
    }

    /// What it is doing, the share that is done, and how long it has run.
    pub(super) fn progress(&self) -> (String, Option<f64>, Duration) {
        let progress = self.progress.lock().ok().and_then(|progress| *progress);
        let words = progress.map_or_else(
            || self.title.clone(),
            |progress| format!("{}: {}", self.title, progress.stage),
        );
        (words, progress.and_then(|progress| progress.fraction), self.start.elapsed())
    }
}

impl<T> Drop for BackgroundTask<T> {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}
