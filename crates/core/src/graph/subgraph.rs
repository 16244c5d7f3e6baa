//! Subgraphs that remember where their vertices and edges came from.

use std::collections::HashMap;

use crate::{Dart, Edge, Graph, Table, Vertex};

/// A graph of its own, numbered from 0, that is part of a larger one. Edges keep their direction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subgraph {
    /// The part.
    pub graph: Graph,
    /// Each of its vertices, in the whole.
    pub vertices: Table<Vertex, Vertex>,
    /// Each of its edges, in the whole.
    pub edges: Table<Edge, Edge>,
}

impl Subgraph {
    /// The dart of the whole that `dart` stands for.
    pub fn dart(&self, dart: Dart) -> Dart {
        let forward = self.edges[dart.edge()].dart();
        if dart.is_forward() { forward } else { forward.twin() }
    }
}

impl Graph {
    /// The given edges and their ends. The cost does not depend on the size of the whole.
    pub fn subgraph(&self, edges: impl IntoIterator<Item = Edge>) -> Subgraph {
        let edges: Table<Edge, Edge> = edges.into_iter().collect();
        let mut vertices = Table::default();
        let ends = edges.values().iter().flat_map(|&edge| self.ends(edge));
        let tails: Vec<Vertex> = if self.vertex_count() <= 16 * edges.len() {
            let mut inner = Table::filled(self.vertex_count(), None);
            ends.map(|v| *inner[v].get_or_insert_with(|| vertices.push(v))).collect()
        } else {
            let mut inner = HashMap::new();
            ends.map(|v| *inner.entry(v).or_insert_with(|| vertices.push(v))).collect()
        };
        Subgraph { graph: Graph::from_tails(vertices.len(), tails), vertices, edges }
    }

    /// The connected components, in the order of their lowest vertices. Each is numbered
    /// breadth first, which keeps neighbours close in memory.
    pub fn components(&self) -> Vec<Subgraph> {
        let forest = self.breadth_first_forest();
        let mut inner = Table::filled(self.vertex_count(), Vertex(0));
        let trees = forest.trees();
        trees
            .map(|members| {
                for (index, &v) in members.iter().enumerate() {
                    inner[v] = Vertex::new(index);
                }
                let darts = members.iter().flat_map(|&v| self.darts_at(v));
                let edges: Table<Edge, Edge> =
                    darts.filter(|dart| dart.is_forward()).map(|dart| dart.edge()).collect();
                let ends = edges.values().iter().map(|&edge| self.ends(edge).map(|v| inner[v]));
                let graph = Graph::from_ends(members.len(), ends);
                Subgraph { graph, vertices: members.to_vec().into(), edges }
            })
            .collect()
    }

    /// For each edge, the first edge with the same ends; `None` for a loop.
    pub(crate) fn first_parallels(&self) -> Table<Edge, Option<Edge>> {
        let mut first = Table::filled(self.edge_count(), None);
        let mut seen = Table::filled(self.vertex_count(), None);
        for v in self.vertices() {
            for (dart, head) in self.darts_with_heads(v).filter(|&(_, u)| u > v) {
                let slot = &mut seen[head];
                if slot.is_none_or(|(from, _)| from != v) {
                    *slot = Some((v, dart.edge()));
                }
                first[dart.edge()] = slot.map(|(_, edge)| edge);
            }
        }
        first
    }

    /// Whether there is no loop and no parallel edge.
    pub fn is_simple(&self) -> bool {
        let mut seen = Table::filled(self.vertex_count(), Vertex(u32::MAX));
        self.vertices().all(|v| self.neighbours(v).all(|u| std::mem::replace(&mut seen[u], v) != v))
    }

    /// The graph of [`simplified`](Self::simplified) alone, which is cheaper.
    pub fn simple_graph(&self) -> Graph {
        if self.is_simple() { self.clone() } else { self.simplified().graph }
    }

    /// All vertices, without loops and with only the first of parallel edges.
    pub fn simplified(&self) -> Subgraph {
        let first = self.first_parallels();
        let edges: Table<Edge, Edge> = self.edges().filter(|&e| first[e] == Some(e)).collect();
        let graph = if edges.len() == self.edge_count() {
            self.clone()
        } else {
            Graph::from_ends(self.vertex_count(), edges.values().iter().map(|&e| self.ends(e)))
        };
        Subgraph { graph, vertices: self.vertices().collect(), edges }
    }
}
