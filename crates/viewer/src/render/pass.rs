//! Draws a scene, or one tile of it, into a texture.

use glam::DVec2;
use toroidal::graphs::Vertex;
use toroidal_figure::unstable::{Ink, Patch, SceneView, Stroke};
use wgpu::BufferUsages;

use super::frame::Frame;
use super::gpu_scene::{LAYERS, STEPS};
use super::pieces::{Piece, PieceKind, first_vertices};
use super::pipelines::{COLOUR, DEPTH, Depth, PipelineKind, SAMPLES};
use super::{GpuScene, Renderer};

/// As in `sheet.wgsl`.
pub(super) const STRIPS: u32 = 160;
/// Between these spacings of the vertices, in pixels, the skin gives way to single edges.
const DETAIL_BETWEEN: [f64; 2] = [2.6, 4.0];
/// Of a hub, so many edges are lit.
const MOST_LIT: usize = 2000;

pub(crate) struct RenderTarget {
    pub(crate) size: [u32; 2],
    samples: wgpu::TextureView,
    depth: wgpu::TextureView,
    pub(crate) picture: wgpu::TextureView,
}

impl RenderTarget {
    pub(crate) fn new(renderer: &Renderer, size: [u32; 2]) -> Self {
        let view = |format, samples| {
            renderer.texture(size, format, samples, 1).create_view(&Default::default())
        };
        let [samples, depth] = [COLOUR, DEPTH].map(|format| view(format, SAMPLES));
        Self { size, samples, depth, picture: view(COLOUR, 1) }
    }
}

/// From 0 to 1: how strongly edges are drawn one by one.
pub(super) fn detail(gpu_scene: &GpuScene, scene_view: &SceneView) -> f64 {
    let [none, full] = DETAIL_BETWEEN;
    match () {
        () if scene_view.surface.is_none() || !gpu_scene.is_large => 1.0,
        () if gpu_scene.is_coarse => 0.0,
        () => ((scene_view.spacing * scene_view.projection.scale - none) / (full - none))
            .clamp(0.0, 1.0),
    }
}

/// The strokes at `vertex`, and the balls at both their ends.
fn lit_pieces(scene_view: &SceneView, vertex: Vertex) -> [Vec<Piece>; 2] {
    let geometry = scene_view.geometry;
    let darts = scene_view.geometry.graph.darts_at(vertex).iter().take(MOST_LIT);
    let strokes = darts.clone().flat_map(|dart| geometry.strokes_of(dart.edge()));
    let lit = |stroke: &Stroke| {
        let least = if geometry.mesh.is_some() { 1 } else { 8 };
        Piece::of(
            &Stroke { ink: Ink::Lit, is_bold: false, ..*stroke },
            geometry.pieces(stroke, STEPS[0]).max(least),
        )
    };
    let ends = darts.map(|&dart| geometry.graph.head(dart)).chain([vertex]);
    [
        strokes.flat_map(lit).collect(),
        ends.map(|v| Piece::ball(v.0, Ink::Lit, PieceKind::Vertex)).collect(),
    ]
}

impl Renderer {
    pub(super) fn pipeline(&self, shape: PipelineKind, depth: Depth) -> wgpu::RenderPipeline {
        self.pipelines().get(self.device(), shape, depth)
    }

