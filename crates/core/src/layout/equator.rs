//! Finds a cycle round the torus that can be drawn as a horizontal line: it has no chord that stays
//! on one side of it, and no other loop runs parallel to it.

use super::mutable_map::MutableMap;
use crate::{Dart, Table, Vertex, Wrap};

/// Its darts in order, and the sum of their wraps.
pub(super) fn equator(mesh: &MutableMap) -> (Vec<Dart>, Wrap) {
    let loops =
        Vec::from_iter(mesh.edges().map(|edge| edge.dart()).filter(|&dart| mesh.is_loop(dart)));
    let avoided = loops.first().map(|&dart| mesh.wraps.along(dart));
    let is_allowed =
        |wrap: Wrap| avoided.map_or(wrap != Wrap::ZERO, |other| wrap.cross(other) != 0);
    // Loops in two directions must meet, so all loops are then at one vertex, and either will do.
    if let Some(&dart) = loops.iter().find(|&&dart| is_allowed(mesh.wraps.along(dart))) {
        return (vec![dart], mesh.wraps.along(dart));
    }

    let graph = mesh.graph();
    let forest = graph.breadth_first_forest();
    let mut tiles = Table::filled(graph.vertex_count(), Wrap::ZERO);
    for dart in forest.order.iter().filter_map(|&v| forest.parent[v]) {
        tiles[graph.head(dart)] = tiles[graph.tail(dart)] + mesh.wraps.along(dart);
    }
    let class = |d: Dart| tiles[graph.tail(d)] + mesh.wraps.along(d) - tiles[graph.head(d)];
    let closing = graph.darts().filter(|&dart| is_allowed(class(dart)));
    let closing =
        closing.min_by_key(|&d| forest.depth[graph.tail(d)] + forest.depth[graph.head(d)]);
    let closing = closing.expect("the cycles of a torus map run in two directions");
    let path = |v: Vertex| {
        Vec::from_iter(std::iter::successors(forest.parent[v], |&d| forest.parent[graph.tail(d)]))
    };
    let (mut down, mut up) = (path(graph.tail(closing)), path(graph.head(closing)));
    while !down.is_empty() && down.last() == up.last() {
        down.pop();
        up.pop();
    }
    let cycle = down.into_iter().rev().chain([closing]).chain(up.into_iter().map(Dart::twin));
    (without_chords(mesh, cycle.collect(), class(closing)), class(closing))
}

fn without_chords(mesh: &MutableMap, cycle: Vec<Dart>, round: Wrap) -> Vec<Dart> {
    let mut places: Table<Vertex, Option<(usize, Wrap)>> = Table::filled(mesh.vertex_count, None);
    let mut tile = Wrap::ZERO;
    for (index, &dart) in cycle.iter().enumerate() {
        places[mesh.tails[dart]] = Some((index, tile));
        tile += mesh.wraps.along(dart);
    }
    let mut kept: Vec<Option<Dart>> = cycle.iter().copied().map(Some).collect();
    for index in 0..cycle.len() {
        let Some((_, tile)) = places[mesh.tails[cycle[index]]] else { continue };
        // How many steps of the cycle a dart skips, if it runs forward beside it.
        let reach = |dart: Dart| {
            let (there, its_tile) = places[mesh.head(dart)]?;
            match tile + mesh.wraps.along(dart) - its_tile {
                Wrap::ZERO => there.checked_sub(index),
                wrap => (wrap == round).then(|| there + cycle.len() - index),
            }
        };
        let reaches =
            mesh.rotations.around(cycle[index]).filter_map(|dart| Some((reach(dart)?, dart)));
        let Some((steps, dart)) = reaches.max() else { continue };
        kept[index] = Some(dart);
        for skipped in (1..steps).map(|step| (index + step) % cycle.len()) {
            (kept[skipped], places[mesh.tails[cycle[skipped]]]) = (None, None);
        }
    }
    kept.into_iter().flatten().collect()
}
