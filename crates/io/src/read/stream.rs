//! Tells what a source holds, and hands it to the reader of that format.

use std::path::Path;

use toroidal_core::{Graph, Subject};

use super::binary::{self, Binary};
use super::found::Found;
use super::markup::{self, dot, gexf, gml, graphml};
use super::source::{self, ByteSource, HEAD};
use super::text::TextReader;
use super::{
    Format, Graph6Lines, ReadOptions, advice, dimacs, dreadnaut, foreign, gap, graph6, json, lists,
    market, mesh, numpy, pajek, plain_text, points, rotations, signature, systre,
};
use crate::ReadError;

type LineReader = fn(&mut TextReader, &ReadOptions) -> Result<Option<Subject>, ReadError>;
type MarkupReader = fn(&str, &ReadOptions) -> markup::Parsed;

pub(super) struct Stream {
    /// `None` for a name.
    pub(super) format: Option<Format>,
    pub(super) header: Vec<u8>,
    state: State,
}

enum State {
    /// One graph that is already made, with its record if that is not sparse6.
    Single(Box<Subject>, Option<Vec<u8>>),
    Lines(TextReader, LineReader),
    /// With the last graph, which incremental sparse6 builds on.
    Codes(TextReader, Option<Graph>),
    Records(Binary),
    /// A text whose grammar knows no lines.
    Markup(WholeText, MarkupReader),
    /// A text with no signature. Its first graph is read at once, as only that tells the format.
    Plain(WholeText, Option<Box<Result<Option<Found>, ReadError>>>),
    Finished,
}

#[derive(Default)]
struct WholeText {
    text: String,
    /// How much of it has been read.
    start: usize,
    /// Its bytes as they came, if records are kept.
    original: Vec<u8>,
}

impl WholeText {
    fn rest(&self) -> &str {
        &self.text[self.start..]
    }

    fn lines_read(&self) -> usize {
        memchr::memchr_iter(b'\n', &self.text.as_bytes()[..self.start]).count()
    }

    fn advance(&mut self, length: usize, options: &ReadOptions, record: &mut Vec<u8>) {
        let is_only_graph = self.start == 0 && self.text[length..].trim().is_empty();
        if options.keep_records && is_only_graph {
            record.append(&mut self.original);
        } else if options.keep_records {
            let first_line = self.original.split(|&byte| byte == b'\n').next().unwrap_or_default();
            let end = if first_line.ends_with(b"\r") { "\r\n" } else { "\n" };
            record.extend(
                self.rest()[..length].lines().flat_map(|line| [line, end]).flat_map(str::bytes),
            );
        }
        self.start += length;
    }
}

impl Stream {
    pub(super) fn of_named(subject: Subject) -> Self {
        Self { format: None, header: Vec::new(), state: State::Single(subject.into(), None) }
    }

    pub(super) fn open(
        input: ByteSource,
        origin: &str,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let (input, head) = source::open(input, options)?;
        let of = |format, state| Self { format: Some(format), header: Vec::new(), state };
        if let Some(format) =
            whole_file_format(&head, options.format).filter(|&own| options.may_guess(own))
        {
            let bytes = source::read_all(input, options, |_| Ok(()))?;
            let read = |options: &ReadOptions| match format {
                Format::Npy => numpy::read_npy(&bytes, options),
                Format::Npz => numpy::read_npz(&bytes, options),
                Format::Ply => Ok((format, mesh::read_ply(&bytes, options)?)),
                _ => Ok((format, mesh::read_stl(&bytes, options)?)),
            };
            let tried = |offer| Some(read(&options.for_trial(offer)).ok()?.1);
            let (format, subject) = read(options).map_err(|error| error.after_trying(tried))?;
            let subject = cosets(subject, format, options)?.into();
            return Ok(of(format, State::Single(subject, options.keep_records.then_some(bytes))));
        }
        if let Some(refusal) = foreign::refusal(&head) {
            return Err(ReadError::new(refusal));
        }
        if options.format.map_or_else(|| binary::is_binary(&head), Format::is_binary_code) {
            let (records, header) = Binary::open(input, &head, options)?;
            return Ok(Self { header, ..of(records.format, State::Records(records)) });
        }
        let (mut text, head) = TextReader::open(input, &head, options)?;
        let is_marked = head.starts_with(super::EDGES_MARK);
        let format =
            options.format.or_else(|| signature::format_of(&head, options).filter(|_| !is_marked));
        let mut whole = || {
            let mut whole = WholeText { text: text.rest(options)?, ..WholeText::default() };
            text.take_tape(&mut whole.original);
            Ok::<_, ReadError>(whole)
        };
        Ok(match format.map(|format| (format, line_reader(format), markup_reader(format))) {
            Some((Format::Graph6, ..)) => {
                text.expect(Format::Graph6, options);
                Self {
                    header: graph6::header(&head).into(),
                    ..of(Format::Graph6, State::Codes(text, None))
                }
            }
            Some((format @ (Format::Ply | Format::Stl), ..)) => {
                let options = ReadOptions { format: Some(format), ..options.clone() };
                let text = whole()?.text.trim_start().to_owned();
                Self::open(Box::new(std::io::Cursor::new(text)), origin, &options)?
            }
            Some((format, Some(read), _)) => {
                text.expect(format, options);
                of(format, State::Lines(text, read))
            }
            Some((format, _, Some(read))) => of(format, State::Markup(whole()?, read)),
            _ => {
                let text = whole()?;
                let extension = Path::new(origin.trim_end_matches(".gz")).extension();
                let first =
                    plain_text::read(text.rest(), extension.and_then(|e| e.to_str()), options);
                let first = match format {
                    None => first.map_err(|error| advice::on_text(error, text.rest(), options)),
                    Some(_) => first,
                };
                let found = first.as_ref().ok().and_then(|found| Some(found.as_ref()?.format));
                of(
                    found.or(format).unwrap_or(Format::Edges),
                    State::Plain(text, Some(first.into())),
                )
            }
        })
    }

