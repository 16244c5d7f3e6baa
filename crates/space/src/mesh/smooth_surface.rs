//! The smooth surface that a mesh with normals stands for, by Phong tessellation (Boubekeur and Alexa, 2008).
//!
//! A point is found on it by a walk from a triangle nearby. So it keeps to its sheet where two sheets cross.

use glam::DVec3;
use toroidal_core::unstable::closed_surface;

use super::{Mesh, area_vector, rings};

/// No walk is longer.
const MOST_STEPS: usize = 100;
/// So many passes make a mesh even.
const PASSES: usize = 16;

/// A point on the surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) point: DVec3,
    /// Of length 1, on either side.
    pub(crate) normal: DVec3,
    /// The triangle that it lies over.
    pub(crate) triangle: usize,
}

pub(crate) struct SmoothSurface {
    pub(crate) corners: Vec<Site>,
    pub(crate) triangles: Vec<[u32; 3]>,
    /// For each triangle, those opposite its three corners.
    neighbours: Vec<[usize; 3]>,
}

impl SmoothSurface {
    /// Each of the `points` comes with its normal. The `triangles` must make a closed surface.
    pub(crate) fn new(points: impl Iterator<Item = [DVec3; 2]>, triangles: Vec<[u32; 3]>) -> Self {
        let mut corners =
            Vec::from_iter(points.map(|[point, normal]| Site { point, normal, triangle: 0 }));
        let mut sides = Vec::new();
        for (triangle, own) in triangles.iter().enumerate() {
            for corner in 0..3 {
                corners[own[corner] as usize].triangle = triangle;
                let [u, v] = [1, 2].map(|step| own[(corner + step) % 3]);
                sides.push(([u.min(v), u.max(v)], triangle, corner));
            }
        }
        sides.sort_unstable();
        let mut neighbours = vec![[0; 3]; triangles.len()];
        for &[one, other] in sides.as_chunks().0 {
            (neighbours[one.1][one.2], neighbours[other.1][other.2]) = (other.1, one.1);
        }
        Self { corners, triangles, neighbours }
    }

    /// The same, with normals from the triangles.
    pub(crate) fn of_points(points: &[DVec3], triangles: Vec<[u32; 3]>) -> Self {
        let mesh =
            closed_surface(points.len(), &triangles).expect("a template is a closed surface");
        let with_normal = |(node, ring): (usize, Vec<usize>)| {
            [points[node], area_vector(node, &ring, |own| points[own]).normalize_or(DVec3::Z)]
        };
        Self::new(rings(&mesh).into_iter().enumerate().map(with_normal), triangles)
    }

    /// The same surface, in nearly equilateral triangles with sides of about this `length`.
    pub(crate) fn remeshed(&self, length: f64) -> Self {
        let mut mesh =
            Mesh::new(self, &self.corners, &self.triangles).expect("it is a closed surface");
        (0..PASSES).for_each(|_| mesh.remesh(length));
        Self::new(
            mesh.nodes.iter().map(|node| [node.site.point, node.site.normal]),
            mesh.triangles(),
        )
    }

    pub(crate) fn area(&self) -> f64 {
        let area = |&triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|own| self.corners[own as usize].point);
            (b - a).cross(c - a).length() / 2.0
        };
        self.triangles.iter().map(area).sum()
    }

    /// The point of the flat `triangle` whose corners have these `weights`.
    pub(crate) fn flat_site(&self, triangle: usize, weights: DVec3) -> Site {
        let [a, b, c] = self.triangles[triangle].map(|own| &self.corners[own as usize]);
        let like_a = |own: &Site| own.normal * own.normal.dot(a.normal).signum();
        let normal =
            (weights.x * a.normal + weights.y * like_a(b) + weights.z * like_a(c)).normalize();
        Site {
            point: weights.x * a.point + weights.y * b.point + weights.z * c.point,
            normal,
            triangle,
        }
    }

    /// The site under `target`, which is near the site `from`. Its normal is on the same side.
    pub(crate) fn project(&self, from: Site, target: DVec3) -> Site {
        let corners =
            |triangle: usize| self.triangles[triangle].map(|own| &self.corners[own as usize]);
        let weights_in = |triangle: usize| {
            let [a, b, c] = corners(triangle).map(|own| own.point - target);
            let areas =
                DVec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|own| own.dot(from.normal)));
            areas / areas.element_sum()
        };
        let (mut triangle, mut weights) = (from.triangle, weights_in(from.triangle));
        for _ in 0..MOST_STEPS {
            if weights.min_element() >= -1e-9 {
                break;
            }
            triangle = self.neighbours[triangle][weights.min_position()];
            weights = weights_in(triangle);
        }
        if !(weights.is_finite() && weights.min_element() >= -0.5) {
            return from;
        }
        let flat = self.flat_site(triangle, weights);
        let sag = |(own, weight): (&Site, f64)| {
            weight * own.normal * own.normal.dot(flat.point - own.point)
        };
        let sags = corners(triangle).into_iter().zip(weights.to_array()).map(sag);
        let lifted = flat.point - 0.5 * sags.sum::<DVec3>();
        let normal = flat.normal * flat.normal.dot(from.normal).signum();
        Site { point: target - normal * normal.dot(target - lifted), normal, triangle }
    }
}
