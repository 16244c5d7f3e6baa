//! A spanning tree with few branches, and so with few embeddings.

use crate::{Dart, Graph, Table, Vertex};
use fastrand::Rng;

/// The darts of such a tree of a connected graph. Each leaves a vertex that an earlier one has reached.
pub(super) fn thin_tree(graph: &Graph, rng: &mut Rng) -> Vec<Dart> {
    let mut is_reached = Table::filled(graph.vertex_count(), false);
    let mut path = vec![Vertex::new(rng.usize(..graph.vertex_count()))];
    is_reached[path[0]] = true;
    // Pósa's rotations: an end that is stuck joins the path further back, and another end comes free.
    for _ in 0..20 * graph.vertex_count() {
        let end = path[path.len() - 1];
        let new = rng.choice(Vec::from_iter(graph.neighbours(end).filter(|&v| !is_reached[v])));
        if let Some(v) = new {
            is_reached[v] = true;
            path.push(v);
        } else if path.len() == graph.vertex_count() {
            break;
        } else {
            let joined = rng.choice(graph.neighbours(end));
            let index = path.iter().position(|&v| Some(v) == joined).filter(|_| rng.u8(..8) > 0);
            path[index.map_or(0, |index| index + 1)..].reverse();
        }
    }
    let dart = |pair: &[Vertex]| graph.darts_with_heads(pair[0]).find(|&(_, head)| head == pair[1]);
    let mut tree = Vec::from_iter(path.windows(2).filter_map(dart).map(|(dart, _)| dart));
    while let Some(&v) = path.last() {
        let Some((dart, head)) = graph.darts_with_heads(v).find(|&(_, head)| !is_reached[head])
        else {
            path.pop();
            continue;
        };
        is_reached[head] = true;
        tree.push(dart);
        path.push(head);
    }
    tree
}
