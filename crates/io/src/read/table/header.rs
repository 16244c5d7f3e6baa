//! The header of an edge list, which says where the ends and the weights are.

use std::borrow::Cow;

use super::Basis;
use super::column_names::{HEADERS, ends_named, position};
use super::rows::{Row, SAMPLE, Table};
use crate::ReadError;
use crate::error::quoted;
use crate::format::AS_EDGES;
use crate::read::builder::weight;

/// These are also common as labels, so they make a header only above numbers.
const SHORT_HEADERS: [[&str; 2]; 5] =
    [["v1", "v2"], ["x1", "x2"], ["u", "v"], ["i", "j"], ["row", "col"]];
/// The names of a column of weights, the likeliest first.
const WEIGHTS: [&str; 9] =
    ["weight", "weights", "w", "wt", "value", "cost", "length", "distance", "capacity"];
/// A title has at most so many rows.
pub(super) const MOST_TITLE: usize = 4;

/// Where the parts of an edge stand in its row.
pub(super) struct Columns {
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
    /// The rows of the header and of any title above it.
    pub(super) skipped: usize,
    /// The number of columns under the header.
    pub(super) count: usize,
    pub(super) notes: Vec<String>,
}

impl Columns {
    /// Those of a list with no header.
    pub(super) fn first_three() -> Self {
        Self { ends: [0, 1], weight: Some(2), skipped: 0, count: 0, notes: Vec::new() }
    }
}

pub(super) fn is_named(table: &Table) -> bool {
    let rows = Vec::from_iter(table.rows().take(SAMPLE));
    named(table, &rows).is_some() && !rows[0].text.contains("[,4]")
}

fn is_whole(field: &impl AsRef<str>) -> bool {
    field.as_ref().parse::<i64>().is_ok()
}

/// Whether the rows are numbered in their first column, as R and pandas write them.
fn are_numbered(rows: &[Row]) -> bool {
    let number = |row: &Row| row.fields.first()?.trim_matches(['[', ',', ']']).parse::<u64>().ok();
    let numbers: Option<Vec<u64>> = rows.iter().map(number).collect();
    numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

/// The row that names the two ends, and where those are in it.
fn named(table: &Table, rows: &[Row]) -> Option<(usize, [usize; 2])> {
    let mut candidates = rows.iter().take(MOST_TITLE + 1).enumerate();
    let Some((index, ends)) =
        candidates.find_map(|(i, row)| Some((i, ends_named(&row.fields, &HEADERS)?)))
    else {
        let (first, body) = rows.split_first().filter(|(_, body)| !body.is_empty())?;
        let ends = ends_named(&first.fields, &SHORT_HEADERS)?;
        let is_above_numbers = body
            .iter()
            .all(|row| ends.iter().all(|&end| row.fields.get(end).is_some_and(is_whole)));
        let is_offset =
            body.iter().all(|row| row.fields.len() == first.fields.len() + 1) && are_numbered(body);
        let is_quoted = first.text.starts_with('"') && !is_reused(first, ends, body);
        return (is_above_numbers || is_offset || is_quoted).then_some((0, ends));
    };
    // In a flow network, "source" and "target" may well be vertices. But a CSV file begins with its header.
    let is_csv = index == 0
        && table.separator == Some(',')
        && ends_named(&rows[0].fields, &HEADERS[..1]).is_some();
    let body =
        Vec::from_iter(rows[index + 1..].iter().filter(|row| row.fields != rows[index].fields));
    let is_edge = |row: &Row, ends| is_reused(row, ends, body.iter().copied());
    let is_title = rows[..index].iter().all(|row| !is_edge(row, [0, 1]));
    (is_csv || (is_title && !is_edge(&rows[index], ends))).then_some((index, ends))
}

/// Whether one of these two fields of `row` is a label in `body`.
fn is_reused<'a>(row: &Row, ends: [usize; 2], body: impl IntoIterator<Item = &'a Row<'a>>) -> bool {
    let words = ends.map(|end| row.fields.get(end).filter(|word| !word.is_empty()));
    body.into_iter()
        .flat_map(|other| other.fields.iter().take(2))
        .any(|label| words.contains(&Some(label)))
}

