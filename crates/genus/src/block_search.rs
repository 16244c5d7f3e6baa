//! Closes in on the most faces that a map of one block can have, in rounds of growing length.
//!
//! One half of a round goes on with the exact searches, at the upper bound on faces. That by faces wins
//! where Euler's bound is nearly right, and that by edges where the genus is low. The other half seeks a
//! better map, by annealing and by short runs of both searches in random orders.

use fastrand::Rng;
use toroidal_core::{Control, Graph, Map, Stopped};

use crate::Surfaces;
use crate::annealing::annealed;
use crate::completion::one_sided;
use crate::edge_search::{EdgeSearch, MOST_CHORDS};
use crate::face_search::{FaceSearch, Outcome, knob};
use crate::greedy::greedy_map;
use crate::walks::Steps;

/// The steps of the first round, and of the longest.
const ROUNDS: [u64; 2] = [200_000, 1 << 30];
/// The search by edges is left off if it is estimated at more insertions than this.
const HOPELESS: f64 = 1e11;

pub(crate) struct BlockSearch {
    graph: Graph,
    surfaces: Surfaces,
    /// No map has more faces.
    most_faces: usize,
    best: Option<Map>,
    /// The search by faces before its first step.
    prepared: FaceSearch,
    /// The searches that are under way for `most_faces`.
    by_faces: Option<FaceSearch>,
    by_edges: Option<EdgeSearch>,
    /// Whether the search by edges might end in a day.
    has_hope: bool,
    rounds: u32,
    rng: Rng,
}

impl BlockSearch {
    /// `graph` is a reduced block, whose Euler genus on these `surfaces` is at least `least`.
    pub(crate) fn new(graph: &Graph, surfaces: Surfaces, least: usize, seed: u64) -> Self {
        let mut own = Self {
            graph: graph.clone(),
            surfaces,
            most_faces: graph.edge_count() + 2 - graph.vertex_count() - least,
            best: None,
            prepared: FaceSearch::new(graph, surfaces),
            by_faces: None,
            by_edges: None,
            has_hope: graph.edge_count() - graph.vertex_count() < MOST_CHORDS,
            rounds: 0,
            rng: Rng::with_seed(seed),
        };
        own.bound_faces(graph.dart_count() / 3);
        own
    }

    /// Euler's formula turns faces into the Euler genus, and back.
    fn complement(&self, count: usize) -> usize {
        self.graph.edge_count() + 2 - self.graph.vertex_count() - count
    }

    /// Both bounds on the Euler genus. Any map has a face.
    pub(crate) fn bounds(&self) -> [usize; 2] {
        let found = self.best.as_ref().map_or(0, Map::face_count);
        [self.complement(self.most_faces), self.complement(found)]
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.best.as_ref().is_some_and(|map| map.face_count() >= self.most_faces)
    }

    /// Notes a proof that no map has more `faces`.
    fn bound_faces(&mut self, faces: usize) {
        if faces < self.most_faces {
            let excess = (self.most_faces - faces).next_multiple_of(self.surfaces.step());
            (self.most_faces, self.by_faces, self.by_edges) =
                (self.most_faces - excess, None, None);
        }
    }

    /// Notes a proof that the Euler genus is at least `least`.
    pub(crate) fn bound_below(&mut self, least: usize) {
        self.bound_faces(self.complement(least));
    }

    /// Keeps `map`, if it is better.
    pub(crate) fn offer(&mut self, map: Map) {
        let map = if self.surfaces == Surfaces::NonOrientable { one_sided(map) } else { map };
        if self.best.as_ref().is_none_or(|best| map.face_count() > best.face_count()) {
            self.best = Some(map);
        }
    }

    /// The best map, after making sure that there is one.
    pub(crate) fn map(&mut self, control: &Control) -> &Map {
        if self.best.is_none() {
            self.offer(greedy_map(&self.graph, self.surfaces, &mut Steps::new(control)));
        }
        self.best.as_ref().expect("a map was offered")
    }

