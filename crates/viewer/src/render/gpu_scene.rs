//! A scene in the GPU's memory. A large one is sorted into patches, and only those in sight are drawn.

use std::ops::Range;
use std::sync::Mutex;

use glam::DVec3;
use rayon::prelude::*;
use toroidal::graphs::{Point, Vertex};
use toroidal::io::Scene;
use toroidal_figure::unstable::{Geometry, Ink, SceneView, Stroke};
use wgpu::BufferUsages;

use super::Renderer;
use super::frame::BARE;
use super::pieces::{MeshCorner, Piece, PieceKind};
use crate::Error;

/// A piece spans at most this share of a turn, the finest that the budget allows.
pub(super) const STEPS: [f64; 4] = [1.0 / 192.0, 1.0 / 64.0, 1.0 / 32.0, 0.5];
/// At each of the finer steps, the pieces that curving may add.
const BUDGETS: [usize; 3] = [40_000, 1_000_000, 4_000_000];
/// With more pieces than this, a scene has patches and a level of detail.
const LARGE: usize = 60_000;
const PATCHES_A_SIDE: usize = 32;
pub(super) const LAYERS: usize = 3;

pub(crate) struct GpuScene {
    pub(crate) scene: Scene,
    pub(crate) nodes: wgpu::Buffer,
    pub(super) pieces: wgpu::Buffer,
    /// The corners of the triangles of its mesh, and their number.
    pub(super) mesh: Option<(wgpu::Buffer, u32)>,
    /// Where each patch of each layer starts.
    starts: Vec<u32>,
    /// The patches along a side of the cell: 1 unless the scene is large and still.
    pub(super) side: usize,
    /// Whether the edges are too many and long to follow the surface, so that only the skin shows them.
    pub(super) is_coarse: bool,
    pub(super) is_large: bool,
    pub(super) skin: Mutex<Option<Skin>>,
}

impl GpuScene {
    /// A scene that `will_move` gets no level of detail, and pieces to spare for edges that grow.
    pub(crate) fn new(renderer: &Renderer, scene: Scene, will_move: bool) -> Result<Self, Error> {
        let (geometry, limits) = (scene.as_ref(), renderer.device().limits());
        let total = |step: f64| {
            geometry.strokes.par_iter().map(|stroke| geometry.pieces(stroke, step)).sum::<usize>()
        };
        let level = (0..BUDGETS.len())
            .find(|&level| total(STEPS[level]) <= geometry.strokes.len() + BUDGETS[level]);
        let step = STEPS[level.unwrap_or(BUDGETS.len())];
        let least =
            if will_move { (BUDGETS[0] / geometry.strokes.len().max(1)).min(64) } else { 0 };
        let most_bytes = (size_of::<Piece>()
            * (total(step) + geometry.strokes.len() + geometry.nodes.len()))
            as u64;
        let node_bytes = (size_of::<[f32; 4]>() * geometry.nodes.len()) as u64;
        let triangles = geometry.mesh.as_ref().map_or(0, |mesh| mesh.triangles.len());
        if most_bytes.max((3 * size_of::<MeshCorner>() * triangles) as u64)
            > limits.max_buffer_size.min(1 << 31)
            || node_bytes > limits.max_storage_buffer_binding_size
        {
            let (adapter, vertices) = (renderer.adapter(), geometry.graph.vertex_count());
            return Err(Error::TooLarge(format!(
                "{vertices} vertices and their edges do not fit in the buffers of {adapter}; a flat PNG can show them"
            )));
        }

        let strokes = geometry
            .strokes
            .iter()
            .flat_map(|stroke| Piece::of(stroke, geometry.pieces(stroke, step).max(least)));
        let pieces = Vec::from_iter(strokes.chain(balls(geometry)));
        let is_large = pieces.len() > LARGE && geometry.strokes.len() > LARGE / 8 && !will_move;
        let side = if is_large && geometry.cell.is_some() { PATCHES_A_SIDE } else { 1 };
        let keys = pieces.par_iter().map(|piece| {
            (piece.layer() * side * side + SceneView::patch_of(piece.middle(geometry), side)) as u32
        });
        let (pieces, starts) = sorted_by(&pieces, &Vec::from_par_iter(keys), LAYERS * side * side);
        let nodes = Vec::from_iter(
            (0..geometry.nodes.len())
                .map(|index| node(geometry, index, geometry.nodes[index].point)),
        );
        Ok(Self {
            nodes: renderer.buffer(
                &nodes,
                BufferUsages::STORAGE | BufferUsages::COPY_DST | BufferUsages::COPY_SRC,
            ),
            pieces: renderer.buffer(&pieces, BufferUsages::VERTEX),
            mesh: mesh_corners(geometry)
                .map(|own| (renderer.buffer(&own, BufferUsages::VERTEX), own.len() as u32)),
            starts,
            side,
            is_coarse: level.is_none(),
            is_large,
            skin: Mutex::default(),
            scene,
        })
    }

