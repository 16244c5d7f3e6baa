//! Writers of data, pictures and models, and files that are replaced whole or not at all.

mod answers;
mod codes;
mod data;
mod edge_list;
mod eigenvectors;
mod escape;
mod export;
mod file;
mod gltf;
mod input_files;
mod json;
mod kind;
mod markup;
mod obj;
mod outputs;
mod pdb;
mod pdf;
mod png;
mod shapes;
mod surfaces;
mod svg;
mod tikz;

pub use answers::{XyzReport, write_upward_json};
pub(crate) use codes::sparse6;
pub use data::Data;
pub use escape::csv_field;
pub use export::Export;
pub use file::OutputFile;
pub use input_files::InputFiles;
pub(crate) use json::{DRAWING_FORMAT, DRAWING_VERSION};
pub use json::{write_embedding_json, write_json};
pub use kind::FileKind;
pub use outputs::{OutputError, OutputHost, Outputs};
pub use surfaces::{GenusReport, SurfaceReport, TilingReport, write_graph_json};
pub(crate) use surfaces::{SURFACE_FORMAT, TILING_FORMAT};

use std::io::{self, Write};

use toroidal_figure::unstable::Picture;

use crate::{Figure, Report, Style};

/// Writes the flat picture of a drawing as SVG.
pub fn write_svg(report: &Report, style: &Style, out: impl Write) -> io::Result<()> {
    Figure::flat(report, style).write_svg(out)
}

/// Writes the flat picture of a drawing as PNG. That of a large one is a density map of its edges,
/// with a magnified detail.
pub fn write_png(report: &Report, style: &Style, out: impl Write) -> io::Result<()> {
    Figure { picture: Picture::raster(&report.checked(), style) }.write_png(out)
}
pub(crate) use escape::without_formula_guard;
