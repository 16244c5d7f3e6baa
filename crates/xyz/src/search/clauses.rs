//! The search by a SAT solver, with a variable for each edge and axis.
//!
//! If a path avoids one axis and another path between the same two vertices avoids a second, the
//! two vertices share a line, and must be neighbours. Those clauses are given at the start for
//! short cycles, and for longer ones whenever a solution breaks one.

use std::collections::HashMap;

use toroidal_core::{Control, Dart, Edge, Graph, Stopped, Table, Vertex};
use toroidal_sat::{Formula, Literal};

use super::{Advance, Axes, SurfaceSearch};
use crate::Axis;

/// The conflicts of one turn. Solving afresh counts as one for every few edges.
const TURN: u64 = 400;
const EDGES_TO_A_CONFLICT: u64 = 16;
/// Cycles up to this long are forbidden at the start, as far as this many literals go.
const LONGEST: usize = 10;
const MOST_LITERALS: usize = 4_000_000;

pub(super) struct SatSearch {
    graph: Graph,
    formula: Formula,
    along: Table<Edge, [Literal; 3]>,
    /// The cycles of this length are next, from this vertex on.
    next_cycles: (usize, usize),
    literals: usize,
}

impl SatSearch {
    pub(super) fn new(graph: &Graph, control: &Control) -> Self {
        let mut formula = Formula::new(control);
        let along: Table<Edge, [Literal; 3]> =
            graph.edges().map(|_| [(); 3].map(|()| formula.variable())).collect();
        along.values().iter().for_each(|axes| formula.require_one(axes));
        for (v, axis) in graph.vertices().flat_map(|v| (0..3).map(move |axis| (v, axis))) {
            let at = [0, 1, 2].map(|slot| along[graph.darts_at(v)[slot].edge()][axis]);
            formula.require_one(&at);
            if v == Vertex(0) {
                formula.require([at[axis]]);
            }
        }
        Self { graph: graph.clone(), formula, along, next_cycles: (4, 0), literals: 0 }
    }

