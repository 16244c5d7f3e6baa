//! Lists of neighbours by position: list i holds the numbers of the neighbours of vertex i.

use toroidal_core::Subject;

use super::ReadOptions;
use super::builder::Builder;
use crate::ReadError;

/// The arcs of `lists`, if all their numbers are vertices when those count from `first`.
pub(super) fn arcs(lists: &[Vec<usize>], first: usize) -> Option<Builder> {
    let mut graph = Builder::default();
    for (v, list) in lists.iter().enumerate() {
        for number in list {
            graph.add_edge(v, number.checked_sub(first).filter(|&u| u < lists.len())?, None);
        }
    }
    Some(graph)
}

/// The number of the first vertex, if the lists are those of an undirected graph with no loop. Rows of
/// numbers that mean something else are all but never that.
pub(super) fn symmetric_from(lists: &[Vec<usize>]) -> Option<usize> {
    let is_loopless = |graph: &Builder| graph.edges.iter().all(|[u, v]| u != v);
    let fits =
        |graph: Builder| !graph.edges.is_empty() && is_loopless(&graph) && graph.is_symmetric();
    [0, 1].into_iter().find(|&first| arcs(lists, first).is_some_and(fits))
}

/// Lists that are not symmetric are a digraph. It counts from 1 unless it has a 0.
pub(super) fn read(lists: &[Vec<usize>], options: &ReadOptions) -> Result<Subject, ReadError> {
    let has = |number: usize| lists.iter().any(|list| list.contains(&number));
    let symmetric = symmetric_from(lists);
    let first = symmetric.unwrap_or(usize::from(!has(0)));
    let mut graph = arcs(lists, first).ok_or_else(|| {
        ReadError::new(format_args!("a neighbour is none of the {} vertices", lists.len()))
    })?;
    if symmetric.is_none() && !has(0) && !has(lists.len()) && !graph.edges.is_empty() {
        graph.notes.push("the lists are taken to count their vertices from 1".into());
    }
    graph.pair_opposite_arcs();
    graph.finish_numbered(lists.len(), first, options)
}

/// The lists of K4 are also the faces of the tetrahedron, which say more.
pub(super) fn are_tetrahedron(lists: &[Vec<usize>]) -> bool {
    lists.len() == 4 && lists.iter().all(|list| list.len() == 3)
}
