//! Averaging before the user's eyes. While it plays, the positions never leave the GPU.

use std::sync::Arc;

use toroidal::Request;
use toroidal::graphs::Drawing;
use toroidal::io::Scene;
use toroidal::tasks::Averaging;
use toroidal_gpu::unstable::Live;

use super::history::Version;
use super::task::TaskError;
use super::{Showing, ShownScene, Workbench};
use crate::Renderer;
use crate::render::GpuScene;

/// One frame moves at most this many vertices, so that the window stays responsive.
const MOVES_A_FRAME: usize = 4_000_000;

/// An iteration with the multigrid cycle is played for as long as so many plain ones.
const CYCLE_LENGTH: f64 = 20.0;

pub(super) struct Playing {
    live: Live,
    start: Arc<Version>,
    /// The fraction of an iteration that is owed.
    owed: f64,
}

fn live(
    renderer: &Renderer,
    drawing: &Drawing,
    request: &Request,
    to_converge: bool,
) -> Result<Live, TaskError> {
    let through_dual = request.shared.options.averaging == Averaging::Dual;
    Ok(Live::new(renderer.gpu(), drawing, through_dual, to_converge)?)
}

fn result(live: &mut Live, start: &Version) -> Result<Version, TaskError> {
    let offsets = live.offsets()?;
    Ok(start.edited(start.drawing().moved(|v| offsets[v])))
}

impl Workbench {
    pub(crate) fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    /// Whether `version` is still the present drawing.
    fn is_present(&self, version: &Arc<Version>) -> bool {
        self.document
            .as_ref()
            .is_some_and(|document| Arc::ptr_eq(document.history.present(), version))
    }

    /// Runs one iteration.
    pub(crate) fn step(&mut self) {
        self.pause();
        let Some(document) = &self.document else { return };
        let Some(renderer) = self.renderer.clone() else { return };
        let start = Arc::clone(document.history.present());
        let work = move |request| {
            let mut live = live(&renderer, start.drawing(), &request, false)?;
            live.advance(1)?;
            Ok((result(&mut live, &start)?, start))
        };
        self.start("averaging", work, |own, (next, start)| {
            if own.is_present(&start) {
                own.adopt(next, true);
            }
        });
    }

    pub(crate) fn play(&mut self) {
        let Some(document) = self.document.as_ref().filter(|_| self.showing == Showing::Torus)
        else {
            return;
        };
        let subject = Arc::clone(&document.subject);
        let start = Arc::clone(document.history.present());
        let Some(renderer) = self.renderer.clone() else { return };
        let (style, earlier) = (self.style.clone(), self.shown_scene());
        let work = move |request| {
            // Only vertices move on the GPU, so edges are shown straight.
            let straight = Drawing::new(
                start.drawing().graph().clone(),
                start.drawing().positions().clone(),
                start.drawing().wraps().clone(),
            );
            let mut straight = straight?;
            straight.set_cell(start.drawing().cell());
            let gpu_scene = GpuScene::new(
                &renderer,
                Scene::on_torus(&subject, &straight, None, &style).seen_like(earlier.as_ref()),
                true,
            )?;
            let live = live(&renderer, start.drawing(), &request, true)?;
            Ok((Playing { live, start, owed: 0.0 }, gpu_scene, renderer))
        };
        self.start("averaging", work, |own, (playing, gpu_scene, renderer): (Playing, _, _)| {
            if own.is_present(&playing.start)
                && own.showing == Showing::Torus
                && own.draws_with(&renderer)
            {
                own.shown = Some(ShownScene {
                    gpu_scene,
                    version: None,
                    state: String::new(),
                    showing: Showing::Torus,
                    answer: None,
                });
                (own.playing, own.scene_task, own.drag) = (Some(playing), None, None);
                own.advance(0.0);
            }
        });
    }

    /// Runs so many more iterations, if averaging plays.
    pub(crate) fn advance(&mut self, iterations: f64) {
        let (Some(playing), Some(shown)) = (&mut self.playing, &mut self.shown) else { return };
        let most = (MOVES_A_FRAME / (playing.start.drawing().positions().len() + 1000)).max(1);
        let (has_multigrid, live) = (playing.live.has_multigrid(), &mut playing.live);
        let (length, most) = if has_multigrid { (CYCLE_LENGTH, 1) } else { (1.0, most) };
        let owed = (playing.owed + iterations / length).min(most as f64);
        let ran = live.advance(owed as u32).and_then(|()| live.place(&shown.gpu_scene.nodes));
        playing.owed = owed.fract();
        let kind = if has_multigrid { "multigrid cycle" } else { "iteration" };
        shown.state = format!("not certified: averaging, {kind} {}", live.done());
        self.revision += 1;
        if ran.is_err() || live.has_ended() {
            self.pause();
        }
    }

    /// Stops the averaging, and makes what it has come to the present drawing.
    pub(crate) fn pause(&mut self) {
        let Some(mut playing) = self.playing.take() else { return };
        self.is_stale = true;
        match result(&mut playing.live, &playing.start) {
            Ok(_) if playing.live.done() == 0 => {}
            Ok(version) => self.adopt(version, true),
            Err(cause) => self.notice = Some(format!("{cause}, so averaging is back at its start")),
        }
    }
}
