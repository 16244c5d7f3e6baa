//! The rotations that a drawing shows, by exact comparisons of angles.

use rayon::prelude::*;

use super::predicates::{Exact, by_angle};
use crate::topology::link_cycle;
use crate::{Dart, Drawing, Map, Table, Vertex, Wrap};

impl Drawing {
    /// The map that the drawing shows: at each vertex, the darts in the order of their angles.
    /// Its faces are those of the picture if the drawing is crossing-free.
    pub fn map(&self) -> Map {
        let mut around = Table::filled(self.graph.dart_count(), Dart(0));
        let mut darts = Vec::new();
        for v in self.graph.vertices() {
            self.sort_by_angle(v, &mut darts);
            link_cycle(&mut around, &darts);
        }
        Map::from_successors(self.graph.clone(), around)
    }

    /// That map, if it lies on the torus and each of its faces closes up in the drawing.
    pub fn torus_map(&self) -> Option<Map> {
        Some(self.map()).filter(|map| self.closes(map) && map.genus() == 1)
    }

    /// Whether each component is drawn with the rotations of `map`, or with their mirror image.
    pub fn has_rotations_of(&self, map: &Map) -> bool {
        if !map.is_orientable() || map.graph() != &self.graph {
            return false;
        }
        let senses_at = |darts: &mut Vec<Dart>, v: Vertex| {
            self.sort_by_angle(v, darts);
            [Map::next_around, Map::previous_around].map(|next| follows(darts, |d| next(map, d)))
        };
        // For each vertex, whether it is drawn as in the map, and whether as in the mirror image.
        let senses: Table<Vertex, [bool; 2]> =
            Vec::from_par_iter(self.par_vertices().map_init(Vec::new, senses_at)).into();
        (0..2).any(|sense| senses.values().iter().all(|fits| fits[sense]))
            || (self.graph.breadth_first_forest().trees())
                .all(|tree| (0..2).any(|sense| tree.iter().all(|&v| senses[v][sense])))
    }

    /// Fills `darts` with those that leave `vertex`, counter-clockwise.
    fn sort_by_angle(&self, vertex: Vertex, darts: &mut Vec<Dart>) {
        let first_step = |dart: Dart| {
            let (bends, wrap) = (self.bends(dart.edge()), self.wraps.along(dart));
            match (bends.first(), bends.last()) {
                (Some(&bend), _) if dart.is_forward() => Exact::new(bend, Wrap::ZERO),
                (_, Some(&bend)) => Exact::new(bend, wrap),
                _ => Exact::new(self.positions[self.graph.head(dart)], wrap),
            }
        };
        let centre = Exact::new(self.positions[vertex], Wrap::ZERO);
        darts.clear();
        darts.extend_from_slice(self.graph.darts_at(vertex));
        darts.sort_by(|&a, &b| by_angle(&centre, &first_step(a), &first_step(b)));
    }
}

/// Whether `next` passes the edges of `darts` in their cyclic order. A rotation that lists edges does
/// not tell the two ends of a loop apart, so a loop may be started from either.
fn follows(darts: &[Dart], next: impl Fn(Dart) -> Dart) -> bool {
    let Some(first) = darts.first() else { return true };
    darts.iter().filter(|start| start.edge() == first.edge()).any(|&start| {
        let walk = std::iter::successors(Some(start), |&dart| Some(next(dart)));
        darts.iter().zip(walk).all(|(drawn, given)| drawn.edge() == given.edge())
    })
}
