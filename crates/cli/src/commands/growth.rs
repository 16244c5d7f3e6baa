//! `toroidal growth`.

use clap::Command;
use toroidal::Setting;

use crate::flags::{graph, memory, orbit, output, pictures, reading, valued};

const EXAMPLES: &str = "\
Examples:
  toroidal growth pancake:10 -o layers.csv -o layers.svg
  toroidal growth lrx:9 --directed
  toroidal growth lrx:12 --orbit 0,0,0,0,0,0,1,1,1,1,1,1
  toroidal growth rubik:3 --radius 5
  toroidal growth coxeter:7,3 --radius 30";

pub(super) fn command() -> Command {
    let flags = [
        valued(
            Setting::Radius,
            "R",
            "Count only the layers up to this distance; a group may then have any order",
        ),
        orbit(),
        valued(
            Setting::Folder,
            "DIR",
            "Keep the rows of the search in this folder, and go on from what it holds",
        ),
        memory(),
        output("Write the layers as .csv or .json, or their chart as a picture"),
        graph(),
    ];
    let of_charts =
        [Setting::Size, Setting::TypeSize, Setting::Theme, Setting::Colours].map(Setting::name);
    Command::new("growth")
        .about("Count the vertices at each distance from the identity, or from the first vertex")
        .after_help(EXAMPLES)
        .args(flags.into_iter().chain(reading()))
        .args(pictures().filter(|flag| of_charts.contains(&flag.get_id().as_str())))
}
