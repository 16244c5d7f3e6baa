//! The lowest eigenpairs of one sparse matrix, by the method that suits it and their number.
//!
//! A small matrix is solved densely. Many pairs of a matrix with small separators go to Lanczos on a
//! factorisation. All else goes to LOBPCG, which is the method that a device can run. An ill-conditioned
//! Laplacian has a slower LOBPCG of its own, which also takes over where the others miss their goal.

mod accuracy;
mod approximate_cholesky;
mod basis;
mod blocks;
mod chebyshev;
mod cholesky;
mod dense;
mod ill_conditioned;
mod lanczos;
mod lobpcg;
mod modes;
mod nested;
mod pencil;
mod rayleigh_ritz;

use toroidal_core::Control;
use toroidal_core::backend::{Accelerator, LANES};

use crate::Error;
use cholesky::Cholesky;

pub(crate) use accuracy::Accuracy;
pub(crate) use dense::eigen;
pub(crate) use modes::Modes;
pub(crate) use nested::block_width;
pub(crate) use pencil::{Kind, Pencil, measure};

/// Matrices of up to this order are solved densely.
pub(crate) const DENSE_UP_TO: usize = 250;
/// So are those with few rows for each vector of the block, up to the next order.
const ROWS_PER_COLUMN: usize = 15;
const DENSE_AT_MOST: usize = 4000;
/// Up to this order, any matrix is worth an attempt at a factorisation.
const ALWAYS_FACTORISED: usize = 2000;
/// Up to this order, a factorisation beats multigrid even for a few pairs.
const FACTORISED_FOR_FEW: usize = 20_000;
/// Separators count as small if their square is at most this multiple of the order. In a mesh of the
/// torus it is about 16.
const SMALL_SEPARATORS: usize = 100;
/// The entries that the factor may have for each row, and further for each vector.
const FILL: [usize; 2] = [100, 3];
/// LOBPCG has so many iterations, before a factorisation is tried in its place.
const ITERATIONS_BEFORE_FACTORISING: usize = 40;
/// Weights that differ by more than this factor make a Laplacian ill-conditioned.
pub(crate) const MOST_SPREAD: f64 = 1e5;
/// At the high end, so do hubs whose degree is this many times that of the vertices that matter.
const HUB: f64 = 16.0;
/// The iterations that are tried on an ill-conditioned matrix which could also be solved densely.
const ITERATIONS_BEFORE_DENSE: usize = 500;

/// Is told the eigenvalues as far as they have converged, from the wanted end on.
pub(crate) type Estimates<'a> = &'a (dyn Fn(&[f64]) + Sync);

/// How eigenpairs are found. Start from the default and change fields.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Solver<'a> {
    /// The seed of the random start.
    pub seed: u64,
    /// When to give up, and where to report.
    pub control: Control,
    /// The device that iterates, if the CPU does not.
    pub(crate) accelerator: Option<&'a dyn Accelerator>,
    pub(crate) estimates: Option<Estimates<'a>>,
}

impl<'a> Solver<'a> {
    /// The same, but it tells the `estimates`.
    #[doc(hidden)]
    pub fn telling(&self, estimates: Option<Estimates<'a>>) -> Self {
        Self { estimates, ..self.clone() }
    }

    pub(crate) fn tell_estimates(&self, values: &[f64]) {
        self.estimates.inspect(|tell| tell(values));
    }
}

/// The default solver, but with `accelerator` as its backend.
pub fn solver_on(accelerator: Option<&dyn Accelerator>) -> Solver<'_> {
    Solver { accelerator, ..Solver::default() }
}

/// Which end of the spectrum is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Lowest,
    Highest,
}

impl End {
    /// Orders eigenvalues from this end.
    pub(crate) fn key(self, value: f64) -> f64 {
        if self == End::Lowest { value } else { -value }
    }
}

