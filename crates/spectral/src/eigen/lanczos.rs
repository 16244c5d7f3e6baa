//! Block Lanczos on the inverse K of the matrix (Ericsson and Ruhe, 1980; Grimes, Lewis and Simon, 1994).
//!
//! The basis is kept orthogonal, by a pass over it for about every second block. A random block of b vectors finds up to b copies
//! of an eigenvalue. So wherever that many are found, the search starts again from a new block,
//! orthogonal to the pairs that it has.

use std::ops::Range;
use std::slice::{from_mut, from_ref};

use faer::Mat;
use fastrand::Rng;
use rayon::prelude::*;

use super::accuracy::Accuracy;
use super::blocks::{BLOCK, Block, add_products, products};
use super::cholesky::Cholesky;
use super::{End, Modes, Pencil, Solver, eigen};
use crate::Error;

/// Eigenvalues that differ by less than this share count as copies.
const COPIES: f64 = 1e-5;
/// An eigenvalue of K below this share of the greatest has too few right digits. It waits for a new start.
const RANGE: f64 = 1e-6;
/// A smaller part of a block along the basis is left in it, which spares a pass over the basis.
const NEGLIGIBLE: f64 = 3e-12;
/// A block that an orthogonalisation shrinks to less than this share goes through another.
const CANCELLED: f64 = 1e-2;

/// The basis is first tested when it is this wide, which is about what a mesh needs. A test costs many steps.
fn first_test(count: usize) -> usize {
    5 * count / 2 + (count / 4).clamp(8, 13) * BLOCK
}

/// It is given up when it is this wide, as the eigenvalues then lie too close for this method.
pub(super) fn widest_basis(count: usize) -> usize {
    4 * count + 24 * BLOCK
}

