//! Averaging alone, held against its definition.

use rayon::prelude::*;
use toroidal_core::backend::{Averager, Schedule, System};
use toroidal_core::{Control, Drawing, Point, Subject, Table, named_enum};
use toroidal_spectral::unstable::Cpu;

use super::trial::{Gauge, TOLERANCE, Trial, demand, trial};
use crate::Error;
use crate::drawer::Drawer;
use crate::options::Backend;

named_enum! {
    /// How a map is averaged.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum AveragingSolver {
        /// A fixed number of plain sweeps through neighbours.
        Neighbours = "neighbours",
        /// A fixed number of plain iterations through the dual.
        Dual = "dual",
        /// To convergence: conjugate gradients, or on a GPU Chebyshev sweeps for small maps.
        Converge = "converge",
    }
}

/// The torus map of `subject`, with all its vertices on one point.
fn system(subject: &Subject, solver: AveragingSolver, control: &Control) -> Result<System, Error> {
    const NO_MAP: &str = "averaging needs a graph that is toroidal, or a map of the torus";
    let map = crate::embed(subject, control)?.map.ok_or(Error::Mismatch(NO_MAP))?;
    let origin = Table::filled(subject.graph.vertex_count(), [0.0; 2]);
    let start =
        Drawing::new(subject.graph.clone(), origin, map.wraps().ok_or(Error::Mismatch(NO_MAP))?)?;
    Ok(if solver == AveragingSolver::Dual {
        System::through_dual(&start, &map, control)
    } else {
        System::through_neighbours(&start, control)
    })
}

/// Maps to average, with the positions that the definition of a sweep gives them.
pub struct AveragingWork {
    systems: Vec<System>,
    expected: Vec<Vec<Point>>,
    schedule: Schedule,
}

impl AveragingWork {
    /// Starts each torus map of `subjects` with all its vertices on one point.
    pub fn new(
        subjects: &[Subject],
        solver: AveragingSolver,
        iterations: u32,
        control: &Control,
    ) -> Result<Self, Error> {
        let systems: Vec<_> = subjects
            .par_iter()
            .map(|subject| system(subject, solver, control))
            .collect::<Result<_, _>>()?;
        if solver == AveragingSolver::Converge {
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
    pub fn traffic(&self) -> Option<u64> {
        let Schedule::Iterations(count) = self.schedule else { return None };
        let bytes = |system| System::plain_sweeps(system, count).0 * Cpu::bytes_per_sweep(system);
        Some(self.systems.iter().map(bytes).sum())
    }

    /// Times the backend of `drawer`, with so many maps in each call. Fails if a result is wrong.
    pub fn run(&self, batch: usize, drawer: &Drawer, gauge: Option<Gauge>) -> Result<Trial, Error> {
        let backend = if drawer.adapter().is_some() { Backend::Gpu } else { Backend::Cpu };
        let mut systems = self.systems.clone();
        let work = || {
            for some in systems.chunks_mut(batch.max(1)) {
                drawer.engine.average(backend, some, self.schedule)?;
            }
            Ok(std::mem::take(&mut systems))
        };
        let check = |index: usize, system: &System| {
            let is_near = |expected: &Vec<Point>| {
                let mut pairs = expected.iter().flatten().zip(system.positions().iter().flatten());
                pairs.all(|(a, b)| (a - b).abs() < TOLERANCE)
            };
            let is_right = self.expected.get(index).map_or_else(|| system.has_converged(), is_near);
            demand(is_right, "the positions are wrong").map(|()| "")
        };
        trial(drawer, gauge, work, check)
    }
}

/// Pairs of a number of sweeps and the largest error of a position after them, for a plain `solver`.
pub fn convergence(
    subject: &Subject,
    solver: AveragingSolver,
    control: &Control,
) -> Result<Vec<(f64, f64)>, Error> {
    const STEPS: u32 = 60;
    let mut moving = [system(subject, solver, control)?];
    let mut limit = moving.clone();
    Cpu.average(&mut limit, Schedule::Converge)?;
    // The limit is fixed only up to a translation.
    let error = |system: &System| {
        let gaps = |axis: usize| {
            system.nodes().values().iter().map(move |&node| node as usize).map({
                let limit = &limit[0];
                move |node| system.positions()[node][axis] - limit.positions()[node][axis]
            })
        };
        let centres = [0, 1].map(|axis| gaps(axis).sum::<f64>() / system.nodes().len() as f64);
        gaps(0)
            .zip(gaps(1))
            .map(|(x, y)| (x - centres[0]).hypot(y - centres[1]))
            .fold(0.0, f64::max)
    };
    let iterations = (subject.graph.vertex_count() as u32 * 2).clamp(STEPS, 2000) / STEPS;
    let mut points = vec![(0.0, error(&moving[0]))];
    for step in 1..=STEPS {
        Cpu.average(&mut moving, Schedule::Iterations(iterations))?;
        points.push((moving[0].plain_sweeps(step * iterations).0 as f64, error(&moving[0])));
    }
    Ok(points)
}
