//! `toroidal genus`.

use clap::{ArgAction, Command};
use toroidal::{Setting, Status};

use crate::call::Call;
use crate::failure::Failure;
use crate::flags::{graph, reading, switch, valued};
use crate::progress;

const EXAMPLES: &str = "\
Examples:
  toroidal genus K9
  toroidal genus petersen --non-orientable --json
  toroidal genus S6 --time-limit 0.5
  toroidal genus K5 --non-orientable --all
  toroidal genus K5 --distribution
  nauty-geng -c 9 | toroidal genus - --keep 3";

pub(super) fn command() -> Command {
    let keep = "Pass the graphs of these genera through unchanged, as in 2,4-6 or 3- or unknown, or those with embeddings=1; \
                the totals go to standard error";
    Command::new("genus")
        .about("Find the least genus of a graph, or its least number of crosscaps")
        .after_help(EXAMPLES)
        .arg(switch(Setting::NonOrientable, "Count crosscaps, not handles"))
        .arg(switch(
            Setting::All,
            "List every embedding of least genus, up to isomorphism and reflection",
        ))
        .arg(valued(Setting::Genus, "N", "List the embeddings with N handles or crosscaps instead"))
        .arg(switch(Setting::Distribution, "Count the rotation systems of each genus"))
        .arg(valued(Setting::Keep, "GENUS,...", keep).action(ArgAction::Append))
        .arg(graph())
        .args(reading())
}

pub(super) fn run(mut call: Call) -> Result<Status, Failure> {
    let options = &mut call.request.shared.options;
    if options.time_limit.is_none() {
        options.control = progress::advising(options.control.clone());
    }
    call.run_batch()
}
