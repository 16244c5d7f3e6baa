//! Block Lanczos on the inverse K of the matrix (Ericsson and Ruhe, 1980; Grimes, Lewis and Simon, 1994).
//!
//! Each new block is made orthogonal to all earlier ones. A random block of b vectors finds up to b copies
//! of an eigenvalue. So wherever that many are found, the search starts again from a new block,
//! orthogonal to the pairs that it has.

use faer::Mat;
use fastrand::Rng;
use rayon::prelude::*;

use super::accuracy::Accuracy;
use super::cholesky::{Cholesky, VECTORS};
use super::tall::Tall;
use super::{End, Modes, Pencil, Solver, eigen};
use crate::Error;

const BLOCK: usize = 2 * VECTORS;
/// Eigenvalues that differ by less than this share count as copies.
const COPIES: f64 = 1e-5;
/// An eigenvalue of K below this share of the greatest has too few right digits. It waits for a new start.
const RANGE: f64 = 1e-6;
/// A smaller part of a block along the basis is left in it, which spares a pass over the basis.
const NEGLIGIBLE: f64 = 3e-12;
/// A block that an orthogonalisation shrinks to less than this share goes through another.
const CANCELLED: f64 = 1e-2;

/// The basis is first tested when it is this wide. Fewer vectors nearly never do.
fn first_test(count: usize) -> usize {
    2 * count + 8 * BLOCK
}

/// It is given up when it is this wide, as the eigenvalues then lie too close for this method.
pub(super) fn widest_basis(count: usize) -> usize {
    4 * count + 24 * BLOCK
}

struct Lanczos<'a> {
    factor: &'a Cholesky,
    goal: Accuracy,
    /// The known vector if there is one, the eigenvectors that were found, and the Krylov basis.
    basis: Tall,
    /// The eigenvalues that were found, in the order of their vectors.
    values: Vec<f64>,
    rng: Rng,
    solver: &'a Solver<'a>,
}

/// `None` if the method fails on this spectrum.
pub(super) fn solve(
    pencil: &Pencil,
    factor: &Cholesky,
    wanted: Accuracy,
    solver: &Solver,
) -> Result<Option<Modes>, Error> {
    // One more tells whether the last has another copy.
    let goal = Accuracy { count: wanted.count + 1, ..wanted };
    let (order, known, roots) = (pencil.order(), pencil.known(), pencil.roots_of_masses());
    let (kernel, mut constant) = (pencil.kernel(), Mat::zeros(order, known));
    (0..order).for_each(|i| constant.row_mut(factor.place(i)).copy_from(kernel.row(i)));
    let mut basis = Tall::with_room(order, widest_basis(goal.count) + 2 * BLOCK);
    basis.push(constant.as_ref());
    let rng = Rng::with_seed(solver.seed);
    let mut lanczos = Lanczos { factor, goal, basis, values: Vec::new(), rng, solver };
    loop {
        match lanczos.run(order)? {
            None => return Ok(None),
            Some(is_complete) if is_complete => break,
            Some(_) => {}
        }
    }
    let Lanczos { basis, values, .. } = lanczos;
    let mut lowest = Vec::from_iter(0..values.len());
    lowest.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    lowest.truncate(goal.count);
    let mut vectors = Mat::zeros(order, goal.count);
    Vec::from_iter(vectors.col_iter_mut()).into_par_iter().zip(&lowest).for_each(
        |(column, &index)| {
            let own = basis.column(known + index);
            column.iter_mut().enumerate().for_each(|(i, x)| *x = own[factor.place(i)] / roots[i]);
        },
    );
    drop(basis);
    let estimates = Vec::from_iter(lowest.iter().map(|&index| values[index]));
    Ok(Some(
        Modes::measured(pencil, &estimates, vectors)
            .first(wanted.count, End::Lowest)
            .judged(pencil, &wanted),
    ))
}

