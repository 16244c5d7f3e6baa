//! Takes the graphs of a source in batches, so that all cores are busy and memory stays bounded.

use toroidal::Subject;
use toroidal::io::{Format, Graph6Lines, ReadError, Reader, printable};

use crate::failure::Failure;
use crate::progress;

/// A batch ends with this many graphs, or this many vertices and edges.
pub(crate) const MOST_GRAPHS: usize = 16_384;
const MOST_SIZE: usize = 500_000;

#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) subjects: Vec<Subject>,
    /// The number of each in its source, from 1.
    pub(crate) numbers: Vec<usize>,
    /// The bytes of each, if they are kept.
    pub(crate) records: Vec<Vec<u8>>,
    /// How many graphs were taken, up to the end of this batch.
    pub(crate) total: usize,
    /// Whether the source holds just this one graph.
    pub(crate) is_single: bool,
}

impl Batch {
    /// What messages call the graph at `index`.
    fn title(&self, index: usize) -> Option<String> {
        match (&self.subjects[index].name, self.is_single) {
            (name, true) => name.clone(),
            (Some(name), false) => Some(format!("graph {} ({name})", self.numbers[index])),
            (None, false) => Some(format!("graph {}", self.numbers[index])),
        }
    }

    /// A failure of the graph at `index`.
    pub(crate) fn failure(&self, index: usize, cause: impl std::fmt::Display) -> Failure {
        Failure::new(self.about(index, cause))
    }

    /// The summary of a result that does not name its graph, led by the title of that graph.
    pub(crate) fn titled(&self, index: usize, summary: impl std::fmt::Display) -> String {
        let title = self.title(index).map(|title| format!("{}: ", printable(&title)));
        format!("{}{summary}", title.unwrap_or_default())
    }

    /// `message`, led by the title of the graph that it is about.
    pub(crate) fn about(&self, index: usize, message: impl std::fmt::Display) -> String {
        self.title(index).map_or_else(|| message.to_string(), |title| format!("{title}: {message}"))
    }
}

/// An error comes after the batch of the graphs before it.
pub(crate) struct Batches {
    reader: Reader,
    error: Option<ReadError>,
    total: usize,
}

impl Batches {
    pub(crate) fn new(reader: Reader) -> Self {
        Self { reader, error: None, total: 0 }
    }

    pub(crate) fn header(&self) -> &[u8] {
        self.reader.header()
    }

    pub(crate) fn format(&self) -> Option<Format> {
        self.reader.format()
    }

    /// The next graphs undecoded, if they are small and in graph6.
    pub(crate) fn lines(&mut self) -> Option<Graph6Lines> {
        let lines = self.reader.next_lines()?;
        self.total += lines.len();
        progress::count(self.total);
        Some(lines)
    }

    /// A batch of at most so many graphs.
    pub(crate) fn next_up_to(&mut self, most: usize) -> Option<Result<Batch, ReadError>> {
        if self.total > 1 {
            progress::count(self.total);
        }
        let (mut batch, mut size) = (Batch::default(), 0);
        // It takes a second read to know that the first graph is the only one.
        while self.error.is_none()
            && (self.reader.number() < 2 || batch.subjects.len() < most && size < MOST_SIZE)
            && let Some(next) = self.reader.next()
        {
            let Ok(subject) = next.map_err(|error| self.error = Some(error)) else { break };
            size += subject.graph.vertex_count() + subject.graph.edge_count();
            batch.subjects.push(subject);
            batch.numbers.push(self.reader.number());
            batch.records.push(self.reader.record().into());
        }
        if batch.subjects.is_empty() {
            return self.error.take().map(Err);
        }
        self.total += batch.subjects.len();
        batch.total = self.total;
        batch.is_single = self.reader.number() == 1 && self.error.is_none();
        Some(Ok(batch))
    }
}

impl Iterator for Batches {
    type Item = Result<Batch, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_up_to(MOST_GRAPHS)
    }
}
