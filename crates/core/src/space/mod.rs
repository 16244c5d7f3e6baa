//! Drawings of a map on a surface in space: a mesh of triangles, with a path along its sides for each edge.

mod check;
mod intersections;

use std::sync::Arc;

pub use check::{SpaceCheck, SpaceFault, closed_surface};

use crate::{Edge, Error, Map, Table, Vertex};

/// A connected map on a closed mesh. Clones share their storage.
#[derive(Clone, Debug, PartialEq)]
pub struct SpaceDrawing(Arc<Parts>);

#[derive(Debug, PartialEq)]
struct Parts {
    map: Map,
    points: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
    vertices: Table<Vertex, u32>,
    paths: Table<Edge, Vec<u32>>,
}

/// Between these sizes, no product of three coordinates overflows or vanishes. The exact test needs that.
const SIZES: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

impl SpaceDrawing {
    /// `vertices` has a point for each vertex of the `map`, and `paths` has the points that each edge passes, from
    /// its first end to its second. Fails if a point is missing or out of range. All else is left to
    /// [`check`](Self::check).
    pub fn new(
        map: Map,
        points: Vec<[f64; 3]>,
        triangles: Vec<[u32; 3]>,
        vertices: Table<Vertex, u32>,
        paths: Table<Edge, Vec<u32>>,
    ) -> Result<Self, Error> {
        let wrong = |cause: &str| Err(Error::BadDrawing(cause.into()));
        let graph = map.graph();
        let named = triangles.as_flattened().iter().chain(vertices.values());
        let mut named = named.chain(paths.values().iter().flatten());
        if graph.vertex_count() == 0 || !graph.is_connected() {
            wrong("a drawing in space needs a connected graph")
        } else if vertices.len() != graph.vertex_count() || paths.len() != graph.edge_count() {
            wrong("a drawing in space needs a point for each vertex, and a path for each edge")
        } else if paths.values().iter().any(|path| path.len() < 2) {
            wrong("a path in space needs at least two points")
        } else if let Some(point) = named.find(|&&point| point as usize >= points.len()) {
            wrong(&format!("the mesh has no point {point}"))
        } else if points.as_flattened().iter().any(|&x| x != 0.0 && !SIZES.contains(&x.abs())) {
            wrong("a coordinate in space is 0, or of a size from 1e-60 to 1e60")
        } else {
            Ok(Self(Parts { map, points, triangles, vertices, paths }.into()))
        }
    }

    /// The map that is drawn.
    pub fn map(&self) -> &Map {
        &self.0.map
    }

    /// The points of the mesh.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.0.points
    }

    /// Its triangles, by their points.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.0.triangles
    }

    /// The point of `vertex`.
    pub fn vertex(&self, vertex: Vertex) -> u32 {
        self.0.vertices[vertex]
    }

    /// The points of `edge`, from its first end to its second.
    pub fn path(&self, edge: Edge) -> &[u32] {
        &self.0.paths[edge]
    }
}
