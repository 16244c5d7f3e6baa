//! The size of graph from which a GPU pays, and the file that keeps it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use toroidal_io::OutputFile;

/// From how many vertices on one adapter is faster than the CPU. [`bench`](crate::bench::crossover)
/// measures it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Crossover {
    /// The name of the adapter. For any other, the [default](Self::DEFAULT) holds.
    pub adapter: String,
    /// For a spectrum; `None` if it was slower at the largest size that was tried.
    pub spectrum: Option<usize>,
    /// The same for a drawing.
    pub draw: Option<usize>,
}

impl Crossover {
    /// The number of vertices from which an adapter that was not measured is taken. It is an estimate:
    /// the CPU then needs about a second, and opening a GPU takes some tenths of one.
    pub const DEFAULT: usize = 500_000;

    /// Its file, in the user's folder of settings.
    pub fn path() -> Option<PathBuf> {
        Some(dirs::config_dir()?.join("toroidal").join("crossover.json"))
    }

    /// `None` if there is no such file.
    pub fn load(path: &Path) -> io::Result<Option<Self>> {
        match std::fs::read(path) {
            Ok(text) => Ok(Some(serde_json::from_slice(&text)?)),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(cause) => Err(cause),
        }
    }

    /// Makes the folder too, if it is missing.
    pub fn save(&self, path: &Path) -> io::Result<()> {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        let mut file = OutputFile::create(path)?;
        writeln!(file, "{}", serde_json::json!(self))?;
        file.finish()
    }
}
