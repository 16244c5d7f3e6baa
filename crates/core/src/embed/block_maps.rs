//! Puts the maps of a graph's blocks together. Their Euler genera add up.

use std::cmp::Reverse;

use crate::topology::RotationSystem;
use crate::{Edge, Graph, Map, Subgraph, Table};

/// The maps of some blocks. A block of one edge needs none.
pub(super) struct BlockMaps<'a> {
    graph: &'a Graph,
    rotations: RotationSystem,
    twisted: Table<Edge, bool>,
    is_one_block: bool,
}

impl<'a> BlockMaps<'a> {
    /// None yet.
    pub(super) fn new(graph: &'a Graph) -> Self {
        let twisted = Table::filled(graph.edge_count(), false);
        Self {
            graph,
            rotations: RotationSystem::new(graph.dart_count()),
            twisted,
            is_one_block: false,
        }
    }

    /// Takes `map` for `block`.
    pub(super) fn add(&mut self, block: &Subgraph, map: &Map) {
        for v in block.graph.vertices() {
            self.rotations.join(map.rotation(v).map(|dart| block.dart(dart)));
        }
        block.edges.iter().for_each(|(edge, &whole)| self.twisted[whole] = map.is_twisted(edge));
        self.is_one_block = block.edges.len() == self.graph.edge_count();
    }

    /// The map of the whole graph.
    pub(super) fn joined(mut self) -> Map {
        if !self.is_one_block {
            join_blocks(self.graph, &mut self.rotations);
        }
        Map::from_signed_successors(self.graph.clone(), self.rotations.next, self.twisted)
    }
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
