//! From a scene to pixels. One pass draws the sheet, the edges and the vertices into a texture, and
//! egui lays the text over it, on screen and off.

mod animation;
mod compositor;
mod costs;
mod fonts;
mod frame;
mod gpu_scene;
mod loupe;
mod overlay;
mod pass;
mod pieces;
mod pipelines;
mod screenshot;
mod skin;
#[cfg(test)]
pub(crate) mod tests;
mod tiling;

use std::sync::Arc;

use toroidal_gpu::Gpu;
use toroidal_gpu::unstable::SharedGpu;

pub use animation::{Animation, AnimationKind, Motion};
pub(crate) use compositor::{Compositor, TextureSlot};
pub use costs::FrameCosts;
pub(crate) use fonts::{context_with_fonts, in_visual_order};
pub(crate) use gpu_scene::GpuScene;
pub(crate) use loupe::Loupe;
pub(crate) use overlay::{colour, legend, overlay, write};
pub(crate) use pass::RenderTarget;
use pipelines::Pipelines;
pub(crate) use tiling::{GpuTiling, Lens, stretches};

use crate::Error;

/// Draws scenes on a GPU. Clones share it.
///
/// ```no_run
/// let heawood = toroidal::graphs::named("heawood", 100)?;
/// let (result, style) = (toroidal::draw(&heawood)?, Default::default());
/// let file = std::fs::File::create("heawood.png")?;
/// toroidal_viewer::Renderer::new()?.write_png(&result.report(&heawood).scene(&style), &style, &Default::default(), file)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Renderer(Arc<(SharedGpu, Pipelines)>);

impl Renderer {
    /// Opens the best adapter, even a software one.
    pub fn new() -> Result<Self, Error> {
        Ok(Self::on(SharedGpu(Gpu::any()?)))
    }

    pub(crate) fn on(gpu: SharedGpu) -> Self {
        let pipelines = Pipelines::new(gpu.handles().1);
        Self(Arc::new((gpu, pipelines)))
    }

    /// The adapter's name.
    pub fn adapter(&self) -> &str {
        self.gpu().adapter()
    }

    /// Whether both draw on one device.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Whether it has clones, which keep the device open.
    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    pub(crate) fn gpu(&self) -> &SharedGpu {
        &self.0.0
    }

    fn pipelines(&self) -> &Pipelines {
        &self.0.1
    }

    pub(crate) fn device(&self) -> &wgpu::Device {
        self.gpu().handles().1
    }

    pub(crate) fn queue(&self) -> &wgpu::Queue {
        self.gpu().handles().2
    }

    /// A buffer that holds `values`, or one zero if there are none, since a binding may not be empty.
    fn buffer<T: bytemuck::Pod>(&self, values: &[T], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let zero = [T::zeroed()];
        let contents: &[u8] = bytemuck::cast_slice(if values.is_empty() { &zero } else { values });
        // A buffer that is mapped when it is made would panic on a lost device.
        let (size, usage) = (contents.len() as u64, usage | wgpu::BufferUsages::COPY_DST);
        let description =
            wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false };
        let buffer = self.device().create_buffer(&description);
        self.queue().write_buffer(&buffer, 0, contents);
        buffer
    }

    fn texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        samples: u32,
        levels: u32,
    ) -> wgpu::Texture {
        let read = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_SRC;
        self.device().create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: levels,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT
                | if samples == 1 { read } else { wgpu::TextureUsages::empty() },
            view_formats: &[],
        })
    }
}

/// A pass that clears `view` to nothing and draws on it, with no depth.
fn plain_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations {
        load: wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT),
        store: wgpu::StoreOp::Store,
    };
    let colour =
        wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(colour)],
        ..Default::default()
    })
}
