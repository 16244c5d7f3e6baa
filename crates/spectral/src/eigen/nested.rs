//! Runs LOBPCG from the coarse levels to the finest in `f32`. The CPU measures the result in `f64`,
//! and goes on in that precision if it must.
//!
//! Each result is carried up as the start for the next level. The block is wider than what is asked
//! for and starts at random, so no copy of a repeated eigenvalue is lost.

use std::f64::consts::PI;
use std::time::{Duration, Instant};

use faer::Mat;
use toroidal_core::backend::{Accelerator, LANES, Panel, Solve, Step, Workspace};

use super::accuracy::Accuracy;
use super::basis::panels;
use super::lobpcg::{BlockEigenproblem, DOUBLE, SINGLE, is_smooth, scales};
use super::{End, Modes, Pencil, Solver};
use crate::Error;
use crate::host::{Host, Real};
use crate::multigrid::{SPARE, arithmetic_of};
use crate::parallel::CHUNK;

/// The block is wider than what is asked for by at least this many vectors, or a quarter.
const GUARDS: usize = 4;
/// So many of them start at random on every level, in case the coarse levels miss an eigenvector.
const RANDOM_GUARDS: usize = 2;
/// If one in so many rows lies in one breadth-first layer, the graph may be an expander. Coarsening it
/// would be in vain, so that waits until the eigenvalues are seen to be small.
const EXPANDER_LAYERS: usize = 8;
/// The coarsest level that is solved has at least this many rows for each vector.
const ROWS_PER_VECTOR: usize = 20;
/// A coarse level need only be as right as it is a model of the fine one.
const COARSE_TOLERANCE: f64 = 0.1;
const COARSE_ITERATIONS: usize = 30;
/// A block that was carried up is smoothed by a polynomial that damps the eigenvalues of SA from this to 2.
const DAMPED_FROM: f64 = 0.15;
const SMOOTHING_STEPS: usize = 4;
/// The block is copied from a device this often, if the CPU may have to go on with it.
const COPIED_EVERY: Duration = Duration::from_secs(2);
/// In a large solve, that is when so many times as long has passed as the last copy took.
const COPYING_RARITY: u32 = 20;

pub(crate) fn block_width(count: usize) -> usize {
    (count + (count / 4).max(GUARDS)).next_multiple_of(LANES)
}

/// The panels of X on one level, row after row.
struct Snapshot {
    depth: usize,
    panels: Vec<Vec<f32>>,
}

/// What the iteration in `f32` has reached.
enum Outcome {
    Done(Modes),
    Unfinished(Snapshot),
    /// The eigenvectors are so smooth that it should start again, with multigrid.
    Smooth,
}

/// One solve, and what it has come to.
struct Nested<'a> {
    pencil: &'a Pencil,
    finest: BlockEigenproblem<'a>,
    goal: Accuracy,
    seed: u64,
    snapshot: Option<Snapshot>,
    account: Solve,
}

pub(super) fn solve(pencil: &Pencil, goal: Accuracy, solver: &Solver) -> Result<Modes, Error> {
    let may_expand = pencil.bandwidth() * EXPANDER_LAYERS > pencil.order();
    let attempt = if may_expand { solve_with(pencil, false, goal, solver)? } else { None };
    attempt.map_or_else(|| solve_with(pencil, true, goal, solver)?.ok_or(Error::NoConvergence), Ok)
}

/// `None` if it turns out to need the multigrid that it was not given.
fn solve_with(
    pencil: &Pencil,
    with_multigrid: bool,
    goal: Accuracy,
    solver: &Solver,
) -> Result<Option<Modes>, Error> {
    let (levels, known) = (pencil.levels(with_multigrid), pencil.known());
    let count = block_width(known + goal.count) / LANES;
    let finest = BlockEigenproblem { levels: &levels, depth: 0, panels: count, known, solver };
    let account = Solve { arithmetic_on_host: arithmetic_of(&levels), ..Solve::default() };
    let mut nested = Nested { pencil, finest, goal, seed: solver.seed, snapshot: None, account };

    let on_device = solver.accelerator.map(|device| nested.on_device(device)).transpose()?;
    let outcome = match on_device.flatten() {
        Some(outcome) => outcome,
        None => {
            let mut single = Host::<f32, LANES>::new(&levels);
            let values = nested.in_single_precision(&mut single, None)?;
            single.keep_only(&nested.x(0));
            nested.account.arithmetic_on_host += single.arithmetic;
            nested.judged(&mut single, &values)?
        }
    };
    let modes = match outcome {
        Outcome::Done(modes) => Some(modes),
        Outcome::Unfinished(snapshot) => Some(nested.in_double_precision(snapshot)?)
            .filter(|own| own.is_accurate || with_multigrid || known == 0),
        Outcome::Smooth => None,
    };
    solver.accelerator.inspect(|device| device.account(nested.account));
    Ok(modes)
}

