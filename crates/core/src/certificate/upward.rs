//! The upward certificate: the height rises strictly along every segment of every edge.
//!
//! On the horizontal torus the height is sin 2πy, and comparing y with quarters decides exactly. On
//! the vertical one it is (R + r cos 2πy) sin 2πx. Its slope along a segment is a sum of two
//! products. A stretch passes if the quadrants show that neither is negative, or if the slope in its
//! middle is larger than it can change by; otherwise it is halved. At a saddle the slope is 0, so a stretch
//! that ends there passes if the second derivative outweighs the third. What cannot be shown to rise fails.

use std::f64::consts::TAU;

use rayon::prelude::*;

use crate::graph::PARALLEL_RUN;
use crate::{Drawing, Edge, Point};

crate::named_enum! {
    /// How the torus of radii 2.5 and 1 is placed, which says what is up.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub enum Pose {
        /// It lies flat: the third coordinate is the height.
        #[default]
        Horizontal = "horizontal",
        /// It stands: the second coordinate is the height.
        Vertical = "vertical",
    }
}

const MAJOR: f64 = 2.5;
/// Far above the rounding error of a slope, or of a point between two others.
const SLACK: f64 = 1e-12;
/// One segment is cut into at most so many stretches.
const MOST_STRETCHES: usize = 4096;

impl Pose {
    /// The height of a point of the cell.
    pub fn height(self, [x, y]: Point) -> f64 {
        match self {
            Self::Horizontal => (TAU * y).sin(),
            Self::Vertical => (MAJOR + (TAU * y).cos()) * (TAU * x).sin(),
        }
    }

    /// Whether the height is shown to rise all the way from `from` to `to`.
    pub fn rises(self, from: Point, to: Point) -> bool {
        match self {
            Self::Horizontal => {
                from[1] != to[1] && keeps_sign([from[1], to[1]], -0.25, to[1] > from[1])
            }
            Self::Vertical => rises_standing(from, to),
        }
    }
}

/// Whether sin 2π(t − `zero`) is never negative, or never positive, between the `ends`.
fn keeps_sign(ends: [f64; 2], zero: f64, is_positive: bool) -> bool {
    let zero = if is_positive { zero } else { zero + 0.5 };
    let start = (ends[0].midpoint(ends[1]) - zero).floor() + zero;
    ends.iter().all(|end| (start..=start + 0.5).contains(end))
}

fn rises_standing(from: Point, to: Point) -> bool {
    let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    let at = |t: f64, outward: f64| match t {
        0.0 => from,
        1.0 => to,
        _ => [
            from[0] + t * dx + outward * SLACK.copysign(dx),
            from[1] + t * dy + outward * SLACK.copysign(dy),
        ],
    };
    let has_good_signs = |a: Point, b: Point| {
        let (xs, ys) = ([a[0], b[0]], [a[1], b[1]]);
        let across = |up: bool| keeps_sign(xs, 0.0, up) && keeps_sign(ys, 0.0, up == (dy < 0.0));
        (dx == 0.0 || keeps_sign(xs, -0.25, dx > 0.0))
            && (dy == 0.0 || across(true) || across(false))
    };
    // The height is analytic, so if it never falls and is not constant, it rises strictly.
    if dx == 0.0 && (dy == 0.0 || (2.0 * from[0]).fract() == 0.0) {
        return false;
    }
    let size = dx.abs() + dy.abs();
    let bend = TAU * (MAJOR * dx * dx + size * size);
    let noise = SLACK * size * (1.0 + from[0].abs() + from[1].abs() + size);
    // How much of the segment is sure to rise at an end that lies on a saddle.
    let [first, last] = [(from, 0.75), (to, 0.25)].map(|([x, y], rising_at)| {
        if (2.0 * x).rem_euclid(1.0) != 0.5 || y.rem_euclid(1.0) != 0.5 {
            return 0.0;
        }
        let sign = if x.rem_euclid(1.0) == rising_at { 1.0 } else { -1.0 };
        let second = sign * ((MAJOR - 1.0) * dx * dx - dy * dy) - noise * size;
        second / (TAU * (MAJOR * dx.abs().powi(3) + size.powi(3)))
    });
    let mut open = vec![[0.0, 1.0]];
    for _ in 0..MOST_STRETCHES {
        let Some([low, high]) = open.pop() else { return true };
        let middle: f64 = 0.5 * (low + high);
        let [x, y] = at(middle, 0.0).map(|turns| (TAU * turns).sin_cos());
        let slope = (MAJOR + y.1) * x.1 * dx - y.0 * x.0 * dy;
        if high <= first
            || 1.0 - low <= last
            || slope > bend * (middle - low) + noise
            || has_good_signs(at(low, -1.0), at(high, 1.0))
        {
            continue;
        }
        if slope < -noise {
            return false;
        }
        open.extend([[low, middle], [middle, high]]);
    }
    false
}

