//! Where each row gets its bits from, and the step of one row.

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use toroidal_core::{Control, Stopped};

use super::layout::{Layout, MOST_LANES};
#[cfg(target_arch = "x86_64")]
use super::shuffle::Shuffles;
use super::{Gain, scatter::scatter, set_bits};
use crate::SAMPLES;

/// So many rows get their sources in one task.
const ROWS_IN_TASK: usize = 1024;

/// How bits get from one row to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// Block by block, if there are blocks and the processor has the instructions. Otherwise bit by bit.
    Fastest,
    /// Bit by bit, as on a GPU.
    Scatter,
}

/// The row that one step takes to a given row.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub struct Source {
    /// Its index.
    pub row: u32,
    /// The index of the table that reorders it. Table 0 moves nothing.
    pub table: u32,
}

/// The tables of a search.
pub struct Rows<'a> {
    /// Where the elements are.
    pub layout: &'a Layout<'a>,
    /// Whether the planes must keep all earlier layers.
    pub is_directed: bool,
    /// The number of steps.
    pub degree: usize,
    /// For each row, that of each step.
    pub sources: Vec<Source>,
    /// The entries of a table, one for each block.
    pub block_count: usize,
    /// An entry is the first bit of another block times [`MOST_LANES`], plus a lane m. Lane l of the one block is
    /// lane l·m of the other. For scattering, that other block is the target; for shuffling it is the source.
    pub tables: Vec<u32>,
    /// The lane l·m, for each m and then each l.
    pub products: Vec<[u8; MOST_LANES]>,
    #[cfg(target_arch = "x86_64")]
    shuffles: Option<Shuffles>,
}

impl<'a> Rows<'a> {
    /// Works them out, which takes about as long as a few layers.
    pub fn new(layout: &'a Layout<'a>, kernel: Kernel, control: &Control) -> Result<Self, Stopped> {
        control.report("tables", None);
        let (chain, graph) = (layout.chain, layout.graph);
        let products = Vec::from_iter(layout.lanes.iter().map(|&m| {
            let mut lanes = [0; MOST_LANES];
            (0..)
                .zip(layout.bits_times(&layout.lanes, &chain.element(m)))
                .for_each(|(l, bit)| lanes[l] = bit as u8);
            lanes
        }));
        let may_shuffle = kernel == Kernel::Fastest && layout.stride > 1;
        #[cfg(target_arch = "x86_64")]
        let shuffles = may_shuffle.then(|| Shuffles::new(&products)).flatten();
        #[cfg(target_arch = "x86_64")]
        let is_shuffled = shuffles.is_some();
        #[cfg(not(target_arch = "x86_64"))]
        let is_shuffled = may_shuffle && cfg!(target_arch = "x86_64");

        // At first each source names its element of H. Only those that occur get a table.
        let mut sources = layout.sources(control)?;
        let (mut reorderings, mut index_of) = (vec![0], vec![u32::MAX; layout.row_size()]);
        index_of[0] = 0;
        for source in &mut sources {
            let index = &mut index_of[source.table as usize];
            if *index == u32::MAX {
                *index = reorderings.len() as u32;
                reorderings.push(source.table);
            }
            source.table = *index;
        }
        let block_count = layout.blocks.len();
        let block_images = layout.images(&layout.blocks);
        let mut tables = vec![0; reorderings.len() * block_count];
        tables.par_chunks_mut(block_count).zip(reorderings).try_for_each(|(table, number)| {
            let h = chain.element(number.into());
            let h = if is_shuffled { h } else { graph.arithmetic.inverse(&h) };
            for (entry, bit) in table.iter_mut().zip(layout.bits_of_products(&block_images, &h)) {
                let lane = bit % layout.stride as u32;
                *entry = (bit - lane) * MOST_LANES as u32 + lane;
            }
            control.check()
        })?;
        Ok(Self {
            layout,
            is_directed: graph.is_directed(),
            degree: graph.degree(),
            sources,
            block_count,
            tables,
            products,
            #[cfg(target_arch = "x86_64")]
            shuffles,
        })
    }

    /// Those of one row.
    pub fn sources_of(&self, row: usize) -> &[Source] {
        &self.sources[row * self.degree..][..self.degree]
    }

    pub(super) fn table(&self, source: Source) -> &[u32] {
        &self.tables[source.table as usize * self.block_count..][..self.block_count]
    }

