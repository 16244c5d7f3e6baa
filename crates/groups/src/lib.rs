//! What is done with a group whose elements are not listed: its growth, short words, its chain of cosets, and
//! the representations that split its spectrum.
//!
//! It serves the crates of this workspace, and may change in any release. Programs want the `toroidal` crate.

#![doc(hidden)]

mod chain;
mod colouring;
mod coset_chain;
mod growth;
pub mod listed;
mod packing;
pub mod presented;
pub mod representations;
pub mod rows;
mod schreier_graph;
mod sorted_layers;
#[cfg(test)]
mod tests;
pub mod words;

pub use coset_chain::CosetChain;
pub use growth::{Growth, Halt, SAMPLES, Search};
pub use schreier_graph::{SchreierGraph, Step};
pub use sorted_layers::sorted_search;
