//! `toroidal view`.

use std::path::PathBuf;

use clap::{Arg, Command};
use toroidal::graphs::Pose;
use toroidal::{Setting, Status};
use toroidal_viewer::{Launch, Showing};

use crate::call::Call;
use crate::failure::Failure;
use crate::flags::{graph, methods, one_of, pictures, reading, switch};
use crate::progress::tell;

const EXAMPLES: &str = "\
Examples:
  toroidal view
  toroidal view heawood
  toroidal view K8 --surface auto --3d
  toroidal view pappus --show xyz";

const SHOWINGS: &[(&str, Showing)] = &[
    ("torus", Showing::Torus),
    ("spectral", Showing::Spectral([0, 1, 2])),
    ("xyz", Showing::Xyz),
    ("upward", Showing::Upward(Pose::Horizontal)),
    ("upward-vertical", Showing::Upward(Pose::Vertical)),
];

pub(super) fn command() -> Command {
    let help = "A file, - for standard input, or a name [default: a gallery to pick from]";
    let show = Arg::new("show").long("show").value_name("SHOW").value_parser(one_of(SHOWINGS));
    Command::new("view")
        .about("Open a window that shows the torus in 3D, and work on the drawing")
        .after_help(EXAMPLES)
        .arg(graph().required(false).help(help))
        .arg(show.default_value("torus").help("Which drawing to show first"))
        .arg(switch(
            Setting::ThreeD,
            "Show another surface than the torus in space too, beside its flat view",
        ))
        .args(reading().chain(methods()).chain(pictures()))
}

pub(super) fn run(Call { matches, mut request, .. }: Call) -> Result<Status, Failure> {
    request.prepare()?.iter().for_each(tell);
    let mut launch = Launch::of(request, matches.get_one::<PathBuf>("graph").cloned());
    launch.showing = matches.get_one("show").copied().unwrap_or_default();
    toroidal_viewer::view(launch).map_err(Failure::new)?;
    Ok(Status::Answered)
}
