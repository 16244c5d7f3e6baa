//! What the window works on, with no window: the document, its history, and the tasks that change
//! it. A task's result replaces nothing until it has come whole, so an error loses nothing.

mod averaging;
mod document;
mod editing;
mod figure;
mod finding;
mod groups;
mod history;
mod info;
mod other_drawings;
mod own_surface;
mod recent;
mod recovery;
mod redrawing;
mod saving;
mod scene_building;
mod task;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use toroidal::graphs::{Control, Vertex};
use toroidal::io::{Listing, Style};
use toroidal::tasks::{
    AnnotationOptions, CosetsResult, DrawOptions, SharedOptions, SurfaceChoice, SurfaceOptions,
};
use toroidal::{Request, Task};

pub(crate) use document::{Document, ListPosition};
pub(crate) use figure::FigurePreview;
pub(crate) use own_surface::SurfaceView;
pub(crate) use recent::RecentFiles;
pub(crate) use recovery::{Recovery, Unsaved};
pub(crate) use saving::SaveRequest;
pub use scene_building::Showing;
pub(crate) use scene_building::ShownScene;
pub(crate) use task::Waker;

use crate::Renderer;
use averaging::Playing;
use document::GraphSource;
use editing::Drag;
use history::Version;
use task::{BackgroundTask, TaskError};

/// What a finished task does to the workbench.
type Completion = Box<dyn FnOnce(&mut Workbench) + Send>;

/// Where the user wants to go. Each of these leaves the present drawing behind.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Destination {
    Open(PathBuf),
    /// Text from the clipboard.
    Paste(Arc<str>),
    /// Work that an earlier window has left.
    Recover(Unsaved),
    Graph(usize),
    Quit,
}

/// What the user must answer before anything else.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Question {
    Discard(Destination),
    Replace(SaveRequest),
}

pub(crate) struct Workbench {
    /// `None` from the loss of a device until another is open.
    pub(crate) renderer: Option<Renderer>,
    pub(crate) style: Style,
    pub(crate) document: Option<Document>,
    pub(crate) shown: Option<ShownScene>,
    pub(crate) showing: Showing,
    pub(crate) error: Option<String>,
    pub(crate) notice: Option<String>,
    pub(crate) question: Option<Question>,
    pub(crate) has_quit: bool,
    /// What the controls have set for the next request. Its style is not used.
    pub(crate) shared: SharedOptions,
    /// The surface that is asked for, and the graph on it unless that is the torus.
    pub(crate) surface: SurfaceOptions,
    pub(crate) surface_view: Option<SurfaceView>,
    /// What is shown of a group that is too large to list, and what was wanted in that.
    pub(crate) cosets: Option<(Arc<CosetsResult>, AnnotationOptions)>,
    /// The flat figure that a file would get, if that is shown in place of the scene.
    pub(crate) figure: Option<FigurePreview>,
    /// Goes up whenever the picture of the scene is out of date.
    pub(crate) revision: u64,
    /// The vertex that was last found by its label.
    pub(crate) found: Option<Vertex>,
    pub(crate) recent: RecentFiles,
    pub(crate) recovery: Recovery,
    waker: Waker,
    task: Option<BackgroundTask<Completion>>,
    /// A save is not cancelled by other work.
    saving: Option<BackgroundTask<Completion>>,
    /// The making of the next scene, and whether yet another is needed.
    scene_task: Option<BackgroundTask<ShownScene>>,
    is_stale: bool,
    /// Whether the last scene that was asked for has bands.
    has_bands: bool,
    /// Whether the task draws the present graph afresh, and its drawing so far. That is shown, but is no
    /// part of the history.
    is_redrawing: bool,
    sketch: Option<Arc<Version>>,
    drag: Option<Drag>,
    last_moved: Option<Vertex>,
    playing: Option<Playing>,
    /// What waits for a save to succeed.
    after_saving: Option<Destination>,
}