    pub(super) fn bind(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: [wgpu::BindingResource; 2],
    ) -> wgpu::BindGroup {
        let entries = &Vec::from_iter(
            (0..)
                .zip(resources)
                .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }),
        );
        self.device().create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
    }

    pub(super) fn bind_scene(&self, frame: &Frame, gpu_scene: &GpuScene) -> wgpu::BindGroup {
        let frame = self.buffer(&[*frame], BufferUsages::UNIFORM);
        self.bind(
            &self.pipelines().scene,
            [frame.as_entire_binding(), gpu_scene.nodes.as_entire_binding()],
        )
    }

    /// Draws the part of the page that starts at the pixel `corner`. Returns the quads drawn.
    pub(crate) fn draw(
        &self,
        gpu_scene: &GpuScene,
        scene_view: &SceneView,
        lit: Option<Vertex>,
        target: &RenderTarget,
        corner: [u32; 2],
    ) -> u64 {
        let detail = detail(gpu_scene, scene_view);
        let skin = if detail < 1.0 {
            1.0 - detail as f32
        } else {
            f32::from(!scene_view.geometry.faces.is_empty())
        };
        let frame =
            Frame { detail: detail as f32, skin, ..Frame::new(scene_view, corner, target.size) };
        let low = DVec2::from(corner.map(f64::from));
        let patches = if detail > 0.0 {
            scene_view.patches(gpu_scene.side, low, low + DVec2::from(target.size.map(f64::from)))
        } else {
            Vec::new()
        };
        let lit = lit.map(|vertex| {
            lit_pieces(scene_view, vertex)
                .map(|pieces| (self.buffer(&pieces, BufferUsages::VERTEX), pieces.len() as u32))
        });

        let mut encoder = self.device().create_command_encoder(&Default::default());
        // Once the edges are in the skin they stay there, so that zooming does not bake them again.
        let skin = self.skin(
            gpu_scene,
            scene_view,
            detail < 1.0 || (gpu_scene.has_baked_edges() && scene_view.geometry.faces.is_empty()),
            &mut encoder,
        );
        let [r, g, b, a] = frame.background.map(f64::from);
        let ops = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
            store: wgpu::StoreOp::Discard,
        };
        let colour = wgpu::RenderPassColorAttachment {
            view: &target.samples,
            depth_slice: None,
            resolve_target: Some(&target.picture),
            ops,
        };
        let depth_ops = Some(wgpu::Operations {
            load: wgpu::LoadOp::Clear(1.0),
            store: wgpu::StoreOp::Discard,
        });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(colour)],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &target.depth,
                depth_ops,
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_bind_group(0, &self.bind_scene(&frame, gpu_scene), &[]);
        pass.set_bind_group(1, &skin, &[]);
        let depths = [Depth::Solid, Depth::Behind];
        for (instance, &depth) in
            (0..).zip(&depths[..1 + usize::from(scene_view.style.opacity < 1.0)])
        {
            if let Some((corners, count)) = &gpu_scene.mesh {
                pass.set_pipeline(&self.pipeline(PipelineKind::Mesh, depth));
                pass.set_vertex_buffer(0, corners.slice(..));
                pass.draw(0..*count, instance..instance + 1);
            } else if scene_view.surface.is_some() {
                pass.set_pipeline(&self.pipeline(PipelineKind::Sheet, depth));
                pass.draw(0..2 * (STRIPS + 1), instance * STRIPS..(instance + 1) * STRIPS);
            }
        }

        // Lines in space hide one another, unless they are so many that they should add up.
        let in_sight = if !scene_view.geometry.has_surface() && !gpu_scene.is_large {
            Depth::Solid
        } else {
            Depth::InFront
        };
        let mut quads = 0;
        for depth in (frame.hidden > 0.0).then_some(Depth::Behind).into_iter().chain([in_sight]) {
            for layer in 0..LAYERS {
                pass.set_pipeline(&self.pipeline(
                    if layer + 1 == LAYERS { PipelineKind::Ball } else { PipelineKind::Stroke },
                    depth,
                ));
                pass.set_vertex_buffer(0, gpu_scene.pieces.slice(..));
                for run in patches.chunk_by(|a, b| a.shift == b.shift && a.index + 1 == b.index) {
                    let Patch { index, shift } = run[0];
                    let pieces = gpu_scene.range(layer, index..index + run.len());
                    quads += pieces.len() as u64;
                    pass.draw(first_vertices(shift, depth == Depth::Behind), pieces);
                }
                if let Some((pieces, count)) =
                    lit.as_ref().and_then(|lit| lit.get(layer.checked_sub(1)?))
                {
                    pass.set_vertex_buffer(0, pieces.slice(..));
                    scene_view.shifts().for_each(|shift| {
                        pass.draw(first_vertices(shift, depth == Depth::Behind), 0..*count)
                    });
                }
            }
        }
        drop(pass);
        self.gpu().submit([encoder.finish()]);
        quads
    }
}
