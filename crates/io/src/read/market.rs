//! Matrix Market. Each entry that is not 0 is one edge, and a matrix that is not symmetric is a digraph.
//! Entries that share a place add up, as in SciPy.

use toroidal_core::Setting::Simplify;
use toroidal_core::{Subject, check_size};

use super::matrix::Matrix;
use super::signature::is_banner;
use super::text::{TextReader, is_content};
use super::{ReadOptions, advice};
use crate::ReadError;
use crate::error::quoted;

/// The diagonal is dropped. A matrix that is not square gives the graph between its rows and columns.
pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let (mut banner, mut shape, mut entries, mut seen) =
        (String::new(), None::<[usize; 3]>, Vec::new(), 0);
    let mut next = [0, 0];
    while let Some((number, line)) = text.next_line()? {
        if is_banner(&line) && shape.is_some() {
            text.unread();
            break;
        } else if is_banner(&line) {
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
                    _ => {
                        let (error, first) =
                            (misfit("the size of the matrix was"), format!("{line}\n"));
                        let rest = first + &text.rest(options)?;
                        let error =
                            error.offering(if is_dense { &[] } else { &[crate::format::AS_EDGES] });
                        return Err(
                            error.after_trying(|format| advice::tried(&rest, format, options))
                        );
                    }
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
        let value = match values[..] {
            [] => 1.0,
            [real] => real,
            [real, imaginary, ..] => real.hypot(imaginary),
        };
        entries.extend((value != 0.0).then_some((place.0, place.1, value)));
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
    let mut matrix = Matrix { rows, columns, entries, ..Matrix::default() };
    let is_general = banner.contains("general") || rows != columns;
    matrix.add_up_repeats(|i, j| if is_general { (i, j) } else { (i.max(j), i.min(j)) });
    if rows != columns {
        return matrix.tanner_graph(options).map(Some);
    }
    if is_general {
        matrix.entries.sort_by_key(|&(row, column, _)| (row, column));
    }
    if matrix.entries.iter().any(|entry| entry.0 == entry.1) {
        matrix.notes.push("the diagonal of the matrix is dropped".into());
    }
    matrix.drop_diagonal();
    let mut graph = matrix.builder(|row, column| (row, column));
    if is_general {
        graph.pair_opposite_arcs();
    }
    if graph.is_directed && !graph.edges.is_empty() {
        let note =
            "the matrix is not symmetric, so it is read as a digraph, with an arc for each entry";
        graph.notes.push(format!("{note}; {Simplify} keeps one edge of two opposite arcs"));
    }
    graph.finish_numbered(rows, 1, options).map(Some)
}
