//! The girth: the number of edges of a shortest cycle. A loop is a cycle of one, and parallel edges make
//! one of two.
//!
//! A breadth-first search from a root finds a cycle where two of its branches meet, and none through the root
//! is shorter (Itai and Rodeh, 1978). It stops at half the length of the best so far. The root is then
//! removed, and so is each vertex that is left with one neighbour. Hubs go first, so that few searches
//! pass one. The cost is O(nm) at worst, and near O(m) where short cycles are many.

use std::cmp::Reverse;

use super::one_of_each_orbit;
use crate::{Control, Graph, Permutation, Stopped, Table, Vertex};

/// The control is asked after so many steps.
const STEPS_AT_ONCE: usize = 1 << 16;

/// `None` for a forest. The `symmetries` are checked before use.
pub fn girth(
    graph: &Graph,
    is_bipartite: bool,
    symmetries: &[Permutation],
    control: &Control,
) -> Result<Option<usize>, Stopped> {
    if graph.edges().map(|edge| graph.ends(edge)).any(|[u, v]| u == v) {
        return Ok(Some(1));
    } else if !graph.is_simple() {
        return Ok(Some(2));
    }
    let mut search = CycleSearch::new(graph);
    graph.vertices().filter(|&v| graph.degree(v) == 1).for_each(|leaf| search.remove(leaf));
    // An automorphism takes any shortest cycle to one through a root.
    let mut roots = Vec::from_iter(graph.vertices());
    roots.retain(one_of_each_orbit(graph, symmetries, |&v| v));
    roots.sort_by_key(|&v| Reverse(graph.degree(v)));

    let (least_possible, mut shortest) = (if is_bipartite { 4 } else { 3 }, usize::MAX);
    for (done, &root) in roots.iter().enumerate() {
        if shortest == least_possible {
            break;
        } else if search.steps > STEPS_AT_ONCE {
            control.check()?;
            control.report("girth", Some(done as f64 / roots.len() as f64));
            search.steps = 0;
        }
        shortest = search.shorter_cycle(root, shortest);
        search.remove(root);
    }
    Ok((shortest < usize::MAX).then_some(shortest))
}

struct CycleSearch<'a> {
    graph: &'a Graph,
    /// The number of neighbours that each vertex has left; 0 once it is removed.
    degrees: Table<Vertex, u32>,
    /// The last root that reached each vertex, and its distance from that.
    reached: Table<Vertex, Option<(Vertex, u32)>>,
    queue: Vec<Vertex>,
    steps: usize,
}

impl<'a> CycleSearch<'a> {
    fn new(graph: &'a Graph) -> Self {
        let degrees = graph.vertices().map(|v| graph.degree(v) as u32).collect();
        let reached = Table::filled(graph.vertex_count(), None);
        Self { graph, degrees, reached, queue: Vec::new(), steps: 0 }
    }

    /// Removes `first`, and then each vertex that can no longer be on a cycle.
    fn remove(&mut self, first: Vertex) {
        self.queue.clear();
        self.queue.push(first);
        while let Some(v) = self.queue.pop() {
            if std::mem::take(&mut self.degrees[v]) == 0 {
                continue;
            }
            for u in self.graph.neighbours(v) {
                self.degrees[u] = self.degrees[u].saturating_sub(1);
                self.queue.extend((self.degrees[u] == 1).then_some(u));
            }
        }
    }

    /// The least of `shortest` and the lengths of the cycles that a search from `root` closes.
    fn shorter_cycle(&mut self, root: Vertex, mut shortest: usize) -> usize {
        self.queue.clear();
        self.queue.extend((self.degrees[root] > 0).then_some(root));
        self.reached[root] = Some((root, 0));
        let mut next = 0;
        while let Some(&v) = self.queue.get(next)
            && let Some((_, distance)) = self.reached[v]
            && 2 * distance as usize + 1 < shortest
        {
            next += 1;
            self.steps += self.graph.degree(v);
            for u in self.graph.neighbours(v).filter(|&u| self.degrees[u] > 0) {
                match self.reached[u].filter(|&(by, _)| by == root) {
                    // An edge to the layer before was seen from there.
                    Some((_, other)) if other < distance => {}
                    Some((_, other)) => shortest = shortest.min((distance + other + 1) as usize),
                    None => {
                        self.reached[u] = Some((root, distance + 1));
                        self.queue.push(u);
                    }
                }
            }
        }
        shortest
    }
}
