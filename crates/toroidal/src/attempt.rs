//! One try at a drawing: a start, the way to average it, and the drawing that comes of it.

use toroidal_core::backend::System;
use toroidal_core::unstable::Scaffold;
use toroidal_core::{Control, Drawing, Map};

pub(crate) struct Attempt {
    start: Drawing,
    kind: Kind,
}

enum Kind {
    Neighbours,
    Dual(Map),
    /// The start is a drawing of this triangulation. The result is spread, or left as it is.
    Scaffold(Box<Scaffold>, bool),
}

impl Attempt {
    pub(crate) fn through_neighbours(start: Drawing) -> Self {
        Self { start, kind: Kind::Neighbours }
    }

    pub(crate) fn through_dual(start: Drawing, map: &Map) -> Self {
        Self { start, kind: Kind::Dual(map.clone()) }
    }

    /// Through the faces that `start` itself shows, if they are those of a torus map.
    pub(crate) fn through_own_faces(start: Drawing) -> Self {
        let map = Some(start.map()).filter(|map| start.closes(map) && map.genus() == 1);
        Self { start, kind: map.map_or(Kind::Neighbours, Kind::Dual) }
    }

    pub(crate) fn on_scaffold(start: Drawing, scaffold: Scaffold, spreads: bool) -> Self {
        Self { start, kind: Kind::Scaffold(scaffold.into(), spreads) }
    }

    pub(crate) fn system(&self, control: &Control) -> System {
        match &self.kind {
            Kind::Dual(map) => System::through_dual(&self.start, map, control),
            _ => System::through_neighbours(&self.start, control),
        }
    }

    pub(crate) fn result(self, system: System, control: &Control) -> Drawing {
        let averaged = system.apply(&self.start);
        drop((system, self.start));
        match self.kind {
            Kind::Scaffold(scaffold, true) => scaffold.spread(&averaged, control),
            Kind::Scaffold(scaffold, false) => scaffold.restrict(&averaged),
            Kind::Neighbours | Kind::Dual(_) => averaged.in_even_cell().centred(),
        }
    }
}
