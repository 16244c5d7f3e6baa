//! Preconditioned conjugate gradients on the host (Hestenes and Stiefel, 1952).
//!
//! They solve A x = b for a symmetric A with no negative eigenvalue. Each step moves x along one direction,
//! as far as lowers the error most. The preconditioner B is a cheap stand-in for the inverse of A: the
//! nearer it is, the fewer steps are needed. Several right-hand sides, the columns, share each pass.

use crate::parallel::{chunks, update};

/// From `x = 0`, at most `most` steps towards the solution for the columns of `right`.
///
/// - `open` is given the residual b − A x, and tells which columns have not converged. It may correct
///   the residual for rounding.
/// - `precondition` writes B r for a residual r, and `apply` writes A x.
pub(crate) fn conjugate_gradients<const N: usize>(
    right: Vec<[f64; N]>,
    most: usize,
    mut open: impl FnMut(&mut [[f64; N]]) -> [bool; N],
    mut precondition: impl FnMut(&[[f64; N]], &mut [[f64; N]]),
    apply: impl Fn(&[[f64; N]], &mut [[f64; N]]),
) -> Vec<[f64; N]> {
    let [mut solution, mut direction, mut scratch] = [(); 3].map(|()| vec![[0.0; N]; right.len()]);
    let (mut residual, mut previous) = (right, [0.0; N]);
    for _ in 0..most {
        let is_open = open(&mut residual);
        if is_open == [false; N] {
            break;
        }
        precondition(&residual, &mut scratch);
        let energy = dot(&residual, &scratch);
        // A column that has converged stands still, or it would chase rounding noise.
        let energy_over = |bottom: [f64; N]| -> [f64; N] {
            std::array::from_fn(|i| {
                if is_open[i] && bottom[i] > 0.0 { energy[i] / bottom[i] } else { 0.0 }
            })
        };
        let keep = energy_over(previous);
        update(&mut direction, |row, old| add(scratch[row], keep, old));
        apply(&direction, &mut scratch);
        let length = energy_over(dot(&direction, &scratch));
        if length == [0.0; N] || !length.iter().all(|x| x.is_finite()) {
            break;
        }
        update(&mut solution, |row, old| add(old, length, direction[row]));
        update(&mut residual, |row, old| add(old, length.map(|x| -x), scratch[row]));
        previous = energy;
    }
    solution
}

#[inline(always)]
pub(crate) fn add<const N: usize>(base: [f64; N], factor: [f64; N], vector: [f64; N]) -> [f64; N] {
    std::array::from_fn(|i| base[i] + factor[i] * vector[i])
}

/// One inner product for each column.
pub(crate) fn dot<const N: usize>(a: &[[f64; N]], b: &[[f64; N]]) -> [f64; N] {
    sum(a.len(), |row| std::array::from_fn(|i| a[row][i] * b[row][i]))
}

/// It is taken over fixed chunks, so it does not depend on the number of threads.
pub(crate) fn sum<const N: usize>(
    count: usize,
    term: impl Fn(usize) -> [f64; N] + Sync,
) -> [f64; N] {
    let total = |sum, term| add(sum, [1.0; N], term);
    chunks(count, |rows| rows.map(&term).fold([0.0; N], total)).into_iter().fold([0.0; N], total)
}
