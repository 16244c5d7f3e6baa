//! Dispatches that wait to be submitted.
//!
//! Windows resets a device that spends two seconds on one submission, and Metal's watchdog can end one and
//! still report success. So each is sized from the speed of those before it. Metal gives each compute pass
//! a command buffer of its own, which may end alone, so each pass ends with a stamp.

use std::collections::HashMap;
use std::num::NonZeroU64;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use bytemuck::Pod;
use toroidal_core::backend::BackendError;
use toroidal_shaders::kernels::{Kernel, STAMP};
use wgpu::{BindingResource, Buffer, BufferUsages};

use crate::device::Device;
use crate::meter::Timestamps;

/// A submission should take about this long.
const AIM: Duration = Duration::from_millis(100);
/// No more dispatches than this wait, so that the timestamps of all fit in one query set.
const MOST_WAITING: usize = 2000;
/// Every adapter can bind at a multiple of this.
pub(crate) const ALIGNMENT: usize = 256;

#[derive(Clone)]
pub(crate) enum Binding {
    Whole(Buffer),
    /// So many bytes from an offset on.
    Part(Buffer, usize, usize),
    /// The same, of the [parameters](Queue::parameters).
    Parameters(usize, usize),
}

pub(crate) struct Dispatch {
    pub(crate) kernel: Kernel,
    /// For the bindings 0, 1, 2 and so on.
    pub(crate) bindings: Vec<Binding>,
    pub(crate) groups: usize,
    /// The bytes that it reads and writes, with each array taken once.
    pub(crate) bytes: usize,
    /// Those that it may read again, where no cache holds them.
    pub(crate) bytes_again: usize,
}

pub(crate) struct Queue {
    pub(crate) device: Arc<Device>,
    waiting: Vec<Dispatch>,
    parameters: Vec<u8>,
    offsets: HashMap<Vec<u8>, usize>,
    /// The device's count of passes, and the host's.
    pub(crate) stamps: Buffer,
    passes: u32,
    /// The bytes that have gone to the device and come from it.
    pub(crate) traffic: u64,
}

impl Dispatch {
    fn work(&self) -> u64 {
        // Even an empty dispatch takes some microseconds.
        (self.bytes + self.bytes_again) as u64 + (1 << 16)
    }
}

impl Queue {
    pub(crate) fn new(device: &Arc<Device>) -> Self {
        let (waiting, parameters, offsets, passes, traffic) = Default::default();
        let (stamps, device) = (device.zeros(4), Arc::clone(device));
        Self { device, waiting, parameters, offsets, stamps, passes, traffic }
    }

    /// A uniform binding of `value`, for the next dispatches. Equal values are sent once, so a multigrid
    /// cycle sends as many bytes whatever its number of levels.
    pub(crate) fn parameters<T: Pod>(&mut self, value: &T) -> Binding {
        let bytes = bytemuck::bytes_of(value);
        let offset = *self.offsets.entry(bytes.to_vec()).or_insert_with(|| {
            self.parameters.resize(self.parameters.len().next_multiple_of(ALIGNMENT), 0);
            self.parameters.extend(bytes);
            self.parameters.len() - bytes.len()
        });
        Binding::Parameters(offset, bytes.len())
    }

    pub(crate) fn push(&mut self, dispatch: Dispatch) {
        self.waiting.push(dispatch);
    }

    /// Submits what waits, if that is much. A failure shows in the next [`finish`](Self::finish).
    pub(crate) fn make_room(&mut self) {
        if self.waiting.len() >= MOST_WAITING {
            let _ = self.finish(&[], &mut |_| ());
        }
    }

