//! Products of tall matrices of `f64` that are stored in blocks of eight columns, row after row.
//!
//! A row of a block is one cache line and one or two vector registers. General kernels would first have to repack it.

use faer::{Mat, MatRef};
use rayon::prelude::*;

use crate::host::{Aligned, row_of};
use crate::parallel::{chunks_of, prefetch, vectorised};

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

/// `sum` + `factor` · `row`.
#[inline(always)]
pub(super) fn plus(sum: Row, factor: f64, row: Row) -> Row {
    row_of(|lane| factor.mul_add(row[lane], sum[lane]))
}

/// The transpose of the `blocks`, times `other`.
pub(super) fn products(blocks: &[Block], other: &Block) -> Mat<f64> {
    let parts = chunks_of(other.len(), RUN, |rows| {
        let mut tiles = Vec::with_capacity(blocks.len());
        vectorised(
            #[inline(always)]
            || {
                for block in blocks {
                    let mut tile = Tile::default();
                    for (own, &other) in block[rows.clone()].iter().zip(&other[rows.clone()]) {
                        prefetch(std::ptr::from_ref(own).wrapping_add(AHEAD));
                        for j in 0..BLOCK {
                            tile[j] = plus(tile[j], own[j], other);
                        }
                    }
                    tiles.push(tile);
                }
            },
        );
        tiles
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
    let mut runs = Vec::from_iter(
        (0..blocks.first().map_or(0, |own| own.len()))
            .step_by(RUN)
            .map(|first| (first, Vec::new())),
    );
    for sum in sums {
        runs.iter_mut().zip(sum.chunks_mut(RUN)).for_each(|(run, own)| run.1.push(own));
    }
    runs.into_par_iter().for_each(|(first, mut sums)| {
        vectorised(
            #[inline(always)]
            || {
                for start in (0..sums.first().map_or(0, |own| own.len())).step_by(SLICE) {
                    for (sum, tiles) in sums.iter_mut().zip(tiles.chunks(blocks.len())) {
                        for (block, &tile) in blocks.iter().zip(tiles) {
                            add_slice(
                                sum[start..].chunks_mut(SLICE).next().unwrap_or_default(),
                                &block[first + start..],
                                tile,
                            );
                        }
                    }
                }
            },
        )
    });
}

#[inline(always)]
fn add_slice(sums: &mut [Row], rows: &[Row], tile: Tile) {
    for (sum, own) in sums.iter_mut().zip(rows) {
        prefetch(std::ptr::from_ref(own).wrapping_add(AHEAD));
        // Otherwise the compiler puts several rows in one register, and gathers their entries one by one.
        std::hint::black_box(());
        // Two sums, since each addition would wait for the last.
        let (mut even, mut odd) =
            (plus(*sum, own[0], tile[0]), row_of(|lane| own[1] * tile[1][lane]));
        for j in [2, 4, 6] {
            (even, odd) = (plus(even, own[j], tile[j]), plus(odd, own[j + 1], tile[j + 1]));
        }
        *sum = row_of(|lane| even[lane] + odd[lane]);
    }
}
