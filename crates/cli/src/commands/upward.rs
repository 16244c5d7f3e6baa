//! `toroidal upward`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use toroidal::io::{Format, Report, Style, Torus, write_upward_json};
use toroidal::upward::{self, Answer, Method};
use toroidal::{Pose, Subject};

use crate::arguments::{Input, Shared, one_of};
use crate::failure::{Failure, Status, tell};
use crate::looks::Looks;
use crate::outputs::Outputs;
use crate::tally::Tally;
use crate::{summary, watch};

const VERDICTS: [&str; 3] = ["upward", "not-upward", "unknown"];

#[derive(Args)]
pub(crate) struct Upward {
    /// Whether the torus lies or stands [default: horizontal, or as a saved drawing says]
    #[arg(long, value_parser = one_of(Pose::NAMES))]
    torus: Option<Pose>,
    /// Write a drawing, a picture or a model, by its extension; {} in the name becomes the graph's number
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Make pictures of the torus in 3D, not of its two layers unrolled
    #[arg(long = "3d")]
    is_round: bool,
    /// The cheap routes and then the search, or the search alone
    #[arg(long, default_value = "auto", value_parser = one_of(Method::NAMES))]
    method: Method,
    /// Pass the graphs with these verdicts through unchanged; the totals go to standard error
    #[arg(long, value_name = "VERDICT,...", value_delimiter = ',', value_parser = VERDICTS)]
    keep: Vec<String>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    looks: Looks,
}

impl Upward {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut outputs = Outputs::new(&self.output, self.style()?, false)?;
        let batches = self.input.batches(shared, true, &self.keep)?;
        let mut tally = Tally::new(&VERDICTS, &self.keep, shared, &batches, out)?;
        let format = batches.format();
        let has_arcs = |subject: &Subject| {
            subject.is_directed || matches!(format, Some(Format::Edges | Format::Json))
        };
        for batch in batches {
            let batch = batch?;
            outputs.expect(if self.keep.is_empty() { batch.total } else { 0 })?;
            let directed = batch.subjects.iter().take_while(|subject| has_arcs(subject)).count();
            let answers: Vec<_> = batch.subjects[..directed]
                .par_iter()
                .map(|subject| self.answer(subject, shared))
                .collect();
            watch::check()?;
            for (index, answer) in answers.iter().enumerate() {
                if !tally.add(answer.verdict(), &batch, index, out)? {
                    continue;
                }
                let (subject, number) =
                    (answer.coloured(&batch.subjects[index]), batch.numbers[index]);
                outputs.stand(answer.pose == Pose::Vertical);
                match Report::upward(&subject, answer) {
                    Some(report) => outputs.write(number, &report, self.is_round)?,
                    None => outputs
                        .write_json(number, |file| write_upward_json(&subject, answer, file))?,
                }
                if shared.json {
                    write_upward_json(&subject, answer, &mut *out)?;
                } else if tally.describes(&batch) {
                    describe(&subject, answer, out)?;
                }
            }
            out.flush()?;
            if directed < batch.subjects.len() {
                return Err(Failure::new(batch.about(directed, no_directions(format))));
            }
        }
        outputs.finish()?;
        Ok(tally.finish(None, out)?)
    }

    fn style(&self) -> Result<Style, Failure> {
        let (mut style, usual) = (self.looks.style(), Torus::default());
        // Every arc starts low, and so on the side that is hidden.
        style.opacity = self.looks.opacity.unwrap_or(0.5);
        if style.torus.swapped {
            return Err(Failure::usage("with --swap the arcs would no longer rise"));
        }
        if self.torus == Some(Pose::Vertical)
            && style.torus.major * usual.minor != style.torus.minor * usual.major
        {
            tell(
                "on the vertical torus, the arcs are certified to rise only for radii in the ratio 2.5 to 1",
            );
        }
        Ok(style)
    }

    fn answer(&self, subject: &Subject, shared: &Shared) -> Answer {
        let (graph, control) = (&subject.graph, shared.control());
        let pose = self.torus.or(subject.upward_on).unwrap_or(Pose::Horizontal);
        if self.method != Method::Auto {
            return upward::draw_by(self.method, graph, pose, &control);
        }
        let saved = subject.drawing.as_ref().and_then(|drawing| Answer::of_drawing(drawing, pose));
        let decide =
            if shared.json || !self.output.is_empty() { upward::draw } else { upward::test };
        saved.unwrap_or_else(|| decide(graph, pose, &control))
    }
}

fn no_directions(format: Option<Format>) -> String {
    let cause = match format {
        None => "a graph given by name has no directions".into(),
        Some(Format::Graph6) => "graph6 and sparse6 have no directions".into(),
        Some(other) => format!("this graph, in the format {}, has no directions", other.as_str()),
    };
    format!(
        "{cause}; give digraph6 or an edge list, or use --directed to take each edge from its first end to its second"
    )
}

fn describe(subject: &Subject, answer: &Answer, out: &mut impl Write) -> io::Result<()> {
    summary::headline(
        subject,
        answer.verdict(),
        answer.reason(&subject.graph, &subject.labels).as_deref(),
        out,
    )?;
    let word = |known: Option<bool>| {
        known.map_or("unknown", |is_upward| if is_upward { "yes" } else { "no" })
    };
    let [torus, plane, sphere] = [answer.is_upward, answer.in_plane, answer.on_sphere].map(word);
    writeln!(
        out,
        "on the {} torus: {torus}; in the plane: {plane}; on the sphere: {sphere}",
        answer.pose.as_str()
    )?;
    writeln!(out, "classes of arcs: {}", answer.classes.count())?;
    match &answer.drawing {
        Some((drawing, _)) => {
            let bends: usize = drawing.bent_edges().map(|arc| drawing.bends(arc).len()).sum();
            let bends = summary::counted(bends as u64, "bend", "bends");
            writeln!(
                out,
                "drawing: rising and crossing-free (certified); {bends}; method {}",
                answer.method
            )
        }
        None if answer.is_upward == Some(true) => {
            writeln!(out, "proved by Theorem 4.5; -o or --json also draws it")
        }
        None => Ok(()),
    }
}
