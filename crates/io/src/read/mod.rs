//! From a path, a stream or a name to the graphs that it holds.

mod detect;
mod edge_list;
mod faces;
mod gap;
mod graph6;
mod json;
mod mesh;
mod names;
mod text;

use std::fs::File;
use std::io::{Cursor, ErrorKind, Read};
use std::path::Path;

use toroidal_core::{DEFAULT_SIZE_LIMIT, FAMILIES, Subject, famous_names, named, named_graph};

use crate::ReadError;
use text::Text;

pub use detect::Format;

/// How to read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, or `None` to tell it from the content.
    pub format: Option<Format>,
    /// Take only the graph, and forget its faces, rotations or drawing.
    pub ignore_embedding: bool,
    /// Label the elements of a group with shortest words in its generators.
    pub words: bool,
    /// The most vertices and edges, together, that a name or a header may ask for.
    pub size_limit: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { format: None, ignore_embedding: false, words: false, size_limit: DEFAULT_SIZE_LIMIT }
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
    state: State,
    count: usize,
}

enum State {
    Named(Box<Subject>),
    Reading(Text, Format),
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
        let by_name = if options.ignore_embedding { named_graph } else { named };
        match by_name(&origin, options.size_limit) {
            Ok(subject) => Ok(Self {
                origin: origin.into(),
                options,
                state: State::Named(subject.into()),
                count: 0,
            }),
            Err(toroidal_core::Error::UnknownName(_)) if failure.kind() != ErrorKind::NotFound => {
                Err(ReadError::new(failure).from(&origin))
            }
            Err(toroidal_core::Error::UnknownName(_)) if origin.contains(['.', '/', '\\']) => {
                Err(ReadError::new("no such file").from(&origin))
            }
            Err(toroidal_core::Error::UnknownName(_)) => {
                let names: Vec<&str> = famous_names().chain(FAMILIES.iter().copied()).collect();
                let cause = format!(
                    "no such file, and an unknown name; the names are {}",
                    names.join("  ")
                );
                Err(ReadError::new(cause).from(&origin))
            }
            Err(cause @ toroidal_core::Error::TooLarge { .. }) => {
                Err(ReadError::new(cause).from(&origin))
            }
            Err(cause) => Err(ReadError::new(cause)),
        }
    }

    /// Reads from `input`, which messages call `origin`.
    pub fn new(
        input: impl Read + Send + 'static,
        origin: &str,
        options: ReadOptions,
    ) -> Result<Self, ReadError> {
        let (text, head) = Text::open(Box::new(input)).map_err(|error| error.from(origin))?;
        let format = options.format.unwrap_or_else(|| Format::of(&head));
        Ok(Self { origin: origin.into(), options, state: State::Reading(text, format), count: 0 })
    }

    fn read(&mut self) -> Result<Option<Subject>, ReadError> {
        let (text, format) = match &mut self.state {
            State::Reading(text, format) => (text, *format),
            other => match std::mem::replace(other, State::Finished) {
                State::Named(subject) => return Ok(Some(*subject)),
                _ => return Ok(None),
            },
        };
        let subject = match format {
            Format::Edges => edge_list::read(text, &self.options),
            Format::Faces => faces::read(text, &self.options),
            Format::Gap => gap::read(text, self.options.size_limit),
            Format::Graph6 => graph6::read(text, self.options.size_limit),
            Format::Json => json::read(text, self.options.size_limit),
            Format::Obj => mesh::read_obj(text, &self.options),
            Format::Off => mesh::read_off(text, &self.options),
        }?;
        if subject.is_none() && self.count == 0 {
            return Err(ReadError::new("there is no graph in it: it is empty"));
        }
        Ok(subject)
    }
}

impl Iterator for Reader {
    type Item = Result<Subject, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.read().map_err(|error| error.from(&self.origin)).transpose();
        self.count += 1;
        let Some(Ok(mut subject)) = next else {
            self.state = State::Finished;
            return next;
        };
        if let Some(colouring) = subject.colouring.as_ref().filter(|_| self.options.words) {
            subject.labels = colouring.words(&subject.graph);
        }
        Some(Ok(if self.options.ignore_embedding { subject.without_embedding() } else { subject }))
    }
}
