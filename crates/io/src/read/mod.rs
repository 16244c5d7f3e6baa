//! From a path, a stream or a name to the graphs that it holds.

mod advice;
mod arrows;
mod binary;
mod builder;
mod claims;
mod dimacs;
mod dreadnaut;
mod faces;
mod foreign;
mod found;
mod gap;
mod graph6;
mod group_script;
mod json;
#[cfg(test)]
mod leaving_one_out;
mod lists;
mod literal;
mod market;
mod markup;
mod matrix;
mod mermaid;
mod mesh;
mod named;
mod names;
mod neighbours;
mod numpy;
mod options;
mod pajek;
mod plain_text;
mod points;
mod rotations;
mod signature;
mod source;
mod stream;
mod systre;
mod table;
mod text;
mod tiles;

use std::fs::File;
use std::io::{Cursor, ErrorKind, Read};
use std::path::Path;

use toroidal_core::{Labels, Subject};

use crate::{Format, ReadError, ReadErrorKind};
use stream::Stream;

pub use graph6::Graph6Lines;
pub(crate) use names::normal_form;
pub use options::{Listing, ReadOptions};
pub(crate) use table::EDGES_MARK;

const EMPTY: &str = "there is no graph in it: it is empty";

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
    stream: Stream,
    count: usize,
    record: Vec<u8>,
}

impl Reader {
    /// Opens a file, `-` for standard input, a `g6:` string, a graph by name, or a literal such as
    /// `[(0, 1), (1, 2)]`. A file wins over the others.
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
        if plain_text::is_written_out(&origin) {
            return Self::new(Cursor::new(origin.into_owned()), "the argument", options);
        }
        match named::find(&origin, &options) {
            Some(subject) => Ok(Self::of_stream(&origin, options, Stream::of_named(subject?))),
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
        let stream = Stream::open(Box::new(input), origin, &options);
        Ok(Self::of_stream(origin, options, stream.map_err(|error| error.within(origin))?))
    }

    /// The graph of JSON that this library wrote, and which so has passed the limit on size already.
    #[doc(hidden)]
    pub fn read_back(json: std::sync::Arc<[u8]>) -> Result<Subject, ReadError> {
        let options =
            ReadOptions { format: Some(Format::Json), size_limit: u64::MAX, ..Default::default() };
        Self::new(Cursor::new(json), "the result", options)?.first()
    }

    /// Takes a graph that was made in memory, and treats it as `options` say.
    pub fn of_subject(subject: Subject, options: ReadOptions) -> Result<Self, ReadError> {
        options.check_size(subject.graph.vertex_count(), subject.graph.edge_count())?;
        let subject = stream::cosets(subject, Format::Edges, &options)?;
        Ok(Self::of_stream("the graph", options, Stream::of_named(subject)))
    }

    /// Takes a matrix with so many rows and columns, and reads it as it would a file of SciPy's. An entry
    /// is a row, a column and a value. The vertices of a square matrix are labelled from 0.
    ///
    /// ```
    /// let entries = vec![(0, 1, 2.5), (1, 0, 2.5)];
    /// let k2 = toroidal_io::Reader::of_matrix([2, 2], entries, Default::default())?.first()?;
    /// assert_eq!((k2.graph.edge_count(), k2.is_directed), (1, false));
    /// # Ok::<(), toroidal_io::ReadError>(())
    /// ```
    pub fn of_matrix(
        [rows, columns]: [usize; 2],
        entries: Vec<(usize, usize, f64)>,
        options: ReadOptions,
    ) -> Result<Self, ReadError> {
        let (format, subject) =
            matrix::Matrix::of_entries(rows, columns, entries)?.read(&options)?;
        let labels =
            if format == Format::Checks { subject.labels.clone() } else { Labels::default() };
        Self::of_subject(subject.with_labels(labels), options)
    }

    fn of_stream(origin: &str, options: ReadOptions, stream: Stream) -> Self {
        Self { origin: origin.into(), options, stream, count: 0, record: Vec::new() }
    }

    /// The next graph. It is an error if there is none.
    pub fn first(mut self) -> Result<Subject, ReadError> {
        self.next().unwrap_or_else(|| Err(ReadError::new(EMPTY).within(&self.origin)))
    }

    /// The format that is being read; `None` for a name.
    pub fn format(&self) -> Option<Format> {
        self.stream.format
    }

    /// The number of the graph last read, from 1. The graphs of other shards count too.
    pub fn number(&self) -> usize {
        self.count
    }

    /// The header of the file, such as `>>planar_code<<`. With any of the records it makes a file.
    pub fn header(&self) -> &[u8] {
        &self.stream.header
    }

    /// The graph last read, as the source had it, if [`ReadOptions::keep_records`] is set. A name, or
    /// incremental sparse6, gives sparse6.
    pub fn record(&self) -> &[u8] {
        &self.record
    }

    /// Takes many graphs at once, undecoded, so that other threads can decode them. `None` unless a
    /// run of plain graph6 lines is next; the iterator then goes on as usual.
    pub fn next_lines(&mut self) -> Option<Graph6Lines> {
        let lines = self.stream.next_lines(self.count, &self.options)?;
        self.count += lines.count();
        Some(lines)
    }
}

impl Iterator for Reader {
    type Item = Result<Subject, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            // A header with nothing after it is how a filter says that no graph passed.
            let is_empty =
                self.count == 0 && self.header().is_empty() && !self.stream.is_finished();
            let last = match self.stream.read(&self.options, &mut self.record) {
                Ok(Some(subject)) => {
                    self.count += 1;
                    if !self.options.takes(self.count - 1) {
                        continue;
                    }
                    match self.options.finish(subject) {
                        Ok(subject) => return Some(Ok(subject)),
                        Err(error) => Some(error),
                    }
                }
                Ok(None) => is_empty.then(|| ReadError::new(EMPTY)),
                Err(error) => Some(error),
            };
            self.stream.finish();
            return last.map(|error| Err(error.within(&self.origin)));
        }
    }
}
