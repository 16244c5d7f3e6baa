//! `toroidal spectrum`, and the spectral drawing in k dimensions.

use clap::Command;
use toroidal::Setting;

use crate::flags::{graph, laplacian, output, pictures, reading, switch, valued};

const EXAMPLES: &str = "\
Examples:
  toroidal spectrum grid:4,4 -k 6
  toroidal spectrum S7 --highest -o eigenvectors.csv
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
        valued(
            Setting::Dimensions,
            "K",
            "Give the spectral drawing in K dimensions [default for a file of the drawing: 3]",
        ),
        output(
            "Write the eigenvectors as .csv or .npy; or the spectral drawing as JSON, a \
             picture or a model",
        ),
        graph(),
    ];
    Command::new("spectrum")
        .about(
            "List the lowest or highest eigenvalues of the Laplacian, or draw from their \
             eigenvectors",
        )
        .after_help(EXAMPLES)
        .args(flags.into_iter().chain(laplacian()).chain(reading()).chain(pictures()))
}
