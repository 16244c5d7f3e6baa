//! A smooth surface with any number of holes, which lies flat round the plane z = 0.
//!
//! It has the equation of a torus, (s − R)² + z² = 1. But s is not the distance from one axis: it is a soft minimum of
//! the distances from the axes of all holes.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DMat3, DVec2, DVec3, Vec3Swizzles};

/// R, the radius of the middle of a tube.
const RADIUS: f64 = 1.9;
/// The distance between neighbouring holes.
const PITCH: f64 = 3.9;
/// The softness of the minimum, as a length.
const SOFTNESS: f64 = 0.55;
/// Up to so many holes stand in a ring. Up to the second number, they stand in a ring round one.
const RINGS: [usize; 2] = [4, 8];

pub(super) struct Pretzel {
    holes: Vec<DVec2>,
}

/// `count` points on a circle, with a side of their polygon at the bottom.
fn ring(count: usize, least_radius: f64) -> impl Iterator<Item = DVec2> {
    let step = TAU / count as f64;
    let radius = (0.5 * PITCH / (step / 2.0).sin()).max(least_radius);
    (0..count).map(move |index| radius * DVec2::from_angle(step * (index as f64 + 0.5) - FRAC_PI_2))
}

/// The roundest patch of `count` points in the triangular lattice.
fn patch(count: usize) -> Vec<DVec2> {
    let (reach, up) = (count.isqrt() as i32 + 1, DVec2::from_angle(PI / 3.0));
    let nearest = |centre: DVec2| {
        let row = |y: i32| {
            (-reach..=reach).map(move |x| f64::from(x) * DVec2::X + f64::from(y) * up - centre)
        };
        let mut points = Vec::from_iter((-reach..=reach).flat_map(row));
        // The bias settles ties for a patch that is wider than high.
        points.sort_by_key(|point| (*point * DVec2::new(1.0, 1.01)).length_squared().to_bits());
        let mean = points[..count].iter().sum::<DVec2>() / count as f64;
        Vec::from_iter(points[..count].iter().map(|point| PITCH * (point - mean)))
    };
    let spread =
        |points: &Vec<DVec2>| points.iter().map(|own| own.length_squared()).sum::<f64>().to_bits();
    let centres = [DVec2::ZERO, 0.5 * DVec2::X, (DVec2::X + up) / 3.0];
    centres.map(nearest).into_iter().min_by_key(spread).unwrap_or_default()
}

impl Pretzel {
    pub(super) fn new(genus: usize) -> Self {
        let holes = match genus {
            1 => vec![DVec2::ZERO],
            _ if genus <= RINGS[0] => ring(genus, 0.0).collect(),
            _ if genus <= RINGS[1] => ring(genus - 1, PITCH).chain([DVec2::ZERO]).collect(),
            _ => patch(genus),
        };
        Self { holes }
    }

    /// About the distance from the surface, and negative inside it.
    pub(super) fn height(&self, point: DVec3) -> f64 {
        let nearness = |hole: &DVec2| (-hole.distance(point.xy()) / SOFTNESS).exp();
        let distance = -SOFTNESS * self.holes.iter().map(nearness).sum::<f64>().ln();
        DVec2::new(distance - RADIUS, point.z).length() - 1.0
    }

    /// No coordinate is larger.
    pub(super) fn extent(&self) -> DVec3 {
        let furthest = self.holes.iter().fold(DVec2::ZERO, |most, hole| most.max(hole.abs()));
        (furthest + RADIUS + 1.0 + SOFTNESS).extend(1.0)
    }

    /// Those round the upright axis, and the half turns round axes in its plane.
    pub(super) fn rotations(&self) -> Vec<DMat3> {
        let Some(first) = self.holes.iter().find(|hole| hole.length() > 0.1) else {
            return Vec::new();
        };
        let taking_first_to = |hole: &DVec2| {
            let [from, to] = [first.to_angle(), hole.to_angle()];
            let half_turn =
                DMat3::from_axis_angle(DVec2::from_angle(from.midpoint(to)).extend(0.0), PI);
            [DMat3::from_rotation_z(to - from), half_turn]
        };
        let keeps_holes = |rotation: &DMat3| {
            let is_hole =
                |point: DVec3| self.holes.iter().any(|hole| hole.distance(point.xy()) < 1e-6);
            self.holes.iter().all(|hole| is_hole(*rotation * hole.extend(0.0)))
        };
        let as_far = self.holes.iter().filter(|hole| (hole.length() - first.length()).abs() < 1e-6);
        as_far.flat_map(taking_first_to).skip(1).filter(keeps_holes).collect()
    }
}
