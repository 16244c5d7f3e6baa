//! Takes the graphs of a source in batches, so that all cores are busy and memory stays bounded.

use std::collections::HashSet;

use rayon::prelude::*;
use toroidal::io::{Format, Graph6Lines, ReadError, Reader, printable};
use toroidal::{AnnotationOptions, Drawer, Options, Subject};

use crate::failure::{Failure, tell};
use crate::{interrupt, progress};

/// A batch ends with this many graphs, or this many vertices and edges.
pub(crate) const MOST_GRAPHS: usize = 16_384;
const MOST_SIZE: usize = 500_000;
/// A long stream may have a note on each graph. So many different ones are shown.
const MOST_NOTES: usize = 20;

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
    /// The `answer` for each graph, in order. After Ctrl-C a single graph gets the best answer so far, and
    /// a stream ends with the last that was finished.
    pub(crate) fn answers<'a, T: Send>(
        &'a self,
        answer: impl Fn(&'a Subject) -> T + Sync,
    ) -> Vec<T> {
        let goes_on = || self.is_single || !interrupt::has_come();
        let finished = |subject| goes_on().then(|| answer(subject)).filter(|_| goes_on());
        let answers = Vec::from_par_iter(self.subjects.par_iter().map(finished));
        answers.into_iter().map_while(|own| own).collect()
    }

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
    /// Whether the source held one graph, which has been taken.
    is_done: bool,
    /// The notes that have been shown.
    told: HashSet<String>,
    /// Those of a command that could use weights.
    options: Option<Options>,
    /// What pictures are to show, and what works it out.
    annotation: Option<(AnnotationOptions, Drawer)>,
}

impl Batches {
    pub(crate) fn new(reader: Reader) -> Self {
        Self {
            reader,
            error: None,
            total: 0,
            is_done: false,
            told: HashSet::new(),
            options: None,
            annotation: None,
        }
    }

    /// Also gives each graph what is `wanted` in its pictures.
    pub(crate) fn annotating(
        self,
        wanted: AnnotationOptions,
        options: Options,
    ) -> Result<Self, Failure> {
        let is_wanted = wanted != AnnotationOptions::default();
        let drawer = is_wanted.then(|| Drawer::new(options)).transpose()?;
        Ok(Self { annotation: drawer.map(|drawer| (wanted, drawer)), ..self })
    }

    fn annotate(&self, batch: &mut Batch) -> Result<(), Failure> {
        let Some((wanted, drawer)) = &self.annotation else { return Ok(()) };
        let annotate = |(index, subject): (usize, &Subject)| {
            drawer.annotate(subject.clone(), wanted).map_err(|cause| batch.failure(index, cause))
        };
        let annotated = Vec::from_par_iter(batch.subjects.par_iter().enumerate().map(annotate));
        batch.subjects = annotated.into_iter().collect::<Result<_, _>>()?;
        Ok(())
    }

    /// Also notes the weights that these `options` leave out.
    pub(crate) fn noting_weights(self, options: Options) -> Self {
        Self { options: Some(options), ..self }
    }

    /// Shows what was guessed or dropped in reading, each note once.
    fn tell_notes(&mut self, batch: &Batch) {
        for (index, subject) in batch.subjects.iter().enumerate() {
            let on_options = self.options.as_ref().map(|options| options.notes_on(subject));
            for note in subject.notes.iter().chain(&on_options.unwrap_or_default()) {
                self.note(batch, index, note);
            }
        }
    }

    /// Shows a `note` on the graph at `index`, unless an earlier graph had the same.
    pub(crate) fn note(&mut self, batch: &Batch, index: usize, note: &str) {
        if self.told.len() < MOST_NOTES && self.told.insert(note.to_owned()) {
            let note = if batch.is_single { note.to_owned() } else { batch.about(index, note) };
            tell(format_args!("note: {note}"));
        }
    }

    pub(crate) fn header(&self) -> &[u8] {
        self.reader.header()
    }

    pub(crate) fn format(&self) -> Option<Format> {
        self.reader.format()
    }

    /// The next graphs undecoded, if they are small and in graph6.
    pub(crate) fn lines(&mut self) -> Option<Graph6Lines> {
        interrupt::set_has_graphs(false);
        let lines = self.reader.next_lines()?;
        self.total += lines.len();
        progress::count(self.total);
        Some(lines)
    }

    /// A batch of at most so many graphs.
    pub(crate) fn next_up_to(&mut self, most: usize) -> Option<Result<Batch, Failure>> {
        if self.is_done {
            return None;
        } else if interrupt::has_come() && self.total > 0 {
            return Some(Err(Failure::interrupted()));
        } else if self.total > 1 {
            progress::count(self.total);
        }
        interrupt::set_has_graphs(false);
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
            return self.error.take().map(|error| Err(error.into()));
        }
        self.total += batch.subjects.len();
        batch.total = self.total;
        batch.is_single = self.reader.number() == 1 && self.error.is_none();
        self.is_done = batch.is_single;
        interrupt::set_has_graphs(true);
        let annotated = self.annotate(&mut batch);
        self.tell_notes(&batch);
        Some(annotated.map(|()| batch))
    }
}

impl Iterator for Batches {
    type Item = Result<Batch, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_up_to(MOST_GRAPHS)
    }
}
