//! LOBPCG for a Laplacian whose wanted eigenvalues are many orders below its norm.
//!
//! The faster methods lose those in rounding. Here all is in `f64`, products with L are summed on
//! differences along edges, and the basis is made orthonormal in each iteration (Hetmaniuk and Lehoucq,
//! 2006). The matrix is M^(−1/2) L M^(−1/2), so that inner products are plain.

use faer::{Mat, MatRef, concat};
use rayon::prelude::*;

use super::accuracy::{Accuracy, CERTAIN};
use super::approximate_cholesky::ApproximateCholesky;
use super::{End, Modes, Pencil, Solver, block_width, eigen};
use crate::Error;

/// The iteration ends when so many steps have not halved the error: if that is within `STALLED` times
/// its target, and otherwise.
const PATIENCE: [usize; 2] = [8, 250];
const STALLED: f64 = 8.0;
/// Directions that are less independent than this are dropped.
const DEPENDENT: f64 = 1e-12;

struct Iteration<'a> {
    pencil: &'a Pencil,
    end: End,
    /// The square roots of the masses.
    roots: Vec<f64>,
    /// The rounding error in the norm of the matrix.
    rounding: f64,
    /// At the low end. At the high end, the block itself holds all that a preconditioner would damp.
    factor: Option<ApproximateCholesky>,
}

/// The modes at one `end` of a Laplacian.
pub(super) fn solve(
    end: End,
    pencil: &Pencil,
    goal: Accuracy,
    solver: &Solver,
) -> Result<Modes, Error> {
    let (order, width) = (pencil.order(), block_width(goal.count + 1));
    let rounding = f64::EPSILON * pencil.upper_bound();
    let factor = (end == End::Lowest).then(|| ApproximateCholesky::new(pencil, rounding, solver));
    let roots = pencil.roots_of_masses();
    let own = Iteration { pencil, end, roots, rounding, factor: factor.transpose()? };
    let kernel = pencil.kernel();
    let mut rng = fastrand::Rng::with_seed(solver.seed);
    let start = Mat::from_fn(order, width, |_, _| rng.f64() - 0.5);
    let mut basis = orthonormalised(start, kernel.as_ref())?;
    let (mut record, mut iteration) = ((f64::MAX, 0), 0);
    let (x, worst) = loop {
        solver.control.check()?;
        let (values, coefficients) = own.ritz_pairs(&basis, width)?;
        solver.tell_estimates(&values[..goal.count]);
        let x = &basis * &coefficients;
        let held = concat![[kernel, x]];
        let (corrections, excess) = own.corrections(&held, &values, &goal);
        let worst = excess[..goal.count].iter().copied().fold(0.0, f64::max);
        if worst < 0.5 * record.0 {
            record = (worst, iteration);
        }
        let patience = PATIENCE[usize::from(worst > STALLED)];
        if worst <= 1.0 || iteration >= (record.1 + patience).min(goal.iterations) {
            break (x, worst);
        }
        solver.control.report("eigenvectors", Some((1.0 - worst.log10() / 9.0).clamp(0.0, 1.0)));
        let added = basis.ncols() - width;
        let steps = basis.subcols(width, added) * coefficients.subrows(width, added);
        let open = Vec::from_iter((0..width).filter(|&j| excess[j] > 1.0));
        let [w, p] = [corrections, steps]
            .map(|all| Mat::from_fn(order, open.len(), |i, j| all[(i, open[j])]));
        basis = concat![[x, orthonormalised(concat![[w, p]], held.as_ref())?]];
        iteration += 1;
    };
    // Without the corrections, whose energy may be far higher, the last digits come right too.
    let (values, coefficients) = own.ritz_pairs(&x, goal.count + 1)?;
    let x = x * coefficients;
    let vectors = Mat::from_fn(order, values.len(), |i, j| x[(i, j)] / own.roots[i]);
    let modes = Modes::measured(pencil, &values, vectors).first(goal.count, end);
    Ok(Modes { is_accurate: worst <= STALLED, ..modes })
}

