//! Small dense eigenproblems, by faer.

use faer::traits::ComplexField;
use faer::{Mat, Side};

use super::{End, Modes, Pencil};
use crate::Error;

/// The eigenvalues of a Hermitian matrix, ascending, and its eigenvectors in columns.
pub(crate) fn eigen<T: ComplexField<Real = f64>>(
    matrix: &Mat<T>,
) -> Result<(Vec<f64>, Mat<T>), Error> {
    let parts = matrix.self_adjoint_eigen(Side::Lower).map_err(|_| Error::NoConvergence)?;
    let values = parts.S().column_vector().iter().map(T::real_part_impl).collect();
    Ok((values, parts.U().to_owned()))
}

pub(super) fn solve(end: End, pencil: &Pencil, count: usize) -> Result<Modes, Error> {
    let (order, known, roots) = (pencil.order(), pencil.known(), pencil.roots_of_masses());
    // The known vector is moved beyond the far end. Rounding would mix it with any other near 0.
    let far = pencil.upper_bound() * if end == End::Lowest { 1.5 } else { 0.5 };
    let kernel = pencil.kernel();
    let (keys, vectors) =
        eigen(&(far * &kernel * kernel.transpose() + end.key(1.0) * pencil.dense()))?;
    let values = Vec::from_iter(
        keys.iter().take((count + 1).min(order.saturating_sub(known))).map(|&key| end.key(key)),
    );
    let vectors = Mat::from_fn(order, values.len(), |i, j| vectors[(i, j)] / roots[i]);
    Ok(Modes::measured(pencil, &values, vectors).first(count, end))
}
