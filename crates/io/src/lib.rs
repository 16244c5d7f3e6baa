//! Reads graphs, maps and drawings, and writes them as data, pictures and 3D models.
//!
//! It searches for nothing: what it writes was found before.

mod error;
mod figure;
mod files;
mod format;
mod formula;
mod read;
mod released;
mod report;
mod sparse6;
mod write;

#[doc(hidden)]
pub use error::abridged;
pub use error::{ReadError, ReadErrorKind};
pub use figure::{Figure, Scene};
pub use files::{InputFiles, OutputError, OutputHost, Outputs};
pub use format::Format;
pub use read::{Graph6Lines, Listing, ReadOptions, Reader};
#[doc(hidden)]
pub use released::{write_png, write_svg};
pub use report::{EmbeddingReport, Report};
pub use toroidal_figure::{
    Camera, CellShape, DiscModel, Labelling, LegendPlace, Style, StyleError, Theme, Torus,
    printable,
};
pub use write::{
    Data, Export, FileKind, GenusReport, OutputFile, SurfaceReport, TilingReport, View, Views,
    XyzReport, csv_field, write_embedding_json, write_graph_json, write_json, write_upward_json,
};
