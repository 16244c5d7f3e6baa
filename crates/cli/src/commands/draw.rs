//! `toroidal draw`.

use std::io::Write;

use toroidal::io::{Style, printable, write_json};
use toroidal::{Drawer, Method, Options, Outcome, Permutation, Subject, Verdict};

use crate::arguments::{Draw, Shared};
use crate::failure::{Failure, Status, tell};
use crate::outputs::Outputs;
use crate::stream::{Batch, Batches};
use crate::summary::{self, Totals};

pub(crate) fn draw(
    arguments: &Draw,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let mut style = Style::default();
    (style.dual, style.labels) = (arguments.dual, arguments.labels);
    let mut outputs = Outputs::new(&arguments.output, style)?;
    let is_spectral = arguments.method == Method::Spectral || arguments.automorphism.is_some();
    let batches = Batches::new(arguments.input.open(shared, !is_spectral)?);
    let drawer = Drawer::new(options(arguments, shared))?;

    let (mut totals, mut certified) = (Totals::default(), 0);
    for batch in batches {
        let batch = batch?;
        if batch.first + batch.subjects.len() > 2 {
            outputs.expect_many()?;
        }
        let outcomes = match &arguments.automorphism {
            None => drawer.draw_all(&batch.subjects),
            Some(cycles) => {
                let keeping = |subject| draw_keeping(subject, cycles, options(arguments, shared));
                batch.subjects.iter().map(keeping).collect()
            }
        };
        for (index, (subject, outcome)) in batch.subjects.iter().zip(outcomes).enumerate() {
            let outcome = outcome.map_err(|cause| Failure::new(batch.about(index, cause)))?;
            totals.add(outcome.verdict);
            certified += usize::from(outcome.certificate.is_crossing_free());
            outputs.write(batch.first + index, &outcome.report(subject))?;
            if shared.json {
                write_json(&outcome.report(subject), &mut *out)?;
            } else if batch.is_single {
                describe(&batch, &outcome, out)?;
            }
            let is_other_surface =
                subject.embedding.is_some() && outcome.verdict == Verdict::NotToroidal;
            if is_other_surface && (shared.json || !batch.is_single) {
                tell(batch.about(index, outcome.reason.unwrap_or_default()));
            }
        }
        out.flush()?;
    }
    outputs.finish()?;
    if !shared.json && totals.graphs() > 1 {
        totals.write(out)?;
        writeln!(out, "drawn crossing-free: {certified}")?;
    }
    Ok(Status::Answered)
}

fn options(arguments: &Draw, shared: &Shared) -> Options {
    let mut options = Options::default();
    options.method = arguments.method;
    options.backend = shared.backend;
    options.averaging = arguments.averaging;
    options.iterations = arguments.iterations;
    options.seed = shared.seed;
    options.time_limit = shared.time_limit;
    options
}

/// The cycles are written in labels, so they mean another permutation for each graph.
fn draw_keeping(
    subject: &Subject,
    cycles: &str,
    mut options: Options,
) -> Result<Outcome, toroidal::Error> {
    let labels: Vec<_> = subject.graph.vertices().map(|v| subject.labels.get(v)).collect();
    options.automorphism = Some(Permutation::parse(cycles, &labels)?);
    Drawer::new(options)?.draw(subject)
}

fn describe(batch: &Batch, outcome: &Outcome, out: &mut impl Write) -> std::io::Result<()> {
    let graph = outcome.drawing.graph();
    let verdict = format!("{}; {}", outcome.verdict, summary::size(graph));
    writeln!(out, "{}", printable(&batch.about(0, verdict)))?;
    if let Some(reason) = &outcome.reason {
        writeln!(out, "reason: {reason}")?;
    }
    let crossings = summary::crossings(outcome.certificate.crossings());
    writeln!(
        out,
        "drawing: {crossings}; method {}, backend {}",
        outcome.method,
        outcome.backend.as_str()
    )
}
