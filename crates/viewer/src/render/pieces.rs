//! The instances that `pieces.wgsl` draws. They name nodes and hold no positions, so a vertex moves
//! by one write, or by a compute stage.

use bytemuck::{Pod, Zeroable};
use toroidal_figure::unstable::{Geometry, Ink, Stroke};

/// It is added to the ink of a wide line.
const BOLD: u16 = 256;

#[derive(Clone, Copy)]
pub(super) enum PieceKind {
    Line,
    Arrow,
    Vertex,
    Dot,
    Joint,
    SquareVertex,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Piece {
    ends: [u32; 2],
    wrap: [i16; 2],
    /// Which piece of its stroke this is, and of how many.
    part: [u16; 2],
    ink: u16,
    kind: u16,
}

impl Piece {
    pub(super) const ATTRIBUTES: [wgpu::VertexAttribute; 4] =
        wgpu::vertex_attr_array![0 => Uint32x2, 1 => Sint16x2, 2 => Uint16x2, 3 => Uint16x2];

    pub(super) fn ball(node: u32, ink: Ink, kind: PieceKind) -> Self {
        Self { ends: [node; 2], wrap: [0; 2], part: [0, 1], ink: ink.index(), kind: kind as u16 }
    }

    /// `stroke` in `count` pieces, and its arrowhead.
    pub(super) fn of(stroke: &Stroke, count: usize) -> impl Iterator<Item = Self> + use<> {
        let count = count as u16;
        let wrap = [stroke.wrap.0, stroke.wrap.1].map(|x| x.clamp(-0x7fff, 0x7fff) as i16);
        let first = Self {
            ends: stroke.ends,
            wrap,
            part: [0, count],
            ink: stroke.ink.index() + if stroke.is_bold { BOLD } else { 0 },
            kind: PieceKind::Line as u16,
        };
        // With an odd count, one piece lies in the very middle.
        let arrow = stroke.is_arrow.then_some(Self {
            part: [count / 2, count | 1],
            kind: PieceKind::Arrow as u16,
            ..first
        });
        (0..count).map(move |index| Self { part: [index, count], ..first }).chain(arrow)
    }

    /// Later layers cover earlier ones: the dual, edges, and vertices.
    pub(super) fn layer(&self) -> usize {
        if self.kind > PieceKind::Arrow as u16 {
            2
        } else {
            usize::from(self.ink != Ink::Dual.index())
        }
    }

    pub(super) fn middle(&self, geometry: &Geometry) -> glam::DVec3 {
        let [from, to] =
            self.ends.map(|node| glam::DVec3::from(geometry.nodes[node as usize].point));
        let wrap = glam::DVec3::new(self.wrap[0].into(), self.wrap[1].into(), 0.0);
        from.lerp(to + wrap, (f64::from(self.part[0]) + 0.5) / f64::from(self.part[1]))
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct FanCorner {
    pub(super) flat: [f32; 2],
    pub(super) colour: [f32; 4],
}

impl FanCorner {
    pub(super) const ATTRIBUTES: [wgpu::VertexAttribute; 2] =
        wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x4];
}

/// A corner of a triangle in `mesh.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct MeshCorner {
    pub(super) point: [f32; 3],
    pub(super) normal: [f32; 3],
    pub(super) tint: u32,
}

impl MeshCorner {
    pub(super) const ATTRIBUTES: [wgpu::VertexAttribute; 3] =
        wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Uint32];
}

/// The vertices of a quad, from which the shader reads its copy of the cell and whether it is hidden.
pub(super) fn first_vertices([x, y]: [i32; 2], is_hidden: bool) -> std::ops::Range<u32> {
    let first = 4 * (x + 1 + 3 * (y + 1) + 9 * i32::from(is_hidden)) as u32;
    first..first + 4
}
