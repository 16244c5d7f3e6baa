//! A drawing in the plane, from one on the sphere. It keeps the symmetries of its outer face.
//!
//! The sphere is projected from the middle of that face. That crowds the inside, so the points then spread out: edges
//! pull their ends together, and push other points away. All points move at once, and none far enough to pass an edge.

use std::collections::HashSet;
use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64 as Complex;

use super::centre::{Centre, most_symmetric};
use super::{Curvature, Isometry, SurfaceDrawing, SurfacePoint};
use crate::{Control, Drawing, Flag, Map, Table, Wrap};

/// The rounds of spreading, as far as they look at no more than so many pairs of a point and a segment.
const SPREADING: (usize, usize) = (1500, 60_000_000);
/// The same for averaging, which looks at each segment once in a round.
const AVERAGING: (usize, usize) = (5000, 30_000_000);

/// Straight segments between points, the first of which are the vertices.
#[derive(Clone)]
struct Polylines {
    points: Vec<Complex>,
    /// The points of each edge.
    routes: Vec<Vec<usize>>,
}

/// A rotation round the origin, perhaps after complex conjugation, that keeps a drawing.
struct Symmetry {
    turn: Complex,
    is_mirror: bool,
    /// Where it takes each point.
    images: Vec<usize>,
}

impl Symmetry {
    fn apply(&self, point: Complex) -> Complex {
        self.turn * if self.is_mirror { point.conj() } else { point }
    }
}

impl SurfaceDrawing {
    /// Inside the square cell, with no wrap. `None` off the sphere, or if no attempt is free of crossings.
    #[doc(hidden)]
    pub fn in_plane(&self, control: &Control) -> Option<Drawing> {
        let map = self.map();
        (map.euler() == 2).then_some(())?;
        let symmetric = most_symmetric(map).0.into_iter().find_map(|centre| match centre {
            Centre::Face(flag) => Some(map.face_of(flag)),
            Centre::Vertex(_) => None,
        });
        let outer = symmetric.or(map.faces().max_by_key(|&face| self.tile(face).len()))?;
        // A corner of the outer face comes to the top.
        let view = Isometry::turn(-FRAC_PI_2, Curvature::Spherical)
            * Isometry::shift(PI, Curvature::Spherical)
            * Isometry::along(self.tile_centre(outer), self.point(&self.tile(outer)[0])).inverse();
        let projected = self.projected(view, 1);
        let on_rim = map.boundary(outer).flat_map(|dart| &projected.routes[dart.edge().index()]);
        let averaged = || projected.averaged(&Vec::from_iter(on_rim.copied()));
        let curved = [2, 4, 12].into_iter().map(|pieces| self.projected(view, pieces));
        let mut attempts =
            std::iter::once(projected.clone()).chain(std::iter::once_with(averaged)).chain(curved);
        let (start, drawing) =
            attempts.find_map(|own| own.drawing(map).map(|drawing| (own, drawing)))?;
        start.spread(control).drawing(map).or(Some(drawing))
    }

    /// By stereographic projection, with each geodesic in so many `pieces`.
    fn projected(&self, view: Isometry, pieces: u32) -> Polylines {
        let graph = self.map().graph();
        let place = |point: SurfacePoint| {
            let [x, y] = (view * point).z();
            Complex::new(x, y)
        };
        let mut own =
            Polylines { points: vec![Complex::ZERO; graph.vertex_count()], routes: Vec::new() };
        for edge in graph.edges() {
            let corners = Vec::from_iter(
                self.side(Flag::left_of(edge.dart())).0.map(|corner| self.point(corner)),
            );
            let [tail, head] = graph.ends(edge).map(|v| v.index());
            (own.points[tail], own.points[head]) =
                (place(corners[0]), place(corners[corners.len() - 1]));
            let along = corners.windows(2).flat_map(|pair| {
                (0..pieces)
                    .map(|piece| pair[0].towards(pair[1], f64::from(piece) / f64::from(pieces)))
            });
            let first = own.points.len();
            own.points.extend(along.skip(1).map(place));
            own.routes
                .push([tail].into_iter().chain(first..own.points.len()).chain([head]).collect());
        }
        own
    }
}

impl Polylines {
    fn segments(&self) -> Vec<[usize; 2]> {
        self.routes
            .iter()
            .flat_map(|route| route.windows(2))
            .map(|pair| [pair[0], pair[1]])
            .collect()
    }

