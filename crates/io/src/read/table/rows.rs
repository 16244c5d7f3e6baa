//! The rows of a text, split into fields as they are asked for.

use std::borrow::Cow;
use std::io::{Cursor, SeekFrom};

use super::fields::{separator, split_fields};
use super::{EDGES_MARK, column_names};
use crate::read::text::{content_lines, is_content};

/// The separator and the header are told from this many rows.
pub(super) const SAMPLE: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub(super) text: &'a str,
    /// `None` stands for white space.
    pub(super) separator: Option<char>,
    /// A semicolon, a comma or the dot of N-Triples that ends every line.
    terminator: Option<&'static str>,
    /// Whether a tab at the start of a line is no separator.
    is_indented: bool,
    /// Whether a line such as `#a,b` is a row, and no comment.
    has_hash_labels: bool,
}

pub(super) struct Row<'a> {
    pub(super) line: usize,
    pub(super) text: &'a str,
    pub(super) fields: Vec<Cow<'a, str>>,
}

impl<'a> Row<'a> {
    /// The fields without the empty ones at the end.
    pub(super) fn filled(&self) -> &[Cow<'a, str>] {
        &self.fields
            [..self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)]
    }

    /// The same, but also without attributes in braces or a comment after the first two.
    pub(super) fn data(&self) -> &[Cow<'a, str>] {
        let is_extra =
            |field: &Cow<str>| field.starts_with(['{', '#']) || ["%", "//"].contains(&&**field);
        let filled = self.filled();
        &filled[..filled.iter().skip(2).position(is_extra).map_or(filled.len(), |extra| extra + 2)]
    }

    /// The fields, if all are whole numbers from 0.
    pub(super) fn numbers(&self) -> Option<Vec<usize>> {
        self.data().iter().map(|field| number(field)).collect()
    }
}

/// Labels such as `007` and `+1` are no numbers.
pub(super) fn number(field: &str) -> Option<usize> {
    field.parse().ok().filter(|_| field == "0" || !field.starts_with(['0', '+']))
}

impl<'a> Table<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        // Excel's hint at a tab was trimmed.
        let lines = content_lines(text).map(|(_, line)| line).filter(|&line| line != "sep=");
        let sample = Vec::from_iter(lines.take(SAMPLE));
        let ends_all = |end: &&str| sample.iter().all(|line| line.ends_with(end));
        // The lines of a quoted field that spans several tell nothing.
        let mut is_quoted = false;
        let whole_rows = sample.iter().copied().enumerate().filter(|&(index, line)| {
            let (was_quoted, is_odd) = (is_quoted, line.matches('"').count() % 2 == 1);
            is_quoted ^= is_odd;
            index == 0 || !(was_quoted || is_odd)
        });
        let of_header = sample.first().and_then(|first| column_names::separator(first));
        let separator = of_header
            .or_else(|| separator(&Vec::from_iter(whole_rows.map(|(_, line)| line))))
            .filter(|_| !text.starts_with(EDGES_MARK));
        let mut raw_lines = text.lines().filter(|line| is_content(line.trim().as_bytes())).skip(1);
        Self {
            text,
            separator,
            terminator: [";", ",", " ."]
                .into_iter()
                .find(ends_all)
                .filter(|_| !text.starts_with(EDGES_MARK)),
            is_indented: raw_lines.next().is_none_or(|second| second.starts_with('\t')),
            has_hash_labels: false,
        }
    }

    pub(super) fn with_hash_labels(&self) -> Self {
        Self { has_hash_labels: true, ..*self }
    }

    pub(super) fn rows(&self) -> Rows<'a> {
        Rows { table: *self, position: 0, line: 0, keeps_blanks: false, records: None }
    }

    pub(super) fn line_count(&self) -> usize {
        1 + memchr::memchr_iter(b'\n', self.text.as_bytes()).count()
    }

    /// Whether its first rows and its last have two fields each, which rules out most readings.
    pub(super) fn has_two_columns(&self) -> bool {
        let last_line = self.text.trim_end().rsplit('\n').next().unwrap_or("");
        let last = Self { text: last_line, ..*self }.rows();
        self.rows().take(SAMPLE).chain(last).all(|row| row.data().len() == 2)
    }
}

