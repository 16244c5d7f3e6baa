//! Dragging a vertex, undo and redo.

use std::sync::Arc;

use toroidal::graphs::{Point, Vertex};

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
        // The scene may lag behind an edit, but it must be one of this graph on the torus.
        let shown = self.shown.as_ref().and_then(|shown| shown.version.as_ref());
        let present = self.document.as_ref().map(|document| document.history.present());
        let can_edit = self.showing == Showing::Torus
            && self.playing.is_none()
            && self.sketch.is_none()
            && shown.zip(present).is_some_and(|(a, b)| a.drawing().graph() == b.drawing().graph());
        let start = present.filter(|_| can_edit).cloned();
        self.drag =
            start.map(|start| Drag { vertex, start, grip, offset: [0.0; 2], has_moved: false });
        self.drag.is_some()
    }

    pub(crate) fn dragged(&self) -> Option<Vertex> {
        self.drag.as_ref().map(|drag| drag.vertex)
    }

    /// The last vertex that was dragged and where it is, unless the scene already shows that.
    pub(crate) fn moved_since_scene(&self) -> Option<(Vertex, Point)> {
        let vertex = self.last_moved.filter(|_| !self.is_current())?;
        Some((vertex, self.document.as_ref()?.history.present().drawing().positions()[vertex]))
    }

    /// Moves the grip to the nearest copy of each point in turn, which is how a vertex passes a seam.
    pub(crate) fn drag_along(&mut self, path: &[Point]) {
        let (Some(drag), Some(document)) = (&mut self.drag, &mut self.document) else { return };
        let before = drag.offset;
        for point in path.iter().filter(|point| point.iter().all(|x| x.is_finite())) {
            let gap = [0, 1].map(|axis| point[axis] - drag.grip[axis] - drag.offset[axis]);
            drag.offset = [0, 1].map(|axis| drag.offset[axis] + gap[axis] - gap[axis].round());
        }
        if (0..2).all(|axis| (drag.offset[axis] - before[axis]).abs() < 1e-12) {
            return;
        }
        let drawing =
            drag.start.drawing().moved(|v| if v == drag.vertex { drag.offset } else { [0.0; 2] });
        // One drag is one step of the history.
        document.history.step_history(-isize::from(std::mem::replace(&mut drag.has_moved, true)));
        document.history.push(drag.start.edited(drawing), true);
        (self.last_moved, self.is_stale) = (Some(drag.vertex), true);
        self.nudge();
    }

    /// Shows a dragged vertex in its new place while its scene is on the way.
    pub(super) fn nudge(&mut self) {
        if let (Some((vertex, position)), Some(shown)) = (self.moved_since_scene(), &self.shown)
            && shown.version.is_some()
            && let Some(renderer) = &self.renderer
        {
            shown.gpu_scene.nudge(renderer, vertex, position);
            self.revision += 1;
        }
    }

    pub(crate) fn release(&mut self) {
        self.drag = None;
    }

    /// Undoes, or redoes, so many steps.
    pub(crate) fn step_history(&mut self, steps: isize) {
        self.pause();
        if let Some(document) = &mut self.document {
            document.history.step_history(steps);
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
