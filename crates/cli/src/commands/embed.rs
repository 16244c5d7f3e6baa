//! `toroidal embed`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use toroidal::EmbedOptions;
use toroidal::io::{FileKind, write_embedding_json};

use crate::arguments::{Input, Shared};
use crate::batches::MOST_GRAPHS;
use crate::failure::{Failure, Status, tell};
use crate::interrupt;
use crate::request::{Request, Task};
use crate::style_options::StyleOptions;
use crate::tally::{GENUS, Tally};

#[derive(Args)]
pub(crate) struct EmbedCommand {
    /// Also draw the graph to this file; with --obstruction, that stands out in a picture
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    /// List every cellular torus embedding, up to isomorphism and reflection
    #[arg(long)]
    all: bool,
    /// For a no, give a minimal subgraph that does not embed
    #[arg(long)]
    obstruction: bool,
    /// The same, and -o writes that subgraph in place of the graph
    #[arg(long)]
    obstruction_only: bool,
    /// Pass the graphs with these verdicts through unchanged; the totals go to standard error
    #[arg(long, value_name = "VERDICT,...", value_delimiter = ',', value_parser = GENUS)]
    keep: Vec<String>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    style: StyleOptions,
}

impl EmbedCommand {
    fn wanted(&self) -> EmbedOptions {
        let mut wanted = EmbedOptions::default();
        (wanted.all, wanted.obstruction) = (self.all, self.obstruction || self.obstruction_only);
        wanted
    }

    pub(crate) fn request(&self, shared: &Shared) -> Request {
        Request::new(Task::Embed(self.wanted()), shared)
            .reading(&self.input, shared, true)
            .styled(&self.style, false)
    }

    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut outputs = self.input.outputs(shared, &self.output, self.style.style(), false)?;
        if self.obstruction && !self.obstruction_only && outputs.has(FileKind::is_data) {
            tell("note: -o writes the whole graph; --obstruction-only writes the obstruction");
        }
        let batches = self.input.batches(shared, self.request(shared).reading, &self.keep)?;
        let mut batches = batches.annotating(self.style.annotation(), shared.options())?;
        let mut tally = Tally::new(&GENUS, &self.keep, shared, &batches, out)?;
        let drawer = shared.drawer_on_cpu()?;
        let wanted = self.wanted();
        let mut embeddings = 0;
        let needs_only_verdicts =
            !(shared.json || self.all || wanted.obstruction || shared.time_limit.is_some())
                && self.output.is_empty();
        // Runs of graph6 lines take the fast path of `census`. After any other line the batches start
        // small, so as to get back to that path soon, and grow in case the file has no such runs.
        let mut most = 1;
        loop {
            while needs_only_verdicts && let Some(lines) = batches.lines() {
                let verdicts = toroidal::census(&lines, &interrupt::control());
                interrupt::check()?;
                for (index, verdict) in verdicts.into_iter().enumerate() {
                    tally.add_record(verdict.as_str(), lines.get(index), out)?;
                }
                most = 1;
            }
            most = if needs_only_verdicts { (most * 2).min(MOST_GRAPHS) } else { MOST_GRAPHS };
            let Some(batch) = batches.next_up_to(most).transpose()? else { break };
            outputs.expect(if self.keep.is_empty() { batch.total } else { 0 })?;
            let rows = batch.answers(|subject| {
                let start = Instant::now();
                let (result, mut text) = (drawer.embed(subject, wanted)?, Vec::new());
                if shared.json {
                    write_embedding_json(&result.report(), &mut text)?;
                } else if tally.describes(&batch) {
                    writeln!(text, "{result}")?;
                }
                let shown = match (self.output.is_empty(), self.obstruction_only) {
                    (true, _) => None,
                    (false, true) => result.obstruction_of(subject).map(Box::new),
                    (false, false) => Some(Box::new(result.annotated(subject.clone()))),
                };
                let shown = shown.map(|subject| (subject, start.elapsed()));
                Ok((result.verdict, result.embeddings.map_or(0, |all| all.len()), text, shown))
            });
            let rows = rows.into_iter().collect::<Result<Vec<_>, Failure>>()?;
            for (index, (verdict, count, text, shown)) in rows.into_iter().enumerate() {
                embeddings += count;
                if tally.add(verdict.as_str(), &batch, index, out)? {
                    out.write_all(&text)?;
                    if let Some((subject, spent)) = shown {
                        let drawn = shared.drawer_after(spent)?.draw(&*subject);
                        let drawn = drawn.map_err(|cause| batch.failure(index, cause))?;
                        outputs.write(batch.numbers[index], &drawn.report(&subject), false)?;
                    }
                }
            }
            out.flush()?;
        }
        outputs.finish()?;
        Ok(tally
            .finish(self.all.then(|| format!("cellular torus embeddings: {embeddings}")), out)?)
    }
}
