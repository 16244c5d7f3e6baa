//! Edge lists: two labels on each line, and any further columns ignored.
//!
//! Columns are separated by tabs, semicolons, commas or spaces, whichever the first rows use, and
//! may be quoted. A header such as `Source,Target` is skipped, with any title above it.

use std::borrow::Cow;

use toroidal_core::{FaceList, Graph, Subject};

use super::names::{Names, TABLE_LIMIT};
use super::text::TextReader;
use super::{ReadOptions, faces};
use crate::ReadError;
use crate::error::quoted;

/// The separator and the header are told from this many rows.
const SAMPLE: usize = 64;

const HEADERS: [[&str; 2]; 12] = [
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
    ["fromnodeid", "tonodeid"],
];

pub(super) fn read(
    text: &mut TextReader,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let mut sample: Vec<(usize, String)> = Vec::new();
    while sample.len() < SAMPLE
        && let Some((number, line)) = text.next_content()?
    {
        sample.push((number, line.into()));
    }
    // Excel's hint at a tab, which was trimmed.
    sample.retain(|(_, line)| line != "sep=");
    let separator = separator(&sample);
    let rows: Vec<Vec<Cow<str>>> =
        sample.iter().map(|(_, row)| fields(row, separator).collect()).collect();
    let header = header(&rows);
    let guessing = options.format.is_none() && header.is_none();
    if guessing && has_unknown_header(&rows) {
        let cause = format!(
            "{} looks like a header; put # before it, or pass --format edges if it is an edge",
            quoted(&sample[0].1)
        );
        return Err(ReadError::at(sample[0].0, cause));
    }

    let mut list = List { separator, polygons: guessing.then(Vec::new), ..List::default() };
    list.columns = header.map(|(_, columns)| columns).filter(|&columns| columns != [0, 1]);
    for (number, line) in &sample[header.map_or(0, |(row, _)| row + 1)..] {
        list.add(*number, line)?;
    }
    loop {
        if list.columns.is_none() && list.polygons.is_none() {
            // Looked up together, so that the cache misses overlap.
            let first = list.edges.len();
            text.take_raw_lines(|bytes| list.add_plain(bytes));
            list.names.index_numbers(list.edges[first..].as_flattened_mut());
        }
        let Some((number, line)) = text.next_content()? else { break };
        list.add(number, &line)?;
        options
            .check_size(list.names.len(), list.edges.len())
            .map_err(|error| error.on_line(number))?;
    }
    options.check_size(list.names.len(), list.edges.len())?;
    if list.edges.is_empty() {
        return Ok(None);
    }
    // Weights all but never close up into a surface, so rows that do are faces.
    let surface =
        list.polygons.as_ref().and_then(|faces| FaceList::new(list.names.len(), faces).ok());
    if let Some(surface) = surface.filter(FaceList::is_closed) {
        return faces::subject(&surface, list.names.into_labels(), options).map(Some);
    }
    list.forget_polygons();
    let edges = list.edges.into_iter().map(|[u, v]| (u as usize, v as usize));
    let graph = Graph::new(list.names.len(), edges).map_err(ReadError::new)?;
    Ok(Some(Subject::from(graph).with_labels(list.names.into_labels())))
}

#[derive(Default)]
struct List {
    separator: Option<char>,
    /// Those of the two ends, if they are not the first two.
    columns: Option<[usize; 2]>,
    names: Names,
    edges: Vec<[u32; 2]>,
    /// The whole rows, for as long as they could be faces.
    polygons: Option<Vec<Vec<usize>>>,
}

impl List {
    fn add(&mut self, number: usize, line: &str) -> Result<(), ReadError> {
        let mut row = fields(line, self.separator);
        let ends = match self.columns {
            Some(columns) => columns.map(|column| fields(line, self.separator).nth(column)),
            None => [row.next(), row.next()],
        };
        let [Some(u), Some(v)] = ends.map(|label| label.filter(|label| !label.is_empty())) else {
            if fields(line, self.separator).all(|field| field.is_empty()) {
                return Ok(());
            }
            let is_open = line.matches('"').count() % 2 == 1;
            let hint =
                if is_open { "; a quote is left open, and a label cannot span lines" } else { "" };
            let cause = format!("an edge needs two labels, but the line is {}{hint}", quoted(line));
            return Err(ReadError::at(number, cause));
        };
        let (u, v) = (self.names.index(&u), self.names.index(&v));
        self.edges.push([u as u32, v as u32]);
        if let Some(polygons) = &mut self.polygons {
            let rest = row.filter(|label| !label.is_empty()).map(|label| self.names.index(&label));
            let corners: Vec<usize> = [u, v].into_iter().chain(rest).collect();
            if faces::flaw(&corners).is_some() {
                self.forget_polygons();
            } else {
                polygons.push(corners);
            }
        }
        Ok(())
    }

