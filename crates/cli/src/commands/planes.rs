//! `toroidal planes`.

use std::io::Write;

use clap::Args;
use toroidal::{Drawer, Error, Reason, spectral};

use crate::arguments::{Input, LaplacianOptions, Shared};
use crate::failure::{Failure, Status};
use crate::interrupt;

#[derive(Args)]
pub(crate) struct PlanesCommand {
    /// How many planes, from the lowest eigenvalue up
    #[arg(short = 'k', long = "count", value_name = "N", default_value_t = 12)]
    count: usize,
    /// The automorphism, as cycles of labels [default: found by the program]
    #[arg(long, value_name = "CYCLES")]
    automorphism: Option<String>,
    #[command(flatten)]
    laplacian: LaplacianOptions,
    #[command(flatten)]
    input: Input,
}

impl PlanesCommand {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        for batch in self
            .input
            .batches(shared, self.input.reading.options(shared, false), &[])?
            .noting_weights(self.laplacian.options(shared))
        {
            let batch = batch?;
            for (index, subject) in batch.subjects.iter().enumerate() {
                let find = || {
                    let mut options = self.laplacian.options(shared);
                    let cycles = self.automorphism.as_deref();
                    options.automorphism =
                        cycles.map(|text| subject.parse_permutation(text)).transpose()?;
                    Drawer::new(options)?.list_planes(subject, self.count)
                };
                let planes = find();
                interrupt::check()?;
                let planes = planes.map_err(|cause| match cause {
                    Error::Spectral(spectral::Error::Stopped(_)) => {
                        batch.failure(index, Reason::TimeLimit)
                    }
                    _ => batch.failure(index, cause),
                })?;
                if shared.json {
                    writeln!(out, "{}", serde_json::json!(planes))?;
                } else {
                    writeln!(out, "{}", batch.titled(index, planes))?;
                }
            }
        }
        Ok(Status::Answered)
    }
}
