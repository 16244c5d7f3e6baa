//! Runs `filter_block.wgsl` on a block of vectors, and holds its twin on the host.

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::BackendError;
use toroidal_core::backend::{BlockFilter, LANES, Rows};

use crate::Gpu;
use crate::slabs::{Extent, Footprint};

const FOOTPRINT: Footprint = Footprint {
    row_bytes: size_of::<[f32; LANES]>(),
    link_bytes: size_of::<Coupling>(),
    row_threads: LANES / 4,
};

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Factor {
    pub(crate) count: u32,
    pub(crate) first: u32,
    pub(crate) weight: f32,
    pub(crate) padding: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Coupling {
    pub(crate) column: u32,
    pub(crate) value: f32,
}

impl BlockFilter for Gpu {
    fn filter(
        &self,
        couplings: &Rows,
        scales: &[f32],
        weights: &[f32],
        block: &mut [[f32; LANES]],
    ) -> Result<(), BackendError> {
        let device = &self.device;
        device.health()?;
        let extents = FOOTPRINT.extents(device, &couplings.starts, &couplings.columns);
        let Some(extents) =
            extents.filter(|_| !block.is_empty() && size_of_val(block) <= device.buffer_limit)
        else {
            filter_block(couplings, scales, weights, block);
            return Ok(());
        };
        let pipeline = self.filter.get_or_init(|| device.pipeline(toroidal_shaders::FILTER_BLOCK));
        let blocks = [device.storage(block), device.zeros(size_of_val(block))];
        let mut runs = vec![Vec::new(); weights.len()];
        for Extent { own, window } in &extents {
            let starts = &couplings.starts[own.start..=own.end];
            let scaled = |i: usize| {
                couplings.row(i).map(move |(j, a)| Coupling {
                    column: (j - window.start) as u32,
                    value: a * scales[i],
                })
            };
            let starts =
                device.storage(&Vec::from_iter(starts.iter().map(|start| start - starts[0])));
            let links = device.storage(&Vec::from_iter(own.clone().flat_map(scaled)));
            for (step, &weight) in weights.iter().enumerate() {
                let (count, first) = (own.len() as u32, (own.start - window.start) as u32);
                let factor = device.uniform(&Factor { count, first, weight, padding: 0 });
                let fixed = [&factor, &starts, &links].map(wgpu::Buffer::as_entire_binding);
                let moving = [
                    FOOTPRINT.part(&blocks[step % 2], window),
                    FOOTPRINT.part(&blocks[1 - step % 2], own),
                ];
                runs[step].push((
                    device.bind(pipeline, fixed.into_iter().chain(moving)),
                    FOOTPRINT.groups(own),
                ));
            }
        }
        device.dispatch(
            pipeline,
            runs.iter().flatten().map(|(bindings, groups)| (bindings, *groups)),
        )?;
        block.copy_from_slice(&device.read(&blocks[weights.len() % 2], block.len())?);
        Ok(())
    }
}

/// What the shader computes. It also serves for a matrix that cannot be cut to fit.
pub(crate) fn filter_block(
    couplings: &Rows,
    scales: &[f32],
    weights: &[f32],
    block: &mut [[f32; LANES]],
) {
    for weight in weights {
        let entry = |i: usize, lane: usize| {
            let product: f32 = couplings
                .row(i)
                .map(|(j, a)| a * scales[i] * (block[j][lane] - block[i][lane]))
                .sum();
            block[i][lane] - weight * product
        };
        let next =
            Vec::from_iter((0..block.len()).map(|i| std::array::from_fn(|lane| entry(i, lane))));
        block.copy_from_slice(&next);
    }
}
