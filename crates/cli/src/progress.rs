//! Standard error: the progress bar of a long run, and messages that keep clear of it.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{LazyLock, Once, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use toroidal::graphs::{Control, Progress};
use toroidal::io::{abridged, printable};

/// A run shorter than this shows no bar.
const QUIET: Duration = Duration::from_millis(500);
const STEPS: u64 = 1000;

static BAR: OnceLock<ProgressBar> = OnceLock::new();
static GRAPHS_DONE: AtomicUsize = AtomicUsize::new(0);
/// The second of the run in which the graphs now in hand were read.
static READ_AT: AtomicU64 = AtomicU64::new(0);
static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| std::io::stderr().is_terminal());

/// Starts the clock that the bar shows.
pub(crate) fn start() {
    LazyLock::force(&START);
}

/// `control`, reporting to the bar if standard error is a terminal.
pub(crate) fn shown(control: Control) -> Control {
    if *IS_TERMINAL { control.reporting_to(show) } else { control }
}

/// The same, for a search with no time limit. If its bounds stay apart for long, the user is told once how
/// to end it.
pub(crate) fn advising(control: Control) -> Control {
    const PATIENCE: u64 = 10;
    static ONCE: Once = Once::new();
    control.reporting_to(|progress| {
        let seconds = START.elapsed().as_secs() - READ_AT.load(Ordering::Relaxed);
        if let Some([lower, upper]) = progress.bounds.filter(|_| seconds >= PATIENCE) {
            let advice = "--time-limit SECONDS ends it with both bounds";
            ONCE.call_once(|| tell(format_args!("the bounds are {lower} and {upper}, and the search may take very long; {advice}")));
        }
        if *IS_TERMINAL {
            show(progress);
        }
    })
}

/// Notes that a stream has come this far.
pub(crate) fn count(graphs: usize) {
    GRAPHS_DONE.store(graphs, Ordering::Relaxed);
    READ_AT.store(START.elapsed().as_secs(), Ordering::Relaxed);
    shown(Control::default()).report("working", None);
}

fn show(progress: Progress) {
    if START.elapsed() < QUIET {
        return;
    }
    let bar = BAR.get_or_init(|| {
        let bar = ProgressBar::new(STEPS).with_elapsed(START.elapsed());
        bar.enable_steady_tick(Duration::from_millis(120));
        bar
    });
    let graphs = GRAPHS_DONE.load(Ordering::Relaxed);
    let fraction = progress.fraction.filter(|_| graphs == 0);
    let template = if fraction.is_some() {
        "{spinner} {elapsed} {msg} {bar:30} {percent}%"
    } else {
        "{spinner} {elapsed} {msg}"
    };
    let message = match progress.bounds {
        _ if graphs > 0 => format!("{graphs} graphs"),
        Some([lower, upper]) => format!("{} from {lower} to {upper}", progress.stage),
        None => progress.stage.into(),
    };
    if bar.message() != message || fraction.is_some() {
        bar.set_style(
            ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        bar.set_message(message);
        bar.set_position((fraction.unwrap_or(0.0) * STEPS as f64) as u64);
    }
}

/// Runs `print` with the bar out of its way.
pub(crate) fn aside<T>(print: impl FnOnce() -> T) -> T {
    match BAR.get() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

/// Writes one line. If even that fails, there is no one left to tell.
pub(crate) fn tell(message: impl Display) {
    let line = message.to_string();
    let _ = aside(|| writeln!(std::io::stderr(), "toroidal: {}", printable(&abridged(&line))));
}

/// Takes the bar away.
pub(crate) fn finish() {
    BAR.get().inspect(|bar| bar.finish_and_clear());
}
