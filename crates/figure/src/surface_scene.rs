//! What a picture of a map on its own surface shows: a tiling, with its colours and its legend.

use toroidal_core::unstable::{DomainSide, SurfacePoint, Tiling, ViewRange, Viewpoint};
use toroidal_core::{CayleyMap, Curvature, Edge, Face, Subject, SurfaceDrawing, Table};

use crate::Style;
use crate::face_tints::{relation_legend, surface_tints};
use crate::inks::{Inks, LegendEntry};
use crate::palette::{HUES, Ink, Palette};

/// A tiling, ready for a picture or the window.
#[derive(Clone, Debug)]
pub struct SurfaceScene {
    /// The graph of which it has copies.
    pub subject: Subject,
    /// Those copies.
    pub tiling: Tiling,
    /// The colours of its vertices.
    pub inks: Inks,
    /// The tint of each face; empty for none.
    pub tints: Table<Face, usize>,
    /// What the colours mean.
    pub legend: Vec<LegendEntry>,
    /// Its fundamental domain, if that is a polygon.
    pub(crate) domain: Vec<DomainSide>,
    /// Whether anything is shown outside that.
    pub(crate) shows_copies: bool,
    /// The whole drawing, unless it is only a part of a Cayley map.
    pub(crate) drawing: Option<SurfaceDrawing>,
}

impl SurfaceScene {
    /// What a printed picture needs of the hyperbolic plane.
    pub const VIEW_RANGE: ViewRange = ViewRange { distance: 6.6, smallest: 0.005, corners: 30_000 };

    /// One fundamental domain of `drawing`, and copies round it.
    pub fn of_domain(subject: &Subject, drawing: &SurfaceDrawing, style: &Style) -> Self {
        let domain = drawing.dirichlet_domain();
        let reach = domain.iter().map(|side| side.start.size()).fold(0.0, f64::max);
        let mut range = Self::VIEW_RANGE;
        if drawing.curvature() == Curvature::Flat {
            range = ViewRange {
                distance: (1.6 + 3.0 * style.copies.unwrap_or(Self::MARGIN)) * reach,
                smallest: 0.0,
                corners: 400_000,
            };
        } else if drawing.curvature() == Curvature::Spherical {
            // The copies of a faulty drawing would never close up round the sphere.
            range.corners = 0;
        }
        let is_hyperbolic = drawing.curvature() == Curvature::Hyperbolic;
        let shows_copies = !is_hyperbolic || style.copies != Some(0.0);
        if !shows_copies {
            // The domain cuts through tiles, so it needs each copy that reaches into it.
            range = if domain.is_empty() {
                ViewRange { corners: 0, ..range }
            } else {
                ViewRange { distance: range.distance.min(reach), ..range }
            };
        }
        Self {
            domain,
            shows_copies,
            ..Self::of_drawing(subject, drawing, &mut drawing.viewpoint(), range, style)
        }
    }

    /// How far a flat picture reaches beyond its domain, as a share of that.
    pub(crate) const MARGIN: f64 = 0.16;

    /// What is in `range` from a `viewpoint`, which moves to the nearest tile.
    pub fn of_drawing(
        subject: &Subject,
        drawing: &SurfaceDrawing,
        viewpoint: &mut Viewpoint,
        range: ViewRange,
        style: &Style,
    ) -> Self {
        let (map, colouring) = (drawing.map(), subject.colouring.as_ref());
        let mut own = Self::plain(subject.clone(), drawing.tiling(viewpoint, range));
        if style.tints && !own.inks.is_annotated() {
            let (tints, legend) = surface_tints(map, colouring);
            own.tints = tints;
            own.legend.extend(legend);
        }
        Self { drawing: Some(drawing.clone()), ..own }
    }

    /// A `tiling` of a Cayley `map`, which shows the graph of `subject`.
    pub fn of_cayley_map(subject: Subject, map: &CayleyMap, tiling: Tiling, style: &Style) -> Self {
        let mut own = Self::plain(subject, tiling);
        if style.tints && !own.inks.is_annotated() && map.relations().len() <= HUES {
            let words =
                Vec::from_iter(map.relations().iter().map(|relation| relation.word.clone()));
            own.tints = (0..words.len()).collect();
            own.legend.extend(relation_legend(&words));
        }
        own
    }

    fn plain(subject: Subject, tiling: Tiling) -> Self {
        let inks = Inks::new(&subject);
        Self {
            legend: inks.legend(),
            subject,
            tiling,
            inks,
            tints: Table::default(),
            domain: Vec::new(),
            shows_copies: true,
            drawing: None,
        }
    }

    /// Its colours.
    pub fn palette(&self, style: &Style) -> Palette {
        style.palette(self.subject.colouring.is_some())
    }

    /// The ink of `edge`, whether it stands out, and whether it is an arrow. `None` if it is left out.
    pub fn edge(&self, edge: Edge) -> Option<(Ink, bool, bool)> {
        Some((self.inks.edge(edge)?, self.inks.stands_out(edge), self.inks.is_arrow(edge)))
    }

    /// The median room of a vertex.
    pub fn usual_room(&self) -> f64 {
        let mut rooms = Vec::from_iter(self.tiling.vertices.iter().map(|own| own.room));
        let middle = rooms.len() / 2;
        if rooms.is_empty() { 1.0 } else { *rooms.select_nth_unstable_by(middle, f64::total_cmp).1 }
    }

    /// The halves of the edges of the dual: from the centre of a face to the middle of each side.
    pub fn dual(&self) -> impl Iterator<Item = [SurfacePoint; 2]> {
        self.tiling.faces.iter().flat_map(|own| {
            let points = &self.tiling.points[own.corners.clone()];
            let is_vertex = |index: &usize| {
                self.drawing
                    .as_ref()
                    .is_none_or(|all| all.tile(own.face)[index % points.len()].flag.is_some())
            };
            let ends = Vec::from_iter((0..=points.len()).filter(is_vertex));
            let middle = |pair: &[usize]| {
                let [from, to] =
                    [0, 1].map(|up| points[(pair[0] + pair[1] + up) / 2 % points.len()]);
                [own.centre, from.towards(to, 0.5)]
            };
            Vec::from_iter(ends.windows(2).map(middle))
        })
    }
}
