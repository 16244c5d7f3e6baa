//! The outline of a fundamental domain on the page.

use glam::DVec2;
use toroidal_core::Point;

use super::page::{Gluing, bounds};
use crate::palette::Rgb;

#[derive(Default)]
pub(super) struct Outline {
    /// In order. There are none if the picture has no outline.
    pub(super) sides: Vec<(Vec<Point>, Option<Gluing>)>,
    pub(super) colour: Rgb,
    /// A polygon round all copies outside it; empty if none are shown.
    pub(super) surroundings: Vec<Point>,
}

/// Twice the area of a polygon that runs counter-clockwise on the page, where y runs down.
pub(super) fn area(corners: &[Point]) -> f64 {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(p, q)| q[0] * p[1] - p[0] * q[1]).sum()
}

/// One polygon that fills `outer` but for the `hole`, by running round that the other way.
pub(super) fn with_hole(outer: &[Point], mut hole: Vec<Point>) -> Vec<Point> {
    if (area(&hole) > 0.0) == (area(outer) > 0.0) {
        hole.reverse();
    }
    [outer, &outer[..1], &hole, &hole[..1]].concat()
}

/// A rectangle round the copies within this `rim`. It reaches a little further, or a thread of them would show.
pub(super) fn surroundings(rim: &[Point]) -> Vec<Point> {
    let (low, high) = bounds(rim);
    let ([left, top], [right, bottom]) = (low.map(|x| x - 1.0), high.map(|x| x + 1.0));
    vec![[left, top], [right, top], [right, bottom], [left, bottom]]
}

impl Outline {
    pub(super) fn corners(&self) -> Vec<Point> {
        self.sides.iter().flat_map(|(line, _)| &line[..line.len() - 1]).copied().collect()
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.sides
            .iter()
            .flat_map(|(line, _)| line.windows(2))
            .map(|pair| [pair[0].into(), pair[1].into()])
    }

    /// Whether `point` is inside. With no outline, all are.
    pub(super) fn holds(&self, [x, y]: Point) -> bool {
        let is_crossed = |[a, b]: &[DVec2; 2]| {
            (a.y > y) != (b.y > y) && x < a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)
        };
        self.sides.is_empty() || self.segments().filter(is_crossed).count() % 2 == 1
    }

    /// The unit vector across a side that runs `ahead`, which points out.
    pub(super) fn outward(&self) -> impl Fn(DVec2) -> DVec2 + use<> {
        let sense = area(&self.corners()).signum();
        move |ahead| sense * ahead.perp().normalize_or_zero()
    }
}
