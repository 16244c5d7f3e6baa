//! The exact search for the vertical torus.
//!
//! An acyclic digraph is upward there just if arcs can be added, with no cycle, so that it has one source
//! and one sink, and embeds on the torus with no vertex at which arriving and leaving arcs alternate
//! more than four times. `docs/upward.md` has the proof. So the search gives each other sink an arc to a
//! further vertex, and each other source one from a further vertex, for as long as the graph stays toroidal.
//! It takes first the source or sink with the fewest choices left.

mod alternations;
mod greedy;
mod level_curves;

use std::collections::HashSet;

use toroidal_core::{Control, Edge, Graph, Map, Stopped, Table, Vertex};

use crate::acyclic::{is_extreme, reached_from};
use crate::sweep::Sweep;

/// Beyond so many arcs there is no search, but only the greedy attempt.
const MOST_ARCS: usize = 1000;

type Arc = [Vertex; 2];

/// A source, if `end` is 0, or a sink.
#[derive(Clone, Copy, PartialEq)]
struct Terminal {
    vertex: Vertex,
    end: usize,
}

impl Terminal {
    fn all(graph: &Graph, end: usize) -> Vec<Self> {
        let own = graph.vertices().filter(|&v| is_extreme(graph, v, end == 0));
        own.map(|vertex| Self { vertex, end }).collect()
    }

    /// The arc with which it would no longer be one.
    fn arc_with(self, other: Vertex) -> Arc {
        if self.end == 0 { [other, self.vertex] } else { [self.vertex, other] }
    }
}

fn with_arc(graph: &Graph, arc: Arc) -> Graph {
    let arcs = graph.edges().map(|own| graph.ends(own)).chain([arc]);
    Graph::new(graph.vertex_count(), arcs.map(|[u, v]| (u.index(), v.index())))
        .expect("a kernel is far below the limit on size")
}

/// A digraph with some arcs added.
#[derive(Clone)]
struct Augmentation {
    graph: Graph,
    /// The lowest and the highest vertex, once they are chosen.
    poles: [Option<Vertex>; 2],
    /// Arcs with which it is known not to be upward.
    refuted: HashSet<Arc>,
}

pub(crate) enum Outcome {
    /// With no sweep if that could not be made, which would be a fault.
    Upward(Option<Sweep>),
    NotUpward,
    TooLarge,
    /// The turn is over, and the search can go on.
    Paused,
}

pub(crate) struct HandleSearch {
    given_arcs: usize,
    open: Vec<Augmentation>,
    control: Control,
    tests: u64,
}

impl HandleSearch {
    /// `graph` must be acyclic, with no isolated vertex.
    pub(crate) fn new(graph: &Graph, control: &Control) -> Self {
        let start =
            Augmentation { graph: graph.clone(), poles: [None; 2], refuted: HashSet::new() };
        Self {
            given_arcs: graph.edge_count(),
            open: vec![start],
            control: control.clone(),
            tests: 0,
        }
    }

    /// Goes on for about so many `tests` of toroidality.
    pub(crate) fn advance(&mut self, tests: u64) -> Result<Outcome, Stopped> {
        self.tests = 0;
        while self.tests < tests {
            let Some(mut current) = self.open.pop() else { return Ok(Outcome::NotUpward) };
            self.tests += 1;
            let Some(map) = alternations::fit_map(&current.graph, &self.control)? else { continue };
            if let Some(whole) = greedy::completed(&map, &self.control)? {
                return Ok(Outcome::Upward(level_curves::sweep(&whole, self.given_arcs)));
            } else if self.given_arcs > MOST_ARCS {
                return Ok(Outcome::TooLarge);
            }
            let Some((terminal, arcs)) = self.fewest_choices(&mut current, &map)? else {
                return Ok(Outcome::Upward(None));
            };
            // The choices are tried in order, so each may take those before it as refuted.
            let mut choices = Vec::new();
            for arc in arcs {
                choices
                    .push(Augmentation { graph: with_arc(&current.graph, arc), ..current.clone() });
                current.refuted.insert(arc);
            }
            if current.poles[terminal.end].replace(terminal.vertex).is_none() {
                choices.push(current);
            }
            self.open.extend(choices.into_iter().rev());
        }
        Ok(Outcome::Paused)
    }

    /// The source or sink with the fewest arcs that keep the graph toroidal, and those arcs.
    fn fewest_choices(
        &mut self,
        current: &mut Augmentation,
        map: &Map,
    ) -> Result<Option<(Terminal, Vec<Arc>)>, Stopped> {
        let mut terminals = Vec::new();
        for own in [0, 1]
            .map(|end| Terminal::all(&current.graph, end))
            .into_iter()
            .filter(|own| own.len() > 1)
        {
            for terminal in own.into_iter().filter(|own| current.poles[own.end] != Some(own.vertex))
            {
                // An arc across a face needs no test.
                let beside = on_faces_of(map, terminal.vertex);
                let others = current.partners(terminal).into_iter();
                let (sure, untested): (Vec<_>, Vec<_>) = others.partition(|&other| beside[other]);
                terminals.push((terminal, sure, untested));
            }
        }
        terminals.sort_by_key(|(_, sure, _)| sure.len());
        let mut best: Option<(usize, Terminal, Vec<Vertex>)> = None;
        for (terminal, mut sure, untested) in terminals {
            let as_pole = usize::from(current.poles[terminal.end].is_none());
            let is_fewest =
                |sure: &[Vertex]| best.as_ref().is_none_or(|best| sure.len() + as_pole < best.0);
            for other in untested {
                if !is_fewest(&sure) {
                    break;
                }
                let arc = terminal.arc_with(other);
                self.tests += 1;
                match with_arc(&current.graph, arc).embed(&self.control)?.map() {
                    Some(_) => sure.push(other),
                    None => drop(current.refuted.insert(arc)),
                }
            }
            if is_fewest(&sure) {
                best = Some((sure.len() + as_pole, terminal, sure));
            }
        }
        Ok(best.map(|(_, terminal, others)| {
            (terminal, others.into_iter().map(|other| terminal.arc_with(other)).collect())
        }))
    }
}

impl Augmentation {
    /// Where a curve that rises from a sink may end: between two arriving arcs, or at the highest vertex,
    /// which is a sink. For a source it is the other way up.
    fn partners(&self, terminal: Terminal) -> Vec<Vertex> {
        let (graph, is_sink) = (&self.graph, terminal.end == 1);
        let would_close_cycle = reached_from(graph, terminal.vertex, !is_sink);
        let can_catch = |v: Vertex| {
            let facing =
                graph.darts_at(v).iter().filter(|dart| dart.is_forward() != is_sink).count();
            facing >= 2
                || (facing == graph.degree(v)
                    && self.poles[terminal.end].is_none_or(|pole| pole == v))
        };
        let is_open =
            |v: Vertex| !would_close_cycle[v] && !self.refuted.contains(&terminal.arc_with(v));
        graph.vertices().filter(|&v| can_catch(v) && is_open(v)).collect()
    }
}

/// Whether each vertex shares a face with `vertex`.
fn on_faces_of(map: &Map, vertex: Vertex) -> Table<Vertex, bool> {
    let mut is_beside = Table::filled(map.graph().vertex_count(), false);
    for dart in map.rotation(vertex).flat_map(|dart| map.boundary(map.face(dart))) {
        is_beside[map.graph().tail(dart)] = true;
    }
    is_beside
}

fn rotations_of(map: &Map) -> Vec<Vec<Edge>> {
    map.graph().vertices().map(|v| map.rotation(v).map(|dart| dart.edge()).collect()).collect()
}