/// `None` if the table has no header.
pub(super) fn columns(table: &Table, basis: Basis) -> Result<Option<Columns>, ReadError> {
    let rows = Vec::from_iter(table.rows().take(SAMPLE));
    let Some((index, ends)) = named(table, &rows) else {
        return if basis == Basis::Guessed { unnamed(&rows) } else { Ok(None) };
    };
    let (header, body) = (&rows[index], &rows[index + 1..]);
    // R numbers the columns of any matrix so.
    let is_binary = |row: &Row| row.fields.iter().skip(1).all(|own| own == "0" || own == "1");
    if basis != Basis::Asked && header.text.contains("[,4]") && body.iter().all(is_binary) {
        return Ok(None);
    }
    // R writes no heading above the names of its rows.
    let is_wider = |row: &Row| row.fields.len() == header.fields.len() + 1;
    let has_row_names = || {
        let names =
            std::collections::HashSet::<_>::from_iter(body.iter().map(|row| &row.fields[0]));
        (are_numbered(body)
            && body[0].fields[0].trim_matches(['[', ',', ']']).parse::<u8>().is_ok_and(|n| n < 2))
            || (names.len() == body.len() && header.text.starts_with('"'))
    };
    let offset = usize::from(!body.is_empty() && body.iter().all(is_wider) && has_row_names());

    let mut notes = Vec::new();
    let weight = WEIGHTS.iter().find_map(|name| position(&header.fields, name));
    let is_used = |column| ends.contains(&column) || weight == Some(column);
    let others = header
        .fields
        .iter()
        .enumerate()
        .filter(|(column, name)| !is_used(*column) && !name.is_empty());
    let others = Vec::from_iter(others.take(10).map(|(_, name)| quoted(name)));
    if !others.is_empty() {
        notes.push(format!("of the columns, these are left out: {}", others.join(", ")));
    }
    if index > 0 {
        notes.push(format!("what stands above the header in line {} is skipped", header.line));
    }
    if let Some(other) =
        weight.map(|column| &header.fields[column]).filter(|name| !name.starts_with(['w', 'W']))
    {
        notes.push(format!("the column {} is taken for the weights", quoted(other)));
    }
    let (ends, weight) = (ends.map(|end| end + offset), weight.map(|column| column + offset));
    Ok(Some(Columns {
        ends,
        weight,
        skipped: index + 1,
        count: header.fields.len() + offset,
        notes,
    }))
}

/// A header with names that we do not know, which its shape betrays.
fn unnamed(rows: &[Row]) -> Result<Option<Columns>, ReadError> {
    let Some((first, body)) = rows.split_first().filter(|(_, body)| body.len() > 1) else {
        return Ok(None);
    };
    if let Some(id) = position(&first.fields, "id")
        .filter(|_| ["label", "name"].iter().any(|own| position(&first.fields, own).is_some()))
    {
        let ids =
            std::collections::HashSet::<_>::from_iter(body.iter().map(|row| row.fields.get(id)));
        if ids.len() == body.len() && !is_reused(first, [0, 1], body) {
            let cause = format_args!(
                "{} heads a table of nodes, not of edges; give the one with Source and Target",
                quoted(first.text)
            );
            return Err(ReadError::at(first.line, cause));
        }
    }
    let is_word = |field: &Cow<str>| weight(field).is_none();
    let has_numbers =
        |column| body.iter().all(|row| row.fields.get(column).is_some_and(|f| !is_word(f)));
    let found = |start: usize, count: usize| {
        let index = if start > 0 { ", and the first column as an index" } else { "" };
        let notes = vec![format!("{} is read as a header{index}", quoted(first.text))];
        Ok(Some(Columns {
            ends: [start, start + 1],
            weight: Some(start + 2),
            skipped: 1,
            count,
            notes,
        }))
    };
    let (count, width) = (first.fields.len(), body[0].fields.len());
    let is_indexed = are_numbered(body)
        && (3..=4).contains(&width)
        && body.iter().all(|row| row.fields.len() == width);
    if is_indexed
        && (count == width && first.fields[0].is_empty()
            || count + 1 == width && first.fields.iter().all(is_word))
    {
        return found(1, width);
    }
    if count == 3
        && first.fields.iter().all(is_word)
        && has_numbers(2)
        && !has_numbers(0)
        && !is_reused(first, [0, 1], body)
    {
        return found(0, count);
    }
    let is_above_numbers = body.iter().flat_map(|row| row.fields.iter().take(2)).all(is_whole);
    if body.len() > 2 && count >= 2 && !first.fields[..2].iter().any(is_whole) && is_above_numbers {
        let cause = format_args!(
            "{} looks like a header; put # before it if it is one",
            quoted(first.text)
        );
        return Err(ReadError::at(first.line, cause).offering(&[AS_EDGES]));
    }
    Ok(None)
}
