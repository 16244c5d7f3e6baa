//! Knyazev's locally optimal block preconditioned conjugate gradients.
//!
//! It is written on a [`Workspace`], and so runs alike on the CPU, in either precision, and on a device.
//! The preconditioner is multigrid where the eigenvalues are small, and otherwise a polynomial filter.

use toroidal_core::backend::{LANES, Level, Panel, Solve, Workspace};

use super::Solver;
use super::accuracy::{Accuracy, CERTAIN};
use super::basis::{Basis, Care, lanes_of};
use super::chebyshev::LowEnd;
use crate::Error;
use crate::multigrid::{SOLUTION, SPARE, cycle};

/// Multigrid is the better preconditioner for eigenvalues of SA below this.
const SMOOTH: f64 = 0.02;
/// The degree of the filter grows by this factor at most, until the lowest eigenvalue is known.
const DEGREE_GROWTH: usize = 2;
const FIRST_DEGREE: usize = 6;
/// Estimates that differ by less than this share are taken for one eigenvalue.
const SAME: f64 = 1e-5;
/// An iteration is fast if it divides the residual by this.
const FAST: f64 = 4.0;

/// What the arithmetic of a workspace allows.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// No residual below this share of the diagonal of M⁻¹A is sought.
    floor: f64,
    /// A residual up to this share may be rounding alone.
    near_floor: f64,
    /// An eigenvalue has settled if it changes by less than this share.
    settled: f64,
    /// Directions of the basis that are less independent than this are dropped.
    dependent: f64,
    /// After a filter, the basis is made at least this independent.
    safe: f64,
    /// Rounding sets a floor under the residual. So the iteration ends when so many steps have not halved
    /// it, if it is near that floor and the eigenvalues have settled.
    brief_stall: usize,
    /// It ends in any case when so many have not.
    long_stall: usize,
}

pub(super) const SINGLE: Precision = Precision {
    floor: 7e-8,
    near_floor: 1e-3,
    settled: 3e-7,
    dependent: 1e-5,
    safe: 0.1,
    brief_stall: 2,
    long_stall: 40,
};
pub(super) const DOUBLE: Precision = Precision {
    floor: 1e-14,
    near_floor: 0.0,
    settled: 1e-9,
    dependent: 1e-11,
    safe: 1e-6,
    brief_stall: 10,
    long_stall: 200,
};

/// A x = λ M x on one level, for a block of some `panels` whose first `known` vectors are constant.
#[derive(Clone, Copy)]
pub(super) struct BlockEigenproblem<'a> {
    pub(super) levels: &'a [Level],
    pub(super) depth: usize,
    pub(super) panels: usize,
    pub(super) known: usize,
    pub(super) solver: &'a Solver<'a>,
}

/// What is called after each iteration, when X is whole.
pub(super) type Observer<'a> = &'a mut dyn FnMut(&mut dyn Workspace) -> Result<(), Error>;

/// The mean and the greatest entry of SM.
pub(super) fn scales(level: &Level) -> [f64; 2] {
    let (mut mass, mut diagonal, mut greatest) = (0.0, 0.0, 0.0f64);
    for (i, &scale) in level.scales.iter().enumerate().filter(|&(_, &scale)| scale > 0.0) {
        (mass, diagonal) = (mass + level.mass(i), diagonal + f64::from(scale).recip());
        greatest = greatest.max(f64::from(scale) * level.mass(i));
    }
    if diagonal > 0.0 { [mass / diagonal, greatest] } else { [1.0; 2] }
}

/// Whether multigrid suits an eigenvalue, on a level with these [`scales`].
pub(super) fn is_smooth(value: f64, scales: [f64; 2]) -> bool {
    value * scales[0] < SMOOTH
}

