//! Breadth-first search: the vertices in the order of their distance from a root.

use super::Graph;
use crate::{Dart, Vertex};

/// The lists of so many vertices are fetched at once.
pub(crate) const BATCH: usize = 128;

/// A search that can go on from further roots.
pub struct BreadthFirst<'a> {
    graph: &'a Graph,
    /// One bit for each vertex, so that the marks of a million vertices stay in the cache.
    reached: Vec<u64>,
    /// The vertices that have been reached, in that order.
    pub order: Vec<Vertex>,
}

impl<'a> BreadthFirst<'a> {
    /// One that has reached no vertex.
    pub fn new(graph: &'a Graph) -> Self {
        let count = graph.vertex_count();
        Self { graph, reached: vec![0; count.div_ceil(64)], order: Vec::with_capacity(count) }
    }

    /// Reaches all that is joined to `root`, unless that has been reached already. For each vertex but the
    /// root, `visit` gets the dart that reaches it, the vertex, and its distance.
    #[inline]
    pub fn walk(&mut self, root: Vertex, mut visit: impl FnMut(Dart, Vertex, u32)) {
        let Self { graph, reached, order } = self;
        let mut is_new = |v: Vertex| {
            let (word, bit) = (&mut reached[v.index() / 64], 1 << (v.0 % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        };
        let (mut next, mut distance) = (order.len(), 0);
        order.extend(is_new(root).then_some(root));
        while next < order.len() {
            let layer = next..order.len();
            (next, distance) = (layer.end, distance + 1);
            for start in layer.clone().step_by(BATCH) {
                let batch = start..layer.end.min(start + BATCH);
                graph.fetch(&order[batch.clone()]);
                for index in batch {
                    for (dart, head) in graph.darts_with_heads(order[index]) {
                        if is_new(head) {
                            visit(dart, head, distance);
                            order.push(head);
                        }
                    }
                }
            }
        }
    }
}
