//! Knyazev's locally optimal block preconditioned conjugate gradients, with multigrid.
//!
//! The basis is S = [X | P | 1 | W]: the vectors, their last steps, the constant that is projected
//! out, and the preconditioned residuals. Only X needs `f64`. Inner products with the new W are
//! summed over the rows; the others follow from the last iteration, while that is
//! safe. Products with the Laplacian are made panel by panel and never stored.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use rayon::prelude::*;
use toroidal_core::Control;
use toroidal_core::backend::LANES;

use super::eigen;
use crate::Error;
use crate::multigrid::{Level, cycle, workspace};
use crate::panel::Panel;
use crate::parallel::{CHUNK, vectorised};

/// Vectors in panels of `LANES` columns.
pub(super) type Block<T> = Vec<Panel<T, LANES>>;

/// The lowest `count` pairs must have ‖Lx − λx‖ at most `absolute` and at most `relative` · λ.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    pub(super) count: usize,
    pub(super) absolute: f64,
    /// What will do for `absolute` when the iteration has stalled.
    pub(super) acceptable: f64,
    pub(super) relative: f64,
    pub(super) iterations: usize,
}

/// L x = λ M x, for the first of `levels` and a diagonal M.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) levels: &'a [Level],
    /// The couplings of that level, if `f32` does not hold them.
    pub(super) exact: Option<&'a [f64]>,
    pub(super) mass: &'a [f64],
}

/// Directions of the basis that are this close to the span of the others are dropped.
const DEPENDENT: f64 = 1e-11;
/// Inner products are carried over only in so many first iterations, and only while the lowest
/// eigenvalue and the independence of the basis stay above these. Otherwise the rounding of P to
/// `f32`, which they do not know of, would grow.
const CARRIED_ITERATIONS: usize = 8;
const CARRIED_EIGENVALUE: f64 = 1e-6;
const CARRIED_INDEPENDENCE: f64 = 1e-5;
/// Rounding sets a floor under the residual. So the iteration also ends when a few steps have not
/// halved it, if it is acceptable and the eigenvalues have settled; and in any case after many.
const BRIEF_STALL: usize = 2;
const LONG_STALL: usize = 200;
const SETTLED: f64 = 1e-9;
/// Sums over the rows are split into this many parts, whatever the number of threads.
const PARTS: usize = 16;
/// The rows that go through one dense product; they should stay in the cache.
const SLICE: usize = 192;

struct Basis<'a> {
    problem: Problem<'a>,
    x: Block<f64>,
    p: Block<f32>,
    w: Block<f32>,
    /// SᵀMS and SᵀLS.
    grams: [Mat<f64>; 2],
    /// The least share of the basis's spread, over the directions kept so far.
    independence: f64,
}

