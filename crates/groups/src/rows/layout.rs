//! Which bit of a plane each element has.
//!
//! An element is l·u·t, where t stands for its row, u for its block within H, and l in L is its *lane*.

use toroidal_core::Control;
use toroidal_core::unstable::StabiliserChain;

use super::block_subgroup::block_subgroup;
use crate::SchreierGraph;

/// A block has at most so many bits.
pub const MOST_LANES: usize = 128;
/// A row has at most so many, so that it fits the first cache, or the memory of a workgroup.
pub const MOST_ROW_BITS: usize = 126_976;
/// Smaller blocks are slower than single bits.
const LEAST_LANES: usize = 24;
/// H has at most so many elements, which leaves room for the unused bits of blocks.
const MOST_IN_ROW: u128 = 96_000;
/// The source of one row costs about as much as so many entries of a table.
const ROW_COST: u128 = 2;

/// See the top of this file.
pub struct Layout<'a> {
    pub(super) graph: &'a SchreierGraph,
    pub(super) chain: &'a StabiliserChain,
    /// The level of H in the chain.
    pub(super) depth: usize,
    /// The numbers of the elements of L. If that is trivial, each block is one bit.
    pub(super) lanes: Vec<u64>,
    /// The number of the element u of each block.
    pub(super) blocks: Vec<u64>,
    /// The bit in its row of each element of H.
    pub(super) bit_of: Vec<u32>,
    /// From one block to the next, in bits: 1, or a multiple of 8.
    pub stride: usize,
    /// The number of rows.
    pub row_count: usize,
    /// The 64-bit words of a row.
    pub row_words: usize,
    /// The bits of the elements that fix the first vertex, in ascending order.
    pub start: Vec<u64>,
}

impl<'a> Layout<'a> {
    /// `None` if the group has no stabiliser chain, or too many rows, or a vertex has a large stabiliser.
    pub fn new(graph: &'a SchreierGraph, control: &Control) -> Option<Self> {
        let chain = graph.chain.as_ref().filter(|chain| chain.order() < 1 << 48)?;
        let stabiliser = graph.stabiliser(control)?;
        let mut depth = best_depth(chain, graph.degree(), MOST_LANES);
        let mut lanes = block_subgroup(chain, depth, MOST_LANES);
        if lanes.len() < LEAST_LANES {
            (depth, lanes) = (best_depth(chain, graph.degree(), 1), vec![0]);
        }
        let stride = if lanes.len() == 1 { 1 } else { lanes.len().next_multiple_of(8) };
        let order = chain.order_at(depth) as usize;
        let (mut blocks, mut bit_of) = (Vec::new(), vec![u32::MAX; order]);
        let lane_images = Vec::from_iter(lanes.iter().map(|&l| chain.images(l).split_off(depth)));
        for number in 0..order {
            if bit_of[number] == u32::MAX {
                let u = chain.element(number as u64);
                for (lane, mut images) in lane_images.iter().cloned().enumerate() {
                    chain.apply(&u, &mut images);
                    bit_of[chain.number(&mut images) as usize] =
                        (blocks.len() * stride + lane) as u32;
                }
                blocks.push(number as u64);
            }
        }
        // The last block is read and written as a whole vector.
        let row_bits = (blocks.len() - 1) * stride + if stride == 1 { 1 } else { MOST_LANES };
        let row_count = u32::try_from(chain.order() / order as u128).ok()? as usize;
        let (row_words, start) = (row_bits.div_ceil(64), Vec::new());
        let mut own = Self {
            graph,
            chain,
            depth,
            lanes,
            blocks,
            bit_of,
            stride,
            row_count,
            row_words,
            start,
        };
        own.start = stabiliser.iter().map(|element| own.bit(element)).collect();
        own.start.sort_unstable();
        Some(own)
    }

    /// The number of elements in a row.
    pub fn row_size(&self) -> usize {
        self.bit_of.len()
    }

    /// The number of vertices of the graph.
    pub fn vertex_count(&self) -> u128 {
        self.chain.order() / self.start.len() as u128
    }

    /// The bytes of one plane.
    pub fn plane_bytes(&self) -> u64 {
        8 * self.row_count as u64 * self.row_words as u64
    }

    /// The most bytes that a search needs besides its planes.
    pub fn table_bytes(&self) -> u64 {
        let sources = self.row_count as u64 * self.graph.degree() as u64;
        8 * (sources + self.row_count as u64)
            + 4 * sources.min(self.row_size() as u64) * self.blocks.len() as u64
    }

    /// The most rows, within so many `bytes`, of runs that each generator takes to one another. They are the cosets
    /// of a larger subgroup.
    pub fn rows_in_run(&self, bytes: usize) -> usize {
        let runs = (0..self.depth)
            .map(|depth| (self.chain.order_at(depth) / self.row_size() as u128) as usize);
        runs.into_iter().find(|rows| 8 * rows * self.row_words <= bytes).unwrap_or(1)
    }

    /// The bit of an element of the group.
    pub(crate) fn bit(&self, element: &[u32]) -> u64 {
        let mut images = self.chain.base();
        self.chain.apply(element, &mut images);
        let (number, size) = (self.chain.number(&mut images), self.row_size() as u64);
        number / size * 64 * self.row_words as u64
            + u64::from(self.bit_of[(number % size) as usize])
    }

    pub(super) fn label(&self, bit: u64) -> String {
        let (row, within) =
            (bit / (64 * self.row_words as u64), bit % (64 * self.row_words as u64));
        let in_row = self.bit_of.iter().position(|&own| u64::from(own) == within).unwrap_or(0);
        self.graph.label(
            &self.graph.key(&self.chain.element(row * self.row_size() as u64 + in_row as u64)),
        )
    }

    /// Numbers that are equal for two layouts only if each can read the planes of the other.
    pub fn description(&self) -> impl Iterator<Item = u64> {
        let steps = self.graph.steps.iter().map(|step| &step.element);
        let elements =
            steps.chain(self.chain.levels().iter().flat_map(|level| &level.forth)).flatten();
        let sizes =
            [self.graph.arithmetic.range(), self.graph.degree() as u64, self.row_count as u64];
        elements
            .chain(&self.bit_of)
            .map(|&x| x.into())
            .chain(sizes)
            .chain(self.start.iter().copied())
    }
}

/// A large H has few rows, but long tables. This level has the least work for both, with so many `lanes`.
fn best_depth(chain: &StabiliserChain, degree: usize, lanes: usize) -> usize {
    let work = |&depth: &usize| {
        let order = chain.order_at(depth);
        let sources = chain.order() / order * degree.max(1) as u128;
        ROW_COST * sources + sources.min(order) * order.div_ceil(lanes as u128)
    };
    (0..=chain.levels().len())
        .filter(|&depth| chain.order_at(depth) <= MOST_IN_ROW)
        .min_by_key(work)
        .unwrap_or(0)
}
