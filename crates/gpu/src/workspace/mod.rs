//! The device's workspace: the levels of a hierarchy and their panels, in `f32`.

mod dense;
mod sparse;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::{
    BackendError, Combination, LANES, Lanes, Level, Panel, Size, Step, Sum, Workspace,
};
use toroidal_shaders::kernels::{NARROW, PanelKernels, WIDE};
use wgpu::Buffer;

use crate::device::{Device, THREADS};
use crate::matrix::{Strip, segments, strips};
use crate::queue::Queue;
#[cfg(test)]
pub(crate) use {dense::Terms, sparse::Factors};

/// No segment is larger, so that even a slow device ends a dispatch within a second.
const LARGEST_SEGMENT: usize = 1 << 27;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Diagonals {
    pub(crate) scale: f32,
    pub(crate) mass: f32,
    pub(crate) row_sum: f32,
}

/// Each list has one entry for each segment: of this level, or for the restriction of the next.
struct DeviceLevel {
    /// The sum of the masses.
    volume: f64,
    segments: Vec<Range<usize>>,
    diagonals: Vec<Buffer>,
    couplings: Vec<Strip>,
    interpolation: Vec<Strip>,
    restriction: Vec<Strip>,
}

pub(crate) struct DeviceWorkspace {
    pub(crate) queue: Queue,
    lanes: usize,
    kernels: PanelKernels,
    levels: Vec<DeviceLevel>,
    sizes: Vec<Size>,
    /// A buffer for each segment.
    panels: HashMap<Panel, Vec<Buffer>>,
    /// Panels with no name, by their depth, into which combinations are written.
    unnamed: HashMap<usize, Vec<Vec<Buffer>>>,
    /// The `carried` of `step.wgsl`, and the `partial` of the sums.
    carried: Buffer,
    partial: Buffer,
    /// Zeros, for a step that needs no `sums`.
    no_sums: Buffer,
    sums: Vec<Buffer>,
}

impl DeviceWorkspace {
    pub(crate) fn new(
        device: &Arc<Device>,
        levels: &[Level],
        lanes: usize,
    ) -> Result<Self, BackendError> {
        assert!(lanes == 2 || lanes == LANES);
        let row_bytes = 4 * lanes;
        let by_bytes = device.binding_limit.min(LARGEST_SEGMENT) / row_bytes.max(16);
        let length = by_bytes.min(device.group_limit * THREADS / lanes.div_ceil(4));
        let upload = |level: &Level| {
            let diagonal = |i: usize| Diagonals {
                scale: level.scales[i],
                mass: level.mass(i) as f32,
                row_sum: level.row_sum(i) as f32,
            };
            let diagonals =
                |rows: Range<usize>| device.storage(&Vec::from_iter(rows.map(diagonal)));
            let (order, coarse) = (level.order(), level.restriction.height());
            DeviceLevel {
                volume: (0..order).map(|i| level.mass(i)).sum(),
                segments: segments(order, length).collect(),
                diagonals: segments(order, length).map(diagonals).collect(),
                couplings: strips(device, &level.couplings, order, length),
                interpolation: strips(device, &level.interpolation, coarse, length),
                restriction: strips(device, &level.restriction, order, length),
            }
        };
        let sizes = Vec::from_iter(levels.iter().map(Level::size));
        let levels = Vec::from_iter(levels.iter().map(upload));
        let all =
            levels.iter().flat_map(|own| [&own.couplings, &own.interpolation, &own.restriction]);
        let has_runs = all.flatten().any(|strip| !strip.runs.is_empty());
        let longest = sizes.iter().map(|size| size.order).max().unwrap_or(0).min(length);
        let (carried, partial) = (
            device.zeros(if has_runs { longest * row_bytes } else { 0 }),
            device.zeros(dense::partial_bytes(longest)),
        );
        let (queue, kernels) = (Queue::new(device), if lanes == LANES { WIDE } else { NARROW });
        let ((panels, unnamed, sums), no_sums) = (Default::default(), device.zeros(4 * LANES));
        device.health()?;
        Ok(Self {
            queue,
            lanes,
            kernels,
            levels,
            sizes,
            panels,
            unnamed,
            carried,
            partial,
            no_sums,
            sums,
        })
    }

    fn zeros(&self, depth: usize) -> Vec<Buffer> {
        let zeros = |rows: &Range<usize>| self.queue.device.zeros(4 * self.lanes * rows.len());
        self.levels[depth].segments.iter().map(zeros).collect()
    }

    /// The segments of `panel`, which get their memory now if they have none.
    pub(crate) fn buffers(&mut self, panel: Panel) -> Vec<Buffer> {
        if !self.panels.contains_key(&panel) {
            self.panels.insert(panel, self.zeros(panel.depth));
        }
        self.panels[&panel].clone()
    }

    /// Comes before each operation.
    fn begin(&mut self, arithmetic: u64) {
        self.queue.make_room();
        self.queue.device.charge(|meter| meter.costs.arithmetic_on_device += arithmetic);
    }
}

impl Workspace for DeviceWorkspace {
    fn run(&mut self, out: Panel, step: Step) {
        self.begin(self.lanes as u64 * step.arithmetic(out, &self.sizes));
        self.push_step(out, step);
    }

    fn combine(&mut self, combinations: &[Combination]) {
        self.begin(combinations.iter().map(|own| own.arithmetic(&self.sizes)).sum());
        self.push_combinations(combinations);
    }

    fn sum(&mut self, sum: Sum) {
        self.begin(self.lanes as u64 * sum.arithmetic(&self.sizes));
        let totals = match sum {
            Sum::Dots(first, second) => vec![self.push_dots(first, second)],
            Sum::Grams { lefts, right, image } => {
                lefts.iter().map(|&left| self.push_grams([left, right, image])).collect()
            }
        };
        self.sums.extend(totals);
    }

    fn sums(&mut self) -> Result<Vec<Lanes>, BackendError> {
        let mut rows = Vec::new();
        self.queue.finish(&std::mem::take(&mut self.sums), &mut |bytes| {
            let own = bytes.chunks(4 * LANES).map(bytemuck::pod_read_unaligned::<[f32; LANES]>);
            rows.extend(own.map(|row| row.map(f64::from)));
        })?;
        Ok(rows)
    }

    fn write(&mut self, out: Panel, numbers: &[f32]) {
        // New buffers, since dispatches that wait may still read the old ones.
        let part = |rows: &Range<usize>| &numbers[self.lanes * rows.start..self.lanes * rows.end];
        let buffers = self.levels[out.depth].segments.iter().map(part);
        self.panels.insert(out, buffers.map(|own| self.queue.device.storage(own)).collect());
        self.queue.traffic += size_of_val(numbers) as u64;
    }

    fn read(&mut self, panel: Panel, take: &mut dyn FnMut(&[f32])) -> Result<(), BackendError> {
        let buffers = self.buffers(panel);
        self.queue.finish(&buffers, &mut |bytes| take(bytemuck::cast_slice(bytes)))
    }

    fn traffic(&self) -> u64 {
        self.queue.traffic
    }
}
