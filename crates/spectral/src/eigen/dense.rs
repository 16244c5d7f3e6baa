//! Small dense eigenproblems, by faer.

use faer::traits::ComplexField;
use faer::{Mat, Side};

use super::{Modes, Pencil};
use crate::Error;

/// The eigenvalues of a Hermitian matrix, ascending, and its eigenvectors in columns.
pub(crate) fn eigen<T: ComplexField<Real = f64>>(
    matrix: &Mat<T>,
) -> Result<(Vec<f64>, Mat<T>), Error> {
    let parts = matrix.self_adjoint_eigen(Side::Lower).map_err(|_| Error::NoConvergence)?;
    let values = parts.S().column_vector().iter().map(T::real_part_impl).collect();
    Ok((values, parts.U().to_owned()))
}

pub(super) fn solve(pencil: &Pencil, count: usize) -> Result<Modes, Error> {
    let (order, known) = (pencil.order(), pencil.known());
    let mut full = Mat::zeros(order, order);
    let roots = Vec::from_iter(pencil.masses.iter().map(|mass| mass.sqrt()));
    pencil.matrix.triplet_iter().for_each(|(i, j, &a)| full[(i, j)] = a / (roots[i] * roots[j]));
    let (values, vectors) = eigen(&full)?;
    let vectors = Mat::from_fn(order, count, |i, j| vectors[(i, known + j)] / roots[i]);
    Ok(pencil.modes(&values[known..][..count], vectors))
}
