//! Three colours on the faces of a cubic map, as an axis for each edge (Theorem 5).
//!
//! An edge runs along the axis of the colour that neither of its faces has. So along each face, two
//! axes alternate.

use toroidal_core::{Dart, Edge, Flag, Graph, Map, Table};

use crate::Axis;

/// The place of `dart` among the three at its tail.
pub(crate) fn slot(graph: &Graph, dart: Dart) -> usize {
    graph.darts_at(graph.tail(dart)).iter().position(|&own| own == dart).unwrap_or(0)
}

/// The axes at the head of `along`, given those at its tail. Both are indexed by [`slot`].
pub(crate) fn carry(map: &Map, along: Dart, axes: [Axis; 3]) -> [Axis; 3] {
    let slot_of = |flag: Flag| slot(map.graph(), flag.dart());
    let mut carried = [axes[slot(map.graph(), along)]; 3];
    for flag in [Flag::left_of(along), Flag::right_of(along)] {
        // In each of the two faces, the edge after `along` has the axis of the edge before it.
        let before = map.other_edge(flag);
        let after = map.other_edge(map.other_vertex(flag));
        carried[slot_of(after)] = axes[slot_of(before)];
    }
    carried
}

/// The axis of each edge, if the faces can be coloured. The first vertex forces all the rest.
pub(crate) fn axes(map: &Map) -> Option<Table<Edge, Axis>> {
    let graph = map.graph();
    let forest = graph.breadth_first_forest();
    let mut at = Table::filled(graph.vertex_count(), [0, 1, 2]);
    let mut axes = Table::filled(graph.edge_count(), 0);
    for &v in &forest.order {
        if let Some(dart) = forest.parent[v] {
            at[v] = carry(map, dart, at[graph.tail(dart)]);
        }
        graph.darts_at(v).iter().zip(at[v]).for_each(|(dart, axis)| axes[dart.edge()] = axis);
    }
    let fits = |dart: Dart| carry(map, dart, at[graph.tail(dart)]) == at[graph.head(dart)];
    graph.edges().map(Edge::dart).all(fits).then_some(axes)
}
