//! Knyazev's locally optimal block preconditioned conjugate gradients, with multigrid.
//!
//! The block starts at random and is wider than what is asked for, so no copy of a repeated
//! eigenvalue is lost. Each vertex holds one row `[X | W | P | 1]`: the vectors, the preconditioned
//! residuals, the last steps, and the constant that is projected out. Products with the Laplacian
//! are made chunk by chunk and never stored.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use rayon::prelude::*;
use toroidal_core::Control;

use super::{Modes, eigen};
use crate::Error;
use crate::laplacian::{Sparse, row};
use crate::multigrid::{Multigrid, Workspace};

/// A pair has converged when ‖Lx − λx‖ is at most `absolute` and at most `relative` · λ.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    absolute: f64,
    relative: f64,
}

pub(super) const FINE: Accuracy = Accuracy { absolute: 1e-7, relative: 1e-4 };
pub(super) const ROUGH: Accuracy = Accuracy { absolute: 1e-2, relative: 5e-2 };

const MOST_ITERATIONS: usize = 3000;
/// The vectors that one multigrid cycle takes.
const LANES: usize = 16;
/// Directions of the basis that are this close to the span of the others are dropped.
const DEPENDENT: f64 = 1e-12;
/// Sums over vertices are split into this many parts, whatever the number of threads.
const PARTS: usize = 32;
/// The rows that go through one dense product; they should stay in the cache.
const PANEL: usize = 256;

struct Basis<'a> {
    matrix: &'a Sparse,
    block: usize,
    rows: Vec<f64>,
}

pub(super) fn solve(
    matrix: &Sparse,
    count: usize,
    accuracy: Accuracy,
    seed: u64,
    control: &Control,
) -> Result<Modes, Error> {
    let block = count + (count / 4).max(4);
    let mut basis = Basis::random(matrix, block, seed);
    let multigrid = Multigrid::new(matrix);
    let mut work = multigrid.workspace::<LANES>();
    let noise = 1e-14 * matrix.values().iter().fold(1.0, |most, &a| a.max(most));
    let mut values = Vec::new();
    for _ in 0..MOST_ITERATIONS {
        control.check()?;
        control.report("eigenvectors", None);
        values = basis.rayleigh_ritz()?;
        let residuals = basis.precondition(&values, &multigrid, &mut work);
        let enough = |value: f64| accuracy.absolute.min(accuracy.relative * value).max(noise);
        if (0..count).all(|j| residuals[j] <= enough(values[j])) {
            break;
        }
    }
    values.truncate(count);
    let vectors = Mat::from_fn(matrix.nrows(), count, |i, j| basis.rows[i * basis.width() + j]);
    Ok(Modes { values, vectors })
}

impl<'a> Basis<'a> {
    fn random(matrix: &'a Sparse, block: usize, seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut rows = vec![0.0; matrix.nrows() * (3 * block + 1)];
        for row in rows.chunks_mut(3 * block + 1) {
            row[..block].fill_with(|| rng.f64() - 0.5);
            row[3 * block] = 1.0;
        }
        Self { matrix, block, rows }
    }

    fn width(&self) -> usize {
        3 * self.block + 1
    }

    fn part_length(&self) -> usize {
        self.matrix.nrows().div_ceil(PARTS).next_multiple_of(PANEL)
    }

    /// Row `i` of L times the columns from `first` on, as many as fit in `out`.
    #[inline(always)]
    fn product(&self, i: usize, first: usize, out: &mut [f64]) {
        let entries = |vertex: usize| &self.rows[vertex * self.width() + first..][..out.len()];
        let (own, length) = (entries(i), out.len());
        out.fill(0.0);
        for (j, a) in row(self.matrix, i).filter(|&(j, _)| j != i) {
            let other = &self.rows[j * self.width() + first..][..length];
            for ((out, other), own) in out.iter_mut().zip(other).zip(own) {
                *out += a * (other - own);
            }
        }
    }

