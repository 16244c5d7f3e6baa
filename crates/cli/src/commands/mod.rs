//! One module for each command: its flags and its examples. A test runs those that need no file.

#[cfg(feature = "window")]
mod animate;
mod check;
mod convert;
mod draw;
mod embed;
mod genus;
mod growth;
mod info;
mod manual;
mod planes;
mod spectrum;
mod upward;
#[cfg_attr(not(feature = "window"), path = "view_missing.rs")]
mod view;
mod word;
mod xyz;

use std::io::Write;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use toroidal::{Request, Status, Task};

use crate::call::{Call, fill};
use crate::failure::Failure;
use crate::{bench, flags, interrupt};

const EXAMPLES: &str = "\
Examples:
  toroidal draw heawood -o heawood.svg
  toroidal view heawood
  toroidal draw edges.csv -o figure.pdf
  nauty-geng -c 8 | toroidal embed - --keep not-toroidal
  toroidal xyz pappus -o pappus.svg
  toroidal upward arcs.txt --torus vertical --3d -o arcs.png
  toroidal convert graph.gml -o graph.g6

Exit status: 0 for an answer, 1 for bad input or a faulty drawing, 2 for bad usage,
3 if a verdict is unknown.";

pub(crate) fn all() -> Command {
    let commands = [
        draw::command(),
        embed::command(),
        genus::command(),
        info::command(),
        growth::command(),
        word::command(),
        spectrum::command(),
        planes::command(),
        xyz::command(),
        upward::command(),
        view::command(),
        check::command(),
        convert::command(),
        bench::command(),
        manual::completions_command(),
        manual::man_command(),
    ];
    Command::new("toroidal")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Draws graphs on the torus, certified free of crossings")
        .after_help(EXAMPLES)
        .subcommands(commands)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args(flags::of_every_command())
}

/// Whether the command was asked to write files, besides what it prints.
pub(crate) fn writes_files(all: &ArgMatches) -> bool {
    let Some((_, matches)) = all.subcommand() else { return false };
    let mut typed = matches
        .ids()
        .filter(|id| matches.value_source(id.as_str()) == Some(ValueSource::CommandLine));
    typed.any(|id| id == "output" || id == "calibrate")
}

pub(crate) fn run(all: &ArgMatches, out: &mut (dyn Write + Send)) -> Result<Status, Failure> {
    let (name, matches) = all.subcommand().expect("clap demands a command");
    let mut request = Request::new(Task::named(name).unwrap_or(Task::Draw(Default::default())));
    // The flags of bench are lists of things to measure, and only the shared ones are settings.
    fill(&mut request, if name == "bench" { all } else { matches })?;
    request.shared.wants_json = matches.get_flag("json");
    request.shared.options.control = interrupt::control();

    let pool = rayon::ThreadPoolBuilder::new().num_threads(request.shared.threads.unwrap_or(0));
    // The main thread does its share of the work, unless it has a window to serve.
    let pool = if name == "view" { pool } else { pool.use_current_thread() };
    pool.build_global().map_err(Failure::new)?;
    let call = Call { matches, request, out };
    match name {
        #[cfg(feature = "window")]
        "draw" if matches.contains_id("animate") => animate::run(call),
        "embed" => embed::run(call),
        "genus" => genus::run(call),
        "view" => view::run(call),
        "bench" => bench::run(call),
        "completions" => manual::completions(self::all(), call),
        "man" => manual::man(self::all(), call.out),
        _ => call.run_batch(),
    }
}
