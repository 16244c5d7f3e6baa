//! Extends a cellular torus embedding of a subgraph to the whole graph, by backtracking.
//!
//! The scheme is Myrvold and Woodcock's: take the bridge with the fewest admissible faces, and try
//! it in each. Three things keep it near-linear on large graphs, though it stays exponential at worst:
//!
//! - A bridge whose corners are all settled is placed whole, by one planarity test.
//! - When a face is split, only the smaller parts are walked, and only their bridges are updated.
//! - Each bridge remembers which steps took a way from it. A dead end jumps back to the latest of
//!   those (Prosser's conflict-directed backjumping), so unrelated choices are never multiplied.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::bridge::Bridge;
use super::bridge_queue::{BridgeQueue, OpenBridge, SearchDepth};
use super::ear::EarFinder;
use super::isomorphs::Isomorphs;
use super::partial_embedding::{CLOSED, EndCorners, FaceId, PartialEmbedding};
use super::whole_bridge::place_whole;
use crate::{Control, Dart, Graph, Stopped, Table, Vertex};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// Any one embedding, of a graph that has no cut vertex and is not planar.
    One,
    /// Every embedding, up to isomorphism. Nothing is placed whole, and nothing is jumped over.
    All,
}

enum Placements {
    Whole(Vec<FaceId>),
    Path(Vec<Dart>, Vec<EndCorners>),
}

struct BridgeChoice {
    index: usize,
    /// Those not yet tried.
    choices: Placements,
    /// Those of the partial embedding and of the queue.
    marks: (usize, usize),
    /// The earlier steps on which the failures of its choices depended.
    blame: BTreeSet<SearchDepth>,
}

pub(super) struct Extension {
    pub(super) partial: PartialEmbedding,
    pub(super) ears: EarFinder,
    goal: Wanted,
    /// Present if all embeddings are wanted.
    isomorphs: Option<Isomorphs>,
    queue: BridgeQueue,
    steps: Vec<BridgeChoice>,
    local: Table<Vertex, Vertex>,
    /// Whether the last call ended at an embedding, from which the next must retreat.
    is_complete: bool,
}

impl Extension {
    pub(super) fn new(graph: &Graph, goal: Wanted) -> Self {
        Self {
            partial: PartialEmbedding::new(graph),
            ears: EarFinder::new(graph),
            goal,
            isomorphs: (goal == Wanted::All).then(|| Isomorphs::new(graph)),
            queue: BridgeQueue::new(graph.vertex_count()),
            steps: Vec::new(),
            local: Table::filled(graph.vertex_count(), Vertex(0)),
            is_complete: false,
        }
    }

    /// Starts from what is placed now: `darts`, whose faces are all unnamed, with these `bridges`.
    pub(super) fn start(&mut self, darts: impl Iterator<Item = Dart>, bridges: &[Arc<Bridge>]) {
        self.queue.undo(0);
        (self.steps, self.is_complete) = (Vec::new(), false);
        for dart in darts {
            if self.partial.face(dart) == CLOSED {
                let boundary = Vec::from_iter(self.partial.rotations.boundary(dart));
                self.queue.name_face(&boundary, &mut self.partial);
            }
        }
        bridges.iter().for_each(|bridge| self.queue.add(Arc::clone(bridge), None, &self.partial));
    }

    /// Goes on to the next embedding; `false` if there is none.
    pub(super) fn advance(&mut self, control: &Control) -> Result<bool, Stopped> {
        let mut blame = std::mem::take(&mut self.is_complete).then(BTreeSet::new);
        loop {
            control.check()?;
            if let Some(blame) = blame {
                if !self.retreat(blame) {
                    return Ok(false);
                }
            } else if let Some(index) = self.queue.take() {
                self.begin_step(index, control)?;
            } else if self.is_new(control)? {
                self.is_complete = true;
                return Ok(true);
            } else {
                blame = Some(BTreeSet::new());
                continue;
            }
            blame = self.try_next_choice();
        }
    }

    /// `false` if all embeddings are wanted, and the search has been at an isomorph of what is placed.
    pub(super) fn is_new(&mut self, control: &Control) -> Result<bool, Stopped> {
        self.isomorphs.as_mut().map_or(Ok(true), |seen| seen.insert(&self.partial, control))
    }

    fn begin_step(&mut self, index: usize, control: &Control) -> Result<(), Stopped> {
        let OpenBridge { bridge, faces, .. } = &self.queue.pending[index];
        let partial = &mut self.partial;
        let ambiguous = faces.iter().find(|&&face| bridge.is_ambiguous(partial, face));
        let by_path = self.goal == Wanted::All || bridge.inner.is_empty();
        let mut choices = match ambiguous.or(faces.first().filter(|_| by_path)) {
            None => Placements::Whole(faces.clone()),
            Some(&face) => {
                let path = self.ears.through(bridge, partial, face);
                let ways = |&face| partial.ways(&path, Some(face));
                let ways = faces.iter().flat_map(ways).collect();
                Placements::Path(path, ways)
            }
        };
        let marks = (partial.mark(), self.queue.mark());
        if let Placements::Path(_, ways) = &mut choices
            && ways.len() > 1
            && !self.is_new(control)?
        {
            ways.clear();
        }
        self.steps.push(BridgeChoice { index, choices, marks, blame: BTreeSet::new() });
        Ok(())
    }

    /// Goes back to the latest step that is to blame; `false` if none is.
    fn retreat(&mut self, mut blame: BTreeSet<SearchDepth>) -> bool {
        let previous = self.steps.len().checked_sub(1);
        let latest = if self.goal == Wanted::All { previous } else { blame.pop_last() };
        let Some(level) = latest else { return false };
        self.steps.truncate(level + 1);
        let step = &mut self.steps[level];
        if blame.len() > step.blame.len() {
            std::mem::swap(&mut blame, &mut step.blame);
        }
        step.blame.extend(blame);
        self.partial.undo(step.marks.0);
        self.queue.undo(step.marks.1);
        true
    }

    /// Makes the next choice of the last step. If none is left, drops it and returns the blame.
    fn try_next_choice(&mut self) -> Option<BTreeSet<SearchDepth>> {
        let mut step = self.steps.pop()?;
        let level = self.steps.len();
        let bridge = Arc::clone(&self.queue.pending[step.index].bridge);
        let mark = self.partial.mark();
        match &mut step.choices {
            Placements::Whole(faces) => {
                while let Some(face) = faces.pop() {
                    if let Some(parts) =
                        place_whole(&bridge, &mut self.partial, face, &mut self.local)
                    {
                        self.queue.split(face, &parts, (level, mark), &mut self.partial);
                        self.steps.push(step);
                        return None;
                    }
                }
            }
            Placements::Path(path, ways) => {
                if let Some(ends @ [Some(from), to]) = ways.pop() {
                    let face = self.partial.face(from);
                    self.partial.place_path(path, ends, face);
                    if to.is_some() {
                        let sides = [path[0], path[0].twin()];
                        self.queue.split(face, &sides, (level, mark), &mut self.partial);
                    }
                    let new = &path[..path.len() - usize::from(to.is_some())];
                    let new = new.iter().map(|&dart| self.partial.graph.head(dart));
                    for part in Bridge::all_at(&self.partial, new, &mut self.ears.seen) {
                        self.queue.add(Arc::new(part), Some(level), &self.partial);
                    }
                    self.steps.push(step);
                    return None;
                }
            }
        }
        step.blame.extend(&self.queue.pending[step.index].causes);
        Some(step.blame)
    }
}
