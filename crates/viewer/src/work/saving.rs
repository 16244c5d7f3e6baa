//! Saving the drawing, or a picture of what is shown.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use toroidal::Control;
use toroidal::io::{FileKind, OutputFile};

use super::task::{Failure, Task};
use super::{Departure, Effect, Question, Workbench};

/// A PNG has this many times the pixels of the view, each way.
const OVERSIZE: u32 = 2;

impl Workbench {
    /// Saves, unless a question must come first because another file is there.
    pub(crate) fn ask_to_save(&mut self, path: PathBuf, view: [u32; 2], then: Option<Departure>) {
        (self.question, self.after_saving) = (None, then);
        let is_home =
            self.document.as_ref().is_some_and(|document| document.home.as_ref() == Some(&path));
        if path.exists() && !is_home {
            self.question = Some(Question::Replace(path));
        } else {
            self.save(path, view);
        }
    }

    pub(crate) fn dismiss_question(&mut self) {
        (self.question, self.after_saving) = (None, None);
    }

    /// The extension picks the format. Pictures show what the `view`, of this size, does.
    pub(crate) fn save(&mut self, path: PathBuf, view: [u32; 2]) {
        self.pause();
        self.question = None;
        let Some(document) = &self.document else { return };
        if self.saving.is_some() {
            return self.fail("another file is still being saved");
        }
        let (subject, version, change) = (
            Arc::clone(&document.subject),
            Arc::clone(document.history.present()),
            document.history.change(),
        );
        let other = self
            .shown
            .as_ref()
            .filter(|shown| shown.showing != super::Showing::Torus)
            .map(|shown| shown.load.scene.clone());
        let json = self.shown.as_ref().and_then(|shown| shown.json.clone());
        let is_own_drawing = json.is_none();
        let (renderer, mut style, own_subject) =
            (self.renderer.clone(), self.style.clone(), Arc::clone(&subject));
        style.size = style.size.or(Some(view.map(|side| OVERSIZE * side.max(1))));
        let write = move |path: &Path, control: &Control| -> Result<FileKind, Failure> {
            let (kind, report) = (FileKind::of(path)?, version.report(&subject, control)?);
            let mut file = OutputFile::create(path)?;
            let scene = || other.unwrap_or_else(|| report.scene(&style));
            file.write_all(kind.header())?;
            match kind {
                FileKind::Json if let Some(json) = json => file.write_all(&json)?,
                FileKind::Png => renderer.write_png(&scene(), &style, control, &mut file)?,
                _ if kind.is_picture() || kind.is_model() => {
                    scene().write(kind, &style, &mut file)?
                }
                _ => report.write(kind, &style, &mut file)?,
            }
            control.check()?;
            Ok(file.finish().map(|()| kind)?)
        };
        self.saving = Some(Task::spawn("saving", &self.waker, move |control| {
            let kind = write(&path, control)
                .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
            Ok(Box::new(move |own: &mut Self| {
                (own.notice, own.error) = (Some(format!("saved {}", path.display())), None);
                let document = own
                    .document
                    .as_mut()
                    .filter(|document| Arc::ptr_eq(&document.subject, &own_subject));
                if let Some(document) =
                    document.filter(|_| kind == FileKind::Json && is_own_drawing)
                {
                    (document.history.saved, document.home) = (change, Some(path));
                }
                if let Some(departure) = own.after_saving.take() {
                    own.ask_to(departure);
                }
            }) as Effect)
        }));
    }
}
