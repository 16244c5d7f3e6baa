//! Sparse matrices as SciPy and MATLAB print them: `(0, 1)  2.5` for each entry.

use std::collections::HashSet;

use super::Misfit;
use super::rows::{Row, SAMPLE, Table};
use crate::read::builder::weight;
use crate::read::matrix::Matrix;

fn entry(row: &Row) -> Option<(usize, usize, f64)> {
    let (place, value) = row.text.strip_prefix('(')?.split_once(')')?;
    let (i, j) = place.split_once(',')?;
    Some((i.trim().parse().ok()?, j.trim().parse().ok()?, weight(value)?))
}

/// The rows below what SciPy prints above them.
fn rows<'a>(table: &Table<'a>) -> impl Iterator<Item = Row<'a>> {
    let is_title = |row: &Row| {
        (row.text.starts_with('<') && row.text.contains("sparse"))
            || row.text.contains("stored elements")
            || row.text.starts_with("Coords")
    };
    table.rows().skip_while(is_title)
}

/// An edge list between tuples and numbers would have some tuple twice.
pub(super) fn begins(table: &Table) -> bool {
    let mut places = HashSet::new();
    let mut sample = rows(table).take(SAMPLE).take_while(|row| !row.text.starts_with(':'));
    sample.all(|row| entry(&row).is_some_and(|(i, j, _)| places.insert((i, j)))) && places.len() > 1
}

/// It is taken to be square, and to count from 1 unless it has an index 0.
pub(super) fn read(table: &Table) -> Result<Matrix, Misfit> {
    let mut matrix = Matrix::default();
    for row in rows(table) {
        let misfit = || {
            Misfit::of_row(&row, "an entry was")
                .into_error()
                .advising("print or save all of the matrix")
        };
        matrix.entries.push(entry(&row).ok_or_else(misfit)?);
    }
    let indices = || matrix.entries.iter().flat_map(|&(i, j, _)| [i, j]);
    let first = usize::from(indices().all(|index| index > 0));
    let size = (indices().max().unwrap_or(first) - first).saturating_add(1);
    matrix.entries.retain(|entry| entry.2 != 0.0);
    matrix
        .entries
        .iter_mut()
        .for_each(|entry| (entry.0, entry.1) = (entry.0 - first, entry.1 - first));
    matrix.notes.push("the rows are read as the entries of a sparse matrix".into());
    matrix.labels = (first == 0).then(Default::default);
    Ok(Matrix { rows: size, columns: size, ..matrix })
}
