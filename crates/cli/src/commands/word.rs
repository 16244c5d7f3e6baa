//! `toroidal word`.

use std::ffi::OsString;

use clap::{Arg, Command, value_parser};
use toroidal::Setting;

use crate::flags::{graph, memory, reading};

const EXAMPLES: &str = "\
Examples:
  toroidal word lrx:10 '(1,5)(2,9)'
  toroidal word pancake:8 '[3,1,4,8,5,2,7,6]'
  toroidal word sl2:101 '[[2,3],[3,5]]'
  toroidal word rubik:2 abcabcBAc --json";

pub(super) fn command() -> Command {
    let element = Arg::new(Setting::Element.name())
        .value_name("ELEMENT")
        .required(true)
        .value_parser(value_parser!(OsString));
    Command::new("word")
        .about("Find a shortest word for an element of a group, or else a short one")
        .after_help(EXAMPLES)
        .args([
            graph(),
            element.help("A permutation, a matrix, a label, or a word in the letters a, b, ..."),
            memory(),
        ])
        .args(reading())
}
