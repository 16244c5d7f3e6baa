//! Extends a cellular torus embedding of a subgraph to the whole graph, by backtracking.
//!
//! The scheme is Myrvold and Woodcock's: take the bridge with the fewest admissible faces, and try
//! it in each. Three things keep it near-linear on large graphs, though it stays exponential at worst:
//!
//! - A bridge whose corners are all settled is placed whole, by one planarity test.
//! - When a face is split, only the smaller parts are walked, and only their bridges are updated.
//! - Each bridge remembers which steps took a way from it. A dead end jumps back to the latest of
//!   those (Prosser's conflict-directed backjumping), so unrelated choices are never multiplied.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::bridge::Bridge;
use super::ear::EarFinder;
use super::partial::{CLOSED, Ends, FaceId, Partial};
use super::whole::place_whole;
use crate::{Control, Dart, Graph, Stopped, Table, Vertex};

/// With more attachments than this, the number of ways is estimated once and not kept up.
const FEW_ATTACHMENTS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// Any one embedding, of a graph with no cut vertex.
    One,
    /// Every embedding. Nothing is placed whole, and nothing is jumped over.
    All,
}

/// The index of a step.
type Level = usize;

/// Dead ends first, then forced bridges, then large ones, then those with few ways.
type Urgency = (usize, Reverse<u32>, usize, usize);

struct Pending {
    bridge: Rc<Bridge>,
    faces: Vec<FaceId>,
    ways: usize,
    /// The steps that made it or took a way from it.
    causes: Vec<Level>,
    is_open: bool,
}

enum Change {
    Opened,
    Closed(usize),
    Narrowed { index: usize, faces: Vec<FaceId>, ways: usize, causes: usize },
}

enum Choices {
    Whole(Vec<FaceId>),
    Path(Vec<Dart>, Vec<Ends>),
}

struct Step {
    index: usize,
    /// Those not yet tried.
    choices: Choices,
    marks: (usize, usize, FaceId),
    /// The earlier steps on which the failures of its choices depended.
    blame: BTreeSet<Level>,
}

/// What the split of a face does to one bridge.
#[derive(Default)]
struct Effect {
    gained: Vec<FaceId>,
    /// In the face that kept its number, an attachment has fewer corners than before, or none.
    shrunk: bool,
    lost: bool,
    /// Its attachments on the part now being walked.
    hits: usize,
}

pub(super) struct Extension {
    pub(super) partial: Partial,
    pub(super) ears: EarFinder,
    goal: Goal,
    pending: Vec<Pending>,
    attached: Table<Vertex, Vec<usize>>,
    agenda: BTreeSet<Urgency>,
    trail: Vec<Change>,
    steps: Vec<Step>,
    face_count: FaceId,
    local: Table<Vertex, Vertex>,
    /// Whether the last call ended at an embedding, from which the next must retreat.
    is_complete: bool,
}

impl Extension {
    pub(super) fn new(graph: &Graph, goal: Goal) -> Self {
        Self {
            partial: Partial::new(graph),
            ears: EarFinder::new(graph),
            goal,
            pending: Vec::new(),
            attached: Table::filled(graph.vertex_count(), Vec::new()),
            agenda: BTreeSet::new(),
            trail: Vec::new(),
            steps: Vec::new(),
            face_count: 0,
            local: Table::filled(graph.vertex_count(), Vertex(0)),
            is_complete: false,
        }
    }

