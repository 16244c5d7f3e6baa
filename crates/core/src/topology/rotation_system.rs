//! A rotation system that can be changed: the darts at each vertex, in a doubly linked ring.
//!
//! A *corner* is named by the dart that it follows counter-clockwise. It lies in that dart's face.

use std::iter::successors;

use crate::{Dart, Table};

#[derive(Clone)]
pub(crate) struct RotationSystem {
    pub(crate) next: Table<Dart, Dart>,
    pub(crate) previous: Table<Dart, Dart>,
}

impl RotationSystem {
    /// Each dart in a ring of its own.
    pub(crate) fn new(dart_count: usize) -> Self {
        let alone: Table<Dart, Dart> = (0..dart_count).map(Dart::new).collect();
        Self { next: alone.clone(), previous: alone }
    }

    /// Adds a dart in a ring of its own.
    pub(crate) fn push(&mut self) -> Dart {
        let new = Dart::new(self.next.len());
        self.next.push(new);
        self.previous.push(new)
    }

    /// Opens the ring of `other` after that dart, and lets it into `corner`. Returns `other`.
    #[inline]
    pub(crate) fn splice(&mut self, corner: Dart, other: Dart) -> Dart {
        let (after, first) = (self.next[corner], self.next[other]);
        (self.next[corner], self.next[other]) = (first, after);
        (self.previous[first], self.previous[after]) = (corner, other);
        other
    }

    /// Makes one ring of `darts`, each of which was alone or is the last of its ring.
    pub(crate) fn join(&mut self, darts: impl IntoIterator<Item = Dart>) -> Option<Dart> {
        darts.into_iter().reduce(|last, dart| self.splice(last, dart))
    }

    /// Leaves `dart` in a ring of its own.
    #[inline]
    pub(crate) fn remove(&mut self, dart: Dart) {
        self.splice(self.previous[dart], dart);
    }

    /// The dart that follows `dart` along the face on its left.
    #[inline]
    pub(crate) fn along(&self, dart: Dart) -> Dart {
        self.previous[dart.twin()]
    }

    /// The ring of `start`, counter-clockwise.
    #[inline]
    pub(crate) fn around(&self, start: Dart) -> impl Iterator<Item = Dart> + Clone {
        successors(Some(start), move |&dart| Some(self.next[dart]).filter(|&next| next != start))
    }

    /// The face on the left of `start`.
    #[inline]
    pub(crate) fn boundary(&self, start: Dart) -> impl Iterator<Item = Dart> + Clone {
        successors(Some(start), move |&dart| Some(self.along(dart)).filter(|&next| next != start))
    }

    /// For each dart, the length of its face and that face's first dart.
    pub(crate) fn face_sizes(&self) -> Table<Dart, (u32, Dart)> {
        let mut sizes = Table::filled(self.next.len(), (0, Dart(0)));
        for first in (0..self.next.len()).map(Dart::new) {
            if sizes[first].0 == 0 {
                let length = self.boundary(first).count() as u32;
                self.boundary(first).for_each(|dart| sizes[dart] = (length, first));
            }
        }
        sizes
    }
}
