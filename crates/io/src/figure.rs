//! The handles by which pictures are made and written. What they show is the work of
//! `toroidal_figure`; the methods that write them are beside each format.

use toroidal_core::{Certificate, Drawing, SpaceDrawing, Subject, Table, Vertex};
use toroidal_figure::unstable::{Geometry, NestedCosets, Picture};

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
    pub(crate) picture: Picture,
}

impl Figure {
    /// The cell of a drawing, with a margin of its copies. An upward drawing is shown as its two
    /// layers, where it has those.
    pub fn flat(report: &Report, style: &Style) -> Self {
        Self { picture: Picture::flat(&report.checked(), style) }
    }

    /// A 3D scene as line art, with what its surface hides faded or dashed.
    pub fn solid(scene: &Scene, style: &Style) -> Self {
        Self { picture: Picture::line_art(&scene.0, style) }
    }

    /// A chart of the sizes of the `layers` of a graph, under this `title`.
    pub fn of_layers(title: &str, layers: &[u64], style: &Style) -> Self {
        Self { picture: Picture::growth(title, layers, style) }
    }

    #[doc(hidden)]
    pub fn of_spectrum(
        title: &str,
        distinct: &[(f64, u64)],
        bounds: Option<[f64; 2]>,
        bands: Option<toroidal_figure::unstable::BandCurves>,
        style: &Style,
    ) -> Self {
        Self { picture: Picture::spectrum(title, distinct, bounds, bands, style) }
    }

    #[doc(hidden)]
    pub fn of_cosets(cosets: &NestedCosets, style: &Style) -> Self {
        Self { picture: Picture::nested_cosets(cosets, style) }
    }

    /// The `panels` on one page, each with its number under it.
    pub fn sheet(panels: Vec<Figure>, style: &Style) -> Self {
        let panels = panels.into_iter().map(|panel| panel.picture).collect();
        Self { picture: Picture::sheet(panels, style) }
    }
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
    pub fn isometric(self) -> Self {
        Self(Geometry { is_isometric: true, ..self.0 })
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
    /// The drawing on the torus in 3D.
    pub fn scene(&self, style: &Style) -> Scene {
        Scene::on_torus(self.subject, self.drawing, self.own_certificate().as_deref(), style)
    }
}

impl AsRef<Geometry> for Scene {
    fn as_ref(&self) -> &Geometry {
        &self.0
    }
}
