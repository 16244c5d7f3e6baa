//! Groups in the forms that people have them, and their Cayley graphs.

mod abelian;
mod cayley;
mod colouring;
mod lift;
mod matrices;
mod notation;
mod permutation;
mod permutation_group;
mod stabiliser_chain;
mod tuples;
mod wallpaper;

pub use colouring::{Colouring, Generator};
pub(crate) use notation::{family, spelled_out};
pub use permutation::Permutation;
pub(crate) use permutation_group::of_permutations;
