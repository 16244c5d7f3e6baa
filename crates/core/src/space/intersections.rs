//! Whether a mesh passes through itself, by exact orientation tests (Shewchuk, 1997).
//!
//! Two triangles meet wrongly if a side of one meets the other, and has no corner in common with it. Only those whose
//! boxes overlap are compared, and a tree of boxes finds them.

use rayon::prelude::*;
use robust::{Coord, Coord3D};

use crate::{Control, Stopped};

type Point = [f64; 3];

/// A leaf of the tree has at most so many triangles.
const LEAF: usize = 4;

#[derive(Clone, Copy)]
struct Bounds {
    low: Point,
    high: Point,
}

impl Bounds {
    const EMPTY: Self = Self { low: [f64::MAX; 3], high: [f64::MIN; 3] };

    fn with(self, other: Self) -> Self {
        let low = [0, 1, 2].map(|axis| self.low[axis].min(other.low[axis]));
        Self { low, high: [0, 1, 2].map(|axis| self.high[axis].max(other.high[axis])) }
    }

    fn overlaps(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }
}

/// A binary tree in an array: node i has the children 2i and 2i + 1, which halve its triangles.
struct BoxTree {
    nodes: Vec<Bounds>,
    triangles: Vec<(Bounds, usize)>,
}

impl BoxTree {
    fn new(triangles: Vec<(Bounds, usize)>) -> Self {
        let nodes = vec![Bounds::EMPTY; 2 * triangles.len().div_ceil(LEAF).next_power_of_two()];
        let (mut open, mut tree) = (vec![(1, 0..triangles.len())], Self { nodes, triangles });
        while let Some((node, range)) = open.pop() {
            let own = &mut tree.triangles[range.clone()];
            let all = own.iter().fold(Bounds::EMPTY, |all, one| all.with(one.0));
            tree.nodes[node] = all;
            if own.len() > LEAF {
                let extent = |axis: &usize| all.high[*axis] - all.low[*axis];
                let axis = (0..3).max_by(|a, b| extent(a).total_cmp(&extent(b))).unwrap_or(0);
                own.select_nth_unstable_by(range.len() / 2, |a, b| {
                    a.0.low[axis].total_cmp(&b.0.low[axis])
                });
                let middle = range.start + range.len() / 2;
                open.extend([(2 * node, range.start..middle), (2 * node + 1, middle..range.end)]);
            }
        }
        tree
    }

    /// A triangle after the one at `place` whose box overlaps its own, and which `is_wanted`.
    fn find_after(&self, place: usize, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let (bounds, mut open) = (&self.triangles[place].0, vec![(1, 0..self.triangles.len())]);
        while let Some((node, range)) = open.pop() {
            if range.end <= place + 1 || !self.nodes[node].overlaps(bounds) {
                continue;
            } else if range.len() > LEAF {
                let middle = range.start + range.len() / 2;
                open.extend([(2 * node, range.start..middle), (2 * node + 1, middle..range.end)]);
                continue;
            }
            let mut later = self.triangles[range.start.max(place + 1)..range.end].iter();
            if let Some(found) = later.find(|own| own.0.overlaps(bounds) && is_wanted(own.1)) {
                return Some(found.1);
            }
        }
        None
    }
}

/// Two triangles that meet where they should not.
pub(super) fn passes_through_itself(
    points: &[Point],
    triangles: &[[u32; 3]],
    control: &Control,
) -> Result<Option<[usize; 2]>, Stopped> {
    let point = |index: u32| points[index as usize];
    let boxed = |(index, corners): (usize, &[u32; 3])| {
        let corners = corners.map(|own| Bounds { low: point(own), high: point(own) });
        (corners.into_iter().fold(Bounds::EMPTY, Bounds::with), index)
    };
    let tree = BoxTree::new(triangles.iter().enumerate().map(boxed).collect());
    let pierces = |one: usize, other: usize| {
        let ([a, b, c], other) = (triangles[one], triangles[other]);
        let is_apart = |side: &[u32; 2]| !side.iter().any(|end| other.contains(end));
        let mut sides = [[a, b], [b, c], [c, a]].into_iter().filter(is_apart);
        sides.any(|side| meets(side.map(point), other.map(point)))
    };
    let found = (0..triangles.len()).into_par_iter().find_map_first(|place| {
        if place % 64 == 0
            && let Err(stopped) = control.check()
        {
            return Some(Err(stopped));
        }
        let one = tree.triangles[place].1;
        let other = tree.find_after(place, |other| pierces(one, other) || pierces(other, one))?;
        Some(Ok([one.min(other), one.max(other)]))
    });
    found.transpose()
}

