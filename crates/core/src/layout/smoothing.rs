//! Spreads a crossing-free drawing of a triangulation more evenly, and keeps it crossing-free.
//!
//! Each triangle pays the symmetric Dirichlet energy of its distortion from an equilateral one of
//! average area, which is infinite when it is flat. Vertices take Newton steps in turn, and edges
//! that are only scaffolding are flipped where that pays.

use super::mutable_map::MutableMap;
use crate::drawing::Metric;
use crate::{Control, Dart, Drawing, Point, Table, Vertex};

/// The sweeps are as many as the square root of the vertices suggests, within this many moves.
const MOST_MOVES: usize = 1_500_000;
/// A step beyond the local optimum spreads a change faster.
const OVERSHOOT: f64 = 1.6;

struct Smoother {
    mesh: MutableMap,
    positions: Table<Vertex, Point>,
    anchors: Table<Vertex, Dart>,
    /// An upper triangular map from the cell's basis to a plane in which the mean doubled area is 1.
    frame: [f64; 3],
}

/// Edges from `fixed_edges` on may be flipped.
pub(super) fn smoothed(
    mesh: MutableMap,
    start: &Drawing,
    fixed_edges: usize,
    metric: Metric,
    control: &Control,
) -> Drawing {
    let count = mesh.vertex_count;
    let [xx, xy, yy] = metric;
    let frame = [xx.sqrt(), xy / xx.sqrt(), (yy - xy * xy / xx).sqrt()];
    let scale = (count as f64 / (frame[0] * frame[2])).sqrt();
    let (anchors, positions) = (mesh.anchors(), start.positions().clone());
    let mut smoother = Smoother { mesh, positions, anchors, frame: frame.map(|x| x * scale) };
    let mut fan = Vec::new();
    for sweep in 0..(8 * count.isqrt().max(4)).min(MOST_MOVES / count) {
        if control.check().is_err() {
            break;
        }
        (0..count).for_each(|v| smoother.relax(Vertex::new(v), &mut fan));
        if sweep % 2 == 1 {
            let free = smoother.mesh.edges().skip(fixed_edges);
            free.for_each(|edge| smoother.flip_if_better(edge.dart()));
        }
    }
    smoother.mesh.drawing(smoother.positions)
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

/// The sum of the squared sides of the triangle 0, `a`, `b`.
fn squares(a: Point, b: Point) -> f64 {
    [a, b, minus(a, b)].iter().map(|side| side[0] * side[0] + side[1] * side[1]).sum()
}

fn energy(a: Point, b: Point) -> f64 {
    let area = cross(a, b);
    if area > 0.0 { squares(a, b) * (1.0 + 1.0 / (area * area)) } else { f64::INFINITY }
}

impl Smoother {
    fn vector(&self, dart: Dart) -> Point {
        let [x, y] = self.mesh.displacement(dart, &self.positions);
        [self.frame[0] * x + self.frame[1] * y, self.frame[2] * y]
    }

    /// `fan` is scratch space. A vertex with a loop stays, since its neighbours would move with it.
    fn relax(&mut self, v: Vertex, fan: &mut Vec<Point>) {
        let darts = self.mesh.rotations.around(self.anchors[v]);
        if darts.clone().any(|dart| self.mesh.is_loop(dart)) {
            return;
        }
        fan.clear();
        fan.extend(darts.map(|dart| self.vector(dart)));
        fan.push(fan[0]);
        let (mut downhill, mut curvature, mut before) = ([0.0; 2], [0.0; 3], 0.0);
        for (a, b) in fan.iter().copied().zip(fan[1..].iter().copied()) {
            let (inverse, size, normal) =
                (cross(a, b).recip(), squares(a, b), [a[1] - b[1], b[0] - a[0]]);
            let (weight, push) = (1.0 + inverse * inverse, 2.0 * size * inverse.powi(3));
            downhill =
                [0, 1].map(|i| downhill[i] + 2.0 * weight * (a[i] + b[i]) + push * normal[i]);
            let stiffness = 3.0 * push * inverse;
            curvature[0] += 4.0 * weight + stiffness * normal[0] * normal[0];
            curvature[1] += stiffness * normal[0] * normal[1];
            curvature[2] += 4.0 * weight + stiffness * normal[1] * normal[1];
            before += size * weight;
        }
        let ([xx, xy, yy], [gx, gy]) = (curvature, downhill);
        let newton = [yy * gx - xy * gy, xx * gy - xy * gx].map(|x| x / (xx * yy - xy * xy));
        let after = |step: Point| {
            fan.windows(2).map(|p| energy(minus(p[0], step), minus(p[1], step))).sum::<f64>()
        };
        let mut steps = [OVERSHOOT, 0.7, 0.2].into_iter().map(|share| newton.map(|x| share * x));
        if let Some([x, y]) = steps.find(|&step| after(step) < before) {
            let y = y / self.frame[2];
            let [old_x, old_y] = self.positions[v];
            self.positions[v] = [old_x + (x - self.frame[1] * y) / self.frame[0], old_y + y];
        }
    }

    fn flip_if_better(&mut self, dart: Dart) {
        let rotations = &self.mesh.rotations;
        let (to_right, to_left) = (rotations.previous[dart], rotations.next[dart]);
        let [right, far, left] = [to_right, dart, to_left].map(|dart| self.vector(dart));
        let flipped = energy(right, left) + energy(minus(left, far), minus(right, far));
        if flipped < 0.99 * (energy(right, far) + energy(far, left)) {
            let corners = [rotations.along(to_right), to_left.twin()];
            let wrap = self.mesh.wraps.along(to_left) - self.mesh.wraps.along(to_right);
            for (end, anchor) in [(dart, to_left), (dart.twin(), rotations.along(dart))] {
                self.anchors[self.mesh.tails[end]] = anchor;
                self.mesh.rotations.remove(end);
            }
            for (end, corner) in [dart, dart.twin()].into_iter().zip(corners) {
                self.mesh.rotations.splice(corner, end);
                self.mesh.tails[end] = self.mesh.tails[corner];
            }
            self.mesh.wraps[dart.edge()] = wrap;
        }
    }
}
