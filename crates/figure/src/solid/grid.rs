//! The signed distance to a union of rods and thickened triangles, at the points of a grid. Lengths are in its cells.

use glam::{IVec3, Vec3};

/// Distances are exact up to this, which is further than any side of a cell reaches from the boundary.
const REACH: f32 = 1.05;

pub(super) struct Grid {
    pub(super) size: IVec3,
    /// Negative inside, row by row.
    values: Vec<f32>,
}

fn to_segment(point: Vec3, from: Vec3, to: Vec3) -> f32 {
    let along = to - from;
    point.distance(
        from + along
            * ((point - from).dot(along) / along.length_squared().max(1e-12)).clamp(0.0, 1.0),
    )
}

impl Grid {
    /// An empty one, from the origin to this `corner`.
    pub(super) fn new(corner: Vec3) -> Self {
        let size = corner.ceil().as_ivec3() + 1;
        Self { size, values: vec![REACH; size.element_product() as usize] }
    }

    fn index(&self, point: IVec3) -> usize {
        ((point.z * self.size.y + point.y) * self.size.x + point.x) as usize
    }

    pub(super) fn at(&self, point: IVec3) -> f32 {
        self.values[self.index(point)]
    }

    /// Adds all that is within `radius` of a shape, which lies between its `corners` and has this `distance`.
    fn add(&mut self, corners: &[Vec3], radius: f32, distance: impl Fn(Vec3) -> f32) {
        // The outermost points stay outside, so that the boundary closes.
        let low = (corners.iter().copied().fold(Vec3::MAX, Vec3::min) - radius - REACH)
            .ceil()
            .as_ivec3()
            .max(IVec3::ONE);
        let high = (corners.iter().copied().fold(Vec3::MIN, Vec3::max) + radius + REACH)
            .as_ivec3()
            .min(self.size - 2);
        for (y, z) in (low.z..=high.z).flat_map(|z| (low.y..=high.y).map(move |y| (y, z))) {
            for point in (low.x..=high.x).map(|x| IVec3::new(x, y, z)) {
                let index = self.index(point);
                self.values[index] = self.values[index].min(distance(point.as_vec3()) - radius);
            }
        }
    }

    pub(super) fn add_rod(&mut self, [from, to]: [Vec3; 2], radius: f32) {
        // The box round a long rod would be mostly empty.
        let count = (from.distance(to) / (2.0 * radius + 2.0)) as u32 + 1;
        for piece in 0..count {
            let ends = [piece, piece + 1].map(|own| from.lerp(to, own as f32 / count as f32));
            self.add(&ends, radius, |point| to_segment(point, from, to));
        }
    }

    pub(super) fn add_triangle(&mut self, [a, b, c]: [Vec3; 3], radius: f32) {
        let (normal, sides) = ((b - a).cross(c - a).normalize_or_zero(), [[a, b], [b, c], [c, a]]);
        self.add(&[a, b, c], radius, |point| {
            let height = normal.dot(point - a).abs();
            let is_above = || {
                sides.iter().all(|&[from, to]| (to - from).cross(point - from).dot(normal) > 0.0)
            };
            if height > radius + REACH || is_above() {
                return height;
            }
            sides.iter().map(|&[from, to]| to_segment(point, from, to)).fold(f32::MAX, f32::min)
        });
    }

    /// Takes all that cannot be reached from outside for part of the solid.
    pub(super) fn fill_hollows(&mut self) {
        let steps = [1, self.size.x as usize, (self.size.x * self.size.y) as usize];
        let (mut is_reached, mut queue) =
            (vec![false; self.values.len()], std::collections::VecDeque::from([0usize]));
        while let Some(index) = queue.pop_front() {
            // A step off the end of a row comes to the start of the next, and both are outside.
            for next in steps.iter().flat_map(|&step| [index + step, index.wrapping_sub(step)]) {
                if self.values.get(next).is_some_and(|&own| own >= 0.0)
                    && !std::mem::replace(&mut is_reached[next], true)
                {
                    queue.push_back(next);
                }
            }
        }
        self.values
            .iter_mut()
            .zip(is_reached)
            .filter(|own| !own.1)
            .for_each(|(value, _)| *value = -value.abs().max(1e-3));
    }
}
