//! Solves on the coarse levels first, and carries each result up as the start for the next.
//!
//! The carried block is filtered by a Chebyshev polynomial, which is the GPU's part of the work.

use std::borrow::Cow;
use std::f32::consts::PI;

use toroidal_core::backend::{LANES, Rows};

use super::lobpcg::{Accuracy, Block, Problem};
use super::{Modes, Solver};
use crate::Error;
use crate::multigrid::{gather, hierarchy};
use crate::panel::Panel;
use crate::parallel::CHUNK;

/// The block is wider than what is asked for by at least this many vectors, or a quarter.
const GUARDS: usize = 4;
/// So many of them start at random on every level, in case the coarse levels miss an eigenvector.
const RANDOM_GUARDS: usize = 2;
/// The coarsest level that is solved has at least this many rows for each vector.
const ROWS_PER_VECTOR: usize = 20;
/// A coarse level need only be as right as it is a model of the fine one.
const COARSE_TOLERANCE: f64 = 0.1;
const COARSE_ITERATIONS: usize = 30;
/// The filter damps the scaled eigenvalues from this to 2.
const DAMPED_FROM: f32 = 0.15;
const FILTER_DEGREE: usize = 4;

pub(super) fn block_width(count: usize) -> usize {
    (count + (count / 4).max(GUARDS)).next_multiple_of(LANES)
}

/// `exact` has the values of `couplings` before rounding, if that changed them.
pub(super) fn solve(
    couplings: Rows,
    exact: Option<&[f64]>,
    masses: &[f64],
    goal: Accuracy,
    solver: &Solver,
) -> Result<Modes, Error> {
    let (levels, width) = (hierarchy(couplings), block_width(goal.count));
    let mut masses = vec![Cow::from(masses)];
    for level in
        levels.iter().take_while(|level| level.restriction.height() >= ROWS_PER_VECTOR * width)
    {
        let finer = &masses[masses.len() - 1];
        let lumped =
            |i| level.restriction.row(i).map(|(j, share)| f64::from(share) * finer[j]).sum::<f64>();
        masses.push((0..level.restriction.height()).map(lumped).collect());
    }
    let root = |k: usize| {
        1.0 + DAMPED_FROM / 2.0
            + (1.0 - DAMPED_FROM / 2.0) * (PI * (k as f32 + 0.5) / FILTER_DEGREE as f32).cos()
    };
    let weights: [f32; FILTER_DEGREE] = std::array::from_fn(|k| root(k).recip());

    let mut rng = fastrand::Rng::with_seed(solver.seed);
    let mut solved: Option<(Vec<f64>, Block<f64>)> = None;
    for (depth, mass) in masses.iter().enumerate().rev() {
        let level = &levels[depth];
        let carry = |coarse: Panel<f64, LANES>| {
            let coarse = Panel::from_fn(coarse.len(), |i| coarse[i].map(|x| x as f32));
            let mut panel = Panel::from_fn(
                mass.len(),
                #[inline(always)]
                |i| gather(&level.interpolation, i, &coarse, [0.0; LANES]),
            );
            solver
                .filter
                .filter(&level.couplings, &level.scales, &weights, &mut panel)
                .map(|()| panel)
        };
        let (mut start, random): (Block<f32>, _) = match solved {
            Some((_, coarse)) => {
                (coarse.into_iter().map(carry).collect::<Result<_, _>>()?, RANDOM_GUARDS)
            }
            None => ((0..width / LANES).map(|_| Panel::zeros(mass.len())).collect(), width),
        };
        for column in width - random..width {
            start[column / LANES].iter_mut().for_each(|row| row[column % LANES] = rng.f32() - 0.5);
        }
        let (relative, iterations) = (COARSE_TOLERANCE, COARSE_ITERATIONS);
        let coarse = Accuracy { absolute: f64::MAX, relative, iterations, ..goal };
        let problem =
            Problem { levels: &levels[depth..], exact: exact.filter(|_| depth == 0), mass };
        solved =
            Some(problem.solve(start, if depth == 0 { goal } else { coarse }, &solver.control)?);
    }
    let (mut values, block) = solved.ok_or(Error::NoConvergence)?;
    values.truncate(goal.count);
    let mut vectors = faer::Mat::zeros(masses[0].len(), goal.count);
    // Chunk by chunk, so that the block is read from memory only once.
    for rows in
        (0..vectors.nrows()).step_by(CHUNK).map(|first| first..masses[0].len().min(first + CHUNK))
    {
        for j in 0..goal.count {
            let entries = block[j / LANES][rows.clone()].iter().map(|row| row[j % LANES]);
            vectors.col_as_slice_mut(j)[rows.clone()]
                .iter_mut()
                .zip(entries)
                .for_each(|(slot, x)| *slot = x);
        }
    }
    Ok(Modes { values, vectors })
}
