//! Reads graphs, maps and drawings, and writes drawings as JSON and SVG.

mod error;
mod read;
mod write;

pub use error::ReadError;
pub use read::{Format, ReadOptions, Reader};
pub use write::{Labelling, OutputFile, Report, Style, printable, write_json, write_svg};
