//! Graphs, maps and drawings on the torus, with an exact test that a drawing has no crossing.
//!
//! A [`Graph`] knows only which vertices are joined. A [`Map`] adds the cyclic order of the edges
//! at each vertex. A [`Drawing`] has a position for each vertex and a [`Wrap`] for each edge.
//! Most programs want the `toroidal` crate, which puts these together.

#[doc(hidden)]
pub mod averaging;
mod bounds;
mod cell;
mod certificate;
mod control;
mod disjoint;
mod drawing;
mod error;
mod families;
#[doc(hidden)]
pub mod filtering;
mod forest;
mod graph;
mod group;
mod handle;
mod layout;
mod map;
mod marks;
mod measures;
mod minimal;
mod multiple;
mod planarity;
#[doc(hidden)]
pub mod random;
mod renumbering;
mod rings;
#[doc(hidden)]
pub mod sat;
mod search;
mod separation;
mod subgraph;
mod subject;
mod surface;
mod verdict;
mod wraps;

pub use averaging::BackendError;
pub use cell::Cell;
pub use certificate::{Certificate, Fault, Pose};
pub use control::{Control, Progress, Stopped};
pub use drawing::{Drawing, Point};
pub use error::Error;
pub use families::{FAMILIES, famous_names, named, named_graph};
pub use graph::{DEFAULT_SIZE_LIMIT, Graph, check_size};
pub use group::{Colouring, Generator, Permutation};
pub use handle::{Dart, Edge, Face, Handle, Table, Vertex};
pub use map::Map;
pub use search::{Answer, Embeddings};
pub use subgraph::Subgraph;
pub use subject::{Labels, Subject};
pub use surface::{Embedding, FaceList, Singularity};
pub use verdict::{Refutation, Verdict};
pub use wraps::Wrap;

// What only the other crates of the workspace need. It may change in any release.
#[doc(hidden)]
pub use {
    disjoint::DisjointSets, forest::Forest, layout::Scaffold, multiple::STRAIGHT_UP_TO,
    renumbering::Renumbering, search::tiny_verdict,
};
