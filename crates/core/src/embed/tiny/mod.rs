//! The search for connected simple graphs of up to 16 vertices, on bit sets and without allocating.

mod bit_sets;
mod insertion;
mod walk;

use crate::{Dart, Graph, LeastGenus, Map, Refutation, Verdict};
use bit_sets::{Adjacency, VERTICES, members};
use insertion::Insertion;

/// At each vertex, the neighbour that follows each neighbour.
type Rotations = [[u8; VERTICES]; VERTICES];

/// `None` if the graph is not of this kind, or turned out to be hard.
pub(super) fn embed(graph: &Graph) -> Option<LeastGenus> {
    let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
    if !(3..=VERTICES).contains(&vertices) {
        return None;
    }
    let (mut rows, mut dart_between) = ([0u16; VERTICES], [[0u8; VERTICES]; VERTICES]);
    for dart in graph.darts() {
        let (u, v) = (graph.tail(dart).index(), graph.head(dart).index());
        if u == v || rows[u] >> v & 1 == 1 {
            return None;
        }
        (rows[u], dart_between[u][v]) = (rows[u] | 1 << v, dart.0 as u8);
    }
    if edges > 3 * vertices {
        return Some(LeastGenus::NotToroidal(Refutation::Euler { vertices, edges, girth: 3 }));
    }
    let mut rotations = Rotations::default();
    let verdict = least_genus(&rows, (u32::MAX >> (32 - vertices)) as u16, edges, &mut rotations)?;
    if verdict == Verdict::NotToroidal {
        return Some(LeastGenus::NotToroidal(Refutation::Search));
    }
    let next = |dart: Dart| {
        let (u, v) = (graph.tail(dart).index(), graph.head(dart).index());
        Dart(dart_between[u][usize::from(rotations[u][v])].into())
    };
    let map = Map::from_successors(graph.clone(), graph.darts().map(next).collect());
    let is_planar = verdict == Verdict::Planar;
    Some(if is_planar { LeastGenus::Planar(map) } else { LeastGenus::Toroidal(map) })
}

/// The least genus of the simple graph with these sets of neighbours. `None` if it is too large,
/// is not connected, or turned out to be hard.
pub fn tiny_verdict(neighbours: &[u64]) -> Option<Verdict> {
    if !(1..=VERTICES).contains(&neighbours.len()) {
        return None;
    }
    let mut rows = [0u16; VERTICES];
    rows.iter_mut().zip(neighbours).for_each(|(row, &set)| *row = set as u16);
    // A vertex of degree 2 or less changes no genus: it goes, and its neighbours are joined.
    let mut all = (u32::MAX >> (32 - neighbours.len())) as u16;
    let mut doubtful = all;
    while let Some(v) = members(doubtful).next() {
        let (own, beyond_first) = (rows[v], rows[v] & rows[v].wrapping_sub(1));
        doubtful &= !(1 << v);
        if beyond_first & beyond_first.wrapping_sub(1) == 0 {
            members(own).for_each(|u| rows[u] = (rows[u] | own) & !(1 << u | 1 << v));
            (rows[v], all, doubtful) = (0, all & !(1 << v), doubtful | own);
        }
    }
    let edges = rows.iter().map(|row| row.count_ones() as usize).sum::<usize>() / 2;
    match edges {
        // K3,3 is the smallest graph that is not planar.
        ..9 => Some(Verdict::Planar),
        _ if edges > 3 * all.count_ones() as usize => Some(Verdict::NotToroidal),
        _ => least_genus(&rows, all, edges, &mut Rotations::default()),
    }
}

/// Embeds the graph on the vertices `all`, and checks the genus of what it finds.
fn least_genus(
    rows: &Adjacency,
    all: u16,
    edges: usize,
    rotations: &mut Rotations,
) -> Option<Verdict> {
    let (mut search, vertices) = (Insertion::new(rows, all)?, all.count_ones() as usize);
    let is_planar = edges <= 3 * vertices - 6 && search.run(false)?;
    if !is_planar && !search.run(true)? {
        return Some(Verdict::NotToroidal);
    }
    let (mut seen, mut faces) = ([0u16; VERTICES], 0);
    for face in search.faces() {
        face.for_each_corner(|from, v, to| {
            (rotations[v][from], seen[v]) = (to as u8, seen[v] ^ 1 << from)
        });
        faces += 1;
    }
    let is_one_ring = |v: usize| {
        let (mut u, mut left) = (rows[v].trailing_zeros() as usize % VERTICES, rows[v]);
        while left >> u & 1 == 1 {
            (left, u) = (left ^ 1 << u, usize::from(rotations[v][u]) % VERTICES);
        }
        left == 0
    };
    let corners: usize = search.faces().map(|face| face.length as usize).sum();
    assert!(
        seen == *rows && corners == 2 * edges && members(all).all(is_one_ring),
        "the faces make no map"
    );
    assert_eq!(vertices + faces, edges + if is_planar { 2 } else { 0 }, "wrong genus");
    Some(if is_planar { Verdict::Planar } else { Verdict::Toroidal })
}
