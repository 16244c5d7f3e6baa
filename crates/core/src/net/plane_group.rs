//! The plane group of a net: the isometries of its barycentric placement that take edges to edges.
//!
//! The given cell need not be the smallest. So the translations are found first, and then one isometry for each turn or
//! reflection that takes one edge to another.

use std::collections::HashSet;

use super::placement::{Placement, TOLERANCE};
use crate::{Control, Point, Stopped, Vertex};

/// A turn or a reflection about the origin, as the images of the two axes.
#[derive(Clone, Copy)]
struct Linear([Point; 2]);

fn sum(p: Point, times: f64, q: Point) -> Point {
    [p[0] + times * q[0], p[1] + times * q[1]]
}

fn dot(p: Point, q: Point) -> f64 {
    p[0] * q[0] + p[1] * q[1]
}

fn cross(p: Point, q: Point) -> f64 {
    p[0] * q[1] - p[1] * q[0]
}

fn are_close(p: Point, q: Point) -> bool {
    (p[0] - q[0]).hypot(p[1] - q[1]) < TOLERANCE
}

impl Linear {
    const IDENTITY: Self = Self([[1.0, 0.0], [0.0, 1.0]]);

    /// The turn and the reflection that take `from` to `to`, which is equally long.
    fn taking(from: Point, to: Point) -> [Self; 2] {
        let angle = |from: Point| [dot(from, to), cross(from, to)].map(|own| own / dot(to, to));
        let ([cos, sin], [cos2, sin2]) = (angle(from), angle([from[0], -from[1]]));
        [Self([[cos, sin], [-sin, cos]]), Self([[cos2, sin2], [sin2, -cos2]])]
    }

    fn of(self, [x, y]: Point) -> Point {
        sum(self.0[0].map(|own| x * own), y, self.0[1])
    }

    fn is(self, other: Self) -> bool {
        (0..2).all(|axis| are_close(self.0[axis], other.0[axis]))
    }
}

/// A lattice, by a basis of shortest vectors.
struct Translations([Point; 2]);

impl Translations {
    /// By Gauss's reduction.
    fn new([mut a, mut b]: [Point; 2]) -> Self {
        loop {
            b = sum(b, -(dot(a, b) / dot(a, a)).round(), a);
            let is_shorter = dot(b, b) < dot(a, a) * (1.0 - TOLERANCE);
            if !is_shorter {
                return Self([a, b]);
            }
            (a, b) = (b, a);
        }
    }

    /// What is left of `vector` when a vector of the lattice near it is taken away.
    fn remainder(&self, vector: Point) -> Point {
        let [a, b] = self.0;
        let [x, y] = [cross(vector, b), cross(a, vector)].map(|own| (own / cross(a, b)).round());
        sum(sum(vector, -x, a), -y, b)
    }

    fn holds(&self, vector: Point) -> bool {
        are_close(self.remainder(vector), [0.0; 2])
    }

    /// Each exchange at least halves the area of the cell.
    fn add(&mut self, mut vector: Point) {
        for _ in 0..f64::MANTISSA_DIGITS {
            if self.holds(vector) {
                return;
            }
            let (rest, [a, b]) = (self.remainder(vector), self.0);
            let is_along_a = cross(a, rest).abs() < TOLERANCE * cross(a, b).abs();
            (*self, vector) =
                if is_along_a { (Self::new([rest, b]), a) } else { (Self::new([a, rest]), b) };
        }
    }
}