pub(super) struct Rows<'a> {
    table: Table<'a>,
    /// The bytes and the lines that have been passed.
    pub(super) position: usize,
    pub(super) line: usize,
    /// Whether an empty line is a row with no fields.
    pub(super) keeps_blanks: bool,
    records: Option<csv::Reader<Cursor<&'a [u8]>>>,
}

impl<'a> Rows<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.table.text[self.position..]
    }

    pub(super) fn separator(&self) -> Option<char> {
        self.table.separator
    }

    /// The rows among the last `count` lines that are still to come.
    pub(super) fn last_few(mut self, count: usize) -> Self {
        let rest = self.rest().trim_end().as_bytes();
        let skipped = memchr::memrchr_iter(b'\n', rest).nth(count - 1).map_or(0, |at| at + 1);
        self.line += memchr::memchr_iter(b'\n', &rest[..skipped]).count();
        self.position += skipped;
        self
    }

    fn is_row(&self, line: &str) -> bool {
        let is_label = self.table.has_hash_labels
            && line.starts_with('#')
            && split_fields(line, self.table.separator).nth(1).is_some()
            && !line.starts_with("# ");
        (is_content(line.as_bytes()) && line != "sep=") || is_label
    }

    /// The record at `start` by the standard of CSV, where a quoted field may span lines, and its text.
    /// `None` if it departs from that standard.
    fn record(&mut self, start: usize, separator: char) -> Option<(Vec<Cow<'a, str>>, &'a str)> {
        let text = self.table.text;
        let records = self.records.get_or_insert_with(|| {
            let mut builder = csv::ReaderBuilder::new();
            builder
                .delimiter(separator as u8)
                .has_headers(false)
                .flexible(true)
                .buffer_capacity(128);
            builder.from_reader(Cursor::new(text.as_bytes()))
        });
        records.seek_raw(SeekFrom::Start(start as u64), csv::Position::new()).ok()?;
        let mut record = csv::StringRecord::new();
        records.read_record(&mut record).ok()?;
        let raw =
            text.get(start..start + records.position().byte() as usize)?.trim_end_matches('\n');

        // The crate forgives stray quotes, so each field is checked against the text that it came from.
        let (mut rest, mut fields) = (raw, Vec::new());
        for field in &record {
            let is_quoted = rest.starts_with('"');
            let written = if is_quoted {
                format!("\"{}\"", field.replace('"', "\"\""))
            } else {
                field.into()
            };
            rest = rest
                .strip_prefix(&written)
                .filter(|_| is_quoted || !field.trim_start().starts_with(['"', '(']))?;
            rest = rest.strip_prefix(separator).unwrap_or(rest);
            fields.push(Cow::from(if is_quoted { field } else { field.trim() }.to_owned()));
        }
        Some((fields, raw))
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        let Table { separator, terminator, is_indented, .. } = self.table;
        loop {
            let (start, raw) = (self.position, self.rest().split_inclusive('\n').next()?);
            (self.position, self.line) = (start + raw.len(), self.line + 1);
            // Files that were joined end to end have a mark at each seam.
            let unmarked = raw.trim_start_matches('\u{feff}');
            let (line, text) = (self.line, unmarked.trim_ascii());
            if text.is_empty() && self.keeps_blanks {
                return Some(Row { line, text, fields: Vec::new() });
            } else if !self.is_row(text) {
                continue;
            }
            let is_plain_start =
                unmarked.len() == raw.len() && !(is_indented && raw.starts_with('\t'));
            if let Some(separator) = separator.filter(|_| is_plain_start && text.contains('"'))
                && let Some((fields, text)) = self.record(start, separator)
            {
                self.position = (start + text.len() + 1).min(self.table.text.len());
                self.line += text.matches('\n').count();
                return Some(Row { line, text, fields });
            }
            let keeps_tabs = separator == Some('\t') && !is_indented;
            let bare = if keeps_tabs { unmarked.trim_end() } else { text };
            let bare = terminator.and_then(|end| bare.strip_suffix(end)).unwrap_or(bare);
            return Some(Row { line, text, fields: split_fields(bare, separator).collect() });
        }
    }
}
