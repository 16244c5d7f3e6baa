//! Finds a subdivided K5 or K3,3 with nothing but the planarity test.
//!
//! Shrinking along a breadth-first tree takes linear time unless many of its edges are vital, as
//! the rungs of a Möbius ladder are. That is noticed early, and Thomassen's argument takes over, in
//! O(n log n): find an edge whose contraction makes the graph planar. Then its two ends, with the
//! rim of the faces round them, are not planar either. That rim is a cactus, with few vital edges.

use crate::embed::minimal_subgraph::{PATIENCE, breadth_first_tree, minimal_subgraph};
use crate::graph::DisjointSets;
use crate::{Control, Edge, Graph, Stopped, Table};

/// The graph must not be planar.
pub(crate) fn kuratowski(graph: &Graph, control: &Control) -> Result<Option<Vec<Edge>>, Stopped> {
    let fails = |graph: &Graph| control.check().map(|()| !graph.is_planar());
    let tree = breadth_first_tree(graph);
    match minimal_subgraph(graph, &tree, PATIENCE, fails)? {
        None => by_critical_edge(graph, &tree, control),
        found => Ok(found),
    }
}

fn by_critical_edge(
    graph: &Graph,
    tree: &[Edge],
    control: &Control,
) -> Result<Option<Vec<Edge>>, Stopped> {
    let contracted = |count: usize| {
        let mut sets = DisjointSets::new(graph.vertex_count());
        tree[..count].iter().for_each(|&edge| _ = sets.join(graph.ends(edge)));
        let ends = graph.edges().map(|edge| graph.ends(edge).map(|v| sets.find(v)));
        Graph::from_ends(graph.vertex_count(), ends)
    };
    let (mut harmless, mut fatal) = (0, tree.len());
    while fatal - harmless > 1 {
        control.check()?;
        let middle = harmless.midpoint(fatal);
        *if contracted(middle).is_planar() { &mut fatal } else { &mut harmless } = middle;
    }
    let Some(map) = contracted(fatal).planar_map() else { return Ok(None) };
    let centre = map.graph().ends(tree[harmless])[0];
    let mut is_near = Table::filled(map.face_count(), false);
    map.rotation(centre).for_each(|dart| is_near[map.face(dart)] = true);
    let mut is_kept: Table<Edge, bool> = graph
        .edges()
        .map(|e| is_near[map.face(e.dart())] || is_near[map.face(e.dart().twin())])
        .collect();
    tree[..fatal].iter().for_each(|&edge| is_kept[edge] = false);
    let (spokes, rim): (Vec<Edge>, Vec<Edge>) =
        graph.edges().filter(|&e| is_kept[e]).partition(|&e| map.graph().ends(e).contains(&centre));
    let part = graph.subgraph(tree[..fatal].iter().copied().chain(rim).chain(spokes));
    let tree = part.graph.spanning_forest(part.graph.edges());
    let fails = |graph: &Graph| control.check().map(|()| !graph.is_planar());
    let Some(inner) = minimal_subgraph(&part.graph, &tree, usize::MAX, fails)? else {
        return Ok(None);
    };
    let mut edges = Vec::from_iter(inner.into_iter().map(|edge| part.edges[edge]));
    edges.sort_unstable();
    Ok(Some(edges))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::random::simple_graph;

    #[test]
    fn the_critical_edge_alone_finds_a_minimal_subgraph() {
        let (mut rng, mut found) = (fastrand::Rng::with_seed(5), 0);
        for seed in 0..1500 {
            let n = rng.usize(5..40);
            let graph = simple_graph(n, n + rng.usize(3..n + 3), seed).unwrap();
            if !graph.is_planar() {
                let tree = breadth_first_tree(&graph);
                let edges = by_critical_edge(&graph, &tree, &Control::default()).unwrap().unwrap();
                let without =
                    |gone| graph.subgraph(edges.iter().copied().filter(|&e| Some(e) != gone)).graph;
                assert!(
                    !without(None).is_planar()
                        && edges.iter().all(|&e| without(Some(e)).is_planar())
                );
                found += 1;
            }
        }
        assert!(found > 500);
    }
}