    /// Forbids that the two paths avoid different axes.
    fn forbid(
        &mut self,
        one: impl Iterator<Item = Edge> + Clone,
        other: impl Iterator<Item = Edge> + Clone,
    ) {
        for (a, b) in [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)] {
            let along = &self.along;
            self.formula.require(
                one.clone()
                    .map(|edge| along[edge][a])
                    .chain(other.clone().map(|edge| along[edge][b])),
            );
        }
    }

    fn forbid_on_cycle(&mut self, cycle: &[Dart]) {
        let edges =
            |darts: &[Dart]| Vec::from_iter(darts.iter().map(|dart| dart.edge())).into_iter();
        for (start, dart) in cycle.iter().enumerate() {
            for axis in 0..3 {
                let along = &self.along;
                self.formula
                    .require(cycle.iter().map(|own| along[own.edge()][axis] ^ (own == dart)));
            }
            for end in start + 2..cycle.len() {
                if self
                    .graph
                    .neighbours(self.graph.tail(*dart))
                    .all(|v| v != self.graph.tail(cycle[end]))
                {
                    self.forbid(
                        edges(&cycle[start..end]),
                        edges(&cycle[end..]).chain(edges(&cycle[..start])),
                    );
                }
            }
        }
        self.literals += 3 * cycle.len().pow(3);
    }

    /// Takes the next few short cycles, each from its lowest vertex. `false` once all are in.
    fn add_short_cycles(&mut self) -> bool {
        let (length, first) = self.next_cycles;
        if length > LONGEST || self.literals > MOST_LITERALS {
            return false;
        }
        let (graph, end) = (self.graph.clone(), self.graph.vertex_count().min(first + 1000));
        for start in (first..end).map(Vertex::new) {
            let mut path = Vec::new();
            let mut pending = Vec::from_iter(graph.darts_at(start).iter().map(|&dart| (0, dart)));
            while let Some((depth, dart)) = pending.pop() {
                path.truncate(depth);
                let head = graph.head(dart);
                let is_new = path.iter().all(|&own| graph.head(own) != graph.head(dart));
                path.push(dart);
                if head == start && path.len() == length && path[0] < dart.twin() {
                    self.forbid_on_cycle(&path);
                } else if head > start && is_new && path.len() < length {
                    pending.extend(graph.darts_at(head).iter().map(|&next| (depth + 1, next)));
                }
            }
        }
        self.next_cycles =
            if end == graph.vertex_count() { (length + 1, 0) } else { (length, end) };
        true
    }

    /// Forbids the shortest ways in which faces of the solution meet twice. `false` if none do.
    fn forbid_meetings(&mut self, axes: &Axes) -> bool {
        let graph = self.graph.clone();
        let mut faces: Vec<Vec<Dart>> = Vec::new();
        let mut places = Table::filled(graph.vertex_count(), [None; 3]);
        for (avoided, mut at) in
            (0..3).flat_map(|avoided| graph.vertices().map(move |v| (avoided, v)))
        {
            let mut face: Vec<Dart> = Vec::new();
            while places[at][avoided].is_none() {
                places[at][avoided] = Some((faces.len(), face.len()));
                let goes_on = |dart: &&Dart| {
                    usize::from(axes[dart.edge()]) != avoided && face.last() != Some(&dart.twin())
                };
                face.extend(graph.darts_at(at).iter().find(goes_on));
                at = face.last().map_or(at, |&dart| graph.head(dart));
            }
            faces.extend(Some(face).filter(|face| !face.is_empty()));
        }
        let mut meetings = Vec::new();
        for (own, face) in faces.iter().enumerate() {
            let mut last = HashMap::new();
            for dart in face {
                let beyond =
                    places[graph.tail(*dart)].iter().enumerate().find(|&(avoided, place)| {
                        avoided != usize::from(axes[dart.edge()])
                            && place.is_some_and(|(face, _)| face != own)
                    });
                let Some((avoided, &Some((other, there)))) = beyond else { continue };
                let here = places[graph.tail(*dart)][3 - avoided - usize::from(axes[dart.edge()])]
                    .map_or(0, |place| place.1);
                if let Some(earlier) = last.insert(other, *dart) {
                    let from = graph.head(earlier);
                    let [near, far] = [3 - avoided - usize::from(axes[dart.edge()]), avoided]
                        .map(|axis| places[from][axis].map_or(0, |place| place.1));
                    let is_chord = graph.neighbours(from).any(|v| v == graph.tail(*dart));
                    // The ends of one edge may share a line, so then a vertex further on is taken.
                    let (here, there) = match places[graph.head(*dart)] {
                        further if is_chord => {
                            (here + 1, further[avoided].map_or(0, |place| place.1))
                        }
                        _ => (here, there),
                    };
                    meetings.push([
                        shorter_arc(face, near, here),
                        shorter_arc(&faces[other], far, there),
                    ]);
                }
            }
        }
        meetings.sort_by_key(|[one, other]| one.len() + other.len());
        for [one, other] in meetings.iter().take(8 + graph.vertex_count() / 16) {
            self.forbid(one.iter().copied(), other.iter().copied());
        }
        !meetings.is_empty()
    }
}

fn shorter_arc(face: &[Dart], a: usize, b: usize) -> Vec<Edge> {
    let (low, gap) = (a.min(b), a.abs_diff(b));
    let (start, length) =
        if 2 * gap <= face.len() { (low, gap) } else { (low + gap, face.len() - gap) };
    (start..start + length).map(|place| face[place % face.len()].edge()).collect()
}

impl SurfaceSearch for SatSearch {
    fn advance(&mut self) -> Result<Advance, Stopped> {
        if self.add_short_cycles() {
            return Ok(Advance::Paused);
        }
        let mut conflicts = TURN;
        while let Some(is_met) = self.formula.solve(&[], &mut conflicts)? {
            if !is_met {
                return Ok(Advance::Exhausted);
            }
            let axis = |options: &[Literal; 3]| {
                options.iter().position(|&option| self.formula.value(option)).unwrap_or(0) as Axis
            };
            let axes: Axes = self.along.values().iter().map(axis).collect();
            if !self.forbid_meetings(&axes) {
                self.formula
                    .require(axes.iter().map(|(edge, &axis)| !self.along[edge][usize::from(axis)]));
                return Ok(Advance::Found(axes));
            }
            conflicts = conflicts.saturating_sub(1 + axes.len() as u64 / EDGES_TO_A_CONFLICT);
        }
        Ok(Advance::Paused)
    }
}
