//! Where the time of a GPU goes. Metering adds waits, so it is off unless a benchmark asks for it.

use std::sync::{MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use toroidal_core::backend::{BackendError, Costs, Kernels};
use wgpu::BufferUsages;

use crate::Gpu;
use crate::device::{Device, Meter};

/// Two timestamps for each of some passes.
pub(crate) struct Timestamps(wgpu::QuerySet, u32);

impl Gpu {
    /// Counts costs from now on.
    pub fn start_meter(&self) {
        *self.device.meter() = Some(Meter::default());
    }

    /// What each kernel has cost since then.
    pub fn kernel_costs(&self) -> Kernels {
        self.device.meter().clone().unwrap_or_default().kernels
    }

    /// Stops counting.
    pub fn stop_meter(&self) -> Costs {
        self.device.meter().take().unwrap_or_default().costs
    }
}

impl Timestamps {
    /// `None` unless costs are being counted, on an adapter that has timestamps.
    pub(crate) fn new(device: &Device, passes: usize) -> Option<Self> {
        let (ty, count) = (wgpu::QueryType::Timestamp, 2 * passes as u32);
        let has_them = device.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        let description = wgpu::QuerySetDescriptor { label: None, ty, count };
        (has_them && passes > 0 && device.meter().is_some())
            .then(|| Self(device.device.create_query_set(&description), count))
    }

    pub(crate) fn of_pass(&self, index: usize) -> Option<wgpu::ComputePassTimestampWrites<'_>> {
        let first = 2 * index as u32;
        (first < self.1).then_some(wgpu::ComputePassTimestampWrites {
            query_set: &self.0,
            beginning_of_pass_write_index: Some(first),
            end_of_pass_write_index: Some(first + 1),
        })
    }

    fn times(self, device: &Device) -> Result<Vec<Duration>, BackendError> {
        let Self(queries, count) = self;
        let usage = BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC;
        let buffer = device.buffer(8 * count as usize, usage);
        let mut encoder = device.device.create_command_encoder(&Default::default());
        encoder.resolve_query_set(&queries, 0..count, &buffer, 0);
        device.submit(encoder)?;
        let period = f64::from(device.queue.get_timestamp_period());
        let time = |ticks: &[u64]| (ticks[1].saturating_sub(ticks[0]) as f64 * period) as u64;
        Ok(device
            .fetch(&buffer, count as usize)?
            .chunks(2)
            .map(time)
            .map(Duration::from_nanos)
            .collect())
    }
}

impl Device {
    fn meter(&self) -> MutexGuard<'_, Option<Meter>> {
        self.meter.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the costs, if they are being counted.
    pub(crate) fn charge(&self, change: impl FnOnce(&mut Meter)) {
        self.meter().as_mut().map(change);
    }

    /// If costs are being counted, waits for the uploads, so that their time is told apart.
    pub(crate) fn finish_uploads(&self) -> Result<(), BackendError> {
        if self.meter().is_some() {
            let start = Instant::now();
            self.send([]);
            self.wait()?;
            self.charge(|meter| meter.costs.upload += start.elapsed());
        }
        self.health()
    }

    /// Counts one submission, and the wait for it. Each of its `dispatches` has the name of its kernel and the
    /// bytes that it moves. Submissions that only the meter needs are not counted.
    pub(crate) fn note_dispatches(
        &self,
        dispatches: impl ExactSizeIterator<Item = (&'static str, usize)>,
        time: Duration,
        timestamps: Option<Timestamps>,
    ) -> Result<(), BackendError> {
        let times = timestamps.map_or(Ok(Vec::new()), |own| own.times(self))?;
        self.charge(|Meter { costs, kernels }| {
            costs.compute += time;
            costs.dispatches += dispatches.len() as u64;
            (costs.submissions, costs.waits) = (costs.submissions + 1, costs.waits + 1);
            for (index, (name, bytes)) in dispatches.enumerate() {
                let kernel = kernels.entry(name).or_default();
                kernel.dispatches += 1;
                kernel.bytes += bytes as u64;
                if let Some(&time) = times.get(index) {
                    *kernel.time.get_or_insert_default() += time;
                    *costs.compute_on_device.get_or_insert_default() += time;
                }
            }
        });
        Ok(())
    }
}
