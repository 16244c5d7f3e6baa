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
/// No eigenvalue is further from its estimate than the residual. So this share of it always does.
pub(super) const CERTAIN: f64 = 1e-7;

/// The first `count` pairs must have ‖Ax − λMx‖ at most `absolute` and at most `relative` · λ.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    pub(crate) count: usize,
    pub(crate) absolute: f64,
    /// What will do for `absolute` when the iteration has stalled.
    pub(crate) acceptable: f64,
    pub(crate) relative: f64,
    /// Weights can make an eigenvalue as small as any residual, so `relative` then holds after a stall too.
    pub(crate) has_weights: bool,
    /// What λ is measured from: 0, or the top of a spectrum that was reflected.
    pub(crate) origin: f64,
    /// Eigenvalues above this are of no interest.
    pub(crate) ceiling: f64,
    pub(crate) iterations: usize,
}

impl Accuracy {
    /// For results that are reported. If the graph has weights, they were divided by `unit`.
    pub(crate) fn full(count: usize, vertices: usize, unit: Option<f64>) -> Self {
        // Heavy weights are solved for more digits, so that the residual is as small in their units.
        let acceptable = ACCEPTABLE / unit.unwrap_or(1.0).clamp(1.0, MOST_UNIT);
        let whole = Self {
            count,
            absolute: acceptable,
            acceptable,
            relative: if unit.is_some() { 1e-4 } else { 1e-2 },
            has_weights: unit.is_some(),
            origin: 0.0,
            ceiling: f64::INFINITY,
            iterations: MOST_ITERATIONS,
        };
        whole.for_part(count, vertices)
    }

    /// The same for a component of so many `vertices`.
    pub(crate) fn for_part(self, count: usize, vertices: usize) -> Self {
        let absolute = self.acceptable / if vertices <= PRECISE_UP_TO { 900.0 } else { 1.0 };
        Self { count, absolute, ..self }
    }

    /// For modes that wraps are read from.
    pub(crate) fn rough(count: usize) -> Self {
        Self { absolute: 1e-2, relative: 5e-2, iterations: 30, ..Self::full(count, 0, None) }
    }

    /// The residual that is enough for the eigenvalue `value`.
    pub(crate) fn enough(&self, value: f64) -> f64 {
        let size = (value - self.origin).abs();
        self.absolute.min(self.relative * size).max(CLEARANCE * (value - self.ceiling))
    }

    /// Whether this residual will do, if no smaller one can be had.
    pub(crate) fn accepts(&self, value: f64, residual: f64) -> bool {
        let size = (value - self.origin).abs();
        let acceptable = if self.has_weights {
            self.acceptable.min(self.relative * size).max(CERTAIN * size)
        } else {
            self.acceptable
        };
        residual <= acceptable.max(self.enough(value))
    }
}
