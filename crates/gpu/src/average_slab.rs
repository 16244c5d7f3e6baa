//! Runs a large system through `average_slab.wgsl`, cut into slabs that fit the adapter's limits.
//!
//! Nodes are numbered breadth first, so a slab's neighbours lie in a window round it, and only
//! that window is bound.

use std::num::NonZeroU64;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use toroidal_core::averaging::{BackendError, System};
use wgpu::{BindingResource, Buffer};

use crate::Gpu;
use crate::average_tiles::THREADS;
use crate::relax::{Correction, Round};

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

/// The nodes of a slab, and those that it reads. Both start at a multiple of `THREADS`, which
/// meets any adapter's rule for the offset of a binding.
struct Extent {
    own: Range<usize>,
    window: Range<usize>,
}

/// `None` if even the least slab passes a limit.
fn extents(gpu: &Gpu, system: &System) -> Option<Vec<Extent>> {
    let fits = |Extent { own, window }: &Extent| {
        let links = (system.starts()[own.end] - system.starts()[own.start]) as usize;
        (4 * links).max(size_of::<Correction>() * window.len()) <= gpu.device.binding_limit
            && own.len().div_ceil(THREADS) <= gpu.device.group_limit
    };
    let mut extents: Vec<Extent> = Vec::new();
    for start in (0..system.node_count()).step_by(THREADS) {
        let own = start..system.node_count().min(start + THREADS);
        let read = own.clone().flat_map(|node| system.neighbours_of(node)).map(|&n| n as usize);
        let window = read.fold(own.clone(), |w, n| w.start.min(n - n % THREADS)..w.end.max(n + 1));
        let grown = extents.last().map(|last| Extent {
            own: last.own.start..own.end,
            window: last.window.start.min(window.start)..last.window.end.max(window.end),
        });
        let grown = grown.filter(fits);
        extents.truncate(extents.len() - usize::from(grown.is_some()));
        extents.push(grown.or(Some(Extent { own, window }).filter(fits))?);
    }
    Some(extents)
}

fn part<'a>(buffer: &'a Buffer, nodes: &Range<usize>) -> BindingResource<'a> {
    let bytes = |count: usize| (count * size_of::<Correction>()) as u64;
    let (offset, size) = (bytes(nodes.start), NonZeroU64::new(bytes(nodes.len())));
    BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size })
}

/// The corrections after the round; `None` if the system cannot be cut to fit.
pub(crate) fn average_slab(
    gpu: &Gpu,
    round: &Round,
) -> Result<Option<Vec<Correction>>, BackendError> {
    let (device, system) = (&gpu.device, round.system);
    let Some(extents) = extents(gpu, system) else { return Ok(None) };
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
            let moving = [part(&corrections[parity], window), part(&corrections[1 - parity], own)];
            device.bind(pipeline, fixed.iter().map(Buffer::as_entire_binding).chain(moving))
        });
        slabs.push((bindings, own.len().div_ceil(THREADS)));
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
