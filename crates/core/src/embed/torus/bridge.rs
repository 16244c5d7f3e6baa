//! Bridges: the parts of the graph that are still to be placed.
//!
//! A bridge is one edge between placed vertices, or a component of the unplaced vertices with all
//! its edges. It must go, whole, into one face.

use super::partial_embedding::{CLOSED, FaceId, PartialEmbedding};
use crate::graph::HandleSet;
use crate::{Dart, Vertex};

pub(super) struct Bridge {
    /// The darts that lead from placed vertices into the bridge.
    pub(super) feet: Vec<Dart>,
    /// Their tails, each once.
    pub(super) attachments: Vec<Vertex>,
    /// The vertices inside it.
    pub(super) inner: Vec<Vertex>,
}

impl Bridge {
    /// The bridges that have a foot at one of `vertices`.
    pub(super) fn all_at(
        partial: &PartialEmbedding,
        vertices: impl Iterator<Item = Vertex>,
        seen: &mut HandleSet<Vertex>,
    ) -> Vec<Bridge> {
        let graph = &partial.graph;
        let mut bridges = Vec::new();
        seen.clear();
        for v in vertices {
            seen.insert(v);
            for &dart in graph.darts_at(v).iter().filter(|&&dart| !partial.has_dart(dart)) {
                let head = graph.head(dart);
                if !partial.has_vertex(head) {
                    bridges.extend(seen.insert(head).then(|| Self::around(partial, head, seen)));
                } else if !seen.contains(head) || (head == v && dart.is_forward()) {
                    bridges.push(Self::new(partial, vec![dart, dart.twin()], Vec::new()));
                }
            }
        }
        bridges
    }

    fn around(partial: &PartialEmbedding, start: Vertex, seen: &mut HandleSet<Vertex>) -> Self {
        let (mut inner, mut feet, mut next) = (vec![start], Vec::new(), 0);
        while let Some(&v) = inner.get(next) {
            next += 1;
            for &dart in partial.graph.darts_at(v) {
                let head = partial.graph.head(dart);
                if partial.has_vertex(head) {
                    feet.push(dart.twin());
                } else if seen.insert(head) {
                    inner.push(head);
                }
            }
        }
        Self::new(partial, feet, inner)
    }

    fn new(partial: &PartialEmbedding, feet: Vec<Dart>, inner: Vec<Vertex>) -> Self {
        let mut attachments: Vec<Vertex> =
            feet.iter().map(|&foot| partial.graph.tail(foot)).collect();
        attachments.sort_unstable();
        attachments.dedup();
        Self { feet, attachments, inner }
    }

    /// The faces that hold all its attachments.
    pub(super) fn admissible_faces(&self, partial: &PartialEmbedding) -> Vec<FaceId> {
        let thinnest = self.attachments.iter().min_by_key(|&&v| partial.graph.degree(v));
        let corners = thinnest.into_iter().flat_map(|&v| partial.corners(v));
        let mut faces: Vec<FaceId> = corners.map(|corner| partial.face(corner)).collect();
        faces.sort_unstable();
        faces.dedup();
        let holds = |face, &v| partial.corners_in(v, face).next().is_some();
        faces.retain(|&face| face != CLOSED && self.attachments.iter().all(|v| holds(face, v)));
        faces
    }

    /// Whether an attachment has several corners in `face`.
    pub(super) fn is_ambiguous(&self, partial: &PartialEmbedding, face: FaceId) -> bool {
        self.attachments.iter().any(|&v| partial.corners_in(v, face).nth(1).is_some())
    }

    /// The corners of its attachments in `face`, in their order along it.
    pub(super) fn corners(&self, partial: &mut PartialEmbedding, face: FaceId) -> Vec<Dart> {
        let corners = self.attachments.iter().flat_map(|&v| partial.corners_in(v, face)).collect();
        partial.in_face_order(corners)
    }
}
