//! Solves with M^(−1/2) A M^(−1/2) + εI, by faer's supernodal Cholesky factorisation.

use faer::Par;
use faer::Side;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::supernodal::SymbolicSupernodalCholesky;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};

use super::Pencil;
use super::blocks::Row;
use crate::host::row_of;
use crate::parallel::vectorised;

/// ε, as a share of the mean of the diagonal. It only keeps the last pivot of a Laplacian positive.
const SHIFT: f64 = 1e-12;
/// Supernodes of up to so many columns are merged if that stores less than such a share of zeros. These
/// are fewer than by default, since each is read in every solve.
const MERGING: [(usize, f64); 3] = [(4, 0.3), (16, 0.1), (usize::MAX, 0.03)];
/// The most columns of a strip. Their rows of the vectors stay in registers.
const WIDEST: usize = 4;

/// Some neighbouring columns of the factor, which have the same rows below them.
#[derive(Clone, Copy)]
struct Strip {
    first: u32,
    width: u32,
    /// The number of those rows.
    below: u32,
}

pub(super) struct Cholesky {
    places: Vec<usize>,
    strips: Vec<Strip>,
    /// The rows below each strip.
    rows: Vec<u32>,
    /// Each strip, row after row, from its diagonal on. Entries are negated, and those on the diagonal inverted.
    values: Vec<f64>,
    pub(super) shift: f64,
}

impl Cholesky {
    /// `None` if the factor would have more entries than `most`, or a pivot is not positive.
    pub(super) fn new(pencil: &Pencil, most: usize) -> Option<Self> {
        let (order, (starts, columns, _)) = (pencil.order(), pencil.matrix.csr_data());
        let pattern = SymbolicSparseColMatRef::new_checked(order, order, starts, None, columns);
        let settings = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            supernodal_params: SymbolicSupernodalParams { relax: Some(&MERGING) },
            ..Default::default()
        };
        let symbolic = factorize_symbolic_cholesky(pattern, Side::Lower, <_>::default(), settings);
        let symbolic = symbolic.ok().filter(|symbolic| symbolic.len_val() <= most)?;

