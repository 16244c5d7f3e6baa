//! Groups in the forms that people have them, and their Cayley and Schreier graphs.

mod abelian;
mod cayley;
mod cayley_map;
mod cayley_tiling;
mod choosing_cosets;
mod coset_enumeration;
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
mod multiplication;
mod permutation_group;
mod presentation;
mod product;
mod relations;
mod schreier;
mod stabiliser_chain;
mod subgroup_chain;
mod tuples;
mod wallpaper;
mod words;

pub use cayley_map::{CayleyMap, Relation};
pub use cayley_tiling::CayleyViewpoint;
pub(super) use definition::Definition;
pub(super) use families::family;
pub(super) use permutation_group::PermutationGroup;
pub(super) use presentation::Presentation;
pub(super) use product::direct_product;
pub(super) use tuples::top_level;
pub(super) use words::plainly;