impl Lanczos<'_> {
    /// Finds pairs from one random block, and tells whether the lowest are now known to be among those
    /// found. `None` if it gives up.
    fn run(&mut self, order: usize) -> Result<Option<bool>, Error> {
        let (found, missing) =
            (self.basis.width, self.goal.count.saturating_sub(self.values.len()));
        let widest = widest_basis(self.goal.count).min(order.saturating_sub(found + 2 * BLOCK));
        let mut block = Mat::from_fn(order, BLOCK, |_, _| self.rng.f64() - 0.5);
        self.project(&mut block, 0);
        // VᵀKV for the Krylov basis V, and the lengths of the last block before it was projected.
        let (mut projection, mut size) = (Mat::<f64>::new(), block.norm_l2());
        let mut next_test = first_test(missing).min(widest);
        while self.basis.width - found < widest {
            self.solver.control.check()?;
            self.orthonormalise(&mut block, size)?;
            self.basis.push(block.as_ref());
            self.apply_inverse(&mut block);
            let width = self.basis.width - found;
            // In exact arithmetic, only the last two blocks have a part in the new one.
            let recent = width.saturating_sub(2 * BLOCK);
            let large = self.project(&mut block, found + recent);
            projection.resize_with(width, width, |_, _| 0.0);
            let mut rows = projection.subrows_mut(width - BLOCK, BLOCK);
            rows.as_mut().subcols_mut(recent, width - recent).copy_from(large.transpose());
            size = block.norm_l2();
            let small = self.basis.products(0, block.as_ref());
            if small.norm_max() > NEGLIGIBLE * size || width >= next_test {
                self.basis.add_to(&mut block, 0, small.as_ref(), -1.0);
                rows += small.subrows(found, width).transpose();
            }

            if width >= next_test {
                match self.keep_if_converged(&projection, &block)? {
                    Ok(is_complete) => return Ok(Some(is_complete)),
                    Err(open) => next_test = (width + 3 * open / 2 + BLOCK).min(widest),
                }
                self.solver.control.report("eigenvectors", Some(width as f64 / next_test as f64));
            }
        }
        Ok(None)
    }

    fn apply_inverse(&self, block: &mut Mat<f64>) {
        let halves: [_; 2] = block.split_at_col_mut(VECTORS).into();
        halves.into_par_iter().for_each(|mut part| {
            let row = |i: usize| std::array::from_fn(|j| part[(i, j)]);
            let mut rows = Vec::from_iter((0..part.nrows()).map(row));
            self.factor.solve(&mut rows);
            for (i, row) in rows.into_iter().enumerate() {
                (0..VECTORS).for_each(|j| part[(i, j)] = row[j]);
            }
        });
    }

    /// Takes from `block` its part along the columns from `first` on, and returns the coefficients of that.
    fn project(&self, block: &mut Mat<f64>, first: usize) -> Mat<f64> {
        let coefficients = self.basis.products(first, block.as_ref());
        self.basis.add_to(block, first, coefficients.as_ref(), -1.0);
        coefficients
    }

    /// `block` was of this `size` before it was last projected. Where it has lost its rank, as when the
    /// Krylov space is exhausted, random directions take the place of those that are missing.
    fn orthonormalise(&mut self, block: &mut Mat<f64>, mut size: f64) -> Result<(), Error> {
        for _ in 0..6 {
            let (spread, axes) = eigen(&(block.transpose() * &*block))?;
            let least = (1e-14 * spread[BLOCK - 1]).max(f64::MIN_POSITIVE);
            let whitening = |i: usize, j: usize| axes[(i, j)] / spread[j].max(least).sqrt();
            *block = &*block * Mat::from_fn(BLOCK, BLOCK, whitening);
            if spread[0] > (CANCELLED * size).powi(2) / BLOCK as f64 {
                return Ok(());
            }
            for column in block.col_iter_mut() {
                column.iter_mut().for_each(|x| *x += 1e-18 * (self.rng.f64() - 0.5));
            }
            size = block.norm_l2();
            self.project(block, 0);
        }
        Err(Error::NoConvergence)
    }

    /// If the Ritz pairs that are needed have converged, puts them in the place of the Krylov basis, and
    /// tells whether no copy can be missing. Otherwise gives the number that have not. `rest` is what K
    /// makes of the last block, outside the basis.
    fn keep_if_converged(
        &mut self,
        projection: &Mat<f64>,
        rest: &Mat<f64>,
    ) -> Result<Result<bool, usize>, Error> {
        let (width, count) = (projection.nrows(), self.goal.count);
        let (mut inverses, vectors) = eigen(projection)?;
        inverses.reverse();
        let vectors = vectors.reverse_cols();
        let value = |inverse: &f64| inverse.max(f64::MIN_POSITIVE).recip() - self.factor.shift;
        let values = Vec::from_iter(inverses.iter().map(value));

        let mut all = [&self.values[..], &values].concat();
        all.sort_by(f64::total_cmp);
        let last = all[count.min(all.len()) - 1];
        self.solver.tell_estimates(&all[..all.len().min(count - 1)]);
        // The lowest is always needed: it shows that nothing lower is left.
        let needed = values.partition_point(|&own| own <= last).clamp(1, count);
        let kept = needed.min(inverses.partition_point(|&own| own > RANGE * inverses[0]));
        // One more product with K costs nothing, as `rest` is at hand. It gives these coefficients of `rest`.
        let further =
            Mat::from_fn(BLOCK, kept, |i, j| vectors[(width - BLOCK + i, j)] / inverses[j]);
        let squares = further.transpose() * (rest.transpose() * rest) * &further;
        let is_open = |&j: &usize| {
            let error = squares[(j, j)].max(0.0).sqrt();
            error / inverses[j] > self.goal.enough(values[j]).max(self.factor.shift) || error > 1e-4
        };
        let open = (0..kept).filter(is_open).count();
        if open > 0 || kept == 0 {
            return Ok(Err(open));
        }

        let (found, mut converged) = (self.basis.width - width, rest * further);
        self.basis.add_to(&mut converged, found, vectors.subcols(0, kept), 1.0);
        self.basis.truncate(found);
        self.basis.push(converged.as_ref());
        self.values.extend(&values[..kept]);
        // More copies of the last eigenvalue would change nothing.
        let below = values[..kept].partition_point(|&own| own < (1.0 - 1e-10) * last);
        let is_full = |copies: &[f64]| copies[BLOCK - 1] - copies[0] <= COPIES * copies[0].abs();
        let may_have_more = values[..kept].windows(BLOCK).take(below).any(is_full);
        Ok(Ok(kept == needed && !may_have_more && self.values.len() >= count))
    }
}
