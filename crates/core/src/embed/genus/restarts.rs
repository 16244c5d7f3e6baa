//! Seeks a better map by many short runs, of annealing and of both exact searches in random orders.

use fastrand::Rng;

use super::Surfaces;
use super::annealing::annealed;
use super::edge_search::EdgeSearch;
use super::face_search::{FaceSearch, Outcome};
use super::walks::Steps;
use crate::{Control, Map};

pub(super) struct Restarts {
    pub(super) best: Map,
    pub(super) prepared: FaceSearch,
    pub(super) most_faces: usize,
    pub(super) has_few_chords: bool,
    pub(super) surfaces: Surfaces,
    pub(super) rng: Rng,
}

impl Restarts {
    /// No length of a run suits all graphs, so each power of two gets the same time (Luby, Sinclair and
    /// Zuckerman, 1993).
    pub(super) fn seek(mut self, budget: u64, control: &Control) -> Map {
        let (steps, graph) = (&mut Steps::new(control), self.best.graph().clone());
        for turn in 1u64.. {
            let shortest = (40 * graph.dart_count() * self.most_faces) as u64;
            let length = (shortest << turn.trailing_zeros()).min(budget / 3);
            for method in 0..2 + usize::from(self.has_few_chords) {
                let faces = self.best.face_count() + self.surfaces.step();
                if faces > self.most_faces || steps.taken >= budget || control.check().is_err() {
                    return self.best;
                }
                let outcome = match method {
                    0 => {
                        let found = annealed(
                            &self.best,
                            self.surfaces,
                            self.most_faces,
                            2 * length,
                            &mut self.rng,
                            steps,
                        );
                        Ok(found.map_or(Outcome::Paused, Outcome::Found))
                    }
                    1 => {
                        let mut search = self.prepared.clone();
                        search.shuffle(&mut self.rng);
                        search.run(faces, steps.taken + length, steps)
                    }
                    _ => {
                        let genus = graph.edge_count() + 2 - graph.vertex_count() - faces;
                        EdgeSearch::new(&graph, self.surfaces, genus, &mut self.rng)
                            .run(steps.taken + 4 * length, steps)
                    }
                };
                if let Ok(Outcome::Found(map)) = outcome {
                    self.best = map;
                }
            }
        }
        self.best
    }
}
