//! A tiling on the GPU: triangles that are made once, and a lens that moves them. The twin of
//! `tiling.wgsl`.

use bytemuck::{Pod, Zeroable};
use toroidal::graphs::Curvature;
use toroidal::io::{DiscModel, Style};
use toroidal_core::unstable::{Isometry, SurfacePoint};
use toroidal_figure::unstable::{Ink, Rgb, SurfaceScene};

use super::pipelines::COLOUR;
use super::{RenderTarget, Renderer, plain_pass};

/// A geodesic is cut into stretches of this length, near the centre.
const STRETCH: f64 = 0.14;
/// Half the width of an edge, and the radius of a vertex, in radii of a usual vertex with a label.
const LINE: f32 = 0.085;
const DOT: f32 = 0.45;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Corner {
    point: [f32; 3],
    ahead: [f32; 3],
    offset: [f32; 2],
    edge: [f32; 2],
    colour: [u8; 4],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct LensUniform {
    pub(super) isometry: [[f32; 4]; 3],
    pub(super) radius: f32,
    pub(super) pole: f32,
    pub(super) half_size: [f32; 2],
    pub(super) is_sphere: u32,
    pub(super) vertex_radius: f32,
    padding: [u32; 2],
}

/// How a tiling is seen. Pixels count from the centre of the picture, with y running up.
#[derive(Clone, Copy)]
pub(crate) struct Lens {
    pub(crate) isometry: Isometry,
    pub(crate) curvature: Curvature,
    pub(crate) radius: f64,
    pole: f64,
    vertex_radius: f64,
}

impl Lens {
    /// For a picture of this `size`, in which edges have about the length `room`.
    pub(crate) fn new(
        isometry: Isometry,
        curvature: Curvature,
        room: f64,
        zoom: f64,
        style: &Style,
        size: [u32; 2],
    ) -> Self {
        let half = 0.5 * f64::from(size[0].min(size[1]));
        let radius = zoom * half * if curvature == Curvature::Flat { 0.2 / room } else { 0.96 };
        let pole =
            f64::from(curvature == Curvature::Hyperbolic && style.model == DiscModel::Poincare);
        Self {
            isometry,
            curvature,
            radius,
            pole,
            vertex_radius: (0.24 * room * radius / (1.0 + pole)).min(0.035 * half),
        }
    }

    /// Where `point` is seen, and the radius of a usual vertex there. `None` on the back of the sphere.
    pub(crate) fn see(&self, point: SurfacePoint) -> Option<([f64; 2], f64)> {
        let [x, y, z] = (self.isometry * point).in_space();
        let share = if self.pole == 1.0 { 2.0 / (1.0 + z) } else { z.powf(-1.5) };
        let (divisor, shrinking) = match self.curvature {
            Curvature::Spherical => (1.0, 0.6 + 0.4 * z),
            _ => (self.pole + z, share.powf(0.45).min(2.2 * share)),
        };
        (z >= 0.0).then(|| {
            ([x, y].map(|own| self.radius * own / divisor), self.vertex_radius * shrinking)
        })
    }

    /// The point that is seen at `pixel`, after the isometry. Near the rim, it is one a little way inside.
    pub(crate) fn point_at(&self, pixel: [f64; 2]) -> SurfacePoint {
        let most = if self.curvature == Curvature::Flat { f64::MAX } else { 0.95 };
        let [x, y] = pixel.map(|own| own / self.radius.max(pixel[0].hypot(pixel[1]) / most));
        match self.curvature {
            Curvature::Spherical => {
                SurfacePoint::new([x, y, (1.0 - x * x - y * y).sqrt()], self.curvature)
            }
            _ if self.pole == 1.0 => SurfacePoint::in_plane([x, y], self.curvature),
            _ => SurfacePoint::from_space([x, y, 1.0], self.curvature),
        }
    }
}

/// The points of the geodesic between two, without the last. Far from the centre it needs fewer.
pub(crate) fn stretches(
    from: SurfacePoint,
    to: SurfacePoint,
) -> impl Iterator<Item = SurfacePoint> {
    let height = from.in_space()[2].min(to.in_space()[2]).max(1.0);
    let count =
        (from.distance(to) / STRETCH / (height / 3.0).max(1.0).sqrt()).clamp(1.0, 24.0).ceil();
    (0..count as u32).map(move |index| {
        if index == 0 { from } else { from.towards(to, f64::from(index) / count) }
    })
}

#[derive(Default)]
struct Triangles(Vec<Corner>);

impl Triangles {
    fn add(
        &mut self,
        [point, ahead]: [SurfacePoint; 2],
        offset: [f32; 2],
        edge: [f32; 2],
        [red, green, blue]: Rgb,
    ) {
        let [point, ahead] = [point, ahead].map(|own| own.in_space().map(|x| x as f32));
        self.0.push(Corner { point, ahead, offset, edge, colour: [red, green, blue, 255] });
    }

    /// Makes two triangles of the last four corners, which zigzag.
    fn close_quad(&mut self) {
        self.0.extend_from_within(self.0.len() - 3..self.0.len() - 1);
    }

    fn line(&mut self, points: &[SurfacePoint], half_width: f32, colour: Rgb) -> Vec<SurfacePoint> {
        let fine = Vec::from_iter(
            points
                .windows(2)
                .flat_map(|pair| stretches(pair[0], pair[1]))
                .chain(points.last().copied()),
        );
        for pair in fine.windows(2) {
            for (ends, sense) in [([pair[0], pair[1]], 1.0), ([pair[1], pair[0]], -1.0)] {
                [sense, -sense].into_iter().for_each(|side| {
                    self.add(ends, [0.0, side * half_width], [0.0, side * sense], colour)
                });
            }
            self.close_quad();
        }
        fine
    }

    fn disc(&mut self, point: SurfacePoint, radius: f32, colour: Rgb) {
        for edge in [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]] {
            self.add([point; 2], edge.map(|own| radius * own), edge, colour);
        }
        self.close_quad();
    }

    /// A fan from the centre. A face that this would not fill is left blank.
    fn face(
        &mut self,
        centre: SurfacePoint,
        corners: &[SurfacePoint],
        is_curved: bool,
        colour: Rgb,
    ) {
        let sides = || corners.iter().copied().zip(corners.iter().copied().cycle().skip(1));
        let from_centre = Isometry::to(centre).inverse();
        let turn = |(from, to): (SurfacePoint, SurfacePoint)| {
            ((from_centre * to).angle() - (from_centre * from).angle()).sin()
        };
        // A face that is cut short is closed by one side that runs the other way.
        let backward = sides().map(turn).filter(|&turn| turn < 0.0).count();
        if backward.min(corners.len() - backward) > usize::from(corners.len() > 100) {
            return;
        }
        let rim = Vec::from_iter(sides().flat_map(|(from, to)| stretches(from, to)));
        let rings =
            if is_curved { (centre.distance(corners[0]) / STRETCH).ceil().max(1.0) } else { 1.0 };
        for (&from, &to) in rim.iter().zip(rim.iter().cycle().skip(1)) {
            let at = |end: SurfacePoint, ring: u32| {
                if f64::from(ring) == rings {
                    end
                } else {
                    centre.towards(end, f64::from(ring) / rings)
                }
            };
            [centre, at(from, 1), at(to, 1)]
                .into_iter()
                .for_each(|own| self.add([own; 2], [0.0; 2], [0.0; 2], colour));
            for ring in 1..rings as u32 {
                let quad = [at(from, ring), at(to, ring), at(from, ring + 1), at(to, ring + 1)];
                quad.into_iter().for_each(|own| self.add([own; 2], [0.0; 2], [0.0; 2], colour));
                self.close_quad();
            }
        }
    }
}

