//! A token that is unlike its neighbours is the syntax of a format that we do not know, and no label.

use std::collections::HashMap;

use super::header;
use super::rows::{Row, Table, number};
use super::sample::SAMPLE;
use crate::error::quoted;
use crate::{Format, ReadError};

/// So many rows at the end are looked at too.
const LAST_ROWS: usize = 4;
/// Words with which a line of a header or a footer may begin.
const KEYWORDS: [&str; 17] = [
    "n",
    "nodes",
    "vertices",
    "order",
    "size",
    "dimension",
    "edges",
    "arcs",
    "links",
    "graph",
    "digraph",
    "network",
    "begin",
    "eof",
    "data",
    "version",
    "section",
];

/// The tokens that would be labels, with how often each comes.
struct Tokens<'a> {
    counts: HashMap<&'a str, usize>,
    /// Whether three in four are numbers.
    are_numbers: bool,
}

fn is_number(token: &str) -> bool {
    token.parse::<i64>().is_ok()
}

fn has_no_letter(token: &str) -> bool {
    token.chars().all(|letter| letter.is_ascii_punctuation())
}

impl Tokens<'_> {
    /// Whether `token` has a `mark` that at least a third of the others lack.
    fn stands_out(&self, token: &str, mark: impl Fn(&str) -> bool) -> bool {
        mark(token)
            && 3 * self.counts.keys().filter(|other| !mark(other)).count() >= self.counts.len()
    }

    /// What `token` looks like, if that is no label. Among words, much that has signs in it is a word too.
    fn oddity(&self, token: &str, begins_row: bool, is_at_rim: bool) -> Option<&'static str> {
        if is_number(token) {
            return None;
        }
        let is_rare = self.counts[token] == 1;
        let is_suspect = self.are_numbers || (is_rare && is_at_rim);
        let is_ended = |own: &str| {
            own.strip_suffix([':', ';', ','])
                .is_some_and(|bare| is_number(bare) || self.counts.contains_key(bare))
        };
        let is_heading = |own: &str| {
            own.strip_prefix(['*', '\\', '!'])
                .is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        };
        let is_bracket = |own: &str| own.chars().all(|letter| "{}[]()<>".contains(letter));
        if (self.are_numbers || begins_row || is_number(token.trim_end_matches([':', ';', ','])))
            && self.stands_out(token, is_ended)
        {
            Some("ends in a separator")
        } else if is_suspect && self.stands_out(token, |own| own.contains('=')) {
            Some("looks like a setting")
        } else if is_rare
            && begins_row
            && (self.are_numbers || token.starts_with('*'))
            && self.stands_out(token, is_heading)
            || self.are_numbers
                && is_rare
                && begins_row
                && (token.ends_with(':') || KEYWORDS.contains(&&*token.to_lowercase()))
        {
            Some("looks like a heading")
        } else if (self.are_numbers || is_rare && is_bracket(token))
            && self.stands_out(token, has_no_letter)
        {
            Some("is a sign")
        } else {
            None
        }
    }
}

/// The fields of `row` that this `format` takes for labels. Quotes vouch for whatever they hold.
fn labels<'a>(row: &'a Row, format: Format) -> impl Iterator<Item = &'a str> {
    let most = if matches!(format, Format::Edges | Format::Counted) { 2 } else { usize::MAX };
    // Magma ends each list with a semicolon.
    let fields = row
        .data()
        .split_last()
        .filter(|(last, _)| *last == ";")
        .map_or(row.data(), |(_, rest)| rest);
    fields
        .iter()
        .take(if row.text.contains('"') { 0 } else { most })
        .map(|own| &**own)
        .filter(|own| !own.is_empty())
}

pub(super) fn check(table: &Table, format: Format) -> Result<(), ReadError> {
    use Format::{Adjlist, Counted, Edges, Faces, Sif, Simplices};
    let is_vouched = || {
        table.text.starts_with(super::EDGES_MARK) || (format == Edges && header::is_named(table))
    };
    if !matches!(format, Adjlist | Counted | Edges | Faces | Sif | Simplices) || is_vouched() {
        return Ok(());
    }
    let mut first = table.rows();
    let is_title = |row: &Row| format == Adjlist && super::adjacency::is_magma_title(row);
    let mut rows = Vec::from_iter(first.by_ref().skip_while(is_title).take(SAMPLE));
    rows.extend(first.last_few(LAST_ROWS));
    let mut counts = HashMap::new();
    rows.iter()
        .flat_map(|row| labels(row, format))
        .for_each(|token| *counts.entry(token).or_default() += 1);
    let numbers: usize =
        counts.iter().filter(|(token, _)| is_number(token)).map(|(_, count)| count).sum();
    let tokens = Tokens { are_numbers: 4 * numbers >= 3 * counts.values().sum::<usize>(), counts };
    let refusal = |row: &Row, token, looks| {
        Err(ReadError::at(
            row.line,
            format_args!("{} {looks}, unlike the labels round it", quoted(token)),
        ))
    };
    let mut seen = std::collections::HashSet::new();
    for (index, row) in rows.iter().enumerate() {
        let is_at_rim = index < 2 || index + 1 == rows.len();
        for (place, token) in labels(row, format)
            .enumerate()
            .filter(|&(place, token)| seen.insert((place == 0, token)))
        {
            if let Some(looks) = tokens.oddity(token, place == 0, is_at_rim) {
                return refusal(row, token, looks);
            }
        }
    }
    if let [_, _, .., last] = &rows[..]
        && last.data().iter().all(|own| own == "-1")
        && tokens.counts.get("-1") == Some(&last.data().len())
        && tokens.counts.keys().filter(|own| own.starts_with('-')).count() == 1
    {
        return refusal(last, "-1", "seems to mark the end");
    }
    // In three columns, it is a weight.
    let is_ended = |row: &Row| {
        row.data().split_last().is_some_and(|(last, rest)| {
            last == "-1" && rest.iter().all(|own| number(own).is_some())
        })
    };
    let has_lists = rows.iter().any(|row| row.data().len() > 3);
    if rows.len() > 2 && has_lists && rows[1..].iter().all(is_ended) {
        return refusal(&rows[1], "-1", "ends every row");
    }
    Ok(())
}
