//! Signs that a table is no edge list, though it has two fields in each row. Each refusal says what the
//! table looks like, and how to have it read.

use std::borrow::Cow;

use super::header::Columns;
use super::multiline::vertex_in_comment;
use super::rows::{Row, Table, number};
use super::sample::{SAMPLE, Sample};
use crate::ReadError;
use crate::error::quoted;
use crate::format::{AS_EDGES, AS_FACES, AS_GROUP, AS_NEIGHBOURS, Offer};
use crate::read::builder::{Builder, weight};
use crate::read::{Format, arrows};

const AS_LISTS: [Offer; 3] =
    [(Format::Adjlist, "each row as a vertex and its neighbours"), AS_NEIGHBOURS, AS_FACES];
const AS_ARROWS: Offer = (Format::Arrows, "a sign as an edge between two labels");

/// The `remedy` may be empty.
fn refusal(row: &Row, looks: &str, remedy: &str) -> ReadError {
    let error = ReadError::at(row.line, format_args!("{looks}, as in {}", quoted(row.text)));
    if remedy.is_empty() { error } else { error.advising(remedy) }
}

pub(super) fn lacks_a_label(row: &Row, has_header: bool) -> ReadError {
    let cause = format_args!("an edge needs two labels, but the line is {}", quoted(row.text));
    let error = ReadError::at(row.line, cause);
    if row.text.matches('"').count() % 2 == 1 {
        error.advising("a quote is left open")
    } else if has_header || row.filled().len() > 1 {
        error
    } else {
        error.offering(&AS_LISTS)
    }
}

fn open_brackets(field: &str) -> i64 {
    field.matches(['(', '[', '{']).count() as i64 - field.matches([')', ']', '}']).count() as i64
}

/// Whether two lines begin like the first two items of a list in prose, and then have two more words.
fn are_list_items(first: &str, second: &str) -> bool {
    let marks = [["- "; 2], ["* "; 2], ["• "; 2], ["1. ", "2. "], ["1) ", "2) "]];
    let has_pair = |rest: &str| rest.trim().contains([' ', '\t', ',', ';']);
    let has_words = |line: &str, mark| line.strip_prefix(mark).is_some_and(has_pair);
    marks.into_iter().any(|[one, two]| has_words(first, one) && has_words(second, two))
}

/// Checks each row, beside the `first`.
pub(super) fn check_row(
    row: &Row,
    first: &Row,
    columns: &Columns,
    separator: Option<char>,
) -> Result<(), ReadError> {
    if row.text.starts_with('"')
        && row.fields[0].starts_with('"')
        && row.text.matches('"').count() == 1
    {
        return Err(refusal(row, "a quote is left open", "close it"));
    }
    if columns.skipped > 0 {
        let is_weight =
            columns.count == 2 && row.data().len() == 3 && weight(&row.fields[2]).is_some();
        if row.data().len() > columns.count && !is_weight {
            return Err(refusal(
                row,
                "a row has more fields than the header",
                "quote labels that hold the separator",
            ));
        }
        return Ok(());
    }
    let (own, usual) = (row.data(), first.data());
    let longer = if own.len() > usual.len() { own } else { usual };
    let lacks_a_weight = longer.len() == 3 && weight(&longer[2]).is_some();
    let has_empty_cells = separator.is_some()
        && row.fields.len() == first.fields.len()
        && longer[2..].iter().all(|field| number(field).is_none());
    let are_numbers = |fields: &[Cow<str>]| fields[..2].iter().all(|field| number(field).is_some());
    let is_remark = |third: &Cow<str>| {
        !third.contains(char::is_alphanumeric)
            || (third.starts_with(char::is_alphabetic) && are_numbers(own) && are_numbers(usual))
    };
    let has_remark = own.len().min(usual.len()) == 2 && longer.get(2).is_some_and(is_remark);
    if own.len() != usual.len() && !(lacks_a_weight || has_empty_cells || has_remark) {
        let looks = format!(
            "this row has {} fields and line {} has {}",
            own.len(),
            first.line,
            usual.len()
        );
        return Err(refusal(row, &looks, "").offering(&AS_LISTS));
    }
    if are_list_items(first.text, row.text) {
        return Err(refusal(row, "the lines begin with bullets or are numbered", "take those off"));
    }
    // Quotes vouch for whatever they hold.
    if row.text.contains('"') {
        return Ok(());
    }
    let is_split = |end: usize| {
        open_brackets(&own[end]) > 0 && row.fields[end + 1..].iter().any(|f| open_brackets(f) < 0)
    };
    if is_split(0)
        || is_split(1)
        || (own[1].starts_with('{') && (own[1] == "{}" || own[1].contains(':')))
    {
        let error =
            refusal(row, "brackets stand where labels should", "quote them if they are labels");
        return Err(error.offering(&[(Format::Literal, "it as code")]));
    }
    if own.len() > 2 && arrows::is_sign(&own[1]) && weight(&own[2]).is_none_or(|_| own[1] != "-") {
        return Err(refusal(row, "an arrow stands where a label should", "").offering(&[AS_ARROWS]));
    }
    if own[0].starts_with(|first| ('─'..='╿').contains(&first)) {
        return Err(refusal(
            row,
            "it is a picture made of characters",
            "save the graph as an edge list",
        ));
    }
    let is_ended =
        |label: &str| label.strip_suffix([',', ';']).is_some_and(|rest| number(rest).is_some());
    if separator.is_none()
        && ((own[0].ends_with([',', ';']) && own[0].len() > 1) || is_ended(&own[1]))
    {
        return Err(refusal(row, "a label ends in a separator", "use one separator in all lines"));
    }
    Ok(())
}

