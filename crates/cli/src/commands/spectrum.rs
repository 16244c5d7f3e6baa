//! `toroidal spectrum`, and the spectral drawing in k dimensions.

use clap::Command;
use toroidal::Setting;

use crate::flags::{graph, laplacian, orbit, output, pictures, reading, switch, valued};

const EXAMPLES: &str = "\
Examples:
  toroidal spectrum grid:4,4 -k 6
  toroidal spectrum S7 --highest -o eigenvectors.csv
  toroidal spectrum lrx:12 -k 2
  toroidal spectrum lps:5,13 --all --adjacency -o density.svg
  toroidal spectrum dodecahedron -o dodecahedron.svg";

pub(super) fn command() -> Command {
    let flags = [
        valued(
            Setting::Count,
            "N",
            "How many eigenvalues, zeros and repeats included [default: 10]",
        )
        .short('k'),
        switch(Setting::Highest, "List the highest eigenvalues, and not the lowest"),
        switch(
            Setting::All,
            "Give every eigenvalue once, with its multiplicity, and no eigenvectors",
        ),
        switch(Setting::Adjacency, "Take the adjacency matrix, and not the Laplacian"),
        orbit(),
        valued(
            Setting::Dimensions,
            "K",
            "Give the spectral drawing in K dimensions [default for a file of the drawing: 3]",
        ),
        output(
            "Write the eigenvectors as .csv or .npy; or the spectral drawing as JSON, a \
             picture or a model. With --all, the eigenvalues as .csv or .json, or a picture of their density",
        ),
        graph(),
    ];
    Command::new("spectrum")
        .about(
            "List the eigenvalues at one end of the spectrum or all of them, or draw from the eigenvectors",
        )
        .after_help(EXAMPLES)
        .args(flags.into_iter().chain(laplacian()).chain(reading()).chain(pictures()))
}
