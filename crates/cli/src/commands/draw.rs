//! `toroidal draw`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use toroidal::io::write_json;
use toroidal::{Drawer, Outcome, Subject, Verdict};

use crate::arguments::{Input, Methods, Shared, automorphism};
use crate::failure::{Failure, Status, tell};
use crate::looks::Looks;
use crate::outputs::Outputs;
use crate::stream::Batch;
use crate::tally::{GENUS, Tally};
use crate::{summary, watch};

/// The drawings of one graph: one, unless all its embeddings are asked for.
type Drawings = Result<Vec<Outcome>, toroidal::Error>;

#[derive(Args)]
pub(crate) struct Draw {
    /// Write a drawing, a picture or a model, by its extension; {} in the name becomes the graph's number
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Draw every cellular torus embedding: one to a file with {} in -o, or else on one sheet
    #[arg(long)]
    all: bool,
    /// Make pictures of the torus in 3D, not of the flat cell
    #[arg(long = "3d")]
    is_round: bool,
    /// Pass the graphs with these verdicts through unchanged; the totals go to standard error
    #[arg(long, value_name = "VERDICT,...", value_delimiter = ',', value_parser = GENUS)]
    keep: Vec<String>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    methods: Methods,
    #[command(flatten)]
    looks: Looks,
}

impl Draw {
    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        let is_spectral = self.methods.is_spectral();
        if self.all && is_spectral {
            return Err(Failure::usage(
                "--all needs the search, which the spectral method does not use",
            ));
        }
        let mut outputs = Outputs::new(&self.output, self.looks.style(), self.all)?;
        let batches = self.input.batches(shared, !is_spectral, &self.keep)?;
        let drawer = Drawer::new(self.methods.options(shared))?;

        let mut tally = Tally::new(&GENUS, &self.keep, shared, &batches, out)?;
        let (mut drawn, mut certified) = (0, 0);
        for batch in batches {
            let batch = batch?;
            outputs.expect(if self.keep.is_empty() { batch.total } else { 0 })?;
            let drawings = draw_batch(&batch, &drawer, self, shared);
            watch::check()?;
            for (index, outcomes) in drawings.into_iter().enumerate() {
                let subject = &batch.subjects[index];
                let outcomes = outcomes.map_err(|cause| Failure::new(batch.about(index, cause)))?;
                let Some(first) = outcomes.first() else { continue };
                certified += outcomes
                    .iter()
                    .filter(|outcome| outcome.certificate.is_crossing_free())
                    .count();
                if !tally.add(first.verdict.as_str(), &batch, index, out)? {
                    continue;
                }
                for outcome in &outcomes {
                    drawn += 1;
                    let number = if self.all { drawn } else { batch.numbers[index] };
                    outputs.write(number, &outcome.report(subject), self.is_round)?;
                    if shared.json {
                        write_json(&outcome.report(subject), &mut *out)?;
                    }
                }
                if tally.describes(&batch) {
                    describe(subject, &outcomes, out)?;
                } else if let Some(reason) =
                    first.reason.as_ref().filter(|_| is_surprising(subject, first))
                {
                    tell(batch.about(index, reason));
                }
            }
            out.flush()?;
        }
        outputs.finish()?;
        tally.finish(Some(format!("drawn crossing-free: {certified}")), out)?;
        Ok(Status::Answered)
    }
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

fn describe(subject: &Subject, outcomes: &[Outcome], out: &mut impl Write) -> std::io::Result<()> {
    summary::headline(subject, outcomes[0].verdict.as_str(), outcomes[0].reason.as_deref(), out)?;
    outcomes.iter().try_for_each(|Outcome { certificate, method, backend, .. }| {
        let crossings = summary::crossings(certificate.crossings());
        writeln!(out, "drawing: {crossings}; method {method}, backend {}", backend.as_str())
    })
}