    /// Takes one `row` to the next layer, and gives its number of new bits. `current` has the bits of each row in
    /// the present layer, and only those rows for which `is_busy` holds have any that are new. `behind` is this row of
    /// the other plane. `scratch` is as long as a row.
    #[inline]
    pub fn advance<'plane>(
        &self,
        row: usize,
        (current, is_busy): (impl Fn(usize) -> &'plane [u64], impl Fn(usize) -> bool),
        behind: &mut [u64],
        scratch: &mut [u64],
        gain: &mut Gain,
    ) -> u32 {
        let busy = self.sources_of(row).iter().filter(|source| is_busy(source.row as usize));
        let mut sources = busy.map(|&source| (source, current(source.row as usize))).peekable();
        if sources.peek().is_none() {
            return 0;
        }
        let count = self.step(sources, current(row), behind, scratch);
        if count > 0 && gain.samples.len() < SAMPLES {
            let bits = set_bits(scratch).map(|bit| (64 * row * scratch.len() + bit) as u64);
            gain.samples.extend(bits.take(SAMPLES - gain.samples.len()));
        }
        gain.count += u64::from(count);
        count
    }

    /// Leaves the new bits in `reached`.
    #[inline]
    fn step<'plane>(
        &self,
        sources: impl Iterator<Item = (Source, &'plane [u64])>,
        current: &[u64],
        behind: &mut [u64],
        reached: &mut [u64],
    ) -> u32 {
        #[cfg(target_arch = "x86_64")]
        if let Some(shuffles) = &self.shuffles {
            return shuffles.vectorised(
                #[inline(always)]
                || {
                    shuffles.gather(
                        sources.map(|(source, bits)| (source.table > 0, self.table(source), bits)),
                        self.layout.stride,
                        reached,
                    );
                    self.keep_new(reached, current, behind)
                },
            );
        }
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                reached.fill(0);
                sources.for_each(|(source, bits)| {
                    scatter(bits, self.table(source), &self.products, self.layout.stride, reached)
                });
                self.keep_new(reached, current, behind)
            },
        )
    }

    #[inline(always)]
    fn keep_new(&self, reached: &mut [u64], current: &[u64], behind: &mut [u64]) -> u32 {
        let (kept, mut count) = (if self.is_directed { u64::MAX } else { 0 }, 0);
        for ((new, now), old) in reached.iter_mut().zip(current).zip(behind) {
            *new &= !(now | *old);
            *old = *new | *old & kept;
            count += u64::from(new.count_ones());
        }
        count as u32
    }
}

impl Layout<'_> {
    /// For the elements of H with these `numbers`, their images of the base of H.
    fn images(&self, numbers: &[u64]) -> Vec<Vec<u64>> {
        numbers.iter().map(|&number| self.chain.images(number).split_off(self.depth)).collect()
    }

    /// The bit of g·h, for each g with these `images`.
    fn bits_of_products(&self, images: &[Vec<u64>], h: &[u32]) -> impl Iterator<Item = u32> {
        let mut product = Vec::new();
        images.iter().map(move |own| {
            product.clone_from(own);
            self.chain.apply(h, &mut product);
            self.bit_of[self.chain.number(&mut product) as usize]
        })
    }

    fn bits_times(&self, numbers: &[u64], h: &[u32]) -> Vec<u32> {
        self.bits_of_products(&self.images(numbers), h).collect()
    }

    /// If t·s⁻¹ = h·t′, the step s takes the row of t′ to that of t. In place of a table, h is given.
    fn sources(&self, control: &Control) -> Result<Vec<Source>, Stopped> {
        let (chain, size) = (self.chain, self.row_size() as u64);
        let inverses = Vec::from_iter(
            self.graph.steps.iter().map(|step| chain.arithmetic().inverse(&step.element)),
        );
        let (mut sources, degree) =
            (vec![Source::default(); self.row_count * inverses.len()], inverses.len().max(1));
        sources.par_chunks_mut(degree * ROWS_IN_TASK).enumerate().try_for_each(|(task, own)| {
            let mut product = chain.base();
            for (row, own) in (task * ROWS_IN_TASK..).zip(own.chunks_mut(degree)) {
                let images = chain.images(row as u64 * size);
                for (source, inverse) in own.iter_mut().zip(&inverses) {
                    product.copy_from_slice(&images);
                    chain.apply(inverse, &mut product);
                    let number = chain.number(&mut product);
                    *source = Source { row: (number / size) as u32, table: (number % size) as u32 };
                }
            }
            control.check()
        })?;
        Ok(sources)
    }
}
