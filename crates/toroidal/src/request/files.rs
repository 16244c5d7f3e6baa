//! The files that answers are written to.

use std::path::PathBuf;
use std::time::Duration;

use toroidal_io::{FileKind, InputFiles, OutputHost, Outputs};

use super::{Answerer, Request};
use crate::Error;
use crate::answer::{Answer, Destination};

/// Files whose extensions pick their formats. In a name, `{}` becomes the number of the graph.
pub struct Files<'a> {
    outputs: Outputs<'a>,
    /// How many drawings have been numbered one by one.
    drawings: usize,
}

impl<'a> Files<'a> {
    /// Finds out now, before any long work, whether the `paths` can be written, and tells the `request`
    /// their kinds. None of the `inputs` is replaced by a file that would lose a graph. With `has_sheets`,
    /// the pictures of all answers share a page.
    pub fn new(
        request: &mut Request,
        paths: &[PathBuf],
        inputs: &[PathBuf],
        has_sheets: bool,
        host: &'a dyn OutputHost,
    ) -> Result<Self, Error> {
        let needs = request.task.question().file_needs();
        let open = if needs.has_eigenvectors { Outputs::of_any_kind } else { Outputs::new };
        let outputs =
            open(paths, request.shared.style.clone(), has_sheets || needs.has_sheets, host)?;
        let inputs = inputs.iter().chain(needs.further_inputs);
        let outputs = outputs.sparing(InputFiles::new(inputs, &request.shared.reading))?;
        request.shared.files = outputs.kinds();
        Ok(Self { outputs, drawings: 0 })
    }

    pub(crate) fn add_standard_output(&mut self, request: &mut Request, kind: FileKind) {
        self.outputs.add_standard_output(kind);
        request.shared.files.push(kind);
    }

    /// Fails if there are several `graphs`, and a file that holds one.
    pub fn expect(&self, graphs: usize) -> Result<(), Error> {
        Ok(self.outputs.expect(graphs)?)
    }

    /// Writes to each file what it can show of the `answer` for the graph with this `number`.
    pub fn write(
        &mut self,
        answerer: &Answerer,
        number: usize,
        answer: &Answer,
    ) -> Result<(), Error> {
        self.write_after(Duration::ZERO, answerer, number, answer)
    }

    /// The same for a graph that has `spent` some of its time.
    pub(crate) fn write_after(
        &mut self,
        spent: Duration,
        answerer: &Answerer,
        number: usize,
        answer: &Answer,
    ) -> Result<(), Error> {
        let options = &answerer.drawer.options;
        let left = options.time_limit.map(|limit| limit.saturating_sub(spent));
        let drawer = answerer.drawer.with_time(left);
        let (kinds, Self { outputs, drawings }) = (self.outputs.kinds(), self);
        answerer.show(answer, &drawer, kinds, Destination::Files { outputs, number, drawings })
    }

    /// Puts the files in their places.
    pub fn finish(self) -> Result<(), Error> {
        Ok(self.outputs.finish()?)
    }
}
