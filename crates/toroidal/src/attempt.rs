//! One try at a drawing: a start, the way to average it, and the drawing that comes of it.

use toroidal_core::averaging::System;
use toroidal_core::{Control, Drawing, Map};

pub(crate) struct Attempt {
    pub(crate) start: Drawing,
    /// The faces to average through; `None` averages through neighbours.
    pub(crate) dual: Option<Map>,
}

impl Attempt {
    pub(crate) fn through_neighbours(start: Drawing) -> Self {
        Self { start, dual: None }
    }

    /// Through the faces that `start` itself shows, if they are those of a torus map.
    pub(crate) fn through_own_faces(start: Drawing) -> Self {
        let dual = Some(start.map()).filter(|map| start.closes(map) && map.genus() == 1);
        Self { start, dual }
    }

    pub(crate) fn system(&self, control: &Control) -> System {
        match &self.dual {
            Some(map) => System::through_dual(&self.start, map, control),
            None => System::through_neighbours(&self.start, control),
        }
    }

    pub(crate) fn result(&self, averaged: &System) -> Drawing {
        averaged.apply(&self.start).in_even_cell().centred()
    }
}
