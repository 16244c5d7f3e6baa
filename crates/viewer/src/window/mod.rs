//! The window: winit's events go to egui, and a frame is drawn only when one is asked for and can be seen.

mod controls;
mod coset_controls;
mod coset_viewport;
mod dialogs;
mod figure_controls;
mod file_dialog;
mod files;
mod flight;
mod gallery;
mod interface;
mod keys;
mod open_window;
mod overview;
mod passes;
mod screen;
mod status;
mod surface_viewport;
mod viewport;

use std::path::PathBuf;
use std::time::Instant;

use toroidal::io::{Listing, ReadOptions, Style};
use toroidal::tasks::{AnnotationOptions, Options, SharedOptions, SurfaceOptions};
use toroidal::{Request, Task};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;

use crate::Error;
use crate::work::Showing;
use open_window::OpenWindow;
use screen::drawable;

/// What the window starts with. Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Launch {
    /// A file or a name; `None` opens the gallery.
    pub graph: Option<PathBuf>,
    /// How graphs are read.
    pub reading: ReadOptions,
    /// How they are drawn.
    pub options: Options,
    /// How they look at first.
    pub style: Style,
    /// Which drawing is shown at first.
    pub showing: Showing,
    /// What is shown beyond each graph.
    pub annotation: AnnotationOptions,
    /// The surface that is shown at first; `None` for the torus.
    pub surface: Option<SurfaceOptions>,
    /// Whether that is shown in space too, unless it is the torus.
    pub is_3d: bool,
    /// An automorphism to keep, as cycles of labels.
    pub automorphism: Option<String>,
}

impl Launch {
    /// For a `request` to draw, once [prepared](Request::prepare).
    pub fn of(request: Request, graph: Option<PathBuf>) -> Self {
        let surface = if let Task::Draw(wanted) = request.task { Some(wanted.on) } else { None };
        let SharedOptions { mut reading, options, style, annotation, automorphism, is_3d, .. } =
            request.shared;
        // The window may go on to the torus, so it decides for itself when to list a group.
        (reading.most_listed, reading.listing) = (None, Listing::Always);
        let showing = Showing::default();
        Self { graph, reading, options, style, showing, annotation, surface, is_3d, automorphism }
    }
}

/// Opens the window, and returns when it is closed. Call it once, on the main thread.
pub fn view(launch: Launch) -> Result<(), Error> {
    let mut builder = EventLoop::with_user_event();
    // The Quit of that menu would take Cmd+Q, and end the program with no question.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    let events = builder.build().map_err(no_display)?;
    let mut application = Application {
        launch: Some(launch),
        proxy: events.create_proxy(),
        open: None,
        due: None,
        failure: None,
    };
    events.run_app(&mut application).map_err(no_display)?;
    application.failure.map_or(Ok(()), Err)
}

fn no_display(cause: impl std::fmt::Display) -> Error {
    // winit puts a place in its own source before the cause.
    let cause = cause.to_string();
    let cause = cause
        .split_once(".rs:")
        .and_then(|(_, rest)| rest.split_once(": "))
        .map_or(&*cause, |(_, rest)| rest);
    Error::NoDisplay(cause.trim_end_matches('.').into())
}

struct Application {
    launch: Option<Launch>,
    /// Carries the time at which a frame is wanted.
    proxy: EventLoopProxy<Instant>,
    open: Option<OpenWindow>,
    due: Option<Instant>,
    failure: Option<Error>,
}

impl ApplicationHandler<Instant> for Application {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self.launch.take().map(|launch| OpenWindow::new(events, launch, self.proxy.clone())) {
            Some(Ok(open)) => self.open.insert(open).wake(),
            Some(Err(failure)) => {
                self.failure = Some(failure);
                events.exit();
            }
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, due: Instant) {
        self.due = Some(self.due.map_or(due, |earlier| earlier.min(due)));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match &mut self.open {
            Some(_) if event == WindowEvent::Destroyed => events.exit(),
            Some(open) => open.on_event(&event),
            None => {}
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let Some(open) = &mut self.open else { return };
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            open.wake();
        }
        if open.interface.workbench.has_quit {
            events.exit();
        }
        events.set_control_flow(self.due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The clipboard and the surface must go before the display does. The system may also end the program
    /// with no question, as from the dock of macOS.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        if let Some(mut open) = self.open.take() {
            open.interface.workbench.keep_unsaved_work_now();
        }
    }
}
