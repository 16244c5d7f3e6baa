//! Averaging that a renderer can watch: the corrections stay on the GPU, and `place.wgsl` moves the
//! renderer's own points.

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::{BackendError, System};
use toroidal_core::{Control, Drawing, Point, Table, Vertex};

use crate::Gpu;
use crate::average_slab::Sweeps;
use crate::average_tiles::THREADS;
use crate::relax::{Correction, Round};

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct VertexSource {
    pub(crate) start: [f32; 2],
    pub(crate) node: u32,
    pub(crate) scale: f32,
}

/// Plain averaging of one system, a few iterations at a time.
pub struct Live {
    system: System,
    sweeps: Sweeps,
    scale: f64,
    anchors: wgpu::Buffer,
}

impl Live {
    /// Sends `drawing` to the GPU, to be averaged through its neighbours or through its dual.
    pub fn new(gpu: &Gpu, drawing: &Drawing, through_dual: bool) -> Result<Self, BackendError> {
        let control = Control::default();
        let system = if through_dual {
            let refusal = "averaging through the dual needs a drawing whose faces are discs; average through neighbours first";
            let map = drawing.torus_map().ok_or_else(|| BackendError(refusal.into()))?;
            System::through_dual(drawing, &map, &control)
        } else {
            System::through_neighbours(drawing, &control)
        };
        let (device, round) = (&gpu.device, Round::plain(&system, 1));
        let fits = (1..=device.group_limit * THREADS).contains(&system.nodes().len())
            && size_of::<VertexSource>() * system.node_count() <= device.binding_limit;
        let refusal = "live averaging needs a vertex, and no more vertices or edges at one than this adapter can take";
        let sweeps = fits
            .then(|| Sweeps::new(gpu, &round))
            .flatten()
            .ok_or_else(|| BackendError(refusal.into()))?;
        let scale = round.scale;
        let anchor = |&node: &u32| VertexSource {
            start: system.positions()[node as usize].map(|x| x as f32),
            node,
            scale: scale as f32,
        };
        let anchors = device.storage(&Vec::from_iter(system.nodes().values().iter().map(anchor)));
        Ok(Self { system, sweeps, scale, anchors })
    }

    /// After so many iterations nothing moves that the eye could see.
    pub fn enough(&self) -> u64 {
        100 + 20 * u64::from(self.system.depth()).pow(2)
    }

    /// Runs this many more iterations.
    pub fn advance(&mut self, gpu: &Gpu, iterations: u32) -> Result<(), BackendError> {
        self.sweeps.advance(gpu, self.system.plain_sweeps(iterations).0)
    }

    /// Writes the position of each vertex into the first two of its four floats in `points`.
    pub fn place(&self, gpu: &Gpu, points: &wgpu::Buffer) -> Result<(), BackendError> {
        let device = &gpu.device;
        let pipeline = gpu.place.get_or_init(|| device.pipeline(toroidal_shaders::PLACE));
        let bindings = device.bind(
            pipeline,
            [&self.anchors, self.sweeps.corrections(), points].map(wgpu::Buffer::as_entire_binding),
        );
        device.dispatch(pipeline, [(&bindings, self.system.nodes().len().div_ceil(THREADS))])
    }

    /// How far each vertex has moved.
    pub fn offsets(&self, gpu: &Gpu) -> Result<Table<Vertex, Point>, BackendError> {
        let corrections: Vec<Correction> =
            gpu.device.read(self.sweeps.corrections(), self.system.node_count())?;
        let offset = |&node: &u32| corrections[node as usize].map(|x| self.scale * f64::from(x));
        Ok(self.system.nodes().values().iter().map(offset).collect())
    }
}
