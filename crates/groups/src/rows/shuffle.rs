//! Moves a row block by block, with AVX2.
//!
//! A block is spread out to one byte for each of its 128 lanes. A byte shuffle brings to each lane the byte that
//! holds its bit, and a mask keeps that bit alone. The blocks from several sources are joined in that form, and only
//! then packed into bits again.

use std::arch::x86_64::__m256i;

use bytemuck::{cast, cast_slice, cast_slice_mut};
use pulp::x86::V3;

use super::layout::MOST_LANES;

/// So many sources are joined at once.
const AT_ONCE: usize = 6;

/// The table and the bytes of one source.
type Feed<'a> = (&'a [u32], &'a [u8]);

pub(super) struct Shuffles {
    simd: V3,
    /// For each element of L and each 32 lanes: their bytes, and their masks.
    patterns: Box<[[[__m256i; 2]; 4]; MOST_LANES]>,
}

impl Shuffles {
    /// `None` if the processor lacks the instructions.
    pub(super) fn new(products: &[[u8; MOST_LANES]]) -> Option<Self> {
        let pattern = |m: usize, quarter: usize| {
            let source = |at: usize| {
                Some(32 * quarter + at)
                    .filter(|&l| l.max(m) < products.len())
                    .map(|l| products[m][l])
            };
            let bytes: [u8; 32] = std::array::from_fn(|at| source(at).map_or(0, |lane| lane / 8));
            let masks: [u8; 32] =
                std::array::from_fn(|at| source(at).map_or(0, |lane| 1 << (lane % 8)));
            [cast(bytes), cast(masks)]
        };
        let patterns =
            Box::new(std::array::from_fn(|m| std::array::from_fn(|quarter| pattern(m, quarter))));
        Some(Self { simd: V3::try_new()?, patterns })
    }

    #[inline]
    pub(super) fn vectorised<T>(&self, work: impl FnOnce() -> T) -> T {
        self.simd.vectorize(work)
    }

    /// Writes to `target` the union of the images of `sources`. Each says whether its table moves anything.
    #[inline(always)]
    pub(super) fn gather<'a, 'b>(
        &self,
        sources: impl Iterator<Item = (bool, &'a [u32], &'b [u64])>,
        stride: usize,
        target: &mut [u64],
    ) {
        target.fill(0);
        let (mut feeds, mut count): ([Feed; AT_ONCE], _) = Default::default();
        for (moves, table, words) in sources {
            if !moves {
                target.iter_mut().zip(words).for_each(|(own, word)| *own |= word);
                continue;
            }
            feeds[count] = (table, cast_slice(words));
            count += 1;
            if count == AT_ONCE {
                self.join::<AT_ONCE>(&feeds, stride, target);
                count = 0;
            }
        }
        match count {
            1 => self.join::<1>(&feeds, stride, target),
            2 => self.join::<2>(&feeds, stride, target),
            3 => self.join::<3>(&feeds, stride, target),
            4 => self.join::<4>(&feeds, stride, target),
            5 => self.join::<5>(&feeds, stride, target),
            _ => {}
        }
    }

    /// Adds the images of the first `N` of `feeds` to `target`.
    #[inline(always)]
    fn join<const N: usize>(&self, feeds: &[Feed; AT_ONCE], stride: usize, target: &mut [u64]) {
        let (V3 { avx, avx2, .. }, target) = (self.simd, cast_slice_mut::<_, u8>(target));
        let (zero, blocks, last) =
            (avx._mm256_setzero_si256(), feeds[0].0.len(), target.len() - 16);
        let feeds: [Feed; N] =
            std::array::from_fn(|at| (&feeds[at].0[..blocks], &feeds[at].1[..last + 16]));
        let block_at = |bytes: &[u8], at: usize| {
            bytes[at.min(last)..].first_chunk::<16>().copied().unwrap_or_default()
        };
        // Blocks may overlap in their unused bytes, so each is read before the one ahead of it is written.
        let mut old = u128::from_le_bytes(block_at(target, 0));
        for block in 0..blocks {
            let mut lanes = [zero; 4];
            for (table, bytes) in feeds {
                let entry = table[block] as usize;
                let source =
                    avx2._mm256_broadcastsi128_si256(cast(block_at(bytes, entry / MOST_LANES / 8)));
                for (own, &[bytes, masks]) in
                    lanes.iter_mut().zip(&self.patterns[entry % MOST_LANES])
                {
                    *own = avx2._mm256_or_si256(
                        *own,
                        avx2._mm256_and_si256(avx2._mm256_shuffle_epi8(source, bytes), masks),
                    );
                }
            }
            let mut new = 0;
            for (quarter, own) in lanes.into_iter().enumerate() {
                new |= u128::from(
                    !avx2._mm256_movemask_epi8(avx2._mm256_cmpeq_epi8(own, zero)) as u32
                ) << (32 * quarter);
            }
            let at = (block * (stride / 8)).min(last);
            new |=
                std::mem::replace(&mut old, u128::from_le_bytes(block_at(target, at + stride / 8)));
            target[at..at + 16].copy_from_slice(&new.to_le_bytes());
        }
    }
}
