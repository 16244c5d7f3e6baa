//! Lets a renderer work on the same device as the compute stages.

use toroidal_core::backend::BackendError;

use crate::Gpu;
use crate::device::{Device, NO_ADAPTER};

/// A [`Gpu`] that gives a renderer its device and queue.
pub struct SharedGpu(pub Gpu);

impl std::ops::Deref for SharedGpu {
    type Target = Gpu;

    fn deref(&self) -> &Gpu {
        &self.0
    }
}

impl SharedGpu {
    /// Opens the best adapter that can show `window`, with its drivers and a surface. `describe` gives
    /// the display.
    pub fn showing(
        describe: impl Fn() -> wgpu::InstanceDescriptor,
        window: impl Into<wgpu::SurfaceTarget<'static>> + Clone,
    ) -> Result<(Self, wgpu::Instance, wgpu::Surface<'static>), BackendError> {
        Device::with_drivers(describe, true, |instance| {
            // With no driver there is no surface either.
            let surface = instance.create_surface(window.clone());
            let surface = surface.map_err(|_| BackendError(NO_ADAPTER.into()))?;
            let device = Device::open(&instance, Some(&surface), true)?;
            Ok((Self(Gpu::on(device)), instance, surface))
        })
    }

    /// Configures `surface` while no other thread submits, and tells whether that worked. A failure
    /// is the surface's, and does not count against the device.
    pub fn configure(&self, surface: &wgpu::Surface, wanted: &wgpu::SurfaceConfiguration) -> bool {
        let _alone = self.device.submitting.write();
        self.of_surface(|| surface.configure(&self.device.device, wanted)).is_some()
    }

    /// The result of `work` on a surface; `None` if it fails.
    pub fn of_surface<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let scope = self.device.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let result = self.device.guarded(work).ok();
        result.filter(|_| pollster::block_on(scope.pop()).is_none())
    }

    /// Submits `commands`, unless the device has failed. The queue's own method must not be used.
    pub fn submit(&self, commands: impl IntoIterator<Item = wgpu::CommandBuffer>) {
        self.device.send(commands);
    }

    /// Runs `work` that panics on a lost device, and makes that an error.
    pub fn guarded<T>(&self, work: impl FnOnce() -> T) -> Result<T, BackendError> {
        self.health()?;
        self.device.guarded(work)
    }

    /// The adapter, the device and its queue.
    pub fn handles(&self) -> (&wgpu::Adapter, &wgpu::Device, &wgpu::Queue) {
        (&self.device.adapter, &self.device.device, &self.device.queue)
    }

    /// Waits for all that was submitted, and fails if anything has gone wrong on the device.
    pub fn wait(&self) -> Result<(), BackendError> {
        self.device.wait()
    }

    /// Fails if anything has gone wrong on the device, or it is lost.
    pub fn health(&self) -> Result<(), BackendError> {
        self.device.poll(wgpu::PollType::Poll)
    }

    /// The first `count` bytes of `buffer`.
    pub fn read(&self, buffer: &wgpu::Buffer, count: usize) -> Result<Vec<u8>, BackendError> {
        self.device.fetch(buffer, count)
    }
}
