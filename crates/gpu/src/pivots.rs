//! Runs `pull.wgsl`. The distances stay on the device, and the positions cross once each way in an epoch.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::{BackendError, Pivots, Pull};
use toroidal_shaders::kernels::PULL;
use wgpu::Buffer;

use crate::device::{Device, THREADS};
use crate::matrix::segments;
use crate::queue::Binding::Whole;
use crate::queue::{Dispatch, Queue};

/// The most bytes of distances for one dispatch.
const LARGEST_SEGMENT: usize = 1 << 25;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Epoch {
    pub(crate) xx: f32,
    pub(crate) xy: f32,
    pub(crate) yy: f32,
    pub(crate) rate: f32,
    pub(crate) radius: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Turn {
    pub(crate) position: [f32; 2],
    pub(crate) pivot: u32,
    pub(crate) padding: u32,
}

pub(crate) struct DevicePivots {
    queue: Queue,
    /// Some vertices, and their distances from all pivots.
    segments: Vec<(Range<usize>, Buffer)>,
}

impl DevicePivots {
    pub(crate) fn new(device: &Arc<Device>, distances: &[&[f32]]) -> Result<Self, BackendError> {
        let by_bytes = device.binding_limit.min(LARGEST_SEGMENT) / (4 * distances.len().max(2));
        let length = by_bytes.clamp(1, device.group_limit * THREADS);
        let upload = |own: Range<usize>| {
            let rows = Vec::from_iter(distances.iter().map(|row| &row[own.clone()]));
            (own, device.storage(&rows.concat()))
        };
        let segments = segments(distances.first().map_or(0, |row| row.len()), length);
        let own = Self { queue: Queue::new(device), segments: segments.map(upload).collect() };
        device.health().map(|()| own)
    }
}

impl Pivots for DevicePivots {
    fn pull(&mut self, pull: Pull, xs: &mut [f32], ys: &mut [f32]) -> Result<(), BackendError> {
        let Pull { turns, metric: [xx, xy, yy], rate, radius } = pull;
        let turn =
            |&(pivot, position): &(usize, _)| Turn { position, pivot: pivot as u32, padding: 0 };
        let turns = self.queue.device.storage(&Vec::from_iter(turns.iter().map(turn)));
        let mut results = Vec::new();
        for (own, distances) in &self.segments {
            let points =
                self.queue.device.storage(&Vec::from_iter(own.clone().map(|v| [xs[v], ys[v]])));
            let mut bindings = vec![self.queue.parameters(&Epoch { xx, xy, yy, rate, radius })];
            bindings.extend([&turns, distances, &points].map(|buffer| Whole(buffer.clone())));
            let (groups, bytes) =
                (own.len().div_ceil(THREADS), distances.size() as usize + 16 * own.len());
            // Each distance takes as long as a few bytes more, for its root and its division.
            self.queue.push(Dispatch {
                kernel: PULL,
                bindings,
                groups,
                bytes,
                bytes_again: 4 * bytes,
            });
            results.push(points);
        }
        let mut slots = xs.iter_mut().zip(ys);
        self.queue.finish(&results, &mut |bytes| {
            let points: &[[f32; 2]] = bytemuck::cast_slice(bytes);
            points.iter().zip(slots.by_ref()).for_each(|(point, (x, y))| [*x, *y] = *point);
        })
    }
}
