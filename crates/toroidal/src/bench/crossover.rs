//! Measures the size from which the GPU is faster than the CPU.

use std::time::{Duration, Instant};

use super::{Family, Task};
use crate::Error;
use crate::crossover::Crossover;
use crate::drawer::Drawer;
use crate::options::{Backend, Options};

/// The times of both backends for one triangulation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// What was timed.
    pub task: Task,
    /// The size of the triangulation.
    pub vertices: usize,
    /// The least time of the CPU.
    pub cpu: Duration,
    /// That of the GPU, with opening it and compiling the kernels, as one run of a program must.
    pub gpu: Duration,
}

/// Times `spectrum` and `draw` on triangulations of these `sizes`, so many times each, and tells
/// `listener` of each comparison. Fails if there is no adapter, or a result is wrong.
pub fn crossover(
    sizes: &[usize],
    repeats: usize,
    options: &Options,
    size_limit: u64,
    mut listener: impl FnMut(Comparison),
) -> Result<Crossover, Error> {
    let drawer = |backend| Drawer::new(Options { backend, ..options.clone() });
    let adapter = drawer(Backend::Gpu)?.adapter().map(|(name, _)| name.into()).unwrap_or_default();
    let mut crossover = Crossover { adapter, ..Crossover::default() };
    let mut sizes = sizes.to_vec();
    sizes.sort_unstable();
    for size in sizes {
        let subjects = [Family::Mesh.member(size, options.seed, size_limit)?];
        let vertices = subjects[0].graph.vertex_count();
        for (task, least) in
            [(Task::Spectrum, &mut crossover.spectrum), (Task::Draw, &mut crossover.draw)]
        {
            let [mut cpu, mut gpu] = [Duration::MAX; 2];
            for _ in 0..repeats.max(1) {
                for (backend, best) in [(Backend::Cpu, &mut cpu), (Backend::Gpu, &mut gpu)] {
                    let start = Instant::now();
                    let trial = task.run(&subjects, 1, &drawer(backend)?, None)?;
                    *best = (trial.start + trial.time - start).min(*best);
                }
            }
            // It must win at this size and at all larger ones.
            *least = least.or(Some(vertices)).filter(|_| gpu < cpu);
            listener(Comparison { task, vertices, cpu, gpu });
        }
    }
    Ok(crossover)
}