impl Problem<'_> {
    /// The Rayleigh quotients and the vectors, as near to the goal as its iterations get.
    pub(super) fn solve(
        self,
        start: Block<f32>,
        goal: Accuracy,
        control: &Control,
    ) -> Result<(Vec<f64>, Block<f64>), Error> {
        let (rows, panels) = (self.mass.len(), start.len());
        let grams = [(); 2].map(|()| Mat::zeros(3 * LANES * panels + 1, 3 * LANES * panels + 1));
        let x = Vec::from_iter((0..panels).map(|_| Panel::zeros(rows)));
        let p = Vec::from_iter((0..panels).map(|_| Panel::zeros(rows)));
        let mut basis = Basis { problem: self, x, p, w: start, grams, independence: 1.0 };
        basis.grams[0][(2 * LANES * panels, 2 * LANES * panels)] = self.mass.iter().sum();
        let mut work = workspace::<LANES>(self.levels);

        let noise = 1e-14
            / self.levels[0].scales.iter().fold(1.0, |least, &s| f64::from(s).min(least)).max(1e-9);
        let (mut values, mut record) = (Vec::<f64>::new(), (f64::MAX, 0));
        for iteration in 0..goal.iterations {
            control.check()?;
            let is_safe = basis.independence > CARRIED_INDEPENDENCE
                && values.first().is_none_or(|&lowest| lowest > CARRIED_EIGENVALUE);
            basis.sum_products(!is_safe || iteration >= CARRIED_ITERATIONS);
            let before = std::mem::replace(&mut values, basis.rayleigh_ritz(iteration == 0)?);
            let (mut worst, mut largest) = (0.0f64, 0.0f64);
            for panel in 0..panels {
                let own = &values[LANES * panel..][..LANES];
                let norms = basis.residuals(panel, own, &mut work[0].right);
                let enough = |value: f64| goal.absolute.min(goal.relative * value).max(noise);
                let wanted = own.iter().zip(norms).take(goal.count.saturating_sub(LANES * panel));
                for (&value, norm) in wanted {
                    (worst, largest) = (worst.max(norm / enough(value)), largest.max(norm));
                }
                if worst <= 1.0 && panel + 1 == panels {
                    return Ok((values, basis.x));
                }
                std::mem::swap(&mut basis.w[panel], &mut work[0].solution);
                cycle(self.levels, &mut work);
                std::mem::swap(&mut basis.w[panel], &mut work[0].solution);
            }
            let has_settled = |(new, old): (&f64, f64)| (new - old).abs() <= SETTLED * new + noise;
            let is_acceptable = largest <= goal.acceptable
                && values.iter().zip(before).take(goal.count).all(has_settled);
            if worst < 0.5 * record.0 {
                record = (worst, iteration);
            } else if iteration >= record.1 + if is_acceptable { BRIEF_STALL } else { LONG_STALL } {
                break;
            }
            control.report("eigenvectors", Some((1.0 - worst.log10() / 6.0).clamp(0.0, 1.0)));
        }
        Ok((values, basis.x))
    }

    /// Row `i` of L times a panel.
    #[inline(always)]
    fn product<T: Copy + Into<f64>>(self, i: usize, panel: &[[T; LANES]]) -> [f64; LANES] {
        let (own, mut sum) = (widen(panel[i]), [0.0; LANES]);
        let couplings = &self.levels[0].couplings;
        for ((j, rounded), entry) in couplings.row(i).zip(couplings.starts[i] as usize..) {
            let (other, value) =
                (widen(panel[j]), self.exact.map_or(rounded.into(), |all| all[entry]));
            for lane in 0..LANES {
                sum[lane] += value * (other[lane] - own[lane]);
            }
        }
        sum
    }
}

#[inline(always)]
fn widen<T: Copy + Into<f64>>(row: [T; LANES]) -> [f64; LANES] {
    let mut wide = [0.0; LANES];
    for lane in 0..LANES {
        wide[lane] = row[lane].into();
    }
    wide
}

/// Copies some rows of a panel into the columns of `out` from `column` on.
#[inline(always)]
fn unpack<T: Copy + Into<f64>>(rows: &[[T; LANES]], out: &mut [f64], column: usize) {
    let width = out.len() / rows.len();
    for (out, &row) in out.chunks_exact_mut(width).zip(rows) {
        out[column..][..LANES].copy_from_slice(&widen(row));
    }
}

