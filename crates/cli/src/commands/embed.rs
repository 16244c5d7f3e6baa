//! `toroidal embed`.

use std::io::Write;

use rayon::prelude::*;
use toroidal::io::{EmbeddingReport, printable, write_embedding_json};
use toroidal::{Edge, Finding, Map, Stopped, Subject, Verdict};

use crate::arguments::{Embed, Shared};
use crate::failure::{Failure, Status};
use crate::stream::{Batch, Batches};
use crate::summary::{self, Totals};
use crate::watch;

struct Answer {
    finding: Finding,
    embeddings: Option<Vec<Map>>,
    obstruction: Option<Vec<Edge>>,
}

pub(crate) fn embed(
    arguments: &Embed,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let (mut totals, mut embeddings) = (Totals::default(), 0);
    for batch in Batches::new(arguments.input.open(shared, true)?) {
        let batch = batch?;
        let rows = (0..batch.subjects.len()).into_par_iter().map(|index| {
            let answer = answer(&batch.subjects[index], arguments, shared)?;
            let mut text = Vec::new();
            if shared.json {
                write_embedding_json(&answer.report(&batch.subjects[index]), &mut text)?;
            } else if batch.is_single {
                answer.describe(&batch, &mut text)?;
            }
            Ok((answer.finding.verdict, answer.embeddings.map_or(0, |all| all.len()), text))
        });
        let rows = rows.collect::<Result<Vec<_>, Failure>>()?;
        watch::check()?;
        for (verdict, count, text) in rows {
            totals.add(verdict);
            embeddings += count;
            out.write_all(&text)?;
        }
        out.flush()?;
    }
    if !shared.json && totals.graphs() > 1 {
        totals.write(out)?;
        if arguments.all {
            writeln!(out, "cellular torus embeddings: {embeddings}")?;
        }
    }
    Ok(if totals.count(Verdict::Unknown) > 0 { Status::Unknown } else { Status::Answered })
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
        EmbeddingReport {
            subject,
            verdict: self.finding.verdict,
            reason: self.finding.reason.as_deref(),
            map: self.finding.map.as_ref(),
            embeddings: self.embeddings.as_deref(),
            obstruction: self.obstruction.as_deref(),
        }
    }

    fn describe(&self, batch: &Batch, out: &mut impl Write) -> std::io::Result<()> {
        let Subject { graph, labels, .. } = &batch.subjects[0];
        summary::headline(batch, self.finding.verdict, self.finding.reason.as_deref(), out)?;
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
