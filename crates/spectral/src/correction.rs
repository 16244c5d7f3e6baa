//! Averaging of one large map on a device.
//!
//! The unknown is each node's correction to a position that the host holds in `f64`, so `f32` only has
//! to resolve the change. It comes from conjugate gradients with the eigensolver's multigrid cycle, or
//! from plain sweeps.

use toroidal_core::Point;
use toroidal_core::backend::{
    Accelerator, BackendError, LANES, Lanes, Level, Panel, Solve, Step, Sum, System, TOLERANCE,
    Workspace,
};

use crate::multigrid::{
    FREE_FROM, RIGHT, SOLUTION, SPARE, arithmetic_of, couplings_of, cycle, hierarchy_of,
};

/// The panel of the corrections, in units of [`Correction::scale`].
pub const CORRECTION: Panel = Panel { depth: 0, index: FREE_FROM };
const DIRECTION: Panel = Panel { depth: 0, index: FREE_FROM + 1 };

/// One round lowers the energy of the residual by this factor, which is about what `f32` allows.
const REDUCTION: f64 = 1e-10;
const MOST_ITERATIONS: usize = 100;
/// What has not converged after this many rounds is left to the caller.
const ROUNDS: usize = 5;
/// The control is asked after so many plain sweeps.
const SWEEPS_AT_ONCE: u64 = 64;
const NONE: Lanes = [0.0; LANES];

/// The correction of a system, as far as it has been found. It lies in a workspace of two vectors.
pub struct Correction {
    levels: usize,
    scale: f64,
    /// rᵀBr, for the residual r and the cycle B: in the first iteration, and in the last.
    energies: Option<[Lanes; 2]>,
}

impl Correction {
    /// What the workspace must hold: the hierarchy for [`iterate`](Self::iterate), or else one level.
    pub fn levels(system: &System, with_multigrid: bool) -> Vec<Level> {
        if with_multigrid {
            return hierarchy_of(system);
        }
        let scale = |node: usize| (system.neighbours_of(node).len().max(1) as f32).recip();
        let scales = (0..system.node_count()).map(scale).collect();
        vec![Level { couplings: couplings_of(system), scales, ..Level::default() }]
    }

    /// Starts from the exact residual of `system`, in a workspace of so many `levels`.
    pub fn new(work: &mut dyn Workspace, levels: usize, system: &System) -> Self {
        // The residual is the unit, so that nothing underflows.
        let scale = system.residual().max(1e-100);
        let degree = |node: usize| system.neighbours_of(node).len() as f64;
        let pull =
            |node: usize| system.step(node, system.positions()).map(|x| x * degree(node) / scale);
        let pulls = Vec::from_iter((0..system.node_count()).map(pull));
        // They should add up to zero. What rounding leaves would grow, so it is taken out.
        let volume = system.neighbours().len().max(1) as f64;
        let net = [0, 1].map(|axis| pulls.iter().map(|own| own[axis]).sum::<f64>() / volume);
        let balanced =
            |(node, own): (usize, &Point)| [0, 1].map(|i| (own[i] - net[i] * degree(node)) as f32);
        work.write(RIGHT, &Vec::from_iter(pulls.iter().enumerate().flat_map(balanced)));
        work.run(CORRECTION, Step::Fill { keep: NONE, gain: NONE, offset: NONE, seed: 0 });
        Self { levels, scale, energies: None }
    }

    /// The unit of the corrections.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// So many plain sweeps, in each of which a node takes this `share` of its step.
    pub fn sweep(&self, work: &mut dyn Workspace, sweeps: u64, share: f64) {
        let mut panels = [CORRECTION, SPARE];
        for _ in 0..sweeps {
            work.run(panels[1], Step::jacobi(panels[0], RIGHT, share));
            panels.swap(0, 1);
        }
        if panels[0] == SPARE {
            work.run(CORRECTION, add(NONE, [1.0; LANES], SPARE));
        }
    }

