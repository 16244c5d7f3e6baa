//! The work that is timed, and the check of each result. The clock stops before the check.

use std::time::{Duration, Instant};

use clap::ValueEnum;
use rayon::prelude::*;
use toroidal::core::backend::{Averager, Schedule, System};
use toroidal::spectral::unstable::Cpu;
use toroidal::xyz::Surfaces;
use toroidal::{
    Control, Drawer, Drawing, Graph, Map, Options, Point, Pose, Spectrum, Subject, Table, Verdict,
};
use toroidal_gpu::Gpu;

use crate::allocator::gauged;

/// The eigenpairs that are asked for.
const EIGENPAIRS: usize = 9;
/// No coordinate may differ from the reference by more, which allows for the GPU's `f32`.
const TOLERANCE: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Task {
    /// A certified drawing
    Draw,
    /// The exact verdict, with its embedding
    Embed,
    /// The nine lowest eigenpairs
    Spectrum,
    /// Averaging alone
    Average,
    /// The first xyz surface, with its points
    Xyz,
    /// An upward drawing on the horizontal torus
    Upward,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Solver {
    /// Plain sweeps through neighbours, as many as --sweeps
    Neighbours,
    /// Plain iterations through the dual, as many as --sweeps
    Dual,
    /// To convergence: conjugate gradients or multigrid, after Chebyshev sweeps on a GPU
    Converge,
}

/// The cause of a wrong or missing result.
pub(super) type Fault = Box<dyn std::error::Error + Send + Sync>;

pub(super) struct Trial {
    pub(super) time: Duration,
    pub(super) ended: Instant,
    /// The growth of the heap, in a gauged trial.
    pub(super) bytes: u64,
    /// One for each graph, if the task gives verdicts.
    pub(super) verdicts: Vec<&'static str>,
}

/// Times `work`, and then has `check` give the verdict of each result.
fn trial<T: Sync>(
    is_gauged: bool,
    work: impl FnOnce() -> Result<Vec<T>, Fault>,
    check: impl Fn(usize, &T) -> Result<&'static str, Fault> + Sync,
) -> Result<Trial, Fault> {
    let start = Instant::now();
    let (results, bytes) = if is_gauged { gauged(work) } else { (work(), 0) };
    let (time, ended) = (start.elapsed(), Instant::now());
    let verdicts = results?
        .par_iter()
        .enumerate()
        .map(|(index, result)| check(index, result))
        .collect::<Result<_, _>>()?;
    Ok(Trial { time, ended, bytes, verdicts })
}

fn demand(holds: bool, verdict: &'static str, fault: &str) -> Result<&'static str, Fault> {
    if holds { Ok(verdict) } else { Err(fault.into()) }
}

/// Any task but averaging, on `subjects`, with so many in each call.
pub(super) fn solve(
    task: Task,
    subjects: &[Subject],
    batch: usize,
    drawer: &Drawer,
    options: &Options,
    is_gauged: bool,
) -> Result<Trial, Fault> {
    fn each<T: Send>(
        subjects: &[Subject],
        batch: usize,
        work: impl Fn(&Subject) -> Result<T, Fault> + Sync,
    ) -> Result<Vec<T>, Fault> {
        subjects
            .chunks(batch)
            .flat_map(|chunk| Vec::from_par_iter(chunk.par_iter().map(&work)))
            .collect()
    }
    let control = || options.control.within(options.time_limit);
    match task {
        Task::Draw | Task::Average => trial(
            is_gauged,
            || {
                Ok(subjects
                    .chunks(batch)
                    .flat_map(|chunk| drawer.draw_all(chunk))
                    .collect::<Result<_, _>>()?)
            },
            |_, outcome| {
                let is_clear = outcome.drawing.certify_crossing_free().is_some();
                let embeds = matches!(outcome.verdict, Verdict::Planar | Verdict::Toroidal);
                demand(
                    is_clear == outcome.certificate.is_crossing_free(),
                    "",
                    "the certificate is wrong",
                )?;
                Ok(if embeds && !is_clear { Verdict::Unknown } else { outcome.verdict }.as_str())
            },
        ),
        Task::Embed => trial(
            is_gauged,
            || each(subjects, batch, |subject| Ok(toroidal::embed(subject, &control())?)),
            |_, finding| {
                let genus = [Verdict::Planar, Verdict::Toroidal]
                    .iter()
                    .position(|&own| own == finding.verdict);
                demand(
                    finding.map.as_ref().map(Map::genus) == genus,
                    finding.verdict.as_str(),
                    "the embedding has the wrong genus",
                )
            },
        ),
        Task::Spectrum => trial(
            is_gauged,
            || each(subjects, batch, |subject| Ok(drawer.spectrum(&subject.graph, EIGENPAIRS)?)),
            |index, spectrum| {
                demand(
                    residual(&subjects[index].graph, spectrum) < TOLERANCE,
                    "",
                    "the eigenvectors are wrong",
                )
            },
        ),
        Task::Xyz => trial(
            is_gauged,
            || {
                each(subjects, batch, |subject| {
                    Ok(Surfaces::new(subject, Default::default(), &control())
                        .next()
                        .map(|found| found.map(|surface| surface.layout())))
                })
            },
            |_, found| match found {
                Some(Ok(layout)) => demand(layout.is_xyz(), "xyz", "the points are wrong"),
                Some(Err(_)) => Ok("unknown"),
                None => Ok("not-xyz"),
            },
        ),
        Task::Upward => trial(
            is_gauged,
            || {
                each(subjects, batch, |subject| {
                    Ok(toroidal::upward::draw(&subject.graph, Pose::Horizontal, &control()))
                })
            },
            |_, answer| {
                let passes = answer.drawing.as_ref().is_some_and(|(drawing, _)| {
                    toroidal::upward::Answer::of_drawing(drawing, answer.pose).is_some()
                });
                demand(
                    passes == (answer.is_upward == Some(true)),
                    answer.verdict(),
                    "the drawing is not upward",
                )
            },
        ),
    }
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

/// The torus map of `subject`, with all its vertices on one point.
pub(super) fn system(
    subject: &Subject,
    solver: Solver,
    control: &Control,
) -> Result<System, Fault> {
    const NO_MAP: &str = "averaging needs a graph that is toroidal, or a map of the torus";
    let map = toroidal::embed(subject, control)?.map.ok_or(NO_MAP)?;
    let origin = Table::filled(subject.graph.vertex_count(), [0.0; 2]);
    let start = Drawing::new(subject.graph.clone(), origin, map.wraps().ok_or(NO_MAP)?)?;
    Ok(if solver == Solver::Dual {
        System::through_dual(&start, &map, control)
    } else {
        System::through_neighbours(&start, control)
    })
}

/// Systems, with where the definition of a sweep takes them.
pub(super) struct Averaging {
    systems: Vec<System>,
    expected: Vec<Vec<Point>>,
    schedule: Schedule,
}

impl Averaging {
    pub(super) fn new(
        subjects: &[Subject],
        solver: Solver,
        iterations: u32,
        control: &Control,
    ) -> Result<Self, Fault> {
        let systems: Vec<_> = subjects
            .par_iter()
            .map(|subject| system(subject, solver, control))
            .collect::<Result<_, _>>()?;
        if solver == Solver::Converge {
            return Ok(Self { systems, expected: Vec::new(), schedule: Schedule::Converge });
        }
        let swept = |system: &System| {
            let (sweeps, share) = system.plain_sweeps(iterations);
            (0..sweeps).take_while(|_| control.check().is_ok()).fold(
                system.positions().to_vec(),
                |old, _| {
                    let moved = |node: usize| {
                        std::array::from_fn(|axis| {
                            old[node][axis] + share * system.step(node, &old)[axis]
                        })
                    };
                    (0..old.len()).into_par_iter().with_min_len(1 << 14).map(moved).collect()
                },
            )
        };
        Ok(Self {
            expected: systems.par_iter().map(swept).collect(),
            systems,
            schedule: Schedule::Iterations(iterations),
        })
    }

    /// The least that plain sweeps on the CPU read and write, with each array taken once a sweep.
    pub(super) fn traffic(&self) -> Option<u64> {
        let Schedule::Iterations(count) = self.schedule else { return None };
        Some(
            self.systems
                .iter()
                .map(|system| system.plain_sweeps(count).0 * Cpu::bytes_per_sweep(system))
                .sum(),
        )
    }

    pub(super) fn run(
        &self,
        batch: usize,
        gpu: Option<&Gpu>,
        is_gauged: bool,
    ) -> Result<Trial, Fault> {
        let mut systems = self.systems.clone();
        let work = || {
            for chunk in systems.chunks_mut(batch) {
                gpu.iter().try_for_each(|gpu| gpu.average(chunk, self.schedule))?;
                if gpu.is_none() || self.schedule == Schedule::Converge {
                    Cpu.average(chunk, self.schedule)?;
                }
            }
            Ok(systems)
        };
        trial(is_gauged, work, |index, system| {
            let is_right = match self.expected.get(index) {
                Some(expected) => expected
                    .iter()
                    .flatten()
                    .zip(system.positions().iter().flatten())
                    .all(|(a, b)| (a - b).abs() < TOLERANCE),
                None => system.has_converged(),
            };
            demand(is_right, "", "the positions are wrong")
        })
    }
}
