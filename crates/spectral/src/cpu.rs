//! The CPU backend: `f64`, on rayon's threads.
//!
//! It converges by conjugate gradients, preconditioned by multigrid on a large system.

use rayon::prelude::*;
use toroidal_core::Point;
use toroidal_core::backend::{Averager, BackendError, Level, Schedule, System, TOLERANCE};

use crate::conjugate_gradients::{add, conjugate_gradients, sum};
use crate::host::Host;
use crate::multigrid::{RIGHT, SOLUTION, cycle, hierarchy_of};
use crate::parallel::{fill, update};

/// From this many nodes on, building a multigrid costs less than the iterations that it saves.
pub const MULTIGRID_FROM: usize = 2000;
/// The residual that conjugate gradients carry drifts from the true one, so they are restarted.
const RESTARTS: usize = 4;

/// Averages on the CPU.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cpu;

impl Averager for Cpu {
    fn average(&self, batch: &mut [System], schedule: Schedule) -> Result<(), BackendError> {
        batch.par_iter_mut().for_each(|system| match schedule {
            Schedule::Iterations(count) => sweep(system, count),
            Schedule::Converge => converge(system),
        });
        Ok(())
    }
}

impl Cpu {
    /// The bytes that one plain sweep reads and writes, with each array taken once.
    pub fn bytes_per_sweep(system: &System) -> u64 {
        (size_of_val(system.starts())
            + size_of_val(system.neighbours())
            + 3 * size_of_val(system.positions())) as u64
    }
}

fn sweep(system: &mut System, iterations: u32) {
    let (sweeps, share) = system.plain_sweeps(iterations);
    let mut new = vec![[0.0; 2]; system.node_count()];
    for done in 0..sweeps {
        if done % 16 == 0 && system.control().check().is_err() {
            break;
        }
        fill(
            &mut new,
            #[inline(always)]
            |first, part| system.sweep_into(first, share, part),
        );
        system.swap_positions(&mut new);
    }
}

fn converge(system: &mut System) {
    let mut multigrid = None;
    for _ in 0..RESTARTS {
        if system.control().check().is_err() || system.has_converged() {
            return;
        }
        let multigrid = (system.node_count() >= MULTIGRID_FROM)
            .then(|| &multigrid.get_or_insert_with(|| hierarchy_of(system))[..]);
        system.correct(&correction(system, multigrid));
    }
}

/// The change of positions that brings each node to the mean of its neighbours.
fn correction(system: &System, multigrid: Option<&[Level]>) -> Vec<Point> {
    let count = system.node_count();
    let degree = |node: usize| system.neighbours_of(node).len().max(1) as f64;
    let (mut pulls, volume) = (vec![[0.0; 2]; count], (0..count).map(degree).sum::<f64>());
    update(&mut pulls, |node, _| system.step(node, system.positions()).map(|x| x * degree(node)));
    let open = |residual: &mut [Point]| {
        // The residual should add up to zero. What rounding leaves would grow, so it is taken out.
        let net = sum(count, |node| residual[node]).map(|x| -x / volume);
        update(residual, |node, old| add(old, [degree(node); 2], net));
        let steps = residual.iter().enumerate().map(|(node, r)| r.map(|x| x.abs() / degree(node)));
        let worst = steps
            .fold([0.0; 2], |worst: Point, step| [worst[0].max(step[0]), worst[1].max(step[1])]);
        system.control().report("averaging", None);
        let goes_on = system.control().check().is_ok();
        worst.map(|step| goes_on && step > TOLERANCE / 4.0)
    };
    let mut work = multigrid.map(|multigrid| (multigrid.len(), Host::<f32, 2>::new(multigrid)));
    let precondition = |residual: &[Point], out: &mut [Point]| match &mut work {
        Some((levels, work)) => {
            update(work.rows(RIGHT), |node, _| residual[node].map(|x| x as f32));
            cycle(work, *levels, RIGHT, SOLUTION);
            let solution = &*work.rows(SOLUTION);
            update(out, |node, _| solution[node].map(f64::from));
        }
        None => update(out, |node, _| residual[node].map(|x| x / degree(node))),
    };
    let laplacian = |x: &[Point], out: &mut [Point]| {
        update(out, |node, _| {
            let around = system.neighbours_of(node).iter().map(|&other| x[other as usize]);
            around.fold([0.0; 2], |sum, there| add(sum, [1.0; 2], add(x[node], [-1.0; 2], there)))
        })
    };
    let most = if multigrid.is_some() { 500 } else { 2 * count + 20 };
    conjugate_gradients(pulls, most, open, precondition, laplacian)
}
