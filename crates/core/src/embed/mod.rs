//! The exact test of whether a graph embeds on the torus.
//!
//! A tiny graph goes straight to a search on bit sets. Otherwise the graph is cut into blocks, of
//! which at most one may be non-planar. That one loses its series and parallel edges, meets Euler's
//! bound, and then has each torus embedding of a Kuratowski subgraph extended.

mod all_embeddings;
mod block_maps;
mod bounds;
mod genus;
mod minimal_subgraph;
mod planarity;
mod series_parallel;
mod tiny;
mod torus;
mod verdict;

pub use all_embeddings::Embeddings;
use block_maps::BlockMaps;
use bounds::euler_refutation;
pub use bounds::{has_girth, proved_girth};
pub use genus::{GenusBounds, GenusEffort, Surfaces, all_maps, genus_distribution, least_genus};
use minimal_subgraph::{PATIENCE, breadth_first_tree, minimal_subgraph};
pub use planarity::blocks;
use series_parallel::Reduced;
pub use tiny::{TINY, tiny_verdicts};
use torus::{TorusSearch, Wanted};
pub use verdict::{Refutation, TorusTest, Verdict};

use crate::{Control, Edge, Graph, Stopped};

impl Graph {
    /// Embeds the graph in the plane or on the torus, or proves that it cannot be.
    ///
    /// ```
    /// use toroidal_core::{Control, Verdict, named};
    /// let petersen = named("petersen", 100)?.graph;
    /// assert_eq!(petersen.embed(&Control::default())?.verdict(), Verdict::Toroidal);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn embed(&self, control: &Control) -> Result<TorusTest, Stopped> {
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

fn embed_by_blocks(graph: &Graph, control: &Control) -> Result<TorusTest, Stopped> {
    // On a vast graph, Euler's bound costs far less than finding the blocks.
    if graph.edge_count() > 1_000_000
        && let Some(proof) = euler_refutation(graph).filter(|_| graph.is_simple())
    {
        return Ok(TorusTest::NotToroidal(proof));
    }
    let (mut maps, mut hard) = (BlockMaps::new(graph), None);
    for edges in graph.blocks().into_iter().filter(|edges| edges.len() > 1) {
        control.check()?;
        let block = graph.subgraph(edges);
        if let Some(map) = block.graph.planar_map() {
            maps.add(&block, &map);
        } else if hard.replace(block).is_some() {
            return Ok(TorusTest::NotToroidal(Refutation::TwoNonPlanarBlocks));
        }
    }
    if let Some(block) = &hard {
        let reduced = Reduced::new(&block.graph);
        if let Some(proof) = euler_refutation(&reduced.graph) {
            return Ok(TorusTest::NotToroidal(proof));
        }
        control.report("search", None);
        let found = match tiny::embed(&reduced.graph) {
            Some(answer) => answer.map().cloned(),
            None => TorusSearch::new(&reduced.graph, Wanted::One, control)?.next(control)?,
        };
        let Some(map) = found else { return Ok(TorusTest::NotToroidal(Refutation::Search)) };
        maps.add(block, &reduced.expand(&map));
    }
    let map = maps.joined();
    assert_eq!(map.genus(), usize::from(hard.is_some()), "the embedding has the wrong genus");
    Ok(if hard.is_some() { TorusTest::Toroidal(map) } else { TorusTest::Planar(map) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Map;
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
