//! Permutations, the groups that they generate, and Cayley graphs.

mod cayley;
mod chain;
mod permutation;

pub(crate) use cayley::cayley_graph;
pub use permutation::Permutation;
