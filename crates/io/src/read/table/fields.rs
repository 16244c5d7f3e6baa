//! Finds the separator of a table, and splits a line at it.
//!
//! This is more lenient than the standard of CSV, which `rows` follows where a line has quotes: spaces
//! may separate fields or stand round them, and a tuple needs no quotes.

use std::borrow::Cow;

use crate::read::builder::weight;

/// The search for the end of a tuple goes no further, so that a line of open brackets stays quick.
const MOST_TUPLE: usize = 1000;

/// `None` stands for white space.
pub(super) fn separator(sample: &[&str]) -> Option<char> {
    let holds = |line: &str, separator: char| {
        let are_paired = line.matches('"').count().is_multiple_of(2);
        line.split('"').step_by(if are_paired { 2 } else { 1 }).any(|part| part.contains(separator))
    };
    let splits = |separator: char, line: &str| {
        let words: Vec<Cow<str>> = split_fields(line, None).take(2).collect();
        let inner = |word: &Cow<str>| word.trim_matches(separator).matches(separator).count();
        // Labels such as 0,1 or (0,1) hold the separator themselves.
        let in_labels =
            words.len() == 2 && inner(&words[0]) > 0 && inner(&words[0]) == inner(&words[1]);
        let is_tuple = |word: &Cow<str>| {
            word.starts_with('(') && word.ends_with(')') && word.matches('(').count() == 1
        };
        let in_labels = in_labels
            || (separator == ',' && words.len() == 2 && is_tuple(&words[0]) && words[1] != ",");
        let first = split_fields(line, Some(separator)).next().unwrap_or_default();
        let in_attributes = first.contains(" {") || first.contains(" #");
        holds(line, separator)
            && line.trim_end_matches(separator).contains(separator)
            && split_fields(line, Some(separator)).nth(1).is_some()
            && !in_labels
            && !in_attributes
    };
    let used = |&separator: &char| {
        let with = sample.iter().filter(|line| splits(separator, line)).count();
        // The first lines may be a title.
        let without = sample
            .iter()
            .skip_while(|line| separator != '\t' && !holds(line, separator))
            .filter(|line| !holds(line, separator));
        let spaced = without.filter(|line| split_fields(line, None).count() > 1).count();
        2 * with >= sample.len() && (spaced == 0 || (separator != '\t' && with > 4 * spaced))
    };
    // R prints a matrix with spaces, under headings such as [,1].
    ['\t', ';', ',']
        .into_iter()
        .find(used)
        .filter(|_| !sample.iter().take(1).any(|line| line.starts_with("[,1]")))
}

/// The fields of a row, trimmed and unquoted. A tuple such as `(0, 1)` is one field.
pub(in crate::read) fn split_fields(
    line: &str,
    separator: Option<char>,
) -> impl Iterator<Item = Cow<'_, str>> {
    let is_separator =
        move |c: char| separator.map_or(c.is_whitespace(), |separator| c == separator);
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest?.trim_start_matches(|c: char| c.is_whitespace() && Some(c) != separator);
        if text.is_empty() && separator.is_none() {
            return None;
        }
        let ends_field = |end: &usize| {
            text[*end..].starts_with(is_separator)
                || text[*end..].trim_start_matches(' ').chars().next().is_none_or(is_separator)
        };
        let enclosed = match text.as_bytes().first() {
            Some(b'"') => closing_quote(text).filter(ends_field),
            Some(b'(') => text
                .bytes()
                .take(MOST_TUPLE)
                .position(|byte| byte == b')')
                .map(|at| at + 1)
                .filter(|&end| text[..end].contains(','))
                .filter(ends_field),
            _ => None,
        };
        let from = enclosed.unwrap_or(0);
        let (tail, after) = text[from..].split_once(is_separator).unzip();
        rest = after;
        Some(match enclosed {
            Some(end) if text.starts_with('"') => text[1..end - 1].replace("\"\"", "\"").into(),
            _ => text[..tail.map_or(text.len(), |tail| from + tail.len())].trim_end().into(),
        })
    })
}

/// The index after the quote that closes the one at the start. A doubled quote closes nothing.
fn closing_quote(text: &str) -> Option<usize> {
    let mut end = 1;
    loop {
        end += text[end..].find('"')? + 1;
        if !text[end..].starts_with('"') {
            return Some(end);
        }
        end += 1;
    }
}

pub(super) fn weight_in_braces(line: &str) -> Option<f64> {
    let (_, attributes) = line.rsplit_once('{')?;
    let (_, value) = attributes.split_once("'weight':").or(attributes.split_once("\"weight\":"))?;
    weight(value.split([',', '}', ')']).next()?.rsplit('(').next()?)
}

/// R and Sage print a dot for the 0 of a sparse matrix. `007` is a label.
pub(super) fn entry(cell: &str) -> Option<f64> {
    match cell {
        "0" | "." | "False" | "FALSE" | "false" => Some(0.0),
        "1" | "True" | "TRUE" | "true" => Some(1.0),
        _ if cell.starts_with('0') && cell.bytes().all(|byte| byte.is_ascii_digit()) => None,
        _ => weight(cell),
    }
}
