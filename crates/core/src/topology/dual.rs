//! The dual of a map, orientable or not. Linear time.

use super::link_cycle;
use crate::{Dart, Graph, Map, Table, Vertex};

impl Map {
    /// The dual map, on the same surface. Its vertices are the faces, and each edge crosses its
    /// namesake from left to right.
    pub fn dual(&self) -> Map {
        let mut tails = vec![Vertex(0); self.graph().dart_count()];
        let mut around = Table::filled(self.graph().dart_count(), Dart(0));
        let mut twisted = Table::filled(self.graph().edge_count(), false);
        let mut rotation = Vec::new();
        for face in self.faces() {
            rotation.clear();
            for flag in self.boundary_flags(face) {
                let dart = flag.dart();
                let at_first_end = if dart.is_forward() { flag } else { self.other_vertex(flag) };
                let forward = dart.edge().dart();
                let crossing = if at_first_end.is_left() { forward } else { forward.twin() };
                tails[crossing.index()] = Vertex(face.0);
                rotation.push(crossing);
                // Two faces turn in the same sense just if they pass their edge in opposite directions.
                twisted[dart.edge()] ^= dart.is_forward() != crossing.is_forward();
            }
            link_cycle(&mut around, &rotation);
        }
        Self::from_signed_successors(Graph::from_tails(self.face_count(), tails), around, twisted)
    }
}
