//! `toroidal check`.

use clap::Command;
use toroidal::Setting;
use toroidal::graphs::Pose;

use crate::flags::{choice, graph};

const EXAMPLES: &str = "\
Examples:
  toroidal check drawing.json
  toroidal check drawing.json --upward vertical";

pub(super) fn command() -> Command {
    let help = "Also demand that each arc rises on this torus [default: if the file says \
             that it is upward]";
    let upward = choice(Setting::Upward, "TORUS", Pose::NAMES, help);
    Command::new("check")
        .about(
            "Test a saved drawing: for crossings, that each arc of an upward one rises, \
             or that tiles fit",
        )
        .after_help(EXAMPLES)
        .arg(
            graph()
                .value_name("DRAWING.json")
                .help("A JSON file of drawings, or - for standard input"),
        )
        .arg(upward.num_args(0..=1).default_missing_value("horizontal"))
}
