//! When an eigenpair is good enough.

/// Up to this many vertices, more digits cost little.
const PRECISE_UP_TO: usize = 20_000;
/// Beyond that, this residual will do.
const ACCEPTABLE: f64 = 9e-7;
/// With weights heavier than this, the residual grows with them.
const MOST_UNIT: f64 = 1e4;
const MOST_ITERATIONS: usize = 3000;
/// A pair that is of no interest is still refined until its residual is this share of its distance
/// from those that are. No more than this share of it is then an eigenvector of interest.
const CLEARANCE: f64 = 1e-2;

/// The lowest `count` pairs must have ‖Ax − λMx‖ at most `absolute` and at most `relative` · λ.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    pub(crate) count: usize,
    pub(crate) absolute: f64,
    /// What will do for `absolute` when the iteration has stalled.
    pub(crate) acceptable: f64,
    pub(crate) relative: f64,
    /// Eigenvalues above this are of no interest.
    pub(crate) ceiling: f64,
    pub(crate) iterations: usize,
}

impl Accuracy {
    /// For results that are reported, of a graph whose weights were divided by `unit`.
    pub(crate) fn full(count: usize, vertices: usize, unit: f64) -> Self {
        // Heavy weights are solved for more digits, so that the residual is as small in their units.
        let acceptable = ACCEPTABLE / unit.clamp(1.0, MOST_UNIT);
        let absolute = if vertices <= PRECISE_UP_TO { acceptable / 900.0 } else { acceptable };
        let (ceiling, iterations) = (f64::INFINITY, MOST_ITERATIONS);
        Self { count, absolute, acceptable, relative: 1e-2, ceiling, iterations }
    }

    /// For modes that wraps are read from.
    pub(crate) fn rough(count: usize) -> Self {
        Self { absolute: 1e-2, relative: 5e-2, iterations: 30, ..Self::full(count, 0, 1.0) }
    }

    /// The residual that is enough for the eigenvalue `value`.
    pub(crate) fn enough(&self, value: f64) -> f64 {
        self.absolute.min(self.relative * value).max(CLEARANCE * (value - self.ceiling))
    }

    /// Whether this residual will do, if no smaller one can be had.
    pub(crate) fn accepts(&self, value: f64, residual: f64) -> bool {
        residual <= self.acceptable.max(self.enough(value))
    }
}
