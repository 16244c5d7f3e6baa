//! Solves with M^(−1/2) A M^(−1/2) + εI, by faer's supernodal Cholesky factorisation.

use faer::Par;
use faer::Side;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::supernodal::SupernodalLltRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholesky, SymbolicCholeskyRaw, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};

use super::Pencil;
use crate::host::row_of;
use crate::parallel::vectorised;

/// ε, as a share of the mean of the diagonal. It only keeps the last pivot of a Laplacian positive.
const SHIFT: f64 = 1e-12;
/// Supernodes of up to so many columns are merged if that stores less than such a share of zeros. These
/// are fewer than by default, since each is read in every solve.
const MERGING: [(usize, f64); 3] = [(4, 0.3), (16, 0.1), (usize::MAX, 0.03)];
/// The vectors that one thread solves for at a time.
pub(super) const VECTORS: usize = 4;

type Row = [f64; VECTORS];

pub(super) struct Cholesky {
    symbolic: SymbolicCholesky<usize>,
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
        let is_supernodal = matches!(symbolic.raw(), SymbolicCholeskyRaw::Supernodal(_));
        (factorised.is_ok() && is_supernodal).then_some(Self { symbolic, values, shift })
    }

    /// Where row `i` of the pencil stands in the vectors of [`solve`](Self::solve).
    pub(super) fn place(&self, i: usize) -> usize {
        self.symbolic.perm().map_or(i, |order| order.arrays().1[i])
    }

    /// Multiplies `x` by the inverse. faer's own solver calls dense kernels for each supernode, and
    /// most of those here are too small for that.
    pub(super) fn solve(&self, x: &mut [Row]) {
        let SymbolicCholeskyRaw::Supernodal(symbolic) = self.symbolic.raw() else { return };
        let factor = SupernodalLltRef::new(symbolic, &self.values);
        // A supernode's own rows of x, its other rows, and its columns of the factor one after another.
        let parts = |index: usize| {
            let (supernode, starts) = (factor.supernode(index), symbolic.col_ptr_for_val());
            let own = supernode.start()..supernode.start() + supernode.val().ncols();
            (own, supernode.pattern(), &self.values[starts[index]..starts[index + 1]])
        };
        let mut rows = Vec::new();
        vectorised(
            #[inline(always)]
            || {
                for (own, pattern, columns) in (0..symbolic.n_supernodes()).map(parts) {
                    gather(x, own.clone(), pattern, &mut rows);
                    forward(columns, &mut rows);
                    x[own.clone()].copy_from_slice(&rows[..own.len()]);
                    pattern.iter().zip(&rows[own.len()..]).for_each(|(&i, &row)| x[i] = row);
                }
                for (own, pattern, columns) in (0..symbolic.n_supernodes()).rev().map(parts) {
                    gather(x, own.clone(), pattern, &mut rows);
                    backward(columns, &mut rows);
                    x[own.clone()].copy_from_slice(&rows[..own.len()]);
                }
            },
        );
    }
}

#[inline(always)]
fn gather(x: &[Row], own: std::ops::Range<usize>, pattern: &[usize], rows: &mut Vec<Row>) {
    rows.clear();
    rows.extend_from_slice(&x[own]);
    rows.extend(pattern.iter().map(|&i| x[i]));
}

#[inline(always)]
fn less(row: Row, factor: f64, other: Row) -> Row {
    row_of(|lane| row[lane] - factor * other[lane])
}

#[inline(always)]
fn forward(columns: &[f64], rows: &mut [Row]) {
    for (j, column) in columns.chunks_exact(rows.len()).enumerate() {
        let solved = row_of(|lane| rows[j][lane] / column[j]);
        rows[j] = solved;
        for (row, &entry) in rows[j + 1..].iter_mut().zip(&column[j + 1..]) {
            *row = less(*row, entry, solved);
        }
    }
}

#[inline(always)]
fn backward(columns: &[f64], rows: &mut [Row]) {
    for (j, column) in columns.chunks_exact(rows.len()).enumerate().rev() {
        // Four sums, since each addition would wait for the last.
        let mut sums = [rows[j], [0.0; VECTORS], [0.0; VECTORS], [0.0; VECTORS]];
        let (below, last_rows) = rows[j + 1..].as_chunks::<4>();
        let (entries, last_entries) = column[j + 1..].as_chunks::<4>();
        for (below, entries) in below.iter().zip(entries) {
            for k in 0..4 {
                sums[k] = less(sums[k], entries[k], below[k]);
            }
        }
        for (&row, &entry) in last_rows.iter().zip(last_entries) {
            sums[0] = less(sums[0], entry, row);
        }
        let [a, b, c, d] = sums;
        rows[j] = row_of(|lane| (a[lane] + b[lane] + (c[lane] + d[lane])) / column[j]);
    }
}
