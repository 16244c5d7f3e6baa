//! Batched coordinate averaging and block filtering in compute shaders, through wgpu.
//!
//! Averaging works in `f32` on corrections to positions that the host keeps in `f64`. Each round
//! starts from the exact residual, so two or three rounds reach the accuracy of the CPU.

mod average_slab;
mod average_tiles;
mod device;
mod filter_block;
mod live;
mod meter;
mod relax;
mod sharing;
mod slabs;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use rayon::prelude::*;
use toroidal_core::backend::{Averager, BackendError, Schedule, System, TOLERANCE};

use device::Device;
use relax::{Correction, Round};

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

/// Averages and filters on a GPU.
pub struct Gpu {
    device: Device,
    tiles: OnceLock<wgpu::ComputePipeline>,
    slab: OnceLock<wgpu::ComputePipeline>,
    filter: OnceLock<wgpu::ComputePipeline>,
    place: OnceLock<wgpu::ComputePipeline>,
}

impl Gpu {
    /// Opens the best adapter, even a software one.
    pub fn any() -> Result<Self, BackendError> {
        Device::open(&Device::instance(), None, true).map(Self::on)
    }

    /// Opens the best adapter, if it is a real GPU.
    pub fn hardware() -> Result<Self, BackendError> {
        Device::open(&Device::instance(), None, false).map(Self::on)
    }

    fn on(device: Device) -> Self {
        let (tiles, slab, filter, place) = Default::default();
        Self { device, tiles, slab, filter, place }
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
    fn run(&self, rounds: &[Round]) -> Result<Vec<(Vec<Correction>, f64)>, BackendError> {
        self.device.health()?;
        let mut results = vec![Vec::new(); rounds.len()];
        average_tiles::average_tiles(self, rounds, &mut results)?;
        for (round, result) in rounds.iter().zip(&mut results) {
            if result.len() < round.system.node_count() {
                *result = average_slab::average_slab(self, round)?.unwrap_or_else(|| round.relax());
            }
        }
        if !results.iter().flatten().flatten().all(|x| x.is_finite()) {
            return Err(BackendError("the GPU returned numbers that are not finite".into()));
        }
        Ok(results.into_iter().zip(rounds.iter().map(|round| round.scale)).collect())
    }

    fn converge(&self, batch: &mut [System]) -> Result<(), BackendError> {
        // On a torus the lowest eigenvalue is a small multiple of 1 / depth².
        let guess = |system: &System| (1.5 / f64::from(system.depth()).powi(2)).min(0.5);
        let open = batch.par_iter_mut().filter(|system| !system.has_converged());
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

fn correct(system: &mut System, corrections: &[Correction], scale: f64) {
    for (position, correction) in system.positions_mut().iter_mut().zip(corrections) {
        *position = [0, 1].map(|axis| position[axis] + scale * f64::from(correction[axis]));
    }
}

impl Averager for Gpu {
    fn average(&self, batch: &mut [System], schedule: Schedule) -> Result<(), BackendError> {
        let Schedule::Iterations(count) = schedule else { return self.converge(batch) };
        let rounds: Vec<Round> =
            batch.par_iter().map(|system| Round::plain(system, count)).collect();
        let results = self.run(&rounds)?;
        let pairs = batch.par_iter_mut().zip(results);
        pairs.for_each(|(system, (corrections, scale))| correct(system, &corrections, scale));
        Ok(())
    }
}
