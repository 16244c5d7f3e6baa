//! Output files that replace the old file only once they are complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use std::sync::{Mutex, PoisonError};

use tempfile::TempPath;

/// The temporary names now in use, and perhaps some whose files are gone.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file being written under a temporary name. Dropped unfinished, it leaves nothing behind.
pub struct OutputFile {
    writer: BufWriter<Sink>,
    /// The temporary and the final path; `None` for a pipe or device, which cannot be replaced.
    rename: Option<(TempPath, PathBuf)>,
}

enum Sink {
    File(File),
    StandardOutput,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.write(bytes),
            Self::StandardOutput => io::stdout().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::File(file) => file.flush(),
            Self::StandardOutput => io::stdout().flush(),
        }
    }
}

impl OutputFile {
    /// Standard output, in place of a file.
    pub fn standard_output() -> Self {
        Self { writer: BufWriter::with_capacity(1 << 16, Sink::StandardOutput), rename: None }
    }

    /// Starts the file that will replace `path`. A symbolic link is followed.
    pub fn create(path: &Path) -> io::Result<Self> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self {
                writer: BufWriter::new(Sink::File(File::create(path)?)),
                rename: None,
            });
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut builder = tempfile::Builder::new();
        builder.prefix(".toroidal-").suffix(".part");
        let created =
            builder.make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path));
        let (file, temporary) = created?.into_parts();
        let mut unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
        unfinished.retain(|path| path.exists());
        unfinished.push(temporary.to_path_buf());
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self {
            writer: BufWriter::with_capacity(1 << 16, Sink::File(file)),
            rename: Some((temporary, target)),
        })
    }

    /// Removes the temporary files of all unfinished outputs, for a process that must end at once.
    pub fn discard_unfinished() {
        let unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
        unfinished.iter().for_each(|path| drop(fs::remove_file(path)));
    }

    /// Where all that was written so far can be read; `None` for a pipe or device.
    pub(crate) fn flushed(&mut self) -> io::Result<Option<&Path>> {
        self.writer.flush()?;
        Ok(self.rename.as_ref().map(|(temporary, _)| &**temporary))
    }

    /// Replaces its first `old` bytes by a longer `header`. Tells whether it could: a pipe has passed them on.
    pub(crate) fn replace_header(&mut self, old: usize, header: &[u8]) -> io::Result<bool> {
        let Some(written) = self.flushed()?.map(fs::read).transpose()? else { return Ok(false) };
        let Sink::File(file) = self.writer.get_mut() else { return Ok(false) };
        file.rewind()?;
        [header, &written[old..]].iter().try_for_each(|part| file.write_all(part)).map(|()| true)
    }

    /// Puts the file in its place.
    pub fn finish(self) -> io::Result<()> {
        let mut sink = self.writer.into_inner().map_err(io::IntoInnerError::into_error)?;
        sink.flush()?;
        let (Sink::File(file), Some((temporary, target))) = (sink, self.rename) else {
            return Ok(());
        };
        // Only an old file can be lost, so only then is the wait for the disk worth it.
        if target.exists() {
            file.sync_data()?;
        }
        drop(file);
        temporary.persist(target).map_err(|failure| failure.error)
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
