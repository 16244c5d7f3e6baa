//! What of the surface is seen at a pixel: a mesh, projected and sorted into bins. It hides labels
//! and lines, and tells where the pointer is.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::RolledCell;
use crate::camera::Projection;

const STEPS: usize = 96;
const BINS: usize = 64;

pub(super) struct VisibleSurface {
    /// Each corner in the cell, and on the page with its depth.
    corners: Vec<(DVec2, DVec3)>,
    bins: Vec<Vec<[u32; 3]>>,
    low: DVec2,
    extent: DVec2,
}

impl VisibleSurface {
    pub(super) fn new(surface: &RolledCell, projection: &Projection) -> Self {
        let corners = Vec::from_iter(
            RolledCell::lattice(STEPS, surface.margin)
                .map(|flat| (flat, projection.project(surface.at(flat)))),
        );
        let (low, high) = extremes(corners.iter().map(|(_, seen)| seen.xy()));
        let mut visible =
            Self { corners, bins: vec![Vec::new(); BINS * BINS], low, extent: high - low };
        for triangle in RolledCell::triangles(STEPS) {
            let (low, high) = extremes(triangle.map(|corner| visible.corners[corner].1.xy()));
            let ([left, top], [right, bottom]) = (visible.bin(low), visible.bin(high));
            for row in top..=bottom {
                visible.bins[row * BINS + left..=row * BINS + right]
                    .iter_mut()
                    .for_each(|bin| bin.push(triangle.map(|corner| corner as u32)));
            }
        }
        visible
    }

    fn bin(&self, pixel: DVec2) -> [usize; 2] {
        ((pixel - self.low) / self.extent)
            .to_array()
            .map(|share| ((share * BINS as f64) as usize).min(BINS - 1))
    }

    /// The nearest point of the mesh at `pixel`: where it is in the cell, and its depth.
    pub(super) fn hit(&self, pixel: DVec2) -> Option<(DVec2, f64)> {
        let [column, row] = self.bin(pixel);
        let within = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|corner| self.corners[corner as usize]);
            let [p, q, r] = [a, b, c].map(|(_, seen)| seen.xy() - pixel);
            let areas = DVec3::new(q.perp_dot(r), r.perp_dot(p), p.perp_dot(q));
            let shares = areas / areas.element_sum();
            let flat = shares.x * a.0 + shares.y * b.0 + shares.z * c.0;
            shares
                .cmpge(DVec3::splat(-1e-9))
                .all()
                .then(|| (flat, shares.dot(DVec3::new(a.1.z, b.1.z, c.1.z))))
        };
        self.bins[row * BINS + column].iter().filter_map(within).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

pub(super) fn extremes(points: impl IntoIterator<Item = DVec2>) -> (DVec2, DVec2) {
    points.into_iter().fold((DVec2::MAX, DVec2::MIN), |(low, high), p| (low.min(p), high.max(p)))
}
