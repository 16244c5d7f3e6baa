//! What each step of a plan makes.

use toroidal_core::unstable::Scaffold;
use toroidal_core::{Control, Drawing, Map, Table};

use super::Job;
use crate::attempt::Attempt;
use crate::plan::{SMALL, Step};
use crate::salvage::salvage;
use crate::{Averaging, Method, Options};

/// Salvage is tried in several orders, with about this many edges in all.
const SALVAGED_EDGES: usize = 200;

impl Job<'_> {
    /// Takes a step, and returns what it wants averaged.
    pub(super) fn take(&mut self, step: Step, control: &Control) -> Option<Vec<Attempt>> {
        let Options { method, averaging, iterations, seed, .. } = *self.options;
        let graph = &self.subject.graph;
        let map = self.finding.map.as_ref();
        let from_reduction = method == Method::Reduction || iterations.is_some();
        let prefers_dual =
            averaging == Averaging::Dual || (averaging == Averaging::Auto && iterations.is_some());
        let attempt =
            if prefers_dual { Attempt::through_own_faces } else { Attempt::through_neighbours };
        let made = match step {
            Step::Saved | Step::Dual => {
                self.shortlist.demote();
                return Some(vec![attempt(self.shortlist.best()?.clone())]);
            }
            Step::Spectral => {
                let guesses = self.guesses.as_mut()?.next_batch(control);
                if guesses.is_empty() {
                    return None;
                }
                self.steps.push_front(Step::Spectral);
                let is_done = |guess: &Drawing| {
                    graph.edge_count() > SMALL
                        && iterations.is_none()
                        && !prefers_dual
                        && guess.is_balanced()
                };
                if !guesses.iter().all(is_done) {
                    return Some(guesses.into_iter().map(attempt).collect());
                }
                guesses
                    .into_iter()
                    .map(|guess| guess.in_even_cell())
                    .map(|guess| guess.centred())
                    .collect()
            }
            Step::Spread => self.guesses.as_mut()?.spread(control),
            Step::Map => {
                let (map, both) =
                    (map?, averaging == Averaging::Auto && graph.edge_count() <= SMALL);
                let start = start_for(map, from_reduction, both || prefers_dual, control)?;
                let dual =
                    (both || prefers_dual).then(|| Attempt::through_dual(start.clone(), map));
                let plain = (!prefers_dual).then(|| Attempt::through_neighbours(start));
                return Some(plain.into_iter().chain(dual).collect());
            }
            Step::Scaffold => {
                let build = if from_reduction { Scaffold::with_diagonals } else { Scaffold::new };
                let scaffold = build(map?)?;
                let start = if from_reduction {
                    scaffold.draw_by_reduction(control).ok()?
                } else {
                    scaffold.collapsed()
                };
                let spreads =
                    !from_reduction && graph.edge_count() + graph.vertex_count() <= 2 * SMALL;
                return Some(vec![Attempt::on_scaffold(start, scaffold, spreads)]);
            }
            Step::Grid => {
                let scaffold = Scaffold::new(map?)?;
                let grid = scaffold.draw_on_grid();
                vec![scaffold.spread(&grid, control), scaffold.restrict(&grid)]
            }
            Step::Reduction => {
                let scaffold = Scaffold::with_diagonals(map?)?;
                vec![scaffold.restrict(&scaffold.draw_by_reduction(control).ok()?)]
            }
            Step::Salvage => {
                let (simple, tries) =
                    (graph.simple_graph(), SALVAGED_EDGES / graph.edge_count().max(1));
                let seeds = (0..tries.max(1) as u64).map(|offset| seed.wrapping_add(offset));
                seeds.filter_map(|seed| salvage(&simple, seed, control)).collect()
            }
        };
        self.consider(made);
        None
    }
}

/// Where averaging starts on a torus map; `None` if it cannot succeed.
fn start_for(
    map: &Map,
    from_reduction: bool,
    has_dual: bool,
    control: &Control,
) -> Option<Drawing> {
    let graph = map.graph();
    // Through neighbours a leaf falls on its parent, and nothing holds a lone vertex in a face.
    if graph.vertices().any(|v| graph.degree(v) < 2 - usize::from(has_dual)) {
        return None;
    }
    if from_reduction {
        let scaffold = Scaffold::with_diagonals(map)?;
        return Some(scaffold.restrict(&scaffold.draw_by_reduction(control).ok()?));
    }
    let origin = Table::filled(graph.vertex_count(), [0.0; 2]);
    Some(Drawing::from_unwrapped(graph.clone(), origin, map.wraps()?))
}
