//! `toroidal check`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use toroidal::io::{Format, Reader};
use toroidal::{AnyCheck, Pose, Subject};

use crate::arguments::{Shared, one_of};
use crate::batches::Batches;
use crate::failure::{Failure, Status};
use crate::request::{Request, Task};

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
    pub(crate) fn request(&self, shared: &Shared) -> Request {
        let mut request = Request::new(Task::Check(self.upward), shared);
        request.reading.format = Some(Format::Json);
        request
    }

    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let options = self.request(shared).reading;
        let drawer = shared.drawer_on_cpu()?;
        let (mut total, mut crossing_free, mut on_others, mut faulty) = (0, 0, 0, 0);
        for batch in Batches::new(Reader::open(&self.drawing, options)?) {
            let batch = batch?;
            let check = |subject: &Subject| drawer.check_any(subject, self.upward);
            for (index, result) in batch.answers(check).into_iter().enumerate() {
                let file = self.drawing.display();
                let failure =
                    |cause| Failure::new(format!("{file}: {}", batch.about(index, cause)));
                let check = result.map_err(failure)?;
                total += 1;
                crossing_free += usize::from(
                    matches!(&check, AnyCheck::Torus(own) if own.certificate.is_crossing_free()),
                );
                on_others += usize::from(batch.subjects[index].surface_drawing.is_some());
                faulty += usize::from(!check.passes());
                if shared.json {
                    writeln!(out, "{}", json!(check))?;
                } else if batch.is_single || !check.passes() {
                    writeln!(out, "{}", batch.titled(index, check))?;
                }
            }
        }
        if !shared.json && total > 1 {
            let others = if on_others > 0 {
                format!("{on_others} on other surfaces, ")
            } else {
                String::new()
            };
            writeln!(
                out,
                "{total} drawings: {crossing_free} crossing-free, {others}{faulty} with faults"
            )?;
        }
        Ok(if faulty > 0 { Status::Failed } else { Status::Answered })
    }
}
