//! What a drawing gets when time is short: a share of the limit, and a little overtime.

use std::time::Duration;

use toroidal_core::{Control, Graph};

use super::Job;
use crate::draw::plan::{Step, is_by_cosets};

/// The search leaves the layout this share of the time, or as long as a calm layout takes if that is less.
const LAYOUT_SHARE: f64 = 0.3;
/// Seconds, and further seconds for each vertex and edge: of a calm layout, and of overtime. The latter is
/// about what reading and writing take.
const CALM: [f64; 2] = [2.0, 1e-5];
const OVERTIME: [f64; 2] = [0.25, 1e-6];
/// In overtime, a map of up to so many edges is drawn on the grid.
const GRID_UP_TO: usize = 100_000;

fn time_for(graph: &Graph, [fixed, for_each]: [f64; 2]) -> Duration {
    Duration::from_secs_f64(fixed + for_each * (graph.vertex_count() + graph.edge_count()) as f64)
}

/// The control for the exact search. If that does not end, there is still time for a layout.
pub(super) fn for_search(graph: &Graph, control: &Control) -> Control {
    let less_layout = |left: Duration| left - left.mul_f64(LAYOUT_SHARE).min(time_for(graph, CALM));
    control.within(control.time_left().map(less_layout))
}

impl Job<'_> {
    /// The time that is left, but at least the overtime.
    pub(super) fn with_overtime(&self) -> Control {
        let (control, overtime) = (self.control(), time_for(&self.subject.graph, OVERTIME));
        if self.is_short_of_time(&control) && !self.is_unwanted {
            control.overtime(Some(overtime))
        } else {
            control
        }
    }

    pub(super) fn is_short_of_time(&self, control: &Control) -> bool {
        control.time_left().is_some_and(|left| left < time_for(&self.subject.graph, OVERTIME))
    }

    /// If the plan was cut short before it had a drawing that is of use, makes a quick one.
    pub(super) fn hurry(&mut self) {
        let is_needed = self.best.certified().is_none() && !self.options.is_spectral();
        if !is_needed || self.is_unwanted || !self.is_short_of_time(&self.control()) {
            return;
        }
        // A limit of 0 asks for no search, and gets only a first sketch.
        let has_time = self.options.time_limit != Some(Duration::ZERO);
        let control = if has_time { self.with_overtime() } else { self.control() };
        let before = self.current;
        let has_map = self.conclusion.map.is_some() && !is_by_cosets(&self.subject, self.options);
        if has_map && self.subject.graph.edge_count() <= GRID_UP_TO {
            self.current = Step::Grid;
            self.take(Step::Grid, &control);
        } else if !self.best.has_layout() {
            self.current = Step::WithCrossings;
            self.take(Step::WithCrossings, &control);
        }
        self.current = before;
    }
}
