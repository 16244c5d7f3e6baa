//! Automorphisms: finding them in a sparse graph, and choosing small commutative groups of them.

mod groups;
mod partition;
mod search;

pub(crate) use groups::AutomorphismPool;
pub use search::random_automorphisms;
