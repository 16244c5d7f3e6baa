//! What can be shown of a result, and the one choice of the view that a file gets.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::path::Path;

use toroidal_core::Pose;
use toroidal_figure::unstable::{Motif, Picture, Solid};

use super::json::{write_embedding_json, write_json};
use crate::{Data, EmbeddingReport, Figure, FileKind, OutputFile, Report, Scene, Style};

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

    /// [`Views::write`], with flat pictures. Fails if `style` is not [valid](Style::validate).
    fn write(&self, kind: FileKind, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        style.validate().map_err(io::Error::other)?;
        Views::new(self, style, false).write(kind, out)
    }

    /// The same for [`Views::save`].
    fn save(&self, path: impl AsRef<Path>, style: &Style) -> io::Result<()>
    where
        Self: Sized,
    {
        style.validate().map_err(io::Error::other)?;
        Views::new(self, style, false).save(path.as_ref())
    }
}

/// What one file shows of a result.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// Its JSON object.
    Json,
    /// Its graph, or its table.
    Data(Data<'a>),
    /// Its drawing in the flat cell of the torus.
    Cell(Report<'a>),
    /// Any other flat picture.
    Figure(&'a Figure),
    /// A scene in space.
    Scene(&'a Scene),
}

/// The views of one result. Each is made once, when a file first needs it.
pub struct Views<'a, E: ?Sized = dyn Export + 'a> {
    result: &'a E,
    style: Style,
    is_3d: bool,
    data: OnceCell<Data<'a>>,
    figure: OnceCell<Option<Figure>>,
    scene: OnceCell<Option<Scene>>,
    /// The picture of its cell or its scene in lines and shapes, and the density map that a large PNG gets in its place.
    lines: OnceCell<Figure>,
    density: OnceCell<Option<Picture>>,
}

impl<'a, E: Export + ?Sized> Views<'a, E> {
    /// Where a result has both a flat picture and a scene, `is_3d` says which a picture shows.
    pub fn new(result: &'a E, style: &Style, is_3d: bool) -> Self {
        let (data, figure, scene, lines, density) = Default::default();
        Self { result, style: result.posed(style), is_3d, data, figure, scene, lines, density }
    }

    /// The same, with this `scene` in place of the result's own.
    pub fn with_scene(self, scene: Scene) -> Self {
        Self { scene: Some(scene).into(), ..self }
    }

    /// The style of its pictures.
    pub fn style(&self) -> &Style {
        &self.style
    }

    /// The view that a file of this kind needs. Fails, saying why, if there is none.
    pub fn for_file(&self, kind: FileKind) -> io::Result<View<'_>> {
        let (result, style) = (self.result, &self.style);
        let in_space = || self.scene.get_or_init(|| result.scene(style)).as_ref().map(View::Scene);
        let flat = || self.flat();
        let view = match kind {
            FileKind::Json => Some(View::Json),
            _ if kind.is_data() => Some(View::Data(*self.data.get_or_init(|| result.data()))),
            _ if kind.is_model() => in_space(),
            _ if self.is_3d => in_space().or_else(flat),
            _ => flat().or_else(in_space),
        };
        view.ok_or_else(|| kind.cannot_hold("a result with no drawing"))
    }

    fn flat(&self) -> Option<View<'_>> {
        let figure = || {
            self.figure.get_or_init(|| self.result.figure(&self.style)).as_ref().map(View::Figure)
        };
        self.result.drawing().map(View::Cell).or_else(figure)
    }

    fn figure_of(&self, view: View) -> Option<Figure> {
        match view {
            View::Cell(report) => Some(Figure::flat(&report, &self.style)),
            View::Figure(figure) => Some(figure.clone()),
            View::Scene(scene) => Some(Figure::solid(scene, &self.style)),
            View::Json | View::Data(_) => None,
        }
    }

    fn lines(&self) -> io::Result<&Figure> {
        match self.for_file(FileKind::Svg)? {
            View::Figure(figure) => Ok(figure),
            _ if let Some(made) = self.lines.get() => Ok(made),
            view => self
                .figure_of(view)
                .map(|own| self.lines.get_or_init(|| own))
                .ok_or_else(|| FileKind::Svg.cannot_hold("data")),
        }
    }

    /// A large drawing becomes a density map of its edges, with a magnified detail.
    fn density(&self, kind: FileKind) -> Option<&Picture> {
        let (FileKind::Png, Ok(View::Cell(report))) = (kind, self.for_file(kind)) else {
            return None;
        };
        self.density.get_or_init(|| Picture::density(&report.checked(), &self.style)).as_ref()
    }

    /// Its picture in lines and shapes, as for SVG.
    pub fn figure(&self) -> io::Result<Figure> {
        self.lines().cloned()
    }

    /// What the user should know that a file of this kind leaves out, each in one line.
    pub fn notes(&self, kind: FileKind) -> Vec<String> {
        match self.for_file(kind) {
            Ok(View::Scene(scene)) if kind == FileKind::Stl => {
                Solid::new(scene.as_ref(), &self.style).notes
            }
            Ok(View::Scene(scene))
                if !matches!(kind, FileKind::Svg | FileKind::Pdf | FileKind::Tikz) =>
            {
                scene.as_ref().notes.clone()
            }
            _ if let Some(map) = self.density(kind) => map.notes.clone(),
            _ if kind == FileKind::Html => {
                self.lines().map_or(Vec::new(), |own| own.motif.notes(&self.style))
            }
            _ if kind == FileKind::Tikz => {
                self.lines().map_or(Vec::new(), |own| crate::figure::notes_of(own.pages_for_tex()))
            }
            _ if kind.is_picture() => self.lines().map_or(Vec::new(), Figure::notes),
            _ => Vec::new(),
        }
    }

    /// Writes its view as a file of this kind, without the [header](FileKind::header).
    pub fn write(&self, kind: FileKind, out: &mut dyn Write) -> io::Result<()> {
        match self.for_file(kind)? {
            View::Json => self.result.write_json(out),
            View::Data(data) => data.write(kind, out),
            View::Scene(scene) if kind.is_model() => scene.write(kind, &self.style, out),
            // A page shows the flat picture and the scene side by side.
            _ if kind == FileKind::Html => {
                let views = self.flat().into_iter().chain(self.for_file(FileKind::Stl).ok());
                let figures = Vec::from_iter(views.filter_map(|view| self.figure_of(view)));
                super::html::write(
                    &Vec::<&Motif>::from_iter(figures.iter().map(|own| &*own.motif)),
                    self.lines()?,
                    out,
                )
            }
            _ if let Some(map) = self.density(kind) => super::png::write(map, out),
            _ => self.lines()?.write(kind, out),
        }
    }

    /// The same, as a whole file.
    pub fn write_with_header(&self, kind: FileKind, out: &mut dyn Write) -> io::Result<()> {
        if let View::Data(data) = self.for_file(kind)? {
            out.write_all(data.header(kind))?;
        }
        self.write(kind, out)
    }

    /// Saves it in the kind of file that the extension of `path` selects. An old file is replaced
    /// only by a complete one.
    pub fn save(&self, path: &Path) -> io::Result<()> {
        let (kind, mut file) = (FileKind::of(path)?, OutputFile::create(path)?);
        self.write_with_header(kind, &mut file)?;
        file.finish()
    }
}

impl Export for Report<'_> {
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(self, out)
    }

    fn data(&self) -> Data<'_> {
        Data::from(*self)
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
            FileKind::Pdf => super::pdf::write(self.pages(), out),
            FileKind::Tikz => super::tikz::write(&self.pages_for_tex()[0], out),
            FileKind::Html => super::html::write(&[&self.motif], self, out),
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
            FileKind::Ply => self.write_ply(style, out),
            FileKind::Pdb => self.write_pdb(style, out),
            FileKind::Stl => super::stl::write(&Solid::new(self.as_ref(), style), out),
            picture if picture.is_picture() => Figure::solid(self, style).write(picture, out),
            other => Err(other.cannot_hold("a 3D scene")),
        }
    }
}