    pub(super) fn is_finished(&self) -> bool {
        matches!(self.state, State::Finished)
    }

    pub(super) fn finish(&mut self) {
        self.state = State::Finished;
    }

    pub(super) fn next_lines(
        &mut self,
        first: usize,
        options: &ReadOptions,
    ) -> Option<Graph6Lines> {
        let State::Codes(text, last) = &mut self.state else { return None };
        let is_unchanged =
            options.subgroup.is_none() && !options.largest_component && !options.remakes_map();
        is_unchanged.then(|| Graph6Lines::take(text, last, first, options))?
    }

    /// The next graph. Its bytes are put into `record`, if `options` ask for that.
    pub(super) fn read(
        &mut self,
        options: &ReadOptions,
        record: &mut Vec<u8>,
    ) -> Result<Option<Subject>, ReadError> {
        record.clear();
        let mut format = self.format.unwrap_or(Format::Edges);
        let subject = match &mut self.state {
            State::Lines(text, read) => {
                let subject = read(text, options);
                text.take_tape(record);
                subject?
            }
            State::Codes(text, last) => graph6::read(text, last, options, record)?,
            State::Records(records) => records.read(options, record)?,
            State::Markup(text, read) => {
                let (subject, length) = read(text.rest(), options);
                text.advance(length, options, record);
                subject.map_err(|error| error.on_line(1 + text.lines_read()))?
            }
            State::Plain(text, first) => {
                let next = || plain_text::read_further(text.rest(), format, options);
                let found = first.take().map_or_else(next, |first| *first);
                let found = found.map_err(|error| error.after_lines(text.lines_read()))?;
                found.map(|found| {
                    text.advance(found.length, options, record);
                    if text.rest().is_empty() {
                        *text = WholeText::default();
                    }
                    format = found.format;
                    found.subject
                })
            }
            other => {
                let State::Single(subject, bytes) = std::mem::replace(other, State::Finished)
                else {
                    return Ok(None);
                };
                if options.keep_records {
                    *record = bytes.unwrap_or_else(|| crate::sparse6::sparse6(&subject.graph));
                }
                return Ok(Some(*subject));
            }
        };
        subject.map(|subject| cosets(subject, format, options)).transpose()
    }
}

/// The Schreier graph, if one is asked for. The reader of groups has made it already.
pub(super) fn cosets(
    subject: Subject,
    format: Format,
    options: &ReadOptions,
) -> Result<Subject, ReadError> {
    match options.subgroup.as_ref().filter(|_| format != Format::Gap) {
        Some(words) => Ok(subject.schreier_graph(words)?),
        None => Ok(subject),
    }
}

/// The formats that are read from all their bytes at once. An array may be asked to mean anything.
fn whole_file_format(head: &[u8], asked: Option<Format>) -> Option<Format> {
    match asked {
        _ if head.starts_with(numpy::MARK) => Some(Format::Npy),
        _ if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") => {
            Some(Format::Npz)
        }
        Some(Format::Npy | Format::Npz | Format::Ply | Format::Stl) => asked,
        None if head.starts_with(b"ply\nformat") || head.starts_with(b"ply\r\nformat") => {
            Some(Format::Ply)
        }
        None if mesh::is_binary_stl(head, head.len() < HEAD) => Some(Format::Stl),
        _ => None,
    }
}

fn line_reader(format: Format) -> Option<LineReader> {
    Some(match format {
        Format::Adjacency => lists::read_adjacency,
        Format::Dimacs => dimacs::read,
        Format::Gap => gap::read,
        Format::GroupsAndGraphs => lists::read_groups_and_graphs,
        Format::Json => json::read,
        Format::MatrixMarket => market::read,
        Format::Obj => mesh::read_obj,
        Format::Off => mesh::read_off,
        Format::Pajek => pajek::read,
        Format::Plantri => rotations::read_ascii,
        Format::Points => points::read,
        Format::Systre => systre::read,
        _ => return None,
    })
}

fn markup_reader(format: Format) -> Option<MarkupReader> {
    Some(match format {
        Format::Dot => dot::read,
        Format::Dreadnaut => dreadnaut::read,
        Format::Gexf => gexf::read,
        Format::Gml => gml::read,
        Format::GraphMl => graphml::read,
        _ => return None,
    })
}
