//! Draws graphs on the torus, certified free of crossings.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(&folder)?;
//! let graph = toroidal::open("heawood")?;
//! let outcome = toroidal::draw(&graph)?;
//! assert!(outcome.certificate.is_crossing_free());
//! outcome.save(&graph, "heawood.svg")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`draw`] and [`embed`] take a [`Graph`], a [`Map`], a [`Subject`] or a petgraph graph. A [`Drawer`]
//! has [`Options`], and takes many graphs at once. [`xyz`] and [`upward`] hold the other kinds of
//! drawing, and [`io`] the readers and writers.
//!
//! The features `gpu` and `petgraph` are on by default. Without `gpu`, wgpu is not built and the
//! CPU does all the work.

mod attempt;
mod census;
mod drawer;
mod engine;
mod finding;
mod guesses;
mod input;
mod job;
mod options;
mod outcome;
mod plan;
mod salvage;
mod shortlist;

pub use census::census;
pub use drawer::{Drawer, draw};
pub use finding::{Finding, embed};
pub use input::{AsSubject, open};
pub use options::{Averaging, Backend, Method, Options};
pub use outcome::{Error, Outcome};
pub use toroidal_core::{
    BackendError, Cell, Certificate, Colouring, Control, DEFAULT_SIZE_LIMIT, Dart, Drawing, Edge,
    Embedding, Embeddings, Error as GraphError, Face, FaceList, Fault, Flag, Generator, Graph,
    Labels, Map, Permutation, Point, Pose, Progress, Refutation, Stopped, Subject, Table, Verdict,
    Vertex, Wrap, named,
};
pub use toroidal_spectral::Spectrum;
pub use {
    toroidal_io as io, toroidal_spectral as spectral, toroidal_upward as upward,
    toroidal_xyz as xyz,
};

#[doc(hidden)]
pub use toroidal_core as core;

/// Runs the example of the manual as a test.
#[cfg(all(doctest, feature = "petgraph"))]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