    /// Tutte's drawing: each point that is not `fixed` at the mean of its neighbours.
    fn averaged(&self, fixed: &[usize]) -> Self {
        let (segments, mut points) = (self.segments(), self.points.clone());
        for _ in 0..AVERAGING.0.min(AVERAGING.1 / segments.len()) {
            let mut sums = Vec::from_iter(points.iter().map(|&own| (own, 1.0)));
            for [a, b] in segments.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
                sums[a] = (sums[a].0 + points[b], sums[a].1 + 1.0);
            }
            points = sums.into_iter().map(|(sum, count)| sum / count).collect();
            fixed.iter().for_each(|&at| points[at] = self.points[at]);
        }
        Self { points, routes: self.routes.clone() }
    }

    fn symmetries(&self) -> Vec<Symmetry> {
        let (points, segments) = (&self.points, self.segments());
        let far = points
            .iter()
            .fold(Complex::ZERO, |far, &own| if own.norm() > far.norm() { own } else { far });
        let (tolerance, mut sorted) = (1e-4 * far.norm(), Vec::from_iter(0..points.len()));
        sorted.sort_by(|&a, &b| points[a].re.total_cmp(&points[b].re));
        let find = |wanted: Complex| {
            let from = sorted.partition_point(|&at| points[at].re < wanted.re - tolerance);
            let near =
                sorted[from..].iter().take_while(|&&at| points[at].re < wanted.re + tolerance);
            near.copied().find(|&at| (points[at] - wanted).norm() < tolerance)
        };
        let joined = HashSet::<_>::from_iter(segments.iter().flat_map(|&[a, b]| [[a, b], [b, a]]));
        let symmetry = |(image, is_mirror): (Complex, bool)| {
            let turn = image / if is_mirror { far.conj() } else { far };
            let mut own = Symmetry { turn: turn / turn.norm(), is_mirror, images: Vec::new() };
            own.images =
                points.iter().map(|&point| find(own.apply(point))).collect::<Option<_>>()?;
            segments
                .iter()
                .all(|ends| joined.contains(&ends.map(|at| own.images[at])))
                .then_some(own)
        };
        let on_rim = points.iter().filter(|own| own.norm() > far.norm() - tolerance);
        on_rim.flat_map(|&own| [(own, false), (own, true)]).filter_map(symmetry).collect()
    }

    /// Lowers the sum of the squared lengths of the segments, and of their inverse squared distances from other points.
    fn spread(mut self, control: &Control) -> Self {
        let (segments, count) = (self.segments(), self.points.len());
        let rounds = SPREADING.0.min(SPREADING.1 / (count * segments.len()));
        let length: f64 =
            segments.iter().map(|&[a, b]| (self.points[a] - self.points[b]).norm()).sum();
        let symmetries = if rounds > 0 { self.symmetries() } else { Vec::new() };
        let points = &mut self.points;
        points.iter_mut().for_each(|own| *own *= 2.0 * segments.len() as f64 / length);
        for _ in (0..rounds).take_while(|_| control.check().is_ok()) {
            let (mut forces, mut stiffness, mut room) =
                (vec![Complex::ZERO; count], vec![0.0; count], vec![f64::MAX; count]);
            for &[a, b] in &segments {
                let along = points[b] - points[a];
                for (end, pull) in [(a, along), (b, -along)] {
                    forces[end] += pull;
                    stiffness[end] += 1.0;
                }
                for at in (0..count).filter(|&at| at != a && at != b) {
                    let share = ((points[at] - points[a]) / along).re.clamp(0.0, 1.0);
                    let away = points[at] - points[a] - share * along;
                    let strength = away.norm_sqr().powi(-2);
                    for (moved, weight) in [(at, 1.0), (a, share - 1.0), (b, -share)] {
                        forces[moved] += weight * strength * away;
                        stiffness[moved] += 3.0 * weight.abs() * strength;
                        room[moved] = room[moved].min(away.norm_sqr());
                    }
                }
            }
            for (at, point) in points.iter_mut().enumerate() {
                let step = 0.7 * forces[at] / stiffness[at];
                *point += step * (0.3 * room[at].sqrt() / step.norm()).min(1.0);
            }
            // Errors of rounding would grow until they break the symmetry.
            let mut means = vec![Complex::ZERO; count];
            for own in &symmetries {
                for (&image, &point) in own.images.iter().zip(&*points) {
                    means[image] += own.apply(point) / symmetries.len() as f64;
                }
            }
            if !symmetries.is_empty() {
                *points = means;
            }
        }
        // The axis of a mirror is set upright.
        let turns =
            symmetries.iter().filter(|own| own.is_mirror).map(|own| (-own.turn.conj()).sqrt());
        let least = turns.max_by_key(|own| (1e6 * own.re) as i64).unwrap_or(Complex::ONE);
        points.iter_mut().for_each(|own| *own *= least);
        self
    }

    /// `None` unless it shows `map`, free of crossings.
    fn drawing(&self, map: &Map) -> Option<Drawing> {
        let graph = map.graph();
        let middle = self.points.iter().sum::<Complex>() / self.points.len() as f64;
        let reach = self.points.iter().map(|own| (own - middle).norm()).fold(0.0, f64::max);
        let place = |at: usize| {
            let point = 0.45 * (self.points[at] - middle) / reach;
            [0.5 + point.re, 0.5 + point.im]
        };
        let positions = (0..graph.vertex_count()).map(place).collect();
        let mut drawing =
            Drawing::new(graph.clone(), positions, Table::filled(graph.edge_count(), Wrap::ZERO))
                .ok()?;
        for (edge, route) in graph.edges().zip(&self.routes) {
            drawing
                .set_bends(edge, route[1..route.len() - 1].iter().map(|&at| place(at)).collect())
                .ok()?;
        }
        let is_clean = !drawing.has_slivers() && drawing.certify_crossing_free().is_some();
        (is_clean && drawing.has_rotations_of(map)).then_some(drawing)
    }
}
