//! Chooses the fundamental domain that a picture shows, and the point in its middle.
//!
//! The Dirichlet domain has every symmetry round the origin, but may have many sides, and tiny ones. A system of loops
//! has the fewest sides. Of many such, the one is taken that is compact and keeps clear of the vertices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::FRAC_PI_2;

use super::point_set::PointSet;
use super::system_of_loops::Triangles;
use super::{Curvature, DomainSide, Isometry, SurfaceDrawing, SurfacePoint, ViewRange, Viewpoint};
use crate::Face;

/// A system of loops is sought down to this Euler characteristic, and up to so many edges.
const LOOPS_UP_TO: (i64, usize) = (-10, 5000);
/// With more edges, no outline keeps clear of all vertices.
const CLEARED_UP_TO: usize = 400;
/// An outline should pass a vertex at this share of its shortest edge.
const CLEARANCE: f64 = 0.3;

/// A part of the plane or the sphere that has one copy of each point of a surface.
#[derive(Clone, Debug)]
pub struct Domain {
    /// From which it is in the middle. The other fields are in the coordinates of that picture.
    pub viewpoint: Viewpoint,
    /// Empty on the sphere and the projective plane, where it is bounded by the equator.
    pub sides: Vec<DomainSide>,
    /// Whether it holds just the copies that are nearest to the origin.
    pub is_dirichlet: bool,
    /// They generate the deck group.
    generators: Vec<Isometry>,
}

impl Domain {
    /// The distance of its furthest corner.
    pub fn radius(&self) -> f64 {
        self.sides.iter().map(|side| side.start.size()).fold(0.0, f64::max)
    }

    fn ends(&self) -> impl Iterator<Item = [SurfacePoint; 2]> {
        let starts = self.sides.iter().map(|side| side.start);
        starts.clone().zip(starts.cycle().skip(1)).map(<[_; 2]>::from)
    }

    /// Whether `point` is inside its polygon. In the Klein model, that has straight sides.
    pub fn contains(&self, point: SurfacePoint) -> bool {
        let klein = |own: SurfacePoint| {
            let [x, y, height] = own.in_space();
            [x / height, y / height]
        };
        let [x, y] = klein(point);
        let is_crossed = |&[[a, b], [c, d]]: &[[f64; 2]; 2]| {
            (b > y) != (d > y) && x < a + (c - a) * (y - b) / (d - b)
        };
        self.ends().map(|ends| ends.map(klein)).filter(is_crossed).count() % 2 == 1
    }

    fn distance_to_outline(&self, point: SurfacePoint) -> f64 {
        let to_side = |[from, to]: [SurfacePoint; 2]| {
            let back = Isometry::along(from, to).inverse();
            let ([x, y, height], [end, _, end_height]) =
                ((back * point).in_space(), (back * to).in_space());
            if (0.0..end / end_height).contains(&(x / height)) {
                y.abs()
            } else {
                point.distance(from)
            }
        };
        let to_equator = || (point.size() - FRAC_PI_2).abs();
        self.ends().map(to_side).reduce(f64::min).unwrap_or_else(to_equator)
    }

    /// The `most` deck transformations that move the origin least, and by no more than this `distance`. The identity is first.
    pub fn deck_transformations(&self, distance: f64, most: usize) -> Vec<Isometry> {
        const MOST_GENERATORS: usize = 600;
        let origin = SurfacePoint::origin(self.viewpoint.isometry.centre().curvature());
        let (mut met, mut found) = (PointSet::new(1e-7), vec![Isometry::to(origin)]);
        met.add(0, origin, 0);
        let (mut queue, mut nearest) = (BinaryHeap::from([Reverse((0, 0))]), Vec::new());
        while let Some(Reverse((_, index))) = queue.pop().filter(|_| nearest.len() < most) {
            let own = found[index];
            nearest.push(own);
            for product in self.generators.iter().take(MOST_GENERATORS).map(|&step| own * step) {
                let centre = product.centre();
                if centre.size() <= distance && met.find(0, centre).is_none() {
                    met.add(0, centre, 0);
                    queue.push(Reverse((centre.size().to_bits(), found.len())));
                    found.push(product);
                }
            }
        }
        nearest
    }

