//! The bridges that are still to be placed, with the faces that admit each, most urgent first.
//!
//! When a face is split, only the smaller parts are walked and only their bridges are updated.
//! Every change can be undone.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::bridge::Bridge;
use super::partial_embedding::{CLOSED, FaceId, PartialEmbedding};
use crate::graph::HandleSet;
use crate::{Dart, Table, Vertex};

/// With more attachments than this, the number of ways is estimated once and not kept up.
const FEW_ATTACHMENTS: usize = 8;

/// The index of a step of the search.
pub(super) type SearchDepth = usize;

/// Dead ends first, then forced bridges, then large ones, then those with few ways.
type Urgency = (usize, Reverse<u32>, usize, usize);

pub(super) struct OpenBridge {
    pub(super) bridge: Arc<Bridge>,
    pub(super) faces: Vec<FaceId>,
    /// The steps that made it or took a way from it.
    pub(super) causes: Vec<SearchDepth>,
    ways: usize,
    is_open: bool,
}

enum QueueChange {
    Opened,
    Closed(usize),
    Named,
    Narrowed { index: usize, faces: Vec<FaceId>, ways: usize, causes: usize },
}

/// What the split of a face does to one bridge.
#[derive(Default)]
struct SplitEffect {
    gained: Vec<FaceId>,
    /// In the face that kept its number, an attachment has fewer corners than before, or none.
    shrunk: bool,
    lost: bool,
    /// Its attachments on the part now being walked.
    hits: usize,
}

pub(super) struct BridgeQueue {
    pub(super) pending: Vec<OpenBridge>,
    /// The bridges at each vertex, and those of them that are attached to hubs alone.
    attached: Table<Vertex, Vec<usize>>,
    between_hubs: BTreeSet<(Vertex, usize)>,
    open: BTreeSet<Urgency>,
    trail: Vec<QueueChange>,
    face_count: FaceId,
    seen: HandleSet<Vertex>,
}