impl BlockEigenproblem<'_> {
    /// Whether it is a Laplacian that was not coarsened, though its `count` lowest `values` call for that.
    pub(super) fn lacks_multigrid(self, values: &[f64], count: usize) -> bool {
        let is_alone = self.known > 0 && self.levels.len() == 1;
        is_alone && values.get(count).is_none_or(|&value| is_smooth(value, scales(&self.levels[0])))
    }

    /// Brings X as near to the `goal` as its iterations get, and returns its Rayleigh quotients. The
    /// iterations that were made are taken off the goal's.
    pub(super) fn solve(
        self,
        (work, precision): (&mut dyn Workspace, Precision),
        goal: &mut Accuracy,
        account: &mut Solve,
        observer: Observer,
    ) -> Result<Vec<f64>, Error> {
        let scales = scales(&self.levels[self.depth]);
        let (floor, wanted) = (precision.floor / scales[0], self.known..self.known + goal.count);
        let mut basis = Basis::new(self.depth, self.panels);
        let mut free = Panel { depth: self.depth, ..SOLUTION };
        let (mut values, mut record) = (Vec::<f64>::new(), (f64::MAX, 0));
        let (mut degree, mut last_worst) = (FIRST_DEGREE / DEGREE_GROWTH, f64::MAX);
        let mut care = Care { least: precision.dependent, safe: 0.0, shift: 0.0 };
        for iteration in 0.. {
            self.solver.control.check()?;
            let traffic = work.traffic();
            let improved = basis.improve(work, self.known, care)?;
            let before = std::mem::replace(&mut values, improved);
            self.solver.tell_estimates(&values[wanted.clone()]);
            let norms = basis.residuals(work, &values)?;
            account.add_iteration(work.traffic() - traffic);

            let excess = |j: usize| norms[j] / goal.enough(values[j]).max(floor);
            let worst = wanted.clone().map(excess).fold(0.0, f64::max);
            let has_settled = |j: usize| {
                let change = before.get(j).map_or(f64::MAX, |old| (old - values[j]).abs());
                let is_near = goal.accepts(values[j], norms[j])
                    || norms[j] <= (precision.near_floor / scales[0]).max(CERTAIN * values[j]);
                excess(j) <= 1.0
                    || (is_near && change <= precision.settled * values[j] + floor * floor.sqrt())
            };
            let patience = if wanted.clone().all(has_settled) {
                precision.brief_stall
            } else {
                precision.long_stall
            };
            if worst < 0.5 * record.0 {
                record = (worst, iteration);
            }
            if worst <= 1.0 || iteration >= record.1 + patience || goal.iterations == 0 {
                break;
            }
            if self.lacks_multigrid(&values, goal.count) {
                break;
            }
            self.solver
                .control
                .report("eigenvectors", Some((1.0 - worst.log10() / 6.0).clamp(0.0, 1.0)));
            observer(work)?;

            let (lowest, top) = (values[self.known] - norms[self.known], values[values.len() - 1]);
            let low_end = LowEnd {
                lowest,
                wanted: values[wanted.end - 1],
                top,
                scales,
                has_constant: self.known > 0,
            };
            let is_known = norms[self.known] < 1e-3 * values[self.known];
            // A block inside one eigenspace tells nothing of the gap. If that is wide, a high degree only
            // magnifies rounding errors, so the degree follows the progress.
            let is_in_one_eigenspace = top - values[self.known] <= SAME * top;
            let gain = std::mem::replace(&mut last_worst, worst) / worst;
            degree = low_end.degree().min(match (is_in_one_eigenspace, is_known) {
                (true, _) if gain >= FAST => degree,
                (true, _) if gain < 2.0 && degree >= low_end.degree() => 1,
                (false, true) => usize::MAX,
                _ => DEGREE_GROWTH * degree,
            });
            let is_done = |j: usize| j < wanted.end && excess(j) <= 1.0;
            let is_open = |&panel: &usize| !(LANES * panel..LANES * (panel + 1)).all(is_done);
            basis.with_w = (0..self.panels).filter(is_open).collect();
            for &panel in &basis.with_w {
                let (residuals, shift) = (basis.w[panel], lanes_of(&values, panel));
                let highest_wanted = shift[LANES - 1].min(low_end.wanted);
                // A coarse level is of use only for smooth eigenvectors.
                if self.levels.len() > 1 && (self.depth > 0 || is_smooth(highest_wanted, scales)) {
                    cycle(work, self.levels.len(), residuals, free);
                } else {
                    // The filter magnifies the lower vectors of X in W. Eigenvalues that lie this close
                    // cannot bear the errors that this would bring.
                    (care.safe, care.shift) = (precision.safe, low_end.wanted);
                    let spare = Panel { depth: self.depth, ..SPARE };
                    low_end.filter(work, degree, (residuals, shift), [free, spare]);
                }
                std::mem::swap(&mut basis.w[panel], &mut free);
            }
            goal.iterations -= 1;
        }
        account.arithmetic_on_host += basis.arithmetic;
        Ok(values)
    }
}
