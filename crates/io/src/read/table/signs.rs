//! Signs that a table is no edge list, though it has two fields in each row. Each refusal says what the
//! table looks like, and how to have it read.

use std::borrow::Cow;
use std::collections::HashSet;

use super::header::Columns;
use super::rows::{Row, Table, number};
use crate::ReadError;
use crate::error::quoted;
use crate::read::arrows;
use crate::read::builder::{Builder, weight};

/// The columns are judged by so many rows.
const SAMPLE: usize = 2000;
const FORCE: &str = "--format edges takes the first two fields of each line";
const LISTS: &str = "pass --format adjlist if each line is a vertex and its neighbours, --format \
    neighbours if it is only the neighbours, or --format faces";

fn refusal(row: &Row, looks: &str, remedy: &str) -> ReadError {
    ReadError::at(row.line, format_args!("{looks}, as in {}; {remedy}; {FORCE}", quoted(row.text)))
}

pub(super) fn lacks_a_label(row: &Row, has_header: bool) -> ReadError {
    let hint = if row.text.matches('"').count() % 2 == 1 {
        "; a quote is left open".into()
    } else if has_header || row.filled().len() > 1 {
        String::new()
    } else {
        format!("; if these are lists, {LISTS}")
    };
    let cause = format!("an edge needs two labels, but the line is {}{hint}", quoted(row.text));
    ReadError::at(row.line, cause)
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
        return Err(refusal(row, &looks, LISTS));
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
        return Err(refusal(
            row,
            "brackets stand where labels should",
            "pass --format literal for code, or quote the labels",
        ));
    }
    if own.len() > 2 && arrows::is_sign(&own[1]) && weight(&own[2]).is_none_or(|_| own[1] != "-") {
        return Err(refusal(row, "an arrow stands where a label should", "pass --format arrows"));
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

/// The first rows of a table, column by column.
struct Sample<'a> {
    rows: Vec<Row<'a>>,
    /// The least number of fields in a row.
    width: usize,
}

