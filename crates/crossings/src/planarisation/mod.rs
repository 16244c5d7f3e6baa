//! Drawings with few crossings, by planarisation on the torus.
//!
//! A crossing-free part of a first drawing, or a planar subgraph, is kept as a map, and each other edge
//! is put in along a shortest path in the dual. Edges and stars are then taken out and put back, under
//! simulated annealing.
//! The result is a torus map with a vertex at each crossing, which is drawn like any other.
//! Blocks are treated one by one: the one with the most crossings gets the torus, and the others a plane.

mod annealing;
mod drawing;
mod insertion;
mod map;
mod planar_subgraph;

use rayon::prelude::*;
use toroidal_core::unstable::blocks;
use toroidal_core::{Dart, Drawing, Edge, Graph, Map, Stopped, Subgraph, Table};

use crate::polylines::{Polylines, polished};
use crate::{Effort, crossing_lower_bound};
use insertion::Inserter;
use map::Planarisation;

/// One cooling takes so many steps for the square of the number of edges, if there are enough.
const COOLING_STEPS: f64 = 8000.0;
/// The first temperature, for each unit of the mean degree.
const HOTTEST: f64 = 0.25;

/// The search gets a share of the effort between these, and the drawing the rest. Against the clock, a
/// large graph needs more for its drawing, or crowded vertices would cost crossings.
const SEARCH_SHARES: [f64; 2] = [0.35, 0.75];
/// This share of the search goes into the choice of a start, and one start takes at most so many steps
/// for each edge.
const START_SHARE: f64 = 0.4;
const DESCENT_STEPS: f64 = 15_000.0;
/// Polishing gains little beyond so many steps for each edge and crossing.
const POLISH_STEPS: f64 = 1e6;

/// A crossing-free part of a drawing: its map, and which edges belong.
struct Start {
    map: Map,
    is_kept: Table<Edge, bool>,
}

/// A drawing with few crossings of the simple graph that `starts` are straight-line drawings of. The
/// search ends early at `least` crossings. `None` if time or precision runs out before there is one.
pub fn planarised(starts: &[Drawing], least: u64, seed: u64, effort: &Effort) -> Option<Drawing> {
    let graph = starts.first()?.graph();
    let mut whole = graph.simplified();
    whole.graph = graph.clone();
    planarised_around(graph, &whole, starts, least, seed, effort)
}

/// The blocks of a simple `graph` that are not planar. The others can lie in their faces.
pub fn non_planar_part(graph: &Graph) -> Subgraph {
    // K3,3, with nine edges, is the smallest graph that is not planar.
    let is_planar = |edges: &Vec<Edge>| {
        edges.len() < 9 || graph.subgraph(edges.iter().copied()).graph.is_planar()
    };
    let mut edges =
        Vec::from_iter(blocks(graph).into_iter().filter(|own| !is_planar(own)).flatten());
    edges.sort_unstable();
    graph.subgraph(edges)
}

/// As [`planarised`], where the `starts` are drawings of a `part` of `whole` which has all its blocks that
/// are not planar.
pub fn planarised_around(
    whole: &Graph,
    part: &Subgraph,
    starts: &[Drawing],
    least: u64,
    seed: u64,
    effort: &Effort,
) -> Option<Drawing> {
    effort.control.report("planarisation", None);
    let start = |drawing: &Drawing| Start {
        map: drawing.map(),
        is_kept: Polylines::new(drawing).crossing_free_edges(),
    };
    let starts = Vec::from_par_iter(starts.par_iter().map(start));
    let mut in_part = Table::filled(whole.edge_count(), Edge(0));
    part.edges.iter().for_each(|(inner, &edge)| in_part[edge] = inner);
    let blocks = Vec::from_iter(blocks(whole).into_iter().map(|edges| whole.subgraph(edges)));
    let (mut solved, mut hard) = (Vec::new(), Vec::new());
    for block in &blocks {
        match block.graph.planar_map() {
            Some(map) => solved.push((block, of_map(&block.graph, &map))),
            None => hard.push(block),
        }
    }
    hard.sort_by_key(|block| block.edges.len());
    let total: usize = hard.iter().map(|block| block.edges.len().pow(2)).sum();
    let wanted = 4.0 * POLISH_STEPS * whole.edge_count() as f64 / effort.steps();
    let share = if effort.is_timed() {
        (1.0 - wanted).clamp(SEARCH_SHARES[0], SEARCH_SHARES[1])
    } else {
        SEARCH_SHARES[1]
    };
    let search = effort.rest(0.0).part(share);
    for (index, block) in hard.iter().enumerate() {
        let is_on_torus = index + 1 == hard.len();
        let own_least = || crossing_lower_bound(&block.graph).max((!is_on_torus).into());
        let least = if hard.len() == 1 { least } else { own_least() };
        // It has the same vertices and edges in the same order, but is placed in the part.
        let drawn = &part.graph.subgraph(block.edges.values().iter().map(|&edge| in_part[edge]));
        let search = search.part(block.edges.len().pow(2) as f64 / total as f64);
        let problem = NonPlanarBlock { block: drawn, starts: &starts, is_on_torus, least };
        let run = |run: u64| problem.solve(run, seed, &search).ok();
        let runs = (0..search.runs()).into_par_iter().filter_map(run);
        solved.push((block, runs.min_by_key(|found| found.crossings)?));
    }
    let crossings: u64 = solved.iter().map(|(_, own)| own.crossings).sum();
    let drawing = drawing::draw(whole, &solved, &effort.control)?;
    let polish = effort.rest(share);
    let size = whole.edge_count() as f64 + crossings as f64;
    Some(polished(&drawing, seed, &polish.at_most(POLISH_STEPS * size)).centred())
}

