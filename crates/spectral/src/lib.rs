//! Laplacian eigenspaces, automorphisms and their rotational planes, after Kang and Gu's
//! "Toroidal Spectral Drawing"; and the CPU backend for averaging.

mod candidates;
mod characters;
mod circles;
mod conjugate_gradients;
mod correction;
mod cpu;
mod eigen;
mod eigenpairs;
mod eigenvalues;
mod host;
mod laplacian;
mod multigrid;
mod parallel;
mod planes;
mod repair_wraps;
mod representations;
mod shifted_laplacian;
mod spectrum;
mod symmetry;
mod whole;

pub use eigen::Solver;
pub use laplacian::Laplacian;
pub use planes::Planes;
pub use spectrum::{GROUPING_TOLERANCE, Spectrum};
pub use toroidal_core::random_automorphisms;

/// What only the other crates of the workspace need. It may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::candidates::Candidates;
    pub use crate::characters::Bands;
    pub use crate::correction::{CORRECTION, Correction};
    pub use crate::cpu::{Cpu, MULTIGRID_FROM};
    pub use crate::eigen::solver_on;
    pub use crate::eigenvalues::Eigenvalues;
    pub use crate::host::host_workspace;
    pub use crate::laplacian::on_simple_graph;
    pub use crate::multigrid::hierarchy;
    pub use crate::planes::{Character, EquivariantCircle, Gram, OrbitPoint, Quotient, shortest};
    pub use crate::representations::GroupBlocks;
    pub use crate::shifted_laplacian::ShiftedLaplacian;
}

/// Eigenvectors or planes could not be found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The control stopped the computation.
    #[error(transparent)]
    Stopped(#[from] toroidal_core::Stopped),
    /// The device failed.
    #[error(transparent)]
    Backend(#[from] toroidal_core::backend::BackendError),
    /// The eigensolver broke down.
    #[error("the eigensolver did not converge")]
    NoConvergence,
    /// The eigenvectors would not fit in memory.
    #[error("{count} eigenvectors of {vertices} vertices would take over 8 GiB; ask for fewer")]
    TooManyEigenvalues {
        /// The number asked for.
        count: usize,
        /// The size of the graph.
        vertices: usize,
    },
    /// A representation would not fit in memory.
    #[error("its spectrum needs a block of at least {rows} rows, and the most is {most}")]
    BlockTooLarge {
        /// Its dimension.
        rows: usize,
        /// The limit.
        most: usize,
    },
    /// The whole spectrum would need too large a dense matrix.
    #[error(
        "the whole spectrum needs a dense matrix of {rows} rows, and the most is {most}; ask for one end of it"
    )]
    TooLargeForAll {
        /// Its order.
        rows: usize,
        /// The limit.
        most: usize,
    },
    /// A given permutation does not keep the edges.
    #[error("the permutation is not an automorphism of the graph")]
    NotAnAutomorphism,
    /// A given automorphism does not keep the weights.
    #[error("the automorphism takes an edge to one of another weight")]
    ChangesWeights,
    /// Two given automorphisms do not commute.
    #[error("the two automorphisms do not commute")]
    NotCommuting,
    /// The automorphisms have too low an order for so large a graph.
    #[error("the automorphism has {0} orbits, too many to split the Laplacian by")]
    TooManyOrbits(usize),
    /// No automorphism was found, so there are no rotational planes.
    #[error("no automorphism of the graph was found, so it has no rotational planes")]
    NoSymmetry,
    /// A plane was asked for that is not there.
    #[error("there are only {0} planes")]
    NoSuchPlane(usize),
    /// The automorphism to keep does not turn two planes.
    #[error("the automorphism has fewer than the two rotational planes that a torus needs")]
    TooFewPlanes,
}
