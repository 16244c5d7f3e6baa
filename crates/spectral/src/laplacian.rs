//! The Laplacian L = D − A. Parallel edges add up, and loops do not count.

use nalgebra_sparse::CsrMatrix;
use toroidal_core::{Graph, Vertex};

pub(crate) type Sparse = CsrMatrix<f64>;

pub(crate) fn laplacian(graph: &Graph) -> Sparse {
    from_neighbours(graph.vertex_count(), |v| graph.neighbours(Vertex::new(v)).map(Vertex::index))
}

pub(crate) fn from_neighbours<I: Iterator<Item = usize>>(
    order: usize,
    neighbours: impl Fn(usize) -> I,
) -> Sparse {
    let mut rows = Rows::new(order);
    let mut row = Vec::new();
    for v in 0..order {
        row.extend(neighbours(v).filter(|&u| u != v).map(|u| (u, -1.0)));
        row.push((v, row.len() as f64));
        rows.push(&mut row);
    }
    rows.finish()
}

/// Builds a sparse matrix row by row.
pub(crate) struct Rows {
    width: usize,
    starts: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<f64>,
}

impl Rows {
    pub(crate) fn new(width: usize) -> Self {
        Self { width, starts: vec![0], columns: Vec::new(), values: Vec::new() }
    }

    /// Empties `entries` into a new row, adding up those in one column.
    pub(crate) fn push(&mut self, entries: &mut Vec<(usize, f64)>) {
        add_up_columns(entries);
        for (column, value) in entries.drain(..) {
            self.columns.push(column);
            self.values.push(value);
        }
        self.starts.push(self.columns.len());
    }

    pub(crate) fn finish(self) -> Sparse {
        let height = self.starts.len() - 1;
        CsrMatrix::try_from_csr_data(height, self.width, self.starts, self.columns, self.values)
            .expect("each row was sorted and merged")
    }
}

/// Sorts `entries` by column, and merges those in one column.
pub(crate) fn add_up_columns(entries: &mut Vec<(usize, f64)>) {
    entries.sort_by_key(|&(column, _)| column);
    entries.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 += next.1;
        }
        same
    });
}

/// The columns and values of one row.
#[inline]
pub(crate) fn row(matrix: &Sparse, index: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
    let range = matrix.row_offsets()[index]..matrix.row_offsets()[index + 1];
    matrix.col_indices()[range.clone()].iter().copied().zip(matrix.values()[range].iter().copied())
}