pub(crate) struct GpuTiling {
    /// Each buffer, with its number of corners.
    buffers: Vec<(wgpu::Buffer, u32)>,
}

impl GpuTiling {
    pub(crate) fn new(renderer: &Renderer, scene: &SurfaceScene, style: &Style) -> Self {
        let (tiling, palette, mut triangles) =
            (&scene.tiling, scene.inks.palette(style), Triangles::default());
        for face in &tiling.faces {
            if let Some(tint) = scene.faces.tint(face.face) {
                let corners = &tiling.points[face.corners.clone()];
                triangles.face(
                    face.centre,
                    corners,
                    tiling.curvature == Curvature::Spherical,
                    palette.tints[tint],
                );
            }
        }
        for ends in tiling.faces.iter().filter(|_| style.dual).flat_map(|face| scene.dual(face)) {
            triangles.line(&ends, 0.7 * LINE, palette.dual);
        }
        for (edge, route) in &tiling.edges {
            let Some((ink, stands_out, is_arrow)) = scene.edge(*edge) else { continue };
            let colour = palette.ink(ink);
            let fine = triangles.line(
                &tiling.points[route.clone()],
                if stands_out { 1.8 * LINE } else { LINE },
                colour,
            );
            let middle = [
                fine[(fine.len() - 1) / 2].towards(fine[fine.len() / 2], 0.5),
                fine[fine.len() / 2 + fine.len() % 2],
            ];
            for offset in
                [[0.5, 0.0], [-0.42, 0.36], [-0.42, -0.36]].into_iter().filter(|_| is_arrow)
            {
                triangles.add(middle, offset, [0.0; 2], colour);
            }
        }
        let usual = scene.usual_room();
        for own in &tiling.vertices {
            let (ink, share) =
                (scene.inks.vertex(own.vertex), (1.75 * own.room / usual).min(1.0) as f32);
            triangles.disc(
                own.point,
                share * DOT * if ink == Ink::Plain { 1.0 } else { 1.4 },
                palette.ink(ink),
            );
        }
        // Any adapter takes a buffer of this many corners.
        let buffer = |part: &[Corner]| {
            (renderer.buffer(part, wgpu::BufferUsages::VERTEX), part.len() as u32)
        };
        Self { buffers: triangles.0.chunks(3 << 20).map(buffer).collect() }
    }