    /// Runs all that waits, and then gives `take` the contents of each of `results`.
    pub(crate) fn finish(
        &mut self,
        results: &[Buffer],
        take: &mut dyn FnMut(&[u8]),
    ) -> Result<(), BackendError> {
        let (device, waiting) = (Arc::clone(&self.device), std::mem::take(&mut self.waiting));
        self.traffic += self.parameters.len() as u64;
        let parameters =
            device.filled(&std::mem::take(&mut self.parameters), BufferUsages::UNIFORM);
        self.offsets.clear();
        device.finish_uploads()?;

        let sources = Vec::from_iter(results.iter().chain([&self.stamps]).cloned());
        let staging = Vec::from_iter(sources.iter().map(|source| device.staging(source.size())));
        let mut rest = &waiting[..];
        let mapped = loop {
            let mut left = device.allowance.load(Ordering::Relaxed);
            let fits =
                |own: &&Dispatch| left.checked_sub(own.work()).map(|less| left = less).is_some();
            let count = rest.iter().take(MOST_WAITING).take_while(fits).count().max(1);
            let own = rest.split_off(..count.min(rest.len())).unwrap_or_default();
            let mut encoder = device.device.create_command_encoder(&Default::default());
            let timestamps = self.encode(&mut encoder, own, &parameters);
            // The results come with the last submission, which spares a wait.
            for (source, copy) in sources.iter().zip(&staging).filter(|_| rest.is_empty()) {
                encoder.copy_buffer_to_buffer(source, 0, copy, 0, source.size());
            }
            let start = Instant::now();
            device.submit(encoder)?;
            let mapped = rest.is_empty().then(|| device.map(&staging));
            device.wait()?;
            self.learn_speed(own, start.elapsed());
            let dispatches = own.iter().map(|one| (one.kernel.name, one.bytes));
            device.note_dispatches(dispatches, start.elapsed(), timestamps)?;
            if let Some(mapped) = mapped {
                break mapped;
            }
        };
        self.traffic += staging.iter().map(Buffer::size).sum::<u64>();
        let start = Instant::now();
        let mut views = mapped.views()?;
        if views.pop().is_none_or(|stamps| stamps[..] != self.passes.to_ne_bytes()) {
            return Err(device.fail("the GPU's driver ended some work before it was done".into()));
        }
        views.iter().for_each(|view| take(view));
        device.charge(|meter| meter.costs.read_back += start.elapsed());
        Ok(())
    }

    fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        dispatches: &[Dispatch],
        parameters: &Buffer,
    ) -> Option<Timestamps> {
        let part = |buffer, offset: usize, size: usize| {
            let (offset, size) = (offset as u64, NonZeroU64::new(size as u64));
            BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size })
        };
        let bindings = vec![Binding::Whole(self.stamps.clone())];
        let stamp = Dispatch { kernel: STAMP, bindings, groups: 1, bytes: 8, bytes_again: 0 };
        let timestamps = Timestamps::new(&self.device, dispatches.len());
        // Timestamps are taken at the ends of a pass, so each dispatch that is timed has its own.
        let length = if timestamps.is_some() { 1 } else { MOST_WAITING };
        for (index, run) in dispatches.chunks(length).enumerate() {
            self.passes = self.passes.wrapping_add(1);
            let timestamp_writes = timestamps.as_ref().and_then(|own| own.of_pass(index));
            let description = wgpu::ComputePassDescriptor { label: None, timestamp_writes };
            let mut pass = encoder.begin_compute_pass(&description);
            for Dispatch { kernel, bindings, groups, .. } in run.iter().chain([&stamp]) {
                let resources = bindings.iter().map(|binding| match binding {
                    Binding::Whole(buffer) => buffer.as_entire_binding(),
                    Binding::Part(buffer, offset, size) => part(buffer, *offset, *size),
                    Binding::Parameters(offset, size) => part(parameters, *offset, *size),
                });
                let pipeline = self.device.pipeline(*kernel);
                pass.set_pipeline(&pipeline);
                pass.set_bind_group(0, &self.device.bind(&pipeline, resources), &[]);
                pass.dispatch_workgroups(*groups as u32, 1, 1);
            }
        }
        timestamps
    }

    /// The next submission may have as much work as fits the aim, but not over twice what was tried.
    fn learn_speed(&self, dispatches: &[Dispatch], time: Duration) {
        let work: u64 = dispatches.iter().map(Dispatch::work).sum();
        let fitting = (work as f64 * AIM.div_duration_f64(time)) as u64;
        if time > AIM {
            self.device.allowance.fetch_min(fitting.max(1 << 20), Ordering::Relaxed);
        } else {
            self.device.allowance.fetch_max(fitting.min(2 * work), Ordering::Relaxed);
        }
    }
}
