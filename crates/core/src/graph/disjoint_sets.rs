//! Disjoint sets of vertices (union-find), with path halving and union by size.

use crate::{Table, Vertex};

/// Sets of vertices that can be merged.
#[derive(Clone)]
pub struct DisjointSets {
    parent: Table<Vertex, Vertex>,
    size: Table<Vertex, u32>,
}

impl DisjointSets {
    /// Each vertex by itself.
    pub fn new(count: usize) -> Self {
        Self { parent: (0..count).map(Vertex::new).collect(), size: Table::filled(count, 1) }
    }

    /// The vertex that stands for the set of `vertex`.
    pub fn find(&mut self, mut vertex: Vertex) -> Vertex {
        while self.parent[vertex] != vertex {
            self.parent[vertex] = self.parent[self.parent[vertex]];
            vertex = self.parent[vertex];
        }
        vertex
    }

    /// Merges two sets; `false` if they were one already.
    pub fn join(&mut self, ends: [Vertex; 2]) -> bool {
        let [a, b] = ends.map(|vertex| self.find(vertex));
        let (small, large) = if self.size[a] < self.size[b] { (a, b) } else { (b, a) };
        if a != b {
            self.parent[small] = large;
            self.size[large] += self.size[small];
        }
        a != b
    }
}
