//! The files that were last opened or saved.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use toroidal::io::OutputFile;

const MOST: usize = 10;

#[derive(Default)]
pub(crate) struct RecentFiles {
    /// The latest first.
    pub(crate) files: Vec<PathBuf>,
    list: Option<PathBuf>,
}

fn read(list: &Path) -> Option<Vec<PathBuf>> {
    serde_json::from_slice(&std::fs::read(list).ok()?).ok()
}

fn write(list: &Path, files: &[PathBuf]) -> io::Result<()> {
    list.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let mut file = OutputFile::create(list)?;
    file.write_all(&serde_json::to_vec(files)?)?;
    file.finish()
}

impl RecentFiles {
    pub(super) fn kept_in(list: PathBuf) -> Self {
        Self { files: read(&list).unwrap_or_default(), list: Some(list) }
    }

    pub(super) fn add(&mut self, file: &Path) {
        // JSON holds only paths that are text.
        let Some(file) = std::path::absolute(file).ok().filter(|own| own.to_str().is_some()) else {
            return;
        };
        // Another window may have added to the list.
        self.list.as_deref().and_then(read).into_iter().for_each(|files| self.files = files);
        self.files.retain(|own| *own != file);
        self.files.insert(0, file);
        self.files.truncate(MOST);
        // It is a convenience, so a folder that cannot be written is no error.
        let _ = self.list.as_deref().map(|list| write(list, &self.files));
    }
}
