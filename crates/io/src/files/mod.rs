//! The files of one run: those that it writes, and those that it reads and so must spare.

mod input_files;
mod outputs;

pub use input_files::InputFiles;
pub use outputs::{OutputError, OutputHost, Outputs};
