//! A scene as meshes in the coordinates of its torus or its points, for OBJ and glTF.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, Vec3Swizzles};
use toroidal_core::Vertex;

use super::view::SPACE_RADIUS;
use super::{RolledCell, SceneView, Stroke};
use crate::palette::{Ink, Rgb};

/// Curves are followed in steps of this share of a turn.
const STEP: f64 = 1.0 / 96.0;
const SURFACE_STEPS: usize = 96;
/// With more edges than this, tubes would make the file too heavy, and lines stand for them.
const MOST_TUBES: usize = 5000;
const TUBE_SIDES: usize = 8;
const BALL_SIDES: usize = 16;

/// What the indices of a mesh make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Primitive {
    /// A point each.
    Points,
    /// A line for each two.
    Lines,
    /// A triangle for each three.
    #[default]
    Triangles,
}

/// One part of a 3D model.
#[derive(Debug, Default)]
pub struct Mesh {
    /// What it is made of.
    pub primitive: Primitive,
    /// Its points.
    pub positions: Vec<DVec3>,
    /// For triangles, one for each position.
    pub normals: Vec<DVec3>,
    /// For the surface: where each position is in the cell.
    pub flats: Vec<DVec2>,
    /// Into `positions`.
    pub indices: Vec<u32>,
}

impl Mesh {
    /// Adds rings of `sides` points with their normals, and the triangles between them.
    fn add_rings(&mut self, sides: usize, points: impl Iterator<Item = (DVec3, DVec3)>) {
        let first = self.positions.len();
        points.for_each(|(position, normal)| {
            self.positions.push(position);
            self.normals.push(normal);
        });
        for own in first..self.positions.len() - sides {
            let next = own - (own - first) % sides + (own - first + 1) % sides;
            self.indices.extend(
                [own, next, next + sides, own, next + sides, own + sides].map(|index| index as u32),
            );
        }
    }

    fn add_ball(&mut self, centre: DVec3, radius: f64) {
        let normals = (0..=BALL_SIDES / 2).flat_map(|ring| {
            let (width, height) = (2.0 * PI * ring as f64 / BALL_SIDES as f64).sin_cos();
            circle(BALL_SIDES).map(move |around| (width * around).extend(-height))
        });
        self.add_rings(BALL_SIDES, normals.map(|normal| (centre + radius * normal, normal)));
    }

    /// A tube through `path`, with the radius that `radius` gives for each of its points.
    fn add_tube(&mut self, path: &[DVec3], radius: impl Fn(usize) -> f64) {
        let mut aside = DVec3::ZERO;
        let rings = (0..path.len()).flat_map(|index| {
            let ahead = (path[(index + 1).min(path.len() - 1)] - path[index.saturating_sub(1)])
                .normalize_or(DVec3::Z);
            aside =
                aside.reject_from_normalized(ahead).normalize_or(ahead.any_orthonormal_vector());
            let (aside, centre, radius) = (aside, path[index], radius(index));
            circle(TUBE_SIDES)
                .map(move |around| around.x * aside + around.y * ahead.cross(aside))
                .map(move |normal| (centre + radius * normal, normal))
        });
        self.add_rings(TUBE_SIDES, rings);
    }
}

fn circle(sides: usize) -> impl Iterator<Item = DVec2> {
    (0..sides).map(move |side| DVec2::from_angle(TAU * side as f64 / sides as f64))
}