    /// The pieces of a run of patches.
    pub(super) fn range(&self, layer: usize, patches: Range<usize>) -> Range<u32> {
        let first = layer * self.side * self.side;
        self.starts[first + patches.start]..self.starts[first + patches.end]
    }

    /// Shows `vertex` at the nearest copy of `position`, until the next scene comes.
    pub(crate) fn nudge(&self, renderer: &Renderer, vertex: Vertex, position: Point) {
        let geometry = self.scene.as_ref();
        let [x, y] = [0, 1].map(|axis| {
            position[axis] - (position[axis] - geometry.nodes[vertex.index()].point[axis]).round()
        });
        let node = node(geometry, vertex.index(), [x, y, 0.0]);
        renderer.queue().write_buffer(
            &self.nodes,
            (size_of_val(&node) * vertex.index()) as u64,
            bytemuck::bytes_of(&node),
        );
    }
}

fn node(geometry: &Geometry, index: usize, point: [f64; 3]) -> [f32; 4] {
    geometry.centred(DVec3::from(point)).as_vec3().extend(geometry.nodes[index].room).into()
}

fn mesh_corners(geometry: &Geometry) -> Option<Vec<MeshCorner>> {
    let mesh = geometry.mesh.as_ref()?;
    let corners = |triangle: usize| {
        let tint = mesh.tint(triangle).unwrap_or(BARE) as u32;
        mesh.corners(triangle).map(|(point, normal)| MeshCorner {
            point: geometry.centred(point).as_vec3().into(),
            normal: normal.as_vec3().into(),
            tint,
        })
    };
    Some((0..mesh.triangles.len()).flat_map(corners).collect())
}

fn balls(geometry: &Geometry) -> impl Iterator<Item = Piece> {
    let count = geometry.graph.vertex_count() as u32;
    // On a mesh an edge bends too gently to need joints.
    let is_bend = move |stroke: &&Stroke| {
        stroke.ends[0] >= count && stroke.ink != Ink::Dual && geometry.mesh.is_none()
    };
    let bends = geometry.strokes.iter().filter(is_bend);
    bends
        .map(|stroke| Piece::ball(stroke.ends[0], stroke.ink, PieceKind::Joint))
        .chain(
            geometry.dual_vertices.iter().map(|&node| Piece::ball(node, Ink::Dual, PieceKind::Dot)),
        )
        .chain(geometry.graph.vertices().map(|v| {
            let is_square = geometry.inks.is_square(v);
            let kind = if is_square { PieceKind::SquareVertex } else { PieceKind::Vertex };
            Piece::ball(v.0, geometry.inks.vertex(v), kind)
        }))
}

/// A stable sort by keys below `count`, and where each key starts.
fn sorted_by(pieces: &[Piece], keys: &[u32], count: usize) -> (Vec<Piece>, Vec<u32>) {
    let mut starts = vec![0; count + 2];
    keys.iter().for_each(|&key| starts[key as usize + 2] += 1);
    (2..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
    let mut sorted = bytemuck::zeroed_vec(pieces.len());
    for (&piece, &key) in pieces.iter().zip(keys) {
        sorted[starts[key as usize + 1] as usize] = piece;
        starts[key as usize + 1] += 1;
    }
    (sorted, starts)
}

/// The texture of the sheet, which `skin` paints.
pub(super) struct Skin {
    /// What it was painted with.
    pub(super) palette: toroidal_figure::unstable::Palette,
    pub(super) has_edges: bool,
    pub(super) texture: wgpu::Texture,
}
