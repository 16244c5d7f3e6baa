//! The one checker of all that must hold of a map.

use super::map::untwist;
use crate::{Error, Map, Table};

impl Map {
    /// Tests all that must hold of a map, in linear time. Debug builds run it on each one they make.
    pub fn check_invariants(&self) -> Result<(), Error> {
        let graph = self.graph();
        let broken = |cause: &str| Err(Error::BadMap(cause.into()));
        for v in graph.vertices() {
            let rotation = self.rotation(v).take(graph.degree(v) + 1);
            let fits = |d| graph.tail(d) == v && self.previous_around(self.next_around(d)) == d;
            if rotation.clone().count() != graph.degree(v) || !rotation.clone().all(fits) {
                return Err(Error::BadRotation(v.index()));
            }
        }
        let mut is_passed = Table::filled(graph.dart_count(), false);
        for face in self.faces() {
            for corner in self.boundary_flags(face).map(|flag| self.corner(flag)) {
                if self.face(corner) != face || std::mem::replace(&mut is_passed[corner], true) {
                    return broken("a corner lies in two faces");
                }
            }
        }
        if is_passed.values().contains(&false) {
            return broken("a corner lies in no face");
        }
        if self.is_orientable() && self.euler() % 2 != 0 {
            return broken("an orientable surface has an odd Euler characteristic");
        }
        if !self.is_orientable() && untwist(graph, &mut Table::clone(&self.around), &self.twisted) {
            return broken("an orientable surface has twisted edges");
        }
        Ok(())
    }
}
