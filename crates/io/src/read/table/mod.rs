//! Text in rows and columns. Each reading says whether the whole of it fits. The strictest come
//! first, and the edge list, which nearly anything fits, is last and looks for signs that it is none.

mod adjacency;
mod counted;
mod edge_list;
mod fields;
mod header;
mod labelled_matrix;
mod matrix;
mod node_lists;
mod plain_pairs;
mod rows;
mod signs;
mod sparse_matrix;

use std::fmt::Display;

use toroidal_core::Subject;

use super::plain_text::Found;
use super::{Format, ReadOptions};
use crate::ReadError;
use crate::error::quoted;
use rows::{Row, Table};

pub(super) use fields::split_fields;

/// A first line that makes a file an edge list with spaces between its labels, whatever they are.
pub(crate) const EDGES_MARK: &str = "# toroidal: edges\n";

/// Why a reading fails.
enum Misfit {
    /// The table is something else. This is shown only if the format was asked for.
    Unlike(ReadError),
    /// The table is of this kind, but broken or ambiguous.
    Broken(ReadError),
}

impl From<ReadError> for Misfit {
    fn from(error: ReadError) -> Self {
        Self::Broken(error)
    }
}

impl Misfit {
    fn of_row(row: &Row, wanted: impl Display) -> Self {
        Self::Unlike(ReadError::at(
            row.line,
            format_args!("{wanted} expected, not {}", quoted(row.text)),
        ))
    }

    fn of_table(cause: impl Display) -> Self {
        Self::Unlike(ReadError::new(cause))
    }

    fn into_error(self) -> ReadError {
        let (Self::Unlike(error) | Self::Broken(error)) = self;
        error
    }
}

/// Whether a reading was asked for. One that is only guessed must fit more closely.
#[derive(Clone, Copy, PartialEq)]
enum Basis {
    Asked,
    Guessed,
}

fn read_as(
    format: Format,
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Found, Misfit> {
    let read: fn(&Table, Basis, &ReadOptions) -> Result<Subject, Misfit> = match format {
        Format::Matrix | Format::Checks | Format::Incidence => {
            return matrix::read(table, basis, options);
        }
        Format::Adjlist => adjacency::read_adjlist,
        Format::Neighbours => adjacency::read_neighbours,
        Format::Faces => adjacency::read_faces,
        Format::Metis => counted::read_metis,
        Format::Counted => counted::read_edges,
        Format::Alist => counted::read_alist,
        Format::Off => counted::read_off,
        Format::Tgf => node_lists::read_tgf,
        Format::Sif => node_lists::read_sif,
        Format::Bipartite => edge_list::read_bipartite,
        _ => edge_list::read,
    };
    Ok(Found { format, subject: read(table, basis, options)?, length: table.text.len() })
}

pub(super) fn read(text: &str, format: Format, options: &ReadOptions) -> Result<Found, ReadError> {
    read_as(format, &Table::new(text), Basis::Asked, options).map_err(Misfit::into_error)
}

pub(super) fn guess(
    text: &str,
    extension: Option<&str>,
    options: &ReadOptions,
) -> Result<Found, ReadError> {
    use Format::*;
    let table = Table::new(text);
    let by_extension = match extension.map(str::to_lowercase).as_deref() {
        Some("adjlist") => Some(Adjlist),
        Some("sif") => Some(Sif),
        Some("tgf") => Some(Tgf),
        _ => None,
    };
    if let Some(found) = by_extension.and_then(|f| read_as(f, &table, Basis::Asked, options).ok()) {
        return Ok(found);
    }
    let formats: &[Format] = if header::is_named(&table) || sparse_matrix::begins(&table) {
        &[Matrix]
    } else if table.has_two_columns() {
        &[Bipartite, Tgf, Metis, Neighbours, Counted]
    } else {
        &[Bipartite, Tgf, Alist, Off, Metis, Matrix, Neighbours, Counted, Adjlist, Sif, Faces]
    };
    for &format in formats {
        match read_as(format, &table, Basis::Guessed, options) {
            Err(Misfit::Unlike(_)) => {}
            fit => return fit.map_err(Misfit::into_error),
        }
    }
    read_as(Edges, &table, Basis::Guessed, options).map_err(Misfit::into_error)
}

/// The first three fields of the first few rows.
pub(super) fn first_fields(text: &str) -> Vec<Vec<String>> {
    // A long line holds many expressions, and its start is enough.
    let start = &text[..text.floor_char_boundary(1 << 16)];
    let start = start
        .rsplit_once('\n')
        .filter(|_| start.len() < text.len())
        .map_or(start, |(whole, _)| whole);
    let fields = |row: Row| row.fields.iter().take(3).map(|field| field.to_string()).collect();
    let rows = Vec::from_iter(Table::new(start).rows().take(4).map(fields));
    if rows.is_empty() { vec![Vec::new()] } else { rows }
}
