//! The twin of `Frame` in `scene.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::DVec2;
use toroidal_figure::unstable::{Ink, Rgb, SceneView};

pub(super) const BARE: usize = 32;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Frame {
    pub(super) rotation: [[f32; 4]; 3],
    pub(super) origin: [f32; 2],
    pub(super) size: [f32; 2],
    pub(super) distance: f32,
    pub(super) scale: f32,
    pub(super) greatest_scale: f32,
    pub(super) radius: f32,
    pub(super) sheet: [f32; 3],
    pub(super) facing: f32,
    pub(super) rolled: [f32; 2],
    pub(super) margin: f32,
    pub(super) opacity: f32,
    pub(super) ball: f32,
    pub(super) line: f32,
    pub(super) detail: f32,
    pub(super) skin: f32,
    pub(super) is_torus: u32,
    pub(super) is_swapped: u32,
    pub(super) holds_labels: u32,
    pub(super) has_haze: u32,
    pub(super) has_surface: u32,
    pub(super) lift: f32,
    pub(super) hidden: f32,
    pub(super) arrow: f32,
    pub(super) background: [f32; 4],
    pub(super) surface: [f32; 4],
    /// After those of the palette comes the colour of the bare surface.
    pub(super) tints: [[f32; 4]; BARE + 1],
    pub(super) inks: [[f32; 4]; 256],
}

pub(super) fn opaque([red, green, blue]: Rgb) -> [f32; 4] {
    [red, green, blue, 255].map(|channel| f32::from(channel) / 255.0)
}

impl Frame {
    /// For the part of the page that starts at the pixel `corner` and has this `size`.
    pub(super) fn new(scene_view: &SceneView, corner: [u32; 2], size: [u32; 2]) -> Self {
        let (projection, palette) = (&scene_view.projection, &scene_view.palette);
        let mut frame = Self {
            rotation: projection
                .rotation
                .as_mat3()
                .to_cols_array_2d()
                .map(|[x, y, z]| [x, y, z, 0.0]),
            origin: (projection.origin - DVec2::from(corner.map(f64::from))).as_vec2().into(),
            size: size.map(|side| side as f32),
            distance: projection.distance as f32,
            scale: projection.scale as f32,
            greatest_scale: scene_view.greatest_scale as f32,
            radius: scene_view.radius as f32,
            opacity: scene_view.style.opacity as f32,
            ball: scene_view.ball as f32,
            line: scene_view.line as f32,
            detail: 1.0,
            holds_labels: scene_view.holds_labels.into(),
            has_haze: (!scene_view.geometry.has_surface() && !scene_view.geometry.is_isometric)
                .into(),
            has_surface: scene_view.geometry.has_surface().into(),
            lift: scene_view.surface.map_or(scene_view.slack(), |surface| 0.002 * surface.sheet[2])
                as f32,
            hidden: scene_view.strength_of_hidden() as f32,
            arrow: 0.2 * scene_view.geometry.strokes_for_arrow() as f32,
            tints: std::array::from_fn(|index| {
                opaque(*palette.tints.get(index).unwrap_or(&palette.surface))
            }),
            background: opaque(palette.background),
            surface: opaque(palette.surface),
            ..Self::zeroed()
        };
        for ink in Ink::all() {
            frame.inks[usize::from(ink.index())] = opaque(palette.ink(ink));
        }
        if let Some(surface) = scene_view.surface {
            frame.sheet = surface.sheet.map(|x| x as f32);
            frame.rolled = surface.rolled.map(|x| x as f32);
            (frame.facing, frame.margin) = (surface.facing as f32, surface.margin as f32);
            (frame.is_torus, frame.is_swapped) = (1, surface.swapped.into());
        }
        frame
    }
}
