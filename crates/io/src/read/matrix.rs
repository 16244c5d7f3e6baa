//! Adjacency matrices, as rows of numbers or in Matrix Market. Each entry that is not 0 is one edge,
//! and a matrix that is not symmetric is a digraph.

use std::borrow::Cow;

use toroidal_core::{Graph, Labels, Subject, check_size};

use super::ReadOptions;
use super::edge_list::fields;
use super::lists::{directed_or_not, merge_opposites};
use super::rotations::from_one;
use super::text::{TextReader, is_content};
use crate::ReadError;
use crate::error::quoted;

/// Digits that stand together, as nauty writes them, are entries too.
fn cells(line: &str) -> Vec<Cow<'_, str>> {
    if line.bytes().all(|byte| b"01".contains(&byte)) {
        return (0..line.len()).map(|index| line[index..=index].into()).collect();
    }
    fields(line, ['\t', ';', ','].into_iter().find(|&separator| line.contains(separator))).collect()
}

fn entry(cell: &str) -> Option<f64> {
    match cell.as_bytes() {
        [] | [b'0'] => Some(0.0),
        _ => cell.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite()),
    }
}

/// The labels above the columns, if `second` begins with the first of them and has as many entries.
fn column_labels(first: &str, second: &str) -> Option<Vec<String>> {
    let (above, row) = (cells(first), cells(second));
    let labels = above
        .get(above.len().checked_sub(row.len().checked_sub(1)?)?..)
        .filter(|labels| labels.len() >= 2)?;
    let has_corner = labels.len() == above.len()
        || (labels.len() + 1 == above.len() && (above[0].is_empty() || entry(&above[0]).is_none()));
    (has_corner
        && labels[0] == row[0]
        && labels[0] != labels[1]
        && row[1..].iter().all(|cell| entry(cell).is_some()))
    .then(|| labels.iter().map(|label| label.to_string()).collect())
}

/// Whether `lines` begin with a square of numbers, which would make no sense as a list of edges.
pub(super) fn are_rows<'a>(lines: impl Iterator<Item = &'a str>, goes_on: bool) -> bool {
    let lines = Vec::from_iter(lines.take(300));
    let [first, second, ..] = lines[..] else { return false };
    if let Some(labels) = column_labels(first, second) {
        let rows = lines[1..]
            .iter()
            .zip(&labels)
            .take_while(|(line, label)| cells(line).first().is_some_and(|own| own == *label));
        return rows.count() >= labels.len().min(3);
    }
    let (size, whole) = (cells(first).len(), &lines[..lines.len() - usize::from(goes_on)]);
    let entries = |line: &&str| {
        let row = cells(line);
        let numbers = row.iter().map(|cell| entry(cell).filter(|_| !cell.is_empty()));
        numbers.collect::<Option<Vec<f64>>>().filter(|row| row.len() == size)
    };
    let rows = Vec::from_iter(whole.iter().take(size).map_while(entries));
    let is_binary = rows.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
    let is_hollow = rows.iter().enumerate().all(|(index, row)| row[index] == 0.0);
    match size {
        0..3 => false,
        3 => rows.len() == 3 && is_binary && is_hollow,
        _ => {
            !rows.is_empty()
                && ((is_binary && rows.len() + 1 >= size.min(whole.len()))
                    || (is_hollow && rows.len() == size.min(whole.len()) && rows.len() > 3))
        }
    }
}

pub(super) fn read_rows(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let Some((mut number, first)) = text.next_content()? else { return Ok(None) };
    let first = first.into_owned();
    let second = text.next_content()?.map(|(_, line)| column_labels(&first, &line));
    let labels = second.inspect(|_| text.unread()).flatten();
    let (size, mut arcs) = (labels.as_ref().map_or(cells(&first).len(), Vec::len), Vec::new());
    for row in 0..size {
        let mut line = Cow::from(&first);
        if row > 0 || labels.is_some() {
            let cut = ReadError::at(
                number,
                format_args!("the matrix is cut short: it has {row} of {size} rows"),
            );
            (number, line) = text.next_content()?.ok_or(cut)?;
        }
        let mut cells = cells(&line);
        if let Some(labels) = &labels {
            // Tabs at the end of a line were trimmed with their empty cells.
            cells.resize(cells.len().max(size + 1), "".into());
            if cells.remove(0) != labels[row] {
                return Err(ReadError::at(
                    number,
                    format_args!("the row of {} was expected", quoted(&labels[row])),
                ));
            }
        }
        let entries: Option<Vec<f64>> = cells.iter().map(|cell| entry(cell)).collect();
        let entries = entries.filter(|entries| entries.len() == size).ok_or_else(|| {
            ReadError::at(number, format_args!("a row of {size} numbers was expected"))
        })?;
        arcs.extend((0..size).filter(|&column| entries[column] != 0.0).map(|column| (row, column)));
        options.check_size(size, arcs.len() / 2)?;
    }
    Ok(Some(directed_or_not(size, arcs)?.with_labels(labels.map_or_else(from_one, Labels::from))))
}