        let roots = pencil.roots_of_masses();
        let entries =
            || pencil.matrix.triplet_iter().map(|(i, j, a)| (i == j, a / (roots[i] * roots[j])));
        let trace: f64 = entries().filter(|entry| entry.0).map(|entry| entry.1).sum();
        let shift = SHIFT * trace / order as f64;
        let entries = Vec::from_iter(entries().map(|(is_own, a)| a + f64::from(is_own) * shift));
        let mut values = vec![0.0; symbolic.len_val()];
        let scratch = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let factorised = symbolic.factorize_numeric_llt(
            &mut values,
            SparseColMatRef::new(pattern, &entries),
            Side::Lower,
            Default::default(),
            Par::Seq,
            MemStack::new(&mut MemBuffer::try_new(scratch).ok()?),
            Default::default(),
        );
        let SymbolicCholeskyRaw::Supernodal(supernodes) = symbolic.raw() else { return None };
        factorised.ok()?;
        let places =
            symbolic.perm().map_or_else(|| (0..order).collect(), |own| own.arrays().1.to_vec());
        let mut factor = Self { places, strips: Vec::new(), rows: Vec::new(), values, shift };
        factor.cut_into_strips(supernodes);
        Some(factor)
    }

    /// A strip takes no more room than its columns did, so the values are rearranged where they are.
    fn cut_into_strips(&mut self, supernodes: &SymbolicSupernodalCholesky<usize>) {
        let (mut done, mut strip) = (0, Vec::new());
        for index in 0..supernodes.n_supernodes() {
            let own = supernodes.supernode_begin()[index]..supernodes.supernode_end()[index];
            let pattern = supernodes.supernode(index).pattern();
            let (start, height) = (supernodes.col_ptr_for_val()[index], own.len() + pattern.len());
            for first in (0..own.len()).step_by(WIDEST) {
                let end = own.len().min(first + WIDEST);
                strip.clear();
                for i in first..height {
                    let entry = |j: usize| self.values[start + j * height + i];
                    strip.extend(
                        (first..end).map(|j| if i == j { entry(j).recip() } else { -entry(j) }),
                    );
                }
                self.values[done..][..strip.len()].copy_from_slice(&strip);
                done += strip.len();
                self.rows.extend(
                    (own.start + end..own.end).chain(pattern.iter().copied()).map(|row| row as u32),
                );
                let [first, width, below] =
                    [own.start + first, end - first, height - end].map(|own| own as u32);
                self.strips.push(Strip { first, width, below });
            }
        }
        self.values.truncate(done);
    }

    /// Where row `i` of the pencil stands in the vectors of [`solve`](Self::solve).
    pub(super) fn place(&self, i: usize) -> usize {
        self.places[i]
    }

    /// Multiplies `x` by the inverse. faer's own solver calls dense kernels for each supernode, and
    /// most of those here are too small for that.
    pub(super) fn solve(&self, x: &mut [Row]) {
        vectorised(
            #[inline(always)]
            || {
                let (mut row, mut value) = (0, 0);
                for &Strip { first, width, below } in &self.strips {
                    let (rows, values) =
                        (&self.rows[row..][..below as usize], &self.values[value..]);
                    match width {
                        1 => forward::<1>(x, first as usize, rows, values),
                        2 => forward::<2>(x, first as usize, rows, values),
                        3 => forward::<3>(x, first as usize, rows, values),
                        _ => forward::<WIDEST>(x, first as usize, rows, values),
                    }
                    (row, value) =
                        (row + below as usize, value + (width * (width + below)) as usize);
                }
                for &Strip { first, width, below } in self.strips.iter().rev() {
                    (row, value) =
                        (row - below as usize, value - (width * (width + below)) as usize);
                    let (rows, values) =
                        (&self.rows[row..][..below as usize], &self.values[value..]);
                    match width {
                        1 => backward::<1>(x, first as usize, rows, values),
                        2 => backward::<2>(x, first as usize, rows, values),
                        3 => backward::<3>(x, first as usize, rows, values),
                        _ => backward::<WIDEST>(x, first as usize, rows, values),
                    }
                }
            },
        );
    }
}

/// `sum` + `factor` · `row`.
#[inline(always)]
fn plus(sum: Row, factor: f64, row: Row) -> Row {
    row_of(|lane| factor.mul_add(row[lane], sum[lane]))
}

#[inline(always)]
fn forward<const WIDTH: usize>(x: &mut [Row], first: usize, rows: &[u32], values: &[f64]) {
    let ((square, below), mut solved) =
        (values.as_chunks::<WIDTH>().0.split_at(WIDTH), [Row::default(); WIDTH]);
    for i in 0..WIDTH {
        let mut sum = x[first + i];
        for j in 0..i {
            sum = plus(sum, square[i][j], solved[j]);
        }
        solved[i] = row_of(|lane| square[i][i] * sum[lane]);
        x[first + i] = solved[i];
    }
    for (&row, entries) in rows.iter().zip(below) {
        let mut sum = x[row as usize];
        for j in 0..WIDTH {
            sum = plus(sum, entries[j], solved[j]);
        }
        x[row as usize] = sum;
    }
}

#[inline(always)]
fn backward<const WIDTH: usize>(x: &mut [Row], first: usize, rows: &[u32], values: &[f64]) {
    let ((square, below), mut sums) =
        (values.as_chunks::<WIDTH>().0.split_at(WIDTH), [Row::default(); WIDTH]);
    sums.copy_from_slice(&x[first..][..WIDTH]);
    for (&row, entries) in rows.iter().zip(below) {
        let known = x[row as usize];
        for j in 0..WIDTH {
            sums[j] = plus(sums[j], entries[j], known);
        }
    }
    for i in (0..WIDTH).rev() {
        let solved = row_of(|lane| square[i][i] * sums[i][lane]);
        x[first + i] = solved;
        for j in 0..i {
            sums[j] = plus(sums[j], square[i][j], solved);
        }
    }
}
