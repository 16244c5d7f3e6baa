//! Tall matrices of `f64`, cut into runs of rows that threads work on alone.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatRef, Par};
use rayon::prelude::*;

/// The rows of a run. It is no power of two, or the entries of a row would compete for one cache set.
const RUN: usize = 488;

pub(super) struct Tall {
    /// Each run, column after column.
    runs: Vec<Vec<f64>>,
    height: usize,
    pub(super) width: usize,
}

fn rows_of_run(matrix: MatRef<'_, f64>, index: usize) -> MatRef<'_, f64> {
    matrix.subrows(RUN * index, RUN.min(matrix.nrows() - RUN * index))
}

impl Tall {
    /// No column yet, and room for so many.
    pub(super) fn with_room(height: usize, columns: usize) -> Self {
        let runs = (0..height.div_ceil(RUN)).map(|_| Vec::with_capacity(RUN * columns)).collect();
        Self { runs, height, width: 0 }
    }

    fn run(&self, index: usize) -> MatRef<'_, f64> {
        let rows = RUN.min(self.height - RUN * index);
        MatRef::from_column_major_slice(&self.runs[index], rows, self.width)
    }

    pub(super) fn column(&self, j: usize) -> Vec<f64> {
        (0..self.runs.len()).flat_map(|index| self.run(index).col(j).iter().copied()).collect()
    }

    pub(super) fn truncate(&mut self, width: usize) {
        self.runs.iter_mut().for_each(|run| run.truncate(run.len() / self.width.max(1) * width));
        self.width = width;
    }

    pub(super) fn push(&mut self, columns: MatRef<f64>) {
        self.runs.par_iter_mut().enumerate().for_each(|(index, run)| {
            rows_of_run(columns, index).col_iter().for_each(|column| run.extend(column.iter()));
        });
        self.width += columns.ncols();
    }

    /// The transpose of the columns from `first` on, times `other`.
    pub(super) fn products(&self, first: usize, other: MatRef<f64>) -> Mat<f64> {
        let count = self.width - first;
        let part =
            |index| rows_of_run(other, index).transpose() * self.run(index).subcols(first, count);
        let parts = Vec::from_par_iter((0..self.runs.len()).into_par_iter().map(part));
        let mut sum = Mat::zeros(other.ncols(), count);
        parts.iter().for_each(|part| sum += part);
        sum.transpose().to_owned()
    }

    /// Adds to `out` the columns from `first` on, times `coefficients` and times `factor`.
    pub(super) fn add_to(
        &self,
        out: &mut Mat<f64>,
        first: usize,
        coefficients: MatRef<f64>,
        factor: f64,
    ) {
        let (mut parts, mut rest) = (Vec::new(), out.as_mut());
        for index in 0..self.runs.len() {
            let (own, others) = rest.split_at_row_mut(self.run(index).nrows());
            parts.push(own);
            rest = others;
        }
        parts.into_par_iter().enumerate().for_each(|(index, own)| {
            let columns = self.run(index).subcols(first, coefficients.nrows());
            matmul(own, Accum::Add, columns, coefficients, factor, Par::Seq);
        });
    }
}
