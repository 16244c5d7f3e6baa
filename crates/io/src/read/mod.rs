//! From a path, a stream or a name to the graphs that it holds.

mod binary;
mod detect;
mod dimacs;
mod dot;
mod edge_list;
mod faces;
mod gap;
mod gml;
mod graph6;
mod graphml;
mod json;
mod lists;
mod matrix;
mod mesh;
mod named;
mod names;
mod nodes;
mod rotations;
mod source;
mod text;

use std::fs::File;
use std::io::{Cursor, ErrorKind, Read};
use std::path::Path;

use toroidal_core::{DEFAULT_SIZE_LIMIT, Graph, Subject, check_size};

use crate::{ReadError, ReadErrorKind};
use binary::Binary;
use text::TextReader;

pub use detect::Format;
pub use graph6::Graph6Lines;

const EMPTY: &str = "there is no graph in it: it is empty";

/// How to read. Start from the default and change fields.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, or `None` to tell it from the content.
    pub format: Option<Format>,
    /// Take only the graph, and forget its faces, rotations or drawing.
    pub ignore_embedding: bool,
    /// Also drop loops, and all but the first of parallel edges.
    pub simplify: bool,
    /// Take each edge as an arc from its first end to its second, whatever the format says.
    pub directed: bool,
    /// Label the elements of a group with shortest words in its generators.
    pub words: bool,
    /// `[r, m]` takes only the graphs whose index, from 0, is r mod m.
    pub shard: [usize; 2],
    /// Keep the bytes of each graph, for [`Reader::record`].
    pub keep_records: bool,
    /// The most vertices and edges, together, of one graph.
    pub size_limit: u64,
    /// How deep the brackets of DOT, GML and GraphML may nest.
    pub depth_limit: usize,
    /// How many times its own size a gzip stream may unpack to, beyond the first 16 MiB.
    pub ratio_limit: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            ignore_embedding: false,
            simplify: false,
            directed: false,
            words: false,
            shard: [0, 1],
            keep_records: false,
            size_limit: DEFAULT_SIZE_LIMIT,
            depth_limit: 1000,
            ratio_limit: 250,
        }
    }
}

impl ReadOptions {
    fn check_size(&self, vertices: usize, edges: usize) -> Result<(), ReadError> {
        Ok(check_size(vertices as u128, edges as u128, self.size_limit)?)
    }

    fn check_depth(&self, depth: usize) -> Result<(), ReadError> {
        let cause = || format!("it nests deeper than the limit of {}", self.depth_limit);
        let refusal = || ReadError::too_large(cause(), "--max-depth");
        if depth > self.depth_limit { Err(refusal()) } else { Ok(()) }
    }

    fn takes(&self, index: usize) -> bool {
        self.shard[1] <= 1 || index % self.shard[1] == self.shard[0]
    }

    fn finish(&self, mut subject: Subject) -> Subject {
        subject.is_directed |= self.directed;
        if let Some(colouring) = subject.colouring.as_ref().filter(|_| self.words) {
            subject.labels = colouring.words(&subject.graph);
        }
        if self.simplify && !subject.graph.is_simple() {
            (subject.graph, subject.colouring) = (subject.graph.simple_graph(), None);
            return subject.without_embedding();
        }
        if self.ignore_embedding { subject.without_embedding() } else { subject }
    }
}

/// The graphs of one source, read as they are asked for. It ends after the first error.
///
/// ```
/// use toroidal_io::{ReadOptions, Reader};
/// let mut graphs = Reader::new(&b"a b\nb c\n"[..], "example", ReadOptions::default())?;
/// assert_eq!(graphs.next().unwrap()?.graph.vertex_count(), 3);
/// # Ok::<(), toroidal_io::ReadError>(())
/// ```
pub struct Reader {
    origin: String,
    options: ReadOptions,
    format: Option<Format>,
    state: State,
    count: usize,
    header: Vec<u8>,
    record: Vec<u8>,
}

enum State {
    Named(Box<Subject>),
    Lines(TextReader, Format),
    /// With the last graph, which incremental sparse6 builds on.
    Codes(TextReader, Option<Graph>),
    Records(Binary),
    /// A text whose grammar knows no lines, and how much of it has been read.
    Whole(String, usize, Format),
    Finished,
}

impl Reader {
    /// Opens a file, `-` for standard input, a `g6:` string, or a graph by name. A file wins over
    /// a name.
    pub fn open(source: impl AsRef<Path>, options: ReadOptions) -> Result<Self, ReadError> {
        let (path, origin) = (source.as_ref(), source.as_ref().to_string_lossy());
        if origin == "-" {
            return Self::new(std::io::stdin(), "standard input", options);
        }
        let failure = match File::open(path) {
            Ok(_) if path.is_dir() => ErrorKind::IsADirectory.into(),
            Ok(file) => return Self::new(file, &origin, options),
            Err(failure) => failure,
        };
        if let Some((_, code)) = origin.split_once(':').filter(|p| p.0.eq_ignore_ascii_case("g6")) {
            let options = ReadOptions { format: Some(Format::Graph6), ..options };
            return Self::new(Cursor::new(code.to_owned()), "the g6: string", options);
        }
        match named::find(&origin, &options) {
            Some(subject) => {
                Ok(Self::with_state(&origin, options, None, State::Named(subject?.into())))
            }
            None if failure.kind() != ErrorKind::NotFound => {
                Err(ReadError::of_input(failure).within(&origin))
            }
            None => {
                Err(ReadError::of_kind(ReadErrorKind::NotFound, named::advice(path))
                    .within(&origin))
            }
        }
    }

