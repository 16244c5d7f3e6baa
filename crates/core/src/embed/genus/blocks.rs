//! The genus of a graph from those of its blocks.
//!
//! Genus adds up over blocks (Battle, Harary, Kodama and Youngs, 1962), and so does the Euler genus, which
//! is the lesser of the crosscap number and twice the genus. Crosscaps do not: one block needs a one-sided
//! surface, and each other may then take either kind (Stahl and Beineke, 1977).

use rayon::prelude::*;

use super::block_search::BlockSearch;
use super::{GenusBounds, GenusEffort, Surfaces};
use crate::embed::{BlockMaps, Reduced, blocks, proved_girth};
use crate::{Control, Graph, Map, Stopped, Subgraph, TorusTest};

/// For crosscaps, the torus search is asked only about a block with more edges than this.
const LARGE: usize = 200;

/// A block that is not planar.
struct Block {
    part: Subgraph,
    reduced: Reduced,
    /// On the surfaces that were asked for.
    asked: BlockSearch,
    /// On orientable ones, if crosscaps are counted over several blocks.
    orientable: Option<BlockSearch>,
}

impl Block {
    fn new(part: Subgraph, surfaces: Surfaces, is_alone: bool, effort: &GenusEffort) -> Self {
        let reduced = Reduced::new(&part.graph);
        let girth = proved_girth(&reduced.graph, &effort.control);
        let search = |own: Surfaces| BlockSearch::new(&reduced.graph, own, girth, effort.seed);
        let needs_both = surfaces == Surfaces::NonOrientable && !is_alone;
        let (asked, orientable) =
            (search(surfaces), needs_both.then(|| search(Surfaces::Orientable)));
        Self { part, reduced, asked, orientable }
    }

    /// Keeps `map` of the reduced block, where it is better.
    fn offer(&mut self, map: Map) {
        self.orientable.iter_mut().for_each(|search| search.offer(map.clone()));
        self.asked.offer(map);
    }

    fn try_torus(&mut self, surfaces: Surfaces, control: &Control) {
        match self.reduced.graph.embed(control) {
            Ok(TorusTest::Toroidal(map)) => self.offer(map),
            Ok(TorusTest::NotToroidal(_)) if surfaces == Surfaces::Orientable => {
                self.asked.bound_below(4)
            }
            _ => {}
        }
    }

    /// Both bounds on the Euler genus that it adds to that of other blocks.
    fn bounds(&self) -> [usize; 2] {
        let asked = self.asked.bounds();
        let other = self.orientable.as_ref().map_or(asked, BlockSearch::bounds);
        [0, 1].map(|end| asked[end].min(other[end]))
    }

    fn round(&mut self, control: &Control) -> Result<u64, Stopped> {
        let mut steps = if self.asked.is_settled() { 0 } else { self.asked.round(control)? };
        let [lower, upper] = self.asked.bounds();
        if let Some(search) = &mut self.orientable {
            // A twist in an orientable map costs one crosscap more than its Euler genus.
            search.bound_below(lower - 1);
            if !search.is_settled() && search.bounds()[0] < upper {
                steps += search.round(control)?;
            }
        }
        Ok(steps)
    }
}

/// Both bounds on the Euler genus of the whole, and the block that is to be on the surface asked for.
fn total(blocks: &[Block]) -> ([usize; 2], usize) {
    let least_excess = |end: usize| {
        let excesses = blocks.iter().map(|own| own.asked.bounds()[end] - own.bounds()[end]);
        excesses.zip(0..).min().unwrap_or((0, 0))
    };
    let sum = |end: usize| blocks.iter().map(|own| own.bounds()[end]).sum::<usize>();
    ([0, 1].map(|end| sum(end) + least_excess(end).0), least_excess(1).1)
}

/// Searches until the bounds meet, or the `effort` is spent. A `known` map of `graph` on these surfaces is
/// kept unless a better one is found.
pub fn least_genus(
    graph: &Graph,
    surfaces: Surfaces,
    known: Option<Map>,
    effort: &GenusEffort,
) -> GenusBounds {
    let is_orientable = surfaces == Surfaces::Orientable;
    let on_torus = is_orientable.then(|| graph.embed(&effort.torus_control).ok()).flatten();
    if let Some(TorusTest::Planar(map) | TorusTest::Toroidal(map)) = on_torus {
        return GenusBounds { lower: map.genus(), map };
    }
    let (mut maps, mut parts, control) = (BlockMaps::new(graph), Vec::new(), &effort.control);
    for part in
        blocks(graph).into_iter().filter(|edges| edges.len() > 1).map(|edges| graph.subgraph(edges))
    {
        match part.graph.planar_map() {
            Some(map) => maps.add(&part, &map),
            None => parts.push(part),
        }
    }
    let is_alone = parts.len() == 1;
    let started = |part: Subgraph| {
        let mut block = Block::new(part, surfaces, is_alone, effort);
        if is_alone && on_torus.is_some() {
            block.asked.bound_below(4);
        } else if is_orientable || block.reduced.graph.edge_count() > LARGE {
            block.try_torus(surfaces, &effort.torus_control);
        }
        block
    };
    let mut blocks = Vec::from_par_iter(parts.into_par_iter().map(started));
    let ceiling = known.as_ref().map_or(usize::MAX, |map| map.genus() * surfaces.step());
    let mut spent = 0;
    while let ([lower, upper], _) = total(&blocks)
        && let upper = upper.min(ceiling)
        && lower < upper
        && effort.goes_on(spent, [lower, upper].map(|bound| bound / surfaces.step()))
    {
        let steps = Vec::from_par_iter(blocks.par_iter_mut().map(|block| block.round(control)));
        let Ok(steps) = steps.into_iter().sum::<Result<u64, Stopped>>() else { break };
        spent += steps;
    }
    for block in blocks.iter_mut().filter(|_| known.is_none()) {
        block.asked.map(control);
    }
    let ([lower, upper], chosen) = total(&blocks);
    if let Some(map) = known.filter(|_| ceiling <= upper) {
        return GenusBounds { lower: lower / surfaces.step(), map };
    }
    for (index, mut block) in blocks.into_iter().enumerate() {
        let upper = block.asked.bounds()[1];
        let better =
            block.orientable.as_mut().filter(|own| index != chosen && own.bounds()[1] < upper);
        let map: &Map = better.unwrap_or(&mut block.asked).map(control);
        maps.add(&block.part, &block.reduced.expand(map));
    }
    GenusBounds { lower: lower / surfaces.step(), map: maps.joined() }
}
