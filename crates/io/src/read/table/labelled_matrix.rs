//! Matrices with a label before each row and above each column, as spreadsheets, pandas and R save them.
//!
//! Rows and columns are matched by their labels, whatever their order or case. Empty columns are passed
//! over, and so are totals, remarks and a title.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::Misfit;
use super::fields::entry;
use super::header::MOST_TITLE;
use super::rows::{Row, Rows, Table};
use crate::ReadError;
use crate::error::quoted;
use crate::read::ReadOptions;
use crate::read::matrix::Matrix;
use crate::read::names::normal_form;

const TOTALS: [&str; 9] =
    ["", "total", "totals", "sum", "sums", "grand total", "all", "degree", "σ"];
/// A smaller table may fit by chance.
const LEAST_SIDE: usize = 3;

/// What a sheet has round its matrix.
#[derive(Default)]
struct Margins {
    /// The number of rows above it.
    title: usize,
    /// The columns that hold words.
    remarks: Vec<usize>,
}

impl Margins {
    /// Those of a matrix below so many rows, if most of its rows have the labels of columns.
    fn below(title: usize, table: &Table) -> Option<Self> {
        let mut rows = table.rows().skip(title);
        let header = rows.next().filter(|own| own.filled().len() >= LEAST_SIDE)?;
        let above = HashSet::<_>::from_iter(header.filled().iter().map(|label| key(label)));
        let (mut labels, mut remarks) = (HashSet::new(), Vec::new());
        for row in rows.take(header.fields.len()) {
            let start = row.fields.iter().position(|cell| !cell.is_empty())?;
            if !above.contains(&key(&row.fields[start])) || !labels.insert(key(&row.fields[start]))
            {
                break;
            }
            remarks.extend(
                (start + 1..row.fields.len()).filter(|&at| value(&row.fields[at]).is_none()),
            );
        }
        remarks.sort_unstable();
        remarks.dedup();
        let is_label =
            |&at: &usize| header.fields.get(at).is_some_and(|own| labels.contains(&key(own)));
        let has_margins = title > 0 || !remarks.is_empty();
        let is_square =
            labels.len() >= LEAST_SIDE && labels.len() + remarks.len() + 2 >= above.len();
        (has_margins && is_square && !remarks.iter().any(is_label))
            .then_some(Self { title, remarks })
    }

    fn rows<'a>(&self, table: &Table<'a>) -> Rows<'a> {
        let mut rows = table.rows();
        rows.by_ref().take(self.title).for_each(drop);
        rows
    }

    fn without_remarks<'a>(&self, mut row: Row<'a>) -> Row<'a> {
        let mut columns = 0..;
        row.fields
            .retain(|_| columns.next().is_some_and(|at| self.remarks.binary_search(&at).is_err()));
        row
    }
}

/// A table of numbers with labels on two sides.
struct Grid {
    row_labels: Vec<String>,
    column_labels: Vec<String>,
    matrix: Matrix,
    /// Whether nothing stands in the top left corner.
    has_empty_corner: bool,
}

/// The matrix, and the length of its text.
pub(super) fn read(table: &Table, options: &ReadOptions) -> Result<(Matrix, usize), Misfit> {
    let within = |margins: &Margins| {
        let (mut grid, length) = Grid::read(table, margins, options)?;
        grid.drop_totals();
        Ok((grid.matched(margins.rows(table).next().map_or(1, |row| row.line))?, length))
    };
    let Some(margins) = (0..=MOST_TITLE).find_map(|title| Margins::below(title, table)) else {
        return within(&Margins::default());
    };
    let is_adjacency = |(own, _): &(Matrix, usize)| own.labels.is_some() && !own.has_two_kinds;
    let plain = if margins.title > 0 {
        within(&Margins::default()).ok().filter(is_adjacency)
    } else {
        None
    };
    if let Some(whole) = plain {
        return Ok(whole);
    }
    let (mut matrix, length) = within(&margins)?;
    let notes = [
        (margins.title > 0, "the title above the matrix is skipped"),
        (!margins.remarks.is_empty(), "the remarks beside the matrix are left out"),
    ];
    matrix.notes.extend(notes.into_iter().filter(|own| own.0).map(|own| own.1.into()));
    Ok((matrix, length))
}

/// An empty cell is 0.
fn value(cell: &str) -> Option<f64> {
    if ["", "-", "NA"].contains(&cell) { Some(0.0) } else { entry(cell) }
}

