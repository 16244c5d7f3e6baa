//! Opens an adapter, and turns whatever goes wrong on it into errors, where wgpu would panic.

use std::collections::HashMap;
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock, mpsc};
use std::time::Instant;

use bytemuck::Pod;
use toroidal_core::backend::{BackendError, Costs, Kernels};
use toroidal_shaders::kernels::Kernel;
use wgpu::{BindingResource, Buffer, BufferUsages, ComputePipeline};

/// The threads of a workgroup, in every stage.
pub(crate) const THREADS: usize = 256;

pub(crate) const NO_ADAPTER: &str = "no GPU adapter was found; install a Vulkan, Metal, DirectX 12 or OpenGL driver \
    (Debian's mesa-vulkan-drivers has a software one)";

const STORAGE: BufferUsages =
    BufferUsages::STORAGE.union(BufferUsages::COPY_SRC).union(BufferUsages::UNIFORM);
const STAGING: BufferUsages = BufferUsages::MAP_READ.union(BufferUsages::COPY_DST);

/// The work of the first submission, which a slow device does in a tenth of a second.
const FIRST_ALLOWANCE: u64 = 1 << 27;

/// What a device has cost since a benchmark began to count.
#[derive(Clone, Default)]
pub(crate) struct Meter {
    pub(crate) costs: Costs,
    pub(crate) kernels: Kernels,
}

/// Staging buffers that can be read after the next wait.
pub(crate) struct Mapping<'a> {
    buffers: &'a [Buffer],
    answers: mpsc::Receiver<Result<(), wgpu::BufferAsyncError>>,
}

impl Mapping<'_> {
    pub(crate) fn views(self) -> Result<Vec<wgpu::BufferView>, BackendError> {
        let is_mapped = self.answers.iter().take(self.buffers.len()).all(|answer| answer.is_ok());
        let views =
            self.buffers.iter().map(|own| own.get_mapped_range(..).ok().filter(|_| is_mapped));
        let views = views.collect::<Option<_>>();
        views.ok_or_else(|| BackendError("the GPU's results could not be read back".into()))
    }
}

pub(crate) struct Device {
    pub(crate) adapter: wgpu::Adapter,
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) info: wgpu::AdapterInfo,
    /// The most bytes in one binding, and the most workgroups in one dispatch.
    pub(crate) binding_limit: usize,
    pub(crate) group_limit: usize,
    /// The work that one submission may have, as learnt from those so far.
    pub(crate) allowance: AtomicU64,
    pub(crate) meter: Mutex<Option<Meter>>,
    pipelines: Mutex<HashMap<&'static str, ComputePipeline>>,
    /// Shared by submissions, and held alone while a surface is configured: that fails if one comes meanwhile.
    pub(crate) submitting: RwLock<()>,
    /// The first thing that went wrong. The device is not trusted after it.
    failure: Arc<OnceLock<String>>,
}

impl Device {
    /// The first result of `open`, on the drivers that the environment picks. OpenGL comes last, as it is
    /// the least able, and is not even loaded if another will do.
    pub(crate) fn with_drivers<T>(
        describe: impl Fn() -> wgpu::InstanceDescriptor,
        opengl_too: bool,
        open: impl Fn(wgpu::Instance) -> Result<T, BackendError>,
    ) -> Result<T, BackendError> {
        let on = |backends| {
            let flags = wgpu::InstanceFlags::empty();
            open(wgpu::Instance::new(
                wgpu::InstanceDescriptor { backends, flags, ..describe() }.with_env(),
            ))
        };
        if let Some(chosen) =
            wgpu::Backends::from_env().or((!opengl_too).then_some(wgpu::Backends::PRIMARY))
        {
            return on(chosen);
        }
        on(wgpu::Backends::PRIMARY).or_else(|first| {
            on(wgpu::Backends::GL)
                .map_err(|second| if first.0 == NO_ADAPTER { second } else { first })
        })
    }

