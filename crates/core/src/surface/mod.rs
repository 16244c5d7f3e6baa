//! Drawings of a map in the geometry of its own surface: one polygon for each face.

mod centre;
mod check;
mod dirichlet;
mod domain;
mod isometry;
mod laying_out;
mod plane;
pub(crate) mod point_set;
pub(crate) mod regular_polygons;
mod system_of_loops;
mod tiling;

use std::ops::Range;
use std::sync::Arc;

pub use check::{SURFACE_TOLERANCE, SurfaceCheck};
pub use dirichlet::DomainSide;
pub use domain::Domain;
pub use isometry::{Curvature, Isometry, SurfacePoint};
pub use tiling::{Tiling, TilingFace, TilingVertex, ViewRange, Viewpoint};

use crate::{Error, Face, Flag, Map, Table, Vertex};

/// A corner of a tile.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Corner {
    /// The flag by which the tile's boundary leaves a vertex here; `None` at a bend.
    pub flag: Option<Flag>,
    /// On the unit sphere, or else in the plane or the Poincaré disc with a third coordinate 0.
    pub point: [f64; 3],
}

impl Corner {
    /// A corner with these fields.
    pub fn new(flag: Option<Flag>, point: [f64; 3]) -> Self {
        Self { flag, point }
    }
}

/// A connected map with a *tile* for each face: a polygon with geodesic sides, counter-clockwise.
/// Clones share their storage.
#[derive(Clone, Debug, PartialEq)]
pub struct SurfaceDrawing(Arc<Tiles>);

#[derive(Debug, PartialEq)]
struct Tiles {
    map: Map,
    curvature: Curvature,
    corners: Vec<Corner>,
    ranges: Table<Face, Range<u32>>,
    /// For each flag, the corner at its vertex. The boundary leaves that along the flag's edge, or
    /// arrives along it.
    corner_of: Table<Flag, u32>,
    is_loose: Table<Face, bool>,
}

impl SurfaceDrawing {
    /// Fails unless the `tiles`, in any order, walk once round each face of a connected `map`. Those at
    /// the indices `loose` stand apart from the others.
    pub fn new(map: Map, tiles: Vec<Vec<Corner>>, loose: &[usize]) -> Result<Self, Error> {
        let wrong = |cause: &str| Error::BadDrawing(cause.into());
        if map.graph().edge_count() == 0 || !map.graph().is_connected() {
            return Err(wrong("a drawing on a surface needs a connected graph with an edge"));
        }
        let not_faces = || wrong("the tiles are not the faces of the embedding");
        let mut own = Tiles {
            curvature: Curvature::of_euler(map.euler()),
            corners: Vec::with_capacity(map.graph().dart_count()),
            ranges: Table::filled(map.face_count(), 0..0),
            corner_of: Table::filled(2 * map.graph().dart_count(), u32::MAX),
            is_loose: Table::filled(map.face_count(), false),
            map,
        };
        let (mut faces, map) = (Vec::new(), &own.map);
        for tile in tiles {
            let start = own.corners.len() as u32;
            let at_vertices =
                Vec::from_iter((start..).zip(&tile).filter_map(|(at, own)| Some((at, own.flag?))));
            for (&(at, flag), &(next_at, next)) in
                at_vertices.iter().zip(at_vertices.iter().cycle().skip(1))
            {
                if flag.dart().index() >= map.graph().dart_count()
                    || map.other_edge(map.other_vertex(flag)) != next
                    || own.corner_of[flag] != u32::MAX
                {
                    return Err(not_faces());
                }
                (own.corner_of[flag], own.corner_of[map.other_vertex(flag)]) = (at, next_at);
            }
            faces.push(map.face_of(at_vertices.first().ok_or_else(not_faces)?.1));
            own.corners.extend(tile);
            own.ranges[faces[faces.len() - 1]] = start..own.corners.len() as u32;
        }
        if faces.len() != map.face_count() {
            return Err(not_faces());
        } else if !own.corners.iter().flat_map(|corner| corner.point).all(f64::is_finite) {
            return Err(wrong("a corner of a tile is not finite"));
        }
        for &index in loose {
            own.is_loose
                [*faces.get(index).ok_or_else(|| wrong("a loose tile does not exist"))?] = true;
        }
        Ok(Self(own.into()))
    }

