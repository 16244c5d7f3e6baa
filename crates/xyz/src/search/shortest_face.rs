//! The complete search up to symmetry. It finds at least one surface of each orbit.
//!
//! Every surface has a shortest face, and an automorphism takes that to any other cycle of its orbit. So
//! one even cycle of each orbit is tried as the shortest face. A face of length L meets L/2 faces of one
//! colour, each with L vertices or more, so L² is at most twice the number of vertices.

use std::collections::HashSet;

use toroidal_core::unstable::DisjointSets;
use toroidal_core::{Dart, Edge, Graph, Permutation, Stopped, Vertex};

use super::pruned::{Pruned, TURN};
use super::symmetry::image;
use super::{Advance, SurfaceSearch};

/// No more cycles of one length are remembered. One that is not is only tried again.
const MOST_CYCLES: usize = 1_000_000;

pub(super) struct ShortestFaceSearch {
    graph: Graph,
    generators: Vec<Permutation>,
    /// One dart on an edge of each orbit.
    starts: Vec<Dart>,
    length: usize,
    /// The depth-first search for cycles: its path, and the darts still to be tried, each with its place.
    path: Vec<Dart>,
    pending: Vec<(usize, Dart)>,
    /// The cycles of this length whose orbit was tried, each as its sorted edges.
    tried: HashSet<Vec<Edge>>,
    /// Those of them whose images are still to be noted.
    unmoved: Vec<Vec<Edge>>,
    current: Option<Pruned>,
}

impl ShortestFaceSearch {
    pub(super) fn new(graph: &Graph, generators: &[Permutation]) -> Self {
        let mut orbits = DisjointSets::new(graph.edge_count());
        for generator in generators {
            for (&image, edge) in generator.images().iter().zip(0..) {
                orbits.join([Vertex(edge), Vertex(image)]);
            }
        }
        let is_first = |edge: &Edge| orbits.find(Vertex(edge.0)) == Vertex(edge.0);
        Self {
            graph: graph.clone(),
            generators: generators.to_vec(),
            starts: graph.edges().filter(is_first).map(Edge::dart).collect(),
            length: 2,
            path: Vec::new(),
            pending: Vec::new(),
            tried: HashSet::new(),
            unmoved: Vec::new(),
            current: None,
        }
    }

    /// `false` if it was noted before.
    fn note(&mut self, mut cycle: Vec<Edge>) -> bool {
        cycle.sort_unstable();
        let is_new = !self.tried.contains(&cycle);
        if is_new && self.tried.len() < MOST_CYCLES {
            self.tried.insert(cycle.clone());
            self.unmoved.push(cycle);
        }
        is_new
    }

    /// Puts `dart` at this `place` of the path, and starts on the cycle that it closes, if that is new.
    fn extend_path(&mut self, place: usize, dart: Dart) {
        let (graph, head) = (self.graph.clone(), self.graph.head(dart));
        self.path.truncate(place);
        self.path.push(dart);
        if self.path.len() == self.length {
            let cycle = Vec::from_iter(self.path.iter().map(|dart| dart.edge()));
            if head == graph.tail(self.path[0]) && self.note(cycle.clone()) {
                self.current = Some(Pruned::with_shortest_face(&graph, &cycle));
            }
        } else if self.path.iter().all(|&own| graph.tail(own) != head) {
            let onward = graph.darts_at(head).iter().filter(|&&next| next != dart.twin());
            self.pending.extend(onward.map(|&next| (place + 1, next)));
        }
    }
}

impl SurfaceSearch for ShortestFaceSearch {
    fn advance(&mut self) -> Result<Advance, Stopped> {
        let mut turn = TURN;
        while turn > 0 {
            if let Some(search) = &mut self.current {
                match search.advance_within(&mut turn) {
                    Advance::Exhausted => self.current = None,
                    other => return Ok(other),
                }
            } else if let Some(cycle) = self.unmoved.pop() {
                for index in 0..self.generators.len() {
                    let generator = &self.generators[index];
                    self.note(cycle.iter().map(|&edge| image(generator, edge)).collect());
                    turn = turn.saturating_sub(self.length as u64);
                }
            } else if let Some((place, dart)) = self.pending.pop() {
                self.extend_path(place, dart);
                turn -= 1;
            } else {
                self.length += 2;
                if self.length.pow(2) > 2 * self.graph.vertex_count() {
                    return Ok(Advance::Exhausted);
                }
                self.tried.clear();
                self.pending.extend(self.starts.iter().map(|&dart| (0, dart)));
            }
        }
        Ok(Advance::Paused)
    }
}