struct Lanczos<'a> {
    factor: &'a Cholesky,
    goal: Accuracy,
    /// The known vector, the eigenvectors that were found, and the Krylov basis. Columns of zeros fill up the first two.
    basis: Vec<Block>,
    /// The eigenvalues that were found, each with the column of its vector.
    found: Vec<(f64, usize)>,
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
    let (order, roots, kernel) = (pencil.order(), pencil.roots_of_masses(), pencil.kernel());
    let with_constant = |_| {
        let mut block = Block::zeros(order);
        (0..order).for_each(|i| block[factor.place(i)][0] = kernel[(i, 0)]);
        block
    };
    let (basis, rng) =
        ((0..pencil.known()).map(with_constant).collect(), Rng::with_seed(solver.seed));
    let mut lanczos = Lanczos { factor, goal, basis, found: Vec::new(), rng, solver };
    loop {
        match lanczos.run(order)? {
            None => return Ok(None),
            Some(is_complete) if is_complete => break,
            Some(_) => {}
        }
    }
    let Lanczos { basis, mut found, .. } = lanczos;
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.truncate(goal.count);
    let mut vectors = Mat::zeros(order, goal.count);
    Vec::from_iter(vectors.col_iter_mut()).into_par_iter().zip(&found).for_each(
        |(column, &(_, at))| {
            let own = &basis[at / BLOCK][..];
            column
                .iter_mut()
                .enumerate()
                .for_each(|(i, x)| *x = own[factor.place(i)][at % BLOCK] / roots[i]);
        },
    );
    drop(basis);
    let estimates = Vec::from_iter(found.iter().map(|own| own.0));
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
        let (first, missing) = (self.basis.len(), self.goal.count.saturating_sub(self.found.len()));
        let widest = widest_basis(self.goal.count)
            .min(order.saturating_sub(self.found.len() + 1 + 2 * BLOCK));
        let mut block = Block::zeros(order);
        block.as_flattened_mut().fill_with(|| self.rng.f64() - 0.5);
        self.project(&mut block, 0..first);
        // VᵀKV for the Krylov basis V, and the lengths of the last block before it was projected.
        let (mut projection, mut size) = (Mat::<f64>::new(), length(&block));
        let mut next_test = first_test(missing).min(widest);
        let (mut norm, mut was_projected) = (0.0, false);
        while projection.nrows() < widest {
            self.solver.control.check()?;
            let unit = self.orthonormalised(&mut block, size)?;
            block.copy_from_slice(&unit);
            self.basis.push(unit);
            self.factor.solve(&mut block);
            let width = projection.nrows() + BLOCK;
            // K magnifies the known vectors most of all. In exact arithmetic, only the last two blocks have a part in the new one.
            let recent = width.saturating_sub(2 * BLOCK);
            self.project(&mut block, 0..first);
            let large = self.project(&mut block, first + recent / BLOCK..self.basis.len());
            projection.resize_with(width, width, |_, _| 0.0);
            let mut rows = projection.subrows_mut(width - BLOCK, BLOCK);
            rows.as_mut().subcols_mut(recent, width - recent).copy_from(large.transpose());
            (size, norm) = (length(&block), large.norm_max().max(norm));
            // The errors of the last block are what grows. Where those were taken out, this one has only its own.
            let is_clean = was_projected && f64::EPSILON * norm <= NEGLIGIBLE * size / 8.0;
            was_projected = false;
            if !is_clean || width >= next_test {
                let small = products(&self.basis, &block);
                was_projected = small.norm_max() > NEGLIGIBLE * size || width >= next_test;
                if was_projected {
                    add_products(from_mut(&mut block), &self.basis, (-&small).as_ref());
                    rows += small.subrows(BLOCK * first, width).transpose();
                }
            }

            if width >= next_test {
                match self.keep_if_converged(&projection, &block)? {
                    Ok(is_complete) => return Ok(Some(is_complete)),
                    Err(open) => next_test = (width + 5 * open / 2 + BLOCK).min(widest),
                }
                self.solver.control.report("eigenvectors", Some(width as f64 / next_test as f64));
            }
        }
        Ok(None)
    }

    /// Takes from `block` its part along `some` blocks of the basis, and returns the coefficients of that.
    fn project(&self, block: &mut Block, some: Range<usize>) -> Mat<f64> {
        let coefficients = products(&self.basis[some.clone()], block);
        add_products(from_mut(block), &self.basis[some], (-&coefficients).as_ref());
        coefficients
    }

    /// `block` was of this `size` before it was last projected. Where it has lost its rank, as when the
    /// Krylov space is exhausted, random directions take the place of those that are missing.
    fn orthonormalised(&mut self, block: &mut Block, mut size: f64) -> Result<Block, Error> {
        for _ in 0..6 {
            let (spread, axes) = eigen(&gram(block))?;
            let least = (1e-14 * spread[BLOCK - 1]).max(f64::MIN_POSITIVE);
            let whitening =
                Mat::from_fn(BLOCK, BLOCK, |i, j| axes[(i, j)] / spread[j].max(least).sqrt());
            let mut unit = Block::zeros(block.len());
            add_products(from_mut(&mut unit), from_ref(block), whitening.as_ref());
            if spread[0] > (CANCELLED * size).powi(2) / BLOCK as f64 {
                return Ok(unit);
            }
            *block = unit;
            block.as_flattened_mut().iter_mut().for_each(|x| *x += 1e-18 * (self.rng.f64() - 0.5));
            size = length(block);
            self.project(block, 0..self.basis.len());
        }
        Err(Error::NoConvergence)
    }

    /// If the Ritz pairs that are needed have converged, puts them in the place of the Krylov basis, and
    /// tells whether no copy can be missing. Otherwise gives the number that have not. `rest` is what K
    /// makes of the last block, outside the basis.
    fn keep_if_converged(
        &mut self,
        projection: &Mat<f64>,
        rest: &Block,
    ) -> Result<Result<bool, usize>, Error> {
        let (width, count) = (projection.nrows(), self.goal.count);
        let (mut inverses, vectors) = eigen(projection)?;
        inverses.reverse();
        let vectors = vectors.reverse_cols();
        let value = |inverse: &f64| inverse.max(f64::MIN_POSITIVE).recip() - self.factor.shift;
        let values = Vec::from_iter(inverses.iter().map(value));

        let mut all =
            Vec::from_iter(self.found.iter().map(|own| own.0).chain(values.iter().copied()));
        all.sort_by(f64::total_cmp);
        let last = all[count.min(all.len()) - 1];
        self.solver.tell_estimates(&all[..all.len().min(count - 1)]);
        // The lowest is always needed: it shows that nothing lower is left.
        let needed = values.partition_point(|&own| own <= last).clamp(1, count);
        let kept = needed.min(inverses.partition_point(|&own| own > RANGE * inverses[0]));
        // One more product with K costs nothing, as `rest` is at hand. It gives these coefficients of `rest`.
        let further =
            Mat::from_fn(BLOCK, kept, |i, j| vectors[(width - BLOCK + i, j)] / inverses[j]);
        let squares = further.transpose() * gram(rest) * &further;
        let is_open = |&j: &usize| {
            let error = squares[(j, j)].max(0.0).sqrt();
            error / inverses[j] > self.goal.enough(values[j]).max(self.factor.shift) || error > 1e-4
        };
        let open = (0..kept).filter(is_open).count();
        if open > 0 || kept == 0 {
            return Ok(Err(open));
        }

        let first = self.basis.len() - width / BLOCK;
        let mut converged =
            Vec::from_iter((0..kept.div_ceil(BLOCK)).map(|_| Block::zeros(rest.len())));
        add_products(&mut converged, from_ref(rest), further.as_ref());
        add_products(&mut converged, &self.basis[first..], vectors.subcols(0, kept));
        self.basis.splice(first.., converged);
        self.found.extend(values[..kept].iter().copied().zip(BLOCK * first..));
        // More copies of the last eigenvalue would change nothing.
        let below = values[..kept].partition_point(|&own| own < (1.0 - 1e-10) * last);
        let is_full = |copies: &[f64]| copies[BLOCK - 1] - copies[0] <= COPIES * copies[0].abs();
        let may_have_more = values[..kept].windows(BLOCK).take(below).any(is_full);
        Ok(Ok(kept == needed && !may_have_more && self.found.len() >= count))
    }
}

fn gram(block: &Block) -> Mat<f64> {
    products(from_ref(block), block)
}

/// Its Frobenius norm.
fn length(block: &Block) -> f64 {
    gram(block).diagonal().column_vector().sum().sqrt()
}
