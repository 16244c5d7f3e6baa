//! Saving the drawing, or a picture of what is shown.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toroidal::Answer;
use toroidal::graphs::{Control, Subject};
use toroidal::io::{Export, FileKind, OutputFile, Report, Scene, Style, View, Views};
use toroidal::tasks::{Averaging, CosetsResult, SurfaceResult, UpwardResult};

use super::history::Version;
use super::task::{BackgroundTask, TaskError};
use super::{Completion, Destination, Question, Showing, Workbench};
use crate::{Animation, AnimationKind, Motion, Renderer};

/// A PNG has this many times the pixels of the view, each way.
const OVERSIZE: u32 = 2;
/// An animation is no wider or higher than this.
const ANIMATED_SIDE: u32 = 720;

/// What to save. The extension of the path picks the format.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SaveRequest {
    pub(crate) path: PathBuf,
    /// The size of the view, in pixels. Pictures show what that does.
    pub(crate) view: [u32; 2],
    /// What moves, if it is to be an animation.
    pub(crate) motion: Option<Motion>,
}

impl Workbench {
    /// Saves, unless a question must come first because another file is there.
    pub(crate) fn ask_to_save(&mut self, request: SaveRequest, then: Option<Destination>) {
        (self.question, self.after_saving) = (None, then);
        let home = self.document.as_ref().and_then(|document| document.home.as_ref());
        if request.path.exists() && home != Some(&request.path) {
            self.question = Some(Question::Replace(request));
        } else {
            self.save(request);
        }
    }

    /// The same where the system's dialog has put that question.
    pub(crate) fn save_as_chosen(&mut self, request: SaveRequest, then: Option<Destination>) {
        self.after_saving = then;
        self.save(request);
    }

    pub(crate) fn dismiss_question(&mut self) {
        (self.question, self.after_saving) = (None, None);
    }

    pub(super) fn snapshot(&self, style: Style, motion: Option<Motion>) -> Option<Snapshot> {
        let document = self.document.as_ref()?;
        let other = self
            .shown
            .as_ref()
            .filter(|shown| shown.showing != Showing::Torus && self.showing != Showing::Torus);
        Some(Snapshot {
            subject: Arc::clone(&document.subject),
            version: Arc::clone(document.history.present()),
            scene: other.map(|shown| shown.gpu_scene.scene.clone()),
            answer: other.and_then(|shown| shown.answer.clone()),
            earlier: self.shown_scene(),
            style,
            renderer: self.renderer.clone(),
            motion,
            through_dual: self.shared.options.averaging == Averaging::Dual,
            cosets: self.cosets.as_ref().map(|own| Arc::clone(&own.0)),
            on_surface: self.surface_view.as_ref().map(|view| Arc::clone(&view.result)),
        })
    }

    pub(crate) fn save(&mut self, SaveRequest { path, view, motion }: SaveRequest) {
        self.pause();
        self.question = None;
        let Some(document) = &self.document else { return };
        if self.saving.is_some() {
            return self.fail("another file is still being saved");
        }
        let subject = Arc::clone(&document.subject);
        let change = document.history.change();
        let mut style = self.style.clone();
        let longest = view[0].max(view[1]).max(ANIMATED_SIDE);
        let scaled = |side: u32| {
            if motion.is_some() { side * ANIMATED_SIDE / longest } else { OVERSIZE * side }
        };
        let is_flat = self.figure.is_some() && motion.is_none();
        style.size = style.size.or((!is_flat).then(|| view.map(|side| scaled(side).max(1))));
        let Some(snapshot) = self.snapshot(style, motion) else { return };
        self.saving = Some(BackgroundTask::spawn("saving", &self.waker, move |control| {
            let is_own_drawing = snapshot.answer.is_none()
                && snapshot.on_surface.is_none()
                && snapshot.cosets.is_none();
            let (kind, loss) = snapshot
                .write(&path, is_flat, control)
                .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
            Ok(Box::new(move |own: &mut Self| {
                own.notice = Some(format!("saved {}{loss}", path.display()));
                own.error = None;
                if let Some(document) = &mut own.document
                    && Arc::ptr_eq(&document.subject, &subject)
                    && kind == Some(FileKind::Json)
                    && is_own_drawing
                {
                    (document.history.saved, document.home) = (change, Some(path.clone()));
                    own.recent.add(&path);
                }
                if let Some(destination) = own.after_saving.take() {
                    own.ask_to(destination);
                }
            }) as Completion)
        }));
    }
}

/// What the window showed when the user asked to save. The user may go on working meanwhile.
pub(super) struct Snapshot {
    subject: Arc<Subject>,
    version: Arc<Version>,
    /// The scene and the answer of a drawing other than the one on the torus.
    scene: Option<Scene>,
    answer: Option<Answer>,
    /// The scene that was shown, for its angles.
    earlier: Option<Scene>,
    style: Style,
    renderer: Option<Renderer>,
    /// The drawing on another surface, if that is shown.
    on_surface: Option<Arc<SurfaceResult>>,
    cosets: Option<Arc<CosetsResult>>,
    motion: Option<Motion>,
    through_dual: bool,
}

