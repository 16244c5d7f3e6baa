//! Reads graphs, maps and drawings, and writes them as data, pictures and 3D models.
//!
//! It searches for nothing: what it writes was found before.

mod error;
mod figure;
mod read;
mod report;
mod write;

#[doc(hidden)]
pub use error::abridged;
pub use error::{ReadError, ReadErrorKind};
pub use figure::{Figure, Scene};
pub use read::{Format, Graph6Lines, ReadOptions, Reader};
pub use report::{EmbeddingReport, Report};
pub use toroidal_figure::{
    Camera, DiscModel, Labelling, Style, StyleError, Theme, Torus, printable,
};
pub use write::{
    Data, Export, FileKind, GenusReport, InputFiles, OutputError, OutputFile, OutputHost, Outputs,
    SurfaceReport, TilingReport, XyzReport, csv_field, write_embedding_json, write_graph_json,
    write_json, write_png, write_svg, write_upward_json,
};
