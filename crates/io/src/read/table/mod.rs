//! Text in rows and columns. The same rows can mean different graphs, so each *reading* is tried in turn,
//! and says whether the whole table fits it. The strictest come first. Nearly anything fits an edge list, so
//! that comes last, and is refused where there are signs that something else was meant.

mod adjacency;
mod column_names;
mod counted;
mod edge_list;
mod fields;
mod header;
mod labelled_matrix;
mod matrix;
mod multiline;
mod node_lists;
mod odd_tokens;
mod plain_pairs;
mod rows;
mod sample;
mod signs;
mod sparse_matrix;

use std::fmt::Display;

use toroidal_core::Subject;

use super::{Format, ReadOptions};
use crate::ReadError;
use crate::error::quoted;
use crate::read::found::Found;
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

/// The error for a `line` with this `text` in it, where something else was `wanted`.
fn misfit(line: usize, text: &str, wanted: impl Display) -> ReadError {
    ReadError::at(line, format_args!("{wanted} expected, not {}", quoted(text)))
}

impl Misfit {
    fn of_row(row: &Row, wanted: impl Display) -> Self {
        Self::Unlike(misfit(row.line, row.text, wanted))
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
    /// As if asked for, but all of the table must fit: by its extension, or before it is advised.
    Tried,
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
        Format::Rotations => adjacency::read_rotations,
        Format::Simplices => adjacency::read_simplices,
        Format::MultilineAdjlist => multiline::read_adjlist,
        Format::Lgl => multiline::read_lgl,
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
    let mut subject = read(table, basis, options)?;
    match odd_tokens::check(table, format) {
        Err(odd) if basis != Basis::Asked => return Err(odd.into()),
        Err(odd) => subject.notes.push(format!("{odd}, but is read as a label")),
        Ok(()) => {}
    }
    Ok(Found { format, subject, length: table.text.len() })
}

/// The graph in this `format`, if all of the table fits that.
pub(super) fn tried(text: &str, format: Format, options: &ReadOptions) -> Option<Subject> {
    read_as(format, &Table::new(text), Basis::Tried, options).ok().map(|found| found.subject)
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
        Some("adjlist") => &[MultilineAdjlist, Adjlist][..],
        Some("lgl") => &[Lgl],
        Some("sif") => &[Sif],
        Some("tgf") => &[Tgf],
        _ => &[],
    };
    let mut by_extension = by_extension.iter().filter(|&&format| options.may_guess(format));
    if let Some(found) =
        by_extension.find_map(|&format| read_as(format, &table, Basis::Tried, options).ok())
    {
        return Ok(found);
    }
    let formats: &[Format] = if header::is_named(&table) || sparse_matrix::begins(&table) {
        &[Matrix]
    } else if table.has_two_columns() {
        &[Bipartite, Tgf, Metis, Neighbours, Counted]
    } else {
        &[Bipartite, Tgf, Alist, Off, Metis, Matrix, Neighbours, Counted, Adjlist, Sif, Faces]
    };
    for &format in
        [MultilineAdjlist, Lgl].iter().chain(formats).filter(|&&own| options.may_guess(own))
    {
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
