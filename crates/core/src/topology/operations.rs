//! The Petrie dual, the medial map and the truncation of a map, orientable or not. Linear time.

use super::{Flag, link_cycle};
use crate::{Dart, Graph, Map, Table, Vertex};

impl Map {
    /// The same graph, with each edge twisted. Its faces are the Petrie polygons, which turn left and right by turns.
    pub fn petrie_dual(&self) -> Map {
        let graph = self.graph();
        let around = graph.darts().map(|dart| self.next_around(dart)).collect();
        Self::from_signed_successors(
            graph.clone(),
            around,
            graph.edges().map(|edge| !self.is_twisted(edge)).collect(),
        )
    }

    /// The map on the same surface with a vertex for each edge, and an edge for each corner.
    pub fn medial(&self) -> Map {
        let graph = self.graph();
        // Its darts are the flags, and the two flags of a corner are one edge.
        let dart_of =
            |flag: Flag| Dart::new(2 * self.corner(flag).index() + usize::from(!flag.is_left()));
        let mut around = Table::filled(2 * graph.dart_count(), Dart(0));
        for edge in graph.edges() {
            let [left, right] = [Flag::left_of(edge.dart()), Flag::right_of(edge.dart())];
            link_cycle(
                &mut around,
                &[self.other_vertex(left), left, right, self.other_vertex(right)].map(dart_of),
            );
        }
        // Each new vertex turns in the sense of the first end of its edge.
        let is_reversed = |dart: Dart| !dart.is_forward() && self.is_twisted(dart.edge());
        let corners = || graph.darts().map(|dart| [dart, self.next_around(dart)]);
        let twisted =
            corners().map(|[one, other]| is_reversed(one) != is_reversed(other)).collect();
        let ends = corners().map(|darts| darts.map(|dart| Vertex(dart.edge().0)));
        Self::from_signed_successors(Graph::from_ends(graph.edge_count(), ends), around, twisted)
    }

    /// The map on the same surface in which each vertex is cut off, and leaves a face. It has a vertex for each dart. The
    /// old edges come first, and then one for each corner.
    pub fn truncation(&self) -> Map {
        let (graph, count) = (self.graph(), self.graph().dart_count());
        let across_corner = |dart: Dart| Dart::new(count + 2 * dart.index());
        let mut around = Table::filled(3 * count, Dart(0));
        for dart in graph.darts() {
            link_cycle(
                &mut around,
                &[dart, across_corner(dart), across_corner(self.previous_around(dart)).twin()],
            );
        }
        let old = graph.edges().map(|edge| [edge.dart(), edge.dart().twin()]);
        let ends = old.chain(graph.darts().map(|dart| [dart, self.next_around(dart)]));
        let twisted = graph
            .edges()
            .map(|edge| self.is_twisted(edge))
            .chain(graph.darts().map(|_| false))
            .collect();
        let ends = ends.map(|darts| darts.map(|dart| Vertex::new(dart.index())));
        Self::from_signed_successors(Graph::from_ends(count, ends), around, twisted)
    }
}