/// A test, what the table looks like if it holds, the remedy, and the formats that may be meant.
type Sign = (fn(&Sample) -> bool, &'static str, &'static str, &'static [Offer]);

pub(super) fn check_first_rows(table: &Table) -> Result<(), ReadError> {
    let rows = Vec::from_iter(table.rows().take(SAMPLE).filter(|row| !row.filled().is_empty()));
    let sample = Sample { width: rows.iter().map(|row| row.data().len()).min().unwrap_or(0), rows };
    if sample.width < 2 {
        return Ok(());
    }
    let name_columns =
        "put a header such as \"id source target\" or \"source target weight\" above the rows";
    let signs: [Sign; 10] = [
        (|s| s.are_permutations(), "each row is a permutation", "", &[AS_GROUP]),
        (
            |s| s.is_as_wide_as_long(),
            "there are as many columns as rows, or more",
            "put each edge on its own line",
            &[(Format::Matrix, "it as a matrix")],
        ),
        (|s| s.is_one_line(), "it is one line of code", name_columns, &[]),
        (|s| s.has_places(), "the first column has places in a matrix", name_columns, &[]),
        (|s| s.lists_nodes_first(), "a list of nodes stands above the edges", name_columns, &[]),
        (|s| s.has_keyword(), "the first column hardly changes", name_columns, &[]),
        (
            |s| s.has_index() || s.has_row_names(),
            "the first column counts or names the rows",
            name_columns,
            &[],
        ),
        (|s| s.are_lists(), "the further columns hold vertices", name_columns, &AS_LISTS),
        (
            |s| s.are_coordinates(),
            "the rows look like points",
            "give the edges between them",
            &[AS_EDGES],
        ),
        (|s| s.are_edges(), "each label looks like an edge", "", &[AS_ARROWS, AS_EDGES]),
    ];
    match signs.iter().find(|(holds, ..)| holds(&sample)) {
        Some((_, looks, remedy, offers)) => {
            Err(refusal(&sample.rows[0], looks, remedy).offering(offers))
        }
        None => Ok(()),
    }
}

/// Comments such as `# ash` may carry a part of the graph.
pub(super) fn check_comments(table: &Table, graph: &mut Builder) -> Result<(), ReadError> {
    let lines = Vec::from_iter(table.text.lines().take(SAMPLE));
    let heads_others = |pair: &&[&str]| {
        vertex_in_comment(pair[0]).is_some_and(|name| {
            graph.ids.find(name).is_some() && !pair[1].split_whitespace().any(|word| word == name)
        })
    };
    let Some(pair) = lines.windows(2).filter(heads_others).nth(1) else { return Ok(()) };
    let cause = format!("comments such as {} name vertices", quoted(pair[0]));
    let is_weighted = |row: Row| row.data().len() == 2 && weight(&row.fields[1]).is_some();
    if !table.rows().take(SAMPLE).all(is_weighted) {
        return Ok(());
    } else if graph.ids.texts().next().is_some() {
        return Err(ReadError::at(1, cause)
            .advising("remove them if they mean nothing")
            .offering(&[(Format::Lgl, "the rows below as their neighbours")]));
    }
    graph.notes.push(format!("{cause}, and are passed over; in LGL they head lists of neighbours"));
    Ok(())
}

/// Looks at the first edge, which may have been a header.
pub(super) fn check_graph(table: &Table, graph: &mut Builder) -> Result<(), ReadError> {
    let (Some(first), ids) = (table.rows().next().filter(|_| graph.edges.len() > 3), &graph.ids)
    else {
        return Ok(());
    };
    let comes_once = |v: u32| !graph.edges[1..].iter().any(|ends| ends.contains(&v));
    if let Some(&[a, b]) = first.numbers().as_deref() {
        // One number is about that of the vertices, and the other is too large to be a vertex.
        let (vertices, edges, high) = (a.min(b), a.max(b), usize::from(b > a));
        let is_vertex = |v| v == high || ids.number(v).is_some_and(|label| label <= vertices);
        if edges > vertices.saturating_add(1)
            && ids.len() > vertices / 2 + 1
            && (0..ids.len()).all(is_vertex)
            && comes_once(high as u32)
        {
            let found = graph.edges.len() - 1;
            let looks = format!(
                "the first line seems to count vertices and edges, but {found} rows follow"
            );
            let remedy = "the file may be cut short; put # before the line to read the rest";
            let may_be_edge = found != edges && table.has_two_columns();
            let error = refusal(&first, &looks, remedy);
            return Err(if may_be_edge { error.offering(&[AS_EDGES]) } else { error });
        }
    }
    let rows = Vec::from_iter(table.rows().take(SAMPLE));
    if (Sample { rows, width: 0 }).has_odd_first_row() {
        let remedy = "put # before it if it is a header, or else give it the fields of the others";
        return Err(refusal(&first, "the first row has another length than all others", remedy));
    }
    let numbers = first.numbers().unwrap_or_default();
    let rest = [graph.edges.len() - 1, ids.len() - 1];
    let is_of_pandas = first.text == "0,1" && graph.edges[1..].contains(&[0, 1]);
    let last = graph.edges[graph.edges.len() - 1];
    let ends_in_mark = last[0] == last[1]
        && ["0", "-1"].contains(&&*ids.label(last[0] as usize))
        && graph.edges.iter().filter(|ends| ends.contains(&last[0])).count() == 1;
    if is_of_pandas || (numbers == rest && comes_once(1)) {
        graph.notes.push(format!(
            "{} is read as an edge; if it is a header, put # before it",
            quoted(first.text)
        ));
    } else if ends_in_mark {
        graph
            .notes
            .push("the last row is read as a loop; if it only marks the end, remove it".into());
    }
    let are_words = first.fields.iter().take(2).all(|field| field.starts_with(char::is_alphabetic))
        || (first.text == "0,1" && ids.texts().next().is_some());
    if are_words
        && ids.len() <= graph.edges.len() + 2
        && graph.edges[0] == [0, 1]
        && comes_once(0)
        && comes_once(1)
    {
        let note = "is read as an edge, though its labels come nowhere else";
        graph
            .notes
            .push(format!("{} {note}; if it is a header, put # before it", quoted(first.text)));
    }
    Ok(())
}
