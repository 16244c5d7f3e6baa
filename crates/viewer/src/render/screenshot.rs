//! A scene as pixels, with no window. It is drawn tile by tile and written band by band, so its
//! size is bound by neither the largest texture nor the memory.

use std::io::{self, Write};

use egui::epaint::{ClippedPrimitive, Mesh, Primitive};
use egui::{Color32, Pos2, Rect, vec2};
use toroidal::graphs::Control;
use toroidal::io::{Scene, Style};
use toroidal_figure::unstable::SceneView;

use super::{Compositor, GpuScene, Loupe, Renderer, TextureSlot, context_with_fonts, overlay};
use crate::Error;

const DEFAULT_SIZE: [u32; 2] = [1600, 1200];
/// Beyond this, 32-bit floats lose track of single pixels.
const LONGEST_SIDE: u32 = 1 << 17;
pub(super) const TILE: [u32; 2] = [2048, 1280];
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// Type is rasterised with at most this many pixels for a point, and enlarged beyond.
const FINEST_TYPE: f32 = 6.0;

impl Renderer {
    /// Writes a picture of `scene`, of the size that `style` gives or else 1600 by 1200.
    pub fn write_png(
        &self,
        scene: &Scene,
        style: &Style,
        control: &Control,
        out: impl Write,
    ) -> Result<(), Error> {
        let [width, height] = style.pixels().unwrap_or(DEFAULT_SIZE);
        if ![width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)) {
            return Err(Error::TooLarge(format!(
                "each side of a picture has from 1 to {LONGEST_SIDE} pixels, not {width} by {height}"
            )));
        }
        let gpu_scene = GpuScene::new(self, scene.clone(), false)?;
        let mut encoder = png::Encoder::new(out, width, height);
        encoder.set_color(png::ColorType::Rgba);
        // That is 300 to the inch.
        encoder.set_pixel_dims(style.paper.map(|_| png::PixelDimensions {
            xppu: 11_811,
            yppu: 11_811,
            unit: png::Unit::Meter,
        }));
        let mut writer = encoder.write_header().map_err(io::Error::from)?;
        let mut stream = writer.stream_writer_with_size(1 << 16).map_err(io::Error::from)?;
        self.bands(&gpu_scene, style, [width, height], control, |band| stream.write_all(band))?;
        stream.finish().map_err(io::Error::from)?;
        Ok(writer.finish().map_err(io::Error::from)?)
    }

    /// Gives `take` the rows of the picture as RGBA, a band at a time.
    pub(crate) fn bands(
        &self,
        gpu_scene: &GpuScene,
        style: &Style,
        size: [u32; 2],
        control: &Control,
        mut take: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> Result<(), Error> {
        let scene_view = SceneView::new(gpu_scene.scene.as_ref(), style, size.map(f64::from));
        let tile = [0, 1].map(|axis| size[axis].min(TILE[axis]));
        let mut compositor = Compositor::new(self, FORMAT)?;
        let texture = self.texture(tile, FORMAT, 1, 1);
        let scale = scene_view.type_scale.max(1.0) as f32;
        let loupe = Loupe::of(gpu_scene, &scene_view, None)
            .inspect(|loupe| loupe.draw(self, gpu_scene, &scene_view, &mut compositor));
        let text = typeset(&scene_view, loupe, scale, &mut compositor);
        let mut band = vec![0; 4 * size[0] as usize * tile[1] as usize];
        for top in (0..size[1]).step_by(tile[1] as usize) {
            for left in (0..size[0]).step_by(tile[0] as usize) {
                control.check()?;
                control.report("rendering", Some(f64::from(top) / f64::from(size[1])));
                let (target, picture) = compositor.target(TextureSlot::Scene, tile);
                self.draw(gpu_scene, &scene_view, None, target, [left, top]);
                let clip_rect =
                    Rect::from_min_size(Pos2::ZERO, vec2(tile[0] as f32, tile[1] as f32) / scale);
                let mut meshes = vec![Mesh::with_texture(picture)];
                meshes[0].add_rect_with_uv(clip_rect, Compositor::WHOLE, Color32::WHITE);
                meshes.extend(text.iter().cloned());
                meshes[1..]
                    .iter_mut()
                    .for_each(|mesh| mesh.translate(-vec2(left as f32, top as f32) / scale));
                let meshes =
                    Vec::from_iter(meshes.into_iter().map(|mesh| ClippedPrimitive {
                        clip_rect,
                        primitive: Primitive::Mesh(mesh),
                    }));
                compositor.paint(&meshes, &texture, scale)?;
                let (pixels, stride) = self.read(&texture)?;
                let columns = 4 * left as usize..4 * size[0].min(left + tile[0]) as usize;
                for (row, own) in band.chunks_mut(4 * size[0] as usize).zip(pixels.chunks(stride)) {
                    row[columns.clone()].copy_from_slice(&own[..columns.len()]);
                }
            }
            take(&band[..4 * size[0] as usize * tile[1].min(size[1] - top) as usize])?;
        }
        Ok(())
    }

    /// The pixels of `texture`, and the bytes from one row to the next.
    pub(super) fn read(&self, texture: &wgpu::Texture) -> Result<(Vec<u8>, usize), Error> {
        let depth = texture.format().block_copy_size(None).unwrap_or(4);
        let stride = (depth * texture.width()).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let size = u64::from(stride * texture.height());
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::COPY_SRC;
        let buffer = &self.device().create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        });
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
        let mut encoder = self.device().create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            texture.size(),
        );
        self.gpu().submit([encoder.finish()]);
        Ok((self.gpu().read(buffer, size as usize)?, stride as usize))
    }
}

/// The overlay of the whole page, in points of `scale` pixels.
fn typeset(
    scene_view: &SceneView,
    loupe: Option<Loupe>,
    scale: f32,
    compositor: &mut Compositor,
) -> Vec<Mesh> {
    let page = Rect::from_min_size(
        Pos2::ZERO,
        vec2(scene_view.size.x as f32, scene_view.size.y as f32) / scale,
    );
    let context = context_with_fonts();
    let mut input = egui::RawInput {
        screen_rect: Some(page),
        max_texture_side: Some(8192),
        ..Default::default()
    };
    input.viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point =
        Some(scale.min(FINEST_TYPE));
    context.set_theme(if scene_view.style.theme == toroidal::io::Theme::Dark {
        egui::Theme::Dark
    } else {
        egui::Theme::Light
    });
    let mut output = context.run_ui(input, |ui| {
        overlay(ui.painter(), scene_view, Pos2::ZERO, scale.into());
        if let Some(loupe) = loupe {
            let texture = loupe.texture(compositor);
            loupe.paint(ui.painter(), scene_view, texture, Pos2::ZERO, scale.into());
        }
    });
    compositor.add_textures(&mut output.textures_delta);
    output.textures_delta.clear();
    let mesh = |clipped: ClippedPrimitive| match clipped.primitive {
        Primitive::Mesh(mesh) => Some(mesh),
        _ => None,
    };
    context
        .tessellate(output.shapes, output.pixels_per_point)
        .into_iter()
        .filter_map(mesh)
        .collect()
}
