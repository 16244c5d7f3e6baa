//! Completes a map to a planarisation, and improves it by taking out and putting back edges and stars.

use toroidal_core::unstable::DisjointSets;
use toroidal_core::{Control, Dart, Edge, Stopped, Vertex};

use super::insertion::Inserter;
use super::map::{Corner, Planarisation};
use crate::Effort;

/// The temperature falls to this share of the first, and in the last twentieth to 0.
const COLDEST: f64 = 0.3;

/// A star is left alone if its searches could pass more darts than this.
const MOST_STAR_WORK: usize = 5_000_000;

impl Planarisation {
    /// Puts in all missing edges: first those that join components, and then the others in `order`.
    pub(super) fn complete(
        &mut self,
        order: &[Edge],
        inserter: &mut Inserter,
        control: &Control,
    ) -> Result<(), Stopped> {
        let graph = self.graph.clone();
        let mut components = DisjointSets::new(graph.vertex_count());
        let (present, missing): (Vec<Edge>, _) =
            order.iter().partition(|edge| self.first[edge.dart()].is_some());
        present.into_iter().for_each(|edge| _ = components.join(graph.ends(edge)));
        let (ties, others): (Vec<Edge>, _) =
            missing.into_iter().partition(|&edge| components.join(graph.ends(edge)));
        for edge in ties {
            self.connect(graph.ends(edge).map(|v| self.any_corner(v)), edge.dart());
        }
        for edge in others {
            control.check()?;
            inserter.insert_edge(self, edge.dart());
        }
        Ok(())
    }

    /// Gives a planar map a handle, over which one of its most crossed edges then runs.
    pub(super) fn add_handle(&mut self, inserter: &mut Inserter) {
        let merit =
            |edge: Edge| self.pieces(edge.dart()).count() as f64 * (1.0 + inserter.rng.f64());
        let mut edges = Vec::from_iter(self.graph.edges().map(merit).zip(self.graph.edges()));
        edges.sort_by(|a, b| b.0.total_cmp(&a.0));
        let Some((_, edge)) = edges.into_iter().find(|(_, e)| self.remove(&[e.dart()]).is_some())
        else {
            return;
        };
        let corners = self.graph.ends(edge).map(|v| {
            let own = inserter.rng.choice(Vec::from_iter(self.darts_at(v)));
            own.map_or(Corner::Bare(v), Corner::LeftOf)
        });
        self.connect(corners, edge.dart());
    }

    /// Cools from `hottest`, and ends as the best that it has seen. It stops early at `least` crossings.
    pub(super) fn anneal(
        &mut self,
        hottest: f64,
        least: u64,
        inserter: &mut Inserter,
        effort: &Effort,
    ) {
        let mut best = self.clone();
        self.steps = 0;
        let mut copied_at = 0;
        while self.crossings > least
            && let Some(progress) = effort.progress(self.steps)
        {
            let temperature =
                if progress < 0.95 { hottest * (1.0 - (1.0 - COLDEST) * progress) } else { 0.0 };
            for _ in 0..4 {
                self.move_at_random(temperature, inserter);
                // While it falls fast, a copy of each new best would take most of the time.
                if self.crossings < best.crossings
                    && self.steps >= copied_at + 4 * self.links.len() as u64
                {
                    best.clone_from(self);
                    copied_at = self.steps;
                }
            }
        }
        if best.crossings < self.crossings {
            *self = best;
        }
    }

    /// Picks a piece, so that an edge with more crossings is likelier, and moves its edge or one end.
    fn move_at_random(&mut self, temperature: f64, inserter: &mut Inserter) {
        self.steps += 50;
        let Some(dart) = self.links[Dart::new(inserter.rng.usize(..self.links.len()))].along else {
            return;
        };
        let tail = self.graph.tail(dart);
        // A star is slower than an edge by its degree, and is picked more often by as much.
        let degree = self.graph.degree(tail);
        if inserter.rng.usize(..degree) < 3
            && degree * self.links.len().min(50_000) < MOST_STAR_WORK
        {
            self.move_star(tail, temperature, inserter);
        } else if self.remove(&[dart]).is_some() {
            inserter.insert_edge(self, dart);
        }
    }

    fn move_star(&mut self, vertex: Vertex, temperature: f64, inserter: &mut Inserter) {
        let mut darts = self.graph.darts_at(vertex).to_vec();
        inserter.rng.shuffle(&mut darts);
        let Some(mut limits) = self.remove(&darts) else { return };
        // The best face is mostly near the old one, and a short search is far cheaper.
        let slack = 1 << inserter.rng.u32(..).trailing_zeros().min(10).div_ceil(2);
        limits.iter_mut().for_each(|limit| *limit += slack);
        inserter.insert_star(self, &darts, &limits, temperature);
    }
}
