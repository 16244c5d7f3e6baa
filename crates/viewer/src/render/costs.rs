//! What frames cost, for benchmarks.

use std::time::{Duration, Instant};

use toroidal::io::{Scene, Style};
use toroidal_figure::unstable::SceneView;

use super::{GpuScene, RenderTarget, Renderer};
use crate::Error;

/// The time and the memory that a scene takes on one adapter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrameCosts {
    /// From the scene to its first finished frame: cutting, sorting, upload and baking.
    pub first: Duration,
    /// Each later frame, with the camera turned by a degree.
    pub later: Vec<Duration>,
    /// The quads of edges and vertices in the last frame.
    pub quads: u64,
    /// The bytes of the scene's buffers and skin.
    pub bytes: u64,
}

impl Renderer {
    /// Renders `scene` at this size once, and then `repeats` times more, waiting for each frame.
    pub fn measure(
        &self,
        scene: Scene,
        style: &Style,
        size: [u32; 2],
        repeats: usize,
    ) -> Result<FrameCosts, Error> {
        let (start, mut style) = (Instant::now(), style.clone());
        let (gpu_scene, target) =
            (GpuScene::new(self, scene, false)?, RenderTarget::new(self, size));
        let mut frame = || {
            let scene_view = SceneView::new(gpu_scene.scene.as_ref(), &style, size.map(f64::from));
            let quads = self.draw(&gpu_scene, &scene_view, None, &target, [0; 2]);
            let mut camera = scene_view.camera;
            camera.azimuth += 1.0;
            style.camera = Some(camera);
            self.gpu().wait().map(|()| quads)
        };
        let mut costs = FrameCosts {
            quads: frame()?,
            first: start.elapsed(),
            later: Vec::new(),
            bytes: gpu_scene.nodes.size() + gpu_scene.pieces.size(),
        };
        for _ in 0..repeats {
            let start = Instant::now();
            costs.quads = frame()?;
            costs.later.push(start.elapsed());
        }
        if let Ok(skin) = gpu_scene.skin.lock()
            && let Some(skin) = &*skin
        {
            let first_level = 8 * u64::from(skin.texture.width() * skin.texture.height());
            costs.bytes += (0..skin.texture.mip_level_count())
                .map(|level| first_level >> (2 * level))
                .sum::<u64>();
        }
        Ok(costs)
    }
}
