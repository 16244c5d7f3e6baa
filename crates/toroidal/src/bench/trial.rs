//! One timed run. The clock stops before its results are checked.

use std::time::{Duration, Instant};

use rayon::prelude::*;
use toroidal_core::backend::{Costs, Kernels};

use crate::Error;
use crate::drawer::Drawer;

/// No number may differ from its reference by more, which allows for the GPU's `f32`.
pub(super) const TOLERANCE: f64 = 1e-5;

/// Runs the work that it is given, and tells by how many bytes the heap grew meanwhile. Only the
/// program that owns the allocator can know that.
pub type Gauge = fn(&mut dyn FnMut()) -> u64;

/// What one run took, and what it found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// When the clock started.
    pub start: Instant,
    /// How long it ran.
    pub time: Duration,
    /// The growth of the heap, in a run with a gauge.
    pub bytes: u64,
    /// The costs on the GPU, in a run on one with a gauge.
    pub costs: Option<Costs>,
    /// Those of each kernel.
    pub kernels: Kernels,
    /// One for each graph; empty words if the task gives no verdicts.
    pub verdicts: Vec<&'static str>,
}

/// Times `work`, and then has `check` give the verdict of each result.
pub(super) fn trial<T: Sync>(
    drawer: &Drawer,
    gauge: Option<Gauge>,
    mut work: impl FnMut() -> Result<Vec<T>, Error>,
    check: impl Fn(usize, &T) -> Result<&'static str, Error> + Sync,
) -> Result<Trial, Error> {
    let mut results = Ok(Vec::new());
    let unmeasured: Gauge = |work| {
        work();
        0
    };
    let start = Instant::now();
    let mut bytes = 0;
    let mut gauged = || bytes = gauge.unwrap_or(unmeasured)(&mut || results = work());
    let gpu = drawer.engine.chosen_gpu().filter(|_| gauge.is_some());
    let (costs, kernels) = gpu.map(|gpu| gpu.metered(&mut gauged)).unzip();
    if gpu.is_none() {
        gauged();
    }
    let time = start.elapsed();
    let results = results?;
    let verdicts = results.par_iter().enumerate().map(|(index, result)| check(index, result));
    let verdicts = verdicts.collect::<Result<_, _>>()?;
    Ok(Trial { start, time, bytes, costs, kernels: kernels.unwrap_or_default(), verdicts })
}

pub(super) fn demand(holds: bool, fault: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Mismatch(fault)) }
}

impl Drawer {
    /// With [`Backend::Gpu`](crate::tasks::Backend::Gpu): the name of the adapter, and whether it is a
    /// program on the CPU, whose speed tells nothing of a real GPU.
    pub fn adapter(&self) -> Option<(&str, bool)> {
        self.engine.chosen_gpu().map(|gpu| gpu.adapter())
    }
}
