//! Averaging that a renderer can watch: the corrections stay on the GPU, and `place.wgsl` moves the
//! renderer's own points.

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::{BackendError, System};
use toroidal_core::{Control, Drawing, Point, Table, Vertex};
use toroidal_shaders::kernels::PLACE;
use toroidal_spectral::unstable::{CORRECTION, Correction, MULTIGRID_FROM};

use crate::Gpu;
use crate::device::THREADS;
use crate::queue::Binding::Whole;
use crate::queue::Dispatch;
use crate::workspace::DeviceWorkspace;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct VertexSource {
    pub(crate) start: [f32; 2],
    pub(crate) node: u32,
    pub(crate) scale: f32,
}

/// The averaging of one system, a few iterations at a time.
pub struct Live {
    system: System,
    work: DeviceWorkspace,
    correction: Correction,
    anchors: wgpu::Buffer,
    has_multigrid: bool,
    /// The iterations that have run, and whether more would move nothing that the eye could see.
    done: u64,
    has_ended: bool,
}

impl Live {
    /// Sends `drawing` to the GPU, to be averaged through its neighbours or through its dual. The
    /// iterations are plain ones, unless it is large and is `to_converge`: those would never end.
    pub fn new(
        gpu: &Gpu,
        drawing: &Drawing,
        through_dual: bool,
        to_converge: bool,
    ) -> Result<Self, BackendError> {
        let control = Control::default();
        let system = if through_dual {
            let refusal = "averaging through the dual needs a drawing whose faces are discs; average through neighbours first";
            let map = drawing.torus_map().ok_or_else(|| BackendError(refusal.into()))?;
            System::through_dual(drawing, &map, &control)
        } else {
            System::through_neighbours(drawing, &control)
        };
        let (device, has_multigrid) =
            (&gpu.device, to_converge && system.node_count() >= MULTIGRID_FROM);
        let levels = Correction::levels(&system, has_multigrid);
        let mut work = DeviceWorkspace::new(device, &levels, 2)?;
        if work.buffers(CORRECTION).len() != 1 {
            let refusal =
                "live averaging needs a vertex, and no more than one binding of this adapter holds";
            return Err(BackendError(refusal.into()));
        }
        let correction = Correction::new(&mut work, levels.len(), &system);
        let anchor = |&node: &u32| VertexSource {
            start: system.positions()[node as usize].map(|x| x as f32),
            node,
            scale: correction.scale() as f32,
        };
        let anchors = device.storage(&Vec::from_iter(system.nodes().values().iter().map(anchor)));
        Ok(Self { system, work, correction, anchors, has_multigrid, done: 0, has_ended: false })
    }

    /// Whether an iteration is one of conjugate gradients with a multigrid cycle, and not a plain one.
    pub fn has_multigrid(&self) -> bool {
        self.has_multigrid
    }

    /// About how many iterations it takes until nothing moves that the eye could see.
    pub fn length(&self) -> u64 {
        if self.has_multigrid { 10 } else { 100 + 20 * u64::from(self.system.depth()).pow(2) }
    }

    /// The iterations that have run.
    pub fn done(&self) -> u64 {
        self.done
    }

    /// Whether more iterations would move nothing that the eye could see.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Runs this many more iterations.
    pub fn advance(&mut self, iterations: u32) -> Result<(), BackendError> {
        if self.has_multigrid {
            for _ in 0..iterations {
                self.has_ended = self.has_ended || !self.correction.iterate(&mut self.work)?;
                self.done += u64::from(!self.has_ended);
            }
        } else {
            let (sweeps, share) = self.system.plain_sweeps(iterations);
            self.correction.sweep(&mut self.work, sweeps, share);
            self.done += u64::from(iterations);
            self.has_ended = self.done >= self.length();
        }
        Ok(())
    }

    /// Writes the position of each vertex into the first two of its four floats in `points`.
    pub fn place(&mut self, points: &wgpu::Buffer) -> Result<(), BackendError> {
        let (count, corrections) = (self.system.nodes().len(), self.work.buffers(CORRECTION));
        let bindings =
            [&self.anchors, &corrections[0], points].map(|own| Whole(own.clone())).into();
        let (groups, bytes) = (count.div_ceil(THREADS), 56 * count);
        self.work.queue.push(Dispatch { kernel: PLACE, bindings, groups, bytes, bytes_again: 0 });
        self.work.queue.finish(&[], &mut |_| ())
    }

    /// How far each vertex has moved.
    pub fn offsets(&mut self) -> Result<Table<Vertex, Point>, BackendError> {
        let corrections = self.correction.read(&mut self.work)?;
        Ok(self.system.nodes().values().iter().map(|&node| corrections[node as usize]).collect())
    }
}
