//! The lowest eigenpairs of one sparse matrix, by the method that suits it and their number.
//!
//! A small matrix is solved densely. Many pairs of a matrix with small separators go to Lanczos on a
//! factorisation. All else goes to LOBPCG, which is the method that a device can run.

mod accuracy;
mod basis;
mod chebyshev;
mod cholesky;
mod dense;
mod lanczos;
mod lobpcg;
mod nested;
mod pencil;
mod rayleigh_ritz;
mod tall;

use faer::Mat;
use toroidal_core::Control;
use toroidal_core::backend::{Accelerator, LANES};

use crate::Error;
use cholesky::Cholesky;

pub(crate) use accuracy::Accuracy;
pub(crate) use dense::eigen;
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

/// Eigenpairs of a pencil, from one end on.
pub(crate) struct Modes {
    pub(crate) values: Vec<f64>,
    /// ‖Ax − λMx‖ for each, as measured on the result.
    pub(crate) residuals: Vec<f64>,
    /// One eigenvector in each column, of length 1 when weighed by the masses.
    pub(crate) vectors: Mat<f64>,
}

impl Modes {
    fn are_acceptable(&self, goal: &Accuracy) -> bool {
        self.values.iter().zip(&self.residuals).all(|(&value, &own)| goal.accepts(value, own))
    }
}

/// The modes at one `end`, where the goal's ceiling is a [key](End::key). The goal must not ask for more
/// than there are.
pub(crate) fn solve_at(
    end: End,
    pencil: Pencil,
    goal: Accuracy,
    solver: &Solver,
) -> Result<Modes, Error> {
    if end == End::Lowest {
        return lowest(&pencil, goal, solver);
    }
    let top = pencil.upper_bound();
    let goal = Accuracy { ceiling: top + goal.ceiling, ..goal };
    let mut modes = lowest(&pencil.reflected(top), goal, solver)?;
    modes.values.iter_mut().for_each(|value| *value = top - *value);
    Ok(modes)
}

/// Up to `count` of the lowest modes, good enough to read wraps from.
pub(crate) fn rough(pencil: &Pencil, count: usize, solver: &Solver) -> Result<Modes, Error> {
    let count = count.min(pencil.order().saturating_sub(pencil.known()));
    without_factorising(pencil, Accuracy::rough(count), solver)
}

fn lowest(pencil: &Pencil, goal: Accuracy, solver: &Solver) -> Result<Modes, Error> {
    let (order, width) = (pencil.order(), block_width(pencil.known() + goal.count));
    let has_room = goal.count > 0 && order > lanczos::widest_basis(goal.count).max(DENSE_UP_TO);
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
        if modes.are_acceptable(&goal) {
            return Ok(modes);
        }
    }
    solver.control.check()?;
    let factor = Cholesky::new(pencil, order * (FILL[0] + FILL[1] * width));
    match factor.map(|factor| lanczos::solve(pencil, &factor, goal, solver)) {
        Some(Ok(Some(modes))) if modes.are_acceptable(&goal) => Ok(modes),
        Some(Err(Error::Stopped(stopped))) => Err(stopped.into()),
        _ => without_factorising(pencil, goal, solver),
    }
}

fn without_factorising(pencil: &Pencil, goal: Accuracy, solver: &Solver) -> Result<Modes, Error> {
    solver.control.check()?;
    let (order, width) = (pencil.order(), block_width(pencil.known() + goal.count));
    let dense_up_to = (ROWS_PER_COLUMN * width).min(DENSE_AT_MOST.max(6 * width));
    if goal.count == 0 {
        Ok(Modes { values: Vec::new(), residuals: Vec::new(), vectors: Mat::zeros(order, 0) })
    } else if order <= dense_up_to.max(DENSE_UP_TO) {
        dense::solve(pencil, goal.count)
    } else {
        nested::solve(pencil, goal, solver)
    }
}
