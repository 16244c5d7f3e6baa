//! What a graph keeps of the group that it came from. `generate::group` makes the groups.

mod colouring;
pub(crate) mod cosets;
pub(crate) mod permutation;
mod unlisted;

pub use colouring::{Colouring, Generator};
pub use cosets::Cosets;
pub use permutation::Permutation;
pub use unlisted::UnlistedGroup;
