//! Runs a large system through `average_slab.wgsl`, cut into slabs that fit the adapter's limits.

use bytemuck::{Pod, Zeroable};
use toroidal_core::averaging::BackendError;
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

/// The corrections after the round; `None` if the system cannot be cut to fit.
pub(crate) fn average_slab(
    gpu: &Gpu,
    round: &Round,
) -> Result<Option<Vec<Correction>>, BackendError> {
    let (device, system) = (&gpu.device, round.system);
    let Some(extents) = FOOTPRINT.extents(device, system.starts(), system.neighbours()) else {
        return Ok(None);
    };
    let pipeline = gpu.slab.get_or_init(|| device.pipeline(toroidal_shaders::AVERAGE_SLAB));
    let corrections = [(); 2].map(|()| device.zeros(size_of::<Correction>() * system.node_count()));
    let mut slabs = Vec::new();
    for Extent { own, window } in &extents {
        let starts = &system.starts()[own.start..=own.end];
        let links = &system.neighbours()[starts[0] as usize..starts[own.len()] as usize];
        let (count, first) = (own.len() as u32, (own.start - window.start) as u32);
        let fixed = [
            device.uniform(&Slab { count, first, gain: round.gain, momentum: round.momentum }),
            device.storage(&Vec::from_iter(own.clone().map(|node| round.step(node)))),
            device.storage(&Vec::from_iter(starts.iter().map(|start| start - starts[0]))),
            device.storage(&Vec::from_iter(links.iter().map(|node| node - window.start as u32))),
        ];
        let bindings = [0, 1].map(|parity| {
            let moving = [
                FOOTPRINT.part(&corrections[parity], window),
                FOOTPRINT.part(&corrections[1 - parity], own),
            ];
            device.bind(pipeline, fixed.iter().map(Buffer::as_entire_binding).chain(moving))
        });
        slabs.push((bindings, FOOTPRINT.groups(own)));
    }
    let burst = (NODES_PER_SUBMISSION / system.node_count()).clamp(1, 1024) as u64;
    let mut done = 0;
    while done < round.sweeps && system.control().check().is_ok() {
        let end = round.sweeps.min(done + burst);
        let runs = (done..end).flat_map(|sweep| {
            slabs.iter().map(move |(bindings, groups)| (&bindings[sweep as usize % 2], *groups))
        });
        device.dispatch(pipeline, runs)?;
        done = end;
        system.control().report("averaging", Some(done as f64 / round.sweeps as f64));
    }
    device.read(&corrections[done as usize % 2], system.node_count()).map(Some)
}