    /// The same, seen after a further `isometry`.
    fn moved(mut self, isometry: Isometry) -> Self {
        self.viewpoint.isometry = isometry * self.viewpoint.isometry;
        self.sides.iter_mut().for_each(|side| side.start = isometry * side.start);
        self.generators.iter_mut().for_each(|own| *own = isometry * *own * isometry.inverse());
        self
    }

    /// The same, with the mean of its corners at the origin, and its first side level.
    fn centred(self) -> Self {
        let corners = self.sides.iter().map(|side| side.start.in_space());
        let sum = corners.fold([0.0; 3], |sum, own| [0, 1, 2].map(|axis| sum[axis] + own[axis]));
        let curvature = self.sides[0].start.curvature();
        let own = self.moved(Isometry::to(SurfacePoint::from_space(sum, curvature)).inverse());
        let middle = own.sides[0].start.towards(own.sides[1].start, 0.5);
        own.moved(Isometry::turn(-FRAC_PI_2 - middle.angle(), curvature))
    }

    fn has_few_even_sides(&self, euler: i64) -> bool {
        let lengths = || self.ends().map(|[from, to]| from.distance(to));
        self.sides.len() as i64 <= 6 - 3 * euler
            && lengths().fold(f64::MAX, f64::min) >= 0.4 * lengths().fold(0.0, f64::max)
    }
}

impl SurfaceDrawing {
    /// The domain for a picture. On the Klein bottle it has so many `sides`, if 4 or 6 are asked for.
    #[doc(hidden)]
    pub fn domain(&self, sides: Option<usize>) -> Domain {
        let (euler, edges) = (self.map().euler(), self.map().graph().edge_count());
        let mut own = Domain {
            viewpoint: self.viewpoint(),
            sides: Vec::new(),
            is_dirichlet: true,
            generators: Vec::new(),
        };
        if self.curvature() == Curvature::Spherical {
            let tilted = self
                .base_points()
                .map(|(_, point)| own.clone().moved(Isometry::to(point).inverse()));
            return self.first_clear(std::iter::once(own.clone()).chain(tilted)).unwrap_or(own);
        }
        (own.sides, own.generators) = self.dirichlet_domain(self.gluings().into_iter());
        if own.sides.first().is_none_or(|side| side.partner.is_none()) {
            return own;
        } else if self.curvature() == Curvature::Flat {
            return sides.and_then(|sides| self.flat_domain(&own, sides)).unwrap_or(own);
        } else if euler < LOOPS_UP_TO.0 || edges > LOOPS_UP_TO.1 || own.has_few_even_sides(euler) {
            return own;
        }
        let mut all =
            Vec::from_iter(self.base_points().flat_map(|base| self.systems_of_loops(&own, base)));
        all.sort_by_cached_key(|domain| domain.radius().to_bits());
        all.truncate(if edges > CLEARED_UP_TO { 1 } else { 8000 / edges.max(40) });
        let cost = |domain: &Domain| {
            let (clearance, furthest) = self.vertices_in(domain);
            domain.radius() + furthest + 3.0 * (1.0 - clearance)
        };
        let best = all.into_iter().min_by_key(|domain| (1e4 * cost(domain)) as u64).unwrap_or(own);
        // Only steps to the neighbours of its new middle reach the nearest copies first.
        Domain { generators: self.dirichlet_domain(best.generators.iter().copied()).1, ..best }
    }

    /// The centres of some faces, and then points beside those, which no symmetry fixes.
    fn base_points(&self) -> impl Iterator<Item = (Face, SurfacePoint)> {
        // The work for each grows with the square of the number of sides.
        let count = (240 / self.map().euler().pow(2).max(1)).clamp(3, 30) as usize;
        let faces = move || self.map().faces().step_by(self.map().face_count().div_ceil(count));
        let beside = move |(corner, share): (usize, f64), face: Face| {
            let (tile, centre) = (self.tile(face), self.tile_centre(face));
            let [from, to] = [corner, corner + 1].map(|at| self.point(&tile[at % tile.len()]));
            (face, centre.towards(from.towards(to, 0.37), share))
        };
        let steps = [(0, 0.0), (0, 0.01), (0, 0.5), (1, 0.5), (2, 0.5)];
        steps.into_iter().flat_map(move |step| faces().map(move |face| beside(step, face)))
    }

