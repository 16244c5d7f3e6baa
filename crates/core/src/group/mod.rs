//! What a graph keeps of the group that it came from, and how to compute in a group that is not listed.
//! `generate::group` makes the groups.

pub(crate) mod arithmetic;
mod colouring;
pub(crate) mod cosets;
pub(crate) mod finite_field;
pub(crate) mod matrix_ring;
pub(crate) mod permutation;
pub(crate) mod random_elements;
pub(crate) mod stabiliser_chain;
pub(crate) mod unlisted;

pub use colouring::{Colouring, Generator};
pub use cosets::Cosets;
pub use permutation::Permutation;
pub use unlisted::UnlistedGroup;