fn unlike() -> Misfit {
    Misfit::of_table("it is no matrix with labels")
}

fn key(label: &str) -> String {
    normal_form(label.trim()).to_lowercase()
}

impl Grid {
    fn read(
        table: &Table,
        margins: &Margins,
        options: &ReadOptions,
    ) -> Result<(Self, usize), Misfit> {
        let mut rows = margins.rows(table);
        let body = || margins.rows(table).skip(1).map(|row| margins.without_remarks(row));
        let (header, second) = rows.next().zip(body().next()).ok_or_else(unlike)?;
        let header = margins.without_remarks(header);
        // A sheet may begin further right.
        let margin = second.fields.iter().take_while(|cell| cell.is_empty()).count();
        let above = header.filled().get(margin..).ok_or_else(unlike)?;
        let widest = body().take(above.len() + 1).map(|row| row.filled().len()).max();
        let has_corner = above.first().is_some_and(|corner| corner.is_empty())
            || widest <= Some(margin + above.len());
        let corner = above.first().filter(|_| has_corner).map_or("", Cow::as_ref);
        let labels = above
            .get(usize::from(has_corner)..)
            .filter(|labels| labels.len() > 1)
            .ok_or_else(unlike)?;
        // A number in the corner is an entry, unless it is the 0 before the labels 1, 2, 3, ...
        let counts = labels.len() > 3
            && labels.iter().zip(1..).all(|(label, number)| *label == number.to_string());
        if entry(corner).is_some() && !(corner == "0" && counts) {
            return Err(unlike());
        }
        let column_labels = Vec::from_iter(labels.iter().map(|label| label.to_string()));
        let mut grid = Self {
            row_labels: Vec::new(),
            column_labels,
            matrix: Matrix::default(),
            has_empty_corner: corner.is_empty(),
        };
        let mut length = 0;
        while let Some(row) = rows.next().map(|row| margins.without_remarks(row)) {
            let (count, side) = (grid.row_labels.len(), labels.len());
            let Some((label, values)) =
                label_and_entries(&row, margin, side, table.separator == Some('\t'))
            else {
                let is_own_row =
                    |label: &&Cow<str>| entry(label).is_none() && labels.contains(label);
                if count < side
                    && side >= LEAST_SIDE
                    && has_corner
                    && corner.is_empty()
                    && row.fields.get(margin).filter(is_own_row).is_some()
                {
                    let cause = format!(
                        "this row of a matrix needs a number under each of {side} labels: {}",
                        quoted(row.text)
                    );
                    return Err(ReadError::at(row.line, cause).into());
                }
                // Another matrix may follow.
                if count >= side && row.filled().len() > 2 { break } else { return Err(unlike()) }
            };
            if count > side + 1
                && values.iter().any(|&value| value != 0.0 && value != 1.0)
                && !TOTALS.contains(&&*key(label))
            {
                return Err(unlike());
            }
            grid.row_labels.push(label.into());
            grid.matrix.push_row(&values);
            options.check_size(count, grid.matrix.entries.len() / 2)?;
            length = rows.position;
        }
        let is_adjacency = grid.matrix.is_hollow() && grid.matrix.is_symmetric();
        if corner == "0" && !is_adjacency { Err(unlike()) } else { Ok((grid, length)) }
    }

    /// Drops a last row or column that adds up the others, and columns that are empty.
    fn drop_totals(&mut self) {
        // Each turn treats the rows, and then transposes.
        for side in ["row", "column"] {
            let Self { row_labels, column_labels, matrix, .. } = self;
            let last = row_labels.len().saturating_sub(1);
            let mut balances = vec![0.0; column_labels.len()];
            for &(row, column, value) in &matrix.entries {
                balances[column] += if row == last { -value } else { value };
            }
            // The cell where two totals meet may be left empty.
            let adds_up = balances.iter().rev().skip(1).all(|balance| balance.abs() < 1e-6);
            if let Some(label) =
                row_labels.pop_if(|label| last > 1 && adds_up && TOTALS.contains(&&*key(label)))
            {
                matrix.entries.retain(|entry| entry.0 != last);
                matrix.notes.push(format!("the {side} of totals, {}, is left out", quoted(&label)));
            }
            let used = HashSet::<_>::from_iter(matrix.entries.iter().map(|entry| entry.0));
            let kept = Vec::from_iter(
                (0..row_labels.len())
                    .filter(|row| !row_labels[*row].is_empty() || used.contains(row)),
            );
            *row_labels = kept.iter().map(|&row| std::mem::take(&mut row_labels[row])).collect();
            for entry in &mut matrix.entries {
                *entry = (entry.1, kept.partition_point(|&row| row < entry.0), entry.2);
            }
            std::mem::swap(row_labels, column_labels);
        }
        (self.matrix.rows, self.matrix.columns) = (self.row_labels.len(), self.column_labels.len());
    }

