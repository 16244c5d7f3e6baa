//! What the pictures of a graph show beyond its edges: colours of vertices, marks and names.

use std::collections::{BTreeMap, BTreeSet};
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
    pub marks: Vec<Mark>,
    /// What is written.
    #[doc(hidden)]
    pub names: Names,
    /// Whether the colours, styles and labels that the graph's file gives are left out.
    pub ignores_styles: bool,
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

/// Some vertices, edges and faces that stand out in one colour.
#[derive(Clone, Debug, Default)]
pub struct Mark {
    /// What the legend calls it.
    pub title: String,
    /// Whether that is a word in the generators, with exponents.
    pub is_word: bool,
    /// `None` for the next of the usual colours.
    pub colour: Option<[u8; 3]>,
    /// Its vertices.
    pub vertices: BTreeSet<Vertex>,
    /// Its edges.
    pub edges: BTreeSet<Edge>,
    /// Each of its faces, by some vertices on it. The map is not known until the graph is drawn.
    pub faces: Vec<Vec<Vertex>>,
}

/// What pictures write at vertices, edges and faces.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// For single vertices.
    pub vertices: BTreeMap<Vertex, String>,
    /// For single edges.
    pub edges: BTreeMap<Edge, String>,
    /// For single faces, which are given as in a [`Mark`].
    pub faces: Vec<(Vec<Vertex>, String)>,
    /// For all other vertices, edges and faces. `#` stands for the label or the number of each.
    pub patterns: [Option<String>; 3],
}

/// How a file draws an edge: its values under some of the [`EDGE_STYLE_KEYS`].
pub type EdgeStyle = BTreeMap<String, String>;
/// They have Graphviz's meanings.
pub const EDGE_STYLE_KEYS: [&str; 4] = ["color", "label", "penwidth", "style"];
