//! Whole tasks on many graphs, each checked by other means than those that solved it.

use rayon::prelude::*;
use toroidal_core::{Graph, Map, Pose, Subject, Verdict, named_enum};
use toroidal_spectral::Spectrum;
use toroidal_upward::Answer;
use toroidal_xyz::{Surfaces, XyzMethod};

use super::trial::{Gauge, TOLERANCE, Trial, demand, trial};
use crate::Error;
use crate::draw::DrawResult;
use crate::drawer::Drawer;
use crate::tasks::{EmbedResult, GrowthResult};

/// The eigenpairs that are asked for.
const EIGENPAIRS: usize = 9;

named_enum! {
    /// What is timed.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Task {
        /// A certified drawing.
        Draw = "draw",
        /// The exact verdict, with its embedding.
        Embed = "embed",
        /// The nine lowest eigenpairs.
        Spectrum = "spectrum",
        /// Averaging alone: see [`AveragingWork`](super::AveragingWork).
        Average = "average",
        /// The first xyz surface, with its points.
        Xyz = "xyz",
        /// An upward drawing on the horizontal torus.
        Upward = "upward",
        /// All layers of a group.
        Growth = "growth",
    }
}

impl Task {
    /// Times any task but averaging, with `batch` graphs in each call. Fails if a result is wrong.
    pub fn run(
        self,
        subjects: &[Subject],
        batch: usize,
        drawer: &Drawer,
        gauge: Option<Gauge>,
    ) -> Result<Trial, Error> {
        let batches = || subjects.chunks(batch.max(1));
        match self {
            Task::Draw => {
                let draw = || batches().flat_map(|some| drawer.draw_all(some)).collect();
                trial(drawer, gauge, draw, check_drawing)
            }
            Task::Embed => {
                let embed = |subject: &Subject| crate::embed(subject, &drawer.control());
                trial(drawer, gauge, || each(batches(), embed), check_embedding)
            }
            Task::Spectrum => {
                let solve = |subject: &Subject| drawer.spectrum(&subject.graph, EIGENPAIRS);
                let check = |index: usize, spectrum: &Spectrum| {
                    let is_right = residual(&subjects[index].graph, spectrum) < TOLERANCE;
                    demand(is_right, "the eigenvectors are wrong").map(|()| "")
                };
                trial(drawer, gauge, || each(batches(), solve), check)
            }
            Task::Xyz => {
                let first = |subject: &Subject| {
                    let found = Surfaces::new(subject, XyzMethod::Auto, &drawer.control()).next();
                    Ok(found.map(|found| found.map(|surface| surface.layout())))
                };
                trial(
                    drawer,
                    gauge,
                    || each(batches(), first),
                    |_, found| match found {
                        Some(Ok(layout)) => {
                            demand(layout.is_xyz(), "the points are wrong").map(|()| "xyz")
                        }
                        Some(Err(_)) => Ok("unknown"),
                        None => Ok("not-xyz"),
                    },
                )
            }
            Task::Upward => {
                let draw = |subject: &Subject| {
                    Ok(toroidal_upward::draw(&subject.graph, Pose::Horizontal, &drawer.control()))
                };
                trial(drawer, gauge, || each(batches(), draw), check_upward)
            }
            Task::Growth => {
                let search = |subject: &Subject| drawer.growth(subject, &Default::default());
                // The search itself fails unless its layers add up to the order of the group.
                let check =
                    |_, growth: &GrowthResult| Ok(if growth.complete { "" } else { "unknown" });
                trial(drawer, gauge, || batches().flatten().map(search).collect(), check)
            }
            Task::Average => Err(Error::Mismatch("averaging is timed by AveragingWork")),
        }
    }
}

/// The graphs of one batch are worked on together.
fn each<'a, T: Send>(
    batches: impl Iterator<Item = &'a [Subject]>,
    work: impl Fn(&Subject) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    batches.flat_map(|some| Vec::from_par_iter(some.par_iter().map(&work))).collect()
}

fn check_drawing(_: usize, result: &DrawResult) -> Result<&'static str, Error> {
    let is_crossing_free = result.drawing.certify_crossing_free().is_some();
    demand(is_crossing_free == result.certificate.is_crossing_free(), "the certificate is wrong")?;
    let embeds = matches!(result.verdict, Verdict::Planar | Verdict::Toroidal);
    Ok(if embeds && !is_crossing_free { Verdict::Unknown } else { result.verdict }.as_str())
}

fn check_embedding(_: usize, result: &EmbedResult) -> Result<&'static str, Error> {
    let genus = [Verdict::Planar, Verdict::Toroidal].iter().position(|&own| own == result.verdict);
    demand(result.map.as_ref().map(Map::genus) == genus, "the embedding has the wrong genus")?;
    Ok(result.verdict.as_str())
}

fn check_upward(_: usize, answer: &Answer) -> Result<&'static str, Error> {
    let drawing = answer.drawing.as_ref();
    let passes =
        drawing.is_some_and(|(drawing, _)| Answer::of_drawing(drawing, answer.pose).is_some());
    demand(passes == (answer.is_upward == Some(true)), "the drawing is not upward")?;
    Ok(answer.verdict())
}

/// The largest ‖Lx − λx‖ / ‖x‖, from the graph itself.
fn residual(graph: &Graph, spectrum: &Spectrum) -> f64 {
    let errors = spectrum.eigenvalues().iter().zip(spectrum.eigenvectors()).map(|(value, x)| {
        let row = |v| graph.neighbours(v).map(|u| x[v] - x[u]).sum::<f64>() - value * x[v];
        let length = x.values().iter().map(|entry| entry * entry).sum::<f64>();
        (graph.vertices().map(|v| row(v).powi(2)).sum::<f64>() / length).sqrt()
    });
    errors.max_by(f64::total_cmp).unwrap_or(0.0)
}
