//! The `toroidal` command: arguments, output and exit status. The algorithms are in the library.

mod allocator;
mod arguments;
mod batches;
mod bench;
mod commands;
mod examples;
mod failure;
mod interrupt;
mod progress;
mod request;
mod standard_output;
mod style_options;
mod tally;
mod terminal;

/// For the binary and the Python package, which carries the command and takes its flags as keywords. It may
/// change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::allocator::{Allocator, end_for_lack_of_memory};
    pub use crate::request::{Request, Task};

    /// Runs the command, and gives its exit status. Call it once, on the main thread.
    pub fn run(words: Vec<std::ffi::OsString>) -> u8 {
        crate::main(words) as u8
    }
}

use std::ffi::OsString;
use std::io::{BufWriter, ErrorKind, Write};

use clap::Parser;

use arguments::{Arguments, Command};
use failure::{Failure, Status};
use standard_output::StandardOutput;

fn main(words: Vec<OsString>) -> Status {
    quieten_mesa();
    let mut arguments = Arguments::parse_from(words);
    arguments.shared.control = interrupt::control();
    progress::start();
    interrupt::catch();
    let mut out =
        BufWriter::with_capacity(1 << 16, StandardOutput::new(arguments.command.writes_files()));
    let result = run(&arguments, &mut out);
    // What was answered before a failure is kept.
    let flushed = match out.flush().and_then(|()| out.get_mut().outcome()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(cause.into()),
        _ => interrupt::check(),
    };
    progress::finish();
    result.and_then(|status| flushed.map(|()| status)).unwrap_or_else(Failure::announce)
}

fn run(arguments: &Arguments, out: &mut (impl Write + Send)) -> Result<Status, Failure> {
    let shared = &arguments.shared;
    let threads = shared.threads.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    // The main thread does its share of the work, unless it has a window to serve.
    let has_window = matches!(arguments.command, Command::View(_));
    if has_window { pool } else { pool.use_current_thread() }
        .build_global()
        .map_err(Failure::new)?;
    match &arguments.command {
        Command::View(view) => view.run(shared),
        Command::Completions(completions) => completions.run(out),
        Command::Man => commands::man(out),
        Command::Draw(draw) => draw.run(shared, out),
        Command::Embed(embed) => embed.run(shared, out),
        Command::Genus(genus) => genus.run(shared, out),
        Command::Spectrum(spectrum) => spectrum.run(shared, out),
        Command::Planes(planes) => planes.run(shared, out),
        Command::Xyz(xyz) => xyz.run(shared, out),
        Command::Upward(upward) => upward.run(shared, out),
        Command::Check(check) => check.run(shared, out),
        Command::Convert(convert) => convert.run(shared, out),
        Command::Bench(bench) => bench.run(shared, out),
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
