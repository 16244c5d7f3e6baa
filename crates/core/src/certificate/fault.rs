//! The ways in which a drawing can fail the exact test.

use crate::{Edge, Vertex};

/// One way in which a drawing fails to be an embedding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Two vertices lie on one point.
    SamePosition(Vertex, Vertex),
    /// An edge passes through a vertex.
    ThroughVertex(Edge, Vertex),
    /// Two edges cross, touch or overlap; or one edge meets itself.
    EdgesMeet(Edge, Edge),
    /// An edge, or the stretch between two of its bends, has no length.
    ZeroLength(Edge),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    Vertex(Vertex),
    Edge(Edge),
}

impl Fault {
    pub(super) fn between(parts: [Part; 2]) -> Self {
        match parts {
            [Part::Vertex(u), Part::Vertex(v)] => Self::SamePosition(u.min(v), u.max(v)),
            [Part::Edge(e), Part::Edge(f)] => Self::EdgesMeet(e.min(f), e.max(f)),
            [Part::Edge(e), Part::Vertex(v)] | [Part::Vertex(v), Part::Edge(e)] => {
                Self::ThroughVertex(e, v)
            }
        }
    }
}
