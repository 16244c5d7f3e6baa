//! `toroidal spectrum`, and the spectral drawing in k dimensions.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use toroidal::io::{Export, FileKind, Outputs};
use toroidal::{Drawer, SpectrumOptions};

use crate::arguments::{Input, LaplacianOptions, Shared};
use crate::failure::{Failure, Status, tell};
use crate::request::{Request, Task};
use crate::style_options::StyleOptions;
use crate::terminal::Terminal;

const DEFAULT_DIMENSIONS: usize = 3;

#[derive(Args)]
pub(crate) struct SpectrumCommand {
    /// How many eigenvalues, zeros and repeats included [default: 10]
    #[arg(short = 'k', long = "count", value_name = "N")]
    count: Option<usize>,
    /// List the highest eigenvalues, and not the lowest
    #[arg(long)]
    highest: bool,
    /// Give the spectral drawing in K dimensions [default for a file of the drawing: 3]
    #[arg(long, value_name = "K")]
    dimensions: Option<usize>,
    /// Write the eigenvectors as .csv or .npy; or the spectral drawing as JSON, a picture or a model
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    #[command(flatten)]
    laplacian: LaplacianOptions,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    style: StyleOptions,
}

impl SpectrumCommand {
    fn wanted(&self) -> SpectrumOptions {
        let mut wanted = SpectrumOptions::default();
        (wanted.count, wanted.highest, wanted.dimensions) =
            (self.count, self.highest, self.dimensions);
        wanted
    }

    pub(crate) fn request(&self, shared: &Shared) -> Request {
        let request = Request::new(Task::Spectrum(self.wanted()), shared)
            .reading(&self.input, shared, false)
            .styled(&self.style, true);
        Request { options: self.laplacian.options(shared), ..request }
    }

    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let (mut wanted, request) = (self.wanted(), self.request(shared));
        let mut outputs = Outputs::of_any_kind(&self.output, self.style.style(), false, &Terminal)?
            .sparing(self.input.file(shared))?;
        let is_drawn = outputs.has(|kind| !matches!(kind, FileKind::Csv | FileKind::Npy));
        wanted.dimensions = self.dimensions.or(is_drawn.then_some(DEFAULT_DIMENSIONS));
        let batches = self
            .input
            .batches(shared, request.reading, &[])?
            .noting_weights(self.laplacian.options(shared));
        let mut batches =
            batches.annotating(self.style.annotation(), self.laplacian.options(shared))?;
        let drawer = Drawer::new(self.laplacian.options(shared))?;
        let (mut status, mut is_whole) = (Status::Answered, true);
        while let Some(batch) = batches.next() {
            let batch = batch?;
            outputs.expect(batch.total)?;
            let results = batch.answers(|subject| drawer.list_spectrum(subject, wanted));
            for (index, result) in results.into_iter().enumerate() {
                let result = result.map_err(|cause| batch.failure(index, cause))?;
                result.warning().inspect(|warning| tell(batch.about(index, warning)));
                for note in result.notes() {
                    batches.note(&batch, index, &note);
                }
                match &result.spectrum {
                    Ok(spectrum) => {
                        outputs.write(batch.numbers[index], &result, true)?;
                        if !spectrum.is_accurate() {
                            status = Status::Unknown;
                        }
                    }
                    Err(reason) => {
                        (status, is_whole) = (Status::Unknown, false);
                        tell(batch.about(index, reason));
                    }
                }
                if shared.json {
                    result.write_json(out)?;
                } else if result.spectrum.is_ok() || !result.estimates.is_empty() {
                    writeln!(out, "{}", batch.titled(index, result))?;
                }
            }
        }
        if is_whole {
            outputs.finish()?;
        }
        Ok(status)
    }
}