fn of_map(graph: &Graph, map: &Map) -> Planarisation {
    Planarisation::new(graph, graph.vertices().map(|v| map.rotation(v).collect()))
}

/// One block that is not planar.
struct NonPlanarBlock<'a> {
    block: &'a Subgraph,
    starts: &'a [Start],
    is_on_torus: bool,
    least: u64,
}

impl NonPlanarBlock<'_> {
    /// The best of as many coolings as the effort allows, each from a new start.
    fn solve(&self, run: u64, seed: u64, effort: &Effort) -> Result<Planarisation, Stopped> {
        let graph = &self.block.graph;
        let mut inserter = Inserter::new(seed ^ ((run + 1) << 32));
        let enough = COOLING_STEPS * (graph.edge_count() as f64).powi(2);
        let coolings = (effort.steps() / enough).max(1.0) as u64;
        let degree = graph.dart_count() as f64 / graph.vertex_count() as f64;
        let mut best: Option<Planarisation> = None;
        for cooling in 0..coolings {
            let part = effort.part(1.0 / coolings as f64);
            let turn = (cooling * effort.runs() + run) as usize;
            let mut own = match (self.best_start(turn, &mut inserter, &part), best.as_ref()) {
                (Err(Stopped), Some(_)) => break,
                (own, _) => own?,
            };
            own.anneal(HOTTEST * degree, self.least, &mut inserter, &part.rest(START_SHARE));
            let is_final = own.crossings <= self.least || effort.progress(0).is_none();
            best = best.into_iter().chain([own]).min_by_key(|found| found.crossings);
            if is_final {
                break;
            }
        }
        best.ok_or(Stopped)
    }

    /// Annealing seldom changes which way a map winds round the torus. So several starts each descend for
    /// a while: one from a drawing and, in a sparse block, some from planar subgraphs.
    fn best_start(
        &self,
        turn: usize,
        inserter: &mut Inserter,
        effort: &Effort,
    ) -> Result<Planarisation, Stopped> {
        let graph = &self.block.graph;
        let drawn = self.rotations(&self.starts[turn % self.starts.len()]);
        let mut best = self.completed(drawn, inserter, &effort.part(START_SHARE / 4.0))?;
        // A start that winds round the torus is of no use in the plane.
        let is_of_use = |own: &Planarisation| own.genus() <= u64::from(self.is_on_torus);
        let is_sparse = graph.edge_count() <= graph.vertex_count() * 7 / 2;
        let (for_planar, mut steps) = (effort.part(START_SHARE * 0.75), 0);
        while !is_of_use(&best)
            || (is_sparse && best.crossings > self.least && for_planar.progress(steps).is_some())
        {
            let (rotations, spent) =
                planar_subgraph::rotations(graph, &mut inserter.rng, &effort.control)?;
            let descent =
                effort.part(START_SHARE / 4.0).at_most(DESCENT_STEPS * graph.edge_count() as f64);
            let own = self.completed(rotations, inserter, &descent)?;
            steps += spent + descent.steps() as u64;
            if own.crossings < best.crossings || !is_of_use(&best) {
                best = own;
            }
        }
        Ok(best)
    }

    /// The map with these `rotations`, and with all other edges put in and a handle if it is due one.
    fn completed(
        &self,
        rotations: Vec<Vec<Dart>>,
        inserter: &mut Inserter,
        effort: &Effort,
    ) -> Result<Planarisation, Stopped> {
        let mut order = Vec::from_iter(self.block.graph.edges());
        inserter.rng.shuffle(&mut order);
        let mut own = Planarisation::new(&self.block.graph, rotations.into_iter());
        own.complete(&order, inserter, &effort.control)?;
        own.anneal(0.0, self.least, inserter, &effort.part(0.3));
        if self.is_on_torus && own.genus() == 0 {
            own.add_handle(inserter);
        }
        own.anneal(0.0, self.least, inserter, &effort.part(0.7));
        Ok(own)
    }

    /// The darts of the block that `start` keeps, round each vertex.
    fn rotations(&self, Start { map, is_kept }: &Start) -> Vec<Vec<Dart>> {
        let graph = &self.block.graph;
        let rotation = |(v, &whole)| {
            let kept =
                graph.darts_at(v).iter().filter(|dart| is_kept[self.block.edges[dart.edge()]]);
            let mut own = Vec::from_iter(kept.map(|&dart| (self.block.dart(dart), dart)));
            own.sort_unstable();
            let find = |dart| own.binary_search_by_key(&dart, |pair| pair.0).ok();
            map.rotation(whole).filter_map(find).map(|index| own[index].1).collect()
        };
        self.block.vertices.iter().map(rotation).collect()
    }
}
