//! Reads graphs, maps and drawings, and writes them as data, pictures and 3D models.

mod error;
mod faces;
mod figure;
mod palette;
mod read;
mod room;
mod scene;
mod style;
mod write;

pub use error::{ReadError, ReadErrorKind};
pub use figure::Figure;
pub use palette::Theme;
#[doc(hidden)]
pub use read::Lines;
pub use read::{Format, ReadOptions, Reader};
pub use scene::{Camera, Scene, Torus};
pub use style::{Labelling, Style};
#[doc(hidden)]
pub use write::field;
pub use write::{
    Data, EmbeddingReport, FileKind, OutputFile, Report, XyzReport, printable,
    write_embedding_json, write_json, write_png, write_svg, write_upward_json,
};

/// What the viewer needs of a scene. It may change in any release.
#[doc(hidden)]
pub mod staging {
    pub use crate::figure::bounds;
    pub use crate::palette::{Ink, Palette, Rgb};
    pub use crate::scene::{Node, Parts, Patch, Stage, Stroke, Surface, copies, legend};
}
