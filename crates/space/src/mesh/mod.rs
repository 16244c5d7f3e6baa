//! A mesh whose nodes lie on a smooth surface, with the paths of a graph along its sides.
//!
//! Each node knows its neighbours, counter-clockwise round its own normal. No operation needs more, so the surface
//! need not be orientable, and may pass through itself. None changes the map that the paths draw.

mod faces;
mod remesh;
mod smooth_surface;

use glam::DVec3;
use toroidal_core::unstable::closed_surface;
use toroidal_core::{Edge, Map, Table, Vertex};

pub(crate) use faces::FaceSize;
pub(crate) use smooth_surface::{Site, SmoothSurface};

/// A move may make a triangle as flat as this [`quality`].
const LEAST_QUALITY: f64 = 0.04;
/// One that is flatter must keep this share of its quality. If it could lose none, a tiny part could never swell.
const YIELDING: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// It lies inside a face.
    Free,
    Vertex,
    /// It lies on an edge, between these nodes, in the order of the edge.
    Path(Edge, [usize; 2]),
}

#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) site: Site,
    pub(crate) role: Role,
    /// Its last move.
    pub(crate) velocity: DVec3,
    /// Empty once it is removed.
    pub(crate) ring: Vec<usize>,
}

/// The first nodes are the vertices of the graph. Each path has a node between its ends.
#[derive(Clone)]
pub(crate) struct Mesh<'a> {
    pub(crate) surface: &'a SmoothSurface,
    pub(crate) nodes: Vec<Node>,
}

/// 1 for an equilateral triangle, 0 for a flat one, and less for one that is turned over, as seen along the normals.
/// The corners are counter-clockwise round the normal of the first.
fn quality([a, b, c]: [&Site; 3]) -> f64 {
    let (first, second) = (b.point - a.point, c.point - a.point);
    let squares =
        first.length_squared() + second.length_squared() + b.point.distance_squared(c.point);
    let height =
        |own: &Site| first.cross(second).dot(own.normal) * own.normal.dot(a.normal).signum();
    2.0 * 3f64.sqrt() * height(a).min(height(b)).min(height(c)) / squares.max(f64::MIN_POSITIVE)
}

/// Each node of a `ring` with the next.
pub(crate) fn pairs(ring: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    (0..ring.len()).map(|at| [ring[at], ring[if at + 1 == ring.len() { 0 } else { at + 1 }]])
}

/// Twice the vector area of the triangles round `node`.
pub(crate) fn area_vector(node: usize, ring: &[usize], point: impl Fn(usize) -> DVec3) -> DVec3 {
    pairs(ring).map(|[b, c]| (point(b) - point(node)).cross(point(c) - point(node))).sum()
}

/// The neighbours of each point of a `mesh`, in cyclic order.
pub(crate) fn rings(mesh: &Map) -> Vec<Vec<usize>> {
    let ring = |v| mesh.rotation(v).map(|dart| mesh.graph().head(dart).index()).collect();
    mesh.graph().vertices().map(ring).collect()
}

impl<'a> Mesh<'a> {
    /// `None` unless the `triangles` make a closed surface.
    pub(crate) fn new(
        surface: &'a SmoothSurface,
        sites: &[Site],
        triangles: &[[u32; 3]],
    ) -> Option<Self> {
        let node = |(index, ring): (usize, Vec<usize>)| {
            let mut site = sites[index];
            site.normal *=
                area_vector(index, &ring, |own| sites[own].point).dot(site.normal).signum();
            Node { site, role: Role::Free, velocity: DVec3::ZERO, ring }
        };
        let rings = rings(&closed_surface(sites.len(), triangles)?);
        Some(Self { surface, nodes: rings.into_iter().enumerate().map(node).collect() })
    }

    /// Makes the first nodes the vertices of a graph, whose edges have these `paths`.
    pub(crate) fn set_graph(&mut self, vertex_count: usize, paths: &Table<Edge, Vec<usize>>) {
        self.nodes[..vertex_count].iter_mut().for_each(|node| node.role = Role::Vertex);
        for (edge, path) in paths.iter() {
            if let [first, last] = path[..] {
                let middle = self.split(first, last);
                self.nodes[middle].role = Role::Path(edge, [first, last]);
            }
            path.windows(3)
                .for_each(|own| self.nodes[own[1]].role = Role::Path(edge, [own[0], own[2]]));
        }
    }

    pub(crate) fn point(&self, node: usize) -> DVec3 {
        self.nodes[node].site.point
    }

    /// The nodes of each of the graph's edges, with both ends.
    pub(crate) fn paths(&self, edge_count: usize) -> Table<Edge, Vec<usize>> {
        let mut paths = Table::filled(edge_count, Vec::new());
        let next = |&node: &usize| match self.nodes[node].role {
            Role::Path(_, [_, next]) => Some(next),
            _ => None,
        };
        for (index, node) in self.nodes.iter().enumerate() {
            if let Role::Path(edge, [before, _]) = node.role
                && self.nodes[before].role == Role::Vertex
            {
                paths[edge] =
                    [before].into_iter().chain(std::iter::successors(Some(index), next)).collect();
            }
        }
        paths
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = (Vertex, &Site)> {
        let vertices = self.nodes.iter().take_while(|node| node.role == Role::Vertex);
        vertices.enumerate().map(|(index, node)| (Vertex::new(index), &node.site))
    }

    pub(crate) fn triangles(&self) -> Vec<[u32; 3]> {
        let all = self.nodes.iter().enumerate().flat_map(|(a, node)| {
            pairs(&node.ring).filter(move |&[b, c]| a < b && a < c).map(move |[b, c]| [a, b, c])
        });
        all.map(|corners| corners.map(|own| own as u32)).collect()
    }

    /// The least quality of the triangles round `node`, if that stood at `site`.
    fn worst_at(&self, node: usize, site: &Site) -> f64 {
        let of = |[b, c]: [usize; 2]| quality([site, &self.nodes[b].site, &self.nodes[c].site]);
        pairs(&self.nodes[node].ring).map(of).fold(1.0, f64::min)
    }

    /// Moves `node` along the surface, by as much of `step` as turns no triangle over.
    pub(crate) fn shift(&mut self, node: usize, step: DVec3) {
        let (old, mut before) = (self.nodes[node].site, None);
        let step = step.reject_from_normalized(old.normal);
        let squares = self.nodes[node]
            .ring
            .iter()
            .map(|&other| self.point(other).distance_squared(old.point));
        // A node of the overlay starts under the surface. In a tiny part it must rise by tiny steps.
        let most_rise = 0.1 * squares.fold(f64::MAX, f64::min).sqrt();
        let moved = [1.0, 0.4, 0.1].into_iter().find_map(|share| {
            let target = old.point + share * step;
            let mut site = self.surface.project(old, target);
            site.point = target + (site.point - target).clamp_length_max(most_rise);
            let worst = self.worst_at(node, &site);
            let is_sound = worst >= LEAST_QUALITY || {
                let before = *before.get_or_insert_with(|| self.worst_at(node, &old));
                worst >= before.min(YIELDING * before)
            };
            is_sound.then_some(site)
        });
        let own = &mut self.nodes[node];
        own.site = moved.unwrap_or(old);
        own.velocity = own.site.point - old.point;
    }
}
