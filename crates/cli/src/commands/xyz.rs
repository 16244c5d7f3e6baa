//! `toroidal xyz`.

use std::path::PathBuf;

use clap::{ArgAction, Command, value_parser};
use toroidal::Setting;
use toroidal::xyz::{Construction, Goal, XyzMethod};

use crate::flags::{choice, graph, keep, output, pictures, reading, switch, valued};

const EXAMPLES: &str = "\
Examples:
  toroidal xyz pappus --all
  toroidal xyz permutohedron --optimize crossings -o permutohedron.svg
  toroidal xyz pappus --flat -o torus.svg
  toroidal xyz K3 --construct reduction
  toroidal xyz cube --sum pappus -o sum.glb";

pub(super) fn command() -> Command {
    let flags = [
        switch(
            Setting::All,
            "Count and list the labelled surfaces; -o then draws each, to a file with {} \
             or on one sheet",
        ),
        output(
            "Write the points, a picture or a model, by its extension; {} in the name \
             becomes the graph's number",
        ),
        choice(Setting::Method, "METHOD", XyzMethod::NAMES, "How surfaces are sought")
            .default_value("auto"),
        choice(
            Setting::Optimize,
            "GOAL",
            Goal::NAMES,
            "Look for the layout with the fewest crossings, or the least volume",
        )
        .visible_alias("optimise"),
        choice(
            Setting::Construct,
            "KIND,...",
            Construction::NAMES,
            "First make another graph from the given one; several are applied in order",
        )
        .action(ArgAction::Append),
        valued(
            Setting::Sum,
            "GRAPH",
            "Then take the connected sum with this xyz graph, at the first vertex of each",
        )
        .value_parser(value_parser!(PathBuf))
        .action(ArgAction::Append),
        switch(
            Setting::Flat,
            "Draw a surface that is a torus or a sphere in the flat cell, with its faces \
             in three colours",
        ),
        keep(&["xyz", "not-xyz", "unknown"]),
        graph(),
    ];
    Command::new("xyz")
        .about("Find a bendless orthogonal drawing of a cubic graph in 3D")
        .after_help(EXAMPLES)
        .args(flags.into_iter().chain(reading()).chain(pictures()))
}
