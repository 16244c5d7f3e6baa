//! What the pictures of a graph show beyond its edges: colours of vertices, and a part that stands out.

use std::sync::Arc;

use crate::{Edge, Table, Vertex};

/// What pictures show of one graph. `toroidal::Drawer::annotate` makes it. The default shows nothing
/// more than the graph.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annotation {
    /// What colours the vertices.
    #[doc(hidden)]
    pub field: Option<Arc<Field>>,
    /// What stands out.
    #[doc(hidden)]
    pub highlight: Option<Arc<Highlight>>,
    /// The indices of the generators whose edges are left out.
    pub hidden_generators: Vec<usize>,
}

/// A value at each vertex.
#[derive(Clone, Debug)]
pub struct Field {
    /// What the legend calls it.
    pub title: String,
    /// The values. A vertex may have none.
    pub values: FieldValues,
}

/// The values of a [`Field`].
#[derive(Clone, Debug)]
pub enum FieldValues {
    /// The names of some classes, and the index of the class of each vertex.
    Classes(Vec<String>, Table<Vertex, Option<u32>>),
    /// Numbers; NaN where there is none.
    Numbers(Table<Vertex, f32>),
}

impl Field {
    /// The distance of each vertex from `start`, which has this `label`.
    pub fn distance(graph: &crate::Graph, start: Vertex, label: &str) -> Self {
        let mut distances = Table::filled(graph.vertex_count(), f32::NAN);
        distances[start] = 0.0;
        crate::graph::BreadthFirst::new(graph)
            .walk(start, |_, v, distance| distances[v] = distance as f32);
        Self { title: format!("distance from {label}"), values: FieldValues::Numbers(distances) }
    }
}

/// A subgraph that stands out.
#[derive(Clone, Debug)]
pub struct Highlight {
    /// What the legend calls it.
    pub title: String,
    /// Whether each edge belongs.
    pub edges: Table<Edge, bool>,
    /// Whether each vertex does.
    pub vertices: Table<Vertex, bool>,
}
