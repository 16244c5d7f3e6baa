//! `toroidal upward`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use toroidal::io::{Export, Format, Style};
use toroidal::upward::UpwardMethod;
use toroidal::{Pose, Subject, UpwardOptions};

use crate::arguments::{Input, Shared, one_of};
use crate::failure::{Failure, Status, tell};
use crate::interrupt;
use crate::outputs::Outputs;
use crate::style_options::StyleOptions;
use crate::tally::Tally;

const VERDICTS: [&str; 3] = ["upward", "not-upward", "unknown"];

#[derive(Args)]
pub(crate) struct UpwardCommand {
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
    #[arg(long, default_value = "auto", value_parser = one_of(UpwardMethod::NAMES))]
    method: UpwardMethod,
    /// Pass the graphs with these verdicts through unchanged; the totals go to standard error
    #[arg(long, value_name = "VERDICT,...", value_delimiter = ',', value_parser = VERDICTS)]
    keep: Vec<String>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    style: StyleOptions,
}

impl UpwardCommand {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut outputs = Outputs::new(&self.output, self.style()?, false)?;
        let batches = self.input.batches(shared, true, &self.keep)?;
        let batches = batches.annotating(self.style.annotation(), shared.options())?;
        let mut tally = Tally::new(&VERDICTS, &self.keep, shared, &batches, out)?;
        let format = batches.format();
        let has_arcs =
            |subject: &Subject| subject.is_directed || format.is_some_and(Format::orders_ends);
        let drawer = shared.drawer_on_cpu()?;
        let mut wanted = UpwardOptions::default();
        (wanted.pose, wanted.method) = (self.torus, self.method);
        wanted.verdict_only = !shared.json && self.output.is_empty();
        for batch in batches {
            let batch = batch?;
            outputs.expect(if self.keep.is_empty() { batch.total } else { 0 })?;
            let directed = batch.subjects.iter().take_while(|subject| has_arcs(subject)).count();
            let results: Vec<_> =
                batch.subjects[..directed].par_iter().map(|s| drawer.upward(s, wanted)).collect();
            interrupt::check()?;
            for (index, result) in results.into_iter().enumerate() {
                let result = result.map_err(|cause| batch.failure(index, cause))?;
                if !tally.add(result.answer.verdict(), &batch, index, out)? {
                    continue;
                }
                match result.drawing() {
                    Some(_) => outputs.write(batch.numbers[index], &result, self.is_round)?,
                    None => outputs.write_json(batch.numbers[index], &result)?,
                }
                if shared.json {
                    result.write_json(out)?;
                } else if tally.describes(&batch) {
                    writeln!(out, "{result}")?;
                }
            }
            out.flush()?;
            if directed < batch.subjects.len() {
                return Err(batch.failure(directed, no_directions(format)));
            }
        }
        outputs.finish()?;
        Ok(tally.finish(None, out)?)
    }

    fn style(&self) -> Result<Style, Failure> {
        let mut style = self.style.style();
        // Every arc starts low, and so on the side that is hidden.
        style.opacity = self.style.opacity.unwrap_or(0.5);
        style
            .validate_upward(self.torus.unwrap_or_default())
            .map_err(Failure::usage)?
            .inspect(|warning| tell(warning));
        Ok(style)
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
