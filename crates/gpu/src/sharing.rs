//! Lets a renderer work on the same device as the compute stages.

use toroidal_core::backend::BackendError;

use crate::Gpu;
use crate::device::Device;

/// A [`Gpu`] that gives a renderer its device and queue.
pub struct SharedGpu(pub Gpu);

impl std::ops::Deref for SharedGpu {
    type Target = Gpu;

    fn deref(&self) -> &Gpu {
        &self.0
    }
}

impl SharedGpu {
    /// The drivers, as the environment picks them.
    pub fn instance() -> wgpu::Instance {
        Device::instance()
    }

    /// Opens the best adapter that can show `surface`.
    pub fn showing(
        instance: &wgpu::Instance,
        surface: &wgpu::Surface,
    ) -> Result<Self, BackendError> {
        Device::open(instance, Some(surface), true).map(Gpu::on).map(Self)
    }

    /// The adapter, the device and its queue.
    pub fn handles(&self) -> (&wgpu::Adapter, &wgpu::Device, &wgpu::Queue) {
        (&self.device.adapter, &self.device.device, &self.device.queue)
    }

    /// Waits for all that was submitted, and fails if anything has gone wrong on the device.
    pub fn wait(&self) -> Result<(), BackendError> {
        self.device.wait()
    }

    /// Fails if anything has gone wrong on the device.
    pub fn health(&self) -> Result<(), BackendError> {
        self.device.health()
    }

    /// The first `count` bytes of `buffer`.
    pub fn read(&self, buffer: &wgpu::Buffer, count: usize) -> Result<Vec<u8>, BackendError> {
        self.device.fetch(buffer, count)
    }
}
