//! Matrices as rows of numbers. Their size, or the labels of their columns, may stand above them.

use toroidal_core::Labels;

use super::fields::entry;
use super::rows::{Row, Table};
use super::{Basis, Misfit, labelled_matrix, sparse_matrix};
use crate::ReadError;
use crate::read::found::Found;
use crate::read::matrix::Matrix;
use crate::read::{Format, ReadOptions};

/// Digits that stand together, as nauty writes them, are entries too.
fn entries(row: &Row) -> Option<Vec<f64>> {
    match row.filled() {
        [digits] if digits.bytes().all(|digit| b"01".contains(&digit)) => {
            Some(digits.bytes().map(|digit| f64::from(digit - b'0')).collect())
        }
        cells => cells.iter().skip_while(|cell| cell.is_empty()).map(|cell| entry(cell)).collect(),
    }
}

/// What MATLAB, Julia and nauty print above a matrix.
fn is_title(row: &Row) -> bool {
    let is_of_julia = row.text.contains('×') && row.text.ends_with(':');
    row.text.ends_with(" =")
        || is_of_julia
        || (row.text.starts_with("Graph ") && row.text.contains(", order "))
}

pub(super) fn read(table: &Table, basis: Basis, options: &ReadOptions) -> Result<Found, Misfit> {
    let (matrix, length) = match labelled_matrix::read(table, options) {
        _ if sparse_matrix::begins(table) => (sparse_matrix::read(table)?, table.text.len()),
        Err(Misfit::Unlike(_)) => unlabelled(table, basis, options)?,
        labelled => labelled?,
    };
    let first_line = table.rows().next().map_or(1, |row| row.line);
    let (format, subject) = matrix.read(options).map_err(|error| error.on_line(first_line))?;
    // Only square matrices come many to a text.
    Ok(Found {
        format,
        subject,
        length: if format == Format::Matrix { length } else { table.text.len() },
    })
}

/// The matrix, and the length of its text.
fn unlabelled(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<(Matrix, usize), Misfit> {
    let start = table.rows().take(1).filter(is_title).count();
    let top = Vec::from_iter(table.rows().skip(start).take(2));
    let first = top.first().ok_or_else(|| Misfit::of_table("the matrix has no rows"))?;
    let width = top.last().and_then(entries).map_or(0, |row| row.len());
    let counts_columns = |numbers: &[usize]| {
        numbers.len() == width
            && width > 2
            && numbers[0] < 2
            && numbers.iter().copied().eq(numbers[0]..numbers[0] + width)
    };
    let (has_size, has_labels) = match first.numbers().as_deref() {
        Some(&[size] | &[size, _]) if size == width && width > 2 => (true, false),
        Some(&[_, size]) if size == width && width > 2 => (true, false),
        Some(numbers) => (
            false,
            counts_columns(numbers)
                && table.rows().skip(start).take(width + 2).count() == width + 1,
        ),
        None => (false, entries(first).is_none() && first.filled().len() == width),
    };
    // Or a label may stand before each row.
    let has_row_labels = first.filled().len() > 3
        && entry(&first.fields[0]).is_none()
        && first.filled()[1..].iter().all(|cell| entry(cell).is_some());
    let mut row_labels = Vec::new();
    let mut matrix = Matrix::default();
    let mut rows = table.rows();
    rows.by_ref().take(start + usize::from(has_size || has_labels)).for_each(drop);
    let (mut length, mut last_line) = (0, 0);
    while let Some(mut row) = rows.next() {
        let is_square = matrix.rows == matrix.columns && matrix.rows > 0;
        let is_apart =
            row.line > last_line + 1 && options.format.is_none_or(|f| f == Format::Matrix);
        let is_asked = options.format == Some(Format::Matrix);
        let may_end =
            || options.format.is_none() && matrix.is_convincing() && matrix.is_symmetric();
        if is_square && (is_asked || may_end() || (is_apart && matrix.is_convincing())) {
            break;
        }
        row_labels.extend(row.fields.drain(..usize::from(has_row_labels)).map(String::from));
        let values =
            entries(&row).filter(|values| matrix.rows == 0 || values.len() == matrix.columns);
        let Some(values) = values else {
            let misfit =
                Misfit::of_row(&row, format!("a row of {} numbers was", width.max(matrix.columns)));
            let is_begun = matrix.columns > 3 && matrix.is_convincing();
            return Err(if is_begun { misfit.into_error().into() } else { misfit });
        };
        let is_tall = matrix.rows >= values.len();
        if basis == Basis::Guessed
            && is_tall
            && values.iter().any(|x| ![-1.0, 0.0, 1.0].contains(x))
        {
            return Err(Misfit::of_row(&row, "the end of the matrix was"));
        }
        matrix.push_row(&values);
        options.check_size(matrix.rows, matrix.entries.len() / 2)?;
        (length, last_line) = (rows.position, row.line);
    }
    let is_square = matrix.rows == matrix.columns;
    if basis == Basis::Guessed
        && (!matrix.is_convincing()
            || ((has_labels || has_row_labels) && !is_square && matrix.columns < 4))
    {
        return Err(Misfit::of_table("it is no matrix"));
    }
    if options.format == Some(Format::Matrix) && !is_square {
        let cause =
            format!("the matrix is cut short: it has {} of {} rows", matrix.rows, matrix.columns);
        return Err(ReadError::at(last_line, cause)
            .advising(&format!("{} reads it as parity checks", Format::Checks.as_setting()))
            .into());
    }
    if has_labels && is_square {
        matrix.labels = Some(Labels::from(Vec::from_iter(
            first.filled().iter().map(|label| label.to_string()),
        )));
    }
    if has_row_labels && is_square {
        matrix.labels = Some(row_labels.into());
    }
    Ok((matrix, length))
}
