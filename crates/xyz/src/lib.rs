//! xyz graphs: cubic graphs on points in space, with no point or two on each line parallel to an
//! axis, and those pairs as the edges. After Eppstein, "The topology of bendless three-dimensional
//! orthogonal graph drawing", whose theorems are cited by number.
//!
//! ```
//! let pappus = toroidal_core::named("pappus", 1000)?;
//! let mut surfaces = toroidal_xyz::Surfaces::new(&pappus, Default::default(), &Default::default());
//! let torus = surfaces.next().unwrap()?;
//! assert_eq!((torus.euler(), torus.is_orientable()), (0, true));
//! assert_eq!(torus.layout().points().len(), 18);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod axis;
mod construct;
mod face_colouring;
mod layout;
mod obstacle;
mod optimise;
mod search;
mod surface;

pub use axis::Axis;
pub use construct::{Constructed, Construction, FAMILIES, connected_sum, named};
pub use layout::Layout;
pub use obstacle::Obstacle;
pub use optimise::{Goal, Optimum};
/// Another name of [`XyzMethod`].
pub use search::XyzMethod as Method;
pub use search::{Surfaces, XyzMethod};
pub use surface::Surface;

/// A construction could not be carried out.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The graph is not of the kind that the construction takes.
    #[error("{0}")]
    Unfit(String),
    /// The cover would pass the limit on size.
    #[error(
        "the cover would have ply 2^{exponent}, and so 2^{exponent} times {vertices} vertices; the limit is {limit} vertices and edges together"
    )]
    CoverTooLarge {
        /// The binary logarithm of its ply.
        exponent: usize,
        /// The vertices of the map that it covers.
        vertices: usize,
        /// The limit in force.
        limit: u64,
    },
    /// The graph could not be built.
    #[error(transparent)]
    Graph(#[from] toroidal_core::Error),
    /// The time ran out.
    #[error(transparent)]
    Stopped(#[from] toroidal_core::Stopped),
}
