//! `toroidal convert`.

use clap::{Arg, ArgGroup, Command};
use toroidal::Setting;
use toroidal::io::FileKind;

use crate::flags::{graph, one_of, output, pictures, reading, switch};

const EXAMPLES: &str = "\
Examples:
  toroidal convert heawood -o heawood.graphml -o heawood.pc
  toroidal convert petersen --to g6
  toroidal convert drawing.json -o figure.tex";

pub(super) fn command() -> Command {
    let to = Arg::new("to")
        .long("to")
        .value_name("EXTENSION")
        .value_parser(one_of(FileKind::EXTENSIONS));
    let flags = [
        output("The file to write, by its extension; {} in the name becomes the graph's number"),
        to.help("Write to standard output, as to a file with this extension"),
        switch(Setting::ThreeD, "Make pictures of the surface in 3D, not flat ones"),
        graph(),
    ];
    Command::new("convert")
        .about("Write graphs or drawings in another format")
        .after_help(EXAMPLES)
        .args(flags.into_iter().chain(reading()).chain(pictures()))
        .group(ArgGroup::new("target").args(["output", "to"]).required(true).multiple(true))
}
