//! Triangulates the faces of a connected torus map whose unrolled graph is simple, and keeps it so.
//!
//! Both ways take linear time.

use std::collections::HashSet;

use super::mutable_map::{EdgeKey, MutableMap, key};
use crate::{Dart, Wrap};

impl MutableMap {
    /// Puts a new vertex in each face that is no triangle. Averaging then makes faces round.
    pub(super) fn fill_with_stars(&mut self) {
        for first in self.faces() {
            if self.rotations.boundary(first).nth(3).is_some() {
                let first = self.cut_off_repeats(first);
                self.add_star(first);
            }
        }
    }

    /// Cuts off each corner at a vertex that the unrolled face has passed before. That vertex is a
    /// cut vertex between its two neighbours, so they are not yet joined. Returns a dart of the rest.
    fn cut_off_repeats(&mut self, mut first: Dart) -> Dart {
        let mut passed = HashSet::from([(self.tails[first], Wrap::ZERO)]);
        let (mut dart, mut tile) = (first, Wrap::ZERO);
        while self.rotations.along(dart) != first {
            if passed.insert((self.head(dart), tile + self.wraps.along(dart))) {
                (dart, tile) = (self.rotations.along(dart), tile + self.wraps.along(dart));
            } else {
                let (corners, wrap) = self.ear(dart);
                let shortcut = self.connect(corners, wrap);
                (first, dart) = (if dart == first { shortcut } else { first }, shortcut);
            }
        }
        first
    }

    fn add_star(&mut self, first: Dart) {
        let corners = Vec::from_iter(self.rotations.boundary(first));
        if corners.len() > 3 {
            let (centre, mut tile, mut last) = (self.add_vertex(), Wrap::ZERO, None);
            for corner in corners {
                let spoke = self.add_edge([centre, self.tails[corner]], tile);
                self.rotations.splice(corner, spoke.twin());
                last = self.rotations.join(last.into_iter().chain([spoke]));
                tile += self.wraps.along(corner);
            }
        }
    }

    /// Adds diagonals only (Kocay, Neilson and Szypowski, section 3). Every other corner is cut off,
    /// round after round, which keeps degrees low.
    pub(super) fn fill_with_diagonals(&mut self) {
        let mut present: HashSet<EdgeKey> =
            self.edges().map(|edge| self.key(edge.dart())).collect();
        for mut dart in self.faces() {
            let mut length = self.rotations.boundary(dart).count();
            let mut refusals = 0;
            while length > 3 {
                let (corners, wrap) = self.ear(dart);
                let [from, to] = corners.map(|corner| self.tails[corner]);
                refusals += 1;
                assert!(refusals <= length, "a face of a simple plane graph has an ear");
                if (from != to || wrap != Wrap::ZERO) && present.insert(key(from, to, wrap)) {
                    (dart, length, refusals) = (self.connect(corners, wrap), length - 1, 0);
                }
                dart = self.rotations.along(dart);
            }
        }
    }
}
