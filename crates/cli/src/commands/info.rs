//! `toroidal info`.

use clap::{ArgAction, Command};
use toroidal::Setting;

use crate::flags::{graph, reading, valued};

const EXAMPLES: &str = "\
Examples:
  toroidal info petersen
  toroidal info pancake:6 --json
  toroidal info tri:4,4 --operation dual
  toroidal info kagome
  nauty-geng -c 7 | toroidal info - --keep girth=4-";

pub(super) fn command() -> Command {
    let keep = "Pass the graphs that meet these conditions through unchanged, as in face_width=3-,regular=chiral";
    Command::new("info")
        .about(
            "Give the size, the girth and the diameter of a graph, and what its map or its net is",
        )
        .arg(valued(Setting::Keep, "FIELD=VALUE,...", keep).action(ArgAction::Append))
        .after_help(EXAMPLES)
        .arg(graph())
        .args(reading())
}
