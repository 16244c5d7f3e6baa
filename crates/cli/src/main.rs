//! The `toroidal` command.

use std::process::ExitCode;

use toroidal::unstable::{Allocator, end_for_lack_of_memory};
use toroidal_cli::unstable::run;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator { when_exhausted: end_for_lack_of_memory };

fn main() -> ExitCode {
    run(std::env::args_os().collect()).into()
}