    /// Returns the number of its steps.
    pub(crate) fn round(&mut self, control: &Control) -> Result<u64, Stopped> {
        control.check()?;
        let first = ROUNDS[0].max(100 * self.graph.dart_count() as u64);
        let budget = (first << self.rounds.min(20)).min(ROUNDS[1]);
        self.rounds += 1;
        // A small graph is mostly settled by the exact search alone.
        if self.rounds == 1 && first == ROUNDS[0] {
            return self.search_exactly(budget, control).map(|()| budget);
        }
        let seeker = Seeker {
            best: self.map(control).clone(),
            prepared: self.prepared.clone(),
            most_faces: self.most_faces,
            has_few_chords: self.has_hope,
            surfaces: self.surfaces,
            rng: self.rng.fork(),
        };
        let (exact, better) = rayon::join(
            || self.search_exactly(budget, control),
            || seeker.seek(budget * knob("SEEK", 10) as u64 / 10, control),
        );
        self.offer(better);
        exact.map(|()| 2 * budget)
    }

    fn search_exactly(&mut self, budget: u64, control: &Control) -> Result<(), Stopped> {
        let steps = &mut Steps::new(control);
        let mut faces_until =
            if self.has_hope && self.rounds > 1 { budget / knob("FS", 6) as u64 } else { budget };
        while !self.is_settled() && steps.taken < budget {
            let outcome = if steps.taken < faces_until {
                self.search_by_faces(faces_until, budget, steps)?
            } else if self.has_hope && self.rounds > 1 {
                self.search_by_edges(budget, steps)?
            } else {
                break;
            };
            match outcome {
                Outcome::Found(map) => self.offer(map),
                Outcome::Refuted => self.bound_faces(self.most_faces - 1),
                Outcome::Paused => {}
                Outcome::GivenUp => (self.by_faces, faces_until) = (None, 0),
            }
        }
        Ok(())
    }

    fn search_by_faces(
        &mut self,
        until: u64,
        budget: u64,
        steps: &mut Steps,
    ) -> Result<Outcome, Stopped> {
        if let Some(search) = &mut self.by_faces {
            return search.run(self.most_faces, until, steps);
        }
        let faces = self.prepared.prepare(self.most_faces, 10 * budget, steps)?;
        self.bound_faces(faces);
        self.by_faces = Some(self.prepared.clone());
        Ok(Outcome::Paused)
    }

    fn search_by_edges(&mut self, until: u64, steps: &mut Steps) -> Result<Outcome, Stopped> {
        if let Some(search) = &mut self.by_edges {
            return search.run(until, steps);
        }
        let search = EdgeSearch::new(&self.graph, self.surfaces, self.bounds()[0], &mut self.rng);
        let estimate = search.estimate(10, &mut self.rng);
        if knob("SAY", 0) > 0 {
            eprintln!("round {} {:?} estimate {estimate:e}", self.rounds, self.bounds());
        }
        self.has_hope = estimate < HOPELESS;
        self.by_edges = Some(search);
        Ok(Outcome::Paused)
    }
}

/// The half of a round that seeks a better map.
struct Seeker {
    best: Map,
    prepared: FaceSearch,
    most_faces: usize,
    has_few_chords: bool,
    surfaces: Surfaces,
    rng: Rng,
}

impl Seeker {
    /// No length of a run suits all graphs, so each power of two gets the same time (Luby, Sinclair and
    /// Zuckerman, 1993).
    fn seek(mut self, budget: u64, control: &Control) -> Map {
        let (steps, graph) = (&mut Steps::new(control), self.best.graph().clone());
        for turn in 1u64.. {
            let shortest = (knob("SH", 40) * graph.dart_count() * self.most_faces) as u64;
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
                            knob("SAL", 2) as u64 * length,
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
                            .run(steps.taken + knob("EL", 2) as u64 * length, steps)
                    }
                };
                if let Ok(Outcome::Found(map)) = outcome {
                    if knob("SAY", 0) > 0 {
                        eprintln!("method {method} turn {turn} faces {}", map.face_count());
                    }
                    self.best = map;
                }
            }
        }
        self.best
    }
}
