//! A drawing on its way to being chosen, with the method and the aim that made it.

use toroidal_core::{Certificate, Drawing, named_enum};

use crate::options::Prefer;

named_enum! {
    /// Where the wraps of a drawing came from.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum MethodUsed {
        /// Planes or eigenvectors of the Laplacian.
        Spectral = "spectral",
        /// The exact search.
        Search = "search",
        /// The reduction algorithm.
        Reduction = "reduction",
        /// The embedding that was given.
        Map = "map",
        /// The drawing that was given.
        Saved = "saved",
        /// A drawing that was changed afterwards.
        Edited = "edited",
        /// Descent on the stress.
        Stress = "stress",
        /// Edges put into a map with few crossings.
        Planarisation = "planarisation",
        /// Copies of the drawing of a subgroup.
        Cosets = "cosets",
        /// The shifts of a periodic net, with each vertex at the mean of its neighbours.
        Barycentric = "barycentric",
        /// The drawing of the edges of some generators, with the others added.
        Generators = "generators",
        /// A drawing on the sphere, projected to the plane and spread out.
        Plane = "plane",
    }
}

/// What is known of a drawing that was made for an aim.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Aim {
    /// The aim that was taken; `None` for a drawing by cosets.
    pub(crate) prefer: Option<Prefer>,
    /// The number of translations that it shows, and the order of its rotations.
    pub(crate) symmetry: Option<[usize; 2]>,
    /// No drawing of the graph has fewer crossings.
    pub(crate) lower_bound: Option<u64>,
}

/// A drawing with its certificate, and the method that made it.
pub(crate) struct Candidate {
    pub(crate) drawing: Drawing,
    pub(crate) certificate: Certificate,
    pub(crate) method: MethodUsed,
    pub(crate) aim: Aim,
}

impl Candidate {
    pub(crate) fn new(drawing: Drawing, certificate: Certificate, method: MethodUsed) -> Self {
        Self { drawing, certificate, method, aim: Aim::default() }
    }
}
