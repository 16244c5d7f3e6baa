//! One request for all graphs of a source: in order, on all cores, with files, filters and totals.

mod reading;
mod run;

use std::io::Write;
use std::path::{Path, PathBuf};

use toroidal_core::unstable::GroupForm;
use toroidal_io::{FileKind, OutputHost, ReadErrorKind, Reader};

pub use reading::{Chunk, Chunks};

use crate::Error;
use crate::answer::Status;
use crate::request::{Answerer, Files, Request};

/// What a batch needs of the program that runs it.
pub trait BatchHost: OutputHost {
    /// So many graphs are done, and more are being read. That may wait for input.
    fn on_reading(&self, _done: usize) {}

    /// Graphs are in hand, and are being worked on.
    fn on_working(&self) {}

    /// Shows the totals where the output is taken by the graphs that are kept.
    fn tell_totals(&self, totals: &str) {
        self.tell(totals);
    }
}

/// Where the graphs come from, and which files their answers go to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Batch {
    /// A file, `-` for standard input, or a name.
    pub source: PathBuf,
    /// The files to write.
    pub files: Vec<PathBuf>,
    /// Standard output is written as a file of this kind, and nothing is printed.
    pub to_standard_output: Option<FileKind>,
}

impl Batch {
    /// One that writes no file.
    pub fn new(source: impl Into<PathBuf>) -> Self {
        Self { source: source.into(), files: Vec::new(), to_standard_output: None }
    }

    /// Answers `request` for each graph. What it prints to `out` is, in this order of precedence: the JSON
    /// of each answer, if that is wanted; the graphs that are kept, as they came; or summaries and totals.
    ///
    /// Once the request's control is cancelled, a single graph gets the best answer so far, and a stream
    /// ends with the last that was finished.
    pub fn run(
        &self,
        mut request: Request,
        host: &dyn BatchHost,
        out: &mut dyn Write,
    ) -> Result<Status, Error> {
        let inputs = std::slice::from_ref(&self.source);
        let mut files = Files::new(&mut request, &self.files, inputs, false, host)?;
        self.to_standard_output
            .iter()
            .for_each(|&kind| files.add_standard_output(&mut request, kind));
        request.shared.reading.keep_records =
            !request.shared.keep.is_empty() && !request.shared.wants_json;
        let answerer = Answerer::new(request)?;
        answerer.warnings().iter().for_each(|warning| host.tell(warning));
        let chunks = Chunks::new(self.open(&answerer)?);
        let mut silence = std::io::sink();
        let out = if self.to_standard_output.is_some() { &mut silence } else { out };
        run::Run::new(&answerer, &self.source, files, host, out).answer_all(chunks)
    }

    fn open(&self, answerer: &Answerer) -> Result<Reader, Error> {
        let reading = answerer.request().shared.reading.clone();
        Reader::open(&self.source, reading).map_err(|mut error| {
            if error.kind == ReadErrorKind::TooLarge
                && let Some(advice) = answerer.question().advice_on_size()
                && names_concrete_group(&self.source)
            {
                error.cause = format!("{}; {advice}", error.cause);
            }
            error.into()
        })
    }
}

fn names_concrete_group(source: &Path) -> bool {
    let group =
        (!source.exists() && source != "-").then(|| crate::open_group(source).ok()?.unlisted_group);
    group.flatten().is_some_and(|own| matches!(own.form(), GroupForm::Concrete(_)))
}
