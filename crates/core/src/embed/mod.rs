//! The exact test of whether a graph embeds on the torus.
//!
//! A tiny graph goes straight to a search on bit sets. Otherwise the graph is cut into blocks, of
//! which at most one may be non-planar. That one loses its series and parallel edges, meets Euler's
//! bound, and then has each torus embedding of a Kuratowski subgraph extended.

mod all_embeddings;
mod bounds;
mod minimal_subgraph;
mod planarity;
mod series_parallel;
mod tiny;
mod torus;
mod verdict;

use std::cmp::Reverse;

pub use all_embeddings::Embeddings;
use bounds::euler_refutation;
pub use bounds::has_girth;
use minimal_subgraph::{PATIENCE, breadth_first_tree, minimal_subgraph};
pub use planarity::blocks;
use series_parallel::Reduced;
pub use tiny::tiny_verdict;
use torus::{TorusSearch, Wanted};
pub use verdict::{LeastGenus, Refutation, Verdict};

use crate::topology::RotationSystem;
use crate::{Control, Edge, Graph, Map, Stopped, Subgraph};

impl Graph {
    /// Embeds the graph in the plane or on the torus, or proves that it cannot be.
    ///
    /// ```
    /// use toroidal_core::{Control, Verdict, named};
    /// let petersen = named("petersen", 100)?.graph;
    /// assert_eq!(petersen.embed(&Control::default())?.verdict(), Verdict::Toroidal);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn embed(&self, control: &Control) -> Result<LeastGenus, Stopped> {
        control.check()?;
        tiny::embed(self).map_or_else(|| embed_by_blocks(self, control), Ok)
    }

    /// The edges of a subgraph that does not embed on the torus, but does once any edge goes.
    /// `None` if the graph embeds.
    pub fn obstruction(&self, control: &Control) -> Result<Option<Vec<Edge>>, Stopped> {
        let fails = |graph: &Graph| Ok(graph.embed(control)?.map().is_none());
        if !fails(self)? {
            return Ok(None);
        }
        if let Some(edges) = minimal_subgraph(self, &breadth_first_tree(self), 2 * PATIENCE, fails)?
        {
            return Ok(Some(edges));
        }
        // Too many edges of that tree could not be contracted. Those are mostly at vertices of high
        // degree, so this forest avoids them.
        let mut edges: Vec<Edge> = self.edges().collect();
        edges.sort_by_key(|&edge| self.ends(edge).map(|v| self.degree(v)).into_iter().max());
        minimal_subgraph(self, &self.spanning_forest(edges), usize::MAX, fails)
    }
}

fn embed_by_blocks(graph: &Graph, control: &Control) -> Result<LeastGenus, Stopped> {
    // On a vast graph, Euler's bound costs far less than finding the blocks.
    if graph.edge_count() > 1_000_000
        && let Some(proof) = euler_refutation(graph).filter(|_| graph.is_simple())
    {
        return Ok(LeastGenus::NotToroidal(proof));
    }
    let mut rotations = RotationSystem::new(graph.dart_count());
    let mut adopt = |block: &Subgraph, map: &Map| {
        for v in block.graph.vertices() {
            rotations.join(map.rotation(v).map(|dart| block.dart(dart)));
        }
    };
    let mut hard = None;
    let blocks = graph.blocks();
    let is_one_block = blocks.first().is_some_and(|edges| edges.len() == graph.edge_count());
    for edges in blocks.into_iter().filter(|edges| edges.len() > 1) {
        control.check()?;
        let block = graph.subgraph(edges);
        if let Some(map) = block.graph.planar_map() {
            adopt(&block, &map);
        } else if hard.replace(block).is_some() {
            return Ok(LeastGenus::NotToroidal(Refutation::TwoNonPlanarBlocks));
        }
    }
    if let Some(block) = &hard {
        let reduced = Reduced::new(&block.graph);
        if let Some(proof) = euler_refutation(&reduced.graph) {
            return Ok(LeastGenus::NotToroidal(proof));
        }
        control.report("search", None);
        let found = match tiny::embed(&reduced.graph) {
            Some(answer) => answer.map().cloned(),
            None => TorusSearch::new(&reduced.graph, Wanted::One, control)?.next(control)?,
        };
        let Some(map) = found else { return Ok(LeastGenus::NotToroidal(Refutation::Search)) };
        adopt(block, &reduced.expand(&map));
    }
    if !is_one_block {
        join_blocks(graph, &mut rotations);
    }
    let map = Map::from_successors(graph.clone(), rotations.next);
    assert_eq!(map.genus(), usize::from(hard.is_some()), "the embedding has the wrong genus");
    Ok(if hard.is_some() { LeastGenus::Toroidal(map) } else { LeastGenus::Planar(map) })
}

/// Joins the rotations that the blocks have at each vertex. Each block opens in its largest face, so
/// that blocks lie side by side and not inside one another.
fn join_blocks(graph: &Graph, rotations: &mut RotationSystem) {
    for edge in graph.edges().filter(|&edge| graph.ends(edge)[0] == graph.ends(edge)[1]) {
        rotations.splice(edge.dart(), edge.dart().twin());
    }
    let mut sizes = rotations.face_sizes();
    let mut corners = Vec::new();
    for v in graph.vertices() {
        for &dart in graph.darts_at(v) {
            if sizes[dart].0 > 0 {
                corners.extend(
                    rotations.around(dart).max_by_key(|&d| (sizes[d].0, Reverse(sizes[d].1))),
                );
                rotations.around(dart).for_each(|seen| sizes[seen].0 = 0);
            }
        }
        rotations.join(corners.drain(..));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::random::simple_graph;

    #[test]
    fn the_two_engines_agree() {
        let (mut rng, control) = (fastrand::Rng::with_seed(11), Control::default());
        let mut counts = [0; 2];
        for seed in 0..4000 {
            let n = rng.usize(7..14);
            let graph = simple_graph(n, rng.usize(2 * n - 2..=3 * n), seed).unwrap();
            let Some(answer) = tiny::embed(&graph).filter(|_| graph.blocks().len() == 1) else {
                continue;
            };
            if answer.verdict() != Verdict::Planar {
                let found = TorusSearch::new(&graph, Wanted::One, &control)
                    .unwrap()
                    .next(&control)
                    .unwrap();
                assert_eq!(
                    found.map(|map| map.genus()),
                    answer.map().map(Map::genus),
                    "seed {seed}"
                );
                counts[usize::from(answer.map().is_some())] += 1;
            }
        }
        assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
    }
}
