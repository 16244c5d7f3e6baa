//! The Laplacian L = D − A. Parallel edges add up, and loops do not count.

use nalgebra_sparse::CsrMatrix;
use toroidal_core::backend::Rows;
use toroidal_core::{Graph, Table, Vertex};

use crate::parallel::chunks;

/// The Laplacian of one component, with the rows in the order of `members`. `rank` gives the place
/// of each vertex among the members of its component.
pub(crate) fn laplacian(
    graph: &Graph,
    members: &[Vertex],
    rank: &Table<Vertex, u32>,
) -> CsrMatrix<f64> {
    let parts = chunks(members.len(), |rows| {
        let (mut lengths, mut entries, mut row) =
            (Vec::new(), Vec::with_capacity(8 * rows.len()), Vec::new());
        // The lists, the neighbours and their ranks are fetched in three simple loops. In each, the
        // processor can wait for many cache misses at once.
        let lists = Vec::from_iter(members[rows.clone()].iter().map(|&v| graph.neighbours(v)));
        let mut neighbours = Vec::with_capacity(8 * rows.len());
        lists.iter().for_each(|list| neighbours.extend(list.clone()));
        let mut ranks = Vec::from_iter(neighbours.iter().map(|&u| rank[u])).into_iter();
        for (own, list) in rows.zip(lists) {
            row.clear();
            row.extend(ranks.by_ref().take(list.len()).filter(|&u| u != own as u32));
            let (degree, before) = (row.len() as i32, entries.len());
            row.push(own as u32);
            row.sort_unstable();
            let entry = |run: &[u32]| {
                (run[0], if run[0] == own as u32 { degree } else { -(run.len() as i32) })
            };
            entries.extend(row.chunk_by(|a, b| a == b).map(entry));
            lengths.push(entries.len() - before);
        }
        (lengths, entries)
    });
    let mut starts = vec![0];
    parts
        .iter()
        .flat_map(|(lengths, _)| lengths)
        .for_each(|length| starts.push(starts[starts.len() - 1] + length));
    let mut columns = Vec::with_capacity(starts[members.len()]);
    let mut values = Vec::with_capacity(starts[members.len()]);
    for (_, entries) in parts {
        columns.extend(entries.iter().map(|&(column, _)| column as usize));
        values.extend(entries.iter().map(|&(_, value)| f64::from(value)));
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
