//! Draws graphs on the torus, certified free of crossings.
//!
//! ```
//! let heawood = toroidal::named("heawood", toroidal::DEFAULT_SIZE_LIMIT)?;
//! let outcome = toroidal::draw(&heawood)?;
//! assert!(outcome.certificate.is_crossing_free());
//! let mut svg = Vec::new();
//! toroidal::io::write_svg(&outcome.report(&heawood), &Default::default(), &mut svg)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attempt;
mod drawer;
mod engine;
mod finding;
mod guesses;
mod job;
mod options;
mod outcome;
mod plan;
mod salvage;
mod shortlist;

pub use drawer::{Drawer, draw};
pub use finding::{Finding, embed};
pub use options::{Averaging, Backend, Method, Options};
pub use outcome::{Error, Outcome};
pub use toroidal_core::{
    Cell, Certificate, Control, DEFAULT_SIZE_LIMIT, Dart, Drawing, Edge, Embedding, Face, FaceList,
    Fault, Graph, Labels, Map, Permutation, Point, Progress, Refutation, Stopped, Subject, Table,
    Verdict, Vertex, Wrap, named,
};
pub use toroidal_spectral::Spectrum;
pub use {toroidal_core as core, toroidal_io as io, toroidal_spectral as spectral};
