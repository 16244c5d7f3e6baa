//! The eigensolver, coordinate averaging, the stress layout and the growth of groups in compute shaders, through wgpu.
//!
//! A large graph gets a workspace on the device, on which the solvers of `toroidal-spectral` run. Small
//! maps are averaged in batches. Averaging works in `f32` on corrections to positions that the host keeps
//! in `f64`. Each round starts from the exact residual, so two or three rounds reach the accuracy of the CPU.

mod average_tiles;
mod device;
mod live;
mod matrix;
mod meter;
mod pivots;
mod planes;
mod queue;
mod relax;
mod sharing;
#[cfg(test)]
mod tests;
mod workspace;

use std::sync::Arc;

use rayon::prelude::*;
use toroidal_core::backend::{
    Accelerator, Averager, BackendError, Level, Pivots, Schedule, Solve, System, TOLERANCE,
    Workspace,
};
use toroidal_spectral::unstable::Correction;

use average_tiles::{average_tiles, fits_in_tile};
use device::Device;
use pivots::DevicePivots;
use relax::{Move, Round};
use workspace::DeviceWorkspace;

/// What a renderer needs to work on the same device. It holds types of wgpu, and may change in any
/// release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::live::Live;
    pub use crate::sharing::SharedGpu;
}

/// What has not converged after this many rounds is left to the caller.
const ROUNDS: usize = 5;
/// Nor is more than one round of this many sweeps tried: multigrid on the CPU is faster there.
const MOST_SWEEPS: u64 = 4096;

/// Solves, averages and lays out on a GPU.
pub struct Gpu {
    device: Arc<Device>,
}

impl Gpu {
    /// Opens the best adapter, even a software one.
    pub fn any() -> Result<Self, BackendError> {
        Device::without_window(true).map(Self::on)
    }

    /// Opens the best adapter, if it is a real GPU.
    pub fn hardware() -> Result<Self, BackendError> {
        Device::without_window(false).map(Self::on)
    }

    fn on(device: Device) -> Self {
        Self { device: Arc::new(device) }
    }

    /// The adapter's name.
    pub fn adapter(&self) -> &str {
        &self.device.info.name
    }

    /// Whether the adapter is a program on the CPU, whose speed tells nothing of a real GPU.
    pub fn is_software(&self) -> bool {
        self.device.info.device_type == wgpu::DeviceType::Cpu
    }

    /// The corrections of each round, with their scale.
    fn run(&self, rounds: &[Round]) -> Result<Vec<(Vec<Move>, f64)>, BackendError> {
        self.device.health()?;
        let mut results = vec![Vec::new(); rounds.len()];
        average_tiles(self, rounds, &mut results)?;
        if !results.iter().flatten().flatten().all(|x| x.is_finite()) {
            return Err(BackendError("the GPU returned numbers that are not finite".into()));
        }
        Ok(results.into_iter().zip(rounds.iter().map(|round| round.scale)).collect())
    }

    fn converge(&self, batch: Vec<&mut System>) -> Result<(), BackendError> {
        // On a torus the lowest eigenvalue is a small multiple of 1 / depth².
        let guess = |system: &System| (1.5 / f64::from(system.depth()).powi(2)).min(0.5);
        let open = batch.into_par_iter().filter(|system| !system.has_converged());
        let mut open: Vec<(f64, &mut System)> =
            open.map(|system| (guess(system), system)).collect();
        for _ in 0..ROUNDS {
            let rounds = open.par_iter().map(|(gap, system)| {
                let round = Round::accelerated(system, *gap);
                Round { sweeps: round.sweeps.min(MOST_SWEEPS), ..round }
            });
            let rounds: Vec<Round> = rounds.collect();
            let capped: Vec<bool> =
                rounds.iter().map(|round| round.sweeps == MOST_SWEEPS).collect();
            let results = self.run(&rounds)?;
            let outcomes = open.into_par_iter().zip(results).zip(capped);
            let still_open =
                outcomes.filter_map(|(((gap, system), (corrections, before)), capped)| {
                    correct(system, &corrections, before);
                    let after = system.residual();
                    let gap = if after > 1e-3 * before { gap / 8.0 } else { gap };
                    let goes_on = after > TOLERANCE && !capped && system.control().check().is_ok();
                    goes_on.then_some((gap, system))
                });
            open = still_open.collect();
        }
        Ok(())
    }
}

fn correct(system: &mut System, corrections: &[Move], scale: f64) {
    system
        .correct(&Vec::from_iter(corrections.iter().map(|own| own.map(|x| scale * f64::from(x)))));
}

impl Averager for Gpu {
    fn average(&self, batch: &mut [System], schedule: Schedule) -> Result<(), BackendError> {
        self.device.health()?;
        let (small, large): (Vec<_>, Vec<_>) = batch
            .iter_mut()
            .filter(|system| system.node_count() > 0)
            .partition(|system| fits_in_tile(system, schedule));
        let Schedule::Iterations(count) = schedule else {
            self.converge(small)?;
            return large.into_iter().try_for_each(|system| Correction::converge(self, system));
        };
        // Nothing is moved until all has gone well.
        let swept = large.iter().map(|system| Correction::swept(self, system, count));
        let swept = swept.collect::<Result<Vec<_>, _>>()?;
        let rounds = Vec::from_par_iter(small.par_iter().map(|system| Round::plain(system, count)));
        let results = self.run(&rounds)?;
        let pairs = small.into_par_iter().zip(results);
        pairs.for_each(|(system, (corrections, scale))| correct(system, &corrections, scale));
        large.into_iter().zip(swept).for_each(|(system, corrections)| system.correct(&corrections));
        Ok(())
    }
}

impl Accelerator for Gpu {
    fn workspace(
        &self,
        levels: &[Level],
        lanes: usize,
    ) -> Result<Box<dyn Workspace>, BackendError> {
        Ok(Box::new(DeviceWorkspace::new(&self.device, levels, lanes)?))
    }

    fn pivots(&self, distances: &[&[f32]]) -> Result<Box<dyn Pivots>, BackendError> {
        Ok(Box::new(DevicePivots::new(&self.device, distances)?))
    }

    fn account(&self, solve: Solve) {
        self.device.charge(|meter| {
            let costs = &mut meter.costs;
            costs.arithmetic_on_host += solve.arithmetic_on_host;
            costs.iterations += solve.iterations;
            costs.bytes_per_iteration = costs.bytes_per_iteration.max(solve.bytes_per_iteration);
        });
    }
}
