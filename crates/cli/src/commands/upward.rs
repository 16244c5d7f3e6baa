//! `toroidal upward`.

use clap::Command;
use toroidal::Setting;
use toroidal::graphs::Pose;
use toroidal::upward::UpwardMethod;

use crate::flags::{choice, graph, keep, output, pictures, reading, switch};

const EXAMPLES: &str = "\
Examples:
  toroidal upward cube --directed -o cube.svg
  toroidal upward K5 --directed --torus vertical --3d -o k5.svg
  toroidal upward arcs.txt --json";

pub(super) fn command() -> Command {
    let flags = [
        choice(
            Setting::Torus,
            "TORUS",
            Pose::NAMES,
            "Whether the torus lies or stands [default: horizontal, or as a saved drawing says]",
        ),
        output(
            "Write a drawing, a picture or a model, by its extension; {} in the name \
             becomes the graph's number",
        ),
        switch(Setting::ThreeD, "Make pictures of the torus in 3D, not of its two layers unrolled"),
        choice(
            Setting::Method,
            "METHOD",
            UpwardMethod::NAMES,
            "The cheap routes and then the search, or the search alone",
        )
        .default_value("auto"),
        keep(&["upward", "not-upward", "unknown"]),
        graph(),
    ];
    Command::new("upward")
        .about("Draw a digraph on the torus so that every arc rises")
        .after_help(EXAMPLES)
        .args(flags.into_iter().chain(reading()).chain(pictures()))
}
