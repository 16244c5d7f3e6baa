//! What a picture of a drawing shows, flat or in space. It knows no file format and no GPU.
//!
//! A [`Style`] says how a picture looks. `toroidal_io` makes pictures with it and writes them.

mod camera;
mod checked_drawing;
mod clearance;
mod coset_outlines;
mod face_outlines;
mod face_tints;
mod file_styles;
mod inks;
mod interactive;
mod legend_entries;
mod motif;
mod names;
mod nested_cosets;
mod palette;
mod pen;
mod picture;
mod printable;
mod rolled_cell;
mod scene;
mod solid;
mod style;
mod surface_scene;
mod typesetting;

pub use palette::Theme;
pub use printable::printable;
pub use scene::{Camera, Torus};
pub use style::{CellShape, DiscModel, Labelling, LegendPlace, Style, StyleError};

/// The shapes that writers and renderers work from. They may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::checked_drawing::CheckedDrawing;
    pub use crate::face_tints::FaceLooks;
    pub use crate::inks::Inks;
    pub use crate::interactive::{
        Column, Corner, Form, Interactive, Lens, MovingView, Piece, Words,
    };
    pub use crate::legend_entries::{LegendEntry, Sample};
    pub use crate::motif::Motif;
    pub use crate::nested_cosets::{CosetDisc, CosetLevel, CosetView, NestedCosets};
    pub use crate::palette::{Ink, Palette, Rgb, SCALE_STEPS, colour_named, hex};
    pub use crate::picture::{
        Anchor, BandCurves, Copies, DASHES, Element, Layer, MIDLINE, Paint, Panel, Picture, Shape,
        Tag, Text, bounds,
    };
    pub use crate::scene::{
        Geometry, Mesh, Patch, Primitive, RolledCell, SceneView, Stroke, SurfaceMesh, copies,
    };
    pub use crate::solid::Solid;
    pub use crate::style::POINT;
    pub use crate::surface_scene::SurfaceScene;
    pub use crate::typesetting::{Run, Script, in_plain_letters, tex_command};
}
