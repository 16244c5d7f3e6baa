//! Standard output, whose failure must not cost the files that were asked for.

use std::io::{self, IsTerminal, Write};

use crate::progress;

pub(crate) struct StandardOutput {
    /// Whether the work is to go on after a failure.
    has_files: bool,
    /// That failure. Nothing more is written after it.
    failure: Option<io::Error>,
}

impl StandardOutput {
    pub(crate) fn new(has_files: bool) -> Self {
        Self { has_files, failure: None }
    }

    fn attempt(&mut self, write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        if self.failure.is_some() {
            return Ok(());
        }
        // On a terminal, the progress bar must not write over it.
        match if io::stdout().is_terminal() { progress::aside(write) } else { write() } {
            Err(cause) if self.has_files => self.failure = Some(cause),
            other => return other,
        }
        Ok(())
    }

    /// The failure that was put off, if there was one.
    pub(crate) fn outcome(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|| io::stdout().write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|| io::stdout().flush())
    }
}
