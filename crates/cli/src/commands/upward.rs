//! `toroidal upward`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use toroidal::io::{Export, Style};
use toroidal::upward::UpwardMethod;
use toroidal::{Pose, Subject, UpwardOptions};

use crate::arguments::{Input, Shared, one_of};
use crate::failure::{Failure, Status, tell};
use crate::request::{Request, Task};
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
    pub(crate) output: Vec<PathBuf>,
    /// Make pictures of the torus in 3D, not of its two layers unrolled
    #[arg(long = "3d")]
    is_3d: bool,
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
    fn wanted(&self) -> UpwardOptions {
        let mut wanted = UpwardOptions::default();
        (wanted.pose, wanted.method) = (self.torus, self.method);
        wanted
    }

    pub(crate) fn request(&self, shared: &Shared) -> Result<Request, Failure> {
        let request = Request::new(Task::Upward(self.wanted()), shared)
            .reading(&self.input, shared, true)
            .styled(&self.style, self.is_3d);
        Ok(Request { style: self.style()?, ..request })
    }

    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let request = self.request(shared)?;
        let mut outputs = self.input.outputs(shared, &self.output, request.style, false)?;
        let batches = self.input.batches(shared, request.reading, &self.keep)?;
        let batches = batches.annotating(self.style.annotation(), shared.options())?;
        let mut tally = Tally::new(&VERDICTS, &self.keep, shared, &batches, out)?;
        let format = batches.format();
        let lack = |subject: &Subject| UpwardOptions::lack_of_directions(subject, format);
        let drawer = shared.drawer_on_cpu()?;
        let mut wanted = self.wanted();
        wanted.verdict_only = !shared.json && self.output.is_empty();
        for batch in batches {
            let batch = batch?;
            outputs.expect(if self.keep.is_empty() { batch.total } else { 0 })?;
            let results = batch.answers(|subject| match lack(subject) {
                Some(cause) => Err(cause),
                None => drawer.upward(subject, wanted).map_err(|cause| cause.to_string()),
            });
            for (index, result) in results.into_iter().enumerate() {
                let result = result.map_err(|cause| batch.failure(index, cause))?;
                if !tally.add(result.answer.verdict(), &batch, index, out)? {
                    continue;
                }
                match result.drawing() {
                    Some(_) => outputs.write(batch.numbers[index], &result, self.is_3d)?,
                    None => outputs.write_json(batch.numbers[index], &result)?,
                }
                if shared.json {
                    result.write_json(out)?;
                } else if tally.describes(&batch) {
                    writeln!(out, "{result}")?;
                }
            }
            out.flush()?;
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
