//! Takes the graphs of a source in batches, so that all cores are busy and memory stays bounded.

use std::iter::Peekable;

use toroidal::Subject;
use toroidal::io::{ReadError, Reader};

use crate::watch;

/// A batch ends with this many graphs, or this many vertices and edges.
const MOST_GRAPHS: usize = 16_384;
const MOST_SIZE: usize = 500_000;

pub(crate) struct Batch {
    pub(crate) subjects: Vec<Subject>,
    /// The number of the first, from 1.
    pub(crate) first: usize,
    /// Whether the source holds just this one graph.
    pub(crate) is_single: bool,
}

impl Batch {
    /// What messages call the graph at `index`.
    pub(crate) fn title(&self, index: usize) -> Option<String> {
        match (&self.subjects[index].name, self.is_single) {
            (name, true) => name.clone(),
            (Some(name), false) => Some(format!("graph {} ({name})", self.first + index)),
            (None, false) => Some(format!("graph {}", self.first + index)),
        }
    }

    /// `message`, led by the title of the graph that it is about.
    pub(crate) fn about(&self, index: usize, message: impl std::fmt::Display) -> String {
        self.title(index).map_or_else(|| message.to_string(), |title| format!("{title}: {message}"))
    }
}

/// An error comes after the batch of the graphs before it.
pub(crate) struct Batches {
    reader: Peekable<Reader>,
    count: usize,
}

impl Batches {
    pub(crate) fn new(reader: Reader) -> Self {
        Self { reader: reader.peekable(), count: 0 }
    }
}

impl Iterator for Batches {
    type Item = Result<Batch, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.count > 1 {
            watch::count(self.count);
        }
        let (mut subjects, mut size) = (Vec::new(), 0);
        while subjects.len() < MOST_GRAPHS
            && size < MOST_SIZE
            && let Some(Ok(subject)) = self.reader.next_if(Result::is_ok)
        {
            size += subject.graph.vertex_count() + subject.graph.edge_count();
            subjects.push(subject);
        }
        if subjects.is_empty() {
            return self.reader.next()?.err().map(Err);
        }
        let first = self.count + 1;
        self.count += subjects.len();
        let is_single = self.count == 1 && self.reader.peek().is_none();
        Some(Ok(Batch { subjects, first, is_single }))
    }
}
