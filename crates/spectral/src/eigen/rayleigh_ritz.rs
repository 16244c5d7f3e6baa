//! The best vectors in the span of a basis S, from its Gram matrices SᵀMS and SᵀAS alone.

use std::ops::Range;

use faer::Mat;

use super::eigen;
use crate::Error;

pub(super) struct RitzPairs {
    pub(super) values: Vec<f64>,
    /// A column of coefficients for each vector. That of its own old vector is not negative.
    pub(super) coefficients: Mat<f64>,
    /// The least square of the sine between a direction that was kept and the span of the others.
    pub(super) independence: f64,
}

/// The lowest `block` pairs. The first `block` vectors of the basis are the old ones, and the first
/// `known` of those are eigenvectors of 0, which stay. Other directions are dropped where their
/// independence is below `least`.
pub(super) fn rayleigh_ritz(
    [plain, energy]: &[Mat<f64>; 2],
    [known, block]: [usize; 2],
    least: f64,
) -> Result<RitzPairs, Error> {
    let width = plain.nrows();
    if !(plain.is_all_finite() && energy.is_all_finite()) {
        return Err(Error::NoConvergence);
    }
    // In stages, so that what is dropped is never a part of the old vectors.
    let (mut orthonormal, mut independence) = (Mat::zeros(width, 0), 1.0f64);
    for stage in [0..known, known..block, block..width].into_iter().filter(|own| !own.is_empty()) {
        let (added, own) = orthonormalised(plain, &orthonormal, stage, least)?;
        (orthonormal, independence) = (faer::concat![[orthonormal, added]], independence.min(own));
    }
    if orthonormal.ncols() < block {
        return Err(Error::NoConvergence);
    }
    let free = orthonormal.subcols(known, orthonormal.ncols() - known);
    let (values, vectors) = eigen(&(free.transpose() * energy * free))?;
    let best = free * vectors.subcols(0, block - known);
    let coefficients = Mat::from_fn(width, block, |i, j| match j.checked_sub(known) {
        Some(own) => best[(i, own)] * best[(j, own)].signum(),
        None => f64::from(i == j),
    });
    let values = std::iter::repeat_n(0.0, known).chain(values).take(block).collect();
    Ok(RitzPairs { values, coefficients, independence })
}

/// The coefficients of as many vectors as there are from `first` on, which span the same together with
/// the earlier ones. They are orthonormal as far as `gram` can tell, and none is dropped.
pub(super) fn reorthogonalised(
    gram: &Mat<f64>,
    first: usize,
    least: f64,
) -> Result<Mat<f64>, Error> {
    let (earlier, _) = orthonormalised(gram, &Mat::zeros(gram.nrows(), 0), 0..first, least)?;
    let (axes, spread) = principal_axes(gram, &earlier, first..gram.nrows())?;
    Ok(Mat::from_fn(axes.nrows(), axes.ncols(), |i, j| axes[(i, j)] / spread[j].max(least).sqrt()))
}

/// An orthonormal basis of what the `vectors` add to the span of `earlier`, and its independence.
fn orthonormalised(
    gram: &Mat<f64>,
    earlier: &Mat<f64>,
    vectors: Range<usize>,
    least: f64,
) -> Result<(Mat<f64>, f64), Error> {
    let (axes, spread) = principal_axes(gram, earlier, vectors)?;
    let dropped = spread.partition_point(|&own| own < least);
    let entry = |i: usize, j: usize| axes[(i, dropped + j)] / spread[dropped + j].sqrt();
    let independence = spread.get(dropped).copied().unwrap_or(1.0);
    Ok((Mat::from_fn(axes.nrows(), spread.len() - dropped, entry), independence))
}

/// Orthogonal vectors that span what the unit `vectors` add to the orthonormal `earlier`, and the squares
/// of their lengths, ascending.
fn principal_axes(
    gram: &Mat<f64>,
    earlier: &Mat<f64>,
    vectors: Range<usize>,
) -> Result<(Mat<f64>, Vec<f64>), Error> {
    let unit = |i: usize| if gram[(i, i)] > 0.0 { gram[(i, i)].sqrt().recip() } else { 0.0 };
    let units = Mat::from_fn(gram.nrows(), vectors.len(), |i, j| {
        if i == vectors.start + j { unit(i) } else { 0.0 }
    });
    let rest = &units - earlier * (earlier.transpose() * (gram * &units));
    let (spread, axes) = eigen(&(rest.transpose() * gram * &rest))?;
    Ok((rest * axes, spread))
}
