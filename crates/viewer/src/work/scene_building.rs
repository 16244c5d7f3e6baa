//! Makes the scene of the present drawing, off the event loop. While one is being made, further
//! changes wait and are taken together.

use std::sync::Arc;

use toroidal::Answer;
use toroidal::graphs::{Control, Pose, Subject, Vertex};
use toroidal::io::{Scene, Style};

use super::Workbench;
use super::history::Version;
use super::other_drawings::{self, Presentation};
use super::task::{BackgroundTask, TaskError};
use crate::render::GpuScene;

/// Which drawing of the graph the window shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Showing {
    /// The one on the torus, which can be worked on.
    #[default]
    Torus,
    /// The spectral drawing, along three eigenvectors. They count from 0, the constant one left out.
    Spectral([usize; 3]),
    /// The xyz drawing of a cubic graph.
    Xyz,
    /// The upward drawing of a digraph.
    Upward(Pose),
}

pub(crate) struct ShownScene {
    pub(crate) gpu_scene: GpuScene,
    /// The drawing on the torus that it shows, if it shows one.
    pub(crate) version: Option<Arc<Version>>,
    /// What the status line says of it.
    pub(crate) state: String,
    pub(super) showing: Showing,
    /// What is saved as JSON, where that is not the drawing on the torus.
    pub(super) answer: Option<Answer>,
}

impl Workbench {
    /// Has the scene made anew.
    pub(crate) fn refresh(&mut self) {
        self.retile();
        self.is_stale = true;
    }

    pub(crate) fn show(&mut self, showing: Showing) {
        self.pause();
        if !matches!((showing, self.showing), (Showing::Spectral(_), Showing::Spectral(_))) {
            self.style.camera = None;
        }
        (self.showing, self.scene_task, self.is_stale) = (showing, None, true);
    }

    pub(super) fn shown_scene(&self) -> Option<Scene> {
        // No angle suits a large graph better than another, so its scene need not be copied.
        let scene = self.shown.as_ref().map(|own| &own.gpu_scene.scene);
        scene.filter(|own| own.as_ref().angles.is_some()).cloned()
    }

    /// Whether the scene is that of the present drawing.
    pub(crate) fn is_current(&self) -> bool {
        let present = self.document.as_ref().map(|document| document.history.present());
        self.shown
            .as_ref()
            .and_then(|shown| shown.version.as_ref())
            .zip(present)
            .is_some_and(|(shown, present)| Arc::ptr_eq(shown, present))
    }

    /// What is known of the drawing that is shown.
    pub(crate) fn state(&self) -> &str {
        // The count of the last scene stays up while the next is made, so that it can be watched.
        let is_changing = self.sketch.is_some() || self.dragged().is_some();
        if let Some(view) = &self.surface_view {
            return &view.state;
        } else if self.has_unlisted_group() {
            return "too large to list, so shown by its cosets";
        }
        match &self.shown {
            Some(shown)
                if self.playing.is_some()
                    || (self.showing != Showing::Torus && shown.showing == self.showing)
                    || self.is_current()
                    || (is_changing && shown.state.contains("not certified")) =>
            {
                &shown.state
            }
            Some(_) => "not certified: being checked",
            None => "",
        }
    }

    /// Goes back to what was shown before, if the drawing on the torus was not what failed.
    pub(super) fn abandon_scene(&mut self) {
        self.scene_task = None;
        self.is_stale = std::mem::take(&mut self.showing) != Showing::Torus;
    }

    /// The torus on which the arcs rise, if they are meant to.
    fn pose_of(&self, showing: Showing) -> Option<Pose> {
        match showing {
            Showing::Upward(pose) => Some(pose),
            Showing::Torus => self.document.as_ref()?.subject.upward_on,
            _ => None,
        }
    }

    pub(super) fn poll_scene(&mut self) {
        match self.scene_task.as_ref().and_then(BackgroundTask::finished) {
            Some(Ok(shown)) => {
                self.style.torus.standing = self.pose_of(shown.showing) == Some(Pose::Vertical);
                (self.scene_task, self.shown, self.revision) =
                    (None, Some(shown), self.revision + 1);
                self.nudge();
            }
            // It is made again on the next device.
            Some(Err(_))
                if self.renderer.as_ref().is_none_or(|own| own.gpu().health().is_err()) =>
            {
                self.scene_task = None
            }
            Some(Err(cause)) => {
                self.fail(cause);
                self.abandon_scene();
            }
            None => {}
        }
        let has_cosets = self.document.as_ref().is_some_and(|own| own.subject.cosets.is_some());
        let had_bands = std::mem::replace(&mut self.has_bands, self.style.shows_bands());
        self.is_stale |= has_cosets && had_bands != self.has_bands;
        let is_due = self.is_stale && self.scene_task.is_none() && self.playing.is_none();
        let Some(document) = self.document.as_ref().filter(|_| is_due) else { return };
        let subject = Arc::clone(&document.subject);
        let version = Arc::clone(self.sketch.as_ref().unwrap_or(document.history.present()));
        let Some(renderer) = self.renderer.clone() else { return };
        let (style, earlier) = (self.style.clone(), self.shown_scene());
        let mut request = self.request();
        let showing = self.showing;
        let (moved, in_space) = (self.last_moved, self.in_space().cloned());
        self.is_stale = false;
        self.scene_task = Some(BackgroundTask::spawn("drawing", &self.waker, move |control| {
            request.shared.options.control = control.clone();
            if let Some(space) = in_space.as_ref().and_then(|result| result.space()) {
                let gpu_scene =
                    GpuScene::new(&renderer, Scene::on_mesh(&subject, space, &style), false)?;
                return Ok(ShownScene {
                    gpu_scene,
                    version: None,
                    state: String::new(),
                    showing,
                    answer: None,
                });
            }
            let Presentation { scene, state, answer } = match showing {
                Showing::Torus => on_torus(&subject, &version, moved, &style, control)?,
                Showing::Spectral(axes) => other_drawings::spectral(subject, axes, request)?,
                Showing::Xyz => other_drawings::xyz(subject, request, &style)?,
                Showing::Upward(pose) => other_drawings::upward(subject, pose, request, &style)?,
            };
            let gpu_scene = GpuScene::new(&renderer, scene.seen_like(earlier.as_ref()), false)?;
            let version = (showing == Showing::Torus).then_some(version);
            Ok(ShownScene { gpu_scene, version, state, showing, answer })
        }));
    }
}

/// The drawing that is worked on, with rings round its crossings. `moved` is the last vertex dragged.
fn on_torus(
    subject: &Subject,
    version: &Version,
    moved: Option<Vertex>,
    style: &Style,
    control: &Control,
) -> Result<Presentation, TaskError> {
    let result = version.result(&control.within(Some(COUNTING)))?;
    let mut state = match result.certificate.crossings() {
        Some(0) => format!("{}, certified free of crossings", result.verdict),
        Some(_) => format!("{}, not certified: {}", result.verdict, result.certificate),
        None => format!("{}, not certified: it has crossings", result.verdict),
    };
    if let Some(pose) = subject.upward_on {
        let is_upward =
            result.certificate.is_crossing_free() && result.drawing.falling_edges(pose).is_empty();
        state += if is_upward { "; upward" } else { "; not upward" };
    }
    let scene = result.report(subject).scene(style);
    let scene = scene.with_marks(&result.drawing, &result.certificate, moved);
    Ok(Presentation { scene, state, answer: None })
}

/// The crossings of an edited drawing are counted for this long.
pub(super) const COUNTING: std::time::Duration = std::time::Duration::from_millis(300);
