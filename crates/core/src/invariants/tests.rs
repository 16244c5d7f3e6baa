//! The girth and the diameter, against their definitions.

use super::*;
use crate::generate::random;
use crate::{Control, Edge, Stopped, named};

/// The distances from `root`, in the graph without one edge.
fn distances(graph: &Graph, root: Vertex, without: Option<Edge>) -> Table<Vertex, usize> {
    let mut known = Table::filled(graph.vertex_count(), usize::MAX);
    let mut queue = std::collections::VecDeque::from([root]);
    known[root] = 0;
    while let Some(v) = queue.pop_front() {
        for (dart, head) in graph.darts_with_heads(v) {
            if Some(dart.edge()) != without && known[head] == usize::MAX {
                known[head] = known[v] + 1;
                queue.push_back(head);
            }
        }
    }
    known
}

fn found(graph: &Graph, symmetries: &[Permutation]) -> (Option<usize>, Option<usize>) {
    let (forest, control) = (graph.breadth_first_forest(), Control::default());
    let girth = girth(graph, is_bipartite(graph, &forest), symmetries, &control).unwrap();
    (girth, (forest.tree_count() == 1).then(|| diameter(graph, symmetries, 0, &control).unwrap()))
}

fn by_definition(graph: &Graph) -> (Option<usize>, Option<usize>) {
    let cycle = |edge| {
        let [u, v] = graph.ends(edge);
        distances(graph, u, Some(edge))[v].checked_add(1)
    };
    let eccentricity = |v| distances(graph, v, None).values().iter().copied().max();
    let diameter = graph.vertices().filter_map(eccentricity).max().filter(|&own| own < usize::MAX);
    (graph.edges().filter_map(cycle).min(), diameter)
}

#[test]
fn random_graphs_agree_with_the_definitions() {
    let mut rng = fastrand::Rng::with_seed(1);
    for case in 0..600 {
        // The large ones are enough alike to be searched many at a time.
        let order = if case % 50 == 0 { 900 } else { rng.usize(1..40) };
        let tree = (1..order).filter(|_| case % 7 != 1).map(|v| (v, v - 1 - rng.usize(..v.min(3))));
        let mut edges = Vec::from_iter(tree);
        edges
            .extend((0..rng.usize(..=order / 3)).map(|_| (rng.usize(..order), rng.usize(..order))));
        let graph = Graph::new(order, edges).unwrap();
        for graph in [graph.simple_graph(), graph] {
            assert_eq!(found(&graph, &[]), by_definition(&graph), "case {case}");
        }
    }
}

#[test]
fn famous_graphs_have_their_numbers_with_and_without_their_symmetries() {
    for (name, girth, diameter) in [
        ("petersen", 5, 2),
        ("heawood", 6, 3),
        ("K7", 3, 1),
        ("grid:31,45", 4, 37),
        ("circulant:1001,1", 1001, 500),
        ("pancake:7", 6, 8),
    ] {
        let subject = named(name, 100_000).unwrap();
        let expected = (Some(girth), Some(diameter));
        assert_eq!(found(&subject.graph, &subject.symmetries), expected, "{name}");
        assert_eq!(found(&random::relabelled(&subject.graph, 1), &[]), expected, "{name}");
    }
}

#[test]
fn a_false_symmetry_is_not_believed() {
    let path = Graph::new(5, [(1, 0), (0, 2), (2, 3), (3, 4)]).unwrap();
    let turn = Permutation::from_images(vec![1, 2, 3, 4, 0]).unwrap();
    assert_eq!(found(&path, &[turn]), (None, Some(4)));
}

#[test]
fn both_searches_heed_their_control() {
    let graph = random::relabelled(&named("hex:150,150", 1_000_000).unwrap().graph, 1);
    let late = Control::default().within(Some(std::time::Duration::ZERO));
    assert_eq!(girth(&graph, true, &[], &late), Err(Stopped));
    assert_eq!(diameter(&graph, &[], 0, &late), Err(Stopped));
}
