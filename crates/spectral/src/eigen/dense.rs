//! Small dense eigenproblems, by faer.

use faer::traits::ComplexField;
use faer::{Mat, Side};

use crate::Error;

/// The eigenvalues of a Hermitian matrix, ascending, and its eigenvectors in columns.
pub(crate) fn eigen<T: ComplexField<Real = f64>>(
    matrix: &Mat<T>,
) -> Result<(Vec<f64>, Mat<T>), Error> {
    let parts = matrix.self_adjoint_eigen(Side::Lower).map_err(|_| Error::NoConvergence)?;
    let values = parts.S().column_vector().iter().map(T::real_part_impl).collect();
    Ok((values, parts.U().to_owned()))
}
