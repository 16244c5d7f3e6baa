//! The cellular torus embeddings of a first subgraph, each of which is then extended.
//!
//! That subgraph is added ear by ear, in every way up to reflection. Just one ear joins two faces,
//! and so makes the handle. If the graph is not planar, the subgraph is a Kuratowski subgraph.
//! Otherwise it grows until the handle is made.

use std::sync::Arc;

use super::bridge::Bridge;
use super::ear::EarFinder;
use super::extension::{Extension, Wanted};
use super::partial_embedding::{CLOSED, EndCorners};
use crate::embed::planarity::kuratowski;
use crate::{Control, Dart, Graph, Map, Stopped, Subgraph, Table};

struct EarChoice {
    /// The ways not yet tried, each with whether the handle is made after it.
    ways: Vec<(EndCorners, bool)>,
    mark: usize,
}

/// The cellular torus embeddings of a connected graph with an edge, up to isomorphism and reflection.
pub(crate) struct TorusSearch {
    extension: Extension,
    ears: Vec<Vec<Dart>>,
    /// How many ears a seed has at least.
    least: usize,
    /// The ear that first branches; the embedding before it is its own mirror image.
    first_fork: usize,
    steps: Vec<EarChoice>,
    /// The bridges of the last seed, and its number of ears.
    bridges: (usize, Vec<Arc<Bridge>>),
    is_extending: bool,
}

impl TorusSearch {
    pub(crate) fn new(graph: &Graph, goal: Wanted, control: &Control) -> Result<Self, Stopped> {
        let is_planar = goal == Wanted::All && graph.is_planar();
        let kuratowski = if is_planar { None } else { kuratowski(graph, control)? };
        let ears = ears(&graph.subgraph(kuratowski.unwrap_or_else(|| graph.edges().collect())));
        let mut degree = Table::filled(graph.vertex_count(), 0);
        let first_fork = ears.iter().position(|ear| {
            let ends = ear.iter().flat_map(|&dart| [graph.tail(dart), graph.head(dart)]);
            ends.clone().for_each(|v| degree[v] += 1);
            ends.into_iter().any(|v| degree[v] > 2)
        });
        let mut search = Self {
            extension: Extension::new(graph, goal),
            least: if is_planar { 0 } else { ears.len() },
            first_fork: first_fork.unwrap_or(0),
            ears,
            steps: Vec::new(),
            bridges: (0, Vec::new()),
            is_extending: false,
        };
        search.begin_step(false);
        Ok(search)
    }

    pub(crate) fn next(&mut self, control: &Control) -> Result<Option<Map>, Stopped> {
        loop {
            control.check()?;
            if self.is_extending && self.extension.advance(control)? {
                return Ok(Some(self.extension.partial.map()));
            }
            self.is_extending = false;
            let Some(step) = self.steps.last_mut() else { return Ok(None) };
            self.extension.partial.undo(step.mark);
            let Some((ends, has_handle)) = step.ways.pop() else {
                self.steps.pop();
                continue;
            };
            self.extension.partial.place_path(&self.ears[self.steps.len() - 1], ends, CLOSED);
            if has_handle && self.steps.len() >= self.least {
                self.start_extending();
            } else if self.extension.is_new(control)? {
                self.begin_step(has_handle);
            }
        }
    }

    fn begin_step(&mut self, has_handle: bool) {
        let Some(ear) = self.ears.get(self.steps.len()) else { return };
        let partial = &self.extension.partial;
        let mut corners = partial.corners(partial.graph.tail(ear[0]));
        let mirror = corners.nth(1).filter(|_| self.steps.len() == self.first_fork);
        let joins_faces = |ends: EndCorners| match ends {
            [Some(from), Some(to)] => {
                to != ear[0] && partial.rotations.boundary(from).all(|c| c != to)
            }
            _ => false,
        };
        let ways = partial
            .ways(ear, None)
            .into_iter()
            .filter(|[from, _]| mirror.is_none() || *from != mirror);
        let ways =
            ways.map(|ends| (ends, joins_faces(ends))).filter(|&(_, joins)| !(joins && has_handle));
        let ways = ways.map(|(ends, joins)| (ends, joins || has_handle)).collect();
        self.steps.push(EarChoice { ways, mark: partial.mark() });
    }

    fn start_extending(&mut self) {
        let placed = self.ears[..self.steps.len()].iter().flatten().flat_map(|&d| [d, d.twin()]);
        if self.bridges.0 != self.steps.len() {
            let Extension { partial, ears, .. } = &mut self.extension;
            let vertices = partial.graph.vertices().filter(|&v| partial.has_vertex(v));
            let bridges = Bridge::all_at(partial, vertices, &mut ears.seen);
            self.bridges = (self.steps.len(), bridges.into_iter().map(Arc::new).collect());
        }
        self.extension.start(placed, &self.bridges.1);
        self.is_extending = true;
    }
}

/// Short paths that cover a connected subgraph, each starting on the earlier ones, in the darts of
/// the whole.
fn ears(part: &Subgraph) -> Vec<Vec<Dart>> {
    let graph = &part.graph;
    let mut finder = EarFinder::new(graph);
    let mut placed = Table::filled(graph.vertex_count(), false);
    let mut used = Table::filled(graph.edge_count(), false);
    let mut order = Vec::from_iter(graph.vertices().max_by_key(|&v| graph.degree(v)));
    let (mut ears, mut next) = (Vec::new(), 0);
    while let Some(&v) = order.get(next) {
        (placed[v], next) = (true, next + 1);
        for &first in graph.darts_at(v) {
            if !used[first.edge()] {
                let ear = finder.shortest(graph, first, |v| placed[v], |v| placed[v]);
                for &dart in &ear {
                    used[dart.edge()] = true;
                    order.extend(
                        Some(graph.head(dart))
                            .filter(|&v| !std::mem::replace(&mut placed[v], true)),
                    );
                }
                ears.push(ear.into_iter().map(|dart| part.dart(dart)).collect());
            }
        }
    }
    ears
}
