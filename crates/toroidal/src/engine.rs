//! Chooses the backend for a batch, and copes with its failure.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use toroidal_core::backend::{Averager, BackendError, Schedule, System};
use toroidal_core::backend::{BlockFilter, Costs, LANES, Rows};
use toroidal_spectral::unstable::Cpu;

use crate::Backend;

/// Opening a GPU takes about as long as the CPU needs for this many vertices in small maps.
const GPU_PAYS_FROM: usize = 100_000;
/// Larger maps do not fit in workgroup memory, and multigrid on the CPU needs far fewer sweeps.
const SMALL_MAP: usize = 1024;

/// What a GPU does.
pub(crate) trait GpuBackend: Averager + BlockFilter {
    /// Its name, and whether it is a program on the CPU.
    fn adapter(&self) -> (&str, bool);

    /// Runs `work`, and counts what that costs on the device.
    fn metered(&self, work: &mut dyn FnMut()) -> Costs;
}

#[cfg(feature = "gpu")]
impl GpuBackend for toroidal_gpu::Gpu {
    fn adapter(&self) -> (&str, bool) {
        (self.adapter(), self.is_software())
    }

    fn metered(&self, work: &mut dyn FnMut()) -> Costs {
        self.start_meter();
        work();
        self.stop_meter()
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

pub(crate) struct Engine {
    choice: Backend,
    gpu: OnceLock<Option<Box<dyn GpuBackend>>>,
    gpu_failed: AtomicBool,
}

impl Engine {
    pub(crate) fn new(choice: Backend) -> Result<Self, BackendError> {
        let gpu = match choice {
            Backend::Gpu => OnceLock::from(Some(
                open(choice)
                    .map_err(|cause| BackendError(format!("{cause}, or use the CPU backend")))?,
            )),
            Backend::Cpu => OnceLock::from(None),
            Backend::Auto => OnceLock::new(),
        };
        Ok(Self { choice, gpu, gpu_failed: AtomicBool::new(false) })
    }

    /// The backend for graphs with these numbers of vertices.
    pub(crate) fn backend_for(&self, sizes: impl Iterator<Item = usize>) -> Backend {
        let pays = || sizes.filter(|&size| size <= SMALL_MAP).sum::<usize>() >= GPU_PAYS_FROM;
        let usable = || !self.gpu_failed.load(Ordering::Relaxed) && self.gpu().is_some();
        if self.choice == Backend::Gpu || (pays() && usable()) {
            Backend::Gpu
        } else {
            Backend::Cpu
        }
    }

    fn gpu(&self) -> Option<&dyn GpuBackend> {
        self.gpu.get_or_init(|| open(self.choice).ok()).as_deref()
    }

    /// The GPU, if it was asked for by name.
    pub(crate) fn chosen_gpu(&self) -> Option<&dyn GpuBackend> {
        (self.choice == Backend::Gpu).then(|| self.gpu()).flatten()
    }

    /// Averages on `backend`, and returns the one that did it.
    pub(crate) fn average(
        &self,
        backend: Backend,
        batch: &mut [System],
        schedule: Schedule,
    ) -> Result<Backend, BackendError> {
        let gpu = (backend == Backend::Gpu).then(|| self.gpu()).flatten();
        let used = match gpu.map(|gpu| gpu.average(batch, schedule)) {
            Some(Ok(())) => Backend::Gpu,
            Some(Err(failure)) if self.choice == Backend::Gpu => return Err(failure),
            Some(Err(_)) => {
                self.gpu_failed.store(true, Ordering::Relaxed);
                Backend::Cpu
            }
            None => Backend::Cpu,
        };
        // After the GPU, this finishes in f64 whatever f32 left open.
        if used == Backend::Cpu || schedule == Schedule::Converge {
            Cpu.average(batch, schedule)?;
        }
        Ok(used)
    }
}

/// The filter is a small part of the eigensolver's work, too small to pay for opening a GPU. So it
/// runs on one only where that was asked for.
impl BlockFilter for Engine {
    fn filter(
        &self,
        couplings: &Rows,
        scales: &[f32],
        weights: &[f32],
        block: &mut [[f32; LANES]],
    ) -> Result<(), BackendError> {
        self.chosen_gpu()
            .map_or(&Cpu as &dyn BlockFilter, |gpu| gpu)
            .filter(couplings, scales, weights, block)
    }
}

#[cfg(test)]
mod tests {
    use toroidal_core::{Control, Drawing, named};

    use super::*;

    struct Lost;

    impl Averager for Lost {
        fn average(&self, _: &mut [System], _: Schedule) -> Result<(), BackendError> {
            Err(BackendError("the GPU device was lost".into()))
        }
    }

    impl BlockFilter for Lost {
        fn filter(
            &self,
            _: &Rows,
            _: &[f32],
            _: &[f32],
            _: &mut [[f32; LANES]],
        ) -> Result<(), BackendError> {
            self.average(&mut [], Schedule::Converge)
        }
    }

    impl GpuBackend for Lost {
        fn adapter(&self) -> (&str, bool) {
            ("a lost device", false)
        }

        fn metered(&self, _: &mut dyn FnMut()) -> Costs {
            Costs::default()
        }
    }

    fn engine(choice: Backend) -> Engine {
        Engine { choice, gpu: OnceLock::from(Some(Box::new(Lost) as _)), gpu_failed: false.into() }
    }

    fn batch() -> [System; 1] {
        let drawing = Drawing::scattered(&named("petersen", 100).unwrap().graph);
        [System::through_neighbours(&drawing, &Control::default())]
    }

    #[test]
    fn auto_goes_on_with_the_cpu_after_a_lost_device() {
        let (engine, mut batch) = (engine(Backend::Auto), batch());
        let many = || std::iter::repeat_n(10, GPU_PAYS_FROM);
        assert_eq!(engine.backend_for(many()), Backend::Gpu);
        assert_eq!(engine.average(Backend::Gpu, &mut batch, Schedule::Converge), Ok(Backend::Cpu));
        assert!(batch[0].has_converged());
        assert_eq!(engine.backend_for(many()), Backend::Cpu);
    }

    #[test]
    fn a_named_gpu_reports_a_lost_device() {
        let failure = engine(Backend::Gpu).average(Backend::Gpu, &mut batch(), Schedule::Converge);
        assert!(failure.unwrap_err().0.contains("lost"));
    }
}
