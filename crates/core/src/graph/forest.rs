//! Spanning forests.

use crate::graph::{BreadthFirst, DisjointSets};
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
        let mut search = BreadthFirst::new(self);
        let mut parent = Table::filled(self.vertex_count(), None);
        let mut depth = Table::filled(self.vertex_count(), 0);
        for root in self.vertices() {
            search.walk(root, |dart, v, distance| (parent[v], depth[v]) = (Some(dart), distance));
        }
        Forest { order: search.order, parent, depth }
    }

    /// Whether there is at most one component.
    pub fn is_connected(&self) -> bool {
        // If each vertex has a lower neighbour, as in most generated graphs, all are joined to vertex 0.
        self.vertices().skip(1).all(|v| self.neighbours(v).any(|u| u < v))
            || self.breadth_first_forest().tree_count() <= 1
    }

    /// Those of `edges` that close no cycle with the ones before them (Kruskal).
    pub fn spanning_forest(&self, edges: impl IntoIterator<Item = Edge>) -> Vec<Edge> {
        let mut sets = DisjointSets::new(self.vertex_count());
        edges.into_iter().filter(|&edge| sets.join(self.ends(edge))).collect()
    }
}
