//! Placements that keep all vertices apart, for drawings that will have crossings anyway.

use std::f64::consts::TAU;

use crate::{Drawing, Graph, Point, Table, Vertex};

/// The golden angle, in turns: points stepped round by it never line up.
const GOLDEN: f64 = 0.381_966_011_250_105_1;

/// Vertices closer than this share of their even spacing count as one point.
const CROWDED: f64 = 0.02;

impl Drawing {
    /// The vertices spread evenly over the torus, with shortest edges. It takes no search, and
    /// makes no attempt to avoid crossings.
    pub fn scattered(graph: &Graph) -> Drawing {
        let count = graph.vertex_count() as f64;
        let mut positions = Table::filled(graph.vertex_count(), [0.0; 2]);
        for (v, rank) in graph.breadth_first_forest().order.into_iter().zip((0..).map(f64::from)) {
            positions[v] =
                [(rank + 0.5) / count, (0.3 + rank * rank / count / 7.0 + rank * GOLDEN).fract()];
        }
        Drawing::with_shortest_edges(graph.clone(), positions)
    }

    /// The same straight-line drawing, with vertices that share a point set round it.
    pub fn separated(&self) -> Drawing {
        let spacing = (self.graph.vertex_count() as f64).sqrt().recip();
        let boxes = (1.0 / (CROWDED * spacing)).ceil();
        // The odd offset keeps the sides of the boxes off the points of a lattice.
        let key = |v: Vertex| self.positions[v].map(|x| ((x * boxes + GOLDEN) % boxes) as u32);
        let mut order: Vec<_> = self.graph.vertices().map(|v| (key(v), v)).collect();
        order.sort_unstable();
        let mut positions = self.positions.clone();
        for crowd in order.chunk_by(|a, b| a.0 == b.0).filter(|crowd| crowd.len() > 1) {
            for (&(_, v), rank) in crowd.iter().zip((0..).map(f64::from)) {
                let radius = 0.3 * spacing * (rank + 0.5).sqrt();
                let (sin, cos) = (TAU * GOLDEN * (rank + 1.0)).sin_cos();
                let [x, y]: Point = positions[v];
                positions[v] = [x + radius * cos, y + radius * sin];
            }
        }
        let apart = Drawing::from_unwrapped(self.graph.clone(), positions, self.wraps.clone());
        Drawing { cell: self.cell, ..apart }
    }
}