impl BridgeQueue {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self {
            pending: Vec::new(),
            attached: Table::filled(vertex_count, Vec::new()),
            between_hubs: BTreeSet::new(),
            open: BTreeSet::new(),
            trail: Vec::new(),
            face_count: 0,
            seen: HandleSet::new(vertex_count),
        }
    }

    pub(super) fn add(
        &mut self,
        bridge: Arc<Bridge>,
        cause: Option<SearchDepth>,
        partial: &PartialEmbedding,
    ) {
        let (index, faces) = (self.pending.len(), bridge.admissible_faces(partial));
        bridge.attachments.iter().for_each(|&v| self.attached[v].push(index));
        if bridge.attachments.iter().all(|&v| partial.is_hub(v)) {
            self.between_hubs.extend(bridge.attachments.iter().map(|&v| (v, index)));
        }
        let (ways, causes) = (count_ways(&bridge, &faces, partial), Vec::from_iter(cause));
        self.pending.push(OpenBridge { bridge, faces, causes, ways, is_open: true });
        self.trail.push(QueueChange::Opened);
        self.open.insert(self.urgency(index));
    }

    /// Takes the most urgent bridge off the queue.
    pub(super) fn take(&mut self) -> Option<usize> {
        let (.., index) = self.open.pop_first()?;
        self.pending[index].is_open = false;
        self.trail.push(QueueChange::Closed(index));
        Some(index)
    }

    pub(super) fn name_face(&mut self, darts: &[Dart], partial: &mut PartialEmbedding) {
        darts.iter().for_each(|&dart| partial.relabel(dart, self.face_count));
        self.face_count += 1;
        self.trail.push(QueueChange::Named);
    }

    /// `face` has fallen into the faces of `parts`, by what step `level` placed after `mark`. The
    /// longest keeps its number.
    pub(super) fn split(
        &mut self,
        face: FaceId,
        parts: &[Dart],
        (level, mark): (SearchDepth, usize),
        partial: &mut PartialEmbedding,
    ) {
        let first_new = self.face_count;
        let parts = Vec::from_iter(partial.gaps(parts).darts.into_iter().flatten());
        parts.iter().for_each(|part| self.name_face(part, partial));
        let corners_before = |v: Vertex| {
            let corners =
                partial.corners_in(v, face).chain(partial.corners_among(v, first_new..=CLOSED - 1));
            corners.filter(|&corner| partial.had_dart(corner, mark)).count()
        };
        let mut effects: BTreeMap<usize, SplitEffect> = BTreeMap::new();
        for (part, new_face) in parts.iter().zip(first_new..) {
            self.seen.clear();
            let (mut touched, mut passed_hubs) = (Vec::new(), Vec::new());
            let is_in_face = |&index: &usize| {
                self.pending[index].is_open && self.pending[index].faces.contains(&face)
            };
            for v in part.iter().map(|&dart| partial.graph.tail(dart)) {
                if self.attached[v].is_empty() || !self.seen.insert(v) {
                    continue;
                }
                let (before, now) = (corners_before(v), partial.corners_in(v, face).count());
                // A hub has too many bridges to look at. If it keeps all its corners in the face, only
                // those between hubs need a look: the others are found from another attachment.
                if now >= before && partial.is_hub(v) {
                    passed_hubs.push(v);
                    let own =
                        self.between_hubs.range((v, 0)..=(v, usize::MAX)).map(|&(_, index)| index);
                    touched.extend(own.filter(is_in_face));
                    continue;
                }
                for index in self.attached[v].iter().copied().filter(is_in_face) {
                    let effect = effects.entry(index).or_default();
                    effect.shrunk |= now < before;
                    effect.lost |= now == 0;
                    effect.hits += 1;
                    touched.push(index);
                }
            }
            touched.sort_unstable();
            touched.dedup();
            for index in touched {
                let effect = effects.entry(index).or_default();
                let own = &self.pending[index].bridge.attachments;
                let hubs = passed_hubs.iter().filter(|hub| own.binary_search(hub).is_ok()).count();
                effect.gained.extend(
                    (std::mem::take(&mut effect.hits) + hubs == own.len()).then_some(new_face),
                );
            }
        }
        for (index, effect) in effects.into_iter().filter(|(_, e)| e.shrunk || !e.gained.is_empty())
        {
            // If a bridge had one way to lie in the old face and now lies in a part of it, the split
            // took no choice from it, and so cannot be the cause of a later dead end.
            let own = &self.pending[index].bridge.attachments;
            let has_moved =
                !effect.gained.is_empty() && own.iter().all(|&v| corners_before(v) == 1);
            let cause = (effect.shrunk && !has_moved).then_some(level);
            self.narrow(index, effect.lost.then_some(face), effect.gained, cause, partial);
        }
    }

    fn narrow(
        &mut self,
        index: usize,
        lost: Option<FaceId>,
        gained: Vec<FaceId>,
        cause: Option<SearchDepth>,
        partial: &PartialEmbedding,
    ) {
        self.open.remove(&self.urgency(index));
        let pending = &mut self.pending[index];
        let (faces, ways, causes) = (pending.faces.clone(), pending.ways, pending.causes.len());
        pending.faces.retain(|&old| Some(old) != lost);
        pending.faces.extend(gained);
        pending.causes.extend(cause);
        if pending.faces != faces || pending.bridge.attachments.len() <= FEW_ATTACHMENTS {
            pending.ways = count_ways(&pending.bridge, &pending.faces, partial);
        }
        self.trail.push(QueueChange::Narrowed { index, faces, ways, causes });
        self.open.insert(self.urgency(index));
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for change in self.trail.split_off(mark).into_iter().rev() {
            match change {
                QueueChange::Opened => {
                    let index = self.pending.len() - 1;
                    self.open.remove(&self.urgency(index));
                    for &v in &self.pending[index].bridge.attachments {
                        self.attached[v].pop();
                        self.between_hubs.remove(&(v, index));
                    }
                    self.pending.pop();
                }
                QueueChange::Closed(index) => {
                    self.pending[index].is_open = true;
                    self.open.insert(self.urgency(index));
                }
                QueueChange::Named => self.face_count -= 1,
                QueueChange::Narrowed { index, faces, ways, causes } => {
                    self.open.remove(&self.urgency(index));
                    let pending = &mut self.pending[index];
                    (pending.faces, pending.ways) = (faces, ways);
                    pending.causes.truncate(causes);
                    self.open.insert(self.urgency(index));
                }
            }
        }
    }

    fn urgency(&self, index: usize) -> Urgency {
        let OpenBridge { bridge, ways, .. } = &self.pending[index];
        ((*ways).min(2), Reverse((bridge.inner.len() + 1).ilog2()), *ways, index)
    }
}

/// An estimate, which only orders the bridges.
fn count_ways(bridge: &Bridge, faces: &[FaceId], partial: &PartialEmbedding) -> usize {
    faces.iter().map(|&face| 1 + usize::from(bridge.is_ambiguous(partial, face))).sum()
}
