//! The direction from which the torus hides the fewest vertices.

use glam::{DMat3, DVec3, Vec3Swizzles};

use super::surface_mesh::{DISTANCE, GRAZING, MOST_VERTICES};
use super::{Geometry, RolledCell, Torus};
use crate::camera::Projection;
use crate::rolled_cell::ELEVATION;

/// From higher up, a torus would look like a flat ring.
const ELEVATIONS: [f64; 4] = [ELEVATION, 54.0, 62.0, 70.0];
/// Each step to the next of those must show so many more vertices, and a view from below too.
const GAIN: f64 = 0.3;

impl Geometry {
    /// The same, with pictures starting where the fewest vertices are hidden on this `torus`.
    pub fn facing_vertices(self, torus: Torus) -> Self {
        let count = self.graph.vertex_count();
        let Some(cell) = self.cell.filter(|_| count <= MOST_VERTICES && !torus.standing) else {
            return self;
        };
        let surface = RolledCell::new(Torus { roll: 1.0, ..torus }, cell);
        let flats = self.nodes[..count].iter().map(|node| DVec3::from(node.point).xy());
        let points = Vec::from_iter(flats.map(|flat| (surface.at(flat), surface.normal(flat))));
        let hidden = |angles: [f64; 2]| {
            let projection =
                Projection::facing(angles, DMat3::IDENTITY, DISTANCE * (torus.major + torus.minor));
            let loss = |&(point, normal): &(DVec3, DVec3)| {
                let ray = projection.towards_eye(point);
                let is_inside = |step: u32| {
                    let at = point + ray * f64::from(step) * (torus.major + torus.minor) / 16.0;
                    (at.xy().length() - torus.major).hypot(at.z) < torus.minor
                };
                match normal.dot(ray) {
                    slope if slope < 0.0 || (1..=32).any(is_inside) => 1.0,
                    slope => 0.5 * (1.0 - slope / GRAZING).max(0.0),
                }
            };
            points.iter().map(loss).sum::<f64>()
        };
        let heights = (0..).zip(ELEVATIONS).flat_map(|(step, up)| [(step, up), (step + 1, -up)]);
        let all = heights.flat_map(|(step, up)| {
            (0..36).map(move |turn| (step, [f64::from((turn + 18) % 36 - 18) * 10.0, up]))
        });
        let unit = (count as f64 / 24.0).max(1.0);
        let best = all.min_by_key(|&(step, angles)| {
            (10.0 * (hidden(angles) / unit + GAIN * f64::from(step))) as u32
        });
        Self { angles: best.map(|own| own.1), ..self }
    }
}
