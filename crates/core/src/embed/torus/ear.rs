//! Chooses the path to place when a bridge cannot be placed whole.
//!
//! Where a face passes an attachment twice, the bridge's edges there may go to either corner. A
//! path that runs between the two corners settles that, so the path that settles most is chosen.

use fastrand::Rng;

use super::bridge::Bridge;
use super::partial_embedding::{FaceId, PartialEmbedding};
use crate::graph::HandleSet;
use crate::{Dart, Graph, Table, Vertex};

/// So many corners that are passed once, and so many others, are tried as ends.
const SAMPLES: usize = 6;

pub(super) struct EarFinder {
    pub(super) seen: HandleSet<Vertex>,
    arrival: Table<Vertex, Dart>,
    rng: Rng,
}

impl EarFinder {
    pub(super) fn new(graph: &Graph) -> Self {
        let count = graph.vertex_count();
        Self {
            seen: HandleSet::new(count),
            arrival: Table::filled(count, Dart(0)),
            rng: Rng::with_seed(0),
        }
    }

    /// A path through `bridge` between two attachments, or one foot if it has only one.
    pub(super) fn through(
        &mut self,
        bridge: &Bridge,
        partial: &mut PartialEmbedding,
        face: FaceId,
    ) -> Vec<Dart> {
        if bridge.inner.is_empty() || bridge.attachments.len() == 1 {
            return vec![bridge.feet[0]];
        }
        let corners = bridge.corners(partial, face);
        let [from, to] = best_ends(&Vec::from_iter(corners.iter().map(|&c| partial.graph.tail(c))));
        // A random foot splits the feet of a hub about in half. Always taking the first would remove
        // them one at a time, in quadratic time.
        let feet =
            Vec::from_iter(bridge.feet.iter().filter(|&&foot| partial.graph.tail(foot) == from));
        let first = *feet[self.rng.usize(..feet.len())];
        self.shortest(&partial.graph, first, |v| partial.has_vertex(v), |v| v == to)
    }

    /// The shortest path that starts with `first`, avoids `placed` vertices and ends at a `target`.
    /// Just `first` if there is none.
    pub(super) fn shortest(
        &mut self,
        graph: &Graph,
        first: Dart,
        placed: impl Fn(Vertex) -> bool,
        target: impl Fn(Vertex) -> bool,
    ) -> Vec<Dart> {
        self.seen.clear();
        let (mut queue, mut next) = (vec![first], 0);
        while let Some(&dart) = queue.get(next) {
            next += 1;
            let head = graph.head(dart);
            if target(head) {
                let back = |&dart: &Dart| (dart != first).then(|| self.arrival[graph.tail(dart)]);
                let mut path = Vec::from_iter(std::iter::successors(Some(dart), back));
                path.reverse();
                return path;
            }
            if !placed(head) && self.seen.insert(head) {
                self.arrival[head] = dart;
                let onward = graph.darts_at(head).iter().filter(|&&onward| onward != dart.twin());
                queue.extend(onward.filter(|&&onward| !self.seen.contains(graph.head(onward))));
            }
        }
        vec![first]
    }
}

/// `passed` lists the attachments as the face passes them. There are at least two different ones.
fn best_ends(passed: &[Vertex]) -> [Vertex; 2] {
    let mut by_vertex: Vec<usize> = (0..passed.len()).collect();
    by_vertex.sort_by_key(|&place| passed[place]);
    let visits = || by_vertex.chunk_by(|&a, &b| passed[a] == passed[b]);
    let (single, repeated): (Vec<&[usize]>, Vec<&[usize]>) = visits().partition(|v| v.len() == 1);
    let sample = |visits: &[&[usize]]| {
        let mut places = Vec::from_iter(visits.iter().map(|visits| (visits[0], visits.len())));
        places.sort_unstable();
        Vec::from_iter(places.into_iter().step_by(visits.len().div_ceil(SAMPLES).max(1)))
    };
    let ends = [sample(&single), sample(&repeated)].concat();
    let pairs =
        ends.iter().flat_map(|a| ends.iter().filter(move |b| a.0 < b.0).map(move |b| (*a, *b)));
    let merit = |&((i, ways_in), (j, ways_out)): &((usize, usize), (usize, usize))| {
        let settles = |visits: &&&[usize]| {
            let inside = visits.iter().filter(|&&place| i < place && place < j).count();
            visits[0] == i || visits[0] == j || (0 < inside && inside < visits.len())
        };
        let settled = repeated.iter().filter(settles).count();
        (64 * settled / (ways_in * ways_out), (j - i).min(passed.len() - (j - i)))
    };
    let ((i, _), (j, _)) = pairs.max_by_key(merit).unwrap_or(((0, 1), (1, 1)));
    [passed[i], passed[j]]
}
