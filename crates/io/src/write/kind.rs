//! The kinds of file that are written, told by their extensions.

use std::io::{self, Write};
use std::path::Path;

use crate::{Figure, Report, Scene, Style, write_json, write_png};

/// A kind of file that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// Our own JSON, which holds everything.
    Json,
    /// A vector picture.
    Svg,
    /// A picture in pixels.
    Png,
    /// A 3D model as Wavefront OBJ.
    Obj,
    /// A 3D model as glTF text.
    Gltf,
    /// A 3D model as binary glTF.
    Glb,
}

impl FileKind {
    /// Each kind with an extension that selects it.
    pub const EXTENSIONS: &[(&str, Self)] = &[
        ("json", Self::Json),
        ("svg", Self::Svg),
        ("png", Self::Png),
        ("obj", Self::Obj),
        ("gltf", Self::Gltf),
        ("glb", Self::Glb),
    ];

    /// The kind that the extension of `path` selects, in any letter case.
    pub fn of(path: &Path) -> io::Result<Self> {
        let extension = path.extension().unwrap_or_default();
        let found =
            Self::EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
        found.map(|&(_, kind)| kind).ok_or_else(|| {
            let known =
                Vec::from_iter(Self::EXTENSIONS.iter().map(|(known, _)| format!(".{known}")));
            io::Error::other(format!("the extension must be one of {}", known.join(", ")))
        })
    }

    /// Whether it is a picture, which a [`Figure`] can be written as.
    pub fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png)
    }

    /// Whether it is a 3D model.
    pub fn is_model(self) -> bool {
        matches!(self, Self::Obj | Self::Gltf | Self::Glb)
    }

    fn cannot_hold(self, what: &str) -> io::Error {
        let extension =
            Self::EXTENSIONS.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name);
        io::Error::other(format!("a .{extension} file cannot hold {what}"))
    }
}

impl Figure {
    /// Writes the figure as a picture of this kind.
    pub fn write(&self, kind: FileKind, out: impl Write) -> io::Result<()> {
        match kind {
            FileKind::Svg => self.write_svg(out),
            FileKind::Png => self.write_png(out),
            other => Err(other.cannot_hold("a picture")),
        }
    }
}

impl Scene {
    /// Writes the scene as a model, or as line art, of this kind.
    pub fn write(&self, kind: FileKind, style: &Style, out: impl Write) -> io::Result<()> {
        match kind {
            FileKind::Obj => self.write_obj(style, out),
            FileKind::Gltf => self.write_gltf(style, out),
            FileKind::Glb => self.write_glb(style, out),
            picture if picture.is_picture() => Figure::solid(self, style).write(picture, out),
            other => Err(other.cannot_hold("a 3D scene")),
        }
    }
}

impl Report<'_> {
    /// The drawing on the torus in 3D.
    pub fn scene(&self, style: &Style) -> Scene {
        Scene::on_torus(self.subject, self.drawing, Some(self.certificate), style)
    }

    /// Writes the drawing as a file of this kind. Pictures are flat.
    pub fn write(&self, kind: FileKind, style: &Style, out: impl Write) -> io::Result<()> {
        match kind {
            FileKind::Json => write_json(self, out),
            FileKind::Png => write_png(self, style, out),
            model if model.is_model() => self.scene(style).write(model, style, out),
            picture => Figure::flat(self, style).write(picture, out),
        }
    }
}
