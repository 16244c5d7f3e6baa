//! `toroidal draw`.

use std::io::Write;

use rayon::prelude::*;
use toroidal::io::write_json;
use toroidal::{Drawer, Outcome, Subject, Verdict};

use crate::arguments::{Draw, Shared, automorphism};
use crate::failure::{Failure, Status, tell};
use crate::outputs::Outputs;
use crate::stream::{Batch, Batches};
use crate::summary::{self, Totals};
use crate::watch;

/// The drawings of one graph: one, unless all its embeddings are asked for.
type Drawings = Result<Vec<Outcome>, toroidal::Error>;

pub(crate) fn draw(
    arguments: &Draw,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let is_spectral = arguments.methods.is_spectral();
    if arguments.all && is_spectral {
        return Err(Failure::usage(
            "--all needs the search, which the spectral method does not use",
        ));
    }
    let mut outputs = Outputs::new(&arguments.output, arguments.looks.style(), arguments.all)?;
    let batches = Batches::new(arguments.input.open(shared, !is_spectral)?);
    let drawer = Drawer::new(arguments.methods.options(shared))?;

    let (mut totals, mut drawn, mut certified) = (Totals::default(), 0, 0);
    for batch in batches {
        let batch = batch?;
        outputs.expect(batch.first + batch.subjects.len() - 1)?;
        let drawings = draw_batch(&batch, &drawer, arguments, shared);
        watch::check()?;
        for (index, outcomes) in drawings.into_iter().enumerate() {
            let subject = &batch.subjects[index];
            let outcomes = outcomes.map_err(|cause| Failure::new(batch.about(index, cause)))?;
            for outcome in &outcomes {
                drawn += 1;
                certified += usize::from(outcome.certificate.is_crossing_free());
                outputs.write(drawn, &outcome.report(subject), arguments.is_round)?;
                if shared.json {
                    write_json(&outcome.report(subject), &mut *out)?;
                }
            }
            let Some(first) = outcomes.first() else { continue };
            totals.add(first.verdict);
            if batch.is_single && !shared.json {
                describe(&batch, &outcomes, out)?;
            } else if let Some(reason) =
                first.reason.as_ref().filter(|_| is_surprising(subject, first))
            {
                tell(batch.about(index, reason));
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

/// A map on another surface, or an embedding that could not be drawn.
fn is_surprising(subject: &Subject, outcome: &Outcome) -> bool {
    subject.embedding.is_some() || matches!(outcome.verdict, Verdict::Planar | Verdict::Toroidal)
}

fn draw_batch(batch: &Batch, drawer: &Drawer, arguments: &Draw, shared: &Shared) -> Vec<Drawings> {
    let keeping = |subject: &Subject, cycles: &str| {
        let mut options = arguments.methods.options(shared);
        options.automorphism = automorphism(Some(cycles), subject)?;
        Ok(vec![Drawer::new(options)?.draw(subject)?])
    };
    match &arguments.methods.automorphism {
        Some(cycles) => batch.subjects.iter().map(|subject| keeping(subject, cycles)).collect(),
        None if arguments.all => {
            batch.subjects.par_iter().map(|s| drawer.draw_embeddings(s)).collect()
        }
        None => {
            drawer.draw_all(&batch.subjects).into_iter().map(|outcome| Ok(vec![outcome?])).collect()
        }
    }
}

fn describe(batch: &Batch, outcomes: &[Outcome], out: &mut impl Write) -> std::io::Result<()> {
    summary::headline(batch, outcomes[0].verdict, outcomes[0].reason.as_deref(), out)?;
    outcomes.iter().try_for_each(|Outcome { certificate, method, backend, .. }| {
        let crossings = summary::crossings(certificate.crossings());
        writeln!(out, "drawing: {crossings}; method {method}, backend {}", backend.as_str())
    })
}
