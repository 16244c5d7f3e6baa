//! `toroidal check`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use serde_json::json;
use toroidal::io::{Format, Reader};
use toroidal::{Pose, Subject};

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
        let (mut total, mut crossing_free, mut on_others, mut faulty) = (0, 0, 0, 0);
        for batch in Batches::new(Reader::open(&self.drawing, options)?) {
            let batch = batch?;
            let check = |subject: &Subject| match &subject.surface_drawing {
                Some(tiles) if self.upward.is_none() => {
                    let check = tiles.check();
                    let text =
                        Vec::from_iter([check.to_string()].into_iter().chain(check.faults()))
                            .join("\n  ");
                    Ok((false, check.passes(), json!(check), text))
                }
                _ => drawer.check(subject, self.upward).map(|own| {
                    (own.certificate.is_crossing_free(), own.passes(), json!(own), own.to_string())
                }),
            };
            let results = Vec::from_par_iter(batch.subjects.par_iter().map(check));
            interrupt::check()?;
            for (index, result) in results.into_iter().enumerate() {
                let file = self.drawing.display();
                let failure =
                    |cause| Failure::new(format!("{file}: {}", batch.about(index, cause)));
                let (is_crossing_free, passes, object, text) = result.map_err(failure)?;
                total += 1;
                crossing_free += usize::from(is_crossing_free);
                on_others += usize::from(batch.subjects[index].surface_drawing.is_some());
                faulty += usize::from(!passes);
                if shared.json {
                    writeln!(out, "{object}")?;
                } else if batch.is_single || !passes {
                    writeln!(out, "{}", batch.titled(index, text))?;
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
