//! Merges series and parallel edges of a block, which changes no genus, and undoes that on a map.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::topology::RotationSystem;
use crate::{Dart, Edge, Graph, Map, Table, Vertex};

/// A block without its series and parallel edges.
pub(super) struct Reduced {
    /// Simple, with no vertex of degree 2, and numbered breadth first.
    pub(super) graph: Graph,
    whole: Graph,
    /// Each dart of `graph` stands for a ring of darts of the whole, named here by the last.
    lasts: Table<Dart, Dart>,
    rotations: RotationSystem,
}

struct Merger<'a> {
    whole: &'a Graph,
    rotations: RotationSystem,
    /// For the last dart of each ring, the last of the ring at the other end of its merged edge.
    across: Table<Dart, Option<Dart>>,
    /// The last dart at the lower vertex of the merged edge between two vertices.
    between: HashMap<[Vertex; 2], Dart>,
    degree: Table<Vertex, u32>,
    thin: Vec<Vertex>,
}

impl Merger<'_> {
    fn add(&mut self, mut ends: [Dart; 2]) {
        ends.sort_by_key(|&dart| self.whole.tail(dart));
        let ([low, high], key) = (ends, ends.map(|dart| self.whole.tail(dart)));
        match self.between.entry(key) {
            Entry::Vacant(slot) => {
                slot.insert(low);
                (self.across[low], self.across[high]) = (Some(high), Some(low));
            }
            // The new edge comes before the old one at one end, and after it at the other.
            Entry::Occupied(slot) => {
                let old = *slot.get();
                let old_high = self.across[old].replace(high).unwrap_or(high);
                self.rotations.splice(low, old);
                self.rotations.splice(old_high, high);
                (self.across[low], self.across[old_high], self.across[high]) =
                    (None, None, Some(old));
                for v in key {
                    self.degree[v] -= 1;
                    self.thin.extend((self.degree[v] == 2).then_some(v));
                }
            }
        }
    }

    fn bypass(&mut self, v: Vertex) {
        let mut live = self.whole.darts_at(v).iter().filter_map(|&d| Some((d, self.across[d]?)));
        let (Some((one, before)), Some((other, after))) = (live.next(), live.next()) else {
            return;
        };
        self.rotations.splice(one, other);
        (self.across[one], self.across[other]) = (None, None);
        self.add([before, after]);
    }
}

impl Reduced {
    /// `block` must have no cut vertex and must not be planar.
    pub(super) fn new(block: &Graph) -> Self {
        let mut merger = Merger {
            whole: block,
            rotations: RotationSystem::new(block.dart_count()),
            across: Table::filled(block.dart_count(), None),
            between: HashMap::new(),
            degree: block.vertices().map(|v| block.degree(v) as u32).collect(),
            thin: block.vertices().filter(|&v| block.degree(v) == 2).collect(),
        };
        if merger.thin.is_empty() && block.is_simple() {
            merger.across = block.darts().map(|dart| Some(dart.twin())).collect();
        } else {
            merger.between.reserve(block.edge_count());
            block.edges().map(Edge::dart).for_each(|dart| merger.add([dart, dart.twin()]));
        }
        while let Some(v) = merger.thin.pop() {
            merger.bypass(v);
        }
        let order = block.breadth_first_forest().order;
        let darts = order.iter().flat_map(|&v| block.darts_at(v));
        let pairs =
            darts.filter_map(|&dart| Some([dart, merger.across[dart].filter(|&far| far > dart)?]));
        let lasts: Table<Dart, Dart> = pairs.flatten().collect();
        let tails = lasts.values().iter().map(|&dart| block.tail(dart)).collect();
        let sparse = Graph::from_tails(block.vertex_count(), tails);
        Self {
            graph: sparse.subgraph(sparse.edges()).graph,
            whole: block.clone(),
            lasts,
            rotations: merger.rotations,
        }
    }

    /// The map of the block that has the same surface as `map`.
    pub(super) fn expand(mut self, map: &Map) -> Map {
        let mut twisted = Table::filled(self.whole.edge_count(), false);
        // A merged edge is a planar strip, which is turned over at one end.
        for dart in self.graph.edges().filter(|&edge| map.is_twisted(edge)).map(Edge::dart) {
            let RotationSystem { next, previous } = &mut self.rotations;
            let (last, mut own) = (self.lasts[dart], self.lasts[dart]);
            self.lasts[dart] = next[last];
            while own != last || !twisted[own.edge()] {
                twisted[own.edge()] = true;
                std::mem::swap(&mut next[own], &mut previous[own]);
                own = next[own];
            }
        }
        for v in self.graph.vertices() {
            self.rotations.join(map.rotation(v).map(|dart| self.lasts[dart]));
        }
        Map::from_signed_successors(self.whole, self.rotations.next, twisted)
    }
}
