//! A minimal subgraph with a property that passes from any minor up to the graph, such as not
//! being planar. It needs only a test for the property.
//!
//! The edges of a spanning forest are contracted in groups, and a group that would destroy the
//! property is halved. Where only a few of those edges are vital, the minor halves with the groups,
//! and the tests together cost a constant number of tests of the whole. Then edges of the small
//! minor are deleted, the forest is put back, and whole paths are deleted.

use std::collections::VecDeque;

use crate::graph::DisjointSets;
use crate::{Edge, Graph, Table, Vertex};

/// A simple minor, whose edges remember the edges that they were.
struct Minor {
    graph: Graph,
    edges: Table<Edge, Edge>,
}

impl Minor {
    /// Of parallel edges the first is kept, so those of the forest must come first.
    fn contracted(&self, chosen: impl Fn(Edge) -> bool) -> Self {
        let graph = &self.graph;
        let mut sets = DisjointSets::new(graph.vertex_count());
        for edge in graph.edges().filter(|&edge| chosen(self.edges[edge])) {
            sets.join(graph.ends(edge));
        }
        let (mut names, mut count) = (Table::filled(graph.vertex_count(), None), 0);
        let mut name = |v: Vertex| {
            *names[sets.find(v)].get_or_insert_with(|| {
                count += 1;
                Vertex::new(count - 1)
            })
        };
        let names: Table<Vertex, Vertex> = graph.vertices().map(&mut name).collect();
        let ends = |edge: &Edge| graph.ends(*edge).map(|v| names[v]);
        let kept: Table<Edge, Edge> = graph.edges().filter(|e| ends(e)[0] != ends(e)[1]).collect();
        let simple = Graph::from_ends(count, kept.values().iter().map(ends)).simplified();
        let edges = simple.edges.values().iter().map(|&edge| self.edges[kept[edge]]).collect();
        Self { graph: simple.graph, edges }
    }
}

/// With more vital groups than this, another forest is likely to do better.
pub(crate) const PATIENCE: usize = 24;

pub(crate) fn breadth_first_tree(graph: &Graph) -> Vec<Edge> {
    let forest = graph.breadth_first_forest();
    forest.order.iter().filter_map(|&v| Some(forest.parent[v]?.edge())).collect()
}

/// The edges of a minimal subgraph that `has` the property, in order. The graph must have it.
/// `None` if more than `patience` groups of the spanning forest `tree` are waiting at once.
pub(crate) fn minimal_subgraph<E>(
    graph: &Graph,
    tree: &[Edge],
    patience: usize,
    mut has: impl FnMut(&Graph) -> Result<bool, E>,
) -> Result<Option<Vec<Edge>>, E> {
    let mut rank = Table::filled(graph.edge_count(), u32::MAX);
    tree.iter().zip(0..).for_each(|(&edge, index)| rank[edge] = index);
    let others = graph.edges().filter(|&edge| rank[edge] == u32::MAX);
    let ordered = graph.subgraph(tree.iter().copied().chain(others));
    let mut minor = Minor { graph: ordered.graph, edges: ordered.edges };

    // Contracting the whole forest would leave no edge, so the groups start as its two halves.
    let (half, all) = (tree.len() as u32 / 2, tree.len() as u32);
    let mut groups = VecDeque::from([0..half, half..all]);
    while let Some(group) = groups.pop_front() {
        let smaller = minor.contracted(|edge| group.contains(&rank[edge]));
        if has(&smaller.graph)? {
            minor = smaller;
        } else if group.len() > 1 {
            let middle = group.start.midpoint(group.end);
            groups.extend([group.start..middle, middle..group.end]);
        }
        if groups.len() > patience {
            return Ok(None);
        }
    }
    let vital = thinned(&minor.graph, &mut has)?.into_iter().map(|edge| minor.edges[edge]);
    let lifted =
        graph.subgraph(vital.filter(|&edge| rank[edge] == u32::MAX).chain(tree.iter().copied()));
    let (skeleton, paths) = paths(&lifted.graph);
    let kept = thinned(&skeleton, &mut has)?;
    let mut edges =
        Vec::from_iter(kept.iter().flat_map(|&path| &paths[path]).map(|&e| lifted.edges[e]));
    edges.sort_unstable();
    Ok(Some(edges))
}

/// The edges left when each in turn, from the last, is deleted if the property survives.
fn thinned<E>(
    graph: &Graph,
    has: &mut impl FnMut(&Graph) -> Result<bool, E>,
) -> Result<Vec<Edge>, E> {
    let mut kept: Vec<Edge> = graph.edges().collect();
    for index in (0..kept.len()).rev() {
        let edge = kept.remove(index);
        if !has(&graph.subgraph(kept.iter().copied()).graph)? {
            kept.insert(index, edge);
        }
    }
    Ok(kept)
}

/// The graph with its trees pruned and its paths made single edges, and the edges of each path.
/// Lone cycles are dropped.
fn paths(graph: &Graph) -> (Graph, Table<Edge, Vec<Edge>>) {
    let mut degree: Table<Vertex, usize> = graph.vertices().map(|v| graph.degree(v)).collect();
    let mut used = Table::filled(graph.edge_count(), false);
    for mut v in graph.vertices() {
        while degree[v] == 1
            && let Some(&dart) = graph.darts_at(v).iter().find(|dart| !used[dart.edge()])
        {
            (used[dart.edge()], degree[v], v) = (true, 0, graph.head(dart));
            degree[v] -= 1;
        }
    }
    let (mut ends, mut paths) = (Vec::new(), Table::default());
    for first in graph.darts().filter(|&dart| degree[graph.tail(dart)] > 2) {
        let (mut path, mut end) = (Vec::new(), graph.tail(first));
        let mut next = Some(first).filter(|dart| !used[dart.edge()]);
        while let Some(dart) = next {
            (used[dart.edge()], end) = (true, graph.head(dart));
            path.push(dart.edge());
            let onward = graph.darts_at(end).iter().take_while(|_| degree[end] == 2);
            next = onward.copied().find(|dart| !used[dart.edge()]);
        }
        if !path.is_empty() {
            ends.push([graph.tail(first), end]);
            paths.push(path);
        }
    }
    let sparse = Graph::from_ends(graph.vertex_count(), ends);
    (sparse.subgraph(sparse.edges()).graph, paths)
}
