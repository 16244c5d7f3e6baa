//! Groups in the forms that people have them, and their Cayley and Schreier graphs.

mod abelian;
mod cayley;
mod colouring;
mod coset_enumeration;
mod cosets;
mod coxeter;
mod cycle_notation;
mod definition;
mod families;
mod finite_field;
mod letters;
mod lift;
mod linear;
mod matrices;
mod metacyclic;
mod permutation;
mod permutation_group;
mod presentation;
mod product;
mod schreier;
mod stabiliser_chain;
mod subgroup_chain;
mod tuples;
mod wallpaper;
mod words;

pub use colouring::{Colouring, Generator};
pub use cosets::Cosets;
pub(super) use definition::Definition;
pub(super) use families::family;
pub use permutation::Permutation;
pub(super) use permutation_group::PermutationGroup;
pub(super) use presentation::Presentation;
pub(super) use product::direct_product;
pub(super) use tuples::top_level;
pub(super) use words::plainly;
