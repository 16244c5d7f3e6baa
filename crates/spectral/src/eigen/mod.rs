//! The lowest eigenvalues and eigenspaces of a graph's Laplacian.
//!
//! Each component is solved alone: a small one densely, a large one by a block method.

mod dense;
mod lobpcg;

use std::ops::Range;

use faer::Mat;
use toroidal_core::{Control, Graph, Table, Vertex};

use crate::Error;
use crate::laplacian::{Sparse, laplacian, row};

pub(crate) use dense::eigen;

/// Neighbouring eigenvalues count as one if they differ by less than this share of the larger.
pub const GROUPING_TOLERANCE: f64 = 1e-7;

/// Components of up to this many vertices are solved densely.
const DENSE_UP_TO: usize = 250;
/// The most numbers that the vectors and the solver's work may take: 4 GiB.
const MOST_NUMBERS: u128 = 1 << 29;

/// The lowest eigenpairs of a Laplacian.
#[derive(Clone, Debug)]
pub struct Spectrum {
    eigenvalues: Vec<f64>,
    vectors: Vec<Table<Vertex, f64>>,
    residual: f64,
}

/// The lowest eigenpairs of a connected graph, without the constant one.
pub(crate) struct Modes {
    pub(crate) values: Vec<f64>,
    /// One unit eigenvector in each column.
    pub(crate) vectors: Mat<f64>,
}

impl Spectrum {
    /// The `count` lowest eigenpairs, or all if there are fewer. Zeros and repeats are included.
    pub fn new(graph: &Graph, count: usize, seed: u64, control: &Control) -> Result<Self, Error> {
        let count = count.min(graph.vertex_count());
        if 5 * graph.vertex_count() as u128 * count as u128 > MOST_NUMBERS {
            return Err(Error::TooManyEigenvalues { count, vertices: graph.vertex_count() });
        }
        let components = graph.components();
        let wanted = count.saturating_sub(components.len());
        let mut spectrum = Self { eigenvalues: Vec::new(), vectors: Vec::new(), residual: 0.0 };
        let mut add =
            |value: f64, members: &Table<Vertex, Vertex>, entry: &dyn Fn(usize) -> f64| {
                let mut vector = Table::filled(graph.vertex_count(), 0.0);
                members.iter().for_each(|(inner, &v)| vector[v] = entry(inner.index()));
                spectrum.eigenvalues.push(value);
                spectrum.vectors.push(vector);
            };
        for component in components.iter().take(count) {
            add(0.0, &component.vertices, &|_| (component.vertices.len() as f64).sqrt().recip());
        }
        let (mut solved, mut pairs) = (Vec::new(), Vec::new());
        for component in components.iter().filter(|_| wanted > 0) {
            let matrix = laplacian(&component.graph);
            let modes = low_modes(&matrix, wanted, lobpcg::FINE, seed, control)?;
            let columns = 0..modes.values.len();
            pairs.extend(
                columns.map(|j| (modes.values[j], solved.len(), j, modes.error(&matrix, j))),
            );
            solved.push(modes);
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(value, index, column, error) in pairs.iter().take(wanted) {
            add(value, &components[index].vertices, &|i| solved[index].vectors[(i, column)]);
            spectrum.residual = spectrum.residual.max(error);
        }
        Ok(spectrum)
    }

    /// The eigenvalues, ascending.
    pub fn eigenvalues(&self) -> &[f64] {
        &self.eigenvalues
    }

    /// Orthonormal eigenvectors, one for each eigenvalue.
    pub fn eigenvectors(&self) -> &[Table<Vertex, f64>] {
        &self.vectors
    }

    /// The largest ‖Lx − λx‖ over the eigenvectors.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// The indices of each eigenspace, grouped by [`GROUPING_TOLERANCE`]. The last may have more
    /// dimensions than were asked for.
    pub fn eigenspaces(&self) -> Vec<Range<usize>> {
        let groups = self.eigenvalues.chunk_by(|&a, &b| same_eigenvalue(a, b));
        let mut end = 0;
        let indices = |group: &[f64]| {
            end += group.len();
            end - group.len()..end
        };
        groups.map(indices).collect()
    }
}

pub(crate) fn same_eigenvalue(a: f64, b: f64) -> bool {
    (a - b).abs() <= GROUPING_TOLERANCE * a.max(b)
}

impl Modes {
    /// ‖Lx − λx‖ for one column.
    fn error(&self, matrix: &Sparse, column: usize) -> f64 {
        let x = self.vectors.col_as_slice(column);
        let miss = |i: usize| {
            row(matrix, i).map(|(j, a)| a * (x[j] - x[i])).sum::<f64>() - self.values[column] * x[i]
        };
        (0..x.len()).map(|i| miss(i).powi(2)).sum::<f64>().sqrt()
    }
}

/// Modes that are good enough to read wraps from.
pub(crate) fn rough_modes(
    graph: &Graph,
    count: usize,
    seed: u64,
    control: &Control,
) -> Result<Modes, Error> {
    low_modes(&laplacian(graph), count, lobpcg::ROUGH, seed, control)
}

fn low_modes(
    matrix: &Sparse,
    count: usize,
    accuracy: lobpcg::Accuracy,
    seed: u64,
    control: &Control,
) -> Result<Modes, Error> {
    control.check()?;
    let order = matrix.nrows();
    let count = count.min(order.saturating_sub(1));
    if order > DENSE_UP_TO && order > 8 * count {
        return lobpcg::solve(matrix, count, accuracy, seed, control);
    }
    let mut full = Mat::zeros(order, order);
    matrix.triplet_iter().for_each(|(i, j, &value)| full[(i, j)] = value);
    let (values, vectors) = eigen(&full)?;
    Ok(Modes { values: values[1..=count].to_vec(), vectors: vectors.subcols(1, count).to_owned() })
}
