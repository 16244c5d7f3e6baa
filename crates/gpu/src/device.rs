//! Opens an adapter, and turns whatever goes wrong on it into errors, where wgpu would panic.

use std::sync::{Arc, Mutex, OnceLock, mpsc};
use std::time::Instant;

use bytemuck::Pod;
use toroidal_core::backend::{BackendError, Costs};
use wgpu::{BindingResource, Buffer, BufferUsages, ComputePipeline};

const NO_ADAPTER: &str = "no GPU adapter was found; install a Vulkan, Metal or DirectX 12 driver \
    (Debian's mesa-vulkan-drivers has a software one)";

pub(crate) struct Device {
    pub(crate) adapter: wgpu::Adapter,
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) info: wgpu::AdapterInfo,
    /// The most bytes in one buffer and in one binding, and the most workgroups in one dispatch.
    pub(crate) buffer_limit: usize,
    pub(crate) binding_limit: usize,
    pub(crate) group_limit: usize,
    pub(crate) meter: Mutex<Option<Costs>>,
    /// The first thing that went wrong. The device is not trusted after it.
    failure: Arc<OnceLock<String>>,
}

impl Device {
    pub(crate) fn instance() -> wgpu::Instance {
        let mut description = wgpu::InstanceDescriptor::new_without_display_handle();
        description.flags = wgpu::InstanceFlags::empty();
        wgpu::Instance::new(description.with_env())
    }

    pub(crate) fn open(
        instance: &wgpu::Instance,
        compatible_surface: Option<&wgpu::Surface>,
        software_too: bool,
    ) -> Result<Self, BackendError> {
        let power_preference = wgpu::PowerPreference::HighPerformance;
        let options = wgpu::RequestAdapterOptions {
            power_preference,
            compatible_surface,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|_| BackendError(NO_ADAPTER.into()))?;
        let info = adapter.get_info();
        if info.device_type == wgpu::DeviceType::Cpu && !software_too {
            return Err(BackendError(format!("{} is a software adapter", info.name)));
        }
        let limits = adapter.limits();
        let wanted = wgpu::DeviceDescriptor {
            required_limits: limits.clone(),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&wanted))
            .map_err(|cause| BackendError(format!("{} would not open: {cause}", info.name)))?;

        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (Arc::clone(&failure), Arc::clone(&failure));
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            let words = error.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
            on_error.get_or_init(|| format!("the GPU failed: {words}"));
        }));
        device.set_device_lost_callback(move |reason, _| {
            on_loss.get_or_init(|| format!("the GPU device was lost ({reason:?})"));
        });
        let binding_limit = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
        Ok(Self {
            adapter,
            device,
            queue,
            info,
            buffer_limit: limits.max_buffer_size.min(1 << 31) as usize,
            binding_limit: binding_limit.min(1 << 30) as usize,
            group_limit: limits.max_compute_workgroups_per_dimension as usize,
            meter: Mutex::default(),
            failure,
        })
    }

    pub(crate) fn pipeline(&self, source: &str) -> ComputePipeline {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module =
            self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &module,
            entry_point: Some("main"),
            // Every stage writes its workgroup memory before it reads it.
            compilation_options: wgpu::PipelineCompilationOptions {
                zero_initialize_workgroup_memory: false,
                ..Default::default()
            },
            cache: None,
        })
    }

    /// A storage buffer of zeros. It is never empty, which a binding may not be.
    pub(crate) fn zeros(&self, bytes: usize) -> Buffer {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        self.buffer(bytes.max(16), usage)
    }

    pub(crate) fn storage<T: Pod>(&self, values: &[T]) -> Buffer {
        let start = Instant::now();
        let buffer = self.zeros(size_of_val(values));
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(values));
        self.charge(|costs| {
            costs.upload += start.elapsed();
            costs.bytes_uploaded += size_of_val(values) as u64;
        });
        buffer
    }

    pub(crate) fn uniform<T: Pod>(&self, value: &T) -> Buffer {
        let buffer = self.buffer(size_of::<T>(), BufferUsages::UNIFORM | BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, bytemuck::bytes_of(value));
        buffer
    }

    pub(crate) fn buffer(&self, bytes: usize, usage: BufferUsages) -> Buffer {
        let size = bytes as u64;
        let description =
            wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false };
        self.device.create_buffer(&description)
    }

    /// Binds `resources` to the bindings 0, 1, 2 and so on.
    pub(crate) fn bind<'a>(
        &self,
        pipeline: &ComputePipeline,
        resources: impl IntoIterator<Item = BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources).map(entry).collect();
        let layout = &pipeline.get_bind_group_layout(0);
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        })
    }

    /// Runs `pipeline` once for each bind group and number of workgroups, and waits.
    pub(crate) fn dispatch<'a>(
        &self,
        pipeline: &ComputePipeline,
        runs: impl IntoIterator<Item = (&'a wgpu::BindGroup, usize)>,
    ) -> Result<(), BackendError> {
        self.health()?;
        let timestamps = self.before_pass()?;
        let timestamp_writes =
            timestamps.as_ref().map(|query_set| wgpu::ComputePassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: Some(0),
                end_of_pass_write_index: Some(1),
            });
        let (start, mut count) = (Instant::now(), 0);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder
            .begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        pass.set_pipeline(pipeline);
        for (bindings, groups) in runs {
            pass.set_bind_group(0, bindings, &[]);
            pass.dispatch_workgroups(groups as u32, 1, 1);
            count += 1;
        }
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.wait()?;
        self.charge(|costs| {
            costs.compute += start.elapsed();
            costs.dispatches += count;
        });
        timestamps.map_or(Ok(()), |timestamps| self.after_pass(&timestamps))
    }

    /// The first `count` values of `buffer`.
    pub(crate) fn read<T: Pod>(
        &self,
        buffer: &Buffer,
        count: usize,
    ) -> Result<Vec<T>, BackendError> {
        let start = Instant::now();
        let values = self.fetch(buffer, count);
        self.charge(|costs| costs.read_back += start.elapsed());
        values
    }

    /// The same, unmetered.
    pub(crate) fn fetch<T: Pod>(
        &self,
        buffer: &Buffer,
        count: usize,
    ) -> Result<Vec<T>, BackendError> {
        let bytes = count * size_of::<T>();
        let staging = self.buffer(bytes, BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(buffer, 0, &staging, 0, bytes as u64);
        self.queue.submit([encoder.finish()]);
        self.health()?;
        let (sender, receiver) = mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.wait()?;
        let unread = || BackendError("the GPU's results could not be read back".into());
        receiver.recv().map_err(|_| unread())?.map_err(|_| unread())?;
        let view = staging.get_mapped_range(..).map_err(|_| unread())?;
        let mut values = vec![T::zeroed(); count];
        bytemuck::cast_slice_mut(&mut values).copy_from_slice(&view);
        Ok(values)
    }

    pub(crate) fn wait(&self) -> Result<(), BackendError> {
        // wgpu panics where a driver loses the device during a wait.
        let poll =
            std::panic::AssertUnwindSafe(|| self.device.poll(wgpu::PollType::wait_indefinitely()));
        match std::panic::catch_unwind(poll) {
            Ok(Ok(_)) => {}
            Ok(Err(cause)) => drop(self.failure.set(format!("the GPU did not answer: {cause}"))),
            Err(_) => drop(self.failure.set("the GPU device was lost".into())),
        }
        self.health()
    }

    pub(crate) fn health(&self) -> Result<(), BackendError> {
        self.failure.get().map_or(Ok(()), |failure| Err(BackendError(failure.clone())))
    }
}
