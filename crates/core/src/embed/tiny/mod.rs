//! The search for connected simple graphs of up to 16 vertices, on bit sets and without allocating.

mod bit_sets;
mod extensions;
mod insertion;
mod walk;

use crate::{Dart, Graph, Map, Refutation, TorusTest, Verdict};
pub use bit_sets::VERTICES as TINY;
use bit_sets::{Adjacency, VERTICES, edge_count, members};
use insertion::{AnyEmbedding, Insertion};

/// At each vertex, the neighbour that follows each neighbour.
type Rotations = [[u8; VERTICES]; VERTICES];

/// `None` if the graph is not of this kind, or turned out to be hard.
pub(super) fn embed(graph: &Graph) -> Option<TorusTest> {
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
        return Some(TorusTest::NotToroidal(Refutation::Euler { vertices, edges, girth: 3 }));
    }
    let mut rotations = Rotations::default();
    let verdict = least_genus(&rows, (u32::MAX >> (32 - vertices)) as u16, edges, &mut rotations)?;
    if verdict == Verdict::NotToroidal {
        return Some(TorusTest::NotToroidal(Refutation::Search));
    }
    let next = |dart: Dart| {
        let (u, v) = (graph.tail(dart).index(), graph.head(dart).index());
        Dart(dart_between[u][usize::from(rotations[u][v])].into())
    };
    let map = Map::from_successors(graph.clone(), graph.darts().map(next).collect());
    let is_planar = verdict == Verdict::Planar;
    Some(if is_planar { TorusTest::Planar(map) } else { TorusTest::Toroidal(map) })
}

/// The least genus of each simple graph with `order` vertices and these sets of neighbours. `None` for one
/// that is not connected, or turned out to be hard.
pub fn tiny_verdicts(order: usize, graphs: &[[u16; TINY]]) -> Vec<Option<Verdict>> {
    let known = extensions::verdicts(order, graphs).into_iter().zip(graphs);
    known.map(|(known, &rows)| known.or_else(|| verdict(order, rows))).collect()
}

fn verdict(order: usize, mut rows: Adjacency) -> Option<Verdict> {
    // A vertex of degree 2 or less changes no genus: it goes, and its neighbours are joined.
    let mut all = ((1u32 << order) - 1) as u16;
    let mut doubtful = all;
    while let Some(v) = members(doubtful).next() {
        let (own, beyond_first) = (rows[v], rows[v] & rows[v].wrapping_sub(1));
        doubtful &= !(1 << v);
        if beyond_first & beyond_first.wrapping_sub(1) == 0 {
            members(own).for_each(|u| rows[u] = (rows[u] | own) & !(1 << u | 1 << v));
            (rows[v], all, doubtful) = (0, all & !(1 << v), doubtful | own);
        }
    }
    let edges = edge_count(&rows);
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
    let (mut search, vertices) =
        (Insertion::new(rows, all, AnyEmbedding)?, all.count_ones() as usize);
    let is_planar = edges <= 3 * vertices - 6 && search.run(false)?;
    if !is_planar && !search.run(true)? {
        return Some(Verdict::NotToroidal);
    }
    let genus;
    (genus, *rotations) = search.checked_map();
    assert_eq!(genus, usize::from(!is_planar), "wrong genus");
    Some(if is_planar { Verdict::Planar } else { Verdict::Toroidal })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::random::simple_graph;

    #[test]
    fn graphs_that_differ_in_one_vertex_get_the_verdicts_that_each_gets_alone() {
        let (mut rng, mut counts) = (fastrand::Rng::with_seed(4), [0; 3]);
        for seed in 0..600 {
            let last = rng.usize(6..VERTICES);
            let edges = rng.usize(last..=(2 * last + 6).min(last * (last - 1) / 2));
            let (graph, mut common) = (simple_graph(last, edges, seed).unwrap(), [0; VERTICES]);
            for dart in graph.darts() {
                common[graph.tail(dart).index()] |= 1 << graph.head(dart).index();
            }
            let extended = |_| {
                let mut rows = common;
                rows[last] =
                    rng.u16(..1 << last) & (rng.u16(..) | if seed % 2 == 0 { 0 } else { !0 });
                members(rows[last]).for_each(|v| rows[v] |= 1 << last);
                rows
            };
            let graphs = Vec::from_iter((0..if seed % 20 == 0 { 70 } else { 6 }).map(extended));
            for (shared, rows) in extensions::verdicts(last + 1, &graphs).into_iter().zip(graphs) {
                if let Some((shared, alone)) = shared.zip(verdict(last + 1, rows)) {
                    assert_eq!(shared, alone, "{rows:?}");
                    counts[usize::from(alone != Verdict::Planar)
                        + usize::from(alone == Verdict::NotToroidal)] += 1;
                }
            }
        }
        assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
    }
}
