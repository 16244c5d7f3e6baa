//! What the user asks about: a graph, with whatever else its source knows of it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::annotation::EdgeStyle;
use crate::{
    Annotation, Attribute, Attributes, Colouring, Cosets, Drawing, Edge, Embedding, Error, Graph,
    Labels, Map, Net, Permutation, Pose, SpaceDrawing, SurfaceDrawing, Table, UnlistedGroup,
    Vertex, Weights,
};

/// The attribute that tells the vertices of a Tanner graph apart. Those of checks end in `check`.
pub const TANNER: &str = "tanner";
/// In a larger graph no picture shows the shape of a vertex.
const TANNER_UP_TO: usize = 50_000;

/// A graph with its labels, and the embedding, drawing or symmetries that came with it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subject {
    /// The graph.
    pub graph: Graph,
    /// The names of its vertices.
    pub labels: Labels,
    /// Its own name, if its source gave one.
    pub name: Option<String>,
    /// An embedding of `graph` to keep. Verdicts are then about this, not about the graph.
    pub embedding: Option<Embedding>,
    /// A drawing of `graph` to start from, such as a saved one.
    pub drawing: Option<Drawing>,
    /// Automorphisms that are known, which spare a search. They are checked before use.
    pub symmetries: Vec<Permutation>,
    /// The generator of each edge, for a Cayley graph or a lift.
    pub colouring: Option<Colouring>,
    /// Whether its source gave each edge a direction, from its first end to its second.
    pub is_directed: bool,
    /// The torus on which `drawing` says that it is upward.
    pub upward_on: Option<Pose>,
    /// The point of each vertex, if it came as an xyz graph.
    pub points: Option<Vec<[i64; 3]>>,
    /// The weights of the edges, if its source has any. They are used only when that is asked for.
    pub weights: Option<Weights>,
    /// What its source says of each vertex.
    pub attributes: Attributes,
    /// How its source draws some of the edges.
    #[doc(hidden)]
    pub edge_styles: BTreeMap<Edge, Arc<EdgeStyle>>,
    /// What was guessed or dropped when it was read, each in one line for the user.
    pub notes: Vec<String>,
    /// The cosets to draw it by, from [`with_cosets`](Self::with_cosets).
    pub cosets: Option<Cosets>,
    /// What its pictures show beyond the graph.
    pub annotation: Annotation,
    /// A drawing of `embedding` on its own surface, such as a saved one.
    pub surface_drawing: Option<SurfaceDrawing>,
    /// A drawing of `embedding` on a surface in space, such as a saved one.
    pub space_drawing: Option<SpaceDrawing>,
    /// The periodic net that `graph` is some cells of. A drawing keeps its shifts.
    pub net: Option<Net>,
    /// What its source says of its embeddings that is not so, each in one line.
    #[doc(hidden)]
    pub false_claims: Vec<String>,
    /// A group that was asked for without its elements. `graph` then has just one vertex, with a loop for
    /// each generator. A task that needs the graph refuses it.
    pub unlisted_group: Option<UnlistedGroup>,
}

impl Subject {
    /// The same, with these labels.
    pub fn with_labels(self, labels: Labels) -> Self {
        Self { labels, ..self }
    }

    /// The same as a Tanner graph, in which each vertex has this `role`, such as `bit` or `X check`.
    #[doc(hidden)]
    pub fn with_tanner_roles(mut self, role: impl Fn(Vertex) -> &'static str) -> Self {
        if self.graph.vertex_count() <= TANNER_UP_TO {
            for v in self.graph.vertices() {
                self.attributes.insert(v, TANNER, Attribute::Text(role(v).into()));
            }
        }
        self
    }

    /// The same graph, with its embedding and its drawing forgotten.
    pub fn without_embedding(self) -> Self {
        Self {
            embedding: None,
            drawing: None,
            surface_drawing: None,
            space_drawing: None,
            net: None,
            upward_on: None,
            points: None,
            ..self
        }
    }

    /// The map that came with it, or else that of its drawing, if that is crossing-free.
    pub fn map(&self) -> Option<Map> {
        let drawn = || {
            self.drawing
                .as_ref()
                .filter(|own| own.certify_crossing_free().is_some())
                .map(Drawing::map)
        };
        self.embedding.as_ref().map(|own| own.map().clone()).or_else(drawn)
    }

    /// The weights, unless there are none or all are 1.
    pub fn weights_other_than_one(&self) -> Option<&Weights> {
        self.weights.as_ref().filter(|weights| !weights.are_all_one())
    }

    /// The weight of each edge. Fails, naming the edge, if one is missing or negative.
    pub fn checked_weights(&self) -> Result<Table<Edge, f64>, Error> {
        let checked = |edge| match self.weights.as_ref().and_then(|weights| weights.get(edge)) {
            Some(weight) if weight >= 0.0 => Ok(weight),
            weight => {
                let ends = self.graph.ends(edge).map(|v| self.labels.get(v).into_owned());
                Err(Error::BadWeight { ends, weight })
            }
        };
        self.graph.edges().map(checked).collect()
    }

    /// Fails if it is an [`unlisted_group`](Self::unlisted_group), whose graph is only a stand-in.
    #[doc(hidden)]
    pub fn check_listed(&self) -> Result<(), Error> {
        self.unlisted_group.as_ref().map_or(Ok(()), |_| Err(not_listed()))
    }

    /// Fails if it has a crossing-free drawing that shows another embedding than its own. No verdict
    /// could be true of both.
    pub fn check_drawing_shows_embedding(&self) -> Result<(), Error> {
        if let (Some(embedding), Some(drawing)) = (&self.embedding, &self.drawing)
            && !drawing.has_rotations_of(embedding.map())
            && drawing.certify_crossing_free().is_some()
        {
            let cause = "the rotation does not match the coordinates; remove one of the two";
            return Err(Error::BadDrawing(cause.into()));
        }
        Ok(())
    }

    /// Reads a permutation of the vertices, written as cycles of their labels.
    pub fn parse_permutation(&self, cycles: &str) -> Result<Permutation, Error> {
        let labels = Vec::from_iter(self.graph.vertices().map(|v| self.labels.get(v)));
        Permutation::parse(cycles, &labels)
    }
}

/// The refusal of a group that is not listed, by a task that needs its graph.
pub fn not_listed() -> Error {
    let cause = "the elements of this group are not listed, and this needs them";
    Error::BadParameters(cause.into())
}

impl From<Graph> for Subject {
    fn from(graph: Graph) -> Self {
        let labels = Labels::default();
        Self {
            graph,
            labels,
            name: None,
            embedding: None,
            drawing: None,
            symmetries: Vec::new(),
            colouring: None,
            is_directed: false,
            upward_on: None,
            points: None,
            weights: None,
            attributes: Attributes::default(),
            edge_styles: BTreeMap::new(),
            notes: Vec::new(),
            cosets: None,
            annotation: Annotation::default(),
            surface_drawing: None,
            space_drawing: None,
            net: None,
            false_claims: Vec::new(),
            unlisted_group: None,
        }
    }
}

impl From<Map> for Subject {
    fn from(map: Map) -> Self {
        let graph = map.graph().clone();
        Self { embedding: Some(map.into()), ..graph.into() }
    }
}