impl Iteration<'_> {
    fn product(&self, vectors: MatRef<f64>) -> Mat<f64> {
        each_column(vectors, |y| {
            let x = Vec::from_iter(y.iter().zip(&self.roots).map(|(y, root)| y / root));
            for (i, out) in y.iter_mut().enumerate() {
                let flows = self.pencil.row(i).map(|(j, a)| a * (x[j] - x[i]));
                *out = flows.sum::<f64>() / self.roots[i];
            }
        })
    }

    /// The first `count` Ritz values of an orthonormal `basis`, and the coefficients of their vectors.
    fn ritz_pairs(&self, basis: &Mat<f64>, count: usize) -> Result<(Vec<f64>, Mat<f64>), Error> {
        let projection = basis.transpose() * self.product(basis.as_ref());
        let (keys, vectors) = eigen(&(self.end.key(1.0) * projection))?;
        let values = keys.get(..count).ok_or(Error::NoConvergence)?;
        Ok((
            values.iter().map(|&key| self.end.key(key)).collect(),
            vectors.subcols(0, count).to_owned(),
        ))
    }

    /// The preconditioned residuals of the Ritz vectors, which stand in `held` after the kernel. Also by
    /// which factor each misses its target.
    fn corrections(
        &self,
        held: &Mat<f64>,
        values: &[f64],
        goal: &Accuracy,
    ) -> (Mat<f64>, Vec<f64>) {
        let mut residuals = self.product(held.subcols(1, values.len()));
        // Twice, since the rounding of the first would be magnified by the preconditioner.
        project(&mut residuals, held.as_ref());
        project(&mut residuals, held.as_ref());
        let corrections = each_column(residuals.as_ref(), |r| {
            let Some(factor) = &self.factor else { return };
            r.iter_mut().zip(&self.roots).for_each(|(r, root)| *r *= root);
            factor.solve(r);
            r.iter_mut().zip(&self.roots).for_each(|(r, root)| *r *= root);
        });
        let excess = |(j, &value): (usize, &f64)| {
            let (r, w) = (residuals.col(j), corrections.col(j));
            // Rounding on a heavy edge gives a large residual, but hardly changes the eigenvalue. So the
            // error is bounded by the norm of the residual under the inverse.
            let scale = if self.factor.is_some() { value.max(0.0) + self.rounding } else { 1.0 };
            let error = ((r.transpose() * w).abs() * scale).sqrt();
            let of_value = error / (CERTAIN * value).max(self.rounding);
            of_value.max(r.norm_l2() / (goal.acceptable / 2.0).max(100.0 * self.rounding))
        };
        let excess = values.iter().enumerate().map(excess).collect();
        (corrections, excess)
    }
}

/// A copy of `vectors`, in which `change` has been at each column.
fn each_column(vectors: MatRef<f64>, change: impl Fn(&mut [f64]) + Sync) -> Mat<f64> {
    let changed = |j: usize| {
        let mut column = Vec::from_iter(vectors.col(j).iter().copied());
        change(&mut column);
        column
    };
    let columns = Vec::from_par_iter((0..vectors.ncols()).into_par_iter().map(changed));
    Mat::from_fn(vectors.nrows(), vectors.ncols(), |i, j| columns[j][i])
}

/// Takes from `vectors` their part along the orthonormal `others`.
fn project(vectors: &mut Mat<f64>, others: MatRef<f64>) {
    *vectors -= others * (others.transpose() * &*vectors);
}

/// An orthonormal basis of what `vectors` add to the span of the orthonormal `others`.
fn orthonormalised(mut vectors: Mat<f64>, others: MatRef<f64>) -> Result<Mat<f64>, Error> {
    for _ in 0..2 {
        project(&mut vectors, others);
        for column in vectors.col_iter_mut() {
            let length = column.norm_l2().max(f64::MIN_POSITIVE);
            column.iter_mut().for_each(|x| *x /= length);
        }
        let (spread, axes) = eigen(&(vectors.transpose() * &vectors))?;
        let dropped = spread.partition_point(|&own| own < DEPENDENT);
        let entry = |i: usize, j: usize| axes[(i, dropped + j)] / spread[dropped + j].sqrt();
        vectors = &vectors * Mat::from_fn(spread.len(), spread.len() - dropped, entry);
    }
    Ok(vectors)
}
