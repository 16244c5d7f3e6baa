//! One round of sweeps over one small system, and the host's twin of `relax.wgsl`.

use toroidal_core::backend::System;

/// The correction of one node, in units of [`Round::scale`].
pub(crate) type Move = [f32; 2];

/// A round should shrink the error by the factor e to this power, which is about what f32 allows.
const DECAY: f64 = 15.0;

pub(crate) struct Round<'a> {
    pub(crate) system: &'a System,
    pub(crate) sweeps: u64,
    pub(crate) gain: f32,
    pub(crate) momentum: f32,
    /// The residual. Steps are divided by it, so that they never underflow.
    pub(crate) scale: f64,
}

impl<'a> Round<'a> {
    pub(crate) fn plain(system: &'a System, iterations: u32) -> Self {
        let (sweeps, share) = system.plain_sweeps(iterations);
        Self::new(system, sweeps, share, 1.0)
    }

    /// The fastest iteration for a normalised Laplacian with eigenvalues from `gap` to 2.
    pub(crate) fn accelerated(system: &'a System, gap: f64) -> Self {
        let radius = (2.0 - gap) / (2.0 + gap);
        let momentum = 2.0 / (1.0 + (1.0 - radius * radius).sqrt());
        let sweeps = (DECAY / (2.0 * gap).sqrt()) as u64;
        // Maps share a tile only if they take equally many sweeps, so the count is rounded up.
        Self::new(system, (sweeps + 1).next_multiple_of(8), 2.0 / (2.0 + gap), momentum)
    }

    fn new(system: &'a System, sweeps: u64, gain: f64, momentum: f64) -> Self {
        let scale = system.residual().max(1e-100);
        Self { system, sweeps, gain: gain as f32, momentum: momentum as f32, scale }
    }

    pub(crate) fn step(&self, node: usize) -> [f32; 2] {
        self.system.step(node, self.system.positions()).map(|x| (x / self.scale) as f32)
    }

    /// What the shader computes.
    #[cfg(test)]
    pub(crate) fn relax(&self) -> Vec<Move> {
        let steps: Vec<_> = (0..self.system.node_count()).map(|node| self.step(node)).collect();
        let (mut now, mut other) = (vec![[0.0; 2]; steps.len()], vec![[0.0f32; 2]; steps.len()]);
        for _ in (0..self.sweeps).take_while(|_| self.system.control().check().is_ok()) {
            for (node, before) in other.iter_mut().enumerate() {
                let around = self.system.neighbours_of(node);
                for axis in 0..2 {
                    let own = now[node][axis];
                    let spread: f32 = around.iter().map(|&n| now[n as usize][axis] - own).sum();
                    let pull = steps[node][axis] + spread / around.len().max(1) as f32;
                    before[axis] += self.momentum * (own + self.gain * pull - before[axis]);
                }
            }
            std::mem::swap(&mut now, &mut other);
        }
        now
    }
}
