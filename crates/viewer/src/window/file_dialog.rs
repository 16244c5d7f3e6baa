//! The system's dialogs for Open and Save. They run beside the window, which goes on drawing.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use rfd::{AsyncFileDialog, FileHandle};
use winit::window::Window;

use crate::Motion;
use crate::work::{Destination, Waker};

/// rfd reports a dialog that could not be shown as one that was cancelled. Nobody cancels this fast.
const TOO_SOON: Duration = Duration::from_millis(400);

/// What a file is chosen for.
pub(super) enum Purpose {
    Open,
    /// With the path that was suggested, what moves if it is an animation, and where to go afterwards.
    Save(PathBuf, Option<Motion>, Option<Destination>),
}

pub(super) enum Choice {
    File(PathBuf),
    Cancelled,
    /// This desktop has no dialog.
    NoDialog,
}

pub(super) struct FileDialog {
    window: Arc<Window>,
    waker: Waker,
    open: Option<(Purpose, mpsc::Receiver<Choice>)>,
}

impl FileDialog {
    pub(super) fn new(window: Arc<Window>, waker: Waker) -> Self {
        Self { window, waker, open: None }
    }

    /// Shows a dialog, unless one is open. It starts in the folder of the file `near`.
    pub(super) fn ask(&mut self, purpose: Purpose, near: Option<&Path>) {
        if self.open.is_some() {
            return;
        }
        let folder =
            near.and_then(|file| Some(std::path::absolute(file).ok()?.parent()?.to_owned()));
        let mut dialog = AsyncFileDialog::new().set_parent(&*self.window);
        if let Some(folder) = folder.or_else(|| std::env::current_dir().ok()) {
            dialog = dialog.set_directory(folder);
        }
        // macOS wants a dialog to be started on the main thread. Any thread may wait for it.
        let answer = match &purpose {
            Purpose::Open => self.wait_for(dialog.set_title("Open a graph").pick_file()),
            Purpose::Save(suggested, ..) => {
                let name = suggested.file_name().unwrap_or_default().to_string_lossy();
                self.wait_for(dialog.set_title("Save").set_file_name(name).save_file())
            }
        };
        self.open = Some((purpose, answer));
    }

    fn wait_for(
        &self,
        dialog: impl Future<Output = Option<FileHandle>> + Send + 'static,
    ) -> mpsc::Receiver<Choice> {
        let ((sender, receiver), waker, start) =
            (mpsc::channel(), Arc::clone(&self.waker), Instant::now());
        // If no thread starts, the sender is dropped, and that counts as no dialog.
        let _ = std::thread::Builder::new().spawn(move || {
            let _ = sender.send(match pollster::block_on(dialog) {
                Some(file) => Choice::File(file.path().into()),
                None if start.elapsed() < TOO_SOON => Choice::NoDialog,
                None => Choice::Cancelled,
            });
            waker();
        });
        receiver
    }

    /// The answer, once the dialog has closed.
    pub(super) fn answer(&mut self) -> Option<(Purpose, Choice)> {
        let choice = match self.open.as_ref()?.1.try_recv() {
            Err(mpsc::TryRecvError::Empty) => return None,
            received => received.unwrap_or(Choice::NoDialog),
        };
        self.open.take().map(|(purpose, _)| (purpose, choice))
    }
}
