//! What an eigensolver gives.

use faer::Mat;
use rayon::prelude::*;

use super::pencil::measure;

use super::{Accuracy, End, Pencil};
use crate::parallel::vectorised;

/// The vector after the wanted ones has not quite converged. Its eigenvalue is taken to be off by its
/// residual, or by this share if that is less.
const ROUGHNESS: f64 = 1e-3;
/// The most that the inner products of eigenvectors may be off.
const ORTHONORMAL: f64 = 2e-8;

/// So many vectors are measured side by side.
const LANES: usize = 4;
/// Fewer entries than this are not shared among threads.
const SERIAL_ENTRIES: usize = 20_000;

/// Eigenpairs of a pencil, from one end on.
pub(crate) struct Modes {
    pub(crate) values: Vec<f64>,
    /// ‖Ax − λMx‖ for each, as measured on the result.
    pub(crate) residuals: Vec<f64>,
    /// One eigenvector in each column, of length 1 when weighed by the masses.
    pub(crate) vectors: Mat<f64>,
    /// As near as the next eigenvalue may be, if there is one.
    pub(crate) next: Option<f64>,
    /// Whether they have met their goal.
    pub(crate) is_accurate: bool,
}

impl Modes {
    /// Measures `vectors`, whose eigenvalues are about the `estimates`.
    pub(crate) fn measured(pencil: &Pencil, estimates: &[f64], vectors: Mat<f64>) -> Self {
        let row_sums = pencil.row_sums();
        let row = |i: usize| (pencil.row(i), row_sums.get(i).map_or(0.0, |&sum| sum));
        let measure_some = |(index, own): (usize, &[f64])| {
            let lane_of = |lane: usize| lane.min(own.len() - 1);
            let columns: [_; LANES] =
                std::array::from_fn(|lane| vectors.col_as_slice(LANES * index + lane_of(lane)));
            let rows = Vec::from_iter((0..pencil.order()).map(|i| columns.map(|column| column[i])));
            let estimates = std::array::from_fn(|lane| own[lane_of(lane)]);
            let measured = vectorised(
                #[inline(always)]
                || measure(&rows, estimates, row, |i| pencil.masses[i]),
            );
            measured.into_iter().take(own.len())
        };
        let groups = estimates
            .par_chunks(LANES)
            .enumerate()
            .with_min_len(SERIAL_ENTRIES / pencil.order().max(1) + 1);
        let (values, residuals) = groups.flat_map_iter(measure_some).unzip();
        Self { values, residuals, vectors, next: None, is_accurate: true }
    }

    /// Only the first `count`, from this `end`. The one after them gives `next`.
    pub(super) fn first(mut self, count: usize, end: End) -> Self {
        let nearest = |&value: &f64| value - end.key(self.residuals[count].min(ROUGHNESS * value));
        self.next = self.values.get(count).map(nearest);
        self.values.truncate(count);
        self.residuals.truncate(count);
        self.vectors.truncate(self.vectors.nrows(), self.values.len());
        self
    }

    /// The same, with `is_accurate` found from the residuals. With weights, an iteration can also lose
    /// the orthogonality of its vectors.
    pub(super) fn judged(self, pencil: &Pencil, goal: &Accuracy) -> Self {
        let mut pairs = self.values.iter().zip(&self.residuals);
        let is_orthonormal = || {
            let identity = Mat::<f64>::identity(self.values.len(), self.values.len());
            (pencil.gram(&self.vectors) - identity).norm_max() <= ORTHONORMAL
        };
        let is_accurate = pairs.all(|(&value, &residual)| goal.accepts(value, residual))
            && (!goal.has_weights || is_orthonormal());
        Self { is_accurate, ..self }
    }
}
