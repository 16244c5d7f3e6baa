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
//! [`draw`] and [`embed`] take a [`Graph`], a [`Map`], a [`Subject`] or a petgraph graph. A [`Drawer`]
//! has [`Options`], and one method for each thing that the command can do. [`xyz`], [`upward`] and
//! [`spectral`] hold the mathematics behind those, and [`io`] the readers and writers.
//!
//! The features `gpu` and `petgraph` are on by default. Without `gpu`, wgpu is not built and the
//! CPU does all the work.

pub mod bench;
mod conclusion;
mod crossing_layout;
mod crossover;
mod draw;
mod drawer;
mod engine;
mod error;
mod input;
mod options;
mod reason;
mod summary;
mod tasks;

pub use crossover::Crossover;
pub use draw::{DrawResult, MethodUsed, draw};
pub use drawer::Drawer;
pub use error::Error;
pub use input::{AsSubject, open};
pub use options::{Averaging, Backend, Method, Options, Prefer};
pub use reason::Reason;
pub use tasks::{
    AnnotationOptions, AnyCheck, CheckResult, ConvertResult, EmbedOptions, EmbedResult,
    GenusOptions, GenusResult, PlanesResult, SpectrumOptions, SpectrumResult, SurfaceChoice,
    SurfaceOptions, SurfaceResult, UpwardOptions, UpwardResult, XyzOptions, XyzResult, XyzVerdict,
    census, embed,
};
pub use toroidal_core::{
    Annotation, Attribute, Attributes, BackendError, CayleyMap, Cell, Certificate, Colouring,
    Control, Corner, Cosets, Curvature, DEFAULT_SIZE_LIMIT, Dart, Drawing, Edge, Embedding,
    Embeddings, Error as GraphError, Face, FaceList, Fault, Flag, Generator, Graph, Handle, Labels,
    LeastGenus, Map, Permutation, Point, Pose, Progress, Refutation, Relation, Singularity,
    Stopped, Subject, SurfaceCheck, SurfaceDrawing, Table, UnlistedGroup, Verdict, Vertex, Weights,
    Wrap, named, named_group, named_schreier_graph,
};
pub use toroidal_spectral::Spectrum;
pub use {
    toroidal_io as io, toroidal_spectral as spectral, toroidal_upward as upward,
    toroidal_xyz as xyz,
};

/// Another name of [`DrawResult`].
pub type Outcome = DrawResult;
/// Another name of [`EmbedResult`].
pub type Finding = EmbedResult;

/// Runs the example of the manual as a test.
#[cfg(all(doctest, feature = "petgraph"))]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
