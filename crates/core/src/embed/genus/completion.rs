//! Completes some faces to a map, and makes a map one-sided.

use super::partial_map::{PartialMap, corners_of};
use crate::{Dart, Edge, Map, Table};

impl PartialMap {
    /// A map that has these faces. It is orientable if they were kept so.
    pub(super) fn completed(&self) -> Map {
        let (graph, walks) = (&self.graph, Vec::from_iter(self.walks()));
        // The darts before and after each, as far as the directions of the faces agree.
        let mut beside: Table<Dart, [Option<Dart>; 2]> =
            Table::filled(graph.dart_count(), [None; 2]);
        for (from, to) in walks.iter().flat_map(|walk| corners_of(walk)) {
            for (dart, side, other) in [(to, 1, from.twin()), (from.twin(), 0, to)] {
                let side = if beside[dart][side].is_none() { side } else { 1 - side };
                beside[dart][side] = Some(other);
            }
        }
        let mut around: Table<Dart, Dart> = graph.darts().collect();
        let (mut is_placed, mut rotation) = (Table::filled(graph.dart_count(), false), Vec::new());
        for v in graph.vertices() {
            let lacking = |side: usize| {
                let beside = &beside;
                graph.darts_at(v).iter().filter(move |&&dart| beside[dart][side].is_none())
            };
            // The starts of paths, then their ends, and last a whole cycle.
            for &start in lacking(0).chain(lacking(1)).chain(graph.darts_at(v)) {
                let mut next = Some(start).filter(|&dart| !is_placed[dart]);
                while let Some(dart) = next {
                    is_placed[dart] = true;
                    rotation.push(dart);
                    next =
                        beside[dart].into_iter().rev().flatten().find(|&other| !is_placed[other]);
                }
            }
            corners_of(&rotation).for_each(|(dart, next)| around[dart] = next);
            rotation.clear();
        }
        // A face changes from the left to the right of its walk just along a twisted edge.
        let mut twisted = Table::filled(graph.edge_count(), false);
        for walk in &walks {
            let is_left = |(from, to): (Dart, Dart)| around[to] == from.twin();
            let sides = Vec::from_iter(corners_of(walk).map(is_left));
            for (index, dart) in walk.iter().enumerate() {
                twisted[dart.edge()] = sides[index] != sides[(index + 1) % walk.len()];
            }
        }
        Map::from_signed_successors(graph.clone(), around, twisted)
    }
}

/// `map` of a block, or if that is orientable, a one-sided map with at most one face fewer.
pub(super) fn one_sided(map: Map) -> Map {
    if !map.is_orientable() {
        return map;
    }
    let graph = map.graph();
    let around = graph.darts().map(|dart| map.next_around(dart)).collect();
    let twisted = graph.edges().map(|edge| edge == Edge(0)).collect();
    Map::from_signed_successors(graph.clone(), around, twisted)
}
