//! What a drawing costs at one node: its crossings, its lack of room, and the lengths of its edges.
//!
//! The node is tried at many places along a line. An *arm* is a segment from it to a neighbour, which stays
//! fixed, and an *obstacle* is any other segment. Think of a lamp at that neighbour: the arm crosses the
//! obstacle just if the node is in its shadow. The shadow is convex, so it meets the line in one interval.
//! That gives the cost at all places in little more time than at one.

use toroidal_core::{Drawing, Point};

use super::Polylines;
use super::surroundings::{Arm, Obstacle};
use crate::plane::{cross, dot, minus, norm, plus, times};
use crate::separation::least_distance;

/// The cost of two vertices that are too close. It is below that of a dear crossing.
const OVERLAP: f64 = 100.0;

/// The terms of the cost. A crossing usually costs 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Prices {
    pub(super) crossing: f64,
    pub(super) bend: f64,
    /// For the square of an edge's length.
    pub(super) length: f64,
    /// Two vertices repel with this strength, up to `vertex_reach` apart.
    pub(super) vertex: f64,
    pub(super) vertex_reach: f64,
    pub(super) least_distance: f64,
    /// The same for a vertex and an edge.
    pub(super) edge: f64,
    pub(super) edge_reach: f64,
}

impl Prices {
    pub(super) fn suiting(polylines: &Polylines) -> Self {
        let (graph, lengths) = (&polylines.graph, &polylines.lengths);
        let total = lengths.values().iter().sum::<f64>().max(1.0);
        let relative =
            lengths.iter().map(|(edge, own)| (own / polylines.natural_lengths[edge]).powi(2));
        // Where edges are dense, no vertex can keep far from them all.
        let gap = graph.vertex_count() as f64 / total;
        Self {
            crossing: 1.0,
            bend: 0.5,
            length: 0.2 * graph.edge_count() as f64 / relative.sum::<f64>().max(1.0),
            vertex: 0.12 * (0.25 / gap).max(1.0),
            vertex_reach: 1.0,
            least_distance: 1.01 * least_distance(polylines.cell, graph.vertex_count()),
            edge: 0.08,
            edge_reach: (1.2 * gap).min(0.35),
        }
    }
}

/// It falls from 1 / `softness` to 0 as the distance grows to its reach. `x` is the square of their ratio.
#[inline(always)]
fn repulsion(x: f64, softness: f64) -> f64 {
    let room = if x < 1.0 { 1.0 - x } else { 0.0 };
    room * room / (x + softness)
}

#[inline(always)]
fn square_distance(point: Point, [from, to]: [Point; 2]) -> f64 {
    let (along, gap) = (minus(to, from), minus(point, from));
    let share = dot(gap, along) / (dot(along, along) + f64::MIN_POSITIVE);
    let share = if share > 0.0 { share } else { 0.0 };
    let rest = minus(gap, times(if share < 1.0 { share } else { 1.0 }, along));
    dot(rest, rest)
}

/// Whether both `points` are more than `reach` to one side of the line, or beyond one end of it.
#[inline(always)]
fn is_clear_of([from, to]: [Point; 2], points: [Point; 2], reach: f64) -> bool {
    let along = minus(to, from);
    let (square, gaps) = (dot(along, along), points.map(|point| minus(point, from)));
    let ([p, q], [s, t]) = (gaps.map(|gap| cross(along, gap)), gaps.map(|gap| dot(along, gap)));
    let margin = reach * square.sqrt();
    let both_above = |a: f64, b: f64, limit: f64| (a > limit) & (b > limit);
    both_above(p, q, margin)
        | both_above(-p, -q, margin)
        | both_above(-s, -t, margin)
        | both_above(s, t, square + margin)
}

/// The shares of the way from `first` to `last` between which the segment to `end` crosses `[a, b]`.
#[inline(always)]
fn shadow(end: Point, [a, b]: [Point; 2], [first, last]: [Point; 2]) -> Option<[f64; 2]> {
    let (to_a, to_b, along) = (minus(a, end), minus(b, end), minus(b, a));
    let sign = 1f64.copysign(cross(to_a, to_b));
    // The node must lie beyond the obstacle, and between the rays through its ends.
    let sides = |at: Point| {
        let ray = minus(at, end);
        [sign * cross(minus(at, a), along), sign * cross(to_a, ray), sign * cross(ray, to_b)]
    };
    let (before, after) = (sides(first), sides(last));
    if (0..3).fold(false, |is_out, i| is_out | ((before[i] <= 0.0) & (after[i] <= 0.0))) {
        return None;
    }
    let (mut low, mut high) = (-1.0, 1.0);
    for (before, after) in before.into_iter().zip(after) {
        let root = before / (before - after);
        low = if (before <= 0.0) & (root > low) { root } else { low };
        high = if (after <= 0.0) & (root < high) { root } else { high };
    }
    (low < high).then_some([low, high])
}

