//! Graphs as expressions of a programming language: Python, Sage, GAP, Magma, Maple, Mathematica, MATLAB,
//! Julia, R, JavaScript and JSON.
//!
//! One small parser knows their brackets, and the shape of what it finds says what is meant. Nothing is
//! ever run, and a function that we do not know is refused.

mod assignment;
mod calls;
mod node_link;
mod parser;
mod reading;
mod rows;
mod shape;
mod statements;
mod value;

use toroidal_core::Subject;

use super::table::first_fields;
use super::text::content_lines;
use super::{Format, ReadOptions};
use crate::ReadError;
use crate::read::found::Found;
use reading::Reading;
use value::{Bracket, Value};

/// Whether `text` begins like an expression, and not like an edge list whose labels have brackets.
pub(super) fn begins(text: &str) -> bool {
    let lines = Vec::from_iter(content_lines(text).take(4).map(|(_, line)| line));
    let Some(&first) = lines.first() else { return false };
    let has_brackets = lines.iter().any(|line| line.contains(['(', '[', '{']));
    if !has_brackets || first.starts_with("[,1]") || (first.contains('×') && first.ends_with(':'))
    {
        return false;
    }
    if statements::is_code(first) {
        return true;
    }
    let opener = first.trim_start_matches(|c: char| c.is_alphanumeric() || "_.".contains(c));
    let is_call = opener.len() < first.len() && opener.starts_with(['(', '[', '<']);
    if !is_call && !first.starts_with(['(', '[', '{']) {
        return false;
    }
    let is_whole = |label: &str| {
        label.matches(['(', '[', '{', '<']).count() == label.matches([')', ']', '}', '>']).count()
    };
    let are_labels = |fields: &Vec<String>| match &fields[..] {
        [u, v, further @ ..] => {
            let is_further_pair = further.first().is_some_and(|third| {
                third.starts_with(['(', '['])
                    || (third.starts_with('{') && u.starts_with('{') && third != "{}")
            });
            is_whole(u)
                && is_whole(v)
                && !v.is_empty()
                && !is_further_pair
                && !u.ends_with([',', ';'])
                && !super::arrows::is_sign(v)
        }
        _ => false,
    };
    let is_list = lines.len() == 1 && first.contains("), (")
        || lines.iter().any(|line| line.ends_with([',', ';']));
    is_list || !first_fields(text).iter().all(are_labels)
}

/// Whether `text` begins with a list of lists, which no label of an edge list does.
pub(super) fn is_nested_list(text: &str) -> bool {
    let start = content_lines(text).take(3).flat_map(|(_, line)| line.chars().take(200));
    let start = String::from_iter(start.filter(|letter| !letter.is_whitespace()));
    let shape = start.replace(['(', '{'], "[");
    shape.contains("[[") && begins(text)
}

/// The first graph of `text`.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Option<Found>, ReadError> {
    let Some(statement) = statements::first_graph(text, options)? else { return Ok(None) };
    let mut reading = Reading::new(&text[statement.start..statement.end], options);
    for (name, value) in &statement.others {
        reading.take_variable(name, value);
    }
    let line = || 1 + text[..statement.start].matches('\n').count();
    let (format, mut subject) =
        reading.read(&statement.value).map_err(|error| error.on_line(line()))?;
    if matches!(format, Format::Faces | Format::Gap) {
        subject.name = statement.name.map(Into::into);
    }
    Ok(Some(Found { format, subject, length: statement.end }))
}

/// A table of numbers, as if NumPy had printed it.
pub(super) fn read_array(
    table: &[Vec<f64>],
    options: &ReadOptions,
) -> Result<(Format, Subject), ReadError> {
    let row = |row: &Vec<f64>| {
        Value::List(
            Bracket::Square,
            row.iter().map(|x| Value::Word(x.to_string().into())).collect(),
        )
    };
    Reading::new("", options).read(&Value::List(Bracket::Array, table.iter().map(row).collect()))
}
