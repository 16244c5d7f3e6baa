//! `toroidal embed`.

use std::io::Write;

use clap::Args;
use rayon::prelude::*;
use toroidal::io::{EmbeddingReport, printable, write_embedding_json};
use toroidal::{Edge, Finding, Map, Stopped, Subject, Verdict};

use crate::arguments::{Input, Shared};
use crate::failure::{Failure, Status};
use crate::stream::MOST_GRAPHS;
use crate::tally::{GENUS, Tally};
use crate::{summary, watch};

struct Answer {
    finding: Finding,
    embeddings: Option<Vec<Map>>,
    obstruction: Option<Vec<Edge>>,
}

#[derive(Args)]
pub(crate) struct Embed {
    /// List every cellular torus embedding, up to isomorphism and reflection
    #[arg(long)]
    all: bool,
    /// For a no, give a minimal subgraph that does not embed
    #[arg(long)]
    obstruction: bool,
    /// Pass the graphs with these verdicts through unchanged; the totals go to standard error
    #[arg(long, value_name = "VERDICT,...", value_delimiter = ',', value_parser = GENUS)]
    keep: Vec<String>,
    #[command(flatten)]
    input: Input,
}

impl Embed {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let mut batches = self.input.batches(shared, true, &self.keep)?;
        let (mut tally, mut embeddings) =
            (Tally::new(&GENUS, &self.keep, shared, &batches, out)?, 0);
        let needs_only_verdicts =
            !(shared.json || self.all || self.obstruction || shared.time_limit.is_some());
        // Small batches come back soon to a run of lines, and large ones serve a file that has none.
        let mut most = 1;
        loop {
            while needs_only_verdicts && let Some(lines) = batches.lines() {
                let verdicts = toroidal::census(&lines, &watch::control());
                watch::check()?;
                for (index, verdict) in verdicts.into_iter().enumerate() {
                    tally.add_record(verdict.as_str(), lines.get(index), out)?;
                }
                most = 1;
            }
            most = if needs_only_verdicts { (most * 2).min(MOST_GRAPHS) } else { MOST_GRAPHS };
            let Some(batch) = batches.next_up_to(most).transpose()? else { break };
            let rows = batch.subjects.par_iter().map(|subject| {
                let (answer, mut text) = (answer(subject, self, shared)?, Vec::new());
                if shared.json {
                    write_embedding_json(&answer.report(subject), &mut text)?;
                } else if tally.describes(&batch) {
                    answer.describe(subject, &mut text)?;
                }
                Ok((answer.finding.verdict, answer.embeddings.map_or(0, |all| all.len()), text))
            });
            let rows = rows.collect::<Result<Vec<_>, Failure>>()?;
            watch::check()?;
            for (index, (verdict, count, text)) in rows.into_iter().enumerate() {
                embeddings += count;
                if tally.add(verdict.as_str(), &batch, index, out)? {
                    out.write_all(&text)?;
                }
            }
            out.flush()?;
        }
        Ok(tally
            .finish(self.all.then(|| format!("cellular torus embeddings: {embeddings}")), out)?)
    }
}

/// Whatever was asked for and not finished in time makes the verdict unknown.
fn answer(subject: &Subject, arguments: &Embed, shared: &Shared) -> Result<Answer, Failure> {
    let (graph, control) = (&subject.graph, shared.control());
    let finding = toroidal::embed(subject, &control)?;
    let mut answer = Answer { finding, embeddings: None, obstruction: None };
    let mut complete = || {
        if arguments.all {
            answer.embeddings = Some(graph.embeddings(&control).collect::<Result<_, _>>()?);
        }
        if arguments.obstruction && answer.finding.verdict == Verdict::NotToroidal {
            answer.obstruction = graph.obstruction(&control)?;
        }
        Ok(())
    };
    if let Err(Stopped) = complete() {
        let finding = &mut answer.finding;
        (finding.verdict, finding.map, finding.reason) =
            (Verdict::Unknown, None, Some(Stopped.to_string()));
    }
    Ok(answer)
}

impl Answer {
    fn report<'a>(&'a self, subject: &'a Subject) -> EmbeddingReport<'a> {
        let mut report = EmbeddingReport::new(subject, self.finding.verdict);
        (report.reason, report.map) = (self.finding.reason.as_deref(), self.finding.map.as_ref());
        (report.embeddings, report.obstruction) =
            (self.embeddings.as_deref(), self.obstruction.as_deref());
        report
    }

    fn describe(&self, subject: &Subject, out: &mut impl Write) -> std::io::Result<()> {
        let Subject { graph, labels, .. } = subject;
        summary::headline(
            subject,
            self.finding.verdict.as_str(),
            self.finding.reason.as_deref(),
            out,
        )?;
        if let Some(map) = &self.finding.map {
            writeln!(out, "embedding: {}", summary::faces(map))?;
        }
        if let Some(all) = &self.embeddings {
            writeln!(
                out,
                "cellular torus embeddings, up to isomorphism and reflection: {}",
                all.len()
            )?;
            all.iter().take(20).try_for_each(|map| writeln!(out, "  {}", summary::faces(map)))?;
        }
        if let Some(edges) = &self.obstruction {
            let part = graph.subgraph(edges.iter().copied()).graph;
            writeln!(out, "obstruction: {}", summary::size(&part))?;
            let names = edges.iter().map(|&edge| graph.ends(edge).map(|v| labels.get(v)).join("-"));
            writeln!(out, "  {}", printable(&Vec::from_iter(names).join(" ")))?;
        }
        Ok(())
    }
}
