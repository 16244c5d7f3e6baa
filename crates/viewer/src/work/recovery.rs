//! Keeps unsaved work on disk as it changes, and finds what a window that crashed has left.
//!
//! Each window that has such work has a folder, with the drawing as an ordinary file. It holds a lock on
//! another file there, which the system releases however the program ends.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use toroidal::graphs::{Control, Subject};
use toroidal::io::OutputFile;

use super::Workbench;
use super::history::Version;
use super::saving::write_drawing;
use super::scene_building::COUNTING;
use super::task::{BackgroundTask, TaskError};

const LOCK: &str = "lock";
const ABOUT: &str = "about.json";
const DRAWING: &str = "drawing.json";

/// A drawing with changes that were not saved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Unsaved {
    #[serde(skip)]
    folder: PathBuf,
    pub(crate) title: String,
    /// The file that it was opened from, if saving may replace that.
    pub(super) home: Option<PathBuf>,
    pub(crate) time: SystemTime,
}

#[derive(Default)]
pub(crate) struct Recovery {
    root: Option<PathBuf>,
    /// This window's folder, with its lock.
    own: Option<(PathBuf, File)>,
    /// The version that is there, or on its way.
    kept: Option<Arc<Version>>,
    writing: Option<BackgroundTask<()>>,
    /// What other windows have left, the latest last. Their locks are held, so no other window offers them.
    left: Vec<(Unsaved, File)>,
}

fn lock(folder: &Path) -> io::Result<File> {
    // Windows cannot lock a file that is open only for appending.
    let file = File::options().create(true).write(true).truncate(false).open(folder.join(LOCK))?;
    file.try_lock().map_err(io::Error::from).map(|()| file)
}

fn remove((folder, lock): (PathBuf, File)) {
    // The work goes while the lock is held. Windows cannot remove the lock until it is closed.
    let _ = std::fs::remove_file(folder.join(ABOUT));
    drop(lock);
    let _ = std::fs::remove_dir_all(folder);
}

impl Unsaved {
    pub(super) fn drawing(&self) -> PathBuf {
        self.folder.join(DRAWING)
    }

    fn left_in(folder: PathBuf) -> Option<(Self, File)> {
        let about: Self = serde_json::from_slice(&std::fs::read(folder.join(ABOUT)).ok()?).ok()?;
        lock(&folder).ok().map(|lock| (Self { folder, ..about }, lock))
    }

    fn write(
        &self,
        subject: &Subject,
        version: &Version,
        control: &Control,
    ) -> Result<(), TaskError> {
        let mut file = OutputFile::create(&self.drawing())?;
        let result =
            version.result(&control.within(Some(COUNTING))).or_else(|_| version.result(control))?;
        write_drawing(result.report(subject), &mut file)?;
        file.finish()?;
        let mut file = OutputFile::create(&self.folder.join(ABOUT))?;
        file.write_all(&serde_json::to_vec(self)?)?;
        Ok(file.finish()?)
    }
}

impl Recovery {
    pub(super) fn kept_in(root: PathBuf) -> Self {
        let entries = std::fs::read_dir(&root).into_iter().flatten().flatten();
        let mut left = Vec::from_iter(entries.filter_map(|entry| Unsaved::left_in(entry.path())));
        left.sort_by_key(|(unsaved, _)| unsaved.time);
        Self { root: Some(root), left, ..Self::default() }
    }

    /// The latest work that another window has left.
    pub(crate) fn offer(&self) -> Option<&Unsaved> {
        self.left.last().map(|(unsaved, _)| unsaved)
    }

    /// Leaves that for the next window to offer, or with `is_for_good` removes it.
    pub(crate) fn decline(&mut self, is_for_good: bool) {
        if let Some((unsaved, lock)) = self.left.pop().filter(|_| is_for_good) {
            remove((unsaved.folder, lock));
        }
    }

    /// Makes the folder of `unsaved` this window's own, so that the work is on disk at all times.
    pub(super) fn take_over(&mut self, unsaved: &Unsaved) {
        self.forget();
        let taken = self.left.extract_if(.., |(own, _)| own == unsaved).next();
        self.own = taken.map(|(unsaved, lock)| (unsaved.folder, lock));
    }

    fn wait(&mut self) -> Result<(), TaskError> {
        self.writing.take().map_or(Ok(()), BackgroundTask::wait)
    }

    fn forget(&mut self) {
        let _ = self.wait();
        self.kept = None;
        self.own.take().into_iter().for_each(remove);
    }

    fn folder(&mut self, root: &Path) -> io::Result<PathBuf> {
        if let Some((folder, _)) = &self.own {
            return Ok(folder.clone());
        }
        std::fs::create_dir_all(root)?;
        let folder = tempfile::Builder::new().prefix("drawing-").tempdir_in(root)?.keep();
        self.own = Some((folder.clone(), lock(&folder)?));
        Ok(folder)
    }
}

impl Workbench {
    /// Brings the copy on disk up to date, unless one is being written.
    pub(super) fn keep_unsaved_work(&mut self) {
        let ended = self.recovery.writing.as_ref().and_then(BackgroundTask::finished);
        self.recovery.writing.take_if(|_| ended.is_some());
        let is_due = self.recovery.writing.is_none() || self.has_quit;
        let written = ended.unwrap_or(Ok(()));
        if let Err(cause) =
            written.and_then(|()| if is_due { self.write_unsaved_work() } else { Ok(()) })
        {
            // Once is enough to say so.
            self.recovery.root = None;
            self.fail(format_args!("unsaved work cannot be kept on disk: {cause}"));
        }
    }

    /// The same before the program ends with no question, as when the user logs out.
    pub(crate) fn keep_unsaved_work_now(&mut self) {
        self.pause();
        let _ = self.write_unsaved_work().and_then(|()| self.recovery.wait());
    }

    fn write_unsaved_work(&mut self) -> Result<(), TaskError> {
        let recovery = &mut self.recovery;
        recovery.wait()?;
        let document =
            self.document.as_ref().filter(|own| !own.history.is_saved() && !self.has_quit);
        let Some(document) = document else {
            recovery.forget();
            return Ok(());
        };
        let version = Arc::clone(document.history.present());
        let is_kept = recovery.kept.as_ref().is_some_and(|kept| Arc::ptr_eq(kept, &version));
        let Some(root) = recovery.root.clone().filter(|_| !is_kept) else { return Ok(()) };
        let home = document.home.as_ref().and_then(|home| std::path::absolute(home).ok());
        let unsaved = Unsaved {
            folder: recovery.folder(&root)?,
            title: document.title(),
            home: home.filter(|home| home.to_str().is_some()),
            time: SystemTime::now(),
        };
        recovery.kept = Some(Arc::clone(&version));
        let subject = Arc::clone(&document.subject);
        let write = move |control: &Control| unsaved.write(&subject, &version, control);
        recovery.writing = Some(BackgroundTask::spawn("keeping unsaved work", &self.waker, write));
        Ok(())
    }
}