    /// Starts from what is placed now: `darts`, whose faces are all unnamed, with these `bridges`.
    pub(super) fn start(&mut self, darts: impl Iterator<Item = Dart>, bridges: &[Rc<Bridge>]) {
        self.undo(0);
        (self.steps, self.face_count, self.is_complete) = (Vec::new(), 0, false);
        for dart in darts {
            if self.partial.face(dart) == CLOSED {
                let boundary = Vec::from_iter(self.partial.rings.boundary(dart));
                self.name_face(&boundary);
            }
        }
        bridges.iter().for_each(|bridge| self.open(Rc::clone(bridge), Vec::new()));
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
            } else if let Some(&(.., index)) = self.agenda.first() {
                self.begin_step(index);
            } else {
                self.is_complete = true;
                return Ok(true);
            }
            blame = self.try_next_choice();
        }
    }

    fn begin_step(&mut self, index: usize) {
        self.agenda.remove(&self.urgency(index));
        self.pending[index].is_open = false;
        self.trail.push(Change::Closed(index));
        let Pending { bridge, faces, .. } = &self.pending[index];
        let partial = &mut self.partial;
        let ambiguous = faces.iter().find(|&&face| bridge.is_ambiguous(partial, face));
        let by_path = self.goal == Goal::All || bridge.inner.is_empty();
        let choices = match ambiguous.or(faces.first().filter(|_| by_path)) {
            None => Choices::Whole(faces.clone()),
            Some(&face) => {
                let path = self.ears.through(bridge, partial, face);
                let ways = |&face| partial.ways(&path, |corner| partial.face(corner) == face);
                let ways = faces.iter().flat_map(ways).collect();
                Choices::Path(path, ways)
            }
        };
        let marks = (partial.mark(), self.trail.len(), self.face_count);
        self.steps.push(Step { index, choices, marks, blame: BTreeSet::new() });
    }

    /// Goes back to the latest step that is to blame; `false` if none is.
    fn retreat(&mut self, mut blame: BTreeSet<Level>) -> bool {
        let latest =
            if self.goal == Goal::All { self.steps.len().checked_sub(1) } else { blame.pop_last() };
        let Some(level) = latest else { return false };
        self.steps.truncate(level + 1);
        let step = &mut self.steps[level];
        if blame.len() > step.blame.len() {
            std::mem::swap(&mut blame, &mut step.blame);
        }
        step.blame.extend(blame);
        let (placed, changes, face_count) = step.marks;
        self.partial.undo(placed);
        self.undo(changes);
        self.face_count = face_count;
        true
    }

    /// Makes the next choice of the last step. If none is left, drops it and returns the blame.
    fn try_next_choice(&mut self) -> Option<BTreeSet<Level>> {
        let mut step = self.steps.pop()?;
        let (bridge, mark) = (Rc::clone(&self.pending[step.index].bridge), self.partial.mark());
        match &mut step.choices {
            Choices::Whole(faces) => {
                while let Some(face) = faces.pop() {
                    if let Some(parts) =
                        place_whole(&bridge, &mut self.partial, face, &mut self.local)
                    {
                        self.split(face, &parts, mark);
                        self.steps.push(step);
                        return None;
                    }
                }
            }
            Choices::Path(path, ways) => {
                if let Some(ends @ [Some(from), to]) = ways.pop() {
                    let face = self.partial.face(from);
                    self.partial.place_path(path, ends, face);
                    if to.is_some() {
                        self.split(face, &[path[0], path[0].twin()], mark);
                    }
                    let new = &path[..path.len() - usize::from(to.is_some())];
                    let new = new.iter().map(|&dart| self.partial.graph.head(dart));
                    for part in Bridge::all_at(&self.partial, new, &mut self.ears.seen) {
                        self.open(Rc::new(part), vec![self.steps.len()]);
                    }
                    self.steps.push(step);
                    return None;
                }
            }
        }
        step.blame.extend(&self.pending[step.index].causes);
        Some(step.blame)
    }

    /// `face` has fallen into the faces of `parts`, by what was placed after `mark`. The longest
    /// keeps its number.
    fn split(&mut self, face: FaceId, parts: &[Dart], mark: usize) {
        let first_new = self.face_count;
        let parts = Vec::from_iter(self.partial.gaps(parts).darts.into_iter().flatten());
        parts.iter().for_each(|part| self.name_face(part));
        let partial = &self.partial;
        let corners_before = |v: Vertex| {
            let was_in_face = |f: FaceId| f == face || (f >= first_new && f != CLOSED);
            partial
                .corners(v)
                .filter(|&c| partial.had_dart(c, mark) && was_in_face(partial.face(c)))
                .count()
        };
        let mut effects: BTreeMap<usize, Effect> = BTreeMap::new();
        let mut touched = Vec::new();
        for (part, new_face) in parts.iter().zip(first_new..) {
            self.ears.seen.clear();
            let vertices = part.iter().map(|&dart| partial.graph.tail(dart));
            for v in vertices.filter(|&v| self.ears.seen.insert(v)) {
                let mut counts = None;
                for &index in &self.attached[v] {
                    let Pending { bridge, faces, is_open, .. } = &self.pending[index];
                    if *is_open && faces.contains(&face) {
                        let (before, now) = *counts.get_or_insert_with(|| {
                            (corners_before(v), partial.corners_in(v, face).count())
                        });
                        let effect = effects.entry(index).or_default();
                        (effect.shrunk, effect.lost) =
                            (effect.shrunk || now < before, effect.lost || now == 0);
                        effect.hits += 1;
                        effect
                            .gained
                            .extend((effect.hits == bridge.attachments.len()).then_some(new_face));
                        touched.push(index);
                    }
                }
            }
            touched.drain(..).for_each(|index| effects.entry(index).or_default().hits = 0);
        }
        effects.retain(|_, effect| effect.shrunk || !effect.gained.is_empty());
        for (&index, effect) in &mut effects {
            // A bridge that had one way in the face, and has moved into a part, has lost nothing.
            let attachments = &self.pending[index].bridge.attachments;
            effect.shrunk &=
                effect.gained.is_empty() || attachments.iter().any(|&v| corners_before(v) > 1);
        }
        effects.into_iter().for_each(|(index, effect)| self.narrow(index, face, effect));
    }

    fn narrow(&mut self, index: usize, face: FaceId, effect: Effect) {
        self.agenda.remove(&self.urgency(index));
        let pending = &mut self.pending[index];
        let (faces, ways, causes) = (pending.faces.clone(), pending.ways, pending.causes.len());
        pending.faces.retain(|&old| old != face || !effect.lost);
        pending.faces.extend(effect.gained);
        pending.causes.extend(effect.shrunk.then_some(self.steps.len()));
        if pending.faces != faces || pending.bridge.attachments.len() <= FEW_ATTACHMENTS {
            pending.ways = count_ways(&pending.bridge, &pending.faces, &self.partial);
        }
        self.trail.push(Change::Narrowed { index, faces, ways, causes });
        self.agenda.insert(self.urgency(index));
    }

    fn name_face(&mut self, darts: &[Dart]) {
        darts.iter().for_each(|&dart| self.partial.relabel(dart, self.face_count));
        self.face_count += 1;
    }

    fn open(&mut self, bridge: Rc<Bridge>, causes: Vec<Level>) {
        let (index, faces) = (self.pending.len(), bridge.admissible_faces(&self.partial));
        bridge.attachments.iter().for_each(|&v| self.attached[v].push(index));
        let ways = count_ways(&bridge, &faces, &self.partial);
        self.pending.push(Pending { bridge, faces, ways, causes, is_open: true });
        self.trail.push(Change::Opened);
        self.agenda.insert(self.urgency(index));
    }

    fn undo(&mut self, mark: usize) {
        for change in self.trail.split_off(mark).into_iter().rev() {
            match change {
                Change::Opened => {
                    self.agenda.remove(&self.urgency(self.pending.len() - 1));
                    let attachments = self.pending.pop().map(|pending| pending.bridge);
                    attachments
                        .iter()
                        .flat_map(|b| &b.attachments)
                        .for_each(|&v| _ = self.attached[v].pop());
                }
                Change::Closed(index) => {
                    self.pending[index].is_open = true;
                    self.agenda.insert(self.urgency(index));
                }
                Change::Narrowed { index, faces, ways, causes } => {
                    self.agenda.remove(&self.urgency(index));
                    let pending = &mut self.pending[index];
                    (pending.faces, pending.ways) = (faces, ways);
                    pending.causes.truncate(causes);
                    self.agenda.insert(self.urgency(index));
                }
            }
        }
    }

    fn urgency(&self, index: usize) -> Urgency {
        let Pending { bridge, ways, .. } = &self.pending[index];
        ((*ways).min(2), Reverse((bridge.inner.len() + 1).ilog2()), *ways, index)
    }
}

/// An estimate, which only orders the bridges.
fn count_ways(bridge: &Bridge, faces: &[FaceId], partial: &Partial) -> usize {
    faces.iter().map(|&face| 1 + usize::from(bridge.is_ambiguous(partial, face))).sum()
}
