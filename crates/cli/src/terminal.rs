//! What a batch needs of the command: messages, progress, Ctrl-C, and the window's renderer.

use std::io::{self, Write};
use std::path::Path;

use toroidal::batch::BatchHost;
use toroidal::io::{OutputError, OutputFile, OutputHost, Scene, Style};

use crate::failure::Failure;
use crate::interrupt;
use crate::progress::{self, tell};

pub(crate) struct Terminal;

pub(crate) fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |cause| toroidal::Error::from(OutputError::Unwritable(path.into(), cause)).into()
}

impl BatchHost for Terminal {
    fn on_reading(&self, done: usize) {
        interrupt::set_has_graphs(false);
        if done > 1 {
            progress::count(done);
        }
    }

    fn on_working(&self) {
        interrupt::set_has_graphs(true);
    }

    fn tell_totals(&self, totals: &str) {
        let _ = progress::aside(|| writeln!(io::stderr(), "{totals}"));
    }
}

impl OutputHost for Terminal {
    fn tell(&self, note: &str) {
        tell(note);
    }

    fn is_cancelled(&self) -> bool {
        false
    }

    fn is_cut_short(&self) -> bool {
        interrupt::has_come()
    }

    /// `None` if there is no adapter. The user is told so once.
    #[cfg(feature = "window")]
    fn render(
        &self,
        scene: &Scene,
        style: &Style,
        file: &mut OutputFile,
    ) -> Option<io::Result<()>> {
        use std::sync::LazyLock;
        use toroidal_viewer::Renderer;

        static RENDERER: LazyLock<Option<Renderer>> = LazyLock::new(|| {
            let opened = Renderer::new();
            opened
                .map_err(|cause| {
                    tell(format_args!("{cause}; the 3D picture is line art without one"))
                })
                .ok()
        });
        // The best result is still to be written after Ctrl-C.
        let control = progress::shown(Default::default());
        let written = RENDERER.as_ref()?.write_png(scene, style, &control, file);
        Some(written.map_err(io::Error::other))
    }

    #[cfg(not(feature = "window"))]
    fn render(&self, _: &Scene, _: &Style, _: &mut OutputFile) -> Option<io::Result<()>> {
        static TOLD: std::sync::Once = std::sync::Once::new();
        TOLD.call_once(|| tell("this build has no renderer, so the 3D picture is line art"));
        None
    }
}
