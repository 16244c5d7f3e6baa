//! Edge lists: two labels in each row, and perhaps a weight.

use toroidal_core::{Attribute, Labels, Subject, Vertex};

use super::fields::weight_in_braces;
use super::header::{self, Columns};
use super::rows::{Row, Rows, Table};
use super::{Basis, EDGES_MARK, Misfit, plain_pairs, signs};
use crate::ReadError;
use crate::error::quoted;
use crate::formula::without_formula_guard;
use crate::read::ReadOptions;
use crate::read::builder::{Builder, weight};

pub(super) fn read(table: &Table, basis: Basis, options: &ReadOptions) -> Result<Subject, Misfit> {
    let is_marked = table.text.starts_with(EDGES_MARK);
    let header = if is_marked { None } else { header::columns(table, basis)? };
    let is_doubted = basis == Basis::Guessed && header.is_none();
    if is_doubted {
        signs::check_first_rows(table)?;
    }
    let columns = header.unwrap_or_else(Columns::first_three);
    // Under the header of a CSV file, # begins a label.
    let is_csv = columns.skipped > 0 && table.separator.is_some();
    let body = |table: &Table<'_>| {
        let mut above = table.rows();
        above.by_ref().take(columns.skipped).for_each(drop);
        let mut rows = if is_csv { table.with_hash_labels() } else { *table }.rows();
        (rows.position, rows.line) = (above.position, above.line);
        gather(rows, &columns, basis, options)
    };
    let mut graph = body(table)?;
    if !is_csv && !is_marked && has_hidden_rows(table, &graph) {
        graph = body(&table.with_hash_labels())?;
        graph.notes.push("labels begin with #, so lines that do are read as edges".into());
    }
    if is_doubted {
        signs::check_graph(table, &mut graph)?;
        signs::check_comments(table, &mut graph)?;
    }
    apply_events(table, &mut graph);
    graph.notes.splice(..0, columns.notes);
    Ok(graph.finish(options)?)
}

/// The words of the first line of a file of KONECT, such as `% sym dynamic`.
fn konect_kinds<'a>(table: &Table<'a>) -> Vec<&'a str> {
    let first_line = table.text.trim_start().lines().next().unwrap_or("");
    first_line
        .strip_prefix('%')
        .map_or(Vec::new(), |rest| rest.split_whitespace().take(2).collect())
}

/// In KONECT's dynamic networks, a row adds an edge or takes one away.
fn apply_events(table: &Table, graph: &mut Builder) {
    if let [kind @ ("sym" | "asym" | "bip"), "dynamic"] = konect_kinds(table)[..] {
        graph.apply_removals(kind != "sym");
        graph.notes = vec!["the network changes in time, and is read as it is at the end".into()];
    }
}

/// Whether some line that was taken for a comment begins with a label.
fn has_hidden_rows(table: &Table, graph: &Builder) -> bool {
    let is_hidden =
        |row: Row| row.text.starts_with('#') && graph.ids.find(&row.fields[0]).is_some();
    graph.ids.texts().any(|label| label.starts_with('#'))
        && table.with_hash_labels().rows().any(is_hidden)
}

/// The edges in `rows`. If the format is only guessed, the rows must also be alike.
pub(super) fn gather(
    mut rows: Rows,
    columns: &Columns,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Builder, ReadError> {
    let (mut graph, mut first_row, mut has_noted) = (Builder::default(), None::<Row>, false);
    // What we write for spreadsheets has this header, and an apostrophe before a formula.
    let is_for_spreadsheets = columns.skipped == 1 && rows.separator() == Some(',');
    while let Some(row) = rows.next() {
        let end = |column: usize| row.fields.get(column).filter(|label| !label.is_empty());
        let [Some(u), Some(v)] = columns.ends.map(end) else {
            if row.filled().is_empty() {
                continue;
            }
            return Err(signs::lacks_a_label(&row, columns.skipped > 0));
        };
        if basis == Basis::Guessed {
            signs::check_row(&row, first_row.as_ref().unwrap_or(&row), columns, rows.separator())?;
        }
        let [u, v] = [u, v]
            .map(|label| if is_for_spreadsheets { without_formula_guard(label) } else { label });
        let weight = weight_in(&row, columns);
        graph.join(u, v, weight);
        if columns.skipped == 0
            && row.data().len() > 2 + usize::from(weight.is_some())
            && !has_noted
        {
            if basis == Basis::Tried {
                return Err(ReadError::at(row.line, "the row has more than an edge"));
            }
            let kept = if weight.is_some() { "the ends and the weight" } else { "the two ends" };
            graph.notes.push(format!("only {kept} are read of rows such as {}", quoted(row.text)));
            has_noted = true;
        }
        let is_pair = columns.ends == [0, 1] && row.fields.len() == 2;
        first_row.get_or_insert(row);
        if is_pair {
            plain_pairs::take(&mut rows, &mut graph, options.most_bytes(1));
        }
        graph.check_size(options).map_err(|error| error.on_line(rows.line))?;
    }
    if graph.edges.is_empty() {
        return Err(ReadError::new("there is no edge in it: it is empty"));
    }
    Ok(graph)
}

/// It has its own column, or stands among networkx's attributes: `{'weight': 2}`.
fn weight_in(row: &Row, columns: &Columns) -> Option<f64> {
    let in_braces = || weight_in_braces(row.text).filter(|_| row.fields.len() > 2);
    row.data().get(columns.weight?).and_then(|field| weight(field)).or_else(in_braces)
}

/// The first column numbers the vertices r1, r2, ..., and the second c1, c2, ... KONECT says so in
/// its first line.
pub(super) fn read_bipartite(
    table: &Table,
    basis: Basis,
    options: &ReadOptions,
) -> Result<Subject, Misfit> {
    if basis == Basis::Guessed && konect_kinds(table).first() != Some(&"bip") {
        return Err(Misfit::of_table("it is not bipartite"));
    }
    let columns = header::columns(table, Basis::Asked)?.unwrap_or_else(Columns::first_three);
    let mut rows = table.rows();
    rows.by_ref().take(columns.skipped).for_each(drop);
    let mut graph = gather(rows, &columns, Basis::Asked, options)?;

    apply_events(table, &mut graph);
    let ids = std::mem::take(&mut graph.ids);
    let (mut number_of, mut vertices) = (vec![[None; 2]; ids.len()], Vec::new());
    for (side, end) in graph.edges.iter_mut().flat_map(|ends| ends.iter_mut().enumerate()) {
        *end = *number_of[*end as usize][side].get_or_insert_with(|| {
            vertices.push((side, *end as usize));
            vertices.len() as u32 - 1
        });
    }
    for (v, &(side, _)) in vertices.iter().enumerate() {
        graph.set_attribute(v, "bipartite", Attribute::Integer(side as i64));
    }
    let count = vertices.len();
    let label = move |v: Vertex| {
        let (side, id) = vertices.get(v.index()).copied().unwrap_or_default();
        format!("{}{}", ["r", "c"][side], ids.label(id))
    };
    Ok(graph.finish_with(count, Labels::computed(label), options)?)
}
