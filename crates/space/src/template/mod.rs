//! The surface in space that a map is to lie on, with a metric of constant curvature.
//!
//! Each triangle of its mesh is laid out in a frame of its own, and an isometry takes that to each neighbour's. So
//! geometry is done where it is needed, and never far from an origin, where floats would run out.

mod geodesics;
mod group;
mod normal_form;

use std::f64::consts::PI;

use glam::{DMat3, DVec3};
use toroidal_core::unstable::{Isometry, SurfacePoint, closed_surface};
use toroidal_core::{Control, Curvature, Dart, Map, Stopped, Table, Vertex};
use toroidal_packing::packed_radii;

pub(crate) use geodesics::{Spot, direction};
pub(crate) use group::FundamentalGroup;

use crate::mesh::SmoothSurface;
use crate::shapes::shape;

/// Its side i runs from its corner i to the next.
pub(crate) struct Triangle {
    /// The points of the mesh.
    pub(crate) corners: [u32; 3],
    /// The dart of the dual that leaves through each side.
    pub(crate) exits: [Dart; 3],
    /// The columns are its corners in its frame, as vectors in which geodesics are planes.
    vectors: DMat3,
    /// The inverse of that.
    to_weights: DMat3,
}

pub(crate) struct Template {
    pub(crate) surface: SmoothSurface,
    pub(crate) curvature: Curvature,
    /// Its vertices are the triangles. A path on the surface is told by a walk in it.
    pub(crate) dual: Map,
    pub(crate) triangles: Table<Vertex, Triangle>,
    /// For each dart of the dual, from the frame of its head to that of its tail.
    gluings: Table<Dart, Isometry>,
}

/// A flat template gets the area of the hyperbolic one of genus 2, so that the same steps suit both.
const FLAT_AREA: f64 = 4.0 * PI;

/// For each side of a triangle with these `lengths`, the isometry that takes the real axis along it, and the upper
/// half into the triangle.
fn side_frames(lengths: [f64; 3], curvature: Curvature) -> [Isometry; 3] {
    let (sine, half) = (|length| curvature.sin_cos(length).0, lengths.iter().sum::<f64>() / 2.0);
    let round_corner = |side: usize| {
        let [own, next, opposite] = [0, 1, 2].map(|step| sine(half - lengths[(side + step) % 3]));
        let angle = 2.0 * (own * next / (sine(half) * opposite)).sqrt().atan();
        Isometry::shift(lengths[side], curvature) * Isometry::turn(PI - angle, curvature)
    };
    [Isometry::turn(0.0, curvature), round_corner(0), round_corner(0) * round_corner(1)]
}

impl Template {
    /// For the surface of `map`.
    pub(crate) fn new(map: &Map, control: &Control) -> Result<Self, Stopped> {
        let (surface, curvature) =
            (shape(map.genus(), map.is_orientable()), Curvature::of_euler(map.euler()));
        let (count, point) =
            (surface.corners.len(), |node: u32| surface.corners[node as usize].point);
        let mut radii = packed_radii(count, &surface.triangles, curvature, control)?;
        if curvature == Curvature::Flat {
            let scale =
                (FLAT_AREA / radii.iter().map(|own| 12f64.sqrt() * own * own).sum::<f64>()).sqrt();
            radii.iter_mut().for_each(|radius| *radius *= scale);
        }
        // The round sphere has constant curvature as it is.
        let length = |u: u32, v: u32| match map.euler() {
            2 => point(u).angle_between(point(v)),
            _ => radii[u as usize] + radii[v as usize],
        };
        let mesh = closed_surface(count, &surface.triangles).expect("a shape is a closed surface");
        let dual = mesh.dual();
        // For each dart of the dual: the frame of the side that it leaves through, and that side's ends.
        let mut sides =
            Table::filled(dual.graph().dart_count(), (Isometry::turn(0.0, curvature), [0; 2]));
        let triangles = Table::from_iter(mesh.faces().map(|face| {
            let darts = Vec::from_iter(mesh.boundary(face));
            let corners = [0, 1, 2].map(|side| mesh.graph().tail(darts[side]).0);
            let ends = [0, 1, 2].map(|side| [corners[side], corners[(side + 1) % 3]]);
            let frames = side_frames(ends.map(|[u, v]| length(u, v)), curvature);
            let exits = [0, 1, 2].map(|side| darts[side].edge().dart());
            let exits = exits
                .map(|dart| if dual.graph().tail(dart).0 == face.0 { dart } else { dart.twin() });
            (0..3).for_each(|side| sides[exits[side]] = (frames[side], ends[side]));
            let vectors = DMat3::from_cols_array_2d(&frames.map(|own| own.centre().in_space()));
            Triangle { corners, exits, vectors, to_weights: vectors.inverse() }
        }));
        let gluing = |dart: Dart| {
            let ((own, ends), (other, other_ends)) = (sides[dart], sides[dart.twin()]);
            let across = if ends == other_ends {
                Isometry::mirror(curvature)
            } else {
                Isometry::shift(length(ends[0], ends[1]), curvature) * Isometry::turn(PI, curvature)
            };
            own * across * other.inverse()
        };
        let gluings = dual.graph().darts().map(gluing).collect();
        // The surface takes over the numbers of the triangles, and the order of their corners.
        let corners = triangles.values().iter().map(|own: &Triangle| own.corners).collect();
        let surface =
            SmoothSurface::new(surface.corners.iter().map(|own| [own.point, own.normal]), corners);
        Ok(Self { surface, curvature, dual, triangles, gluings })
    }

    /// From the frame at the end of `walk` to that at its start.
    pub(crate) fn isometry(&self, walk: &[Dart]) -> Isometry {
        let start = Isometry::turn(0.0, self.curvature);
        walk.iter().fold(start, |product, &dart| product * self.gluings[dart])
    }

    /// Whether one who leaves a triangle by `exit` has the higher of that side's points on the left, in its frame.
    pub(crate) fn has_higher_point_on_left(&self, exit: Dart) -> bool {
        let own = &self.triangles[self.dual.graph().tail(exit)];
        (0..3)
            .any(|side| own.exits[side] == exit && own.corners[side] < own.corners[(side + 1) % 3])
    }

    /// The weights of the corners of its triangle, with the sum 1.
    pub(crate) fn weights(&self, spot: Spot) -> DVec3 {
        let weights = self.triangles[spot.triangle].to_weights * DVec3::from(spot.point.in_space());
        weights / weights.element_sum()
    }

    pub(crate) fn spot(&self, triangle: Vertex, weights: DVec3) -> Spot {
        let vector = self.triangles[triangle].vectors * weights;
        Spot { triangle, point: SurfacePoint::from_space(vector.into(), self.curvature) }
    }

    pub(crate) fn centre(&self, triangle: Vertex) -> Spot {
        self.spot(triangle, DVec3::new(0.31, 0.33, 0.36))
    }
}
