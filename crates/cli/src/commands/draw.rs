//! `toroidal draw`.

use clap::Command;
use toroidal::Setting;

use crate::flags::{graph, keep, methods, output, pictures, reading, switch, valued};

const EXAMPLES: &str = "\
Examples:
  toroidal draw petersen -o petersen.svg -o petersen.tex
  toroidal draw heawood -o heawood.html
  toroidal draw K7 --cell hexagon --highlight cycle:0,1,2 --size 8cm -o k7.pdf
  toroidal draw K7 --3d -o k7.png -o k7.stl
  toroidal draw dodecahedron --surface plane -o plane.svg
  toroidal draw K5 --all -o sheet.pdf
  toroidal draw grid:6,4 --method spectral --json
  toroidal draw K12 --prefer crossings
  toroidal draw S6 --cosets auto -o s6.svg
  toroidal draw pancake:14 --cosets auto -o pancake.png
  toroidal draw K8 --surface auto -o k8.svg
  toroidal draw K8 --surface auto --3d -o pretzel.png -o pretzel.glb
  toroidal draw K5 --surface non-orientable --all -o both.svg
  toroidal draw kagome --cells 3,3 -o kagome.svg
  toroidal draw S20 --surface auto --radius 8 -o s20.png
  toroidal draw census.g6 -o graph-{}.svg";

pub(super) fn command() -> Command {
    let command =
        Command::new("draw").about("Draw a graph on the torus").after_help(EXAMPLES).args([
            output(
                "Write a drawing, a picture or a model, by its extension; {} in the name \
             becomes the graph's number",
            ),
            switch(
                Setting::All,
                "Draw every cellular embedding: one to a file with {} in -o, or else on \
             one sheet",
            ),
            valued(
                Setting::Genus,
                "N",
                "With --surface, take embeddings with N handles or crosscaps",
            ),
            switch(Setting::ThreeD, "Make pictures of the surface in 3D, not flat ones"),
        ]);
    #[cfg(feature = "window")]
    let command = command.args(super::animate::flags());
    command
        .args([keep(&["planar", "toroidal", "not-toroidal", "unknown"]), graph()])
        .args(reading().chain(methods()).chain(pictures()))
}
