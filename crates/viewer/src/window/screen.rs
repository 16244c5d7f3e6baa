//! The surface of the window, on one device.

use std::sync::Arc;

use toroidal_gpu::unstable::SharedGpu;
use wgpu::CurrentSurfaceTexture;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::no_display;
use crate::{Error, Renderer};

pub(super) struct Screen {
    /// `None` once it is lost.
    surface: Option<wgpu::Surface<'static>>,
    pub(super) configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    pub(super) renderer: Renderer,
    instance: wgpu::Instance,
}

/// Why there is no texture to draw on.
pub(super) enum NoTexture {
    /// The window cannot be seen. An event will say when it can.
    Hidden,
    /// The next attempt may work.
    NotNow,
}

/// The size of the texture for an area of this `size`; `None` if there is none.
pub(super) fn drawable(size: [u32; 2], largest: u32) -> Option<[u32; 2]> {
    (!size.contains(&0)).then(|| size.map(|side| side.min(largest)))
}

impl Screen {
    /// Looks for the drivers anew each time, since a laptop may have changed its GPU.
    pub(super) fn new(window: &Arc<Window>, display: &OwnedDisplayHandle) -> Result<Self, Error> {
        let describe =
            || wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display.clone()));
        let (gpu, instance, surface) = SharedGpu::showing(describe, Arc::clone(window))?;
        let adapter = gpu.handles().0;
        let mut configuration = surface
            .get_default_config(adapter, 1, 1)
            .ok_or_else(|| no_display("the adapter cannot show it"))?;
        let is_plain = |format: &_| {
            matches!(format, wgpu::TextureFormat::Bgra8Unorm | wgpu::TextureFormat::Rgba8Unorm)
        };
        let formats = surface.get_capabilities(adapter).formats;
        configuration.format = formats.into_iter().find(is_plain).unwrap_or(configuration.format);
        configuration.present_mode = wgpu::PresentMode::AutoVsync;
        let (surface, renderer) = (Some(surface), Renderer::on(gpu));
        Ok(Self { surface, configuration, is_configured: false, renderer, instance })
    }

    pub(super) fn is_lost(&self) -> bool {
        self.surface.is_none()
    }

    pub(super) fn next_texture(
        &mut self,
        window: &Arc<Window>,
    ) -> Result<wgpu::SurfaceTexture, NoTexture> {
        let (gpu, configuration) = (self.renderer.gpu(), &mut self.configuration);
        let largest = self.renderer.device().limits().max_texture_dimension_2d;
        let size = drawable(window.inner_size().into(), largest).ok_or(NoTexture::Hidden)?;
        if self.surface.is_none() {
            self.surface = self.instance.create_surface(Arc::clone(window)).ok();
            self.is_configured = false;
        }
        let surface = self.surface.as_ref().ok_or(NoTexture::NotNow)?;
        if !self.is_configured || size != [configuration.width, configuration.height] {
            [configuration.width, configuration.height] = size;
            self.is_configured = gpu.configure(surface, configuration);
        }
        let current = self.is_configured.then(|| gpu.of_surface(|| surface.get_current_texture()));
        match current.flatten() {
            Some(CurrentSurfaceTexture::Success(frame)) => return Ok(frame),
            Some(CurrentSurfaceTexture::Suboptimal(frame)) => {
                self.is_configured = false;
                return Ok(frame);
            }
            Some(CurrentSurfaceTexture::Occluded) => return Err(NoTexture::Hidden),
            Some(CurrentSurfaceTexture::Timeout) => {}
            Some(CurrentSurfaceTexture::Outdated) => self.is_configured = false,
            // Configuring a lost surface would not bring it back.
            Some(CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation) | None => {
                self.surface = None;
            }
        }
        Err(NoTexture::NotNow)
    }
}

#[cfg(test)]
mod tests {
    use super::drawable;

    #[test]
    fn a_window_with_no_area_is_not_drawn_and_a_huge_one_is_cut() {
        assert_eq!([[0, 0], [0, 600], [800, 0]].map(|size| drawable(size, 8192)), [None; 3]);
        assert_eq!(drawable([20_000, 600], 8192), Some([8192, 600]));
    }
}