impl SceneView<'_> {
    /// Where the point of a node lies in the model. A scene in space keeps its own coordinates.
    pub fn model_point(&self, point: DVec3) -> DVec3 {
        self.surface.map_or(point, |surface| surface.at(point.xy()))
    }

    /// Points along `stroke`, close enough to follow the surface.
    pub fn path(&self, stroke: &Stroke) -> Vec<DVec3> {
        let ([from, to], count) = (self.geometry.span(stroke), self.geometry.pieces(stroke, STEP));
        (0..=count)
            .map(|step| self.model_point(from.lerp(to, step as f64 / count as f64)))
            .collect()
    }

    /// Its surface in parts of one colour each. The torus is one part, whose tints are a texture.
    pub fn tinted_meshes(&self) -> Vec<(Rgb, Mesh)> {
        let Some(surface) = &self.geometry.mesh else {
            return Vec::from_iter(self.surface_mesh().map(|torus| (self.palette.surface, torus)));
        };
        let (mut parts, mut numbers) = (BTreeMap::<_, Mesh>::new(), HashMap::new());
        for (triangle, points) in surface.triangles.iter().enumerate() {
            let tint = surface.tint(triangle);
            let part = parts.entry(tint).or_default();
            // Where a surface has one side, a point needs both normals.
            for (&point, (position, normal)) in points.iter().zip(surface.corners(triangle)) {
                let key = (tint, point, normal == surface.normals[point as usize]);
                let number = *numbers.entry(key).or_insert_with(|| {
                    part.positions.push(position);
                    part.normals.push(normal);
                    part.positions.len() as u32 - 1
                });
                part.indices.push(number);
            }
        }
        let colour =
            |tint: Option<usize>| tint.map_or(self.palette.surface, |own| self.palette.tints[own]);
        parts.into_iter().map(|(tint, part)| (colour(tint), part)).collect()
    }

    /// Its whole surface, if it has one.
    pub fn surface_mesh(&self) -> Option<Mesh> {
        if let Some(surface) = &self.geometry.mesh {
            let (positions, normals) = (surface.points.clone(), surface.normals.clone());
            return Some(Mesh {
                positions,
                normals,
                indices: surface.triangles.concat(),
                ..Mesh::default()
            });
        }
        let surface = self.surface?;
        let flats = Vec::from_iter(RolledCell::lattice(SURFACE_STEPS, 0.0));
        Some(Mesh {
            primitive: Primitive::Triangles,
            positions: flats.iter().map(|&flat| surface.at(flat)).collect(),
            normals: flats.iter().map(|&flat| surface.normal(flat)).collect(),
            indices: RolledCell::triangles(SURFACE_STEPS)
                .flatten()
                .map(|corner| corner as u32)
                .collect(),
            flats,
        })
    }

    /// The vertices of each colour, and the edges.
    pub fn graph_meshes(&self) -> [BTreeMap<Ink, Mesh>; 2] {
        let geometry = self.geometry;
        // On a mesh, the many short strokes of an edge make one tube.
        let are_joined = |a: &Stroke, b: &Stroke| geometry.mesh.is_some() && a.edge == b.edge;
        let most = if geometry.mesh.is_some() { 8 * MOST_TUBES } else { MOST_TUBES };
        let is_solid = geometry.strokes.len().max(geometry.nodes.len()) <= most;
        let unit = if self.surface.is_some() { 1.0 } else { geometry.bounds.1 / SPACE_RADIUS };
        let room = |node: usize| unit * f64::from(geometry.nodes[node].room);
        let ball = if self.holds_labels { 0.6 * self.ball } else { self.ball };
        let mut by_ink = BTreeMap::<Ink, Mesh>::new();
        for (index, node) in geometry.nodes[..geometry.graph.vertex_count()].iter().enumerate() {
            let vertices = by_ink.entry(geometry.inks.vertex(Vertex::new(index))).or_default();
            if is_solid {
                vertices.add_ball(self.model_point(node.point.into()), ball * room(index));
            } else {
                vertices.primitive = Primitive::Points;
                vertices.indices.push(vertices.positions.len() as u32);
                vertices.positions.push(self.model_point(node.point.into()));
            }
        }
        for &node in geometry.dual_vertices.iter().filter(|_| is_solid) {
            let centre = self.model_point(geometry.nodes[node as usize].point.into());
            by_ink
                .entry(Ink::Dual)
                .or_default()
                .add_ball(centre, Self::DUAL_DOT * self.line * room(node as usize));
        }
        let mut edges = BTreeMap::<Ink, Mesh>::new();
        for strokes in geometry.strokes.chunk_by(are_joined) {
            let stroke = &strokes[0];
            let (mesh, mut path) = (edges.entry(stroke.ink).or_default(), self.path(stroke));
            path.extend(strokes[1..].iter().flat_map(|later| self.path(later).split_off(1)));
            if is_solid {
                let radius = self.half_width(stroke)
                    * room(stroke.ends[0] as usize).midpoint(room(stroke.ends[1] as usize));
                mesh.add_tube(&path, |_| radius);
                if strokes.iter().any(|own| own.is_arrow) {
                    let [from, to] = [path[(path.len() - 1) / 2], path[(path.len() - 1) / 2 + 1]];
                    let middle = from.midpoint(to);
                    let ahead = 4.0 * radius * (to - from).normalize_or_zero();
                    mesh.add_tube(
                        &[middle - 1.01 * ahead, middle - ahead, middle + ahead],
                        |ring| if ring == 1 { 3.0 * radius } else { 0.0 },
                    );
                }
            } else {
                let first = mesh.positions.len() as u32;
                mesh.primitive = Primitive::Lines;
                mesh.indices
                    .extend((first + 1..first + path.len() as u32).flat_map(|end| [end - 1, end]));
                mesh.positions.extend(path);
            }
        }
        [by_ink, edges]
    }
}
