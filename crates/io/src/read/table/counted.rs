//! Tables whose first line counts what follows: edges, the lists of METIS and PAGE, alist, and OFF.

use toroidal_core::Subject;

use super::header::Columns;
use super::rows::{Row, Rows, Table};
use super::{Basis, Misfit, adjacency, edge_list};
use crate::error::quoted;
use crate::read::matrix::Matrix;
use crate::read::text::TextReader;
use crate::read::{ReadOptions, mesh, neighbours};
use crate::{Format, ReadError};

/// PAGE fills short lists with this.
const PADDING: usize = u16::MAX as usize;

fn counts<'a>(rows: &mut Rows<'a>) -> Result<(Row<'a>, Vec<usize>), Misfit> {
    let row = rows
        .find(|row| !row.text.starts_with('%'))
        .ok_or_else(|| Misfit::of_table("it is cut short"))?;
    let numbers: Option<Vec<usize>> = row.data().iter().map(|field| field.parse().ok()).collect();
    let numbers = numbers.ok_or_else(|| Misfit::of_row(&row, "whole numbers were"))?;
    Ok((row, numbers))
}

/// Edges below `n m`, `n` or `m`, or below `n` and `m` on two lines.
pub(super) fn read_edges(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let mut rows = table.rows();
    let (first, mut numbers) = counts(&mut rows)?;
    let unlike = || Misfit::of_row(&first, "the numbers of the vertices and edges below were");
    if numbers.len() == 1 && table.rows().nth(1).is_some_and(|second| second.filled().len() == 1) {
        numbers.extend(counts(&mut rows)?.1);
    }
    let is_one_line = rows.line == first.line;
    let (vertices, edges) = match numbers[..] {
        [count] => (count, None),
        [vertices, edges] => (vertices, Some(edges)),
        // Matrix Market without its banner has the size twice.
        [size, same, edges] if size == same => (size, Some(edges)),
        _ => return Err(unlike()),
    };
    // Blank lines and comments may be many, but a long edge list should not be read twice in vain.
    let lines = table.line_count();
    if edges.is_some_and(|edges| edges >= lines || edges < lines.saturating_sub(1000) / 4) {
        return Err(unlike());
    }
    let mut graph = edge_list::gather(rows, &Columns::first_three(), Basis::Guessed, options)
        .map_err(Misfit::Unlike)?;
    if !graph.notes.is_empty() && basis == Basis::Guessed {
        return Err(unlike());
    }

    let (found, ids) = (graph.edges.len(), &graph.ids);
    let start = usize::from(ids.find("0").is_none());
    let are_in_range =
        (0..ids.len()).all(|v| ids.number(v).is_some_and(|label| label - start < vertices));
    // As an edge, the line would more likely meet the others.
    let is_apart = numbers.iter().all(|number| ids.find(&number.to_string()).is_none());
    let could_be_edge = is_one_line && numbers.len() > 1 && basis == Basis::Guessed;
    let counts_vertices = ids.len() == vertices
        || (are_in_range && (!could_be_edge || is_apart || 2 * ids.len() >= vertices));
    let is_twice = edges.is_some_and(|edges| 2 * edges == found) && graph.is_symmetric();
    match edges {
        Some(edges) if counts_vertices && (edges == found || is_twice) => {}
        None if counts_vertices || vertices == found => {}
        _ => return Err(unlike()),
    }
    if is_twice {
        graph.pair_opposite_arcs();
    }
    // A lone number that fits both may count the edges, and then says nothing of lone vertices.
    if are_in_range && (edges.is_some() || vertices != found) {
        options.check_size(vertices, found)?;
        (start..start + vertices).for_each(|label| _ = graph.ids.index(&label.to_string()));
    }
    if could_be_edge {
        let note = format!("{} is read as the numbers of vertices and edges", quoted(first.text));
        graph.notes.push(Format::Edges.offered(&note, "makes it an edge"));
    }
    Ok(graph.finish(options)?)
}

