//! Spanning forests.

use crate::disjoint::DisjointSets;
use crate::{Dart, Edge, Graph, Table, Vertex};

/// A breadth-first spanning forest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forest {
    /// The vertices as they were reached: tree after tree, each parent before its children.
    pub order: Vec<Vertex>,
    /// The dart from each vertex's parent to it; `None` at a root.
    pub parent: Table<Vertex, Option<Dart>>,
    /// The distance of each vertex from its root.
    pub depth: Table<Vertex, u32>,
}

impl Forest {
    /// The vertices of each tree.
    pub fn trees(&self) -> impl Iterator<Item = &[Vertex]> {
        self.order.chunk_by(|_, &next| self.parent[next].is_some())
    }

    /// The number of trees, which is the number of components.
    pub fn tree_count(&self) -> usize {
        self.parent.values().iter().filter(|parent| parent.is_none()).count()
    }
}

impl Graph {
    /// The breadth-first forest that is rooted at the lowest vertex of each component.
    pub fn breadth_first_forest(&self) -> Forest {
        let mut order = Vec::with_capacity(self.vertex_count());
        let mut parent = Table::filled(self.vertex_count(), None);
        let mut depth = Table::filled(self.vertex_count(), u32::MAX);
        for root in self.vertices() {
            if depth[root] != u32::MAX {
                continue;
            }
            depth[root] = 0;
            let mut next = order.len();
            order.push(root);
            while let Some(&v) = order.get(next) {
                next += 1;
                for (&dart, head) in self.darts_at(v).iter().zip(self.neighbours(v)) {
                    if depth[head] == u32::MAX {
                        depth[head] = depth[v] + 1;
                        parent[head] = Some(dart);
                        order.push(head);
                    }
                }
            }
        }
        Forest { order, parent, depth }
    }

    /// Whether there is at most one component.
    pub fn is_connected(&self) -> bool {
        // Where each vertex follows one of its neighbours, as in most generated graphs, that is proof.
        self.vertices().skip(1).all(|v| self.neighbours(v).any(|u| u < v))
            || self.breadth_first_forest().tree_count() <= 1
    }

    /// Those of `edges` that close no cycle with the ones before them (Kruskal).
    pub fn spanning_forest(&self, edges: impl IntoIterator<Item = Edge>) -> Vec<Edge> {
        let mut sets = DisjointSets::new(self.vertex_count());
        edges.into_iter().filter(|&edge| sets.join(self.ends(edge))).collect()
    }
}
