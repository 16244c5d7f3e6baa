//! What a picture of a map on its own surface shows: a tiling, with its colours and its legend.

use toroidal_core::unstable::{Domain, SurfacePoint, Tiling, TilingFace, ViewRange, Viewpoint};
use toroidal_core::{CayleyMap, Curvature, Edge, Subject, SurfaceDrawing};

use crate::face_tints::FaceLooks;
use crate::inks::Inks;
use crate::legend_entries::LegendEntry;
use crate::palette::{HUES, Ink};
use crate::{CellShape, Style};

/// A tiling, ready for a picture or the window.
#[derive(Clone, Debug)]
pub struct SurfaceScene {
    /// The graph of which it has copies.
    pub subject: Subject,
    /// Those copies.
    pub tiling: Tiling,
    /// The colours of its vertices.
    pub inks: Inks,
    /// The tints and names of its faces.
    pub faces: FaceLooks,
    /// What the colours mean.
    pub legend: Vec<LegendEntry>,
    /// Its fundamental domain, if the picture has one.
    pub(crate) domain: Option<Domain>,
    /// Whether anything is shown outside that.
    pub(crate) shows_copies: bool,
    /// The whole drawing, unless it is only a part of a Cayley map.
    pub(crate) drawing: Option<SurfaceDrawing>,
}

impl SurfaceScene {
    /// What a printed picture needs of the hyperbolic plane.
    const VIEW_RANGE: ViewRange =
        ViewRange { distance: 6.6, smallest: 0.005, corners: 30_000, needed: 0.0 };

    /// One fundamental domain of `drawing`, and copies round it.
    pub fn of_domain(subject: &Subject, drawing: &SurfaceDrawing, style: &Style) -> Self {
        let domain = drawing.domain(match style.cell {
            CellShape::Rectangle => Some(4),
            CellShape::Hexagon => Some(6),
            _ => None,
        });
        let is_flat = drawing.curvature() == Curvature::Flat;
        let copies = if is_flat { style.reach_of_copies() } else { style.copies };
        let (radius, shows_copies) = (domain.radius(), copies != Some(0.0));
        // A domain cuts through tiles, so it needs each copy that reaches into it.
        let needed = if domain.is_dirichlet { 0.0 } else { radius };
        let range = match drawing.curvature() {
            Curvature::Flat => ViewRange {
                distance: (1.6 + 3.0 * copies.unwrap_or(Self::MARGIN)) * radius,
                smallest: 0.0,
                corners: 400_000,
                needed,
            },
            Curvature::Hyperbolic if shows_copies => ViewRange { needed, ..Self::VIEW_RANGE },
            Curvature::Hyperbolic if radius > 0.0 => ViewRange {
                distance: radius.min(Self::VIEW_RANGE.distance),
                needed,
                ..Self::VIEW_RANGE
            },
            // The copies of a faulty drawing would never close up round the sphere.
            _ => ViewRange { corners: 0, ..Self::VIEW_RANGE },
        };
        let scene = Self::of_drawing(subject, drawing, &mut domain.viewpoint.clone(), range, style);
        Self { domain: Some(domain), shows_copies, ..scene }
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
        let inks = Inks::new(subject);
        let faces = FaceLooks::new(drawing.map(), &inks, style, true);
        Self {
            drawing: Some(drawing.clone()),
            ..Self::new(subject.clone(), drawing.tiling(viewpoint, range), inks, faces)
        }
    }

    /// A `tiling` of a Cayley `map`, which shows the graph of `subject`.
    pub fn of_cayley_map(subject: Subject, map: &CayleyMap, tiling: Tiling, style: &Style) -> Self {
        let inks = Inks::new(&subject);
        let mut faces = FaceLooks::none(&inks);
        if style.tints && !inks.is_annotated() && map.relations().len() <= HUES {
            let words =
                Vec::from_iter(map.relations().iter().map(|relation| relation.word.clone()));
            faces =
                FaceLooks { notes: faces.notes, ..FaceLooks::by_relation(&words, 0..words.len()) };
        }
        Self::new(subject, tiling, inks, faces)
    }

    fn new(subject: Subject, tiling: Tiling, inks: Inks, faces: FaceLooks) -> Self {
        let legend = [inks.legend(), faces.legend.clone()].concat();
        Self {
            legend,
            subject,
            tiling,
            inks,
            faces,
            domain: None,
            shows_copies: true,
            drawing: None,
        }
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

    /// The halves of the edges of the dual in one copy of a face: from its centre to the middle of each side.
    pub fn dual(&self, own: &TilingFace) -> Vec<[SurfacePoint; 2]> {
        let points = &self.tiling.points[own.corners.clone()];
        let is_vertex = |index: &usize| {
            self.drawing
                .as_ref()
                .is_none_or(|all| all.tile(own.face)[index % points.len()].flag.is_some())
        };
        let ends = Vec::from_iter((0..=points.len()).filter(is_vertex));
        let middle = |pair: &[usize]| {
            let [from, to] = [0, 1].map(|up| points[(pair[0] + pair[1] + up) / 2 % points.len()]);
            [own.centre, from.towards(to, 0.5)]
        };
        ends.windows(2).map(middle).collect()
    }

    /// The index of the nearest copy of each vertex, edge and face, of those that have one. Of a tiling without a domain,
    /// those of all copies.
    pub(crate) fn nearest_copies(&self) -> [Vec<usize>; 3] {
        let Tiling { vertices, edges, faces, points, .. } = &self.tiling;
        let nearest = |copies: &mut dyn Iterator<Item = (u32, f64)>| {
            let mut all = Vec::from_iter(
                copies.enumerate().map(|(at, (own, size))| (own, size.to_bits(), at)),
            );
            all.sort_unstable();
            all.dedup_by(|a, b| a.0 == b.0 && self.domain.is_some());
            let mut indices = Vec::from_iter(all.into_iter().map(|own| own.2));
            indices.sort_unstable();
            indices
        };
        let size = |route: &std::ops::Range<usize>| {
            points[route.start].size() + points[route.end - 1].size()
        };
        [
            nearest(&mut vertices.iter().map(|own| (own.vertex.0, own.point.size()))),
            nearest(&mut edges.iter().map(|(edge, route)| (edge.0, size(route)))),
            nearest(&mut faces.iter().map(|own| (own.face.0, own.centre.size()))),
        ]
    }
}
