//! Picks the writer for a kind of file.

use std::io::{self, Write};
use std::path::Path;

use toroidal_core::Pose;

use crate::{
    Data, EmbeddingReport, Figure, FileKind, OutputFile, Report, Scene, Style,
    write_embedding_json, write_json, write_png,
};

/// A result that can be written as any [kind of file](FileKind) that it has something for.
pub trait Export {
    /// Writes it as one line of JSON.
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()>;

    /// Its graph, for the files of other programs.
    fn data(&self) -> Data<'_>;

    /// Its drawing on the torus, if it has one.
    fn drawing(&self) -> Option<Report<'_>> {
        None
    }

    /// Its flat picture, if it is drawn on another surface than the torus.
    fn figure(&self, _style: &Style) -> Option<Figure> {
        None
    }

    /// What a 3D picture of it shows, if there is anything to show.
    fn scene(&self, style: &Style) -> Option<Scene> {
        self.drawing().map(|report| report.scene(style))
    }

    /// `style`, with the torus standing or lying as an upward drawing needs it.
    fn posed(&self, style: &Style) -> Style {
        let mut posed = style.clone();
        if let Some(answer) = self.drawing().and_then(|report| report.upward) {
            posed.torus.standing = answer.pose == Pose::Vertical;
        }
        posed
    }

    /// Writes it as a file of this kind, without the [header](FileKind::header). The picture of a
    /// drawing on the torus is flat. Fails if `style` is not [valid](Style::validate).
    fn write(&self, kind: FileKind, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        style.validate().map_err(io::Error::other)?;
        let style = &self.posed(style);
        match (kind, self.drawing()) {
            (FileKind::Json, _) => self.write_json(out),
            _ if kind.is_data() => self.data().write(kind, out),
            (_, Some(report)) => report.write(kind, style, out),
            (_, None)
                if kind.is_picture()
                    && let Some(figure) = self.figure(style) =>
            {
                figure.write(kind, out)
            }
            (_, None) => {
                let scene = self.scene(style);
                scene
                    .ok_or_else(|| kind.cannot_hold("a result with no drawing"))?
                    .write(kind, style, out)
            }
        }
    }

    /// Saves it in the kind of file that the extension of `path` selects. An old file is replaced
    /// only by a complete one.
    fn save(&self, path: impl AsRef<Path>, style: &Style) -> io::Result<()>
    where
        Self: Sized,
    {
        save_with(path.as_ref(), self, |kind, file| self.write(kind, style, file))
    }
}

fn save_with(
    path: &Path,
    result: &dyn Export,
    write: impl FnOnce(FileKind, &mut OutputFile) -> io::Result<()>,
) -> io::Result<()> {
    let kind = FileKind::of(path)?;
    let mut file = OutputFile::create(path)?;
    if kind.is_data() {
        file.write_all(result.data().header(kind))?;
    }
    write(kind, &mut file)?;
    file.finish()
}

impl Export for Report<'_> {
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(self, out)
    }

    fn data(&self) -> Data<'_> {
        Report::data(self)
    }

    fn drawing(&self) -> Option<Report<'_>> {
        Some(*self)
    }
}

impl Export for EmbeddingReport<'_> {
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_embedding_json(self, out)
    }

    fn data(&self) -> Data<'_> {
        let given = Data::new(self.subject);
        Data { map: self.map.or(given.map), ..given }
    }
}

impl Figure {
    /// Writes the figure as a picture of this kind.
    pub fn write(&self, kind: FileKind, out: impl Write) -> io::Result<()> {
        match kind {
            FileKind::Svg => self.write_svg(out),
            FileKind::Png => self.write_png(out),
            FileKind::Pdf => self.write_pdf(out),
            FileKind::Tikz => self.write_tikz(out),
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
            FileKind::Pdb => self.write_pdb(style, out),
            picture if picture.is_picture() => Figure::solid(self, style).write(picture, out),
            other => Err(other.cannot_hold("a 3D scene")),
        }
    }
}

impl Report<'_> {
    /// Saves the drawing in the kind of file that the extension of `path` selects. An old file is
    /// replaced only by a complete one.
    pub fn save(&self, path: impl AsRef<Path>, style: &Style) -> io::Result<()> {
        save_with(path.as_ref(), self, |kind, file| self.write(kind, style, file))
    }

    /// The graph, with its positions and its map.
    pub fn data(&self) -> Data<'_> {
        Data::from(*self)
    }

    /// Writes the drawing as a file of this kind. Pictures are flat.
    pub fn write(&self, kind: FileKind, style: &Style, out: impl Write) -> io::Result<()> {
        match kind {
            FileKind::Json => write_json(self, out),
            FileKind::Png => write_png(self, style, out),
            data if data.is_data() => self.data().write(data, out),
            model if model.is_model() => self.scene(style).write(model, style, out),
            picture => Figure::flat(self, style).write(picture, out),
        }
    }
}
