//! The rotations that a drawing shows, by exact comparisons of angles.

use super::predicates::{Exact, by_angle};
use crate::topology::link_cycle;
use crate::{Dart, Drawing, Map, Table, Wrap};

impl Drawing {
    /// The map that the drawing shows: at each vertex, the darts in the order of their angles.
    /// Its faces are those of the picture if the drawing is crossing-free.
    pub fn map(&self) -> Map {
        Map::from_successors(self.graph.clone(), rotations_by_angle(self))
    }
}

/// For each dart, the next one counter-clockwise round its tail.
fn rotations_by_angle(drawing: &Drawing) -> Table<Dart, Dart> {
    let graph = drawing.graph();
    let first_step = |dart: Dart| {
        let (bends, wrap) = (drawing.bends(dart.edge()), drawing.wraps().along(dart));
        match (bends.first(), bends.last()) {
            (Some(&bend), _) if dart.is_forward() => Exact::new(bend, Wrap::ZERO),
            (_, Some(&bend)) => Exact::new(bend, wrap),
            _ => Exact::new(drawing.positions()[graph.head(dart)], wrap),
        }
    };
    let mut around = Table::filled(graph.dart_count(), Dart(0));
    let mut darts = Vec::new();
    for v in graph.vertices() {
        let centre = Exact::new(drawing.positions()[v], Wrap::ZERO);
        darts.clear();
        darts.extend_from_slice(graph.darts_at(v));
        darts.sort_by(|&a, &b| by_angle(&centre, &first_step(a), &first_step(b)));
        link_cycle(&mut around, &darts);
    }
    around
}