    /// Adds a line of just two plain numbers, as large files have them, and returns its length.
    /// The numbers are not yet turned into indices.
    fn add_plain(&mut self, bytes: &[u8]) -> Option<usize> {
        let number = |start: usize| {
            let digits = bytes[start..].iter().take(9).take_while(|byte| byte.is_ascii_digit());
            let (value, end) = digits.fold((0, start), |(value, end), digit| {
                (10 * value + usize::from(digit - b'0'), end + 1)
            });
            (end > start && value < TABLE_LIMIT && (bytes[start] != b'0' || end == start + 1))
                .then_some((value, end))
        };
        let (u, middle) = number(0)?;
        (char::from(*bytes.get(middle)?) == self.separator.unwrap_or(' ')).then_some(())?;
        let (v, end) = number(middle + 1)?;
        let length = match bytes[end..] {
            [b'\n', ..] => end + 1,
            [b'\r', b'\n', ..] => end + 2,
            _ => return None,
        };
        self.edges.push([u as u32, v as u32]);
        Some(length)
    }

    /// Also drops the names that only further columns brought in.
    fn forget_polygons(&mut self) {
        if self.polygons.take().is_some() {
            let old = std::mem::take(&mut self.names);
            let ends = self.edges.as_flattened_mut().iter_mut();
            ends.for_each(|end| *end = self.names.adopt(&old, *end as usize) as u32);
        }
    }
}

/// The row of the header, and the columns of the two ends.
fn header(rows: &[Vec<Cow<str>>]) -> Option<(usize, [usize; 2])> {
    let columns = |row: &[Cow<str>]| {
        let find = |name| {
            row.iter().position(|word| word.to_lowercase().replace([' ', '_', '-'], "") == name)
        };
        HEADERS.iter().find_map(|&[from, to]| Some([find(from)?, find(to)?]))
    };
    let (row, columns) =
        rows.iter().take(5).enumerate().find_map(|(index, row)| Some((index, columns(row)?)))?;
    // In a flow network, "source" and "target" may well be vertices.
    let words = columns.map(|column| rows[row][column].clone());
    let others = rows.iter().enumerate().filter(|&(other, _)| other != row);
    let reused =
        others.flat_map(|(_, other)| other.iter().take(2)).any(|label| words.contains(label));
    (!reused).then_some((row, columns))
}

/// Whether words stand above columns of numbers.
fn has_unknown_header(rows: &[Vec<Cow<str>>]) -> bool {
    let is_number = |label: &Cow<str>| label.parse::<i64>().is_ok();
    rows.len() > 3
        && rows[0].len() >= 2
        && !rows[0].iter().take(2).any(is_number)
        && rows[1..].iter().flat_map(|row| row.iter().take(2)).all(is_number)
}

/// `None` stands for white space.
fn separator(sample: &[(usize, String)]) -> Option<char> {
    let holds = |line: &str, separator: char| {
        let are_paired = line.matches('"').count().is_multiple_of(2);
        line.split('"').step_by(if are_paired { 2 } else { 1 }).any(|part| part.contains(separator))
    };
    let splits = |separator: char, line: &str| {
        let words: Vec<Cow<str>> = fields(line, None).take(2).collect();
        let inner = |word: &Cow<str>| word.trim_matches(separator).matches(separator).count();
        // Labels such as 0,1 or (0,1) hold the separator themselves.
        let in_labels =
            words.len() == 2 && inner(&words[0]) > 0 && inner(&words[0]) == inner(&words[1]);
        let first = fields(line, Some(separator)).next().unwrap_or_default();
        let in_attributes = first.contains(" {") || first.contains(" #");
        holds(line, separator)
            && fields(line, Some(separator)).count() > 1
            && !in_labels
            && !in_attributes
    };
    let used = |&separator: &char| {
        let with = sample.iter().filter(|(_, line)| splits(separator, line)).count();
        // The first lines may be a title.
        let without = sample
            .iter()
            .skip_while(|(_, line)| separator != '\t' && !holds(line, separator))
            .filter(|(_, line)| !holds(line, separator));
        let spaced = without.filter(|(_, line)| fields(line, None).count() > 1).count();
        2 * with >= sample.len() && (spaced == 0 || (separator != '\t' && with > 4 * spaced))
    };
    ['\t', ';', ','].into_iter().find(used)
}

/// The fields of a row, trimmed and unquoted. A tuple such as `(0, 1)` is one field.
pub(super) fn fields(line: &str, separator: Option<char>) -> impl Iterator<Item = Cow<'_, str>> {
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
                .find(')')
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
