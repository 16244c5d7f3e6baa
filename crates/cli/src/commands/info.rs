//! `toroidal info`.

use clap::Command;

use crate::flags::{graph, reading};

const EXAMPLES: &str = "\
Examples:
  toroidal info petersen
  toroidal info pancake:6 --json";

pub(super) fn command() -> Command {
    Command::new("info")
        .about("Give the size, the components, the girth and the diameter of a graph")
        .after_help(EXAMPLES)
        .arg(graph())
        .args(reading())
}