impl Polylines {
    /// The cost with `node` at each of `N` evenly spaced places between two `ends`, for which its
    /// surroundings must be gathered. A term that also depends on nodes that move `with` this one is
    /// shared among them.
    pub(super) fn costs<const N: usize>(
        &mut self,
        node: u32,
        ends: [Point; 2],
        with: impl Fn(u32) -> bool,
    ) -> [f64; N] {
        let step = times(1.0 / (N.max(2) - 1) as f64, minus(ends[1], ends[0]));
        let places: [Point; N] = std::array::from_fn(|k| plus(ends[0], times(k as f64, step)));
        let (around, prices) = (&self.around, self.prices);
        let share = |nodes: &[u32]| 1.0 / (1 + nodes.iter().filter(|&&n| with(n)).count()) as f64;
        let ends_of =
            |other: &Obstacle| self.segments[other.number as usize].map_or([0; 2], |s| s.ends);

        let mut costs = [0.0; N];
        let mut found = 0;
        for arm in &around.arms {
            for other in &around.obstacles {
                let Some([low, high]) = shadow(arm.end, other.ends, ends) else { continue };
                let [a, b] = ends_of(other);
                let price = prices.crossing * share(&[arm.node, a, b]);
                let after = |share: f64| (share * (N - 1) as f64 + 1.0) as usize;
                let first = if low < 0.0 { 0 } else { after(low) };
                costs.get_mut(first).into_iter().for_each(|cost| *cost += price);
                costs.get_mut(after(high)).into_iter().for_each(|cost| *cost -= price);
                found += 1;
            }
        }
        (1..N).for_each(|k| costs[k] += costs[k - 1]);

        let mut terms = 0;
        macro_rules! add {
            (|$at:ident| $term:expr) => {{
                costs.iter_mut().zip(&places).for_each(|(cost, &$at)| *cost += $term);
                terms += 1;
            }};
        }
        let near_edge = |square: f64| repulsion(square * prices.edge_reach.powi(-2), 0.01);
        for &Arm { end, node: far, edge } in &around.arms {
            // The two arms of a bend are one edge, and are paid for together below.
            if self.is_vertex(node) {
                let price = prices.length * share(&[far]) / self.natural_lengths[edge].powi(2);
                let rest = self.lengths[edge] - norm(end);
                add!(|at| price * (rest + norm(minus(at, end))).powi(2));
            }
            for &(vertex, number) in around.vertices.iter().filter(|(vertex, _)| *vertex != end) {
                if may_pass(end, ends, vertex, prices.edge_reach) {
                    let price = prices.edge * share(&[far, number]);
                    add!(|at| price * near_edge(square_distance(vertex, [end, at])));
                }
            }
        }
        if self.is_vertex(node) {
            for &(vertex, number) in &around.vertices {
                if square_distance(vertex, ends) < prices.vertex_reach.powi(2) {
                    let (share, least) = (share(&[number]), prices.least_distance.powi(2));
                    add!(|at| {
                        let square = dot(minus(at, vertex), minus(at, vertex));
                        let overlap = if square < least {
                            OVERLAP * (1.0 - 0.5 * square / least)
                        } else {
                            0.0
                        };
                        share
                            * (overlap
                                + prices.vertex
                                    * repulsion(square * prices.vertex_reach.powi(-2), 0.001))
                    });
                }
            }
        } else if let [a, b] = around.arms[..] {
            let price = prices.length / self.natural_lengths[a.edge].powi(2);
            let rest = self.lengths[a.edge] - norm(a.end) - norm(b.end);
            add!(|at| price * (rest + norm(minus(at, a.end)) + norm(minus(at, b.end))).powi(2));
        }
        // A bend needs less room than a vertex, and none from the rest of its own edge.
        let strength = if self.is_vertex(node) { prices.edge } else { 0.1 * prices.edge };
        for other in &around.obstacles {
            if !is_clear_of(other.ends, ends, prices.edge_reach) {
                let price = strength * share(&ends_of(other));
                add!(|at| price * near_edge(square_distance(at, other.ends)));
            }
        }
        let pairs = (around.arms.len() + 1) * (around.obstacles.len() + around.vertices.len());
        self.steps += (5 * pairs + 25 * found + terms * (20 + 2 * N)) as u64;
        costs
    }

    /// The cost with `node` where it is.
    pub(super) fn cost(&mut self, node: u32, with: impl Fn(u32) -> bool) -> f64 {
        self.look_around(node, [[0.0; 2]; 2]);
        let [cost] = self.costs(node, [[0.0; 2]; 2], with);
        cost + self.prices.crossing * self.crossings_of_arms([0.0; 2]) as f64
    }
}

/// Whether a segment from `end` to a point between `ends` may come within `reach` of `point`.
#[inline(always)]
fn may_pass(end: Point, ends: [Point; 2], point: Point, reach: f64) -> bool {
    let (gap, rays) = (minus(point, end), ends.map(|at| minus(at, end)));
    let squares = rays.map(|ray| dot(ray, ray));
    let longest = if squares[0] > squares[1] { squares[0] } else { squares[1] }.sqrt();
    let ([p, q], [s, t]) = (rays.map(|ray| cross(ray, gap)), rays.map(|ray| dot(ray, gap)));
    let margin = reach * longest;
    !(((p > margin) & (q > margin))
        | ((p < -margin) & (q < -margin))
        | ((s < -margin) & (t < -margin))
        | (dot(gap, gap) > (longest + reach).powi(2)))
}

/// Whether no vertex seems to sit on another, or on an edge.
pub fn has_room(drawing: &Drawing) -> bool {
    let mut polylines = Polylines::new(drawing);
    let Prices { least_distance, edge_reach, .. } = polylines.prices;
    drawing.graph().vertices().all(|v| {
        polylines.look_around(v.0, [[0.0; 2]; 2]);
        let is_clear =
            |other: &Obstacle| square_distance([0.0; 2], other.ends).sqrt() > 0.03 * edge_reach;
        polylines.around.obstacles.iter().all(is_clear)
            && polylines
                .around
                .vertices
                .iter()
                .all(|&(other, _)| norm(other) > 0.85 * least_distance)
    })
}
