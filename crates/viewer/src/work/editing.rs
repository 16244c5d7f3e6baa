//! Dragging a vertex, undo and redo.

use std::sync::Arc;

use toroidal::{Point, Vertex};

use super::history::Version;
use super::{Showing, Workbench};

pub(super) struct Drag {
    vertex: Vertex,
    start: Arc<Version>,
    /// Where the pointer took hold, in the cell, and how far it has gone since.
    grip: Point,
    offset: Point,
    has_moved: bool,
}

impl Workbench {
    /// Takes hold of `vertex` at the point `grip` of the cell, if the drawing can be edited now.
    pub(crate) fn grab(&mut self, vertex: Vertex, grip: Point) -> bool {
        let can_edit =
            self.showing == Showing::Torus && self.playing.is_none() && self.is_current();
        let start = self
            .document
            .as_ref()
            .filter(|_| can_edit)
            .map(|document| Arc::clone(document.history.present()));
        self.drag =
            start.map(|start| Drag { vertex, start, grip, offset: [0.0; 2], has_moved: false });
        self.drag.is_some()
    }

    pub(crate) fn dragged(&self) -> Option<Vertex> {
        self.drag.as_ref().map(|drag| drag.vertex)
    }

    /// Moves the grip to the nearest copy of `point`, which is how a vertex passes a seam.
    pub(crate) fn drag_to(&mut self, point: Point) {
        let (Some(drag), Some(document)) = (&mut self.drag, &mut self.document) else { return };
        let step = [0, 1]
            .map(|axis| point[axis] - drag.grip[axis] - drag.offset[axis])
            .map(|gap| gap - gap.round());
        if !step.iter().all(|x| x.is_finite()) || step.iter().all(|x| x.abs() < 1e-12) {
            return;
        }
        drag.offset = [0, 1].map(|axis| drag.offset[axis] + step[axis]);
        let drawing =
            drag.start.drawing.moved(|v| if v == drag.vertex { drag.offset } else { [0.0; 2] });
        // One drag is one step of the history.
        document.history.travel(-isize::from(std::mem::replace(&mut drag.has_moved, true)));
        document.history.push(drag.start.edited(drawing), true);
        (self.last_moved, self.is_stale) = (Some(drag.vertex), true);
        self.nudge();
    }

    /// Keeps the vertex under the pointer while its scene is on the way.
    pub(super) fn nudge(&mut self) {
        if let (Some(drag), Some(shown)) = (&self.drag, &self.shown) {
            let [x, y] = drag.start.drawing.positions()[drag.vertex];
            shown.load.nudge(&self.renderer, drag.vertex, [x + drag.offset[0], y + drag.offset[1]]);
            self.revision += 1;
        }
    }

    pub(crate) fn release(&mut self) {
        self.drag = None;
    }

    /// Undoes, or redoes, so many steps.
    pub(crate) fn travel(&mut self, steps: isize) {
        self.pause();
        if let Some(document) = &mut self.document {
            document.history.travel(steps);
            (self.drag, self.is_stale) = (None, true);
        }
    }

    /// Makes `version` the present drawing.
    pub(super) fn adopt(&mut self, version: Version, is_by_user: bool) {
        if let Some(document) = &mut self.document {
            document.history.push(version, is_by_user);
            (self.drag, self.last_moved, self.is_stale) = (None, None, true);
        }
    }
}
