//! Tests in floats that the tiles of a drawing make its surface.
//!
//! They do if each tile turns once round, glued sides are equally long, and the angles add up to one turn
//! at each vertex and each bend.

use std::f64::consts::{PI, TAU};
use std::fmt;

use rayon::prelude::*;
use serde::ser::SerializeMap;

use super::{Corner, Curvature, Isometry, SurfaceDrawing};
use crate::{Edge, Face, Flag, Table};

/// Lengths agree to this share, and angles to so many radians.
pub const SURFACE_TOLERANCE: f64 = 1e-5;

/// How many parts of a [`SurfaceDrawing`] miss the tolerance of 10⁻⁵.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SurfaceCheck {
    /// Tiles that are folded or clockwise, have a side of no length, or have a corner off the surface.
    pub tiles: usize,
    /// Vertices whose angles are not one full turn.
    pub vertices: usize,
    /// Edges whose two sides differ in length or in their bends.
    pub edges: usize,
}

impl SurfaceCheck {
    /// Whether there is no fault.
    pub fn passes(&self) -> bool {
        *self == Self::default()
    }

    /// One line for each kind of fault.
    pub fn faults(&self) -> Vec<String> {
        let kinds = [
            ("tiles that are folded, clockwise or degenerate", self.tiles),
            ("vertices that lack one full turn", self.vertices),
            ("edges whose glued sides differ", self.edges),
        ];
        kinds
            .iter()
            .filter(|kind| kind.1 > 0)
            .map(|(what, count)| format!("{what}: {count}"))
            .collect()
    }
}

/// The object of `check --json`.
impl serde::Serialize for SurfaceCheck {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("checked_to", &self.passes().then_some(SURFACE_TOLERANCE))?;
        object.serialize_entry("faults", &self.faults())?;
        object.end()
    }
}

impl fmt::Display for SurfaceCheck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.passes() { "checked to" } else { "misses the tolerance of" };
        write!(out, "embedding checked exactly, geometry {verb} {SURFACE_TOLERANCE:e}")
    }
}

fn is_near(value: f64, wanted: f64, scale: f64) -> bool {
    (value - wanted).abs() <= SURFACE_TOLERANCE * scale
}

impl SurfaceDrawing {
    /// Tests the geometry, on the very numbers that are written out. Linear time.
    pub fn check(&self) -> SurfaceCheck {
        let (map, graph) = (self.map(), self.map().graph());
        let angles =
            Table::<Face, _>::from_fn(map.face_count(), |face| {
                let tile = self.tile(face);
                let at = |index: usize| &tile[index % tile.len()];
                Vec::from_iter((0..tile.len()).map(|index| {
                    self.angle([at(index + tile.len() - 1), at(index), at(index + 1)])
                }))
            });
        let mut turns = Table::filled(graph.vertex_count(), 0.0);
        for face in map.faces() {
            for (corner, angle) in self.tile(face).iter().zip(&angles[face]) {
                self.vertex(corner).into_iter().for_each(|v| turns[v] += angle);
            }
        }
        let is_folded = |face: &Face| {
            let excess = angles[*face].iter().map(|angle| angle - PI).sum::<f64>() + TAU;
            let fits = match self.curvature() {
                Curvature::Flat => is_near(excess, 0.0, 1.0),
                other => other.sign() * excess > -SURFACE_TOLERANCE,
            };
            !fits
        };
        let edges = (0..graph.edge_count()).into_par_iter().map(Edge::new);
        SurfaceCheck {
            tiles: map.faces().filter(is_folded).count(),
            vertices: turns.values().iter().filter(|&&turn| !is_near(turn, TAU, 1.0)).count(),
            edges: edges.filter(|&edge| !self.is_glued(edge)).count(),
        }
    }

    /// The angle at the second of three corners, on the left of the way through them. NaN if there is none.
    fn angle(&self, corners: [&Corner; 3]) -> f64 {
        let square = corners[1].point.iter().map(|x| x * x).sum::<f64>();
        let is_on_surface = match self.curvature() {
            Curvature::Spherical => is_near(square, 1.0, 1.0),
            Curvature::Flat => true,
            Curvature::Hyperbolic => square < 1.0,
        };
        let here = Isometry::to(self.point(corners[1])).inverse();
        let [back, ahead] = [0, 2].map(|index| here * self.point(corners[index]));
        if !is_on_surface || corners[0].point == corners[1].point {
            return f64::NAN;
        }
        // At a leaf both sides are one, and rounding must not make that no angle.
        TAU - (ahead.angle() - back.angle() + 1e-7).rem_euclid(TAU) + 1e-7
    }

    fn is_glued(&self, edge: Edge) -> bool {
        let left = Flag::left_of(edge.dart());
        let [(one, is_backward), (other, other_is_backward)] =
            [left, left.other_face()].map(|flag| {
                let (corners, is_backward) = self.side(flag);
                (Vec::from_iter(corners), is_backward)
            });
        let length = |pair: &[&Corner]| self.point(pair[0]).distance(self.point(pair[1]));
        let is_as_long = |(a, b)| is_near(length(a), length(b), length(b));
        let inner = |three: &[&Corner], is_backward: bool| {
            self.angle(if is_backward {
                [three[2], three[1], three[0]]
            } else {
                [three[0], three[1], three[2]]
            })
        };
        let is_full =
            |(a, b)| is_near(inner(a, is_backward) + inner(b, other_is_backward), TAU, 1.0);
        one.len() == other.len()
            && one.windows(2).zip(other.windows(2)).all(is_as_long)
            && one.windows(3).zip(other.windows(3)).all(is_full)
    }
}
