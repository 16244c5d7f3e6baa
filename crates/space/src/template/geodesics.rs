//! The triangles of the template that a geodesic passes through.
//!
//! In the hyperbolic plane, an error grows by a factor e for each unit of length that a geodesic is followed. So a long
//! one is cut at points that are found from both of its ends, whose coordinates grow more exact with distance.

use glam::DVec3;
use toroidal_core::unstable::SurfacePoint;
use toroidal_core::{Curvature, Dart, Vertex};

use super::Template;
use crate::walks::{Walk, reduced};

/// A geodesic up to this length is followed in one go.
const SHORT: f64 = 13.0;
/// A longer one is cut no nearer than this to an end.
const MARGIN: f64 = 2.0;
/// No geodesic that is followed in one go passes more triangles.
const MOST_STEPS: usize = 20_000;
/// A walk is cut no more often than this within itself.
const MOST_DEPTH: usize = 40;

/// A point of the template, in the frame of the triangle that holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub(crate) triangle: Vertex,
    pub(crate) point: SurfacePoint,
}

fn vector(point: SurfacePoint) -> DVec3 {
    point.in_space().into()
}

/// That of length 1, even where its square would overflow.
pub(crate) fn direction(point: SurfacePoint) -> DVec3 {
    (vector(point) / vector(point).abs().max_element()).normalize()
}

impl Template {
    /// The walk along the geodesic to `goal`, which is given in the frame of `start`, and where it ends.
    pub(crate) fn follow(&self, start: Spot, mut goal: SurfacePoint) -> Option<(Walk, Spot)> {
        let (mut triangle, mut here, mut walk) = (start.triangle, self.weights(start), Walk::new());
        while walk.len() < MOST_STEPS {
            let own = &self.triangles[triangle];
            let there = own.to_weights * vector(goal);
            let exit = |corner: usize| own.exits[(corner + 1) % 3];
            let is_ahead =
                |&corner: &usize| there[corner] < 0.0 && walk.last() != Some(&exit(corner).twin());
            let share =
                |corner: usize| here[corner].max(0.0) / (here[corner].max(0.0) - there[corner]);
            let Some(corner) =
                (0..3).filter(is_ahead).min_by(|&a, &b| share(a).total_cmp(&share(b)))
            else {
                return there.is_finite().then_some((walk, Spot { triangle, point: goal }));
            };
            let (crossing, dart) = (here.lerp(there, share(corner)), exit(corner));
            (triangle, goal) = (self.dual.graph().head(dart), self.gluings[dart.twin()] * goal);
            let weight = |node| {
                own.corners.iter().position(|&other| other == node).map_or(0.0, |at| crossing[at])
            };
            here =
                DVec3::from(self.triangles[triangle].corners.map(weight)) / crossing.element_sum();
            walk.push(dart);
        }
        None
    }

    /// The two ends, as seen from each triangle of the `walk` between them.
    fn ends_along(&self, [start, end]: [Spot; 2], walk: &[Dart]) -> Vec<[SurfacePoint; 2]> {
        let mut ends = vec![[start.point, end.point]; walk.len() + 1];
        for at in 0..walk.len() {
            ends[at + 1][0] = self.gluings[walk[at].twin()] * ends[at][0];
            let back = walk.len() - 1 - at;
            ends[back][1] = self.gluings[walk[back]] * ends[back + 1][1];
        }
        ends
    }

    /// On which side of the line through the `ends` each corner of `triangle` is, and how far.
    fn offsets(&self, triangle: Vertex, ends: [SurfacePoint; 2]) -> DVec3 {
        let [from, to] = ends.map(direction);
        self.triangles[triangle].vectors.transpose() * from.cross(to - from)
    }

    /// Where the geodesic between the `ends` crosses each side of its `walk`. That is told by the weight of the higher
    /// of the side's two points.
    pub(crate) fn crossings(&self, ends: [Spot; 2], walk: &[Dart]) -> Vec<f64> {
        let crossing = |(&dart, seen): (&Dart, [SurfacePoint; 2])| {
            let triangle = self.dual.graph().tail(dart);
            let (own, offsets) = (&self.triangles[triangle], self.offsets(triangle, seen));
            let side = own.exits.iter().position(|&exit| exit == dart).unwrap_or(0);
            let mut corners = [side, (side + 1) % 3];
            corners.sort_by_key(|&corner| own.corners[corner]);
            offsets[corners[0]] / (offsets[corners[0]] - offsets[corners[1]])
        };
        walk.iter().zip(self.ends_along(ends, walk)).map(crossing).collect()
    }

    /// The walk of the geodesic between the `ends` that is homotopic to `walk`. `None` if floats do not hold it.
    pub(crate) fn straightened(&self, ends: [Spot; 2], walk: &[Dart]) -> Option<Walk> {
        self.straightened_within(ends, walk, MOST_DEPTH)
    }

    fn straightened_within(&self, ends: [Spot; 2], walk: &[Dart], depth: usize) -> Option<Walk> {
        if walk.len() < 2 && ends[0].triangle == ends[1].triangle {
            return Some(Walk::new());
        }
        let (seen, depth) = (self.ends_along(ends, walk), depth.checked_sub(1)?);
        if self.curvature != Curvature::Hyperbolic || seen[0][1].size() < SHORT {
            let (straight, end) = self.follow(ends[0], seen[0][1])?;
            return (end.triangle == ends[1].triangle).then_some(straight);
        }
        let through = |at: usize, spot: Spot| {
            let before = self.straightened_within([ends[0], spot], &walk[..at], depth)?;
            let after = self.straightened_within([spot, ends[1]], &walk[at..], depth)?;
            Some(reduced(before.into_iter().chain(after)))
        };
        let triangle = |at: usize| self.dual.graph().tail(walk[at]);
        let balance = |&at: &usize| seen[at][0].size().min(seen[at][1].size());
        let is_between = |&at: &usize| {
            direction(seen[at][0]).truncate().dot(direction(seen[at][1]).truncate()) < 0.0
        };
        let on_line = (0..walk.len())
            .filter(|at| balance(at) > MARGIN && is_between(at))
            .filter_map(|at| Some((at, middle_of_chord(self.offsets(triangle(at), seen[at]))?)))
            .max_by(|a, b| balance(&a.0).total_cmp(&balance(&b.0)));
        match on_line {
            Some((at, weights)) => through(at, self.spot(triangle(at), weights)),
            // Two geodesics that meet at an angle soon come near the third side of their triangle.
            None => {
                let bent = through(walk.len() / 2, self.centre(triangle(walk.len() / 2)))?;
                self.straightened_within(ends, &bent, depth)
            }
        }
    }
}

/// The weights of the middle of a line's chord in a triangle, whose corners have these `offsets` from it. `None` if
/// the line misses the triangle, or nearly does.
fn middle_of_chord(offsets: DVec3) -> Option<DVec3> {
    let crossing = |a: usize| {
        let (b, share) = ((a + 1) % 3, offsets[a] / (offsets[a] - offsets[(a + 1) % 3]));
        (offsets[a] * offsets[b] < 0.0).then(|| DVec3::AXES[a].lerp(DVec3::AXES[b], share))
    };
    let weights = (0..3).filter_map(crossing).sum::<DVec3>() / 2.0;
    (weights.min_element() > 0.02).then_some(weights)
}