    /// Reads from `input`, which messages call `origin`.
    pub fn new(
        input: impl Read + Send + 'static,
        origin: &str,
        options: ReadOptions,
    ) -> Result<Self, ReadError> {
        let open = || {
            let (input, head) = source::open(Box::new(input), &options)?;
            if options.format.map_or_else(|| binary::is_binary(&head), Format::is_binary) {
                let (records, header) = Binary::open(input, &head, &options)?;
                return Ok((records.format, State::Records(records), header));
            }
            let (mut text, head) = TextReader::open(input, &head, &options)?;
            let format = options.format.unwrap_or_else(|| Format::of(&head));
            text.expect(format, &options);
            let state = match format {
                Format::Dot | Format::Gml | Format::GraphMl => {
                    State::Whole(text.rest()?, 0, format)
                }
                Format::Graph6 => State::Codes(text, None),
                _ => State::Lines(text, format),
            };
            Ok((format, state, graph6::header(&head).into()))
        };
        let (format, state, header) = open().map_err(|error: ReadError| error.within(origin))?;
        Ok(Self { header, ..Self::with_state(origin, options, Some(format), state) })
    }

    fn with_state(
        origin: &str,
        options: ReadOptions,
        format: Option<Format>,
        state: State,
    ) -> Self {
        Self {
            origin: origin.into(),
            options,
            format,
            state,
            count: 0,
            header: Vec::new(),
            record: Vec::new(),
        }
    }

    /// The next graph. It is an error if there is none.
    pub fn first(mut self) -> Result<Subject, ReadError> {
        self.next().unwrap_or_else(|| Err(ReadError::new(EMPTY).within(&self.origin)))
    }

    /// The format that is being read; `None` for a name.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// The number of the graph last read, from 1. The graphs of other shards count too.
    pub fn number(&self) -> usize {
        self.count
    }

    /// The header of the file, such as `>>planar_code<<`. With any of the records it makes a file.
    pub fn header(&self) -> &[u8] {
        &self.header
    }

    /// The graph last read, as the source had it, if [`ReadOptions::keep_records`] is set. A name, or
    /// incremental sparse6, gives sparse6.
    pub fn record(&self) -> &[u8] {
        &self.record
    }

    fn read(&mut self) -> Result<Option<Subject>, ReadError> {
        let (options, record) = (&self.options, &mut self.record);
        record.clear();
        match &mut self.state {
            State::Lines(text, format) => {
                let subject = read_lines(text, *format, options);
                text.take_tape(record);
                subject
            }
            State::Codes(text, last) => graph6::read(text, last, options, record),
            State::Records(records) => records.read(options, record),
            State::Whole(text, start, format) => {
                let parse = match format {
                    Format::Dot => dot::read,
                    Format::Gml => gml::read,
                    _ => graphml::read,
                };
                let (subject, length) = parse(&text[*start..], options);
                let (first, end) = (std::mem::replace(start, *start + length), *start);
                if options.keep_records {
                    record.extend(text[first..end].bytes().chain([b'\n']));
                }
                subject.map_err(|error| {
                    error.on_line(
                        1 + text.as_bytes()[..end].iter().filter(|&&byte| byte == b'\n').count(),
                    )
                })
            }
            other => match std::mem::replace(other, State::Finished) {
                State::Named(subject) => {
                    if options.keep_records {
                        record.extend(crate::write::sparse6(&subject.graph));
                    }
                    Ok(Some(*subject))
                }
                _ => Ok(None),
            },
        }
    }

    /// Takes many graphs at once, undecoded, so that other threads can decode them. `None` unless a
    /// run of plain graph6 lines is next; the iterator then goes on as usual.
    pub fn next_lines(&mut self) -> Option<Graph6Lines> {
        let State::Codes(text, last) = &mut self.state else { return None };
        let lines = Graph6Lines::take(text, last, self.count, &self.options)?;
        self.count += lines.count();
        Some(lines)
    }
}

fn read_lines(
    text: &mut TextReader,
    format: Format,
    options: &ReadOptions,
) -> Result<Option<Subject>, ReadError> {
    let read = match format {
        Format::Adjacency => lists::read_adjacency,
        Format::Dimacs => dimacs::read,
        Format::Faces => faces::read,
        Format::Gap => gap::read,
        Format::GroupsAndGraphs => lists::read_groups_and_graphs,
        Format::Json => json::read,
        Format::Matrix => matrix::read_rows,
        Format::MatrixMarket => matrix::read_market,
        Format::Obj => mesh::read_obj,
        Format::Off => mesh::read_off,
        Format::Plantri => rotations::read_ascii,
        Format::Points => mesh::read_points,
        _ => edge_list::read,
    };
    read(text, options)
}

impl Iterator for Reader {
    type Item = Result<Subject, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            // A header with nothing after it is how a filter says that no graph passed.
            let is_empty =
                self.count == 0 && self.header.is_empty() && !matches!(self.state, State::Finished);
            let last = match self.read() {
                Ok(Some(subject)) => {
                    self.count += 1;
                    if !self.options.takes(self.count - 1) {
                        continue;
                    }
                    return Some(Ok(self.options.finish(subject)));
                }
                Ok(None) => is_empty.then(|| ReadError::new(EMPTY)),
                Err(error) => Some(error),
            };
            self.state = State::Finished;
            return last.map(|error| Err(error.within(&self.origin)));
        }
    }
}
