//! The number of rotation systems of each genus, without listing them (after Gross, Khan and Poshni, 2010).
//!
//! Edges are put in one by one. An edge within a face splits it, and one between two faces joins them. So all that matters of
//! a partial map is the cyclic order, in each face, of the corners at vertices that still lack edges.

use std::collections::{BTreeMap, HashMap};

use num_bigint::BigUint;

use crate::{Control, Graph, Stopped, Table, Vertex};

/// The states that are kept may have about so many corners and counts in all.
const MOST_KEPT: usize = 1 << 25;

/// The faces that have such corners, each from its least rotation, in order.
type State = Vec<Vec<Vertex>>;
/// The number of partial maps with each number of faces.
type Counts = BTreeMap<usize, BigUint>;

/// The numbers of rotation systems of genus 0, 1, and so on to the greatest. `None` if that needs too much memory.
pub fn genus_distribution(
    graph: &Graph,
    control: &Control,
) -> Result<Option<Vec<BigUint>>, Stopped> {
    let graph = &without_loops(graph);
    let mut lacking = Table::<Vertex, _>::from_iter(graph.vertices().map(|v| graph.degree(v)));
    let isolated = lacking.values().iter().filter(|&&own| own == 0).count();
    let mut states =
        HashMap::from([(State::new(), Counts::from([(isolated, BigUint::from(1u8))]))]);
    for (done, ends) in edge_order(graph).into_iter().enumerate() {
        control.report("distribution", Some(done as f64 / graph.edge_count() as f64));
        let is_bare = ends.map(|v| lacking[v] == graph.degree(v));
        ends.into_iter().for_each(|v| lacking[v] -= 1);
        let (mut next, mut kept) = (HashMap::<State, Counts>::new(), 0);
        for (mut faces, counts) in states {
            // A vertex with no edge yet has a face of its own.
            let before = faces.len();
            faces.extend((0..2).filter(|&end| is_bare[end]).map(|end| vec![ends[end]]));
            for after in insertions(&faces, ends, is_bare) {
                control.check()?;
                let now = after.len();
                let sums = next.entry(reduced(after, &lacking)).or_insert_with_key(|state| {
                    kept += state.iter().map(|face| face.len() / 4 + 2).sum::<usize>()
                        + 2 * counts.len()
                        + 8;
                    Counts::new()
                });
                counts.iter().for_each(|(total, count)| {
                    *sums.entry(total + now - before).or_default() += count
                });
            }
            if kept > MOST_KEPT {
                return Ok(None);
            }
        }
        states = next;
    }
    let most_faces =
        2 * graph.breadth_first_forest().tree_count() + graph.edge_count() - graph.vertex_count();
    let mut distribution = Vec::new();
    for (faces, count) in states.remove(&State::new()).unwrap_or_default().into_iter().rev() {
        distribution.resize((most_faces - faces) / 2, BigUint::ZERO);
        distribution.push(count);
    }
    Ok(Some(distribution))
}

/// A vertex in the middle of a loop changes no rotation system.
fn without_loops(graph: &Graph) -> Graph {
    let (mut count, mut ends) = (graph.vertex_count(), Vec::new());
    for [u, v] in graph.edges().map(|edge| graph.ends(edge)) {
        if u == v {
            ends.extend([[u, Vertex::new(count)], [Vertex::new(count), u]]);
            count += 1;
        } else {
            ends.push([u, v]);
        }
    }
    Graph::from_ends(count, ends)
}

/// The edges, so that few corners wait at any time: next is always an edge at a begun vertex that lacks the fewest.
fn edge_order(graph: &Graph) -> Vec<[Vertex; 2]> {
    let mut lacking = Table::<Vertex, _>::from_iter(graph.vertices().map(|v| graph.degree(v)));
    let (mut is_placed, mut order) = (Table::filled(graph.edge_count(), false), Vec::new());
    let mut waiting =
        std::collections::BTreeSet::from_iter(graph.vertices().map(|v| (true, lacking[v], 0, v)));
    while let Some((.., v)) = waiting.pop_first() {
        let mut darts = Vec::from_iter(graph.darts_with_heads(v));
        darts.sort_by_key(|&(_, head)| lacking[head]);
        for (_, head) in
            darts.into_iter().filter(|own| !std::mem::replace(&mut is_placed[own.0.edge()], true))
        {
            order.push([v, head]);
            lacking[head] -= 1;
            waiting.insert((false, lacking[head], order.len(), head));
        }
    }
    order
}

/// The faces after each way to put in an edge between these `ends`. It cuts a corner in two, unless the vertex `is_bare`.
fn insertions(faces: &State, ends: [Vertex; 2], is_bare: [bool; 2]) -> impl Iterator<Item = State> {
    let corners = move |v: Vertex| {
        let places = faces
            .iter()
            .enumerate()
            .flat_map(|(face, all)| (0..all.len()).map(move |at| (face, at)));
        places.filter(move |&(face, at)| faces[face][at] == v)
    };
    let pairs =
        corners(ends[0]).flat_map(move |one| corners(ends[1]).map(move |other| (one, other)));
    pairs.map(move |((one, i), (other, j))| {
        let walk = |face: usize, from: usize, steps: usize| {
            faces[face].iter().copied().cycle().skip(from).take(steps + 1)
        };
        let mut after = Vec::from_iter(
            (0..faces.len())
                .filter(|&face| face != one && face != other)
                .map(|face| faces[face].clone()),
        );
        let lengths = [one, other].map(|face| faces[face].len());
        if one == other {
            let steps = (j + lengths[0] - i) % lengths[0];
            after.extend([
                walk(one, i, steps).collect(),
                walk(one, j, lengths[0] - steps).collect(),
            ]);
        } else {
            let [first, second] = [0, 1].map(|end| lengths[end] - usize::from(is_bare[end]));
            after.push(walk(one, i, first).chain(walk(other, j, second)).collect());
        }
        after
    })
}

fn reduced(mut faces: State, lacking: &Table<Vertex, usize>) -> State {
    for face in &mut faces {
        face.retain(|&v| lacking[v] > 0);
        let from = |start: usize| face[start..].iter().chain(&face[..start]);
        let least = (0..face.len()).min_by(|&a, &b| from(a).cmp(from(b))).unwrap_or(0);
        face.rotate_left(least);
    }
    faces.retain(|face| !face.is_empty());
    faces.sort_unstable();
    faces
}