/// The neighbours of each vertex below `n m`. METIS counts from 1, and a third number says by its digits
/// whether there are sizes of vertices, weights of vertices and weights of edges. PAGE counts from 0.
pub(super) fn read_metis(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let mut rows = table.rows();
    let (first, numbers) = counts(&mut rows)?;
    let unlike = |wanted| Misfit::of_row(&first, wanted);
    let (vertices, edges, digits, per_vertex) = match numbers[..] {
        [n, m] => (n, m, 0, 1),
        [n, m, digits] => (n, m, digits, 1),
        [n, m, digits, count] => (n, m, digits, count),
        _ => return Err(unlike("the numbers of vertices and edges were")),
    };
    // This spares a long edge list a second reading.
    let is_too_long = || {
        basis == Basis::Guessed
            && table.line_count() / 2 > vertices + 1000
            && table.has_two_columns()
    };
    let is_possible =
        vertices <= table.text.len() && edges <= table.text.len() / 4 && !is_too_long();
    if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&digits) || !is_possible {
        return Err(unlike("the numbers of the vertices and edges below were"));
    }
    let (leading, stride) =
        ((digits / 10 % 10 * per_vertex).saturating_add(digits / 100), 1 + digits % 10);
    let mut lists = adjacency::lists(rows, vertices.saturating_mul(2))?;
    if lists.len() > vertices {
        lists.retain(|list| !list.is_empty());
    }
    let listed = lists.len();
    let weights = Vec::from_iter(
        lists
            .iter()
            .flat_map(|list| list.iter().skip(leading).skip(1).step_by(2))
            .map(|&w| w as f64),
    );
    for list in &mut lists {
        let neighbours = list.iter().copied().skip(leading).step_by(stride);
        *list = neighbours.filter(|&u| u != PADDING || vertices >= PADDING).collect();
    }
    lists.resize(vertices, Vec::new());
    let arcs: usize = lists.iter().map(Vec::len).sum();
    let start = neighbours::symmetric_from(&lists)
        .filter(|_| listed <= vertices && [arcs / 2, arcs].contains(&edges));
    let Some((start, mut graph)) =
        start.and_then(|start| Some((start, neighbours::arcs(&lists, start)?)))
    else {
        let cause = format!(
            "{vertices} lists should hold {edges} edges at both their ends, and {listed} lists do not"
        );
        return Err(Misfit::Unlike(ReadError::at(first.line, cause)));
    };
    if stride == 2 {
        weights
            .into_iter()
            .take(arcs)
            .enumerate()
            .for_each(|(arc, w)| graph.set_weight(arc, Some(w)));
    }
    graph.pair_opposite_arcs();
    if basis == Basis::Guessed && table.has_two_columns() {
        let note = "the rows are read as lists of neighbours";
        graph.notes.push(Format::Counted.offered(note, "reads them as edges"));
    }
    if leading > 0 {
        graph.notes.push("the sizes and weights of the vertices are left out".into());
    }
    Ok(graph.finish_numbered(vertices, start, options)?)
}

/// MacKay's format: the numbers of columns and rows, their greatest weights, the weight of each, and
/// then the entries of each column and of each row, from 1 and padded with zeros.
pub(super) fn read_alist(
    table: &Table,
    _: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    let mut rows = table.rows();
    let mut next = |length: usize| {
        let (row, numbers) = counts(&mut rows)?;
        if numbers.len() == length {
            Ok(numbers)
        } else {
            Err(Misfit::of_row(&row, format!("{length} numbers were")))
        }
    };
    let (sizes, greatest) = (next(2)?, next(2)?);
    let weights = [next(sizes[0])?, next(sizes[1])?];
    let total = |side: usize| weights[side].iter().map(|&weight| weight as u128).sum::<u128>();
    if total(0) != total(1)
        || (0..2).any(|side| weights[side].iter().max() != Some(&greatest[side]))
        || sizes[0].max(sizes[1]) < 3
    {
        return Err(Misfit::of_table("the weights of the rows and columns do not agree"));
    }
    let mut places = [Vec::new(), Vec::new()];
    for side in 0..2 {
        for (own, &weight) in weights[side].iter().enumerate() {
            // A list with no entries is a row of zeros, or an empty line.
            if weight == 0 {
                continue;
            }
            let row = rows.find(|row| row.filled().iter().any(|field| field != "0"));
            let row = row.ok_or_else(|| ReadError::at(rows.line, "the alist file is cut short"))?;
            let entries =
                row.numbers().map(|all| Vec::from_iter(all.into_iter().filter(|&other| other > 0)));
            let entries = entries.filter(|all| {
                all.len() == weight && all.iter().all(|&other| other <= sizes[1 - side])
            });
            let entries = entries.ok_or_else(|| {
                Misfit::of_row(&row, format!("{weight} entries were")).into_error()
            })?;
            places[side].extend(
                entries
                    .iter()
                    .map(|other| if side == 0 { (other - 1, own) } else { (own, other - 1) }),
            );
        }
        places[side].sort_unstable();
    }
    if places[0] != places[1] || rows.any(|row| row.filled().iter().any(|field| field != "0")) {
        return Err(ReadError::at(
            rows.line,
            "the lists of the rows and of the columns do not agree",
        )
        .into());
    }
    let entries = places[0].iter().map(|&(row, column)| (row, column, 1.0)).collect();
    Ok(Matrix { rows: sizes[1], columns: sizes[0], entries, ..Matrix::default() }
        .tanner_graph(options)?)
}

/// OFF without its keyword.
pub(super) fn read_off(table: &Table, _: Basis, options: &ReadOptions) -> Result<Subject, Misfit> {
    let mut rows = table.rows();
    let (first, numbers) = counts(&mut rows)?;
    let unlike = || Misfit::of_row(&first, "the counts of an OFF file were");
    let ([vertices, faces] | [vertices, faces, _]) = numbers[..] else {
        return Err(unlike());
    };
    let is_face = |row: &Row| {
        super::rows::number(&row.fields[0])
            .is_some_and(|length| length > 0 && row.fields.len() > length)
    };
    if vertices < 3
        || vertices.saturating_add(faces) >= table.line_count()
        || !rows.by_ref().take(vertices).all(|row| row.data().len() >= 3)
    {
        return Err(unlike());
    }
    let (mut count, mut has_polygon) = (0, false);
    for row in rows {
        (count, has_polygon) = (count + 1, has_polygon || row.fields.len() > 3);
        if count > faces || !is_face(&row) {
            return Err(unlike());
        }
    }
    if count < faces || !has_polygon {
        return Err(unlike());
    }
    mesh::read_off(&mut TextReader::of_text(table.text)?, options)?.ok_or_else(unlike)
}
