//! `toroidal convert`.

use std::borrow::Cow;
use std::io::Write;
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use serde_json::json;
use toroidal::Drawer;
use toroidal::io::{FileKind, Format};

use crate::arguments::{Input, Shared, one_of};
use crate::failure::{Failure, Status, tell};
use crate::request::{Request, Task};
use crate::style_options::StyleOptions;
use crate::{interrupt, tally};

#[derive(Args)]
#[command(group = ArgGroup::new("target").required(true).multiple(true))]
pub(crate) struct ConvertCommand {
    /// The file to write, by its extension; {} in the name becomes the graph's number
    #[arg(short, long, value_name = "FILE", group = "target")]
    pub(crate) output: Vec<PathBuf>,
    /// Write to standard output, as to a file with this extension
    #[arg(long, value_name = "EXTENSION", group = "target", value_parser = one_of(FileKind::EXTENSIONS))]
    to: Option<FileKind>,
    /// Make pictures of the torus in 3D, not of the flat cell
    #[arg(long = "3d")]
    is_3d: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    style: StyleOptions,
}

impl ConvertCommand {
    pub(crate) fn request(&self, shared: &Shared) -> Request {
        Request::new(Task::Convert, shared)
            .reading(&self.input, shared, true)
            .styled(&self.style, self.is_3d)
    }

    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut outputs = self.input.outputs(shared, &self.output, self.style.style(), false)?;
        self.to.iter().for_each(|&kind| outputs.add_standard_output(kind));
        let batches = self.input.batches(shared, self.request(shared).reading, &[])?;
        let batches = batches.annotating(self.style.annotation(), shared.options())?;
        // An edge list that is written as digraph6 is a list of arcs.
        let is_ordered =
            batches.format().is_some_and(|format| format.orders_ends() && format != Format::Json)
                && outputs.has(|kind| kind == FileKind::Digraph6);
        let drawer = Drawer::new(shared.options())?;
        let (kinds, mut total) = (outputs.kinds(), 0);
        for batch in batches {
            let batch = batch?;
            total = batch.total;
            outputs.expect(total)?;
            for (index, subject) in batch.subjects.iter().enumerate() {
                let (number, mut subject) = (batch.numbers[index], Cow::Borrowed(subject));
                if is_ordered {
                    subject.to_mut().is_directed = true;
                }
                let result = drawer.convert(&*subject, &kinds);
                if !batch.is_single {
                    interrupt::check()?;
                }
                let result = result.map_err(|cause| batch.failure(index, cause))?;
                result.warning().inspect(|warning| tell(batch.about(index, warning)));
                outputs.write(number, &result, self.is_3d)?;
                if shared.json && self.to.is_none() {
                    let vertices = subject.graph.vertex_count();
                    let edges = subject.graph.edge_count();
                    let object = json!({"number": number, "vertices": vertices, "edges": edges});
                    writeln!(out, "{object}")?;
                }
            }
        }
        outputs.finish()?;
        if !shared.json && self.to.is_none() {
            writeln!(out, "{} converted", tally::counted(total as u64, "graph", "graphs"))?;
        }
        Ok(Status::Answered)
    }
}
