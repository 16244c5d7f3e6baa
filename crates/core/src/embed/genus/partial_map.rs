//! Some faces of a map, which can be put in and taken out again, the last first.
//!
//! A face is a closed walk. Faces can be completed to a map just if no edge is on more than two of
//! them, and their corners at each vertex form paths, or else one cycle through all its darts. They
//! can be completed to an orientable map if they can also be given directions so that each edge is
//! walked once each way.

use super::Surfaces;
use crate::{Dart, Edge, Graph, Table, Vertex};

#[derive(Clone)]
pub(super) struct PartialMap {
    pub(super) graph: Graph,
    pub(super) surfaces: Surfaces,
    /// How many sides of each edge have no face yet.
    pub(super) free: Table<Edge, u8>,
    /// For a dart at the end of a path of corners, the dart at its other end.
    path_end: Table<Dart, Dart>,
    /// How many corners each vertex still lacks.
    open: Table<Vertex, u32>,
    /// For each corner, the two darts that it joins, and the far ends of their paths before that.
    corners: Vec<[Dart; 4]>,
    /// The first face on each edge, and the dart by which that walks it.
    first_use: Table<Edge, (u32, Dart)>,
    faces: Vec<PlacedFace>,
    /// The faces that were hung under another, in order.
    hung: Vec<u32>,
}

/// Faces that share edges form a tree, in which each knows its direction relative to its parent's.
#[derive(Clone, Copy)]
struct PlacedFace {
    parent: u32,
    is_reversed: bool,
    size: u32,
    /// The lengths of `corners` and `hung` before it.
    marks: [usize; 2],
}

impl PartialMap {
    /// `graph` must be simple, and have no vertex of degree below 3.
    pub(super) fn new(graph: &Graph, surfaces: Surfaces) -> Self {
        Self {
            graph: graph.clone(),
            surfaces,
            free: Table::filled(graph.edge_count(), 2),
            path_end: graph.darts().collect(),
            open: graph.vertices().map(|v| graph.degree(v) as u32).collect(),
            corners: Vec::new(),
            first_use: Table::filled(graph.edge_count(), (0, Dart(0))),
            faces: Vec::new(),
            hung: Vec::new(),
        }
    }

    pub(super) fn face_count(&self) -> usize {
        self.faces.len()
    }

    /// The number of sides of edges that have no face yet.
    pub(super) fn free_sides(&self) -> usize {
        self.graph.dart_count() - self.corners.len()
    }

    /// The dart that may not make a corner with `dart`, as that would close a cycle too soon. It is
    /// `dart` itself if there is no other.
    #[inline]
    pub(super) fn barred(&self, dart: Dart) -> Dart {
        if self.open[self.graph.tail(dart)] > 1 { self.path_end[dart] } else { dart }
    }

    /// Goes on from `from` along `to`, if that is allowed.
    #[inline]
    pub(super) fn turn(&mut self, from: Dart, to: Dart) -> bool {
        let back = from.twin();
        if self.free[to.edge()] == 0 || to == back || to == self.barred(back) {
            return false;
        }
        let [one, other] = [self.path_end[back], self.path_end[to]];
        self.corners.push([back, to, one, other]);
        (self.path_end[one], self.path_end[other]) = (other, one);
        self.open[self.graph.tail(to)] -= 1;
        self.free[to.edge()] -= 1;
        true
    }

    /// Takes back the last [`turn`](Self::turn).
    #[inline]
    pub(super) fn turn_back(&mut self) {
        if let Some([back, to, one, other]) = self.corners.pop() {
            (self.path_end[one], self.path_end[other]) = (back, to);
            self.open[self.graph.tail(to)] += 1;
            self.free[to.edge()] += 1;
        }
    }

    /// Adds the face with this `walk`, if that is allowed.
    pub(super) fn place(&mut self, walk: &[Dart]) -> bool {
        // A corner may be made only between darts that have room for it.
        let counted = walk.iter().take_while(|dart| {
            let free = &mut self.free[dart.edge()];
            free.checked_sub(1).map(|left| *free = left).is_some()
        });
        let count = counted.count();
        walk[..count].iter().for_each(|dart| self.free[dart.edge()] += 1);
        if count < walk.len() {
            return false;
        }
        let (face, marks) = (self.faces.len() as u32, [self.corners.len(), self.hung.len()]);
        self.faces.push(PlacedFace { parent: face, is_reversed: false, size: 1, marks });
        let fits = corners_of(walk).all(|(from, to)| self.turn(from, to) && self.orient(face, to));
        if !fits {
            self.remove_last();
        }
        fits
    }

    pub(super) fn remove_last(&mut self) {
        let Some(&PlacedFace { marks, .. }) = self.faces.last() else { return };
        (marks[0]..self.corners.len()).for_each(|_| self.turn_back());
        for child in self.hung.drain(marks[1]..).rev() {
            let PlacedFace { parent, size, .. } = self.faces[child as usize];
            self.faces[parent as usize].size -= size;
            self.faces[child as usize].parent = child;
        }
        self.faces.pop();
    }

    /// Ties the direction of `face`, which has just walked `dart`, to that of the face across it.
    fn orient(&mut self, face: u32, dart: Dart) -> bool {
        if self.free[dart.edge()] == 1 {
            self.first_use[dart.edge()] = (face, dart);
            return true;
        } else if self.surfaces == Surfaces::NonOrientable {
            return true;
        }
        let ((mut one, is_reversed), (mut other, must_be)) = (self.root(face), self.sense(dart));
        if one == other {
            return is_reversed == must_be;
        }
        if self.faces[one as usize].size > self.faces[other as usize].size {
            (one, other) = (other, one);
        }
        let child = &mut self.faces[one as usize];
        (child.parent, child.is_reversed) = (other, is_reversed != must_be);
        self.faces[other as usize].size += self.faces[one as usize].size;
        self.hung.push(one);
        true
    }

    /// The root of the tree of `face`, and whether their directions differ.
    #[inline]
    fn root(&self, mut face: u32) -> (u32, bool) {
        let mut is_reversed = false;
        while let own = &self.faces[face as usize]
            && own.parent != face
        {
            (face, is_reversed) = (own.parent, is_reversed ^ own.is_reversed);
        }
        (face, is_reversed)
    }

    /// For a dart with a face beside it: the root of that, and whether a face that walks the dart must
    /// be reversed to agree with the root.
    #[inline]
    pub(super) fn sense(&self, dart: Dart) -> (u32, bool) {
        let (face, walked) = self.first_use[dart.edge()];
        let (root, is_reversed) = self.root(face);
        (root, is_reversed ^ (walked == dart))
    }

    /// The walk of each face. On orientable surfaces, their directions agree.
    pub(super) fn walks(&self) -> impl Iterator<Item = Vec<Dart>> {
        self.faces.iter().enumerate().map(|(face, own)| {
            let end = self.faces.get(face + 1).map_or(self.corners.len(), |next| next.marks[0]);
            let darts = self.corners[own.marks[0]..end].iter().map(|&[_, to, ..]| to);
            if self.root(face as u32).1 {
                darts.rev().map(Dart::twin).collect()
            } else {
                darts.collect()
            }
        })
    }
}

/// Each dart of a closed `walk`, after the one before it.
#[inline]
pub(super) fn corners_of(walk: &[Dart]) -> impl Iterator<Item = (Dart, Dart)> {
    let mut last = walk[walk.len() - 1];
    walk.iter().map(move |&dart| (std::mem::replace(&mut last, dart), dart))
}