impl Workbench {
    pub(crate) fn new(
        renderer: Renderer,
        shared: SharedOptions,
        style: Style,
        waker: Waker,
    ) -> Self {
        Self {
            renderer: Some(renderer),
            figure: FigurePreview::is_asked_for(&style).then(FigurePreview::default),
            style,
            document: None,
            shown: None,
            showing: Showing::Torus,
            error: None,
            notice: None,
            question: None,
            has_quit: false,
            shared,
            surface: DrawOptions::default().on,
            surface_view: None,
            cosets: None,
            revision: 0,
            found: None,
            recent: RecentFiles::default(),
            recovery: Recovery::default(),
            waker,
            task: None,
            saving: None,
            scene_task: None,
            is_stale: false,
            has_bands: true,
            is_redrawing: false,
            sketch: None,
            drag: None,
            last_moved: None,
            playing: None,
            after_saving: None,
        }
    }

    /// The request to draw the present graph. That has its annotation already.
    fn request(&self) -> Request {
        let mut request = Request::new(Task::Draw(DrawOptions::default()));
        request.shared = self.shared.clone();
        request.shared.annotation = AnnotationOptions::default();
        request
    }

    /// Gives `work` that request, runs it in place of any other, and then gives its result to `apply`.
    fn start<T: Send + 'static>(
        &mut self,
        title: &str,
        work: impl FnOnce(Request) -> Result<T, TaskError> + Send + 'static,
        apply: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        self.is_redrawing = false;
        self.pause();
        let mut request = self.request();
        self.task = Some(BackgroundTask::spawn(title, &self.waker, move |control: &Control| {
            request.shared.options.control = control.clone();
            let result = work(request)?;
            Ok(Box::new(move |workbench: &mut Self| apply(workbench, result)) as Completion)
        }));
    }

    /// Takes in what has finished, and starts what is due.
    pub(crate) fn poll(&mut self) {
        if let Some(ended) = self.task.as_ref().and_then(BackgroundTask::finished) {
            self.task = None;
            self.complete(ended);
        }
        if let Some(ended) = self.saving.as_ref().and_then(BackgroundTask::finished) {
            self.saving = None;
            self.complete(ended);
        }
        self.poll_sketch();
        self.poll_scene();
        self.poll_figure();
        self.keep_unsaved_work();
    }

    /// Keeps recent files and unsaved work in `folder`, and looks there for what was left.
    pub(crate) fn keep_in(&mut self, folder: &Path) {
        self.recent = RecentFiles::kept_in(folder.join("recent.json"));
        self.recovery = Recovery::kept_in(folder.join("unsaved"));
    }

    /// Lets go of the device and of all that lies on it.
    pub(crate) fn drop_device(&mut self) {
        if self.playing.take().is_some() {
            self.notice = Some("averaging is back at its start".into());
        } else if self.renderer.is_some() {
            self.notice = None;
        }
        (self.renderer, self.shown, self.scene_task, self.drag) = (None, None, None, None);
        self.surface_view.iter_mut().for_each(|view| view.gpu_tiling = None);
    }

    /// Goes on with another device. All that lay on the old one is made anew.
    pub(crate) fn move_to(&mut self, renderer: Renderer) {
        self.drop_device();
        let lost = self.notice.take().map_or_else(String::new, |notice| format!("; {notice}"));
        self.notice = Some(format!("the GPU was started anew, as {}{lost}", renderer.adapter()));
        self.renderer = Some(renderer);
        self.refresh();
    }

    fn draws_with(&self, renderer: &Renderer) -> bool {
        self.renderer.as_ref().is_some_and(|own| own.is(renderer))
    }

    fn complete(&mut self, ended: Result<Completion, TaskError>) {
        match ended {
            Ok(completion) => completion(self),
            Err(cause) => self.fail(cause),
        }
    }

    pub(crate) fn fail(&mut self, cause: impl std::fmt::Display) {
        self.error = Some(toroidal::io::printable(&cause.to_string()).into());
        self.after_saving = None;
    }

    /// What is being done, the share that is done, and for how long.
    pub(crate) fn progress(&self) -> Option<(String, Option<f64>, Duration)> {
        self.saving
            .as_ref()
            .or(self.task.as_ref())
            .map(BackgroundTask::progress)
            .or_else(|| self.scene_task.as_ref().map(BackgroundTask::progress))
    }

    /// Cancels what [`progress`](Self::progress) tells of.
    pub(crate) fn cancel(&mut self) {
        self.after_saving = None;
        if self.saving.take().or_else(|| self.task.take()).is_none() && self.scene_task.is_some() {
            self.abandon_scene();
        }
    }

    pub(crate) fn has_unsaved_changes(&self) -> bool {
        self.playing.is_some()
            || self.document.as_ref().is_some_and(|document| !document.history.is_saved())
    }

    /// Goes on, unless unsaved changes call for a question first.
    pub(crate) fn ask_to(&mut self, destination: Destination) {
        self.pause();
        match () {
            () if self.saving.is_some() => self.after_saving = Some(destination),
            () if self.has_unsaved_changes() => {
                self.question = Some(Question::Discard(destination))
            }
            () => self.go_to(destination),
        }
    }

    pub(crate) fn go_to(&mut self, destination: Destination) {
        (self.question, self.error) = (None, None);
        let before = self.document.as_ref().map(|document| document.history.change());
        let (again, surface) = (destination.clone(), self.surface.surface);
        let apply = move |own: &mut Self, document: Document| {
            // The user may have gone on editing while the other graph was drawn.
            if own.has_unsaved_changes()
                && own.document.as_ref().map(|old| old.history.change()) != before
            {
                return own.ask_to(again);
            }
            if own.document.as_ref().is_some_and(|old| !Arc::ptr_eq(&old.source, &document.source))
            {
                own.style.camera = None;
            }
            if let Destination::Recover(unsaved) = &again {
                own.recovery.take_over(unsaved);
            }
            document.source.file().inspect(|file| own.recent.add(file));
            own.found = None;
            own.notice = Some(document.subject.notes.join("; ")).filter(|notes| !notes.is_empty());
            (own.document, own.drag, own.last_moved, own.scene_task, own.playing) =
                (Some(document), None, None, None, None);
            (own.is_stale, own.surface_view, own.surface.surface) = (true, None, surface);
            own.cosets = None;
            if surface != SurfaceChoice::Torus {
                own.choose_surface(surface);
            } else if own.has_unlisted_group() {
                own.show_cosets(own.shared.annotation.clone());
            }
        };
        if destination == Destination::Quit {
            self.has_quit = true;
            return self.keep_unsaved_work();
        }
        let present = self.document.as_ref().map(|document| Arc::clone(&document.source));
        let wanted = self.shared.annotation.clone();
        let work = move |mut request: Request| {
            let mut reading = request.shared.reading.clone();
            if surface == SurfaceChoice::Torus {
                reading.listing = Listing::WithinLimit;
            }
            let (source, index) = match destination {
                Destination::Recover(unsaved) => return Document::recover(&unsaved, request),
                Destination::Paste(text) => (GraphSource::pasted(&text, reading)?, 0),
                Destination::Open(origin) => {
                    if surface != SurfaceChoice::Torus && wanted == AnnotationOptions::default() {
                        reading.most_listed = Some(own_surface::MOST_LISTED);
                    }
                    (GraphSource::open(origin, reading)?, 0)
                }
                Destination::Graph(index) => (present.ok_or("no file is open")?, index),
                Destination::Quit => unreachable!("that needs no work"),
            };
            request.shared.annotation = wanted;
            Document::open(source, index, request)
        };
        self.start("opening", work, apply);
    }
}
