//! The least genus of a graph, and its least number of crosscaps.

mod all_maps;
mod annealing;
mod block_search;
mod blocks;
mod candidates;
mod completion;
mod distribution;
mod edge_search;
mod face_search;
mod greedy;
mod partial_map;
mod restarts;
mod signed_rotations;
mod spanning_path;
mod stabilisers;
mod symmetric;
mod walks;

use std::ops::RangeInclusive;

use crate::{Control, Map};

pub use all_maps::all_maps;
pub use blocks::least_genus;
pub use distribution::genus_distribution;

/// The surfaces among which the simplest is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surfaces {
    /// Spheres with handles.
    Orientable,
    /// Spheres with crosscaps. A planar graph needs none.
    NonOrientable,
}

impl Surfaces {
    /// What one handle or one crosscap adds to the Euler genus.
    fn step(self) -> usize {
        if self == Self::Orientable { 2 } else { 1 }
    }
}

/// When a search ends, unless its bounds meet before.
#[derive(Clone, Debug, Default)]
pub struct GenusEffort {
    /// It stops the whole search, and hears of the bounds.
    pub control: Control,
    /// It stops the exact search on the torus, which comes first.
    pub torus_control: Control,
    /// No round begins after so many steps.
    pub steps: Option<u64>,
    /// If it only matters whether the genus is in this range, the search ends once it is not.
    pub of_interest: Option<RangeInclusive<usize>>,
    /// The seed of its random choices.
    pub seed: u64,
}

impl GenusEffort {
    fn goes_on(&self, spent: u64, [lower, upper]: [usize; 2]) -> bool {
        self.control.report_bounds("genus", [lower, upper]);
        let may_matter =
            |range: &RangeInclusive<usize>| lower <= *range.end() && upper >= *range.start();
        self.steps.is_none_or(|most| spent < most)
            && self.of_interest.as_ref().is_none_or(may_matter)
    }
}

/// What a search has proved.
#[derive(Clone, Debug)]
pub struct GenusBounds {
    /// No embedding has fewer handles, or crosscaps.
    pub lower: usize,
    /// The best embedding that was found. Its genus is the upper bound.
    pub map: Map,
}
