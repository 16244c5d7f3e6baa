//! Closes in on the most faces that a map of one block can have, in rounds of growing length.
//!
//! One part of a round goes on with the exact searches, at the upper bound on faces. That by faces wins
//! where Euler's bound is nearly right, and that by edges where the genus is low. The rest seeks a
//! better map, among all and among those with symmetry.

use fastrand::Rng;

use super::Surfaces;
use super::completion::one_sided;
use super::edge_search::{EdgeSearch, MOST_CHORDS};
use super::face_search::{FaceSearch, Outcome};
use super::greedy::greedy_map;
use super::restarts::Restarts;
use super::stabilisers::Stabilisers;
use super::symmetric::SymmetricSearch;
use super::walks::Steps;
use crate::{Control, Graph, Map, Stopped};

/// The steps of the first round, and of the longest.
const ROUNDS: [u64; 2] = [200_000, 1 << 30];
/// The insertions that the search by edges makes in a day, and in a minute.
const INSERTIONS: [f64; 2] = [2e11, 1e8];

/// The round in which automorphisms are sought. Most small graphs are settled before it.
const FIRST_SYMMETRIC_ROUND: u32 = 3;

pub(super) struct BlockSearch {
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
    symmetric: Option<SymmetricSearch>,
    stabilisers: Stabilisers,
    /// Whether the search by edges might end in a day, and whether in a minute.
    has_hope: bool,
    is_near: bool,
    rounds: u32,
    rng: Rng,
}

impl BlockSearch {
    /// `graph` is a reduced block that is not planar, and has no cycle shorter than `girth`.
    pub(super) fn new(graph: &Graph, surfaces: Surfaces, girth: usize, seed: u64) -> Self {
        let mut own = Self {
            graph: graph.clone(),
            surfaces,
            most_faces: graph.edge_count() + 2 - graph.vertex_count() - surfaces.step(),
            best: None,
            prepared: FaceSearch::new(graph, surfaces),
            by_faces: None,
            by_edges: None,
            symmetric: None,
            stabilisers: Stabilisers::default(),
            has_hope: graph.edge_count() - graph.vertex_count() < MOST_CHORDS,
            rounds: 0,
            is_near: true,
            rng: Rng::with_seed(seed),
        };
        own.bound_faces(graph.dart_count() / girth);
        own
    }

    /// Euler's formula turns faces into the Euler genus, and back.
    fn complement(&self, count: usize) -> usize {
        self.graph.edge_count() + 2 - self.graph.vertex_count() - count
    }

    /// Both bounds on the Euler genus. Any map has a face.
    pub(super) fn bounds(&self) -> [usize; 2] {
        let found = self.best.as_ref().map_or(0, Map::face_count);
        [self.complement(self.most_faces), self.complement(found)]
    }

    pub(super) fn is_settled(&self) -> bool {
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
    pub(super) fn bound_below(&mut self, least: usize) {
        self.bound_faces(self.complement(least));
    }

    /// Keeps `map`, if it is better.
    pub(super) fn offer(&mut self, map: Map) {
        let map = if self.surfaces == Surfaces::NonOrientable { one_sided(map) } else { map };
        if self.best.as_ref().is_none_or(|best| map.face_count() > best.face_count()) {
            self.best = Some(map);
        }
    }

    /// The best map, after making sure that there is one.
    pub(super) fn map(&mut self, control: &Control) -> &Map {
        if self.best.is_none() {
            self.offer(greedy_map(&self.graph, self.surfaces, &mut Steps::new(control)));
        }
        self.best.as_ref().expect("a map was offered")
    }

    /// Returns the number of its steps.
    pub(super) fn round(&mut self, control: &Control) -> Result<u64, Stopped> {
        control.check()?;
        let first = ROUNDS[0].max(100 * self.graph.dart_count() as u64);
        let budget = (first << self.rounds.min(20)).min(ROUNDS[1]);
        self.rounds += 1;
        // A small graph is mostly settled by the exact search alone.
        if self.rounds == 1 && first == ROUNDS[0] {
            return self.search_exactly(budget, control).map(|()| budget);
        }
        let restarts = Restarts {
            best: self.map(control).clone(),
            prepared: self.prepared.clone(),
            most_faces: self.most_faces,
            has_few_chords: self.has_hope,
            surfaces: self.surfaces,
            rng: self.rng.fork(),
        };
        // With one surface left to decide, the search by edges seeks the same map as the other half would.
        let is_close =
            self.has_hope && restarts.best.face_count() + self.surfaces.step() >= self.most_faces;
        let seeking = if is_close { budget / 4 } else { budget };
        if self.rounds == FIRST_SYMMETRIC_ROUND {
            self.symmetric =
                SymmetricSearch::new(&self.graph, self.surfaces, self.rng.fork(), control);
            if self.symmetric.is_some() {
                (self.stabilisers, self.by_faces) = (Stabilisers::new(&self.graph, control), None);
            }
        }
        let (mut symmetric, enough) = (self.symmetric.take(), self.most_faces);
        let leads = symmetric.as_ref().map(|own| own.faces() >= restarts.best.face_count());
        // Two threads get about the same work. An exact search that may end keeps one for itself.
        let [exactly, by_symmetry, by_restarts] = match leads {
            None => [budget, 0, seeking],
            Some(true) if !self.has_hope => [budget / 2, seeking, seeking / 2],
            Some(_) => [budget, seeking / 2, seeking / 2],
        };
        let (exact, (symmetric_map, better)) = rayon::join(
            || self.search_exactly(exactly, control),
            || {
                rayon::join(
                    || symmetric.as_mut()?.seek(enough, by_symmetry, control),
                    || restarts.seek(by_restarts, control),
                )
            },
        );
        self.symmetric = symmetric;
        symmetric_map.into_iter().chain([better]).for_each(|map| self.offer(map));
        exact.map(|()| budget + seeking)
    }

    fn search_exactly(&mut self, budget: u64, control: &Control) -> Result<(), Stopped> {
        let steps = &mut Steps::new(control);
        let mut faces_until = if self.has_hope && self.rounds > 1 {
            budget / if self.is_near && !self.prepared.is_rich() { 32 } else { 2 }
        } else {
            budget
        };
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
        self.by_faces = Some(self.prepared.clone().with_symmetry(self.stabilisers.clone()));
        Ok(Outcome::Paused)
    }

    fn search_by_edges(&mut self, until: u64, steps: &mut Steps) -> Result<Outcome, Stopped> {
        if let Some(search) = &mut self.by_edges {
            return search.run(until, steps);
        }
        let search = EdgeSearch::new(&self.graph, self.surfaces, self.bounds()[0], &mut self.rng);
        let estimate = search.estimate(10, &mut self.rng);
        (self.has_hope, self.is_near) = (estimate < INSERTIONS[0], estimate < INSERTIONS[1]);
        self.by_edges = Some(search);
        Ok(Outcome::Paused)
    }
}
