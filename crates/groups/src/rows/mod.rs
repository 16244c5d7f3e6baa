//! Breadth-first search of a whole group, with two bits for each element.
//!
//! A set of elements is a *plane* of bits. Take a subgroup H from the stabiliser chain. Each right coset of H is a
//! *row* of the plane, and multiplying by a generator takes a row to a row, with its bits reordered by an element of H.
//! Take also a subgroup L of H, with at most 128 elements. Each right coset of L is a *block* of its row, and a block
//! goes to a block, with its bits reordered by an element of L. A vector unit does that in a few instructions, and
//! no element is ever built.
//!
//! A neighbour of layer d lies in layer d − 1, d or d + 1. So two planes are enough, and layer d + 1 is written over
//! layer d − 1. In a directed graph it is added to that instead, so that the planes hold the even and the odd layers.

mod block_subgroup;
mod in_memory;
mod layout;
mod scatter;
#[cfg(target_arch = "x86_64")]
mod shuffle;
mod tables;

pub use in_memory::InMemory;
pub use layout::{Layout, MOST_LANES, MOST_ROW_BITS};
pub use tables::{Kernel, Rows, Source};

use toroidal_core::Control;

use crate::{Halt, SAMPLES, Search};

/// What holds the planes: the memory, some files or a device.
pub trait Planes {
    /// Goes on to the next layer, and gives its number of bits. If that is 0, or after an error, the samples stay.
    fn advance(&mut self, control: &Control) -> Result<u64, Halt>;

    /// The first [`SAMPLES`] bits of the layer.
    fn samples(&mut self) -> Result<Vec<u64>, Halt>;
}

/// The search that some planes with this layout carry out.
pub struct RowSearch<'a>(pub &'a Layout<'a>, pub &'a mut dyn Planes);

impl Search for RowSearch<'_> {
    /// Each vertex of a Schreier graph is as many bits as the first.
    fn advance(&mut self, control: &Control) -> Result<u64, Halt> {
        Ok(self.1.advance(control)? / self.0.start.len() as u64)
    }

    fn samples(&mut self) -> Result<Vec<String>, Halt> {
        let mut labels = Vec::new();
        for label in self.1.samples()?.into_iter().map(|bit| self.0.label(bit)) {
            labels.extend((!labels.contains(&label)).then_some(label));
        }
        Ok(labels)
    }
}

/// The indices of the bits that are set in `words`.
pub fn set_bits(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

/// What some rows have gained in one step.
#[derive(Clone, Debug, Default)]
pub struct Gain {
    /// The number of new bits.
    pub count: u64,
    /// The first of them.
    pub samples: Vec<u64>,
}

impl Gain {
    /// With that of later rows.
    pub fn and(mut self, later: Self) -> Self {
        self.count += later.count;
        self.samples.extend(later.samples.into_iter().take(SAMPLES - self.samples.len()));
        self
    }
}