    /// Draws it over nothing, so the page and the disc go under the target.
    pub(crate) fn draw(&self, renderer: &Renderer, lens: &Lens, target: &RenderTarget) {
        let uniform = LensUniform {
            isometry: lens.isometry.matrix().map(|[x, y, z]| [x as f32, y as f32, z as f32, 0.0]),
            radius: lens.radius as f32,
            pole: lens.pole as f32,
            half_size: target.size.map(|side| side as f32 / 2.0),
            is_sphere: (lens.curvature == Curvature::Spherical).into(),
            vertex_radius: lens.vertex_radius as f32,
            padding: [0; 2],
        };
        let (device, uniform) =
            (renderer.device(), renderer.buffer(&[uniform], wgpu::BufferUsages::UNIFORM));
        let pipeline = renderer.pipelines().tiling.get_or_init(|| pipeline(device));
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: uniform.as_entire_binding() }],
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = plain_pass(&mut encoder, &target.picture);
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &group, &[]);
        for (buffer, count) in &self.buffers {
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..*count, 0..1);
        }
        drop(pass);
        renderer.gpu().submit([encoder.finish()]);
    }
}

fn pipeline(device: &wgpu::Device) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(toroidal_shaders::TILING.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let corners = wgpu::VertexBufferLayout {
        array_stride: size_of::<Corner>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2, 3 => Float32x2, 4 => Unorm8x4],
    };
    let blend = Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("vertex"),
            compilation_options: Default::default(),
            buffers: &[Some(corners)],
        },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some("fragment"),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState {
                format: COLOUR,
                blend,
                write_mask: wgpu::ColorWrites::ALL,
            })],
        }),
        multiview_mask: None,
        cache: None,
    })
}