    pub(crate) fn without_window(software_too: bool) -> Result<Self, BackendError> {
        let describe = wgpu::InstanceDescriptor::new_without_display_handle;
        // Loading OpenGL takes time, which a search for a fast GPU is not worth.
        Self::with_drivers(describe, software_too, |instance| {
            Self::open(&instance, None, software_too)
        })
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
        let needed = wgpu::DownlevelFlags::COMPUTE_SHADERS | wgpu::DownlevelFlags::VERTEX_STORAGE;
        if !adapter.get_downlevel_capabilities().flags.contains(needed) {
            let lack = "has no storage buffers or compute shaders, which came with OpenGL 4.3";
            return Err(BackendError(format!("{} {lack}", info.name)));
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
            on_error.get_or_init(|| match error {
                wgpu::Error::OutOfMemory { .. } => "the GPU's memory is too small".into(),
                _ => format!("the GPU failed: {words}"),
            });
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

            binding_limit: binding_limit.min(1 << 30) as usize,
            group_limit: limits.max_compute_workgroups_per_dimension as usize,
            allowance: FIRST_ALLOWANCE.into(),
            meter: Mutex::default(),
            pipelines: Mutex::default(),
            submitting: RwLock::default(),
            failure,
        })
    }

    /// It is compiled when it is first needed.
    pub(crate) fn pipeline(&self, Kernel { source, .. }: Kernel) -> ComputePipeline {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        pipelines.entry(source).or_insert_with(|| self.compile(source)).clone()
    }

    fn compile(&self, source: &str) -> ComputePipeline {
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

    /// A storage buffer of zeros. If it would be empty, which a binding may not be, it has a few.
    pub(crate) fn zeros(&self, bytes: usize) -> Buffer {
        self.buffer(if bytes == 0 { 16 } else { bytes }, STORAGE)
    }

    pub(crate) fn storage<T: Pod>(&self, values: &[T]) -> Buffer {
        self.filled(bytemuck::cast_slice(values), STORAGE)
    }

    pub(crate) fn filled(&self, bytes: &[u8], usage: BufferUsages) -> Buffer {
        let start = Instant::now();
        let size = if bytes.is_empty() { 16 } else { bytes.len() };
        let buffer = self.buffer(size, usage | BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, bytes);
        self.charge(|meter| {
            meter.costs.upload += start.elapsed();
            meter.costs.bytes_uploaded += bytes.len() as u64;
        });
        buffer
    }

    /// A buffer through which the host reads so many bytes.
    pub(crate) fn staging(&self, bytes: u64) -> Buffer {
        self.charge(|meter| meter.costs.bytes_read += bytes);
        self.buffer(bytes as usize, STAGING)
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

    pub(crate) fn submit(&self, encoder: wgpu::CommandEncoder) -> Result<(), BackendError> {
        let commands = encoder.finish();
        self.health()?;
        self.send([commands]);
        self.health()
    }

    /// The only way to the queue.
    pub(crate) fn send(&self, commands: impl IntoIterator<Item = wgpu::CommandBuffer>) {
        let _shared = self.submitting.read();
        self.guarded(|| self.queue.submit(commands)).ok();
    }

    /// Runs `work`, unless the device has failed. Parts of wgpu and egui panic where it is lost meanwhile.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> T) -> Result<T, BackendError> {
        self.health()?;
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
        result.map_err(|_| self.fail("the GPU device was lost".into()))
    }

    pub(crate) fn map<'a>(&self, buffers: &'a [Buffer]) -> Mapping<'a> {
        let (sender, answers) = mpsc::channel();
        for (buffer, sender) in buffers.iter().zip(std::iter::repeat(sender)) {
            buffer.map_async(wgpu::MapMode::Read, .., move |answer| drop(sender.send(answer)));
        }
        Mapping { buffers, answers }
    }

    /// The first `count` values of `buffer`. They are not metered.
    pub(crate) fn fetch<T: Pod>(
        &self,
        buffer: &Buffer,
        count: usize,
    ) -> Result<Vec<T>, BackendError> {
        self.fetch_part(buffer, 0, count)
    }

    /// The same from the value with the index `first` on.
    pub(crate) fn fetch_part<T: Pod>(
        &self,
        buffer: &Buffer,
        first: usize,
        count: usize,
    ) -> Result<Vec<T>, BackendError> {
        let staging = [self.buffer(count * size_of::<T>(), STAGING)];
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(
            buffer,
            (first * size_of::<T>()) as u64,
            &staging[0],
            0,
            staging[0].size(),
        );
        self.submit(encoder)?;
        let mapping = self.map(&staging);
        self.wait()?;
        let mut values = vec![T::zeroed(); count];
        bytemuck::cast_slice_mut(&mut values).copy_from_slice(&mapping.views()?[0]);
        Ok(values)
    }

    /// Notes a failure, after which the device is not trusted.
    pub(crate) fn fail(&self, cause: String) -> BackendError {
        BackendError(self.failure.get_or_init(|| cause).clone())
    }

    pub(crate) fn wait(&self) -> Result<(), BackendError> {
        self.poll(wgpu::PollType::wait_indefinitely())
    }

    /// This is also when wgpu tells that the device is lost.
    pub(crate) fn poll(&self, how: wgpu::PollType) -> Result<(), BackendError> {
        let polled = self.guarded(|| self.device.poll(how))?;
        polled.map_err(|cause| self.fail(format!("the GPU did not answer: {cause}")))?;
        self.health()
    }

    pub(crate) fn health(&self) -> Result<(), BackendError> {
        self.failure.get().map_or(Ok(()), |failure| Err(BackendError(failure.clone())))
    }
}
