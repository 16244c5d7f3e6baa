//! What can go wrong when graphs, maps and drawings are built.

/// A graph, map or drawing could not be built or checked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An edge names a vertex that the graph does not have.
    #[error("edge {edge} names vertex {vertex}, but there are only {vertex_count} vertices")]
    NoSuchVertex {
        /// The index of the edge.
        edge: usize,
        /// The vertex that it names.
        vertex: usize,
        /// The number of vertices.
        vertex_count: usize,
    },
    /// The graph would pass the limit on size.
    #[error("the graph would have {size} vertices and edges together; the limit is {limit}")]
    TooLarge {
        /// Vertices plus edges.
        size: u128,
        /// The limit in force.
        limit: u64,
    },
    /// The Cayley graph of a group would pass the limit on size.
    #[error(
        "the group has at least {order} elements; the limit is {limit} vertices and edges together"
    )]
    GroupTooLarge {
        /// The order of the group, or a lower bound on it.
        order: u128,
        /// The limit in force.
        limit: u64,
    },
    /// Coset enumeration did not end within the limit on size.
    #[error(
        "the enumeration of cosets did not end within the limit of {limit} vertices and edges \
         together; the group may be infinite"
    )]
    EnumerationTooLarge {
        /// The limit in force.
        limit: u64,
    },
    /// Weights were asked for, and an edge has none or a negative one.
    #[error("the edge from {:?} to {:?} has {}", ends[0], ends[1], weight_in_words(*weight))]
    BadWeight {
        /// The labels of its ends.
        ends: [String; 2],
        /// Its weight.
        weight: Option<f64>,
    },
    /// The cyclic orders do not list each dart once, at its own vertex.
    #[error("the rotation at vertex {0} does not list each of its edges once (a loop twice)")]
    BadRotation(usize),
    /// The parts of a drawing do not fit together.
    #[error("{0}")]
    BadDrawing(String),
    /// The edges wind round the torus too often for the certificate to follow.
    #[error("the edges pass through more than {0} copies of the cell, too many to check")]
    TooWinding(u64),
    /// No graph or family has this name.
    #[error("no graph is named {0:?}")]
    UnknownName(String),
    /// A family was given parameters that define no graph.
    #[error("{0}")]
    BadParameters(String),
    /// Text that should be a permutation is not one.
    #[error("{text:?} is not a permutation: {cause}")]
    BadPermutation {
        /// The text as given.
        text: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The parts of a map do not fit together.
    #[error("{0}")]
    BadMap(String),
    /// A word names no value of an option.
    #[error("{word:?} is none of {}", choices.join(", "))]
    UnknownChoice {
        /// The word as given.
        word: String,
        /// The words that would do.
        choices: Vec<&'static str>,
    },
    /// The group is proved to be infinite.
    #[error("the group is infinite, and so beyond any limit")]
    InfiniteGroup,
}

fn weight_in_words(weight: Option<f64>) -> String {
    weight.map_or("no weight".into(), |weight| format!("the negative weight {weight}"))
}
