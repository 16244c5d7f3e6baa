//! What a picture of a drawing shows, flat or in space. It knows no file format and no GPU.
//!
//! A [`Style`] says how a picture looks. `toroidal_io` makes pictures with it and writes them.

mod camera;
mod checked_drawing;
mod clearance;
mod coset_outlines;
mod face_tints;
mod inks;
mod nested_cosets;
mod palette;
mod picture;
mod printable;
mod rolled_cell;
mod scene;
mod style;
mod surface_scene;

pub use palette::Theme;
pub use printable::printable;
pub use scene::{Camera, Torus};
pub use style::{DiscModel, Labelling, Style, StyleError};

/// The shapes that writers and renderers work from. They may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::checked_drawing::CheckedDrawing;
    pub use crate::inks::{Inks, LegendEntry, Sample};
    pub use crate::nested_cosets::{CosetDisc, CosetLevel, CosetView, NestedCosets};
    pub use crate::palette::{Ink, Palette, Rgb, SCALE_STEPS, hex};
    pub use crate::picture::{Anchor, BandCurves, DASHES, Layer, Paint, Picture, Shape, bounds};
    pub use crate::scene::{
        Geometry, Mesh, Patch, Primitive, RolledCell, SceneView, Stroke, SurfaceMesh, copies,
    };
    pub use crate::surface_scene::SurfaceScene;
}
