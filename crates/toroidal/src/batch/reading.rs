//! Takes the graphs of a source in chunks, so that all cores are busy and memory stays bounded.

use std::sync::Arc;

use toroidal_core::Subject;
use toroidal_io::{ReadError, Reader};

use crate::answer::Place;

/// A chunk ends with this many vertices and edges.
const MOST_SIZE: usize = 500_000;

/// Some graphs of a source, in order.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Chunk {
    /// The graphs.
    pub subjects: Vec<Arc<Subject>>,
    /// The bytes of each, if the reader keeps those.
    pub records: Vec<Vec<u8>>,
    /// Whether the source holds just this one graph.
    pub is_single: bool,
    /// The number of each in its source, from 1.
    numbers: Vec<usize>,
}

impl Chunk {
    pub(super) fn place(&self, index: usize) -> Place<'_> {
        let name = self.subjects[index].name.as_deref();
        Place { number: self.numbers[index], name, is_single: self.is_single }
    }
}

/// The chunks of a source. An error comes after the chunk of the graphs before it.
pub struct Chunks {
    pub(super) reader: Reader,
    error: Option<ReadError>,
}

impl Chunks {
    /// Those of this `reader`.
    pub fn new(reader: Reader) -> Self {
        Self { reader, error: None }
    }

    /// A chunk of at most so many graphs, or `None` at the end. The first may have two, since it takes a
    /// second read to know whether the first graph is the only one.
    pub fn next_up_to(&mut self, most: usize) -> Result<Option<Chunk>, ReadError> {
        let (mut chunk, mut size) = (Chunk::default(), 0);
        while self.error.is_none()
            && (self.reader.number() < 2 || chunk.subjects.len() < most && size < MOST_SIZE)
            && let Some(next) = self.reader.next()
        {
            let Ok(subject) = next.map_err(|error| self.error = Some(error)) else { break };
            size += subject.graph.vertex_count() + subject.graph.edge_count();
            chunk.subjects.push(subject.into());
            chunk.numbers.push(self.reader.number());
            chunk.records.push(self.reader.record().into());
        }
        if chunk.subjects.is_empty() {
            return self.error.take().map_or(Ok(None), Err);
        }
        chunk.is_single = self.reader.number() == 1 && self.error.is_none();
        Ok(Some(chunk))
    }
}
