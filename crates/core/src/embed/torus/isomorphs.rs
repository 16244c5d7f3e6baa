//! Tells embeddings apart up to isomorphism and reflection, whole ones and partial ones.
//!
//! The canonical code is the least of those that a breadth-first walk gives, from each dart and in both
//! senses. In a partial embedding it also names the vertices that still lack an edge. Two embeddings of
//! one subgraph with the same code then differ by an automorphism of the whole graph, and so do their
//! extensions. That is how twins, leaves and parallel edges are placed in one order, not in all.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::partial_embedding::PartialEmbedding;
use crate::graph::HandleSet;
use crate::{Control, Dart, Graph, Stopped, Table, Vertex};

/// The partial embeddings are forgotten once their codes hold so many numbers. That only costs time.
const MOST_NUMBERS: usize = 50_000_000;

pub(super) struct Isomorphs {
    whole: HashSet<Vec<u32>>,
    /// Each code is followed by the darts of its subgraph.
    partial: HashSet<Vec<u32>>,
    stored: usize,
    unfinished: HandleSet<Vertex>,
    numbered: HandleSet<Dart>,
    number: Table<Dart, u32>,
}

impl Isomorphs {
    pub(super) fn new(graph: &Graph) -> Self {
        Self {
            whole: HashSet::new(),
            partial: HashSet::new(),
            stored: 0,
            unfinished: HandleSet::new(graph.vertex_count()),
            numbered: HandleSet::new(graph.dart_count()),
            number: Table::filled(graph.dart_count(), 0),
        }
    }

    /// Notes `embedding`, which must be connected. `false` if an isomorphic one was noted before.
    pub(super) fn insert(
        &mut self,
        embedding: &PartialEmbedding,
        control: &Control,
    ) -> Result<bool, Stopped> {
        let (graph, mut darts) = (&embedding.graph, Vec::from_iter(embedding.darts()));
        darts.sort_unstable();
        self.unfinished.clear();
        let vertices = darts.iter().filter(|&&dart| embedding.is_anchor(dart));
        let unfinished = vertices
            .map(|&dart| graph.tail(dart))
            .filter(|&v| embedding.corners(v).count() < graph.degree(v))
            .inspect(|&v| _ = self.unfinished.insert(v));
        // An isomorphism fixes each unfinished vertex, so the walks need start at only one.
        let Some(root) = unfinished.min() else {
            let code = self.least_code(embedding, &darts, control)?;
            return Ok(self.whole.insert(code));
        };
        let starts = Vec::from_iter(embedding.corners(root));
        let mut code = self.least_code(embedding, &starts, control)?;
        code.extend(darts.iter().map(|dart| dart.0));
        if self.stored > MOST_NUMBERS {
            (self.partial, self.stored) = (HashSet::new(), 0);
        }
        let length = code.len();
        let is_new = self.partial.insert(code);
        self.stored += if is_new { length } else { 0 };
        Ok(is_new)
    }

    /// For each dart as the walk meets it: the next one round its tail, its twin, and its tail if unfinished.
    fn least_code(
        &mut self,
        embedding: &PartialEmbedding,
        starts: &[Dart],
        control: &Control,
    ) -> Result<Vec<u32>, Stopped> {
        let rotations = &embedding.rotations;
        let (mut best, mut code, mut order) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &start) in starts.iter().enumerate() {
            if index % 64 == 63 {
                control.check()?;
            }
            for around in [&rotations.next, &rotations.previous] {
                self.numbered.clear();
                self.numbered.insert(start);
                self.number[start] = 0;
                order.splice(.., [start]);
                code.clear();
                let mut standing = if best.is_empty() { Ordering::Less } else { Ordering::Equal };
                while standing != Ordering::Greater
                    && let Some(&from) = order.get(code.len())
                {
                    let [next, twin] = [around[from], from.twin()].map(|dart| {
                        if self.numbered.insert(dart) {
                            self.number[dart] = order.len() as u32;
                            order.push(dart);
                        }
                        self.number[dart]
                    });
                    let tail = embedding.graph.tail(from);
                    let name = if self.unfinished.contains(tail) { tail.0 } else { u32::MAX };
                    standing = standing.then_with(|| [next, twin, name].cmp(&best[code.len()]));
                    code.push([next, twin, name]);
                }
                if standing == Ordering::Less {
                    std::mem::swap(&mut best, &mut code);
                }
            }
        }
        Ok(best.into_flattened())
    }
}