    /// The map that is drawn.
    pub fn map(&self) -> &Map {
        &self.0.map
    }

    /// The geometry that it is drawn in.
    pub fn curvature(&self) -> Curvature {
        self.0.curvature
    }

    /// The corners of the tile of `face`.
    pub fn tile(&self, face: Face) -> &[Corner] {
        let Range { start, end } = self.0.ranges[face];
        &self.0.corners[start as usize..end as usize]
    }

    /// The vertex at `corner`; `None` at a bend.
    pub fn vertex(&self, corner: &Corner) -> Option<Vertex> {
        corner.flag.map(|flag| self.map().graph().tail(flag.dart()))
    }

    /// The faces that lie too near the rim for `f64`. Their tiles have the right shape, but stand round
    /// the origin. All other tiles fit together.
    pub fn loose_faces(&self) -> impl Iterator<Item = Face> {
        self.map().faces().filter(|&face| self.0.is_loose[face])
    }

    fn point(&self, corner: &Corner) -> SurfacePoint {
        SurfacePoint::new(corner.point, self.curvature())
    }

    /// The mean of the corners of a tile.
    fn tile_centre(&self, face: Face) -> SurfacePoint {
        // It is taken from the first corner, since far from the origin the sum would cancel.
        let (tile, curvature) = (self.tile(face), self.curvature());
        let there = Isometry::to(self.point(&tile[0]));
        let seen = |corner: &Corner| (there.inverse() * self.point(corner)).in_space();
        let mut sum = [0.0; 3];
        for (one, other) in tile.iter().map(seen).zip(tile.iter().cycle().skip(1).map(seen)) {
            // On the sphere, the normals of the sides also serve a tile that fills half of it.
            let normal = |i: usize| {
                one[(i + 1) % 3] * other[(i + 2) % 3] - one[(i + 2) % 3] * other[(i + 1) % 3]
            };
            sum = [0, 1, 2].map(|i| {
                sum[i] + if curvature == Curvature::Spherical { normal(i) } else { one[i] }
            });
        }
        let centre = there * SurfacePoint::from_space(sum, curvature);
        if centre.size().is_finite() { centre } else { there.centre() }
    }

    /// The corners along the edge of `flag`, from its vertex on, and whether that is against the order
    /// of the tile.
    fn side(&self, flag: Flag) -> (impl Iterator<Item = &Corner> + Clone, bool) {
        let Range { start, end } = self.0.ranges[self.map().face_of(flag)];
        let (first, count) = (self.0.corner_of[flag], end - start);
        let is_backward = self.0.corners[first as usize].flag != Some(flag);
        let step = if is_backward { count - 1 } else { 1 };
        let corner = move |at: u32| &self.0.corners[at as usize];
        let next = move |&(at, is_first): &(u32, bool)| {
            (is_first || corner(at).flag.is_none())
                .then_some((start + (at - start + step) % count, false))
        };
        (
            std::iter::successors(Some((first, true)), next).map(move |(at, _)| corner(at)),
            is_backward,
        )
    }

    /// Takes the origin to the vertex of `flag`, the real axis along its edge, and the upper half into
    /// its tile.
    fn frame(&self, flag: Flag) -> Isometry {
        let (mut corners, is_backward) = self.side(flag);
        let origin = SurfacePoint::origin(self.curvature());
        let [from, to] =
            [(); 2].map(|()| corners.next().map_or(origin, |corner| self.point(corner)));
        let along = Isometry::along(from, to);
        if is_backward { along * Isometry::mirror(self.curvature()) } else { along }
    }

    /// The face across the edge of `flag`, and the isometry that brings its tile up to that of `flag`.
    fn across(&self, flag: Flag) -> (Face, Isometry) {
        let other = flag.other_face();
        let gluing =
            self.frame(flag) * Isometry::mirror(self.curvature()) * self.frame(other).inverse();
        (self.map().face_of(other), gluing)
    }

    fn flags(&self, face: Face) -> impl Iterator<Item = Flag> {
        self.tile(face).iter().filter_map(|corner| corner.flag)
    }
}
