//! A signed rotation system that can be changed. A corner is named by the dart that has it on its left.

use crate::{Dart, Edge, Graph, Map, Table};

/// A step of the walk round a face: a dart, and whether the face is on its left at its tail.
pub(super) type Side = (Dart, bool);

#[derive(Clone)]
pub(super) struct SignedRotations {
    pub(super) next: Table<Dart, Dart>,
    pub(super) previous: Table<Dart, Dart>,
    pub(super) twisted: Table<Edge, bool>,
}

impl SignedRotations {
    /// Each dart in a ring of its own.
    pub(super) fn apart(graph: &Graph) -> Self {
        let twisted = Table::filled(graph.edge_count(), false);
        Self { next: graph.darts().collect(), previous: graph.darts().collect(), twisted }
    }

    pub(super) fn of(map: &Map) -> Self {
        Self {
            next: map.graph().darts().map(|dart| map.next_around(dart)).collect(),
            previous: map.graph().darts().map(|dart| map.previous_around(dart)).collect(),
            twisted: map.graph().edges().map(|edge| map.is_twisted(edge)).collect(),
        }
    }

    pub(super) fn map(&self, graph: &Graph) -> Map {
        Map::from_signed_successors(graph.clone(), self.next.clone(), self.twisted.clone())
    }

    /// Puts `dart` into `corner`, or in a ring of its own if they are the same.
    #[inline]
    pub(super) fn insert(&mut self, dart: Dart, corner: Dart) {
        let after = if dart == corner { dart } else { self.next[corner] };
        (self.next[corner], self.next[dart]) = (dart, after);
        (self.previous[after], self.previous[dart]) = (dart, corner);
    }

    #[inline]
    pub(super) fn remove(&mut self, dart: Dart) {
        let (before, after) = (self.previous[dart], self.next[dart]);
        (self.next[before], self.previous[after]) = (after, before);
    }

    /// The step by which a walk leaves `corner`, with the face on its left or not.
    #[inline]
    pub(super) fn leaving(&self, corner: Dart, is_left: bool) -> Side {
        (if is_left { corner } else { self.next[corner] }, is_left)
    }

    /// The next step, and the corner before it.
    #[inline]
    pub(super) fn along(&self, (dart, is_left): Side) -> (Side, Dart) {
        let (back, is_left) = (dart.twin(), is_left != self.twisted[dart.edge()]);
        let corner = if is_left { self.previous[back] } else { back };
        (self.leaving(corner, is_left), corner)
    }
}
