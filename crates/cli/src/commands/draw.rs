//! `toroidal draw`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use toroidal::io::write_json;
use toroidal::{Backend, DrawResult, Drawer, Subject, Verdict};

use crate::arguments::{Input, Methods, Shared};
use crate::batches::Batch;
use crate::failure::{Failure, Status, tell};
use crate::interrupt;
use crate::request::{Request, Task};
use crate::style_options::StyleOptions;
use crate::tally::{GENUS, Tally};

/// The drawings of one graph: one, unless all its embeddings are asked for.
type Drawings = Result<Vec<DrawResult>, toroidal::Error>;

#[derive(Args)]
pub(crate) struct DrawCommand {
    /// Write a drawing, a picture or a model, by its extension; {} in the name becomes the graph's number
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Vec<PathBuf>,
    /// Draw every cellular torus embedding: one to a file with {} in -o, or else on one sheet
    #[arg(long)]
    pub(super) all: bool,
    /// Make pictures of the torus in 3D, not of the flat cell
    #[arg(long = "3d")]
    pub(super) is_3d: bool,
    #[cfg(feature = "window")]
    #[command(flatten)]
    pub(super) animation: super::animate::AnimationOptions,
    /// Pass the graphs with these verdicts through unchanged; the totals go to standard error
    #[arg(long, value_name = "VERDICT,...", value_delimiter = ',', value_parser = GENUS)]
    pub(super) keep: Vec<String>,
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) methods: Methods,
    #[command(flatten)]
    pub(super) style: StyleOptions,
}

impl DrawCommand {
    pub(crate) fn request(&self, shared: &Shared) -> Result<Request, Failure> {
        let (surface, is_spectral) =
            (self.methods.surface(shared)?, self.methods.is_spectral(shared));
        let task = match surface {
            Some(_) if self.all || !self.keep.is_empty() => {
                return Err(Failure::usage(
                    "--all and --keep are for --surface torus; toroidal genus has --keep",
                ));
            }
            Some(wanted) => Task::DrawOnSurface(wanted),
            None if self.all && is_spectral => {
                return Err(Failure::usage(
                    "--all needs the search, which the spectral method does not use",
                ));
            }
            None => Task::Draw { all: self.all, automorphism: self.methods.automorphism.clone() },
        };
        let mut request = Request::new(task, shared)
            .reading(&self.input, shared, !is_spectral)
            .styled(&self.style, self.is_3d);
        request.reading.most_listed = self.methods.radius.map(|_| 0);
        request.options = self.methods.options(shared);
        request.annotation = self.methods.annotation(&self.style);
        Ok(request)
    }

    pub(crate) fn run(&self, shared: &Shared, out: &mut impl Write) -> Result<Status, Failure> {
        #[cfg(feature = "window")]
        if let Some(motion) = self.animation.animate {
            return self.run_animation(motion, shared, out);
        }
        let request = self.request(shared)?;
        if let Task::DrawOnSurface(wanted) = &request.task {
            return self.run_on_surface(wanted, &request, shared, out);
        }
        let Request { reading, options, annotation, style, .. } = request;
        let mut outputs = self.input.outputs(shared, &self.output, style, self.all)?;
        let batches = self
            .input
            .batches(shared, reading, &self.keep)?
            .noting_weights(options.clone())
            .annotating(annotation, options.clone())?;
        let drawer = Drawer::new(options)?;

        let mut tally = Tally::new(&GENUS, &self.keep, shared, &batches, out)?;
        let (mut drawn, mut certified) = (0, 0);
        for batch in batches {
            let batch = batch?;
            outputs.expect(if self.keep.is_empty() { batch.total } else { 0 })?;
            let drawings = draw_batch(&batch, &drawer, self, shared);
            for (index, results) in drawings.into_iter().enumerate() {
                let subject = &batch.subjects[index];
                let results = results.map_err(|cause| batch.failure(index, cause))?;
                let Some(first) = results.first() else { continue };
                certified +=
                    results.iter().filter(|result| result.certificate.is_crossing_free()).count();
                if !tally.add(first.verdict.as_str(), &batch, index, out)? {
                    continue;
                }
                for result in &results {
                    drawn += 1;
                    let number = if self.all { drawn } else { batch.numbers[index] };
                    outputs.write(number, &result.report(subject), self.is_3d)?;
                    if shared.json {
                        write_json(&result.report(subject), &mut *out)?;
                    }
                }
                if tally.describes(&batch) {
                    describe(&results, out)?;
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
fn is_surprising(subject: &Subject, result: &DrawResult) -> bool {
    subject.embedding.is_some() || matches!(result.verdict, Verdict::Planar | Verdict::Toroidal)
}

fn draw_batch(
    batch: &Batch,
    drawer: &Drawer,
    arguments: &DrawCommand,
    shared: &Shared,
) -> Vec<Drawings> {
    let keeping = |subject: &Subject, cycles: &str| {
        let mut options = arguments.methods.options(shared);
        options.automorphism = Some(subject.parse_permutation(cycles)?);
        Ok(vec![Drawer::new(options)?.draw(subject)?])
    };
    match &arguments.methods.automorphism {
        Some(cycles) => batch.answers(|subject| keeping(subject, cycles)),
        None if arguments.all => batch.answers(|subject| drawer.draw_embeddings(subject)),
        // The GPU takes all graphs in step, so none is finished before the others.
        None if shared.backend == Backend::Gpu && !batch.is_single => {
            let results = drawer.draw_all(&batch.subjects).into_iter();
            let is_finished = !interrupt::has_come();
            results.filter(|_| is_finished).map(|result| Ok(vec![result?])).collect()
        }
        None => batch.answers(|subject| Ok(vec![drawer.draw(subject)?])),
    }
}

/// The first drawing in full, and one line for each further one.
fn describe(results: &[DrawResult], out: &mut impl Write) -> std::io::Result<()> {
    writeln!(out, "{}", results[0])?;
    if results[0].verdict != Verdict::Planar && !results[0].certificate.is_crossing_free() {
        writeln!(out, "--surface auto draws it without crossings, on a surface of its own")?;
    }
    results[1..].iter().try_for_each(|DrawResult { certificate, method, backend, .. }| {
        writeln!(out, "drawing: {certificate}; method {method}, backend {backend}")
    })
}