    /// For each column, the row with its label. Case counts only where it tells two rows apart.
    fn rows_of_columns(&self) -> Option<Vec<Option<usize>>> {
        let exact = |label: &str| normal_form(label).into_owned();
        [key, exact].into_iter().find_map(|key: fn(&str) -> String| {
            let rows =
                HashMap::<_, _>::from_iter(self.row_labels.iter().map(|label| key(label)).zip(0..));
            let columns = Vec::from_iter(self.column_labels.iter().map(|label| key(label)));
            let are_distinct = rows.len() == self.row_labels.len()
                && HashSet::<_>::from_iter(&columns).len() == columns.len();
            are_distinct.then(|| columns.iter().map(|label| rows.get(label).copied()).collect())
        })
    }

    fn matched(mut self, line: usize) -> Result<Matrix, Misfit> {
        let rows_of = self.rows_of_columns().ok_or_else(unlike)?;
        let (rows, columns) = (self.matrix.rows, self.matrix.columns);
        let matches = rows_of.iter().flatten().count();
        let is_large = rows.min(columns) >= LEAST_SIDE;
        let is_numbered = self.column_labels.iter().all(|label| label.parse::<u64>().is_ok());
        let mostly_match = is_large && !is_numbered && 2 * matches > rows.max(columns);
        if matches == rows
            && matches == columns
            && (is_large || self.has_empty_corner && !is_numbered || self.matrix.is_binary())
        {
            self.matrix
                .entries
                .iter_mut()
                .for_each(|entry| entry.1 = rows_of[entry.1].unwrap_or(0));
            self.matrix.entries.sort_by_key(|entry| (entry.0, entry.1));
        } else if !(self.matrix.is_convincing() || mostly_match) {
            return Err(unlike());
        } else if matches > 0 && !(is_numbered && self.has_empty_corner) {
            let spare_column = rows_of
                .iter()
                .position(Option::is_none)
                .map(|column| ("column", &self.column_labels[column]));
            let used = HashSet::<_>::from_iter(rows_of.iter().flatten());
            let spare_row =
                (0..rows).find(|row| !used.contains(row)).map(|row| ("row", &self.row_labels[row]));
            let (side, label) = spare_column.or(spare_row).ok_or_else(unlike)?;
            let cause = format!(
                "in this matrix only a {side} has the label {}; the file may be cut short",
                quoted(label)
            );
            return Err(if is_large && 2 * matches >= rows.min(columns) {
                ReadError::at(line, cause).into()
            } else {
                unlike()
            });
        } else if !self.has_empty_corner && (columns < 4 || !self.matrix.is_binary()) {
            return Err(unlike());
        } else if rows == columns && self.matrix.is_symmetric() {
            self.matrix.notes.push(
                "the columns have other labels than the rows, and are matched by their order"
                    .into(),
            );
        } else if matches > 0 || is_numbered {
            return Ok(self.matrix);
        } else {
            self.matrix.has_two_kinds = true;
            self.row_labels.append(&mut self.column_labels);
        }
        self.matrix.labels = Some(self.row_labels.into());
        Ok(self.matrix)
    }
}

/// An empty cell is 0, also at the end of a line.
fn label_and_entries<'a>(
    row: &'a Row,
    margin: usize,
    side: usize,
    is_tabbed: bool,
) -> Option<(&'a str, Vec<f64>)> {
    let (label, cells) = row.filled().get(margin..)?.split_first()?;
    let mut values: Vec<f64> = cells.iter().map(|cell| value(cell)).collect::<Option<_>>()?;
    let may_be_short = row.fields.len() > row.filled().len()
        || is_tabbed
        || cells.len() == side
        || TOTALS.contains(&&*key(label));
    (values.len() <= side && may_be_short).then_some(())?;
    values.resize(side, 0.0);
    Some((label, values))
}
