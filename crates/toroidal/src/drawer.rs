//! Holds the options and the GPU. What a drawer can do is in `draw` and `tasks`.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use toroidal_core::{Control, Stopped};

use crate::Error;
use crate::engine::Engine;
use crate::options::Options;

/// Work that has not noticed within this time that it should stop is left behind.
const NOTICE: Duration = Duration::from_millis(100);

/// Answers questions about graphs with one set of options, keeping the GPU open between them.
///
/// ```
/// let mut options = toroidal::tasks::Options::default();
/// options.method = toroidal::tasks::Method::Spectral;
/// let graphs = [toroidal::open("K7")?, toroidal::open("grid:6,4")?];
/// for outcome in toroidal::tasks::Drawer::new(options)?.draw_all(&graphs) {
///     assert!(outcome?.certificate.is_crossing_free());
/// }
/// # Ok::<(), toroidal::Error>(())
/// ```
pub struct Drawer {
    pub(crate) options: Options,
    pub(crate) engine: Arc<Engine>,
}

impl Drawer {
    /// Fails if the GPU is asked for and there is none.
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self {
            engine: Engine::new(options.backend, options.crossover.clone())?.into(),
            options,
        })
    }

    /// The control for one graph, whose time starts now.
    pub(crate) fn control(&self) -> Control {
        self.options.control.within(self.options.time_limit)
    }

    /// The same, for a later stage of a task that has this `control`. The stage gets the time that is left.
    pub(crate) fn within(&self, control: &Control) -> Self {
        let mut later = self.with_time(control.time_left());
        later.options.control = control.overtime(None);
        later
    }

    /// The same, with so much time `left` of a limit.
    pub(crate) fn with_time(&self, left: Option<Duration>) -> Self {
        // A limit of 0 asks for no search and gets no overtime, but a limit that has run out does get some.
        let time_limit = left.map(|left| left.max(Duration::from_nanos(1)));
        self.with(Options { time_limit, ..self.options.clone() })
    }

    /// The same backend, with other `options`.
    pub(crate) fn with(&self, options: Options) -> Self {
        Self { options, engine: Arc::clone(&self.engine) }
    }
}

/// Runs `work` on threads of its own, and stops waiting for it when `control` says so. That is for steps
/// which cannot be interrupted, such as a large dense eigenproblem. They run to their end unheeded.
pub(crate) fn abandonable<T: Send + 'static>(
    control: &Control,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Stopped> {
    control.check()?;
    // The caller may be the only thread of its own pool, and it is about to wait.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
    let Ok(pool) = pool.build() else { return Ok(work()) };
    let (sender, receiver) = channel();
    let thread = std::thread::spawn(move || sender.send(pool.install(work)).is_ok());
    loop {
        let goes_on = control.check();
        match receiver.recv_timeout(NOTICE) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => goes_on?,
            Err(RecvTimeoutError::Disconnected) => {
                return thread
                    .join()
                    .map_or_else(|panic| std::panic::resume_unwind(panic), |_| Err(Stopped));
            }
        }
    }
}
