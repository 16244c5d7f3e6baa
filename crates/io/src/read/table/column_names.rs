//! The names that a header gives to the two ends of an edge.

use std::borrow::Cow;

use super::fields::split_fields;

/// A header has its names among so many columns.
const MOST_COLUMNS: usize = 64;

pub(super) const HEADERS: [[&str; 2]; 16] = [
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["from", "to"],
    ["tail", "head"],
    ["start", "end"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["sourceid", "targetid"],
    ["origin", "destination"],
    ["parent", "child"],
    ["[,1]", "[,2]"],
    ["fromnodeid", "tonodeid"],
];

pub(super) fn position(row: &[Cow<str>], name: &str) -> Option<usize> {
    row.iter().position(|word| {
        word.len() < 20 && word.to_lowercase().replace([' ', '_', '-'], "") == name
    })
}

pub(super) fn ends_named(row: &[Cow<str>], headers: &[[&str; 2]]) -> Option<[usize; 2]> {
    headers.iter().find_map(|&[from, to]| Some([position(row, from)?, position(row, to)?]))
}

/// The separator of `line`, if that is a header.
pub(super) fn separator(line: &str) -> Option<char> {
    ['\t', ';', ','].into_iter().find(|&separator| {
        let fields = Vec::from_iter(split_fields(line, Some(separator)).take(MOST_COLUMNS));
        ends_named(&fields, &HEADERS).is_some()
    })
}
