//! Runs work on threads of its own, while the calling thread waits without the GIL and looks out for Ctrl-C.
//!
//! Each call has a pool to itself. So a long call holds up no other, one that is given up can be left to
//! end alone, and a forked process never waits for threads that it does not have.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use toroidal::graphs::{Control, Progress};

use crate::failure::Failure;

/// How often the caller looks for signals, and passes on progress.
const TICK: Duration = Duration::from_millis(50);
/// That of a main thread, on which the command does its share of the work.
const STACK: usize = 8 << 20;
const MOST_IDLE: usize = 4;

struct Pool {
    threads: rayon::ThreadPool,
    /// The process that made it, and the number of threads that was asked for.
    key: (u32, Option<usize>),
    is_exhausted: Arc<AtomicBool>,
}

/// Locked only with the GIL held, and so never during a fork.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());
static IS_COMMAND: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// The flag of the pool that this thread belongs to.
    static IS_EXHAUSTED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// From now on this process is the command, and not a user's interpreter.
pub(crate) fn become_command() {
    IS_COMMAND.store(true, Relaxed);
}

/// An allocator may not unwind. So a worker that gets no memory says so, and sleeps for ever.
pub(crate) fn when_exhausted() {
    if IS_COMMAND.load(Relaxed) {
        return toroidal::unstable::end_for_lack_of_memory();
    }
    let told = IS_EXHAUSTED.try_with(|flag| flag.get().map(|flag| flag.store(true, Relaxed)));
    if told == Ok(Some(())) {
        loop {
            std::thread::sleep(Duration::MAX);
        }
    }
}

impl Pool {
    fn take(count: Option<usize>) -> PyResult<Self> {
        let key = (std::process::id(), count);
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        // Dropping the pool of a parent process would wake threads that are not here.
        idle.extract_if(.., |pool| pool.key.0 != key.0).for_each(std::mem::forget);
        if let Some(index) = idle.iter().position(|pool| pool.key == key) {
            return Ok(idle.remove(index));
        }
        let is_exhausted = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&is_exhausted);
        let threads = rayon::ThreadPoolBuilder::new()
            .num_threads(count.unwrap_or(0))
            .stack_size(STACK)
            .start_handler(move |_| IS_EXHAUSTED.with(|own| drop(own.set(Arc::clone(&flag)))))
            .build()
            .map_err(|cause| {
                PyRuntimeError::new_err(format!("no thread could be started: {cause}"))
            })?;
        Ok(Self { threads, key, is_exhausted })
    }

    fn give_back(self) {
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        idle.insert(0, self);
        idle.truncate(MOST_IDLE);
    }
}

/// Cancels the work when the caller leaves, for whatever reason.
struct Cancel(Arc<AtomicBool>);

impl Drop for Cancel {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// Runs `work` on all cores.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Control) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    run_watched(py, None, None, work)
}

/// The same on so many `threads`. Meanwhile `progress` is called with the stage, the fraction and the bounds.
pub(crate) fn run_watched<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(Control) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let (pool, cancel) = (Pool::take(threads)?, Cancel(Arc::default()));
    let latest = Arc::new(Mutex::new(None::<Progress>));
    let mut control = Control::default().cancelled_by(Arc::clone(&cancel.0));
    if progress.is_some() {
        let latest = Arc::clone(&latest);
        control = control.reporting_to(move |now| {
            *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(now);
        });
    }
    let (sender, mut receiver) = mpsc::channel();
    pool.threads.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(|| work(control))))));
    loop {
        let waiting = &mut receiver;
        if let Ok(outcome) = py.detach(move || waiting.recv_timeout(TICK)) {
            pool.give_back();
            return Ok(outcome.map_err(internal_error)??);
        }
        py.check_signals()?;
        if pool.is_exhausted.load(Relaxed) {
            return Err(PyMemoryError::new_err(
                "the work is too large for this machine or its limits",
            ));
        }
        if let Some(progress) = progress {
            let now = *latest.lock().unwrap_or_else(PoisonError::into_inner);
            progress.call1(
                now.map_or(("working", None, None), |now| (now.stage, now.fraction, now.bounds)),
            )?;
        }
    }
}

fn internal_error(panic: Box<dyn std::any::Any + Send>) -> PyErr {
    let cause =
        panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
    PyRuntimeError::new_err(format!("a fault in toroidal itself: {}", cause.unwrap_or("a panic")))
}
