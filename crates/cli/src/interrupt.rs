//! Ctrl-C and termination: the work is asked to stop, and no unfinished file is left.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use toroidal::Control;
use toroidal::io::OutputFile;

use crate::failure::Failure;
use crate::progress;

/// Work that has not noticed an interrupt after this long is ended from outside.
const PATIENCE: Duration = Duration::from_millis(1500);

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Catches Ctrl-C and termination from now on.
pub(crate) fn catch() {
    // Without a handler the signal still ends the process, which is all that is lost.
    let _ = ctrlc::set_handler(|| {
        INTERRUPTED.store(true, Ordering::Relaxed);
        std::thread::sleep(PATIENCE);
        OutputFile::discard_unfinished();
        progress::finish();
        std::process::exit(Failure::interrupted().announce() as i32);
    });
}

/// Stops at Ctrl-C, and reports to the progress bar.
pub(crate) fn control() -> Control {
    progress::shown(Control::default().cancelled_by(Arc::clone(&INTERRUPTED)))
}

/// Fails after Ctrl-C, so that no half-finished answer is written.
pub(crate) fn check() -> Result<(), Failure> {
    if INTERRUPTED.load(Ordering::Relaxed) { Err(Failure::interrupted()) } else { Ok(()) }
}