impl Snapshot {
    /// Gives `take` its views, of which pictures get the flat one if there is any.
    pub(super) fn with_flat_views<T>(
        &self,
        control: &Control,
        take: impl FnOnce(&Views) -> Result<T, TaskError>,
    ) -> Result<T, TaskError> {
        let report = self.version.result(control)?.report(&self.subject);
        let upward = self
            .answer
            .as_ref()
            .and_then(|own| Report::upward(&own.subject, &own.get::<UpwardResult>()?.answer));
        match (&self.on_surface, &self.cosets, &self.scene) {
            (Some(result), ..) => take(&Views::new(&**result, &self.style, false)),
            (_, Some(result), _) => take(&Views::new(&**result, &self.style, false)),
            (.., Some(scene)) if upward.is_none() => take(
                &Views::<dyn Export>::new(&OnlyScene(report), &self.style, true)
                    .with_scene(scene.clone()),
            ),
            _ => take(&Views::new(&upward.unwrap_or(report), &self.style, false)),
        }
    }

    /// Returns the kind of the file, unless it is an animation, and what to add to the notice if a claim
    /// was lost.
    fn write(
        self,
        path: &Path,
        is_flat: bool,
        control: &Control,
    ) -> Result<(Option<FileKind>, &'static str), TaskError> {
        if let Ok(kind) = FileKind::of(path)
            && self.motion.is_none()
            && (kind == FileKind::Html || (is_flat && kind.is_picture()))
        {
            return self.with_flat_views(control, |views| {
                Ok((views.save(path).map(|()| Some(kind))?, ""))
            });
        }
        let Self { subject, version, scene, answer, style, renderer, on_surface, .. } = self;
        let renderer = || renderer.ok_or("there is no GPU at present");
        if let Some(result) = on_surface {
            let (kind, views) =
                (FileKind::of(path)?, Views::new(&*result, &style, result.space().is_some()));
            if let (FileKind::Png, View::Scene(scene)) = (kind, views.for_file(kind)?) {
                let mut file = OutputFile::create(path)?;
                renderer()?.write_png(scene, &style, control, &mut file)?;
                return Ok((file.finish().map(|()| Some(kind))?, ""));
            }
            return Ok((views.save(path).map(|()| Some(kind))?, ""));
        } else if let Some(result) = self.cosets {
            // The whole group is saved, on a page of its own size.
            let mut style = style;
            style.size = None;
            return Ok((
                result.save(path, &style).and_then(|()| FileKind::of(path)).map(Some)?,
                "",
            ));
        }
        let report = version.result(control)?.report(&subject);
        let scene = scene.unwrap_or_else(|| report.scene(&style).seen_like(self.earlier.as_ref()));
        if let Some(motion) = self.motion {
            let mut animation = Animation::new(motion, AnimationKind::of(path)?);
            animation.through_dual = self.through_dual;
            let (mut file, shown) =
                (OutputFile::create(path)?, (&*subject, report.drawing, &scene));
            renderer()?.write_animation(shown, animation, &style, control, &mut file)?;
            return Ok(file.finish().map(|()| (None, ""))?);
        }
        let (kind, mut loss) = (FileKind::of(path)?, "");
        let mut file = OutputFile::create(path)?;
        let views = Views::new(&report, &style, true).with_scene(scene);
        match (views.for_file(kind)?, answer) {
            (View::Json, Some(other)) => other.write_json(&mut file)?,
            (View::Json, None) => loss = write_drawing(report, &mut file)?,
            (View::Scene(scene), _) if kind == FileKind::Png => {
                renderer()?.write_png(scene, &style, control, &mut file)?
            }
            _ => views.write_with_header(kind, &mut file)?,
        }
        control.check()?;
        file.finish()?;
        Ok((Some(kind), loss))
    }
}

/// A graph without its drawing on the torus, which is not what is shown.
struct OnlyScene<'a>(Report<'a>);

impl Export for OnlyScene<'_> {
    fn write_json(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        self.0.write_json(out)
    }

    fn data(&self) -> toroidal::io::Data<'_> {
        self.0.into()
    }
}

/// Writes JSON, in which an upward drawing stays one while its arcs rise. Says so if they do not.
pub(super) fn write_drawing(
    report: Report,
    file: &mut OutputFile,
) -> std::io::Result<&'static str> {
    let Report { subject, drawing, .. } = report;
    let upward = subject.upward_on.map(|pose| UpwardResult::of_saved(subject, drawing, pose));
    let kept = upward.iter().flatten().find_map(|upward| Report::upward(subject, &upward.answer));
    kept.unwrap_or(report).write_json(file)?;
    Ok(if matches!(upward, Some(None)) { ", no longer as an upward drawing" } else { "" })
}
