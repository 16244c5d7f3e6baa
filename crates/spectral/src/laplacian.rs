//! The Laplacian L = D − A. Parallel edges add up, and loops do not count.

use nalgebra_sparse::CsrMatrix;
use toroidal_core::filtering::Rows;
use toroidal_core::{Graph, Table, Vertex};

/// The Laplacian of one component, with the rows in the order of `members`. `rank` gives the place
/// of each vertex among the members of its component.
pub(crate) fn laplacian(
    graph: &Graph,
    members: &[Vertex],
    rank: &Table<Vertex, u32>,
) -> CsrMatrix<f64> {
    let size = members.len() + members.iter().map(|&v| graph.degree(v)).sum::<usize>();
    let (mut starts, mut columns, mut values) =
        (vec![0], Vec::with_capacity(size), Vec::with_capacity(size));
    let mut row = Vec::new();
    for (own, &v) in members.iter().enumerate() {
        row.clear();
        row.extend(graph.neighbours(v).filter(|&u| u != v).map(|u| rank[u] as usize));
        let degree = row.len() as f64;
        row.push(own);
        row.sort_unstable();
        for parallel in row.chunk_by(|a, b| a == b) {
            columns.push(parallel[0]);
            values.push(if parallel[0] == own { degree } else { -(parallel.len() as f64) });
        }
        starts.push(columns.len());
    }
    CsrMatrix::try_from_csr_data(members.len(), members.len(), starts, columns, values)
        .expect("each row was sorted and merged")
}

/// The matrix without its diagonal, in the narrow types that the iterations read.
pub(crate) fn couplings(laplacian: &CsrMatrix<f64>) -> Rows {
    let size = laplacian.nnz() - laplacian.nrows();
    let mut rows = Rows {
        starts: vec![0],
        columns: Vec::with_capacity(size),
        values: Vec::with_capacity(size),
    };
    for (own, row) in laplacian.row_iter().enumerate() {
        for (&column, &value) in
            row.col_indices().iter().zip(row.values()).filter(|&(&j, _)| j != own)
        {
            rows.columns.push(column as u32);
            rows.values.push(value as f32);
        }
        rows.starts.push(rows.columns.len() as u32);
    }
    rows
}
