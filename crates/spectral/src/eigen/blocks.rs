//! Products of tall matrices of `f64` that are stored in blocks of eight columns, row after row.
//!
//! A row of a block is one cache line and one or two vector registers. General kernels would first have to repack it.

use faer::{Mat, MatRef};
use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;

use crate::host::Aligned;
use crate::parallel::{chunks_of, prefetch};

pub(super) const BLOCK: usize = 8;
/// So many rows of a block stay in the first cache, beside as many of another.
const SLICE: usize = 208;
/// A row is fetched so many rows before it is needed.
const AHEAD: usize = 24;
/// The rows that one thread takes at a time.
const RUN: usize = 6 * SLICE;

pub(super) type Row = [f64; BLOCK];
pub(super) type Block = Aligned<f64, BLOCK>;
type Tile = [Row; BLOCK];

/// The transpose of the `blocks`, times `other`.
pub(super) fn products(blocks: &[Block], other: &Block) -> Mat<f64> {
    let parts = chunks_of(other.len(), RUN, |rows| {
        let of_block = |block: &Block| {
            Arch::new().dispatch(InnerProducts(&block[rows.clone()], &other[rows.clone()]))
        };
        Vec::from_iter(blocks.iter().map(of_block))
    });
    Mat::from_fn(BLOCK * blocks.len(), BLOCK, |i, j| {
        parts.iter().map(|own| own[i / BLOCK][i % BLOCK][j]).sum()
    })
}

/// Adds to the `sums` the `blocks` times the `coefficients`. Columns that those lack count as 0.
pub(super) fn add_products(sums: &mut [Block], blocks: &[Block], coefficients: MatRef<f64>) {
    let entry =
        |i: usize, j: usize| if j < coefficients.ncols() { coefficients[(i, j)] } else { 0.0 };
    let tile = |index: usize| -> Tile {
        let [row, column] = [index % blocks.len(), index / blocks.len()].map(|own| BLOCK * own);
        std::array::from_fn(|i| std::array::from_fn(|j| entry(row + i, column + j)))
    };
    let tiles = Vec::from_iter((0..sums.len() * blocks.len()).map(tile));
    let (height, arch) = (blocks.first().map_or(0, |own| own.len()), Arch::new());
    let mut runs = Vec::from_iter((0..height).step_by(RUN).map(|first| (first, Vec::new())));
    for sum in sums {
        runs.iter_mut().zip(sum.chunks_mut(RUN)).for_each(|(run, own)| run.1.push(own));
    }
    runs.into_par_iter().for_each(|(first, mut sums)| {
        let length = RUN.min(height - first);
        for start in (0..length).step_by(SLICE) {
            for (sum, tiles) in sums.iter_mut().zip(tiles.chunks(blocks.len())) {
                for (block, tile) in blocks.iter().zip(tiles) {
                    let sums = &mut sum[start..length.min(start + SLICE)];
                    arch.dispatch(AddProduct { sums, rows: &block[first + start..], tile });
                }
            }
        }
    });
}

// The two kernels name their registers. Left to itself, the compiler fills those across rows, entry by entry.

struct InnerProducts<'a>(&'a [Row], &'a [Row]);

impl WithSimd for InnerProducts<'_> {
    type Output = Tile;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Tile {
        let mut tile = Tile::default();
        for part in 0..size_of::<Row>() / size_of::<S::f64s>() {
            let mut sums = [simd.splat_f64s(0.0); BLOCK];
            for (own, other) in self.0.iter().zip(self.1) {
                prefetch(std::ptr::from_ref(own).wrapping_add(AHEAD));
                let other = S::as_simd_f64s(other).0[part];
                for (sum, &entry) in sums.iter_mut().zip(own) {
                    *sum = simd.mul_add_e_f64s(simd.splat_f64s(entry), other, *sum);
                }
            }
            for (row, sum) in tile.iter_mut().zip(sums) {
                S::as_mut_simd_f64s(row).0[part] = sum;
            }
        }
        tile
    }
}

struct AddProduct<'a> {
    sums: &'a mut [Row],
    rows: &'a [Row],
    tile: &'a Tile,
}

impl WithSimd for AddProduct<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for part in 0..size_of::<Row>() / size_of::<S::f64s>() {
            let mut tile = [simd.splat_f64s(0.0); BLOCK];
            for (register, row) in tile.iter_mut().zip(self.tile) {
                *register = S::as_simd_f64s(row).0[part];
            }
            for (sum, own) in self.sums.iter_mut().zip(self.rows) {
                prefetch(std::ptr::from_ref(own).wrapping_add(AHEAD));
                let sum = &mut S::as_mut_simd_f64s(sum).0[part];
                // Two sums, since each addition would wait for the last.
                let mut halves = [*sum, simd.splat_f64s(0.0)];
                for j in 0..BLOCK {
                    halves[j % 2] =
                        simd.mul_add_e_f64s(simd.splat_f64s(own[j]), tile[j], halves[j % 2]);
                }
                *sum = simd.add_f64s(halves[0], halves[1]);
            }
        }
    }
}
