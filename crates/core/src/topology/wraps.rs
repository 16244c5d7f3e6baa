//! Wraps, and the wraps of a torus map by a tree-cotree split (Eppstein, 2003).
//!
//! A spanning tree and a spanning tree of the dual leave two edges over. Those get the wraps
//! (1, 0) and (0, 1), the tree gets none, and each face fixes its cotree edge, since the wraps
//! round a face add up to nothing. Linear time.

use std::ops::{Add, AddAssign, Neg, Sub};

use crate::{Dart, Edge, Face, Map, Table};

/// How many cells an edge moves across, in each of the two directions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wrap(pub i32, pub i32);

impl Wrap {
    /// The wrap of an edge that ends in the cell where it began.
    pub const ZERO: Wrap = Wrap(0, 0);

    /// The wrap as a vector.
    #[inline]
    pub fn vector(self) -> [f64; 2] {
        [self.0.into(), self.1.into()]
    }

    pub(crate) fn cross(self, other: Wrap) -> i64 {
        i64::from(self.0) * i64::from(other.1) - i64::from(self.1) * i64::from(other.0)
    }
}

impl Add for Wrap {
    type Output = Wrap;

    #[inline]
    fn add(self, other: Wrap) -> Wrap {
        Wrap(self.0.wrapping_add(other.0), self.1.wrapping_add(other.1))
    }
}

impl AddAssign for Wrap {
    #[inline]
    fn add_assign(&mut self, other: Wrap) {
        *self = *self + other;
    }
}

impl Neg for Wrap {
    type Output = Wrap;

    #[inline]
    fn neg(self) -> Wrap {
        Wrap(self.0.wrapping_neg(), self.1.wrapping_neg())
    }
}

impl Sub for Wrap {
    type Output = Wrap;

    #[inline]
    fn sub(self, other: Wrap) -> Wrap {
        self + -other
    }
}

impl Table<Edge, Wrap> {
    /// The wrap of the edge of `dart`, in the direction of `dart`.
    #[inline]
    pub fn along(&self, dart: Dart) -> Wrap {
        if dart.is_forward() { self[dart.edge()] } else { -self[dart.edge()] }
    }
}

impl Map {
    /// Wraps under which the map covers the torus once, counter-clockwise; `None` unless its
    /// surface is a torus.
    pub fn wraps(&self) -> Option<Table<Edge, Wrap>> {
        if !self.is_orientable() {
            return None;
        }
        let graph = self.graph();
        let mut spanned = Table::filled(graph.edge_count(), false);
        for dart in graph.breadth_first_forest().parent.values().iter().flatten() {
            spanned[dart.edge()] = true;
        }
        let cotree = self.span_faces(&mut spanned);
        let left: Vec<Edge> = graph.edges().filter(|&edge| !spanned[edge]).take(3).collect();
        let &[first, second] = left.as_slice() else { return None };

        let mut wraps = Table::filled(graph.edge_count(), Wrap::ZERO);
        (wraps[first], wraps[second]) = (Wrap(1, 0), Wrap(0, 1));
        for &dart in cotree.iter().rev() {
            let excess = self.boundary(self.face(dart)).fold(Wrap::ZERO, |w, d| w + wraps.along(d));
            wraps[dart.edge()] = if dart.is_forward() { -excess } else { excess };
        }
        if self.faces().map(|face| self.double_area(face, &wraps)).sum::<i64>() < 0 {
            wraps.values_mut().iter_mut().for_each(|wrap| wrap.1 = -wrap.1);
        }
        Some(wraps)
    }

    /// Grows a dual forest across the edges that are not `spanned`, and marks its edges.
    /// Returns, parents first, the dart by which each face but the roots was entered.
    fn span_faces(&self, spanned: &mut Table<Edge, bool>) -> Vec<Dart> {
        let mut reached = Table::filled(self.face_count(), false);
        let mut entries: Vec<Dart> = Vec::with_capacity(self.face_count());
        for root in self.faces() {
            let mut next = entries.len();
            let mut face = (!std::mem::replace(&mut reached[root], true)).then_some(root);
            while let Some(current) = face {
                for dart in self.boundary(current).map(Dart::twin) {
                    if !spanned[dart.edge()] && !reached[self.face(dart)] {
                        reached[self.face(dart)] = true;
                        spanned[dart.edge()] = true;
                        entries.push(dart);
                    }
                }
                face = entries.get(next).map(|&dart| self.face(dart));
                next += 1;
            }
        }
        entries
    }

    /// Twice the signed area of `face` when every vertex sits at the origin.
    fn double_area(&self, face: Face, wraps: &Table<Edge, Wrap>) -> i64 {
        let (mut corner, mut area) = (Wrap::ZERO, 0);
        for step in self.boundary(face).map(|dart| wraps.along(dart)) {
            area += corner.cross(step);
            corner += step;
        }
        area
    }
}
