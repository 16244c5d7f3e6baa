//! Regular polygons with one length of edge, that fit round a vertex.
//!
//! That length is the root of one equation: the angles at the vertex add up to a full turn.

use std::f64::consts::{PI, TAU};

use super::isometry::{Curvature, Isometry};

/// The edges at the vertex are known by their *places* in its cyclic order.
pub struct RegularPolygons {
    /// The geometry in which they fit.
    pub curvature: Curvature,
    /// The length of an edge.
    pub edge: f64,
    /// The angle after each edge.
    pub angles: Vec<f64>,
    /// The direction of each.
    pub directions: Vec<f64>,
}

impl RegularPolygons {
    /// The polygons with these `lengths`, in their order round the vertex.
    pub fn new(curvature: Curvature, lengths: &[u64]) -> Self {
        let angles = |edge: f64| {
            let cosine = curvature.sin_cos(edge / 2.0).1;
            Vec::from_iter(
                lengths
                    .iter()
                    .map(|&length| 2.0 * ((PI / length as f64).cos() / cosine).min(1.0).asin()),
            )
        };
        // On the sphere, no face has a perimeter of more than the equator.
        let longest = lengths.iter().copied().max().unwrap_or(3) as f64;
        let (mut low, mut high) =
            (0.0, if curvature == Curvature::Spherical { TAU / longest } else { 40.0 });
        for _ in 0..60 {
            let middle = f64::midpoint(low, high);
            let excess = angles(middle).iter().sum::<f64>() - TAU;
            *(if curvature.sign() * excess >= 0.0 { &mut high } else { &mut low }) = middle;
        }
        let edge = if curvature == Curvature::Flat { 1.0 } else { high };
        let angles = if lengths.len() == 2 { vec![PI; 2] } else { angles(edge) };
        let directions = angles
            .iter()
            .scan(0.0, |sum, angle| Some(std::mem::replace(sum, *sum + angle)))
            .collect();
        Self { curvature, edge, angles, directions }
    }

    /// From the frame of a vertex to that of its neighbour at this `place`, where the edge has the place `back`.
    pub fn step(&self, place: usize, back: usize, is_twisted: bool) -> Isometry {
        let turn = |angle| Isometry::turn(angle, self.curvature);
        let there =
            turn(self.directions[place]) * Isometry::shift(self.edge, self.curvature) * turn(PI);
        let there = if is_twisted { there * Isometry::mirror(self.curvature) } else { there };
        there * turn(-self.directions[back])
    }
}
