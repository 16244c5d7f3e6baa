//! The dispatches of inner products and of combinations.

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::{Combination, LANES, Panel};
use toroidal_shaders::kernels::{COMBINE, GRAMS, Kernel, TOTAL};
use wgpu::Buffer;

use super::DeviceWorkspace;
use crate::device::THREADS;
use crate::queue::Binding::{Part, Whole};
use crate::queue::Dispatch;

/// The rows of one workgroup in `dots.wgsl` or `means.wgsl`, and in `grams.wgsl`, and the rows of sums that it gives.
const DOTS_SHAPE: [usize; 2] = [4096, 1];
const GRAMS_SHAPE: [usize; 2] = [1024, 2 * LANES];
const SUM_BYTES: usize = 4 * LANES;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Terms {
    pub(crate) tiles: [[[f32; LANES]; LANES]; 3],
    pub(crate) count: u32,
    pub(crate) continues: u32,
    pub(crate) has_base: u32,
    pub(crate) padding: u32,
}

/// The room that the workgroups need for their sums, in a segment of so many `rows`.
pub(super) fn partial_bytes(rows: usize) -> usize {
    rows.div_ceil(GRAMS_SHAPE[0]) * GRAMS_SHAPE[1] * SUM_BYTES
}

impl DeviceWorkspace {
    // Each of these gives the buffer that will hold its sums.

    pub(super) fn push_dots(&mut self, first: Panel, second: Panel) -> Buffer {
        self.push_sum(self.kernels.dots, DOTS_SHAPE, &[first, second])
    }

    pub(super) fn push_means(&mut self, panel: Panel) -> Buffer {
        self.push_sum(self.kernels.means, DOTS_SHAPE, &[panel])
    }

    pub(super) fn push_grams(&mut self, panels: [Panel; 3]) -> Buffer {
        self.push_sum(GRAMS, GRAMS_SHAPE, &panels)
    }

    fn push_sum(&mut self, kernel: Kernel, [rows, sums]: [usize; 2], panels: &[Panel]) -> Buffer {
        let totals = self.queue.device.zeros(sums * SUM_BYTES);
        let buffers = Vec::from_iter(panels.iter().map(|&panel| self.buffers(panel)));
        let level = &self.levels[panels[0].depth];
        for (segment, own) in level.segments.iter().enumerate() {
            let groups = own.len().div_ceil(rows);
            let partial_bytes = groups * sums * SUM_BYTES;
            let partial = Part(self.partial.clone(), 0, partial_bytes);
            let mut read = vec![level.diagonals[segment].clone()];
            read.extend(buffers.iter().map(|panel| panel[segment].clone()));
            let mut distinct = read.clone();
            distinct.dedup();
            let bytes =
                partial_bytes + distinct.iter().map(|own| own.size() as usize).sum::<usize>();
            let bindings = read.into_iter().map(Whole).chain([partial.clone()]).collect();
            self.queue.push(Dispatch { kernel, bindings, groups, bytes, bytes_again: bytes });
            let (bindings, bytes) = (vec![partial, Whole(totals.clone())], partial_bytes);
            self.queue.push(Dispatch {
                kernel: TOTAL,
                bindings,
                groups: sums,
                bytes,
                bytes_again: 0,
            });
        }
        totals
    }

    /// Each combination is written into a panel with no name. Only then do they take the old ones' places.
    pub(super) fn push_combinations(&mut self, combinations: &[Combination]) {
        let mut results = Vec::new();
        for Combination { out, keeps, terms } in combinations {
            let unnamed = self.unnamed.entry(out.depth).or_default().pop();
            let (result, base) =
                (unnamed.unwrap_or_else(|| self.zeros(out.depth)), self.buffers(*out));
            for (index, some) in terms.chunks(3).enumerate() {
                let has_base = *keeps && 3 * index + some.len() == terms.len();
                let [count, continues, has_base] =
                    [some.len(), index.min(1), has_base.into()].map(|n| n as u32);
                let mut own = Terms { count, continues, has_base, ..Terms::zeroed() };
                for (slot, (_, tile)) in own.tiles.iter_mut().zip(some) {
                    *slot = tile.map(|row| row.map(|x| x as f32));
                }
                let [first, second, third] =
                    [0, 1, 2].map(|k| self.buffers(some[k % some.len()].0));
                for (segment, target) in result.iter().enumerate() {
                    let mut bindings = vec![self.queue.parameters(&own)];
                    let panels = [&first, &second, &third, &base, &result];
                    bindings.extend(panels.map(|panel| Whole(panel[segment].clone())));
                    let size = target.size() as usize;
                    let (groups, bytes) = (
                        (size / SUM_BYTES).div_ceil(THREADS),
                        size * (1 + count + continues) as usize,
                    );
                    self.queue.push(Dispatch {
                        kernel: COMBINE,
                        bindings,
                        groups,
                        bytes,
                        bytes_again: bytes,
                    });
                }
            }
            results.push((*out, result));
        }
        for (out, result) in results {
            self.unnamed.entry(out.depth).or_default().extend(self.panels.insert(out, result));
        }
    }
}
