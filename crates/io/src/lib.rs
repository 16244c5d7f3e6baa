//! Reads graphs, maps and drawings, and writes drawings as JSON, SVG and PNG.

mod error;
mod read;
mod write;

pub use error::ReadError;
pub use read::{Format, ReadOptions, Reader};
pub use write::{
    EmbeddingReport, Labelling, OutputFile, Report, Sheet, Style, printable, rasterise,
    write_embedding_json, write_json, write_png, write_solid_svg, write_svg,
};
