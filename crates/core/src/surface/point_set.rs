//! Tells whether a point was met before, up to rounding.

use std::collections::HashMap;

use super::SurfacePoint;

pub(crate) struct PointSet {
    /// Points that are nearer than a quarter of this are one, and those further than twice it are two.
    spacing: f64,
    boxes: HashMap<(u32, [i64; 3]), u32>,
}

impl PointSet {
    pub(crate) fn new(spacing: f64) -> Self {
        Self { spacing, boxes: HashMap::new() }
    }

    /// The number under which `point` was added with this `kind`.
    pub(crate) fn find(&self, kind: u32, point: SurfacePoint) -> Option<u32> {
        let near = |x: f64| [x - 0.25, x + 0.25].map(|own| own.round() as i64);
        let [xs, ys, zs] = point.coordinates().map(|x| near(x / self.spacing));
        let distinct = |[low, high]: [i64; 2]| low..=high;
        let mut keys = distinct(xs)
            .flat_map(|x| distinct(ys).flat_map(move |y| distinct(zs).map(move |z| [x, y, z])));
        keys.find_map(|key| self.boxes.get(&(kind, key)).copied())
    }

    pub(crate) fn add(&mut self, kind: u32, point: SurfacePoint, number: u32) {
        self.boxes
            .insert((kind, point.coordinates().map(|x| (x / self.spacing).round() as i64)), number);
    }
}
