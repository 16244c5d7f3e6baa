//! `toroidal check`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use toroidal::Pose;
use toroidal::io::{Format, Reader};

use crate::arguments::{Shared, one_of};
use crate::batches::Batches;
use crate::failure::{Failure, Status};
use crate::interrupt;

#[derive(Args)]
pub(crate) struct CheckCommand {
    /// A JSON file of drawings, or - for standard input
    #[arg(value_name = "DRAWING.json")]
    drawing: PathBuf,
    /// Also demand that each arc rises on this torus [default: if the file says that it is upward]
    #[arg(long, value_name = "TORUS", num_args = 0..=1, default_missing_value = "horizontal", value_parser = one_of(Pose::NAMES))]
    upward: Option<Pose>,
}

impl CheckCommand {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut options = shared.limits();
        options.format = Some(Format::Json);
        let drawer = shared.drawer_on_cpu()?;
        let (mut total, mut crossing_free, mut faulty) = (0, 0, 0);
        for batch in Batches::new(Reader::open(&self.drawing, options)?) {
            let batch = batch?;
            let results: Vec<_> =
                batch.subjects.par_iter().map(|s| drawer.check(s, self.upward)).collect();
            interrupt::check()?;
            for (index, result) in results.into_iter().enumerate() {
                let file = self.drawing.display();
                let failure =
                    |cause| Failure::new(format!("{file}: {}", batch.about(index, cause)));
                let result = result.map_err(failure)?;
                total += 1;
                crossing_free += usize::from(result.certificate.is_crossing_free());
                faulty += usize::from(!result.passes());
                if shared.json {
                    writeln!(out, "{}", serde_json::json!(result))?;
                } else if batch.is_single || !result.passes() {
                    writeln!(out, "{}", batch.titled(index, result))?;
                }
            }
        }
        if !shared.json && total > 1 {
            writeln!(out, "{total} drawings: {crossing_free} crossing-free, {faulty} with faults")?;
        }
        Ok(if faulty > 0 { Status::Failed } else { Status::Answered })
    }
}
