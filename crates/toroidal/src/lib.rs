//! Draws graphs on the torus, certified free of crossings.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(&folder)?;
//! let graph = toroidal::open("heawood")?;
//! let result = toroidal::draw(&graph)?;
//! assert!(result.certificate.is_crossing_free());
//! result.save(&graph, "heawood.svg")?;
//! # Ok::<(), toroidal::Error>(())
//! ```
//!
//! There is one call for each task, such as [`draw()`] and [`genus()`]. Each takes one of our [`graphs`],
//! or one of petgraph's. For other options than the defaults, see [`tasks`].
//!
//! The command, the window and the Python package all take one way through this library. They fill a
//! [`Request`]. An [`Answerer`] gives an [`Answer`] to it for each graph, and [`Files`] get the views of
//! that. A [`batch`] does all this for each graph of a file.
//!
//! The features `gpu` and `petgraph` are on by default. Without `gpu`, wgpu is not built and the
//! CPU does all the work.

mod allocator;
mod annotate;
mod answer;
pub mod batch;
pub mod bench;
mod calls;
mod candidate;
mod conclusion;
mod crossing_layout;
mod crossover;
mod draw;
mod drawer;
mod engine;
mod error;
mod input;
mod marks;
mod memory;
mod options;
mod question;
mod reason;
mod released;
mod request;
mod spectral_guesses;
mod summary;
pub mod tasks;

/// Graphs, maps, groups and drawings.
pub mod graphs {
    pub use toroidal_core::{
        Annotation, Attribute, Attributes, BackendError, CayleyMap, Cell, Certificate, Colouring,
        Control, Corner, Cosets, Curvature, DEFAULT_SIZE_LIMIT, Dart, Drawing, Edge, Embedding,
        Embeddings, Error as GraphError, Face, FaceList, Fault, Flag, Generator, Graph, Handle,
        Labels, Map, MapDescription, Net, Operation, Permutation, Point, Pose, Progress,
        Refutation, Regularity, Relation, Singularity, SpaceCheck, SpaceDrawing, SpaceFault,
        Stopped, Subject, SurfaceCheck, SurfaceDrawing, Table, TorusTest, UnlistedGroup, Verdict,
        Vertex, Weights, Wrap, named, named_group, named_schreier_graph,
    };
}

pub use answer::{Answer, Status};
pub use calls::{
    answer, check, draw, embed, genus, growth, info, planes, spectrum, upward_drawing, word,
    xyz_drawing,
};
pub use error::Error;
pub use input::{AsSubject, open, open_group};
#[doc(hidden)]
pub use released::*;
pub use request::{Answerer, Files, Request};
pub use tasks::Task;
pub use toroidal_core::Setting;
pub use {
    toroidal_io as io, toroidal_spectral as spectral, toroidal_upward as upward,
    toroidal_xyz as xyz,
};

/// What only the fronts in this workspace need. It may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::allocator::{Allocator, end_for_lack_of_memory, gauged};
    pub use crate::summary::counted;
}

/// Runs the example of the manual as a test.
#[cfg(all(doctest, feature = "petgraph"))]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