impl Nested<'_> {
    fn x(&self, depth: usize) -> Vec<Panel> {
        let [x, ..] = panels(depth, self.finest.panels);
        x
    }

    /// `None` if the device has failed, and the CPU may go on.
    fn on_device(&mut self, device: &dyn Accelerator) -> Result<Option<Outcome>, Error> {
        let next_copy = device.is_optional().then(Instant::now);
        let work = device.workspace(self.finest.levels, LANES).map_err(Error::from);
        let outcome = work.and_then(|mut work| {
            let values = self.in_single_precision(&mut *work, next_copy)?;
            self.judged(&mut *work, &values)
        });
        match outcome {
            Err(Error::Backend(failure)) => Ok(device.give_up(failure).map(|()| None)?),
            other => other.map(Some),
        }
    }

    /// Measures X in `f64`. Its Rayleigh quotients are the `values`, if they are known.
    fn judged(&mut self, work: &mut dyn Workspace, values: &[f64]) -> Result<Outcome, Error> {
        if self.finest.lacks_multigrid(values, self.goal.count) {
            return Ok(Outcome::Smooth);
        }
        if !values.is_empty() {
            let mut vectors = self.room_for_result();
            for (panel, own) in self.x(0).into_iter().enumerate() {
                let mut first = 0;
                work.read(own, &mut |numbers| {
                    self.copy_wanted(numbers.as_chunks().0, (first, panel), &mut vectors);
                    first += numbers.len() / LANES;
                })?;
            }
            self.pencil.orthonormalise(&mut vectors);
            self.account.arithmetic_on_host +=
                (4 * (vectors.ncols() + 1) * vectors.ncols() * vectors.nrows()) as u64;
            let modes = self.measured(values, vectors);
            let mut pairs = modes.values.iter().zip(&modes.residuals);
            if modes.is_accurate && pairs.all(|(&value, &own)| own <= self.goal.enough(value)) {
                return Ok(Outcome::Done(modes));
            }
        }
        Snapshot::of(work, &self.x(0)).map(Outcome::Unfinished)
    }

    fn in_double_precision(&mut self, start: Snapshot) -> Result<Modes, Error> {
        let (mut work, x) = (Host::<f64, LANES>::new(self.finest.levels), self.x(0));
        x.iter().zip(start.panels).for_each(|(&out, numbers)| work.write(out, &numbers));
        let (goal, mut account) = (&mut self.goal, Solve::default());
        let values = self.finest.solve((&mut work, DOUBLE), goal, &mut account, &mut |_| Ok(()))?;
        self.account.arithmetic_on_host += work.arithmetic + account.arithmetic_on_host;
        work.keep_only(&x);
        let mut vectors = self.room_for_result();
        for (panel, &own) in x.iter().enumerate() {
            self.copy_wanted(work.rows(own), (0, panel), &mut vectors);
        }
        Ok(self.measured(&values, vectors))
    }

    /// One more vector than is wanted tells whether the last has another copy.
    fn room_for_result(&self) -> Mat<f64> {
        Mat::zeros(self.pencil.order(), self.goal.count + 1)
    }

    /// Copies the vectors that are wanted out of some `rows` of a panel, from the row `first` on.
    fn copy_wanted<T: Real>(
        &self,
        rows: &[[T; LANES]],
        (first, panel): (usize, usize),
        out: &mut Mat<f64>,
    ) {
        let columns = (0..out.ncols()).zip(self.finest.known..);
        let columns = columns.filter(|(_, column)| column / LANES == panel);
        // Chunk by chunk, so that the panel is read from memory only once.
        for (start, chunk) in (first..).step_by(CHUNK).zip(rows.chunks(CHUNK)) {
            for (j, column) in columns.clone() {
                let slots = out.col_as_slice_mut(j)[start..].iter_mut();
                slots.zip(chunk).for_each(|(slot, row)| *slot = row[column % LANES].into());
            }
        }
    }

    fn measured(&mut self, values: &[f64], vectors: Mat<f64>) -> Modes {
        let for_each = 6 * self.pencil.matrix.nnz() + 12 * self.pencil.order();
        self.account.arithmetic_on_host += (self.goal.count * for_each) as u64;
        let modes =
            Modes::measured(self.pencil, &values[self.finest.known..][..vectors.ncols()], vectors);
        modes.first(self.goal.count, End::Lowest).judged(self.pencil, &self.goal)
    }

    /// Leaves X on the finest level of `work`, and gives its Rayleigh quotients unless it broke down. It
    /// goes on from the snapshot if there is one, and from the time `next_copy` on it takes new ones.
    fn in_single_precision(
        &mut self,
        work: &mut dyn Workspace,
        mut next_copy: Option<Instant>,
    ) -> Result<Vec<f64>, Error> {
        let (levels, width) = (self.finest.levels, LANES * self.finest.panels);
        let mut depth = match self.snapshot.take() {
            Some(Snapshot { depth, panels }) => {
                self.x(depth).into_iter().zip(panels).for_each(|(out, own)| work.write(out, &own));
                depth
            }
            None => {
                let is_large = |depth: &usize| levels[*depth].order() >= ROWS_PER_VECTOR * width;
                let depth = (1..levels.len()).take_while(is_large).last().unwrap_or(0);
                self.randomise(work, depth, width);
                depth
            }
        };
        loop {
            let (relative, iterations) = (COARSE_TOLERANCE, COARSE_ITERATIONS);
            let coarse = &mut Accuracy { absolute: f64::MAX, relative, iterations, ..self.goal };
            let (x, snapshot) = (self.x(depth), &mut self.snapshot);
            let copy = &mut |work: &mut dyn Workspace| {
                if let Some(next) = next_copy.as_mut().filter(|next| **next <= Instant::now()) {
                    let start = Instant::now();
                    *snapshot = Some(Snapshot::of(work, &x)?);
                    *next = Instant::now() + COPIED_EVERY.max(COPYING_RARITY * start.elapsed());
                }
                Ok(())
            };
            let goal = if depth == 0 { &mut self.goal } else { coarse };
            let problem = BlockEigenproblem { depth, ..self.finest };
            let values = match problem.solve((work, SINGLE), goal, &mut self.account, copy) {
                // What `f32` cannot tell apart, `f64` may.
                Err(Error::NoConvergence) => Vec::new(),
                other => other?,
            };
            if depth == 0 {
                return Ok(values);
            }
            let lowest = values.get(self.finest.known);
            if lowest.is_some_and(|&value| is_smooth(value, scales(&levels[0]))) {
                depth -= 1;
                self.carry(work, depth);
                self.randomise(work, depth, RANDOM_GUARDS);
            } else {
                // No eigenvector is smooth, so the coarse levels know nothing of them.
                depth = 0;
                self.randomise(work, depth, width);
            }
        }
    }

    /// Makes the last `count` vectors of X random, and those that are known constant.
    fn randomise(&self, work: &mut dyn Workspace, depth: usize, count: usize) {
        let (level, first) = (&self.finest.levels[depth], LANES * self.finest.panels - count);
        let constant = (0..level.order()).map(|i| level.mass(i)).sum::<f64>().sqrt().recip();
        let mut rng = fastrand::Rng::with_seed(self.seed);
        for (panel, out) in self.x(depth).into_iter().enumerate() {
            let columns: [usize; LANES] = std::array::from_fn(|lane| LANES * panel + lane);
            let is_known = |column: usize| column < self.finest.known;
            let keep = columns.map(|own| f64::from(!is_known(own) && own < first));
            let gain = columns.map(|own| f64::from(!is_known(own) && own >= first) * constant);
            let offset = columns.map(|own| f64::from(is_known(own)) * constant);
            work.run(out, Step::Fill { keep, gain, offset, seed: rng.u32(..) });
        }
    }

    /// Interpolates X to the level at `depth`, whose panels are still zero, and smooths it.
    fn carry(&self, work: &mut dyn Workspace, depth: usize) {
        let [x, zeros, _] = panels(depth, self.finest.panels);
        for (fine, from) in x.into_iter().zip(self.x(depth + 1)) {
            work.run(fine, Step::Correct { from });
            let pair = [fine, Panel { depth, ..SPARE }];
            for step in 0..SMOOTHING_STEPS {
                let angle = PI * (step as f64 + 0.5) / SMOOTHING_STEPS as f64;
                let root = 1.0 + DAMPED_FROM / 2.0 + (1.0 - DAMPED_FROM / 2.0) * angle.cos();
                work.run(pair[1 - step % 2], Step::jacobi(pair[step % 2], zeros[0], root.recip()));
            }
        }
    }
}

impl Snapshot {
    fn of(work: &mut dyn Workspace, x: &[Panel]) -> Result<Self, Error> {
        let mut panels = vec![Vec::new(); x.len()];
        for (&panel, copy) in x.iter().zip(&mut panels) {
            work.read(panel, &mut |numbers| copy.extend_from_slice(numbers))?;
        }
        Ok(Self { depth: x[0].depth, panels })
    }
}
