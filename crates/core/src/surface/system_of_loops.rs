//! A fundamental polygon with the fewest sides: 4g for g handles, and 2k for k crosscaps.
//!
//! The copies of one point have a Delaunay triangulation, which is dual to their Dirichlet domains. It cuts the surface
//! into triangles with just one vertex. Laid side by side, those make a polygon whose sides are geodesic loops at that
//! point: a *system of loops* (Erickson and Whittlesey, 2005).

use super::{DomainSide, Isometry, SurfacePoint};

/// The Delaunay triangles at the origin.
pub(super) struct Triangles<'a> {
    /// The isometries that take the origin to its neighbours, counter-clockwise. Corner i lies after neighbour i.
    neighbours: &'a [Isometry],
    /// The index of the inverse of each.
    inverses: Vec<usize>,
}

/// From the copy of the origin under `frame` to its `neighbour`. The polygon is on its left.
#[derive(Clone, Copy)]
struct Side {
    frame: Isometry,
    neighbour: usize,
}

fn index_of(all: &[Isometry], wanted: Isometry) -> Option<usize> {
    all.iter().position(|own| own.centre().distance(wanted.centre()) < 1e-3)
}

impl<'a> Triangles<'a> {
    /// `None` unless the `neighbours` are those of a triangulation of the surface with this `euler` characteristic.
    pub(super) fn new(neighbours: &'a [Isometry], euler: i64) -> Option<Self> {
        (neighbours.len() as i64 == 6 - 6 * euler).then_some(())?;
        let inverses = neighbours.iter().map(|own| index_of(neighbours, own.inverse()));
        Some(Self { neighbours, inverses: inverses.collect::<Option<_>>()? })
    }

    fn reversed(&self, Side { frame, neighbour }: Side) -> Side {
        Side { frame: frame * self.neighbours[neighbour], neighbour: self.inverses[neighbour] }
    }

    /// The side that follows clockwise at its start.
    fn turned_right(&self, side: Side) -> Side {
        let count = self.neighbours.len();
        let step = if side.frame.is_mirror() { 1 } else { count - 1 };
        Side { neighbour: (side.neighbour + step) % count, ..side }
    }

    fn corner_on_left(&self, side: Side) -> usize {
        let count = self.neighbours.len();
        (side.neighbour + count - usize::from(side.frame.is_mirror())) % count
    }

    /// The two other sides of the triangle on the right of `side`.
    fn detour(&self, side: Side) -> Option<[Side; 2]> {
        let first = self.turned_right(side);
        let onward = self.neighbours[first.neighbour].inverse() * self.neighbours[side.neighbour];
        let neighbour = index_of(self.neighbours, onward)?;
        Some([first, Side { frame: self.reversed(first).frame, neighbour }])
    }

    /// The polygon that grows round the side to this `neighbour`, each time by the nearest triangle that it lacks.
    pub(super) fn polygon(&self, neighbour: usize) -> Option<Vec<DomainSide>> {
        let far = self.neighbours[neighbour].centre();
        let origin = SurfacePoint::origin(far.curvature());
        let (root, middle) =
            (Side { frame: Isometry::to(origin), neighbour }, origin.towards(far, 0.5));
        let mut sides = vec![root, self.reversed(root)];
        let mut is_taken = vec![false; self.neighbours.len()];
        for _ in 0..self.neighbours.len() / 3 {
            let lacks = |&at: &usize| !is_taken[self.corner_on_left(self.reversed(sides[at]))];
            let apex = |at: usize| self.reversed(self.turned_right(sides[at])).frame.centre();
            let open = (0..sides.len()).filter(lacks);
            let at = open.min_by_key(|&at| apex(at).distance(middle).to_bits())?;
            let [first, second] = self.detour(sides[at])?;
            for side in [first, second, self.reversed(sides[at])] {
                is_taken[self.corner_on_left(side)] = true;
            }
            sides.splice(at..=at, [first, second]);
        }
        let glued = |(at, own): (usize, &Side)| {
            let is_same_loop = |other: &Side| {
                other.neighbour == own.neighbour || other.neighbour == self.inverses[own.neighbour]
            };
            let other =
                (0..sides.len()).find(|&other| other != at && is_same_loop(&sides[other]))?;
            let partner = Some((other, sides[other].neighbour == own.neighbour));
            Some(DomainSide { start: own.frame.centre(), partner })
        };
        sides.iter().enumerate().map(glued).collect()
    }
}
