//! Runs a large system through `average_slab.wgsl`, cut into slabs that fit the adapter's limits.

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::BackendError;
use wgpu::Buffer;

use crate::Gpu;

use crate::relax::{Correction, Round};
use crate::slabs::{Extent, Footprint};

const FOOTPRINT: Footprint =
    Footprint { row_bytes: size_of::<Correction>(), link_bytes: 4, row_threads: 1 };

/// Between two looks at the clock, about this many nodes are moved.
const NODES_PER_SUBMISSION: usize = 1 << 25;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Slab {
    pub(crate) count: u32,
    pub(crate) first: u32,
    pub(crate) gain: f32,
    pub(crate) momentum: f32,
}

/// A system on the GPU, and the sweeps that were made on it.
pub(crate) struct Sweeps {
    corrections: [Buffer; 2],
    /// For each slab, its bindings for even and odd sweeps, and its number of workgroups.
    slabs: Vec<([wgpu::BindGroup; 2], usize)>,
    done: u64,
}

fn pipeline(gpu: &Gpu) -> &wgpu::ComputePipeline {
    gpu.slab.get_or_init(|| gpu.device.pipeline(toroidal_shaders::AVERAGE_SLAB))
}

impl Sweeps {
    /// `None` if the system cannot be cut to fit.
    pub(crate) fn new(gpu: &Gpu, round: &Round) -> Option<Self> {
        let (device, system) = (&gpu.device, round.system);
        let extents = FOOTPRINT.extents(device, system.starts(), system.neighbours())?;
        let corrections =
            [(); 2].map(|()| device.zeros(size_of::<Correction>() * system.node_count()));
        let mut slabs = Vec::new();
        for Extent { own, window } in &extents {
            let starts = &system.starts()[own.start..=own.end];
            let links = &system.neighbours()[starts[0] as usize..starts[own.len()] as usize];
            let (count, first) = (own.len() as u32, (own.start - window.start) as u32);
            let fixed = [
                device.uniform(&Slab { count, first, gain: round.gain, momentum: round.momentum }),
                device.storage(&Vec::from_iter(own.clone().map(|node| round.step(node)))),
                device.storage(&Vec::from_iter(starts.iter().map(|start| start - starts[0]))),
                device
                    .storage(&Vec::from_iter(links.iter().map(|node| node - window.start as u32))),
            ];
            let bindings = [0, 1].map(|parity| {
                let moving = [
                    FOOTPRINT.part(&corrections[parity], window),
                    FOOTPRINT.part(&corrections[1 - parity], own),
                ];
                device
                    .bind(pipeline(gpu), fixed.iter().map(Buffer::as_entire_binding).chain(moving))
            });
            slabs.push((bindings, FOOTPRINT.groups(own)));
        }
        Some(Self { corrections, slabs, done: 0 })
    }

    pub(crate) fn advance(&mut self, gpu: &Gpu, sweeps: u64) -> Result<(), BackendError> {
        let runs = (self.done..self.done + sweeps).flat_map(|sweep| {
            self.slabs
                .iter()
                .map(move |(bindings, groups)| (&bindings[sweep as usize % 2], *groups))
        });
        gpu.device.dispatch(pipeline(gpu), runs)?;
        self.done += sweeps;
        Ok(())
    }

    pub(crate) fn corrections(&self) -> &Buffer {
        &self.corrections[self.done as usize % 2]
    }
}

/// The corrections after the round; `None` if the system cannot be cut to fit.
pub(crate) fn average_slab(
    gpu: &Gpu,
    round: &Round,
) -> Result<Option<Vec<Correction>>, BackendError> {
    let (system, Some(mut sweeps)) = (round.system, Sweeps::new(gpu, round)) else {
        return Ok(None);
    };
    let burst = (NODES_PER_SUBMISSION / system.node_count()).clamp(1, 1024) as u64;
    while sweeps.done < round.sweeps && system.control().check().is_ok() {
        sweeps.advance(gpu, burst.min(round.sweeps - sweeps.done))?;
        system.control().report("averaging", Some(sweeps.done as f64 / round.sweeps as f64));
    }
    gpu.device.read(sweeps.corrections(), system.node_count()).map(Some)
}
