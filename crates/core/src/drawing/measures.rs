//! Measures of how a drawing looks. They use floats, and prove nothing.

use rayon::prelude::*;

use crate::graph::PARALLEL_RUN;
use crate::{Dart, Drawing, Edge, Graph, Map, Point, Vertex, Wrap};

/// An angle is a sliver if it is below about this, divided by the degree of its vertex.
const SLIVER: f64 = 1e-6;

/// A stand-in for the angle of a vector, which grows from 0 to 4 once round.
#[inline]
fn direction([x, y]: Point) -> f64 {
    let slope = x / (x.abs() + y.abs());
    if y < 0.0 { 3.0 + slope } else { 1.0 - slope }
}

impl Drawing {
    pub(crate) fn par_vertices(&self) -> impl ParallelIterator<Item = Vertex> {
        (0..self.graph.vertex_count()).into_par_iter().with_min_len(PARALLEL_RUN).map(Vertex::new)
    }

    /// The order of the terms is fixed, whatever the number of threads.
    pub(crate) fn sum_over_edges<const N: usize>(
        &self,
        term: impl Fn(Edge) -> [f64; N] + Sync,
    ) -> [f64; N] {
        let count = self.graph.edge_count();
        let add = |a: [f64; N], b: [f64; N]| std::array::from_fn(|i| a[i] + b[i]);
        let part = |start: usize| {
            (start..count.min(start + PARALLEL_RUN)).map(|e| term(Edge::new(e))).fold([0.0; N], add)
        };
        Vec::from_par_iter((0..count).into_par_iter().step_by(PARALLEL_RUN).map(part))
            .into_iter()
            .fold([0.0; N], add)
    }

    /// The length of `edge` in the picture, along its bends.
    #[inline]
    pub fn length(&self, edge: Edge) -> f64 {
        if self.bends(edge).is_empty() {
            return self.cell.length(self.displacement(edge.dart()));
        }
        let route = Vec::from_iter(self.route(edge.dart()));
        route.windows(2).map(|p| self.cell.length([p[1][0] - p[0][0], p[1][1] - p[0][1]])).sum()
    }

    /// The mean length of an edge, in units of the spacing that evenly spread vertices would have.
    pub fn mean_length(&self) -> f64 {
        let [total] = self.sum_over_edges(|edge| [self.length(edge)]);
        let spacing = self.cell.area() / self.positions.len() as f64;
        total / self.graph.edge_count().max(1) as f64 / spacing.sqrt()
    }

    /// How uneven the picture is: the standard deviation of the logarithms of the edge lengths.
    /// It is 0 when all edges are equally long.
    pub fn unevenness(&self) -> f64 {
        let sums = self.sum_over_edges(|edge| {
            let log = self.length(edge).max(f64::MIN_POSITIVE).ln();
            [log, log * log]
        });
        let [mean, square] = sums.map(|sum| sum / self.graph.edge_count().max(1) as f64);
        (square - mean * mean).max(0.0).sqrt()
    }

    /// Whether two edges leave a vertex in so nearly one direction that they look like one. Where
    /// averaging flattens part of a graph, rounding alone may keep its edges apart.
    pub fn has_slivers(&self) -> bool {
        let has_sliver = |directions: &mut Vec<f64>, v: Vertex| {
            let straight =
                self.graph.darts_at(v).iter().filter(|dart| self.bends(dart.edge()).is_empty());
            directions.clear();
            directions
                .extend(straight.map(|&dart| direction(self.cell.place(self.displacement(dart)))));
            directions.sort_unstable_by(f64::total_cmp);
            directions.extend(directions.first().map(|first| first + 4.0));
            let least = SLIVER / directions.len() as f64;
            directions.windows(2).any(|pair| pair[1] - pair[0] < least)
        };
        self.par_vertices().map_init(Vec::new, has_sliver).any(|found| found)
    }

    /// This straight-line drawing or its mirror image, if one of them has the rotations of `map`.
    pub fn showing(self, map: &Map) -> Option<Drawing> {
        let turns_like = |next: fn(&Map, Dart) -> Dart| {
            let angle = |dart: Dart| direction(self.displacement(dart));
            let descents = |v| {
                self.graph.darts_at(v).iter().filter(|&&d| angle(next(map, d)) <= angle(d)).count()
            };
            self.par_vertices().all(|v| descents(v) <= 1)
        };
        if turns_like(Map::next_around) {
            return Some(self);
        }
        turns_like(Map::previous_around).then(|| {
            let mirrored = self.transformed(|[x, y]| [x, -y], |Wrap(a, b)| Wrap(a, -b));
            let metric = mirrored.even_metric();
            mirrored.rebased(metric)
        })
    }

    /// The edges near the sides of the cell. On a large torus map they alone are not planar.
    pub fn seams(&self) -> Graph {
        let longest = |axis: usize| {
            let vertices = self.graph.vertices().step_by(self.graph.vertex_count() / 1000 + 1);
            let sample = vertices.flat_map(|v| self.graph.darts_at(v));
            3.0 * sample.map(|&dart| self.displacement(dart)[axis].abs()).fold(0.0, f64::max)
        };
        let reach = [0, 1].map(longest);
        let near = self
            .graph
            .vertices()
            .filter(|&v| (0..2).any(|axis| self.positions[v][axis] < reach[axis]));
        let darts = near.flat_map(|v| self.graph.darts_at(v)).filter(|dart| dart.is_forward());
        self.graph.subgraph(darts.map(|dart| dart.edge())).graph
    }
}