impl Basis<'_> {
    fn block(&self) -> usize {
        LANES * self.x.len()
    }

    fn part_length(&self) -> usize {
        self.problem.mass.len().div_ceil(PARTS).max(CHUNK)
    }

    /// Writes M and L times some rows of a panel into `out`, side by side from `column` on.
    #[inline(always)]
    fn images<T: Copy + Into<f64>>(
        &self,
        panel: &[[T; LANES]],
        rows: Range<usize>,
        out: &mut [f64],
        column: usize,
    ) {
        let half = out.len() / rows.len() / 2;
        for (out, i) in out.chunks_exact_mut(2 * half).zip(rows) {
            let mut weighted = widen(panel[i]);
            weighted.iter_mut().for_each(|x| *x *= self.problem.mass[i]);
            out[column..][..LANES].copy_from_slice(&weighted);
            out[half + column..][..LANES].copy_from_slice(&self.problem.product(i, panel));
        }
    }

    /// Sums the inner products of S with W, or with all its vectors.
    fn sum_products(&mut self, afresh: bool) {
        let (block, count, length) = (self.block(), self.problem.mass.len(), self.part_length());
        let (width, fresh) = (3 * block + 1, if afresh { 3 * block } else { block });
        let part = |start: usize| {
            let mut sums = Mat::<f64>::zeros(2 * fresh, width);
            let (mut basis, mut images) = (vec![1.0; SLICE * width], vec![0.0; SLICE * 2 * fresh]);
            for first in (start..count.min(start + length)).step_by(SLICE) {
                let rows = first..count.min(start + length).min(first + SLICE);
                let basis = &mut basis[..rows.len() * width];
                let images = &mut images[..rows.len() * 2 * fresh];
                vectorised(
                    #[inline(always)]
                    || {
                        for (panel, column) in (0..block).step_by(LANES).enumerate() {
                            unpack(&self.x[panel][rows.clone()], basis, column);
                            unpack(&self.p[panel][rows.clone()], basis, block + column);
                            unpack(&self.w[panel][rows.clone()], basis, 2 * block + 1 + column);
                            let first = fresh - block + column;
                            self.images(&self.w[panel], rows.clone(), images, first);
                            if afresh {
                                self.images(&self.x[panel], rows.clone(), images, column);
                                self.images(&self.p[panel], rows.clone(), images, block + column);
                            }
                        }
                    },
                );
                let left = MatRef::from_column_major_slice(images, 2 * fresh, rows.len());
                let right = MatRef::from_row_major_slice(basis, rows.len(), width);
                matmul(&mut sums, Accum::Add, left, right, 1.0, Par::Seq);
            }
            sums
        };
        let parts: Vec<Mat<f64>> = (0..count).into_par_iter().step_by(length).map(part).collect();
        let sums = parts.into_iter().fold(Mat::zeros(2 * fresh, width), |sum, part| sum + part);
        let columns = (0..2 * block).chain(2 * block + 1..width).skip(3 * block - fresh);
        for ((index, i), j) in
            columns.enumerate().flat_map(|pair| (0..width).map(move |j| (pair, j)))
        {
            for (gram, sum) in
                self.grams.iter_mut().zip([sums[(index, j)], sums[(fresh + index, j)]])
            {
                (gram[(i, j)], gram[(j, i)]) = (sum, sum);
            }
        }
    }

    /// The matrix that takes S to the next [X | P | 1], and the Rayleigh quotients of that X.
    fn best_combination(&mut self, is_first: bool) -> Result<(Vec<f64>, Mat<f64>), Error> {
        let (block, [plain, energy]) = (self.block(), &self.grams);
        let (one, width) = (2 * block, 3 * block + 1);
        let mean = |i: usize| plain[(one, i)] / plain[(one, one)];
        let centred = |i: usize, j: usize| plain[(i, j)] - mean(i) * plain[(one, j)];
        let scale = |i: usize| {
            if i != one && centred(i, i) > 0.0 { centred(i, i).sqrt().recip() } else { 0.0 }
        };
        let (spread, axes) =
            eigen(&Mat::from_fn(width, width, |i, j| scale(i) * centred(i, j) * scale(j)))?;
        let dropped = spread.partition_point(|&s| s < DEPENDENT * spread[width - 1]);
        if width - dropped < block {
            return Err(Error::NoConvergence);
        }
        self.independence = self.independence.min(spread[dropped] / spread[width - 1]);
        let whiten = Mat::from_fn(width, width - dropped, |i, j| {
            scale(i) * axes[(i, dropped + j)] / spread[dropped + j].sqrt()
        });
        let (mut values, vectors) = eigen(&(whiten.transpose() * energy * &whiten))?;
        values.truncate(block);
        let best = whiten * vectors.subcols(0, block);
        let constant = Vec::from_iter(
            (0..block).map(|j| -(0..width).map(|i| mean(i) * best[(i, j)]).sum::<f64>()),
        );
        let change = Mat::from_fn(width, one + 1, |i, j| match j {
            _ if j == one => f64::from(i == one),
            _ if j >= block && (i < block || is_first) => 0.0,
            _ if i == one => constant[j % block],
            _ => best[(i, j % block)],
        });
        Ok((values, change))
    }

    /// Replaces X by the best vectors in the span of the basis, and P by the steps that led to them.
    fn rayleigh_ritz(&mut self, is_first: bool) -> Result<Vec<f64>, Error> {
        let (values, change) = self.best_combination(is_first)?;
        let (block, length) = (self.block(), self.part_length());
        for gram in &mut self.grams {
            let next = change.transpose() * &*gram * &change;
            gram.submatrix_mut(0, 0, 2 * block + 1, 2 * block + 1).copy_from(next);
        }
        // The new X is the new P plus a combination of the old X, which halves the work.
        let from_x = change.submatrix(0, 0, block, block).transpose().to_owned();
        let from_rest = change.submatrix(block, 0, 2 * block + 1, block).transpose().to_owned();
        let width = 3 * block + 1;
        let mut parts = Vec::from_iter(
            (0..self.problem.mass.len()).step_by(length).map(|start| (start, Vec::new())),
        );
        for (x, p) in self.x.iter_mut().zip(&mut self.p) {
            let pieces = x.chunks_mut(length).zip(p.chunks_mut(length));
            parts.iter_mut().zip(pieces).for_each(|((_, own), piece)| own.push(piece));
        }
        parts.into_par_iter().for_each(|(start, mut own)| {
            let (mut old, mut new) = (vec![1.0; SLICE * width], vec![0.0; SLICE * 2 * block]);
            let count = own[0].0.len();
            for rows in (0..count).step_by(SLICE).map(|first| first..count.min(first + SLICE)) {
                let old = &mut old[..rows.len() * width];
                let new = &mut new[..rows.len() * 2 * block];
                vectorised(
                    #[inline(always)]
                    || {
                        for (panel, (x, p)) in own.iter().enumerate() {
                            unpack(&x[rows.clone()], old, LANES * panel);
                            unpack(&p[rows.clone()], old, block + LANES * panel);
                            unpack(
                                &self.w[panel][start..][rows.clone()],
                                old,
                                2 * block + 1 + LANES * panel,
                            );
                        }
                    },
                );
                let old = MatRef::from_column_major_slice(old, width, rows.len());
                let out = MatMut::from_column_major_slice_mut(new, 2 * block, rows.len());
                let (kept, steps) = out.split_at_row_mut(block);
                matmul(kept, Accum::Replace, &from_x, old.subrows(0, block), 1.0, Par::Seq);
                let rest = old.subrows(block, 2 * block + 1);
                matmul(steps, Accum::Replace, &from_rest, rest, 1.0, Par::Seq);
                vectorised(
                    #[inline(always)]
                    || {
                        for (panel, (x, p)) in own.iter_mut().enumerate() {
                            for (new, i) in new.chunks_exact(2 * block).zip(rows.clone()) {
                                let [kept, steps] =
                                    [0, block].map(|first| &new[first + LANES * panel..][..LANES]);
                                for lane in 0..LANES {
                                    x[i][lane] = kept[lane] + steps[lane];
                                    p[i][lane] = if is_first { 0.0 } else { steps[lane] as f32 };
                                }
                            }
                        }
                    },
                );
            }
        });
        Ok(values)
    }

    /// Writes the residuals of one panel into `out`, and returns their norms.
    fn residuals(&self, panel: usize, values: &[f64], out: &mut [[f32; LANES]]) -> [f64; LANES] {
        let (x, length) = (&self.x[panel][..], self.part_length());
        let values: [f64; LANES] = std::array::from_fn(|lane| values[lane]);
        let parts = out.par_chunks_mut(length).enumerate().map(|(part, out)| {
            vectorised(
                #[inline(always)]
                || {
                    let mut squares = [0.0; LANES];
                    for (i, out) in (part * length..).zip(out) {
                        let (product, own, mass) =
                            (self.problem.product(i, x), x[i], self.problem.mass[i]);
                        let (mut narrow, lightness) = ([0.0; LANES], mass.recip());
                        for lane in 0..LANES {
                            let miss = product[lane] - mass * values[lane] * own[lane];
                            squares[lane] += miss * miss * lightness;
                            narrow[lane] = miss as f32;
                        }
                        *out = narrow;
                    }
                    squares
                },
            )
        });
        let parts: Vec<[f64; LANES]> = parts.collect();
        std::array::from_fn(|lane| parts.iter().map(|part| part[lane]).sum::<f64>().sqrt())
    }
}
