//! What of the surface is seen at a pixel: a mesh, projected and sorted into bins. It hides labels
//! and lines, and tells where the pointer is.

use glam::{DVec2, DVec3, Vec3Swizzles};

/// A bin holds about so many triangles, on all sheets together.
const IN_BIN: usize = 3;

pub(crate) struct VisibleSurface {
    /// Each corner on the page, with its depth.
    pub(crate) corners: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    pub(crate) bins: Vec<Vec<u32>>,
    /// The bins along a side of the page.
    side: usize,
    low: DVec2,
    extent: DVec2,
}

/// A point of a mesh.
pub(crate) struct Hit {
    pub(crate) triangle: usize,
    /// The corners of that, and their weights.
    pub(crate) corners: [u32; 3],
    pub(crate) weights: DVec3,
    pub(crate) depth: f64,
}

impl VisibleSurface {
    pub(super) fn new(corners: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Self {
        let ((low, high), side) = (
            extremes(corners.iter().map(|seen| seen.xy())),
            (triangles.len() / IN_BIN).isqrt() + 1,
        );
        let mut visible = Self {
            corners,
            triangles,
            bins: vec![Vec::new(); side * side],
            side,
            low,
            extent: high - low,
        };
        for index in 0..visible.triangles.len() {
            let (low, high) = extremes(
                visible.triangles[index].map(|corner| visible.corners[corner as usize].xy()),
            );
            let ([left, top], [right, bottom]) = (visible.place(low), visible.place(high));
            for row in top..=bottom {
                visible.bins[row * side + left..=row * side + right]
                    .iter_mut()
                    .for_each(|bin| bin.push(index as u32));
            }
        }
        visible
    }

    fn place(&self, pixel: DVec2) -> [usize; 2] {
        ((pixel - self.low) / self.extent)
            .to_array()
            .map(|share| ((share * self.side as f64) as usize).min(self.side - 1))
    }

    /// The number of the bin of `pixel`.
    pub(crate) fn bin(&self, pixel: DVec2) -> usize {
        let [column, row] = self.place(pixel);
        row * self.side + column
    }

    /// The nearest point of the mesh at `pixel`.
    pub(crate) fn hit(&self, pixel: DVec2) -> Option<Hit> {
        let within = |&triangle: &u32| {
            let corners = self.triangles[triangle as usize];
            let [a, b, c] = corners.map(|corner| self.corners[corner as usize]);
            let [p, q, r] = [a, b, c].map(|seen| seen.xy() - pixel);
            let areas = DVec3::new(q.perp_dot(r), r.perp_dot(p), p.perp_dot(q));
            let weights = areas / areas.element_sum();
            let depth = weights.dot(DVec3::new(a.z, b.z, c.z));
            weights.cmpge(DVec3::splat(-1e-9)).all().then_some(Hit {
                triangle: triangle as usize,
                corners,
                weights,
                depth,
            })
        };
        self.bins[self.bin(pixel)]
            .iter()
            .filter_map(within)
            .max_by(|a, b| a.depth.total_cmp(&b.depth))
    }
}

pub(super) fn extremes(points: impl IntoIterator<Item = DVec2>) -> (DVec2, DVec2) {
    points.into_iter().fold((DVec2::MAX, DVec2::MIN), |(low, high), p| (low.min(p), high.max(p)))
}