impl Placement<'_> {
    /// The international symbol of the plane group, such as `p4gm`. `None` if the infinite net is not connected, or if the
    /// placement does not tell its vertices or its edges apart.
    pub fn plane_group(&self, control: &Control) -> Result<Option<&'static str>, Stopped> {
        let graph = &self.net.cell;
        let edges = graph
            .darts()
            .map(|dart| (graph.tail(dart), graph.head(dart), self.net.shifts.along(dart)));
        if self.net.copies() != 1
            || self.vertices_meet
            || HashSet::<_>::from_iter(edges).len() < graph.dart_count()
        {
            return Ok(None);
        }
        let length = |dart| dot(self.vector(dart), self.vector(dart)).sqrt();
        let Some(longest) = graph.darts().max_by(|&a, &b| length(a).total_cmp(&length(b))) else {
            return Ok(None);
        };
        let (origin, mut translations) =
            (graph.tail(longest), Translations::new(self.shape.sides()));
        let offset =
            |v: Vertex| self.shape.place(sum(self.positions[v], -1.0, self.positions[origin]));
        for v in graph.vertices() {
            if !translations.holds(offset(v))
                && self.is_symmetry(Linear::IDENTITY, [origin, v], control)?
            {
                translations.add(offset(v));
            }
        }
        let mut isometries = vec![(Linear::IDENTITY, [0.0; 2])];
        for dart in graph.darts().filter(|&dart| length(dart) > length(longest) - TOLERANCE) {
            for linear in Linear::taking(self.vector(longest), self.vector(dart)) {
                let is_new = !isometries.iter().any(|own| own.0.is(linear));
                if is_new && self.is_symmetry(linear, [origin, graph.tail(dart)], control)? {
                    isometries.push((linear, translations.remainder(offset(graph.tail(dart)))));
                }
            }
        }
        Ok(symbol(&isometries, &translations))
    }

    /// Whether the isometry with this `linear` part that takes one vertex to another keeps the net.
    fn is_symmetry(
        &self,
        linear: Linear,
        start: [Vertex; 2],
        control: &Control,
    ) -> Result<bool, Stopped> {
        let (graph, mut met, mut waiting) = (&self.net.cell, HashSet::from([start]), vec![start]);
        while let Some([v, image]) = waiting.pop() {
            control.check()?;
            for (dart, head) in graph.darts_with_heads(v) {
                let moved = linear.of(self.vector(dart));
                let found =
                    graph.darts_with_heads(image).find(|own| are_close(self.vector(own.0), moved));
                let Some((_, other)) = found.filter(|_| graph.degree(v) == graph.degree(image))
                else {
                    return Ok(false);
                };
                waiting.extend(met.insert([head, other]).then_some([head, other]));
            }
        }
        Ok(true)
    }
}

/// `isometries` has one for each linear part, with the image of the origin.
fn symbol(isometries: &[(Linear, Point)], translations: &Translations) -> Option<&'static str> {
    let reflections =
        Vec::from_iter(isometries.iter().filter(|(own, _)| cross(own.0[0], own.0[1]) < 0.0));
    let [a, b] = translations.0;
    let along_axis =
        |linear: Linear, vector: Point| sum(vector, 1.0, linear.of(vector)).map(|own| own / 2.0);
    // Some translation turns a glide into a true reflection, if it undoes the glide along the axis.
    let has_mirror = |&&&(linear, glide): &&&(Linear, Point)| {
        let near =
            (0..25).map(|at| sum(sum(glide, f64::from(at / 5 - 2), a), f64::from(at % 5 - 2), b));
        near.map(|own| along_axis(linear, own)).any(|own| are_close(own, [0.0; 2]))
    };
    let is_centred = reflections
        .iter()
        .any(|own| [a, b].iter().any(|&side| !translations.holds(along_axis(own.0, side))));
    Some(
        match (
            isometries.len() - reflections.len(),
            reflections.len(),
            reflections.iter().filter(has_mirror).count(),
        ) {
            (1, 0, _) => "p1",
            (2, 0, _) => "p2",
            (3, 0, _) => "p3",
            (4, 0, _) => "p4",
            (6, 0, _) => "p6",
            (1, 1, _) if is_centred => "cm",
            (1, 1, 1) => "pm",
            (1, 1, _) => "pg",
            (2, 2, _) if is_centred => "c2mm",
            (2, 2, 2) => "p2mm",
            (2, 2, 1) => "p2mg",
            (2, 2, _) => "p2gg",
            (3, 3, _) if reflections.iter().any(|own| are_close(own.0.of(a), a)) => "p31m",
            (3, 3, _) => "p3m1",
            (4, 4, 4) => "p4mm",
            (4, 4, _) => "p4gm",
            (6, 6, _) => "p6mm",
            _ => return None,
        },
    )
}
