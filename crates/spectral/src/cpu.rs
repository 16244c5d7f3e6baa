//! The CPU backend: `f64`, on rayon's threads.
//!
//! It converges by conjugate gradients, preconditioned by multigrid on a large system. Sums are
//! taken over fixed chunks, so the result does not depend on the number of threads.

use rayon::prelude::*;
use toroidal_core::Point;
use toroidal_core::backend::{Averager, BackendError, Level, Schedule, System, TOLERANCE};

use crate::host::Host;
use crate::multigrid::{RIGHT, SOLUTION, cycle, hierarchy_of};
use crate::parallel::{chunks, fill, update};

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
        let correction = conjugate_gradients(system, multigrid);
        system.correct(&correction);
    }
}

/// The change of positions that brings each node to the mean of its neighbours.
fn conjugate_gradients(system: &System, multigrid: Option<&[Level]>) -> Vec<Point> {
    let count = system.node_count();
    let degree = |node: usize| system.neighbours_of(node).len().max(1) as f64;
    let [mut correction, mut residual, mut direction, mut scratch] =
        [(); 4].map(|()| vec![[0.0; 2]; count]);
    update(&mut residual, |node, _| {
        system.step(node, system.positions()).map(|x| x * degree(node))
    });
    let mut work = multigrid.map(|multigrid| (multigrid.len(), Host::<f32, 2>::new(multigrid)));
    let (mut previous, volume) = ([0.0; 2], (0..count).map(degree).sum::<f64>());
    for _ in 0..if multigrid.is_some() { 500 } else { 2 * count + 20 } {
        // The residual should add up to zero. What rounding leaves would grow, so it is taken out.
        let net = sum(count, |node| residual[node]).map(|x| -x / volume);
        update(&mut residual, |node, old| add(old, [degree(node); 2], net));
        let steps = residual.iter().enumerate().map(|(node, r)| r.map(|x| x.abs() / degree(node)));
        let worst = steps
            .fold([0.0; 2], |worst: Point, step| [worst[0].max(step[0]), worst[1].max(step[1])]);
        let open = worst.map(|step| step > TOLERANCE / 4.0);
        system.control().report("averaging", None);
        if open == [false; 2] || system.control().check().is_err() {
            break;
        }
        if let Some((levels, work)) = &mut work {
            update(work.rows(RIGHT), |node, _| residual[node].map(|x| x as f32));
            cycle(work, *levels, RIGHT, SOLUTION);
            let solution = &*work.rows(SOLUTION);
            update(&mut scratch, |node, _| solution[node].map(f64::from));
        } else {
            update(&mut scratch, |node, _| residual[node].map(|x| x / degree(node)));
        }
        let energy = dot(&residual, &scratch);
        // An axis that has converged stands still, or it would chase rounding noise.
        let ratio = |top: Point, bottom: Point| {
            [0, 1].map(|i| if open[i] && bottom[i] > 0.0 { top[i] / bottom[i] } else { 0.0 })
        };
        let keep = ratio(energy, previous);
        update(&mut direction, |node, old| add(scratch[node], keep, old));
        update(&mut scratch, |node, _| {
            let around = system.neighbours_of(node).iter().map(|&other| direction[other as usize]);
            around.fold([0.0; 2], |sum, there| {
                add(sum, [1.0; 2], add(direction[node], [-1.0; 2], there))
            })
        });
        let length = ratio(energy, dot(&direction, &scratch));
        update(&mut correction, |node, old| add(old, length, direction[node]));
        update(&mut residual, |node, old| add(old, length.map(|x| -x), scratch[node]));
        previous = energy;
    }
    correction
}

#[inline(always)]
fn add(base: Point, factor: Point, vector: Point) -> Point {
    [base[0] + factor[0] * vector[0], base[1] + factor[1] * vector[1]]
}

/// One inner product for each axis.
fn dot(a: &[Point], b: &[Point]) -> Point {
    sum(a.len(), |node| [a[node][0] * b[node][0], a[node][1] * b[node][1]])
}

fn sum(count: usize, term: impl Fn(usize) -> Point + Sync) -> Point {
    let total = |sum, term| add(sum, [1.0; 2], term);
    chunks(count, |nodes| nodes.map(&term).fold([0.0; 2], total)).into_iter().fold([0.0; 2], total)
}
