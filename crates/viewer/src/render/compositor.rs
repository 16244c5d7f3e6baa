//! Puts what egui painted on a texture, the rendered scene among it.

use egui::{Pos2, Rect, TextureId, pos2};
use toroidal::graphs::BackendError;

use super::{RenderTarget, Renderer, plain_pass};

/// The pictures that are rendered for one frame.
#[derive(Clone, Copy)]
pub(crate) enum TextureSlot {
    Scene,
    Loupe,
    Tiling,
}

pub(crate) struct Compositor {
    renderer: Renderer,
    egui: egui_wgpu::Renderer,
    targets: [Option<(RenderTarget, TextureId)>; 3],
}

impl Compositor {
    pub(crate) fn new(
        renderer: &Renderer,
        format: wgpu::TextureFormat,
    ) -> Result<Self, BackendError> {
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let egui = renderer
            .gpu()
            .guarded(|| egui_wgpu::Renderer::new(renderer.device(), format, options))?;
        Ok(Self { renderer: renderer.clone(), egui, targets: [None, None, None] })
    }

    /// The target in `slot`, which keeps its picture while its size stays, and its name in egui.
    pub(crate) fn target(
        &mut self,
        slot: TextureSlot,
        size: [u32; 2],
    ) -> (&RenderTarget, TextureId) {
        if let Some((_, old)) =
            self.targets[slot as usize].take_if(|(target, _)| target.size != size)
        {
            self.egui.free_texture(&old);
        }
        let (target, id) = self.targets[slot as usize].get_or_insert_with(|| {
            let target = RenderTarget::new(&self.renderer, size);
            let id = self.egui.register_native_texture(
                self.renderer.device(),
                &target.picture,
                wgpu::FilterMode::Nearest,
            );
            (target, id)
        });
        (target, *id)
    }

    /// The whole of a texture.
    pub(crate) const WHOLE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));

    pub(crate) fn add_textures(&mut self, changes: &mut egui::TexturesDelta) {
        for (id, deltas) in changes.set.drain() {
            deltas.iter().for_each(|delta| {
                self.egui.update_texture(self.renderer.device(), self.renderer.queue(), id, delta)
            });
        }
    }

    pub(crate) fn free_textures(&mut self, changes: &mut egui::TexturesDelta) {
        changes.free.drain().for_each(|id| self.egui.free_texture(&id));
    }

    pub(crate) fn paint(
        &mut self,
        meshes: &[egui::ClippedPrimitive],
        texture: &wgpu::Texture,
        pixels_per_point: f32,
    ) -> Result<(), BackendError> {
        let (device, queue) = (self.renderer.device(), self.renderer.queue());
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: [texture.width(), texture.height()],
            pixels_per_point,
        };
        self.renderer.gpu().guarded(|| {
            let mut encoder = device.create_command_encoder(&Default::default());
            let uploads = self.egui.update_buffers(device, queue, &mut encoder, meshes, &screen);
            let view = texture.create_view(&Default::default());
            self.egui.render(
                &mut plain_pass(&mut encoder, &view).forget_lifetime(),
                meshes,
                &screen,
            );
            self.renderer.gpu().submit(uploads.into_iter().chain([encoder.finish()]));
        })
    }
}
