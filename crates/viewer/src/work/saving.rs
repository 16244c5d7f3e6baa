//! Saving the drawing, or a picture of what is shown.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use toroidal::io::{Export, FileKind, OutputFile, Report, Scene, Style};
use toroidal::{Control, Subject, SurfaceResult, UpwardResult};

use super::history::Version;
use super::task::{BackgroundTask, TaskError};
use super::{Completion, Destination, Question, Showing, Workbench};
use crate::Renderer;

/// A PNG has this many times the pixels of the view, each way.
const OVERSIZE: u32 = 2;

impl Workbench {
    /// Saves, unless a question must come first because another file is there.
    pub(crate) fn ask_to_save(&mut self, path: PathBuf, view: [u32; 2], then: Option<Destination>) {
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
        let subject = Arc::clone(&document.subject);
        let change = document.history.change();
        let mut style = self.style.clone();
        style.size = style.size.or(Some(view.map(|side| OVERSIZE * side.max(1))));
        let other = self.shown.as_ref().filter(|shown| shown.showing != Showing::Torus);
        let snapshot = Snapshot {
            subject: Arc::clone(&subject),
            version: Arc::clone(document.history.present()),
            scene: other.map(|shown| shown.gpu_scene.scene.clone()),
            result: other.and_then(|shown| shown.result.clone()),
            style,
            renderer: self.renderer.clone(),
            on_surface: self.travel.as_ref().map(|travel| Arc::clone(&travel.result)),
        };
        self.saving = Some(BackgroundTask::spawn("saving", &self.waker, move |control| {
            let is_own_drawing = snapshot.result.is_none() && snapshot.on_surface.is_none();
            let (kind, loss) = snapshot
                .write(&path, control)
                .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
            Ok(Box::new(move |own: &mut Self| {
                own.notice = Some(format!("saved {}{loss}", path.display()));
                own.error = None;
                if let Some(document) = &mut own.document
                    && Arc::ptr_eq(&document.subject, &subject)
                    && kind == FileKind::Json
                    && is_own_drawing
                {
                    (document.history.saved, document.home) = (change, Some(path));
                }
                if let Some(destination) = own.after_saving.take() {
                    own.ask_to(destination);
                }
            }) as Completion)
        }));
    }
}

/// What the window showed when the user asked to save. The user may go on working meanwhile.
struct Snapshot {
    subject: Arc<Subject>,
    version: Arc<Version>,
    /// The scene and the result of a drawing other than the one on the torus.
    scene: Option<Scene>,
    result: Option<Arc<dyn Export + Send + Sync>>,
    style: Style,
    renderer: Renderer,
    /// The drawing on another surface, if that is shown.
    on_surface: Option<Arc<SurfaceResult>>,
}

impl Snapshot {
    /// Returns the kind of the file, and what to add to the notice if a claim was lost.
    fn write(self, path: &Path, control: &Control) -> Result<(FileKind, &'static str), TaskError> {
        let Self { subject, version, scene, result, style, renderer, on_surface } = self;
        let kind = FileKind::of(path)?;
        if let Some(result) = on_surface {
            return Ok((result.save(path, &style).map(|()| kind)?, ""));
        }
        let report = version.result(control)?.report(&subject);
        let scene = || scene.unwrap_or_else(|| report.scene(&style));
        let mut loss = "";
        let mut file = OutputFile::create(path)?;
        if kind.is_data() {
            file.write_all(report.data().header(kind))?;
        }
        match (kind, result, subject.upward_on) {
            (FileKind::Json, Some(other), _) => other.write_json(&mut file)?,
            (FileKind::Json, None, Some(pose)) => {
                let upward = UpwardResult::of_saved(&subject, report.drawing, pose);
                if upward.is_none() {
                    loss = ", no longer as an upward drawing";
                }
                let kept =
                    upward.as_ref().and_then(|upward| Report::upward(&subject, &upward.answer));
                kept.unwrap_or(report).write_json(&mut file)?
            }
            (FileKind::Png, ..) => renderer.write_png(&scene(), &style, control, &mut file)?,
            _ if kind.is_picture() || kind.is_model() => scene().write(kind, &style, &mut file)?,
            _ => report.write(kind, &style, &mut file)?,
        }
        control.check()?;
        file.finish()?;
        Ok((kind, loss))
    }
}