    /// One iteration of conjugate gradients. `false` if `f32` can do no more, and nothing has moved.
    pub fn iterate(&mut self, work: &mut dyn Workspace) -> Result<bool, BackendError> {
        cycle(work, self.levels, RIGHT, SOLUTION);
        let energy = dots(work, RIGHT, SOLUTION)?;
        let [first, previous] = self.energies.unwrap_or([energy, NONE]);
        // The last round need only reach the tolerance. An energy that has risen far is rounding noise.
        let reduction = REDUCTION.max((0.01 * TOLERANCE / self.scale).powi(2));
        let is_open = |i: usize| {
            energy[i] > reduction * first[i].abs()
                && (previous[i] == 0.0 || energy[i] < 2.0 * previous[i])
        };
        let open: [bool; LANES] = std::array::from_fn(is_open);
        if !open.contains(&true) {
            return Ok(false);
        }
        // An axis that has converged stands still, or it would chase rounding noise.
        let energy_over = |bottom: Lanes| -> Lanes {
            std::array::from_fn(|i| {
                if open[i] && bottom[i] > 0.0 { energy[i] / bottom[i] } else { 0.0 }
            })
        };
        work.run(DIRECTION, add(energy_over(previous), [1.0; LANES], SOLUTION));
        work.run(SPARE, Step::Residual { from: DIRECTION, shift: NONE, right: None });
        let length = energy_over(dots(work, DIRECTION, SPARE)?);
        work.run(CORRECTION, add([1.0; LANES], length, DIRECTION));
        work.run(RIGHT, add([1.0; LANES], length.map(|x| -x), SPARE));
        // An axis that has stopped keeps an energy at which it stays so.
        self.energies =
            Some([first, std::array::from_fn(|i| if open[i] { energy[i] } else { -1.0 })]);
        Ok(true)
    }

    /// The correction of each node.
    pub fn read(&self, work: &mut dyn Workspace) -> Result<Vec<Point>, BackendError> {
        let mut corrections = Vec::new();
        work.read(CORRECTION, &mut |numbers| {
            let pairs = numbers.as_chunks::<2>().0.iter();
            corrections.extend(pairs.map(|pair| pair.map(|x| self.scale * f64::from(x))));
        })?;
        if !corrections.iter().flatten().all(|x: &f64| x.is_finite()) {
            return Err(BackendError("the GPU returned numbers that are not finite".into()));
        }
        Ok(corrections)
    }

    /// The corrections after so many plain `iterations` on a device, or fewer if the control stops them.
    pub fn swept(
        device: &dyn Accelerator,
        system: &System,
        iterations: u32,
    ) -> Result<Vec<Point>, BackendError> {
        let work = &mut *device.workspace(&Self::levels(system, false), 2)?;
        let (correction, control) = (Self::new(work, 1, system), system.control());
        let (sweeps, share) = system.plain_sweeps(iterations);
        for done in (0..sweeps).step_by(SWEEPS_AT_ONCE as usize) {
            if done > 0 {
                // Asking for sums makes the device catch up, or the control would be asked too soon.
                work.sums()?;
            }
            if control.check().is_err() {
                break;
            }
            control.report("averaging", Some(done as f64 / sweeps as f64));
            correction.sweep(work, SWEEPS_AT_ONCE.min(sweeps - done), share);
        }
        correction.read(work)
    }

    /// Averages `system` on a device, or less far if its control stops it. Each round starts from the
    /// exact residual, so three reach the accuracy of the CPU. After an error, the rounds so far are kept.
    pub fn converge(device: &dyn Accelerator, system: &mut System) -> Result<(), BackendError> {
        let control = system.control().clone();
        let is_over = |system: &System| control.check().is_err() || system.has_converged();
        if is_over(system) {
            return Ok(());
        }
        let levels = Self::levels(system, true);
        let work = &mut *device.workspace(&levels, 2)?;
        let mut account = Solve { arithmetic_on_host: arithmetic_of(&levels), ..Solve::default() };
        for _ in 0..ROUNDS {
            let mut correction = Self::new(work, levels.len(), system);
            for _ in (0..MOST_ITERATIONS).take_while(|_| control.check().is_ok()) {
                control.report("averaging", None);
                let traffic = work.traffic();
                if !correction.iterate(work)? {
                    break;
                }
                account.add_iteration(work.traffic() - traffic);
            }
            system.correct(&correction.read(work)?);
            // The residual is taken three times in a round.
            account.arithmetic_on_host += 12 * system.neighbours().len() as u64;
            if is_over(system) {
                break;
            }
        }
        device.account(account);
        Ok(())
    }
}

fn add(keep: Lanes, gain: Lanes, from: Panel) -> Step {
    Step::Add { keep, gain, from, is_scaled: false }
}

fn dots(work: &mut dyn Workspace, first: Panel, second: Panel) -> Result<Lanes, BackendError> {
    work.sum(Sum::Dots(first, second));
    Ok(work.sums()?.pop().unwrap_or(NONE))
}