fn sign(value: f64) -> i8 {
    i8::from(value > 0.0) - i8::from(value < 0.0)
}

fn orientation(corners: [Point; 4]) -> i8 {
    let [a, b, c, d] = corners.map(|[x, y, z]| Coord3D { x, y, z });
    sign(robust::orient3d(a, b, c, d))
}

/// Whether a closed segment meets a closed triangle.
fn meets([p, q]: [Point; 2], [a, b, c]: [Point; 3]) -> bool {
    match [p, q].map(|end| orientation([a, b, c, end])) {
        // Convex sets in one plane are apart just if their shadows along some axis are.
        [0, 0] => (0..3).all(|axis| shadows_meet([p, q], [a, b, c], axis)),
        [one, other] if one == other => false,
        _ => {
            let turns = [[a, b], [b, c], [c, a]].map(|[from, to]| orientation([p, q, from, to]));
            !(turns.contains(&1) && turns.contains(&-1))
        }
    }
}

fn shadows_meet([p, q]: [Point; 2], [a, b, c]: [Point; 3], axis: usize) -> bool {
    let [x, y] = [(axis + 1) % 3, (axis + 2) % 3];
    let turn = |corners: [Point; 3]| {
        let [a, b, c] = corners.map(|own| Coord { x: own[x], y: own[y] });
        sign(robust::orient2d(a, b, c))
    };
    let is_beyond = |[from, to, third]: [Point; 3]| {
        let [one, other, inside] = [p, q, third].map(|own| turn([from, to, own]));
        one == other && one != 0 && one != inside
    };
    let is_aside = [a, b, c].map(|own| turn([p, q, own])).iter().sum::<i8>().abs() == 3;
    // Where all five are on one line, only their order on it can part them.
    let is_before = |along: usize| {
        let (segment, triangle) = ([p, q].map(|own| own[along]), [a, b, c].map(|own| own[along]));
        let precedes = |one: &[f64], other: &[f64]| one.iter().all(|x| other.iter().all(|y| x < y));
        precedes(&segment, &triangle) || precedes(&triangle, &segment)
    };
    !(is_aside
        || is_before(x)
        || is_before(y)
        || [[a, b, c], [b, c, a], [c, a, b]].into_iter().any(is_beyond))
}

#[cfg(test)]
mod tests {
    use super::meets;

    #[test]
    fn a_segment_meets_a_triangle_if_it_only_touches_it() {
        let triangle = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]];
        let cases = [
            ([[1.0, 1.0, -1.0], [1.0, 1.0, 1.0]], true),
            ([[1.0, 1.0, 0.0], [1.0, 1.0, 1.0]], true),
            ([[1.0, 1.0, 1e-50], [1.0, 1.0, 1.0]], false),
            ([[2.0, 2.0, -1.0], [2.0, 2.0, 1.0]], true),
            ([[2.0, 2.0 + 1e-15, -1.0], [2.0, 2.0 + 1e-15, 1.0]], false),
            ([[-1.0, 1.0, 0.0], [5.0, 1.0, 0.0]], true),
            ([[1.0, 1.0, 0.0], [1.5, 1.0, 0.0]], true),
            ([[3.0, 3.0, 0.0], [5.0, 0.0, 0.0]], false),
            ([[5.0, 0.0, 0.0], [6.0, 0.0, 0.0]], false),
        ];
        for (segment, expected) in cases {
            assert_eq!(meets(segment, triangle), expected, "{segment:?}");
        }
    }
}
