//! The render pipelines, each compiled when it is first needed.

use std::collections::HashMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use wgpu::{BindingType, BlendState, CompareFunction, ShaderStages, TextureFormat};

use super::pieces::{FanCorner, MeshCorner, Piece};

/// Thousands of faint lines may add up in one pixel, which eight bits would not follow.
pub(super) const COLOUR: TextureFormat = TextureFormat::Rgba16Float;
pub(super) const DEPTH: TextureFormat = TextureFormat::Depth32Float;
pub(super) const SAMPLES: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PipelineKind {
    Sheet,
    Mesh,
    Stroke,
    Ball,
    BakedStroke,
    Fan,
    Shrunk,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Depth {
    /// It hides what is behind it.
    Solid,
    /// It is laid over what is behind it.
    InFront,
    /// It shows through what is in front of it.
    Behind,
    /// It goes into the skin.
    Flat,
}

pub(super) struct Pipelines {
    /// The frame and the nodes.
    pub(super) scene: wgpu::BindGroupLayout,
    /// A texture and its sampler.
    pub(super) skin: wgpu::BindGroupLayout,
    pub(super) tiling: OnceLock<wgpu::RenderPipeline>,
    made: Mutex<HashMap<(PipelineKind, Depth), wgpu::RenderPipeline>>,
}

impl Pipelines {
    pub(super) fn new(device: &wgpu::Device) -> Self {
        let layout = |types: [(ShaderStages, BindingType); 2]| {
            let entry = |(binding, (visibility, ty))| wgpu::BindGroupLayoutEntry {
                binding,
                visibility,
                ty,
                count: None,
            };
            let entries = &Vec::from_iter((0..).zip(types).map(entry));
            device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
        };
        let buffer =
            |ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let sample_type = wgpu::TextureSampleType::Float { filterable: true };
        let texture = BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        Self {
            scene: layout([
                (ShaderStages::VERTEX_FRAGMENT, buffer(wgpu::BufferBindingType::Uniform)),
                (
                    ShaderStages::VERTEX,
                    buffer(wgpu::BufferBindingType::Storage { read_only: true }),
                ),
            ]),
            skin: layout([
                (ShaderStages::FRAGMENT, texture),
                (ShaderStages::FRAGMENT, BindingType::Sampler(wgpu::SamplerBindingType::Filtering)),
            ]),
            made: Mutex::default(),
            tiling: OnceLock::new(),
        }
    }

    pub(super) fn get(
        &self,
        device: &wgpu::Device,
        shape: PipelineKind,
        depth: Depth,
    ) -> wgpu::RenderPipeline {
        let mut made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry((shape, depth)).or_insert_with(|| self.make(device, shape, depth)).clone()
    }

    fn make(
        &self,
        device: &wgpu::Device,
        shape: PipelineKind,
        depth: Depth,
    ) -> wgpu::RenderPipeline {
        use toroidal_shaders::{MESH, PIECES, SHEET, SKIN};
        let pieces = wgpu::VertexBufferLayout {
            array_stride: size_of::<Piece>() as u64,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &Piece::ATTRIBUTES,
        };
        let corners = wgpu::VertexBufferLayout {
            array_stride: size_of::<FanCorner>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &FanCorner::ATTRIBUTES,
        };
        let mesh = wgpu::VertexBufferLayout {
            array_stride: size_of::<MeshCorner>() as u64,
            attributes: &MeshCorner::ATTRIBUTES,
            ..corners
        };
        let is_surface = matches!(shape, PipelineKind::Sheet | PipelineKind::Mesh);
        let sum = wgpu::BlendComponent {
            dst_factor: wgpu::BlendFactor::One,
            ..wgpu::BlendComponent::REPLACE
        };
        let (scene, skin, over) = (Some(&self.scene), Some(&self.skin), BlendState::ALPHA_BLENDING);
        let (source, entries, buffer, layouts, blend): (_, _, _, &[_], _) = match shape {
            PipelineKind::Sheet => (
                SHEET,
                ["vertex", "fragment"],
                None,
                &[scene, skin],
                BlendState::PREMULTIPLIED_ALPHA_BLENDING,
            ),
            PipelineKind::Mesh => (
                MESH,
                ["vertex", "fragment"],
                Some(mesh),
                &[scene],
                BlendState::PREMULTIPLIED_ALPHA_BLENDING,
            ),
            PipelineKind::Stroke => {
                (PIECES, ["stroke", "fill_stroke"], Some(pieces), &[scene], over)
            }
            PipelineKind::Ball => (PIECES, ["ball", "fill_ball"], Some(pieces), &[scene], over),
            PipelineKind::BakedStroke => {
                (PIECES, ["baked_stroke", "fill_stroke"], Some(pieces), &[scene], over)
            }
            PipelineKind::Fan => (
                SKIN,
                ["fan", "fill_fan"],
                Some(corners),
                &[],
                BlendState { color: sum, alpha: sum },
            ),
            PipelineKind::Shrunk => {
                (SKIN, ["whole", "shrink"], None, &[None, skin], BlendState::REPLACE)
            }
        };
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(source.into()),
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: layouts,
            ..Default::default()
        });
        let is_solid = depth == Depth::Solid;
        // The alpha of a target in the scene stays 1.
        let write_mask =
            if depth == Depth::Flat { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::COLOR };
        let target = wgpu::ColorTargetState {
            format: COLOUR,
            blend: (!is_solid).then_some(blend),
            write_mask,
        };
        let topology = if matches!(shape, PipelineKind::Fan | PipelineKind::Mesh) {
            wgpu::PrimitiveTopology::TriangleList
        } else {
            wgpu::PrimitiveTopology::TriangleStrip
        };
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(entries[0]),
                compilation_options: Default::default(),
                buffers: &Vec::from_iter(buffer.map(Some)),
            },
            primitive: wgpu::PrimitiveState { topology, ..Default::default() },
            depth_stencil: (depth != Depth::Flat).then(|| wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(is_solid),
                depth_compare: Some(if depth == Depth::Behind {
                    CompareFunction::Greater
                } else {
                    CompareFunction::LessEqual
                }),
                stencil: Default::default(),
                // A surface must not show through itself.
                bias: wgpu::DepthBiasState {
                    constant: if is_surface && depth == Depth::Behind { -64 } else { 0 },
                    ..Default::default()
                },
            }),
            multisample: wgpu::MultisampleState {
                count: if depth == Depth::Flat { 1 } else { SAMPLES },
                alpha_to_coverage_enabled: is_solid && !is_surface,
                mask: !0,
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(entries[1]),
                compilation_options: Default::default(),
                targets: &[Some(target)],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
