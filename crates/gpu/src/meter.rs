//! Where the time of a GPU goes. Metering adds waits, so it is off unless a benchmark asks for it.

use std::sync::PoisonError;
use std::time::{Duration, Instant};

use toroidal_core::backend::{BackendError, Costs};
use wgpu::BufferUsages;

use crate::Gpu;
use crate::device::Device;

impl Gpu {
    /// Counts costs from now on.
    pub fn start_meter(&self) {
        *self.device.meter.lock().unwrap_or_else(PoisonError::into_inner) = Some(Costs::default());
    }

    /// Stops counting.
    pub fn stop_meter(&self) -> Costs {
        self.device.meter.lock().unwrap_or_else(PoisonError::into_inner).take().unwrap_or_default()
    }
}

impl Device {
    /// Changes the costs if they are being counted, and tells whether they are.
    pub(crate) fn charge(&self, change: impl FnOnce(&mut Costs)) -> bool {
        self.meter.lock().unwrap_or_else(PoisonError::into_inner).as_mut().map(change).is_some()
    }

    /// Before a metered pass: waits for the uploads, and makes the two timestamps of the pass.
    pub(crate) fn before_pass(&self) -> Result<Option<wgpu::QuerySet>, BackendError> {
        if !self.charge(|_| ()) {
            return Ok(None);
        }
        let start = Instant::now();
        self.queue.submit([]);
        self.wait()?;
        self.charge(|costs| costs.upload += start.elapsed());
        let description =
            wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: 2 };
        let has_timestamps = self.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        Ok(has_timestamps.then(|| self.device.create_query_set(&description)))
    }

    pub(crate) fn after_pass(&self, timestamps: &wgpu::QuerySet) -> Result<(), BackendError> {
        let buffer = self.buffer(16, BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.resolve_query_set(timestamps, 0..2, &buffer, 0);
        self.queue.submit([encoder.finish()]);
        let ticks = self.fetch::<u64>(&buffer, 2)?;
        let nanoseconds =
            ticks[1].saturating_sub(ticks[0]) as f64 * f64::from(self.queue.get_timestamp_period());
        self.charge(|costs| {
            *costs.compute_on_device.get_or_insert_default() +=
                Duration::from_nanos(nanoseconds as u64)
        });
        Ok(())
    }
}
