//! Ctrl-C and termination. The work is asked to stop as at a time limit, and no unfinished file is left.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use toroidal::graphs::Control;
use toroidal::io::OutputFile;

use crate::failure::Failure;
use crate::progress::{self, tell};

/// A run that has not ended this long after an interrupt is ended from outside. One that has graphs in hand
/// gets longer, since its best result is still to be certified and written.
const PATIENCE: Duration = Duration::from_millis(1500);
const PATIENCE_WITH_GRAPHS: Duration = Duration::from_secs(20);

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static HAS_GRAPHS: AtomicBool = AtomicBool::new(false);

/// Catches Ctrl-C and termination from now on.
pub(crate) fn catch() {
    // Without a handler the signal still ends the process, which is all that is lost.
    keeping_ignored_signals(|| drop(ctrlc::set_handler(on_signal)));
}

fn on_signal() {
    let is_again = INTERRUPTED.swap(true, Ordering::Relaxed);
    // `timeout` signals its child and then its whole group, so only a person's second signal counts.
    let is_typed = std::io::stderr().is_terminal();
    match (is_again, is_typed) {
        (true, true) => end_now(),
        (true, false) => {}
        (false, _) => drop(std::thread::spawn(move || {
            let start = Instant::now();
            std::thread::sleep(PATIENCE);
            if is_typed && HAS_GRAPHS.load(Ordering::Relaxed) {
                tell("finishing the best result so far; Ctrl-C again ends at once");
            }
            while HAS_GRAPHS.load(Ordering::Relaxed) && start.elapsed() < PATIENCE_WITH_GRAPHS {
                std::thread::sleep(PATIENCE / 10);
            }
            end_now()
        })),
    }
}

fn end_now() -> ! {
    OutputFile::discard_unfinished();
    progress::finish();
    std::process::exit(Failure::interrupted().announce().into())
}

/// `nohup` starts a program with hang-ups ignored. ctrlc would catch those too, so they are ignored again
/// after `install`. SIGINT stays caught: a shell ignores it in every job with `&`, and scripts send it to
/// such jobs to get the best result so far.
#[cfg(unix)]
#[allow(unsafe_code)]
fn keeping_ignored_signals(install: impl FnOnce()) {
    let is_ignored = |&signal: &libc::c_int| {
        // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
                && action.sa_sigaction == libc::SIG_IGN
        }
    };
    let signals = [libc::SIGHUP, libc::SIGTERM];
    let ignored = Vec::from_iter(signals.into_iter().filter(is_ignored));
    install();
    for signal in ignored {
        // SAFETY: ignoring a signal runs no code of ours.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}

#[cfg(not(unix))]
fn keeping_ignored_signals(install: impl FnOnce()) {
    install();
}

/// Says whether graphs are being worked on, or their answers written. If not, the run may be waiting for input.
pub(crate) fn set_has_graphs(has_graphs: bool) {
    HAS_GRAPHS.store(has_graphs, Ordering::Relaxed);
}

/// Stops at Ctrl-C, and reports to the progress bar.
pub(crate) fn control() -> Control {
    progress::shown(Control::default().cancelled_by(Arc::clone(&INTERRUPTED)))
}

pub(crate) fn has_come() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Fails after Ctrl-C.
pub(crate) fn check() -> Result<(), Failure> {
    if has_come() { Err(Failure::interrupted()) } else { Ok(()) }
}
