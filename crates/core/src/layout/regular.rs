//! Draws what the reduction leaves: T4, or a 6-regular triangulation, of which T3 is the smallest.

use super::mutable_map::{MutableMap, mean};
use crate::{Dart, Point, Table, Vertex, Wrap};

/// `left` has a dart at each vertex that is left.
pub(super) fn place(mesh: &MutableMap, left: &[Dart], positions: &mut Table<Vertex, Point>) {
    if left.iter().all(|&dart| mesh.rotations.around(dart).count() == 6) {
        place_six_regular(mesh, left[0], positions);
    } else {
        place_t4(mesh, left, positions);
    }
}

/// Construction 4.3: a diagonal cycle of m vertices, t parallel copies of it, and a twist of k.
/// Vertex i of copy j goes to the point (i, j) of the plane modulo (m, 0) and (k, t).
fn place_six_regular(mesh: &MutableMap, start: Dart, positions: &mut Table<Vertex, Point>) {
    let rotations = &mesh.rotations;
    let straight_on = |dart: Dart| rotations.next[rotations.next[rotations.next[dart.twin()]]];
    let mut places: Table<Vertex, Option<(usize, usize, Wrap)>> =
        Table::filled(mesh.vertex_count, None);
    let (mut first, mut tile, mut rows) = (start, Wrap::ZERO, 0);
    let (mut length, mut once_round) = (0, Wrap::ZERO);
    let (twist, once_across) = loop {
        if let Some((twist, _, its_tile)) = places[mesh.tails[first]] {
            break (twist, tile - its_tile);
        }
        let mut dart = first;
        (length, once_round) = (0, Wrap::ZERO);
        while places[mesh.tails[dart]].is_none() {
            places[mesh.tails[dart]] = Some((length, rows, tile + once_round));
            (length, once_round, dart) =
                (length + 1, once_round + mesh.wraps.along(dart), straight_on(dart));
        }
        let rung = rotations.next[first];
        (tile, rows) = (tile + mesh.wraps.along(rung), rows + 1);
        first = rotations.previous[straight_on(rung)];
    };
    for (v, (i, j, tile)) in places.iter().filter_map(|(v, place)| Some((v, (*place)?))) {
        let across = j as f64 / rows as f64;
        let round = (i as f64 + across * twist as f64) / length as f64;
        positions[v] = [0, 1].map(|axis| {
            round * once_round.vector()[axis] + across * once_across.vector()[axis]
                - tile.vector()[axis]
        });
    }
}

/// Figure 5: two vertices joined by four edges make two squares, each with a vertex at its centre.
fn place_t4(mesh: &MutableMap, left: &[Dart], positions: &mut Table<Vertex, Point>) {
    let mut order = left.to_vec();
    order.sort_by_key(|&dart| std::cmp::Reverse(mesh.rotations.around(dart).count()));
    for (rank, &anchor) in order.iter().enumerate().skip(1) {
        let is_placed = |v: Vertex| order[..rank.min(2)].iter().any(|&dart| mesh.tails[dart] == v);
        let spokes = mesh.rotations.around(anchor).filter(|&dart| is_placed(mesh.head(dart)));
        let corners = Vec::from_iter(spokes.map(|dart| mesh.displacement(dart, positions)));
        if !corners.is_empty() {
            positions[mesh.tails[anchor]] = mean(&corners);
        }
    }
}