    /// The Dirichlet domain round a point near this `face`, given that round the origin.
    fn dirichlet_round(&self, known: &Domain, face: Face, frame: Isometry) -> Domain {
        let mut own = known.clone().moved(frame.inverse());
        (own.sides, own.generators) = self.dirichlet_domain(own.generators.into_iter());
        own.viewpoint.face = face;
        own
    }

    fn systems_of_loops(&self, known: &Domain, (face, point): (Face, SurfacePoint)) -> Vec<Domain> {
        const MOST_ROOTS: usize = 9;
        let own = self.dirichlet_round(known, face, Isometry::to(point));
        let Some(triangles) = Triangles::new(&own.generators, self.map().euler()) else {
            return Vec::new();
        };
        let roots = (0..own.generators.len()).step_by(own.generators.len().div_ceil(MOST_ROOTS));
        let polygons = roots.filter_map(|root| triangles.polygon(root));
        polygons
            .map(|sides| Domain { sides, is_dirichlet: false, ..own.clone() }.centred())
            .collect()
    }

    /// The Dirichlet domain is a rectangle round a point on the axis of a glide reflection, and a hexagon round others.
    fn flat_domain(&self, known: &Domain, sides: usize) -> Option<Domain> {
        const STEPS: u32 = 12;
        let glide = *known.generators.iter().find(|own| own.is_mirror())?;
        let frames_near = |glide: Isometry| {
            let on_axis = SurfacePoint::origin(Curvature::Flat).towards(glide.centre(), 0.5);
            let (axis, length) =
                (Isometry::along(on_axis, glide * on_axis), on_axis.distance(glide * on_axis));
            (0..STEPS * STEPS).map(move |step| {
                let [along, across] = [step % STEPS, step / STEPS]
                    .map(|own| length * f64::from(own) / f64::from(4 * STEPS));
                axis * Isometry::to(SurfacePoint::in_plane([2.0 * along, across], Curvature::Flat))
            })
        };
        // The bottle has two axes, and vertices may lie on one.
        let translations = known.generators.iter().filter(|own| !own.is_mirror());
        let frames = std::iter::once(glide)
            .chain(translations.map(|&own| own * glide))
            .flat_map(frames_near);
        let all = frames.map(|frame| self.dirichlet_round(known, known.viewpoint.face, frame));
        self.first_clear(
            all.filter(|own| own.sides.len() == sides && own.sides[0].partner.is_some()),
        )
    }

    /// The first of the `domains` that keeps clear of the vertices, or else the one that comes nearest to that.
    fn first_clear(&self, domains: impl Iterator<Item = Domain>) -> Option<Domain> {
        let mut best: Option<(f64, Domain)> = None;
        for own in domains {
            let is_large = self.map().graph().edge_count() > CLEARED_UP_TO;
            let clearance = if is_large { 1.0 } else { self.vertices_in(&own).0 };
            if clearance > 0.4 {
                return Some(own);
            } else if best.as_ref().is_none_or(|(most, _)| clearance > most + 1e-6) {
                best = Some((clearance, own));
            }
        }
        best.map(|(_, own)| own)
    }

    /// From 0 to 1, how well `domain` keeps clear of the vertices; and the distance of the furthest inside it.
    fn vertices_in(&self, domain: &Domain) -> (f64, f64) {
        let mut viewpoint = domain.viewpoint;
        let reach =
            domain.radius().max((viewpoint.isometry * self.tile_centre(viewpoint.face)).size());
        let range = ViewRange::within(if domain.sides.is_empty() { 4.0 } else { reach });
        self.tiling(&mut viewpoint, range).vertices.iter().fold(
            (1.0, 0.0),
            |(clearance, furthest), own| {
                let size = if domain.contains(own.point) { own.point.size() } else { 0.0 };
                (
                    f64::min(
                        clearance,
                        domain.distance_to_outline(own.point) / (CLEARANCE * own.room),
                    ),
                    size.max(furthest),
                )
            },
        )
    }
}
