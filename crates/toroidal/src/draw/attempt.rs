//! One try at a drawing: a start, the way to average it, and the drawing that comes of it.

use toroidal_core::backend::System;
use toroidal_core::unstable::Scaffold;
use toroidal_core::{Control, Drawing, Map};

pub(super) struct Attempt {
    start: Drawing,
    through: Neighbourhood,
}

/// What each vertex is averaged with.
enum Neighbourhood {
    Neighbours,
    Dual(Map),
    /// The start is a drawing of this triangulation. The result is spread, or left as it is.
    Scaffold(Box<Scaffold>, bool),
}

impl Attempt {
    pub(super) fn through_neighbours(start: Drawing) -> Self {
        Self { start, through: Neighbourhood::Neighbours }
    }

    pub(super) fn through_dual(start: Drawing, map: &Map) -> Self {
        Self { start, through: Neighbourhood::Dual(map.clone()) }
    }

    /// Through the faces that `start` itself shows, if they are those of a torus map.
    pub(super) fn through_own_faces(start: Drawing) -> Self {
        let map = start.torus_map();
        Self { start, through: map.map_or(Neighbourhood::Neighbours, Neighbourhood::Dual) }
    }

    pub(super) fn on_scaffold(start: Drawing, scaffold: Scaffold, spreads: bool) -> Self {
        Self { start, through: Neighbourhood::Scaffold(scaffold.into(), spreads) }
    }

    pub(super) fn system(&self, control: &Control) -> System {
        match &self.through {
            Neighbourhood::Dual(map) => System::through_dual(&self.start, map, control),
            _ => System::through_neighbours(&self.start, control),
        }
    }

    pub(super) fn result(self, system: System, control: &Control) -> Drawing {
        let averaged = system.apply(&self.start);
        drop((system, self.start));
        match self.through {
            Neighbourhood::Scaffold(scaffold, true) => scaffold.spread(&averaged, control),
            Neighbourhood::Scaffold(scaffold, false) => scaffold.restrict(&averaged),
            Neighbourhood::Neighbours | Neighbourhood::Dual(_) => averaged.evened(),
        }
    }
}
