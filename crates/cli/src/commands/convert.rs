//! `toroidal convert`.

use std::io::Write;
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use serde_json::json;
use toroidal::io::{Data, FileKind, Format, Report, XyzReport};
use toroidal::upward::Answer;
use toroidal::xyz::{Layout, Surface};
use toroidal::{Drawer, Embedding, Outcome, Pose, Subject};

use crate::arguments::{Input, Shared, one_of};
use crate::failure::{Failure, Status};
use crate::looks::Looks;
use crate::outputs::Outputs;
use crate::{summary, watch};

#[derive(Args)]
#[command(group = ArgGroup::new("target").required(true).multiple(true))]
pub(crate) struct Convert {
    /// The file to write, by its extension; {} in the name becomes the graph's number
    #[arg(short, long, value_name = "FILE", group = "target")]
    output: Vec<PathBuf>,
    /// Write to standard output, as to a file with this extension
    #[arg(long, value_name = "EXTENSION", group = "target", value_parser = one_of(FileKind::EXTENSIONS))]
    to: Option<FileKind>,
    /// Make pictures of the torus in 3D, not of the flat cell
    #[arg(long = "3d")]
    is_round: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    looks: Looks,
}

impl Convert {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut outputs = Outputs::new(&self.output, self.looks.style(), false)?;
        self.to.iter().for_each(|&kind| outputs.add_standard_output(kind));
        let batches = self.input.batches(shared, true, &[])?;
        let is_ordered = batches.format() == Some(Format::Edges)
            && outputs.has(|kind| kind == FileKind::Digraph6);
        let (drawer, mut total) = (Drawer::new(shared.options())?, 0);
        for batch in batches {
            let batch = batch?;
            total = batch.total;
            outputs.expect(total)?;
            for (index, subject) in batch.subjects.iter().enumerate() {
                let (number, mut subject) = (batch.numbers[index], subject.clone());
                subject.is_directed |= is_ordered;
                if outputs.has(|kind| !kind.is_data()) {
                    self.write_drawing(&subject, number, &drawer, &mut outputs, shared)?;
                }
                if outputs.has(|kind| kind == FileKind::PlanarCode) && subject.embedding.is_none() {
                    subject.embedding = Some(
                        embedding(&subject, shared)
                            .map_err(|cause| Failure::new(batch.about(index, cause)))?,
                    );
                }
                outputs.write_data(number, &Data::new(&subject))?;
                if shared.json && self.to.is_none() {
                    let (vertices, edges) =
                        (subject.graph.vertex_count(), subject.graph.edge_count());
                    writeln!(
                        out,
                        "{}",
                        json!({"number": number, "vertices": vertices, "edges": edges})
                    )?;
                }
            }
            watch::check()?;
        }
        outputs.finish()?;
        if !shared.json && self.to.is_none() {
            writeln!(out, "{} converted", summary::counted(total as u64, "graph", "graphs"))?;
        }
        Ok(Status::Answered)
    }

    /// A drawing of any kind that came with the graph is kept as it is. Otherwise one is made.
    fn write_drawing(
        &self,
        subject: &Subject,
        number: usize,
        drawer: &Drawer,
        outputs: &mut Outputs,
        shared: &Shared,
    ) -> Result<(), Failure> {
        if let Some((layout, Ok(surface))) =
            Layout::given(subject).and_then(|layout| Some((layout, Surface::given(subject)?)))
        {
            let report = XyzReport::new(subject, Some((&surface, &layout)));
            outputs.write_json(number, |file| report.write_json(file))?;
            return report
                .scene()
                .map_or(Ok(()), |scene| outputs.write_scene(number, || scene.clone()));
        }
        let upward = subject
            .drawing
            .as_ref()
            .zip(subject.upward_on)
            .and_then(|(drawing, pose)| Answer::of_drawing(drawing, pose));
        outputs.stand(upward.as_ref().is_some_and(|answer| answer.pose == Pose::Vertical));
        if let Some(report) = upward.as_ref().and_then(|answer| Report::upward(subject, answer)) {
            return outputs.write_drawing(number, &report, self.is_round);
        }
        let outcome = match &subject.drawing {
            Some(saved) => Outcome::of(saved.clone(), &shared.control())?,
            None => drawer.draw(subject)?,
        };
        outputs.write_drawing(number, &outcome.report(subject), self.is_round)
    }
}

/// That of a crossing-free drawing, or else one in the plane or on the torus.
fn embedding(subject: &Subject, shared: &Shared) -> Result<Embedding, String> {
    if let Some(drawing) =
        subject.drawing.as_ref().filter(|drawing| drawing.certify_crossing_free().is_some())
    {
        return Ok(Embedding::Map(drawing.map()));
    }
    let finding = toroidal::embed(subject, &shared.control()).map_err(|cause| cause.to_string())?;
    let none = || {
        format!(
            "planar_code needs an embedding, and none was found on the torus: {}",
            finding.reason.unwrap_or_default()
        )
    };
    finding.map.map(Embedding::Map).ok_or_else(none)
}