impl Sample<'_> {
    fn column(&self, index: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().filter_map(move |row| row.data().get(index)).map(Cow::as_ref)
    }

    fn values(&self, index: usize) -> HashSet<&str> {
        self.column(index).collect()
    }

    fn labels(&self) -> HashSet<&str> {
        self.column(0).chain(self.column(1)).collect()
    }

    fn is_numeric(&self, index: usize) -> bool {
        self.column(index).all(|field| weight(field).is_some())
    }

    fn has_no_repeats(&self, index: usize) -> bool {
        self.values(index).len() == self.rows.len()
    }

    fn numbers(&self) -> Option<Vec<Vec<usize>>> {
        self.rows.iter().map(Row::numbers).collect()
    }

    /// Such as the `e` of `e 1 2`.
    fn has_keyword(&self) -> bool {
        let is_word = |field: &str| weight(field).is_none();
        let (middle, last) = (self.values(1), self.values(2));
        let is_usual =
            self.column(0).all(|word| ["e", "a", "edge", "arc"].contains(&&*word.to_lowercase()));
        let are_whole = self.column(1).chain(self.column(2)).all(|field| number(field).is_some());
        let are_ends = self.is_numeric(1) == self.is_numeric(2)
            && (!middle.is_disjoint(&last) || (is_usual && are_whole));
        self.width >= 3
            && self.values(0).len() <= 3
            && self.rows.len() > 2
            && self.column(0).all(is_word)
            && self.values(0).is_disjoint(&middle)
            && are_ends
    }

    /// Whether the first column counts the rows, and the next two make a simple graph by themselves.
    fn has_index(&self) -> bool {
        let Some(rows) = self.numbers().filter(|rows| rows.len() > 3) else { return false };
        let rows = Vec::from_iter(
            rows.iter().skip_while(|row| row.len() < 3).filter(|row| row.len() >= 3),
        );
        let counts = rows.len() + 1 >= self.rows.len()
            && rows.windows(2).all(|pair| pair[1][0] == pair[0][0].wrapping_add(1));
        let is_path = rows.iter().rev().skip(1).all(|row| row[0].abs_diff(row[1]) == 1);
        let edges = HashSet::<_>::from_iter(
            rows.iter()
                .filter(|row| row[1] != row[2])
                .map(|row| [row[1].min(row[2]), row[1].max(row[2])]),
        );
        let ends = HashSet::<_>::from_iter(edges.iter().flatten());
        let has_no_gaps = ends.iter().all(|&&end| end <= ends.len()) || self.rows.len() == SAMPLE;
        counts && rows[0][0] < 2 && !is_path && edges.len() == rows.len() && has_no_gaps
    }

    fn are_permutations(&self) -> bool {
        let is_permutation = |row: &Vec<usize>| {
            let mut sorted = row.clone();
            sorted.sort_unstable();
            sorted[0] < 2 && sorted.iter().copied().eq(sorted[0]..sorted[0] + self.width)
        };
        self.width >= 3
            && self.rows.len() > 1
            && self.numbers().is_some_and(|rows| rows.iter().all(is_permutation))
    }

    fn is_as_wide_as_long(&self) -> bool {
        let is_numeric = || (0..self.width).all(|index| self.is_numeric(index));
        self.width >= 4.max(self.rows.len())
            && ((self.rows.len() == 1 && (self.width > 4 || !self.is_numeric(2))) || is_numeric())
    }

    /// Whether the further columns hold vertices, and so no weights or remarks.
    fn are_lists(&self) -> bool {
        let labels = self.labels();
        let further = Vec::from_iter(self.rows.iter().flat_map(|row| row.data().iter().skip(2)));
        let Some(rows) = self.numbers() else {
            let is_vertex =
                |field: &&&Cow<str>| weight(field).is_none() && labels.contains(&****field);
            return 2 * further.iter().filter(is_vertex).count() > further.len();
        };
        let is_ragged = rows.iter().any(|row| row.len() > self.width);
        let are_sorted = rows.iter().all(|row| row.is_sorted_by(|a, b| a < b));
        let are_known =
            2 * further.iter().filter(|field| labels.contains(&****field)).count() > further.len();
        let vary = HashSet::<_>::from_iter(&further).len() > 2;
        let is_a_row_each = self.has_no_repeats(0) || self.values(0).len() == 1;
        let have_no_repeats =
            rows.iter().all(|row| HashSet::<_>::from_iter(&row[1..]).len() + 1 == row.len());
        are_known
            && vary
            && have_no_repeats
            && if is_ragged {
                self.has_no_repeats(0)
            } else {
                self.width >= 4 && (is_a_row_each || are_sorted)
            }
    }

    fn are_coordinates(&self) -> bool {
        let is_fraction = |field: &str| weight(field).is_some_and(|x| x.fract() != 0.0);
        let labels = self.labels();
        self.rows.len() > 2
            && self.is_numeric(0)
            && self.is_numeric(1)
            && 2 * labels.iter().filter(|label| is_fraction(label)).count() > labels.len()
            && 2 * labels.len() > 3 * self.rows.len()
    }

    /// Whether the first column names the rows, and the next two share their vertices.
    fn has_row_names(&self) -> bool {
        let (names, middle) = (self.values(0), self.values(1));
        self.width >= 3
            && self.rows.len() > 2
            && names.len() == self.rows.len()
            && names.is_disjoint(&middle)
            && !self.is_numeric(1)
            && !middle.is_disjoint(&self.values(2))
    }

    /// Whether each label is an edge, such as `0-1`, and none comes twice.
    fn are_edges(&self) -> bool {
        let is_edge = |label: &&str| arrows::is_edge(label) && label.len() < 12;
        let labels = self.labels();
        self.rows.len() > 2 && labels.len() == 2 * self.rows.len() && labels.iter().all(is_edge)
    }
}

/// A test, what the table looks like if it holds, and the remedy.
type Sign = (fn(&Sample) -> bool, &'static str, &'static str);

pub(super) fn check_first_rows(table: &Table) -> Result<(), ReadError> {
    let rows = Vec::from_iter(table.rows().take(SAMPLE).filter(|row| !row.filled().is_empty()));
    let sample = Sample { width: rows.iter().map(|row| row.data().len()).min().unwrap_or(0), rows };
    if sample.width < 2 {
        return Ok(());
    }
    let name_columns = "put a header such as \"id source target\" above the rows";
    let signs: [Sign; 7] = [
        (
            |s| s.are_permutations(),
            "each row is a permutation",
            "pass --format gap for the group that they generate",
        ),
        (
            |s| s.is_as_wide_as_long(),
            "there are as many columns as rows, or more",
            "pass --format matrix for a matrix, or put each edge on its own line",
        ),
        (|s| s.has_keyword(), "the first column hardly changes", name_columns),
        (
            |s| s.has_index() || s.has_row_names(),
            "the first column counts or names the rows",
            name_columns,
        ),
        (|s| s.are_lists(), "the further columns hold vertices", LISTS),
        (|s| s.are_coordinates(), "the rows look like points", "give the edges between them"),
        (|s| s.are_edges(), "each label looks like an edge", "pass --format arrows"),
    ];
    match signs.iter().find(|(holds, ..)| holds(&sample)) {
        Some((_, looks, remedy)) => Err(refusal(&sample.rows[0], looks, remedy)),
        None => Ok(()),
    }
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
            return Err(refusal(&first, &looks, remedy));
        }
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
