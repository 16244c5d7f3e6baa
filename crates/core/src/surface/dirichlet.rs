//! The Dirichlet domain of a flat or hyperbolic surface: the points that are nearer to the origin than to
//! any of its copies. Every symmetry round the origin keeps it.
//!
//! In the Klein model it is an intersection of half-planes, and so the dual of a convex hull. The copies
//! come from the gluing of the tiles, and from products of those until the sides match in pairs.

use std::f64::consts::{PI, TAU};

use super::point_set::PointSet;
use super::{Curvature, Isometry, SurfaceDrawing, SurfacePoint};

/// Copies beyond this distance bound the domain only where nothing can be seen.
const FURTHEST: f64 = 22.0;
/// Products are taken of at most so many sides, and so many times.
const MULTIPLIED: (usize, usize) = (300, 6);

/// One side of the domain. They run counter-clockwise.
#[derive(Clone, Copy, Debug)]
pub struct DomainSide {
    /// Where it begins.
    pub start: SurfacePoint,
    /// The index of the side that it is glued to, and whether both run the same way then. `None` unless
    /// all sides were matched.
    pub partner: Option<(usize, bool)>,
}

impl SurfaceDrawing {
    /// The isometries that glue tiles which do not lie side by side. They generate the deck group.
    pub(super) fn gluings(&self) -> Vec<Isometry> {
        let fitted = self.map().faces().filter(|&face| !self.0.is_loose[face]);
        let corner = |flag| self.0.corners[self.0.corner_of[flag] as usize].point;
        let is_apart = |[x, y, _]: [f64; 3], [u, v, _]: [f64; 3]| (x - u).hypot(y - v) > 1e-7;
        let open = fitted.flat_map(|face| self.flags(face)).filter(|&flag| {
            let far = self.map().other_vertex(flag);
            is_apart(corner(flag), corner(flag.other_face()))
                || is_apart(corner(far), corner(far.other_face()))
        });
        let gluings =
            open.map(|flag| self.across(flag)).filter(|&(face, _)| !self.0.is_loose[face]);
        distinct(gluings.map(|(_, gluing)| gluing))
    }

    /// The domain of the group with these `generators`, and the isometries whose bisectors bound it, counter-clockwise.
    pub(super) fn dirichlet_domain(
        &self,
        generators: impl Iterator<Item = Isometry>,
    ) -> (Vec<DomainSide>, Vec<Isometry>) {
        let (mut copies, mut sides, mut hull) = (distinct(generators), Vec::new(), Vec::new());
        for _ in 0..MULTIPLIED.1 {
            hull = bounding(&copies);
            sides = self.sides(&hull);
            if hull.len() > MULTIPLIED.0 || sides.iter().all(|side| side.partner.is_some()) {
                break;
            }
            let factors = distinct(
                hull.iter()
                    .flat_map(|own| [*own, own.inverse()])
                    .chain(copies.iter().copied().take(MULTIPLIED.0)),
            );
            let products =
                hull.iter().flat_map(|&one| factors.iter().map(move |&other| one * other));
            copies = distinct(factors.iter().copied().chain(products));
        }
        (sides, hull)
    }

    fn sides(&self, hull: &[Isometry]) -> Vec<DomainSide> {
        let count = hull.len();
        let corner = |index: usize| {
            let [[a, b], [c, d]] = [index + count - 1, index].map(|own| dual(hull[own % count]));
            let [x, y] = [d - b, a - c].map(|own| own / (a * d - b * c));
            let is_open = self.curvature() == Curvature::Hyperbolic && x.hypot(y) > 1.0 - 1e-12;
            SurfacePoint::from_space(
                [x, y, if is_open { x.hypot(y) * (1.0 + 1e-12) } else { 1.0 }],
                self.curvature(),
            )
        };
        let all = Vec::from_iter((0..count).map(corner));
        // Where many bisectors meet at one corner, rounding leaves sides of no length.
        let kept = Vec::from_iter(
            (0..count).filter(|&index| all[index].distance(all[(index + 1) % count]) > 1e-4),
        );
        let mut centres = PointSet::new(1e-7);
        (0..).zip(&kept).for_each(|(number, &index)| centres.add(0, hull[index].centre(), number));
        let ends = |index: usize| [all[index], all[(index + 1) % count]];
        let partner = |&index: &usize| {
            let back = hull[index].inverse();
            let other = centres.find(0, back.centre())? as usize;
            let (own, theirs) = (ends(index).map(|end| back * end), ends(kept[other]));
            let meets =
                |end: usize| own[end].distance(theirs[end ^ usize::from(!back.is_mirror())]) < 1e-3;
            (meets(0) && meets(1)).then_some((other, back.is_mirror()))
        };
        // By Gauss and Bonnet, the angles tell this surface from one that covers it.
        let outer_angle = |(&before, &index): (&usize, &usize)| {
            let seen = Isometry::along(all[index], ends(index)[1]).inverse() * all[before];
            PI - seen.angle().rem_euclid(TAU)
        };
        let turning: f64 = kept.iter().zip(kept.iter().cycle().skip(1)).map(outer_angle).sum();
        let is_whole = (turning / TAU - (1 - self.map().euler()) as f64).abs() < 0.1;
        let partners =
            is_whole.then(|| kept.iter().map(partner).collect::<Option<Vec<_>>>()).flatten();
        let side = |(number, &index): (usize, &usize)| DomainSide {
            start: all[index],
            partner: partners.as_ref().map(|all| all[number]),
        };
        kept.iter().enumerate().map(side).collect()
    }
}

/// One of each of the `isometries` that move the origin, the shortest first.
fn distinct(isometries: impl Iterator<Item = Isometry>) -> Vec<Isometry> {
    let (mut met, mut found) = (PointSet::new(1e-7), Vec::new());
    for isometry in isometries {
        let centre = isometry.centre();
        if (1e-4..).contains(&centre.size())
            && centre.scale() > (-FURTHEST).exp()
            && met.find(0, centre).is_none()
        {
            met.add(0, centre, 0);
            found.push(isometry);
        }
    }
    found.sort_by_cached_key(|own| own.centre().size().to_bits());
    found
}

/// The bisector between the origin and its copy is the line of points whose product with this is 1.
fn dual(isometry: Isometry) -> [f64; 2] {
    let [x, y] = isometry.centre().z();
    [x, y].map(|own| own / (x * x + y * y))
}

/// The `copies` whose bisectors are sides, counter-clockwise: Graham's scan from the nearest.
fn bounding(copies: &[Isometry]) -> Vec<Isometry> {
    let Some(&nearest) = copies.first() else { return Vec::new() };
    let angle = |own: &Isometry| (own.centre().angle() - nearest.centre().angle()).rem_euclid(TAU);
    let mut sorted = copies[1..].to_vec();
    sorted.sort_by_cached_key(|own| angle(own).to_bits());
    let mut hull = vec![nearest];
    for next in sorted.into_iter().chain([nearest]) {
        while let [.., before, last] = hull[..] {
            let [a, b, c] = [before, last, next].map(dual);
            if (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]) {
                break;
            }
            hull.pop();
        }
        hull.push(next);
    }
    hull.pop();
    if hull.len() < 3 { Vec::new() } else { hull }
}
