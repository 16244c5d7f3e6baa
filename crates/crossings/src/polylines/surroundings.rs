//! What lies round one node, copied out into the plane with that node at the origin.

use toroidal_core::{Edge, Point};

use super::Polylines;
use crate::plane::{cross, floor, in_basis, minus, norm, plus};

/// Copies of a segment are followed no further than so many cells.
const MOST_COPIES: usize = 8;

/// A segment at the node, given by its far end.
#[derive(Clone, Copy)]
pub(super) struct Arm {
    pub(super) end: Point,
    pub(super) node: u32,
    pub(super) edge: Edge,
}

/// A copy of another segment.
#[derive(Clone, Copy)]
pub(super) struct Obstacle {
    pub(super) ends: [Point; 2],
    pub(super) number: u32,
}

/// A point that two of its parts share has the same bits in both, so such parts never seem to cross.
#[derive(Clone, Default)]
pub(super) struct Surroundings {
    pub(super) arms: Vec<Arm>,
    pub(super) obstacles: Vec<Obstacle>,
    /// Copies of other vertices.
    pub(super) vertices: Vec<(Point, u32)>,
    /// Whether copies of the arms may cross one another.
    pub(super) spans_cell: bool,
    found: Vec<u32>,
}

/// Whether two segments cross at a point inside both.
pub(super) fn segments_cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let separates = |from: Point, to: Point, p: Point, q: Point| {
        cross(minus(to, from), minus(p, from)) * cross(minus(to, from), minus(q, from)) < 0.0
    };
    separates(a, b, c, d) && separates(c, d, a, b)
}

impl Polylines {
    /// Gathers all that the arms of `node` could come near, as it moves between the two `ends`.
    pub(super) fn look_around(&mut self, node: u32, ends: [Point; 2]) {
        let mut around = std::mem::take(&mut self.around);
        let origin = self.points[node as usize];
        let relative =
            |other: u32, wrap: Point| plus(minus(self.points[other as usize], origin), wrap);
        let [a, b] = self.cell.sides().map(norm);
        let widths = [b, a].map(|other| other / self.cell.area());
        let (mut low, mut high) = ([0.0f64; 2], [0.0f64; 2]);
        let mut include = |point: Point, margin: f64| {
            low = [0, 1].map(|axis| low[axis].min(point[axis] - margin * widths[axis]));
            high = [0, 1].map(|axis| high[axis].max(point[axis] + margin * widths[axis]));
        };
        let margin =
            if self.is_vertex(node) { self.prices.vertex_reach } else { self.prices.edge_reach };
        ends.into_iter().for_each(|end| include(in_basis(self.cell, end), margin));
        around.arms.clear();
        for (_, segment, end) in self.segments_at(node) {
            let (far, wrap) = (segment.ends[1 - end], segment.wrap);
            let step = relative(far, if end == 0 { wrap } else { minus([0.0; 2], wrap) });
            include(step, self.prices.edge_reach);
            around.arms.push(Arm { end: self.cell.place(step), node: far, edge: segment.edge });
        }
        around.spans_cell = (0..2).any(|axis| high[axis] - low[axis] >= 1.0);

        let (low, high) = (plus(low, origin), plus(high, origin));
        self.boxes.find([low, high], &mut around.found);
        around.obstacles.clear();
        around.vertices.clear();
        let place = |other: u32, wrap: Point| {
            self.cell.place(plus(minus(self.points[other as usize], origin), wrap))
        };
        for &number in &around.found {
            let Some(segment) = self.segments[number as usize] else { continue };
            if segment.ends.contains(&node) {
                continue;
            }
            let [least, most] = self.bounds(segment);
            let shifts = |axis: usize| {
                let (first, last) =
                    (-floor(most[axis] - low[axis]), floor(high[axis] - least[axis]));
                (first..last.saturating_add(1)).take(MOST_COPIES).map(f64::from)
            };
            for y in shifts(1) {
                for x in shifts(0) {
                    let from = place(segment.ends[0], [x, y]);
                    if self.is_vertex(number) {
                        around.vertices.push((from, number));
                    } else {
                        let to = place(segment.ends[1], plus([x, y], segment.wrap));
                        around.obstacles.push(Obstacle { ends: [from, to], number });
                    }
                }
            }
        }
        self.steps += 150 + 22 * around.found.len() as u64 + 8 * around.obstacles.len() as u64;
        self.around = around;
    }

    /// The crossings of the gathered arms with one another's copies, were their node `at` this point.
    pub(super) fn crossings_of_arms(&mut self, at: Point) -> usize {
        let Surroundings { arms, spans_cell, .. } = &self.around;
        if !spans_cell {
            return 0;
        }
        let mut count = 0;
        for shift in [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]].map(|s| self.cell.place(s)) {
            // Two arms can meet only if together they are longer than the shift.
            let is_long = |arm: &&Arm| 2.0 * norm(minus(arm.end, at)) > norm(shift);
            for (own, other) in
                arms.iter().filter(is_long).flat_map(|a| arms.iter().map(move |b| (a, b)))
            {
                let signs: &[f64] = if is_long(&other) { &[1.0] } else { &[1.0, -1.0] };
                let copy = |&sign: &f64| [at, other.end].map(|p| plus(p, shift.map(|x| sign * x)));
                count +=
                    signs.iter().filter(|sign| segments_cross([at, own.end], copy(sign))).count();
                self.steps += 12;
            }
        }
        count
    }

    /// The edges that cross segment `number`.
    pub(super) fn crossed_by(&mut self, number: u32) -> Vec<Edge> {
        let Some(segment) = self.segments[number as usize] else { return Vec::new() };
        let degree = |node: &u32| self.incident[*node as usize].len();
        self.look_around(segment.ends.into_iter().min_by_key(degree).unwrap_or(0), [[0.0; 2]; 2]);
        let own = self.around.arms.iter().filter(|arm| arm.edge == segment.edge);
        let crossing = own.flat_map(|arm| {
            self.around
                .obstacles
                .iter()
                .filter(|other| segments_cross([[0.0; 2], arm.end], other.ends))
        });
        crossing.filter_map(|other| Some(self.segments[other.number as usize]?.edge)).collect()
    }
}
