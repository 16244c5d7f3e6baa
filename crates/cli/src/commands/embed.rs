//! `toroidal embed`.

use clap::Command;
use toroidal::{Setting, Status, Task};

use crate::call::Call;
use crate::failure::Failure;
use crate::flags::{graph, keep, output, pictures, reading, switch};

const EXAMPLES: &str = "\
Examples:
  toroidal embed K8 --obstruction -o k8.svg
  toroidal embed cube --all
  nauty-geng -c 9 | toroidal embed - --shard 0/4 --keep not-toroidal";

pub(super) fn command() -> Command {
    let flags = [
        output(
            "Also draw the graph to this file; with --obstruction, that stands out in a picture",
        ),
        switch(
            Setting::All,
            "List every cellular torus embedding, up to isomorphism and reflection",
        ),
        switch(Setting::Obstruction, "For a no, give a minimal subgraph that does not embed"),
        switch(
            Setting::ObstructionOnly,
            "The same, and -o writes that subgraph in place of the graph",
        ),
        keep(&["planar", "toroidal", "not-toroidal", "unknown"]),
        graph(),
    ];
    Command::new("embed")
        .about("Decide exactly whether a graph embeds on the torus")
        .after_help(EXAMPLES)
        .args(flags.into_iter().chain(reading()).chain(pictures()))
}

pub(super) fn run(mut call: Call) -> Result<Status, Failure> {
    if let Task::Embed(wanted) = &mut call.request.task {
        wanted.draws = true;
    }
    call.run_batch()
}