impl Drawing {
    /// The edges that are not shown to rise strictly, from their first end to their second, on the
    /// torus in this `pose`. With none, and no crossing, the drawing is upward.
    pub fn falling_edges(&self, pose: Pose) -> Vec<Edge> {
        let falls = |edge: &Edge| {
            let route = || self.route(edge.dart());
            route().zip(route().skip(1)).any(|(from, to)| !pose.rises(from, to))
        };
        let edges = (0..self.graph.edge_count()).into_par_iter().with_min_len(PARALLEL_RUN);
        edges.map(Edge::new).filter(falls).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_segment_passes_just_if_its_samples_rise() {
        let mut random = fastrand::Rng::with_seed(3);
        for pose in [Pose::Horizontal, Pose::Vertical] {
            let mut passed = 0;
            for _ in 0..4000 {
                let from = [random.f64(), random.f64()];
                let to = from.map(|x| x + 0.6 * (random.f64() - 0.5));
                let height = |step: u32| {
                    pose.height([0, 1].map(|i| from[i] + f64::from(step) / 1e4 * (to[i] - from[i])))
                };
                let rises = (0..10_000).all(|step| height(step) < height(step + 1));
                assert_eq!(pose.rises(from, to), rises, "{pose:?} {from:?} {to:?}");
                passed += usize::from(rises);
            }
            assert!(passed > 800);
        }
    }

    #[test]
    fn a_segment_with_an_end_on_a_saddle_passes_just_if_its_samples_rise() {
        let (mut random, mut passed) = (fastrand::Rng::with_seed(4), 0);
        for round in 0..2000 {
            let saddle = [[0.25, 0.5], [-0.25, -0.5], [0.75, 1.5], [1.25, 0.5]][round % 4];
            let other = saddle.map(|x| x + 0.4 * (random.f64() - 0.5));
            // Close to a level line of the saddle, the rise is too slight to be shown.
            let [dx, dy] = [0, 1].map(|axis| other[axis] - saddle[axis]);
            if ((MAJOR - 1.0) * dx * dx / (dy * dy) - 1.0).abs() < 0.05 {
                continue;
            }
            let [from, to] = if random.bool() { [saddle, other] } else { [other, saddle] };
            let height = |step: u32| {
                Pose::Vertical
                    .height([0, 1].map(|i| from[i] + f64::from(step) / 1e3 * (to[i] - from[i])))
            };
            let rises = (0..1000).all(|step| height(step) < height(step + 1));
            assert_eq!(Pose::Vertical.rises(from, to), rises, "{from:?} {to:?}");
            passed += usize::from(rises);
        }
        assert!(passed > 700);
    }

    #[test]
    fn a_segment_may_leave_the_lowest_point_but_not_pass_it_or_stay_level() {
        assert!(
            Pose::Horizontal.rises([0.0, 0.75], [0.3, 1.25])
                && Pose::Horizontal.rises([0.0, 0.75], [0.3, 0.25])
        );
        assert!(!Pose::Horizontal.rises([0.0, 0.75f64.next_down()], [0.0, 1.0]));
        assert!(!Pose::Horizontal.rises([0.0, 0.1], [0.5, 0.1]));
        assert!(
            Pose::Vertical.rises([0.75, 0.0], [0.9, -0.3])
                && Pose::Vertical.rises([0.75, 0.0], [0.75, 0.5])
        );
        assert!(!Pose::Vertical.rises([0.75, 0.1], [0.9, 0.09]));
        assert!(!Pose::Vertical.rises([0.5, 0.1], [0.5, 0.3]));
    }
}
