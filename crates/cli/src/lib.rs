//! The `toroidal` command: flags, messages and exit status. All else is in the library.

mod bench;
mod call;
mod commands;
mod failure;
mod flags;
mod interrupt;
mod progress;
mod standard_output;
mod terminal;

/// For the binary, and for the console script of the Python package. It may change in any release.
#[doc(hidden)]
pub mod unstable {

    /// Runs the command, and gives its exit status. Call it once, on the main thread.
    pub fn run(words: Vec<std::ffi::OsString>) -> u8 {
        crate::main(words)
    }
}

use std::ffi::OsString;
use std::io::{BufWriter, ErrorKind, Write};

use toroidal::Status;

use failure::Failure;
use standard_output::StandardOutput;

fn main(words: Vec<OsString>) -> u8 {
    quieten_mesa();
    let matches = commands::all().get_matches_from(words);
    progress::start();
    interrupt::catch();
    let mut out =
        BufWriter::with_capacity(1 << 16, StandardOutput::new(commands::writes_files(&matches)));
    let result = commands::run(&matches, &mut out);
    // What was answered before a failure is kept.
    let flushed = match out.flush().and_then(|()| out.get_mut().outcome()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(cause.into()),
        _ => interrupt::check(),
    };
    progress::finish();
    match result.and_then(|status| flushed.map(|()| status)) {
        Ok(Status::Answered) => 0,
        Ok(Status::Unknown) => 3,
        Ok(_) => 1,
        Err(failure) => Failure::announce(failure),
    }
}

/// Outside a desktop session, a layer of Mesa prints false errors while it looks for a display.
#[allow(unsafe_code)]
fn quieten_mesa() {
    if ["XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT"]
        .iter()
        .all(|name| std::env::var_os(name).is_none())
    {
        // SAFETY: this runs first in `main`, before there is a second thread.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
