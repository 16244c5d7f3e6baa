//! A multigrid preconditioner for Laplacians: smoothed aggregation (Vaněk, Mandel and Brezina).
//!
//! One V-cycle costs a few products with the matrix and treats several vectors at once. It runs in
//! `f32`, since the `f64` iteration around it corrects its errors. Smoothing is by two Jacobi steps
//! with Chebyshev weights, so the result does not depend on the order of the rows.

mod coarsening;
mod products;

use toroidal_core::backend::Rows;

use crate::panel::Panel;
use crate::parallel::update;

/// The reciprocal roots of the Chebyshev polynomial of degree 2 on [0.4, 2].
const SMOOTHING: [f32; 2] = [0.566, 1.577];

pub(crate) struct Level {
    /// Rows add up to zero, so the diagonal is left out and products are taken on differences.
    pub(crate) couplings: Rows,
    /// Scales each row so that all eigenvalues are at most 2.
    pub(crate) scales: Vec<f32>,
    /// From the next level to this one, and back.
    pub(crate) interpolation: Rows,
    pub(crate) restriction: Rows,
}

/// The finest level first. The last has no couplings left to coarsen.
pub(crate) fn hierarchy(mut couplings: Rows) -> Vec<Level> {
    let mut levels = Vec::new();
    while levels.is_empty() || couplings.height() > 0 {
        let (level, coarser) = coarsening::coarsen(couplings);
        levels.push(level);
        couplings = coarser;
    }
    levels
}

/// The vectors that a cycle works in, on one level.
pub(crate) struct Vectors<const N: usize> {
    pub(crate) right: Panel<f32, N>,
    pub(crate) solution: Panel<f32, N>,
    spare: Panel<f32, N>,
}

/// The finest solution is left empty, for the caller to supply.
pub(crate) fn workspace<const N: usize>(levels: &[Level]) -> Vec<Vectors<N>> {
    let vectors = |(depth, level): (usize, &Level)| {
        let zeros = || Panel::zeros(level.scales.len());
        Vectors {
            right: zeros(),
            solution: if depth > 0 { zeros() } else { Panel::default() },
            spare: zeros(),
        }
    };
    levels.iter().enumerate().map(vectors).collect()
}

/// Roughly solves L x = b, from `work[0].right` into `work[0].solution`.
pub(crate) fn cycle<const N: usize>(levels: &[Level], work: &mut [Vectors<N>]) {
    // Each level at least halves the rows, so this recursion is shallow.
    let (Some((level, lower)), Some((own, coarser))) =
        (levels.split_first(), work.split_first_mut())
    else {
        return;
    };
    let (right, solution, spare) = (&own.right[..], &mut own.solution[..], &mut own.spare[..]);
    update(
        spare,
        #[inline(always)]
        |i, _| blend([0.0; N], SMOOTHING[0] * level.scales[i], right[i]),
    );
    update(
        solution,
        #[inline(always)]
        |i, _| level.smoothed(i, spare, right[i], SMOOTHING[1]),
    );
    if !lower.is_empty() {
        update(
            spare,
            #[inline(always)]
            |i, _| blend(right[i], -1.0, gather(&level.couplings, i, solution, solution[i])),
        );
        update(
            &mut coarser[0].right,
            #[inline(always)]
            |i, _| gather(&level.restriction, i, spare, [0.0; N]),
        );
        cycle(lower, coarser);
        let coarse = &coarser[0].solution[..];
        update(
            solution,
            #[inline(always)]
            |i, old| blend(old, 1.0, gather(&level.interpolation, i, coarse, [0.0; N])),
        );
    }
    update(
        spare,
        #[inline(always)]
        |i, _| level.smoothed(i, solution, right[i], SMOOTHING[1]),
    );
    update(
        solution,
        #[inline(always)]
        |i, _| level.smoothed(i, spare, right[i], SMOOTHING[0]),
    );
}

impl Level {
    #[inline(always)]
    fn smoothed<const N: usize>(
        &self,
        i: usize,
        x: &[[f32; N]],
        right: [f32; N],
        weight: f32,
    ) -> [f32; N] {
        blend(
            x[i],
            weight * self.scales[i],
            blend(right, -1.0, gather(&self.couplings, i, x, x[i])),
        )
    }
}

/// `base + factor · other`.
#[inline(always)]
pub(crate) fn blend<const N: usize>(mut base: [f32; N], factor: f32, other: [f32; N]) -> [f32; N] {
    for lane in 0..N {
        base[lane] += factor * other[lane];
    }
    base
}

/// The sum over one row of each value times `x[column] − origin`.
#[inline(always)]
pub(crate) fn gather<const N: usize>(
    matrix: &Rows,
    index: usize,
    x: &[[f32; N]],
    origin: [f32; N],
) -> [f32; N] {
    let mut sum = [0.0; N];
    for (column, value) in matrix.row(index) {
        sum = blend(sum, value, blend(x[column], -1.0, origin));
    }
    sum
}
