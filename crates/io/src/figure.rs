//! The handles by which pictures are made and written. What they show is the work of
//! `toroidal_figure`; the methods that write them are beside each format.

use std::sync::{Arc, OnceLock};

use toroidal_core::{Certificate, Drawing, SpaceDrawing, Subject, Table, Vertex};
use toroidal_figure::unstable::{Geometry, Motif, NestedCosets, Picture};

use crate::{Report, Style};

/// A picture, ready to be written in any picture format.
///
/// ```
/// # use toroidal_io::{Figure, Scene, Style};
/// let cube = toroidal_core::named("cube", 100)?;
/// let corners = (0..8).map(|v| [v & 1, v >> 1 & 1, v >> 2].map(f64::from)).collect();
/// let mut svg = Vec::new();
/// Figure::solid(&Scene::in_space(&cube, &corners), &Style::default()).write_svg(&mut svg)?;
/// assert!(svg.starts_with(b"<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Figure {
    pub(crate) motif: Arc<Motif>,
    pub(crate) style: Style,
    /// They are laid out only when needed, since a sheet does that anew.
    pages: OnceLock<Vec<Picture>>,
    /// The same for TikZ, where no size is given.
    pub(crate) tex_pages: OnceLock<Vec<Picture>>,
}

impl Figure {
    pub(crate) fn new(motif: Motif, style: &Style) -> Self {
        let (pages, tex_pages) = Default::default();
        Self { motif: motif.into(), style: style.clone(), pages, tex_pages }
    }

    /// There is at least one.
    #[doc(hidden)]
    pub fn pages(&self) -> &[Picture] {
        self.pages.get_or_init(|| self.motif.pages(&self.style))
    }

    /// What the user should know that it leaves out, each in one line.
    pub fn notes(&self) -> Vec<String> {
        notes_of(self.pages())
    }

    /// The cell of a drawing, with a margin of its copies. An upward drawing is shown as its two
    /// layers, where it has those.
    pub fn flat(report: &Report, style: &Style) -> Self {
        Self::new(Motif::Cell(report.checked().into_owned()), style)
    }

    /// A 3D scene as line art, with what its surface hides faded or dashed.
    pub fn solid(scene: &Scene, style: &Style) -> Self {
        Self::new(Motif::Space(scene.0.clone()), style)
    }

    /// A chart of the sizes of the `layers` of a graph, under this `title`.
    pub fn of_layers(title: &str, layers: &[u64], style: &Style) -> Self {
        Self::new(Motif::Chart(Picture::growth(title, layers, style)), style)
    }

    #[doc(hidden)]
    pub fn of_spectrum(
        title: &str,
        distinct: &[(f64, u64)],
        bounds: Option<[f64; 2]>,
        bands: Option<toroidal_figure::unstable::BandCurves>,
        style: &Style,
    ) -> Self {
        Self::new(Motif::Chart(Picture::spectrum(title, distinct, bounds, bands, style)), style)
    }

    #[doc(hidden)]
    pub fn of_cosets(cosets: &NestedCosets, style: &Style) -> Self {
        Self::new(Motif::Cosets(cosets.clone()), style)
    }

    /// The `panels` side by side, each with its number and what tells it from the others. Only a PDF has the further pages
    /// that [`Style::sheet`] may ask for; other formats get the first.
    pub fn sheet(panels: Vec<Figure>, style: &Style) -> Self {
        Self::new(Motif::Sheet(panels.into_iter().map(|panel| panel.motif).collect()), style)
    }
}

pub(crate) fn notes_of(pages: &[Picture]) -> Vec<String> {
    let mut notes = Vec::from_iter(pages.iter().flat_map(|page| page.notes.iter().cloned()));
    notes.dedup();
    notes
}

/// A drawing, made ready for 3D pictures and models.
#[derive(Clone, Debug)]
pub struct Scene(Geometry);

impl Scene {
    /// `drawing` on the torus. Its faces and its dual are there if `style` asks for them and
    /// `certificate`, which must be its own, found no crossing.
    pub fn on_torus(
        subject: &Subject,
        drawing: &Drawing,
        certificate: Option<&Certificate>,
        style: &Style,
    ) -> Self {
        Self(Geometry::on_torus(subject, drawing, certificate, style))
    }

    /// The `drawing` of the graph of `subject`, on its surface in space.
    pub fn on_mesh(subject: &Subject, drawing: &SpaceDrawing, style: &Style) -> Self {
        Self(Geometry::on_mesh(subject, drawing, style))
    }

    /// The graph with straight edges between these points.
    ///
    /// # Panics
    /// If there are fewer points than vertices.
    pub fn in_space(subject: &Subject, points: &Table<Vertex, [f64; 3]>) -> Self {
        Self(Geometry::in_space(subject, points))
    }

    /// A spectral drawing, from the first three of its `axes`.
    pub fn spectral(subject: &Subject, axes: &[Table<Vertex, f64>]) -> Self {
        Self(Geometry::spectral(subject, axes))
    }

    /// The same, seen without perspective.
    pub fn isometric(mut self) -> Self {
        self.0.is_isometric = true;
        self
    }

    /// The same, seen from where an `earlier` scene is, if that is of the same graph. So the torus stays put during an edit.
    #[doc(hidden)]
    pub fn seen_like(mut self, earlier: Option<&Self>) -> Self {
        if let Some(Self(earlier)) =
            earlier.filter(|own| own.0.cell.is_some() && own.0.graph == self.0.graph)
        {
            self.0.angles = earlier.angles;
        }
        self
    }

    /// The same with rings round the crossings of `drawing`: all of them if they are few, and
    /// otherwise those on the edges of `vertex`.
    pub fn with_marks(
        self,
        drawing: &Drawing,
        certificate: &Certificate,
        vertex: Option<Vertex>,
    ) -> Self {
        Self(self.0.with_marks(drawing, certificate, vertex))
    }
}

impl Report<'_> {
    /// The drawing on the torus in 3D, seen from where the fewest vertices are hidden.
    pub fn scene(&self, style: &Style) -> Scene {
        let Scene(geometry) =
            Scene::on_torus(self.subject, self.drawing, self.own_certificate().as_deref(), style);
        Scene(geometry.facing_vertices(style.torus))
    }
}

impl AsRef<Geometry> for Scene {
    fn as_ref(&self) -> &Geometry {
        &self.0
    }
}