    /// SᵀS and SᵀLS, for the whole basis S.
    fn grams(&self) -> [Mat<f64>; 2] {
        let (width, length) = (self.width(), self.part_length());
        let zeros = || [(); 2].map(|()| Mat::<f64>::zeros(width, width));
        let parts = self.rows.par_chunks(length * width).enumerate().map(|(part, rows)| {
            let mut grams = zeros();
            let mut products = vec![0.0; PANEL * width];
            for (panel, rows) in rows.chunks(PANEL * width).enumerate() {
                let products = &mut products[..rows.len()];
                for (offset, out) in products.chunks_mut(width).enumerate() {
                    self.product(part * length + panel * PANEL + offset, 0, out);
                }
                let view = |rows| MatRef::from_row_major_slice(rows, rows.len() / width, width);
                for (gram, right) in grams.iter_mut().zip([rows, products]) {
                    matmul(gram, Accum::Add, view(rows).transpose(), view(right), 1.0, Par::Seq);
                }
            }
            grams
        });
        let parts: Vec<_> = parts.collect();
        parts.into_iter().fold(zeros(), |[a, b], [c, d]| [a + c, b + d])
    }

    /// Replaces X by the best vectors in the span of the basis, and P by the steps that led to
    /// them. Returns their Rayleigh quotients.
    fn rayleigh_ritz(&mut self) -> Result<Vec<f64>, Error> {
        let (block, width, size) = (self.block, self.width(), 3 * self.block);
        let [plain, energy] = self.grams();
        let mean = |i: usize| plain[(size, i)] / plain[(size, size)];
        let centred = |i: usize, j: usize| plain[(i, j)] - mean(i) * plain[(size, j)];
        let scale = |i: usize| if centred(i, i) > 0.0 { centred(i, i).sqrt().recip() } else { 0.0 };
        let (spread, axes) =
            eigen(&Mat::from_fn(size, size, |i, j| scale(i) * centred(i, j) * scale(j)))?;
        let dropped = spread.partition_point(|&s| s < DEPENDENT * spread[size - 1]);
        if size - dropped < block {
            return Err(Error::NoConvergence);
        }
        let whiten = Mat::from_fn(size, size - dropped, |i, j| {
            scale(i) * axes[(i, dropped + j)] / spread[dropped + j].sqrt()
        });
        let reduced = whiten.transpose() * energy.submatrix(0, 0, size, size) * &whiten;
        let (mut values, vectors) = eigen(&reduced)?;
        values.truncate(block);
        let best = whiten * vectors.subcols(0, block);

        let mut change = Mat::from_fn(width, 2 * block, |i, j| {
            if i == size || (j >= block && i < block) { 0.0 } else { best[(i, j % block)] }
        });
        for j in 0..2 * block {
            change[(size, j)] = -(0..size).map(|i| mean(i) * change[(i, j)]).sum::<f64>();
        }
        self.rows.par_chunks_mut(PANEL * width).for_each_init(Vec::new, |new, rows| {
            let height = rows.len() / width;
            new.resize(height * 2 * block, 0.0);
            let out = MatMut::from_row_major_slice_mut(new, height, 2 * block);
            let old = MatRef::from_row_major_slice(rows, height, width);
            matmul(out, Accum::Replace, old, &change, 1.0, Par::Seq);
            for (row, new) in rows.chunks_mut(width).zip(new.chunks(2 * block)) {
                row[..block].copy_from_slice(&new[..block]);
                row[2 * block..size].copy_from_slice(&new[block..]);
            }
        });
        Ok(values)
    }

    /// Sets W to the preconditioned residuals, and returns the norms of the residuals.
    fn precondition(
        &mut self,
        values: &[f64],
        multigrid: &Multigrid,
        work: &mut Workspace<LANES>,
    ) -> Vec<f64> {
        let (block, width, length) = (self.block, self.width(), self.part_length());
        let mut norms = Vec::with_capacity(block);
        for (first, values) in (0..).step_by(LANES).zip(values.chunks(LANES)) {
            let parts = work.right().par_chunks_mut(length).enumerate().map(|(part, right)| {
                let (mut squares, mut product) = ([0.0; LANES], [0.0; LANES]);
                for (i, right) in (part * length..).zip(right) {
                    self.product(i, first, &mut product[..values.len()]);
                    for (lane, value) in values.iter().enumerate() {
                        let miss = product[lane] - value * self.rows[i * width + first + lane];
                        squares[lane] += miss * miss;
                        right[lane] = miss as f32;
                    }
                }
                squares
            });
            let parts: Vec<[f64; LANES]> = parts.collect();
            let norm = |lane: usize| parts.iter().map(|part| part[lane]).sum::<f64>().sqrt();
            norms.extend((0..values.len()).map(norm));
            let solution = multigrid.cycle(work);
            self.rows.par_chunks_mut(width).zip(solution).for_each(|(row, solution)| {
                let slots = row[block + first..][..values.len()].iter_mut();
                slots.zip(solution).for_each(|(slot, &x)| *slot = x.into());
            });
        }
        norms
    }
}
