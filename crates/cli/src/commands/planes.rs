//! `toroidal planes`.

use clap::Command;
use toroidal::Setting;

use crate::flags::{graph, laplacian, reading, valued};

const EXAMPLES: &str = "\
Examples:
  toroidal planes K7
  toroidal draw K7 --planes 2,3 -o k7.svg";

pub(super) fn command() -> Command {
    let flags = [
        valued(Setting::Count, "N", "How many planes, from the lowest eigenvalue up")
            .short('k')
            .default_value("12"),
        valued(
            Setting::Automorphism,
            "CYCLES",
            "The automorphism, as cycles of labels [default: found by the program]",
        ),
        graph(),
    ];
    Command::new("planes")
        .about("List the rotational planes that draw --planes chooses from")
        .after_help(EXAMPLES)
        .args(flags.into_iter().chain(laplacian()).chain(reading()))
}
