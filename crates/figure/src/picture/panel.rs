//! What the shapes of a picture stand for. With that, a file can name them and repeat them.

use std::collections::BTreeMap;

use toroidal_core::unstable::Isometry;
use toroidal_core::{Edge, Face, Point, Vertex};

use crate::inks::Inks;

/// The elements of a larger graph get no titles.
const MOST_TITLED: usize = 3000;

/// A part of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Element {
    /// A vertex.
    Vertex(Vertex),
    /// An edge.
    Edge(Edge),
    /// A face.
    Face(Face),
}

/// What one shape stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tag {
    /// `None` for a frame, a legend and the like.
    pub element: Option<Element>,
    /// Whether another shape is the first copy of that element.
    pub is_copy: bool,
}

/// How the first copy of a graph is repeated.
#[derive(Clone, Debug, Default)]
pub enum Copies {
    /// In no way that is told.
    #[default]
    None,
    /// By these shifts, in the basis of the panel.
    Lattice(Vec<[i32; 2]>),
    /// By these isometries of the unit disc, and whether that is Klein's.
    Disc(Vec<Isometry>, bool),
}

/// One graph on the page.
#[derive(Clone, Debug, Default)]
pub struct Panel {
    /// The origin and the two unit vectors of its own coordinates.
    pub basis: Option<(Point, [Point; 2])>,
    /// Points with names: the copies of vertices, and corners.
    pub points: Vec<(String, Point)>,
    /// How it is repeated.
    pub copies: Copies,
    /// What a reader who points at an element is told.
    pub titles: BTreeMap<Element, String>,
}

impl Panel {
    pub(super) fn new(inks: &Inks) -> Self {
        let (graph, mut own) = (&inks.graph, Self::default());
        if graph.vertex_count().max(graph.edge_count()) <= MOST_TITLED {
            let label = |v| crate::printable::shortened(&inks.label(v).replace('\n', " "));
            own.titles.extend(graph.vertices().map(|v| (Element::Vertex(v), label(v))));
            for edge in graph.edges() {
                let joint = if inks.is_arrow(edge) { " -> " } else { " -- " };
                own.titles.insert(Element::Edge(edge), graph.ends(edge).map(label).join(joint));
            }
        }
        own
    }
}