/// The modes at one `end`, where the goal's ceiling is a [key](End::key). The goal must not ask for more
/// than there are.
pub(crate) fn solve_at(
    end: End,
    pencil: &Pencil,
    goal: Accuracy,
    solver: &Solver,
) -> Result<Modes, Error> {
    solver.control.check()?;
    // Lanczos may still beat the dense method on a narrow matrix, but LOBPCG does not.
    let is_narrow = is_narrow(pencil, goal.count);
    let may_factorise = pencil.order() > DENSE_UP_TO && has_room_for_lanczos(pencil, goal.count);
    let is_laplacian = pencil.known() > 0;
    let has_hubs = || pencil.upper_bound() > HUB * pencil.degree_of_rank(goal.count);
    let is_ill_conditioned =
        || is_laplacian && (pencil.spread() > MOST_SPREAD || (end == End::Highest && has_hubs()));
    if (may_factorise || !is_narrow) && !is_ill_conditioned() {
        match well_conditioned(end, pencil, goal, solver) {
            Ok(Modes { is_accurate: false, .. }) | Err(Error::NoConvergence) if is_laplacian => {}
            result => return result,
        }
    }
    if is_narrow {
        return dense::solve(end, pencil, goal.count);
    }
    let may_be_dense = pencil.order() <= DENSE_AT_MOST;
    let iterations = if may_be_dense { ITERATIONS_BEFORE_DENSE } else { goal.iterations };
    match ill_conditioned::solve(end, pencil, Accuracy { iterations, ..goal }, solver) {
        Ok(Modes { is_accurate: false, .. }) | Err(Error::NoConvergence) if may_be_dense => {
            dense::solve(end, pencil, goal.count)
        }
        result => result,
    }
}

fn well_conditioned(
    end: End,
    pencil: &Pencil,
    goal: Accuracy,
    solver: &Solver,
) -> Result<Modes, Error> {
    if end == End::Lowest {
        return lowest(pencil, goal, solver);
    }
    let top = pencil.upper_bound();
    let reflected = |values: &[f64]| Vec::from_iter(values.iter().map(|value| top - value));
    let tell = |values: &[f64]| solver.tell_estimates(&reflected(values));
    let goal = Accuracy { origin: top, ceiling: top + goal.ceiling, ..goal };
    let modes = lowest(&pencil.reflected(top), goal, &solver.telling(Some(&tell)))?;
    Ok(Modes { values: reflected(&modes.values), next: modes.next.map(|next| top - next), ..modes })
}

/// Up to `count` of the lowest modes, good enough to read wraps from.
pub(crate) fn rough(pencil: &Pencil, count: usize, solver: &Solver) -> Result<Modes, Error> {
    let count = count.min(pencil.order().saturating_sub(pencil.known()));
    without_factorising(pencil, Accuracy::rough(count), solver)
}

fn has_room_for_lanczos(pencil: &Pencil, count: usize) -> bool {
    pencil.order() > lanczos::widest_basis(count + 1)
}

/// Whether it has too few rows for each vector of LOBPCG's block.
fn is_narrow(pencil: &Pencil, count: usize) -> bool {
    let width = block_width(pencil.known() + count);
    pencil.order() <= (ROWS_PER_COLUMN * width).min(DENSE_AT_MOST.max(6 * width)).max(DENSE_UP_TO)
}

fn lowest(pencil: &Pencil, goal: Accuracy, solver: &Solver) -> Result<Modes, Error> {
    let (order, width) = (pencil.order(), block_width(pencil.known() + goal.count));
    let has_room = has_room_for_lanczos(pencil, goal.count);
    let may_use_cpu = solver.accelerator.is_none_or(Accelerator::is_optional);
    // Rows are numbered breadth first, so each band is a separator. So is a set of edges that leaves a tree.
    let separator = pencil.bandwidth().min(pencil.matrix.nnz().saturating_sub(3 * order) / 2);
    let has_small_separators =
        order <= ALWAYS_FACTORISED || separator.saturating_pow(2) <= SMALL_SEPARATORS * order;
    if !(has_room && may_use_cpu && has_small_separators) {
        return without_factorising(pencil, goal, solver);
    }
    let is_thin = separator <= LANES;
    if width <= LANES && order > FACTORISED_FOR_FEW && !is_thin {
        let brief = Accuracy { iterations: ITERATIONS_BEFORE_FACTORISING, ..goal };
        let modes = without_factorising(pencil, brief, solver)?;
        if modes.is_accurate {
            return Ok(modes);
        }
    }
    solver.control.check()?;
    let factor = Cholesky::new(pencil, order * (FILL[0] + FILL[1] * width));
    match factor.map(|factor| lanczos::solve(pencil, &factor, goal, solver)) {
        Some(Ok(Some(modes))) if modes.is_accurate => Ok(modes),
        Some(Err(Error::Stopped(stopped))) => Err(stopped.into()),
        _ => without_factorising(pencil, goal, solver),
    }
}

fn without_factorising(pencil: &Pencil, goal: Accuracy, solver: &Solver) -> Result<Modes, Error> {
    solver.control.check()?;
    if is_narrow(pencil, goal.count) {
        dense::solve(End::Lowest, pencil, goal.count)
    } else {
        nested::solve(pencil, goal, solver)
    }
}
