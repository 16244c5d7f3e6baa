//! What each step of a plan makes.

use toroidal_core::unstable::Scaffold;
use toroidal_core::{Control, Drawing, Map, Table};
use toroidal_crossings::drawings_with_translations;

use super::Job;
use crate::crossing_layout::{CrossingLayout, Origin, with_translations};
use crate::draw::attempt::Attempt;
use crate::draw::best_drawing::SMALL;
use crate::draw::plan::Step;
use crate::options::{Averaging, Method, Options};

impl Job<'_> {
    /// Takes a step, and returns what it wants averaged.
    pub(super) fn take(&mut self, step: Step, control: &Control) -> Option<Vec<Attempt>> {
        let Options { method, averaging, iterations, seed, .. } = *self.options;
        let graph = &self.subject.graph;
        let map = self.conclusion.map.as_ref();
        let from_reduction = method == Method::Reduction || iterations.is_some();
        let prefers_dual =
            averaging == Averaging::Dual || (averaging == Averaging::Auto && iterations.is_some());
        let attempt =
            if prefers_dual { Attempt::through_own_faces } else { Attempt::through_neighbours };
        let made = match step {
            Step::Saved | Step::Dual => {
                self.best.demote();
                return Some(vec![attempt(self.best.certified()?.clone())]);
            }
            Step::Spectral => {
                let guesses = self.guesses.as_mut()?.next_batch(control);
                if guesses.is_empty() {
                    return None;
                }
                self.steps.push_front(Step::Spectral);
                let may_skip = graph.edge_count() > SMALL && iterations.is_none() && !prefers_dual;
                let is_done = |guess: &Drawing| may_skip && guess.is_balanced();
                if !guesses.iter().all(is_done) {
                    return Some(guesses.into_iter().map(attempt).collect());
                }
                guesses.into_iter().map(Drawing::evened).collect()
            }
            Step::Map => {
                let map = map?;
                let both = averaging == Averaging::Auto && graph.edge_count() <= SMALL;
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
            Step::Translations => {
                let guesses = self.guesses.as_mut()?;
                let mut found = with_translations(guesses, seed, control).ok()?;
                if found.is_empty() && !guesses.keeps_automorphism() {
                    found = drawings_with_translations(guesses.component(), &[], 3, seed, control)
                        .ok()?;
                }
                found.into_iter().map(|own| guesses.with_other_components(own.drawing)).collect()
            }
            Step::WithCrossings => {
                let (subject, verdict) = (&*self.subject, self.conclusion.verdict);
                let (drawing, method, aim) =
                    CrossingLayout::new(subject, verdict, self.options, control, self.accelerator)
                        .solve()?;
                // A named method never answers under another name.
                let method =
                    if self.options.method == Method::Auto { method } else { self.method() };
                self.best.add_uncertified(drawing, method, Origin::Aim(aim));
                return None;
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
