//! Chooses the backend for a graph, and copes with its failure.
//!
//! The choice depends on that graph alone, so no result depends on the others in its batch.

use std::sync::OnceLock;

use toroidal_core::backend::{
    Accelerator, Averager, BackendError, Costs, Kernels, Level, Pivots, Schedule, Solve, System,
    Workspace,
};
use toroidal_groups::rows::{Planes, Rows};
use toroidal_spectral::unstable::Cpu;

use crate::crossover::Crossover;
use crate::options::Backend;

/// What a GPU does.
pub(crate) trait GpuBackend: Averager + Accelerator {
    /// Its name, and whether it is a program on the CPU.
    fn adapter(&self) -> (&str, bool);

    /// Runs `work`, and counts what that costs on the device.
    fn metered(&self, work: &mut dyn FnMut()) -> (Costs, Kernels);

    /// The planes for the search of a group.
    fn planes<'a>(&self, _: &'a Rows<'a>) -> Result<Box<dyn Planes + 'a>, BackendError> {
        Err(not_taken())
    }
}

#[cfg(feature = "gpu")]
impl GpuBackend for toroidal_gpu::Gpu {
    fn adapter(&self) -> (&str, bool) {
        (self.adapter(), self.is_software())
    }

    fn metered(&self, work: &mut dyn FnMut()) -> (Costs, Kernels) {
        self.start_meter();
        work();
        let kernels = self.kernel_costs();
        (self.stop_meter(), kernels)
    }

    fn planes<'a>(&self, rows: &'a Rows<'a>) -> Result<Box<dyn Planes + 'a>, BackendError> {
        self.planes(rows)
    }
}

/// A software adapter is taken only if the GPU is the `choice`.
#[cfg(feature = "gpu")]
fn open(choice: Backend) -> Result<Box<dyn GpuBackend>, BackendError> {
    use toroidal_gpu::Gpu;
    Ok(Box::new(if choice == Backend::Gpu { Gpu::any() } else { Gpu::hardware() }?))
}

#[cfg(not(feature = "gpu"))]
fn open(_: Backend) -> Result<Box<dyn GpuBackend>, BackendError> {
    Err(BackendError("this build has no GPU code; turn on the feature `gpu`".into()))
}

/// What a backend is chosen for.
#[derive(Clone, Copy)]
pub(crate) enum Work {
    Spectrum,
    Drawing,
}

pub(crate) struct Engine {
    choice: Backend,
    crossover: Option<Crossover>,
    gpu: OnceLock<Option<Box<dyn GpuBackend>>>,
    failure: OnceLock<BackendError>,
}

impl Engine {
    pub(crate) fn new(choice: Backend, crossover: Option<Crossover>) -> Result<Self, BackendError> {
        let gpu = match choice {
            Backend::Gpu => OnceLock::from(Some(
                open(choice)
                    .map_err(|cause| BackendError(format!("{cause}, or use the CPU backend")))?,
            )),
            Backend::Cpu => OnceLock::from(None),
            Backend::Auto => OnceLock::new(),
        };
        Ok(Self { choice, crossover, gpu, failure: OnceLock::new() })
    }

    /// The GPU, if it is to work on a graph of so many `vertices`.
    pub(crate) fn accelerator(&self, work: Work, vertices: usize) -> Option<&dyn Accelerator> {
        let pays_by = |measured: Option<&Crossover>| match (measured, work) {
            (None, _) => vertices >= Crossover::DEFAULT,
            (Some(own), Work::Spectrum) => own.spectrum.is_some_and(|least| vertices >= least),
            (Some(own), Work::Drawing) => own.draw.is_some_and(|least| vertices >= least),
        };
        // Opening it takes time, and only then is it known which adapter it is.
        let may_pay = pays_by(None) || pays_by(self.crossover.as_ref());
        let pays_on = |gpu: &dyn GpuBackend| {
            pays_by(self.crossover.as_ref().filter(|own| own.adapter == gpu.adapter().0))
        };
        let is_taken = self.choice == Backend::Gpu || (may_pay && self.gpu().is_ok_and(pays_on));
        is_taken.then_some(self)
    }

    /// The GPU, unless there is none or it has failed.
    fn gpu(&self) -> Result<&dyn GpuBackend, BackendError> {
        if let Some(failure) = self.failure.get() {
            return Err(failure.clone());
        }
        let gpu = self.gpu.get_or_init(|| open(self.choice).ok()).as_deref();
        gpu.ok_or_else(|| BackendError("there is no GPU".into()))
    }

    /// The GPU, if it was asked for by name.
    pub(crate) fn chosen_gpu(&self) -> Option<&dyn GpuBackend> {
        self.gpu.get().filter(|_| self.choice == Backend::Gpu)?.as_deref()
    }

    /// Fails if the GPU was asked for by name, and has failed.
    pub(crate) fn health(&self) -> Result<(), BackendError> {
        let failure = self.failure.get().filter(|_| !self.is_optional());
        failure.cloned().map_or(Ok(()), Err)
    }

    /// Averages on `backend`, and returns the one that did it.
    pub(crate) fn average(
        &self,
        backend: Backend,
        batch: &mut [System],
        schedule: Schedule,
    ) -> Result<Backend, BackendError> {
        let on_gpu = || self.gpu().and_then(|gpu| gpu.average(batch, schedule));
        let used = match (backend == Backend::Gpu).then(on_gpu) {
            Some(Ok(())) => Backend::Gpu,
            Some(Err(failure)) => self.give_up(failure).map(|()| Backend::Cpu)?,
            None => Backend::Cpu,
        };
        // After the GPU, this finishes in f64 whatever f32 left open.
        if used == Backend::Cpu || schedule == Schedule::Converge {
            Cpu.average(batch, schedule)?;
        }
        Ok(used)
    }
}

/// No failure: the CPU is to do this work.
fn not_taken() -> BackendError {
    BackendError("the GPU is not taken".into())
}

impl Accelerator for Engine {
    fn workspace(
        &self,
        levels: &[Level],
        lanes: usize,
    ) -> Result<Box<dyn Workspace>, BackendError> {
        // A matrix may be a small part of its graph, so the eigensolver's choice is made only here.
        let order = levels.first().map_or(0, Level::order);
        self.accelerator(Work::Spectrum, order).ok_or_else(not_taken)?;
        self.gpu()?.workspace(levels, lanes)
    }

    fn pivots(&self, distances: &[&[f32]]) -> Result<Box<dyn Pivots>, BackendError> {
        self.gpu()?.pivots(distances)
    }

    fn is_optional(&self) -> bool {
        self.choice != Backend::Gpu
    }

    fn give_up(&self, failure: BackendError) -> Result<(), BackendError> {
        if failure != not_taken() {
            self.failure.get_or_init(|| failure);
        }
        self.health()
    }

    fn account(&self, solve: Solve) {
        if let Some(gpu) = self.chosen_gpu() {
            gpu.account(solve);
        }
    }
}

#[cfg(test)]
mod tests;
