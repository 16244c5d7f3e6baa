//! A magnified spot, in a corner of any picture whose edges are too fine to see.

use egui::epaint::{Mesh, Vertex};
use egui::{Color32, Painter, Pos2, Stroke, TextureId, pos2};
use glam::DVec2;
use toroidal_figure::unstable::SceneView;

use super::pass::detail;
use super::{Compositor, GpuScene, Renderer, TextureSlot, colour};

/// The width of the loupe, as a share of the picture's shorter side, and its most pixels.
const SHARE: f64 = 0.34;
const MOST_PIXELS: f64 = 2048.0;
/// About so many vertices lie across it.
const ACROSS: f64 = 9.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Loupe {
    /// The pixel of the picture that it magnifies.
    spot: DVec2,
    diameter: f64,
}

impl Loupe {
    /// At `pointer` if that is on the surface, and otherwise on its front; `None` if none is needed.
    pub(crate) fn of(
        gpu_scene: &GpuScene,
        scene_view: &SceneView,
        pointer: Option<DVec2>,
    ) -> Option<Self> {
        (detail(gpu_scene, scene_view) < 1.0 && !gpu_scene.is_coarse).then_some(())?;
        let candidates = [[0.64, 0.68], [0.5, 0.5], [0.5, 0.75]]
            .map(|share| scene_view.size * DVec2::from(share));
        let spot = pointer
            .into_iter()
            .chain(candidates)
            .find(|&pixel| scene_view.point_at(pixel).is_some())?;
        Some(Self { spot, diameter: (SHARE * scene_view.size.min_element()).ceil() })
    }

    pub(crate) fn texture(self, compositor: &mut Compositor) -> TextureId {
        compositor.target(TextureSlot::Loupe, [self.diameter.min(MOST_PIXELS) as u32; 2]).1
    }

    pub(crate) fn draw(
        self,
        renderer: &Renderer,
        gpu_scene: &GpuScene,
        scene_view: &SceneView,
        compositor: &mut Compositor,
    ) {
        let side = self.diameter.min(MOST_PIXELS);
        let mut near =
            SceneView::new(gpu_scene.scene.as_ref(), scene_view.style, scene_view.size.into());
        near.magnify(
            self.spot,
            side / (ACROSS * scene_view.spacing * scene_view.projection.scale),
            DVec2::splat(side),
        );
        let (target, _) = compositor.target(TextureSlot::Loupe, [side as u32; 2]);
        renderer.draw(gpu_scene, &near, None, target, [0; 2]);
    }

    /// Paints `picture` on a page that starts at `corner`, with a line to the spot.
    pub(crate) fn paint(
        self,
        painter: &Painter,
        scene_view: &SceneView,
        picture: TextureId,
        corner: Pos2,
        pixels_per_point: f64,
    ) {
        const SIDES: u32 = 96;
        let place = |pixel: DVec2| {
            corner + egui::vec2(pixel.x as f32, pixel.y as f32) / pixels_per_point as f32
        };
        let (radius, unit) = (self.diameter / 2.0, scene_view.type_scale);
        let centre = scene_view.size - radius - 8.0 * unit;
        let pen =
            Stroke::new((2.0 * unit / pixels_per_point) as f32, colour(scene_view.palette.dual));
        let ring =
            (ACROSS / 2.0 * scene_view.spacing * scene_view.projection.scale).max(3.0 * unit);
        painter.circle_stroke(place(self.spot), (ring / pixels_per_point) as f32, pen);
        painter.line_segment([place(self.spot.move_towards(centre, ring)), place(centre)], pen);
        let mut disc = Mesh::with_texture(picture);
        for side in 0..SIDES {
            let out = DVec2::from_angle(std::f64::consts::TAU * f64::from(side) / f64::from(SIDES));
            let uv = pos2(0.5 + 0.5 * out.x as f32, 0.5 + 0.5 * out.y as f32);
            disc.vertices.push(Vertex {
                pos: place(centre + radius * out),
                uv,
                color: Color32::WHITE,
            });
            disc.add_triangle(0, side, (side + 1) % SIDES);
        }
        painter.add(disc);
        painter.circle_stroke(place(centre), ((radius - unit) / pixels_per_point) as f32, pen);
    }
}
