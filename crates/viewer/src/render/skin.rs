//! The texture of the sheet. For a small scene it holds the tints of faces. For a large one it holds
//! the edges, filtered down to a tone, and stands in for them wherever they are too fine to see.

use std::sync::PoisonError;

use glam::DVec2;
use toroidal_figure::unstable::{SceneView, bounds, copies};
use wgpu::BufferUsages;

use super::frame::{Frame, opaque};
use super::gpu_scene::Skin;
use super::pieces::{FanCorner, first_vertices};
use super::pipelines::{COLOUR, Depth, PipelineKind};
use super::{GpuScene, Renderer, plain_pass};

const SIZE: [u32; 2] = [2048, 1024];
const LEVELS: u32 = 7;

fn fans(scene_view: &SceneView) -> Vec<FanCorner> {
    let mut fans = Vec::new();
    for (tint, corners) in &scene_view.geometry.faces {
        for shift in copies(bounds(corners), [0.0; 2]).map(DVec2::from) {
            for side in corners[1..].windows(2) {
                let [a, b, c] =
                    [corners[0], side[0], side[1]].map(|corner| DVec2::from(corner) + shift);
                let colour = opaque(scene_view.palette.tints[*tint])
                    .map(|channel| channel.copysign((b - a).perp_dot(c - a) as f32));
                fans.extend(
                    [a, b, c].map(|flat| FanCorner { flat: flat.as_vec2().into(), colour }),
                );
            }
        }
    }
    fans
}

impl Renderer {
    /// The texture of the surface in `gpu_scene`, which is painted anew only if its colours have changed.
    pub(super) fn skin(
        &self,
        gpu_scene: &GpuScene,
        scene_view: &SceneView,
        needs_edges: bool,
        encoder: &mut wgpu::CommandEncoder,
    ) -> wgpu::BindGroup {
        let mut skin = gpu_scene.skin.lock().unwrap_or_else(PoisonError::into_inner);
        skin.take_if(|skin| skin.palette != scene_view.palette || skin.has_edges != needs_edges);
        let skin = skin.get_or_insert_with(|| {
            let texture = if needs_edges {
                self.bake_edges(gpu_scene, scene_view, encoder)
            } else {
                self.bake_faces(scene_view, encoder)
            };
            Skin { palette: scene_view.palette.clone(), has_edges: needs_edges, texture }
        });
        self.bind_texture(&skin.texture.create_view(&Default::default()))
    }

    fn bind_texture(&self, view: &wgpu::TextureView) -> wgpu::BindGroup {
        let sampler = self.device().create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: wgpu::AddressMode::Repeat,
            address_mode_v: wgpu::AddressMode::Repeat,
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            mipmap_filter: wgpu::MipmapFilterMode::Linear,
            ..Default::default()
        });
        self.bind(
            &self.pipelines().skin,
            [wgpu::BindingResource::TextureView(view), wgpu::BindingResource::Sampler(&sampler)],
        )
    }

    /// The edges cover the borders of the tints, so those need no filtering.
    fn bake_faces(
        &self,
        scene_view: &SceneView,
        encoder: &mut wgpu::CommandEncoder,
    ) -> wgpu::Texture {
        let fans = fans(scene_view);
        let texture = self.texture(if fans.is_empty() { [1, 1] } else { SIZE }, COLOUR, 1, 1);
        if !fans.is_empty() {
            let mut pass = plain_pass(encoder, &texture.create_view(&Default::default()));
            pass.set_pipeline(&self.pipeline(PipelineKind::Fan, Depth::Flat));
            pass.set_vertex_buffer(0, self.buffer(&fans, BufferUsages::VERTEX).slice(..));
            pass.draw(0..fans.len() as u32, 0..1);
        }
        texture
    }

    fn bake_edges(
        &self,
        gpu_scene: &GpuScene,
        scene_view: &SceneView,
        encoder: &mut wgpu::CommandEncoder,
    ) -> wgpu::Texture {
        let texture = self.texture(SIZE, COLOUR, 1, LEVELS);
        let level = |base_mip_level| {
            texture.create_view(&wgpu::TextureViewDescriptor {
                base_mip_level,
                mip_level_count: Some(1),
                ..Default::default()
            })
        };
        let frame = Frame::new(scene_view, [0; 2], SIZE);
        let scale = ((SIZE[0] * SIZE[1]) as f32 / (frame.sheet[0] * frame.sheet[2])).sqrt();
        let mut pass = plain_pass(encoder, &level(0));
        pass.set_pipeline(&self.pipeline(PipelineKind::BakedStroke, Depth::Flat));
        pass.set_bind_group(
            0,
            &self.bind_scene(&Frame { scale, rolled: [1.0; 2], ..frame }, gpu_scene),
            &[],
        );
        pass.set_vertex_buffer(0, gpu_scene.pieces.slice(..));
        for shift in (0..9).map(|index| [index % 3 - 1, index / 3 - 1]) {
            // Of a copy, only the patches along the cell reach into it.
            let span = |own: i32| match own {
                -1 if !gpu_scene.is_coarse => gpu_scene.side - 1..gpu_scene.side,
                1 if !gpu_scene.is_coarse => 0..1,
                _ => 0..gpu_scene.side,
            };
            for row in span(shift[1]).map(|row| row * gpu_scene.side) {
                pass.draw(
                    first_vertices(shift, false),
                    gpu_scene.range(1, row + span(shift[0]).start..row + span(shift[0]).end),
                );
            }
        }
        drop(pass);
        for smaller in 1..LEVELS {
            let mut pass = plain_pass(encoder, &level(smaller));
            pass.set_pipeline(&self.pipeline(PipelineKind::Shrunk, Depth::Flat));
            pass.set_bind_group(1, &self.bind_texture(&level(smaller - 1)), &[]);
            pass.draw(0..4, 0..1);
        }
        texture
    }
}

impl GpuScene {
    pub(super) fn has_baked_edges(&self) -> bool {
        self.skin.lock().is_ok_and(|skin| skin.as_ref().is_some_and(|skin| skin.has_edges))
    }
}
