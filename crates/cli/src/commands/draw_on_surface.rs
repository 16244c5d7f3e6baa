//! `toroidal draw --surface`.

use std::io::Write;

use toroidal::io::{Export, ReadErrorKind};
use toroidal::{Drawer, Subject, SurfaceOptions};

use super::DrawCommand;
use crate::arguments::Shared;
use crate::failure::{Failure, Status, tell};
use crate::request::Request;
use crate::tally::counted;

impl DrawCommand {
    pub(super) fn run_on_surface(
        &self,
        wanted: &SurfaceOptions,
        request: &Request,
        shared: &Shared,
        out: &mut impl Write,
    ) -> Result<Status, Failure> {
        let mut outputs = self.input.outputs(shared, &self.output, request.style.clone(), false)?;
        let mut batches =
            self.input.open(request.reading.clone()).map_err(|error| match error.kind {
                ReadErrorKind::TooLarge if wanted.radius.is_none() => Failure::new(format!(
                    "{error}; with --radius, a permutation group may have any order"
                )),
                _ => error.into(),
            })?;
        let drawer = Drawer::new(request.options.clone())?;
        let (mut total, mut on_torus, mut is_single) = (0, 0, false);
        let mut status = Status::Answered;
        while let Some(batch) = batches.next() {
            let batch = batch?;
            (total, is_single) = (batch.total, batch.is_single);
            outputs.expect(total)?;
            let draw = |subject: &Subject| {
                drawer.draw_on_surface(subject, wanted)?.annotated(
                    &drawer,
                    &request.annotation,
                    self.input.reading.words,
                )
            };
            for (index, result) in batch.answers(draw).into_iter().enumerate() {
                let result = result.map_err(|cause| batch.failure(index, cause))?;
                result.warning().inspect(|warning| tell(batch.about(index, warning)));
                if let Some(note) = result.note_on_weights() {
                    batches.note(&batch, index, note);
                }
                if result.is_cut_short() {
                    status = Status::Unknown;
                }
                on_torus += usize::from(result.on_torus().is_some());
                outputs.write(batch.numbers[index], &result, self.is_3d)?;
                if shared.json {
                    result.write_json(out)?;
                } else if is_single {
                    writeln!(out, "{result}")?;
                }
            }
            out.flush()?;
        }
        outputs.finish()?;
        if !shared.json && !is_single {
            let graphs = counted(total as u64, "graph", "graphs");
            writeln!(
                out,
                "{graphs}\ndrawn on the torus: {on_torus}\ndrawn on other surfaces: {}",
                total - on_torus
            )?;
        }
        Ok(status)
    }
}
