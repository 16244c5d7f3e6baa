//! The texture of the torus in a 3D model.

use super::{Paint, Picture, bounds};
use crate::scene::{SceneView, copies};

const SIZE: [f64; 2] = [2048.0, 1024.0];

impl Picture {
    /// The tinted faces of a scene, over one copy of its cell.
    pub fn texture(scene_view: &SceneView) -> Self {
        let mut picture = Self::new(SIZE, scene_view.palette.surface, &Default::default());
        picture.pixels = Some(SIZE.map(|side| side as u32));
        for (tint, corners) in &scene_view.geometry.faces {
            let layer = picture.layer("faces", Paint::fill(scene_view.palette.tints[*tint]), &[]);
            for shift in copies(bounds(corners), [0.0; 2]) {
                layer.polygon(corners.iter().map(|p| [0, 1].map(|i| SIZE[i] * (p[i] + shift[i]))));
            }
        }
        picture
    }
}