pub(super) fn is_market_banner(line: &str) -> bool {
    let first_word = line.trim().trim_start_matches('%').get(..12);
    first_word.is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket")) && line.contains('%')
}

/// The diagonal is dropped. A matrix that is not square gives the graph between its rows and columns.
pub(super) fn read_market(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let (mut banner, mut shape, mut arcs, mut seen) =
        (String::new(), None::<[usize; 3]>, Vec::new(), 0);
    let mut next = [0, 0];
    while let Some((number, line)) = text.next_line()? {
        if is_market_banner(&line) && shape.is_some() {
            text.unread();
            break;
        } else if is_market_banner(&line) {
            banner = line.to_lowercase();
        }
        if line.starts_with('%') || !is_content(line.as_bytes()) {
            continue;
        }
        let is_dense = banner.contains("array");
        let is_half = banner.contains("symmetric") || banner.contains("hermitian");
        let misfit = |wanted: &str| {
            ReadError::at(number, format_args!("{wanted} expected, not {}", quoted(&line)))
        };
        let skew = usize::from(banner.contains("skew"));
        let Some([rows, columns, count]) = shape else {
            let sizes: Result<Vec<u64>, _> = line.split_whitespace().map(str::parse).collect();
            let [rows, columns, count] =
                match Vec::from_iter(sizes.unwrap_or_default().into_iter().map(u128::from))[..] {
                    [rows, columns, count] if !is_dense => [rows, columns, count],
                    [rows, columns] if is_dense && is_half => {
                        [rows, columns, rows * (rows + 1) / 2 - rows * skew as u128]
                    }
                    [rows, columns] if is_dense => [rows, columns, rows * columns],
                    _ => return Err(misfit("the size of the matrix was")),
                };
            check_size(rows.max(columns), count, options.size_limit)
                .map_err(|error| ReadError::from(error).on_line(number))?;
            (shape, next) = (Some([rows, columns, count].map(|size| size as usize)), [skew, 0]);
            continue;
        };
        let mut words = line.split_whitespace();
        let mut index = |most: usize| {
            let from_one: usize = words.next()?.parse().ok()?;
            (1..=most).contains(&from_one).then(|| from_one - 1)
        };
        let place = if is_dense { Some(next.into()) } else { index(rows).zip(index(columns)) };
        let place = place.ok_or_else(|| {
            misfit(&format!("a row up to {rows} and a column up to {columns} were"))
        })?;
        let values: Vec<f64> =
            words.map(str::parse).collect::<Result<_, _>>().map_err(|_| misfit("a number was"))?;
        if seen == count {
            return Err(ReadError::at(
                number,
                format_args!("there are more than the {count} entries that were promised"),
            ));
        }
        arcs.extend(
            (values.is_empty() || values.iter().any(|&value| value != 0.0)).then_some(place),
        );
        next = if next[0] + 1 < rows {
            [next[0] + 1, next[1]]
        } else {
            [if is_half { next[1] + 1 + skew } else { 0 }, next[1] + 1]
        };
        seen += 1;
    }
    let Some([rows, columns, count]) = shape else {
        return if banner.is_empty() {
            Ok(None)
        } else {
            Err(ReadError::at(text.line, "the file is cut short before the size of the matrix"))
        };
    };
    if seen < count {
        return Err(ReadError::at(
            text.line,
            format_args!("the file is cut short: it promises {count} entries, and has {seen}"),
        ));
    }
    if rows != columns {
        let label = move |v: toroidal_core::Vertex| {
            v.index()
                .checked_sub(rows)
                .map_or_else(|| format!("r{}", v.0 + 1), |column| format!("c{}", column + 1))
        };
        let graph =
            Graph::new(rows + columns, arcs.into_iter().map(|(row, column)| (row, rows + column)))?;
        return Ok(Some(Subject::from(graph).with_labels(Labels::computed(label))));
    }
    arcs.retain(|(u, v)| u != v);
    if banner.contains("general") {
        arcs.sort_unstable();
        arcs.dedup();
        return Ok(Some(directed_or_not(rows, arcs)?.with_labels(from_one())));
    }
    merge_opposites(&mut arcs);
    Ok(Some(Subject::from(Graph::new(rows, arcs)?).with_labels(from_one())))
}
