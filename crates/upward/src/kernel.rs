//! Strips from a digraph what can always be put back into an upward drawing, in linear time: an arc
//! beside a parallel one, a vertex on the way along an arc, a leaf beside an arc of the same
//! direction, and an arc that meets no other.

use std::collections::HashMap;

use toroidal_core::{Dart, Edge, Graph, Table, Vertex};

use crate::rings::CircularLists;
use crate::sweep::{GrowingSweep, Sweep, Track};

enum Removal {
    Parallel {
        gone: Edge,
        kept: Edge,
    },
    /// `upper` was made to start at `tail`, in place of `lower` and `middle`.
    Series {
        lower: Edge,
        upper: Edge,
        tail: Vertex,
        middle: Vertex,
    },
    /// `end` is 0 if the arc left `anchor`, and 1 if it arrived there, as `sibling` does.
    Leaf {
        gone: Edge,
        sibling: Edge,
        leaf: Vertex,
        anchor: Vertex,
        end: usize,
    },
    Lone {
        gone: Edge,
        ends: [Vertex; 2],
    },
}

pub(crate) struct Kernel {
    pub(crate) graph: Graph,
    vertices: Table<Vertex, Vertex>,
    /// For each arc, the last of the given arcs that it stands for.
    pub(crate) arcs: Table<Edge, Edge>,
    steps: Vec<Removal>,
}

/// A digraph as it is being stripped. Each vertex has a ring for each direction of dart.
struct Kernelisation {
    ends: Table<Edge, Option<[Vertex; 2]>>,
    darts: CircularLists,
    by_ends: HashMap<[Vertex; 2], Edge>,
    pending: Vec<Vertex>,
    steps: Vec<Removal>,
}

impl Kernelisation {
    fn ring(&self, vertex: Vertex, end: usize) -> usize {
        2 * (self.ends.len() + vertex.index()) + end
    }

    /// Two of the arcs whose tail, or head, is `vertex`.
    fn two_arcs(&self, vertex: Vertex, end: usize) -> [Option<Edge>; 2] {
        let mut arcs = self.darts.after(self.ring(vertex, end)).map(|dart| Dart::new(dart).edge());
        [arcs.next(), arcs.next()]
    }

    fn add(&mut self, arc: Edge, ends: [Vertex; 2]) {
        match *self.by_ends.entry(ends).or_insert(arc) {
            kept if kept != arc => self.steps.push(Removal::Parallel { gone: arc, kept }),
            _ => {
                self.ends[arc] = Some(ends);
                (0..2).for_each(|end| {
                    self.darts.insert_after(self.ring(ends[end], end), 2 * arc.index() + end)
                });
            }
        }
    }

    fn remove(&mut self, arc: Edge) -> [Vertex; 2] {
        let ends = self.ends[arc].take().unwrap_or_default();
        (0..2).for_each(|end| self.darts.remove(2 * arc.index() + end));
        self.by_ends.remove(&ends);
        self.pending.extend(ends);
        ends
    }

    fn strip_leaf(&mut self, gone: Edge, end: usize) {
        let Some(ends) = self.ends[gone] else { return };
        let (anchor, leaf) = (ends[end], ends[1 - end]);
        if self.two_arcs(leaf, end)[0].is_some() || self.two_arcs(leaf, 1 - end)[1].is_some() {
            return;
        }
        let step = match self.two_arcs(anchor, end).into_iter().flatten().find(|&arc| arc != gone) {
            Some(sibling) => Removal::Leaf { gone, sibling, leaf, anchor, end },
            None if self.two_arcs(anchor, 1 - end)[0].is_none() => Removal::Lone { gone, ends },
            None => return,
        };
        self.remove(gone);
        self.steps.push(step);
    }

    fn strip(&mut self, vertex: Vertex) {
        let arcs = [0, 1].map(|end| self.two_arcs(vertex, end));
        if let [[Some(upper), None], [Some(lower), None]] = arcs {
            let ([tail, _], [_, head]) = (self.remove(lower), self.remove(upper));
            self.steps.push(Removal::Series { lower, upper, tail, middle: vertex });
            return self.add(upper, [tail, head]);
        }
        for (end, arc) in (0..2).filter_map(|end| Some((end, arcs[end][0]?))) {
            self.strip_leaf(arc, 1 - end);
            self.strip_leaf(arc, end);
        }
    }
}

impl Kernel {
    /// `graph` must be acyclic.
    pub(crate) fn new(graph: &Graph) -> Option<Self> {
        let mut state = Kernelisation {
            ends: Table::filled(graph.edge_count(), None),
            darts: CircularLists::new(graph.dart_count() + 2 * graph.vertex_count()),
            by_ends: HashMap::new(),
            pending: graph.vertices().collect(),
            steps: Vec::new(),
        };
        graph.edges().for_each(|arc| state.add(arc, graph.ends(arc)));
        while let Some(vertex) = state.pending.pop() {
            state.strip(vertex);
        }
        let arcs: Table<Edge, Edge> =
            graph.edges().filter(|&arc| state.ends[arc].is_some()).collect();
        let left = state.ends.values().iter().flatten().map(|ends| ends.map(Vertex::index).into());
        let left = Graph::new(graph.vertex_count(), left).ok()?;
        let part = left.subgraph(left.edges());
        Some(Self { graph: part.graph, vertices: part.vertices, arcs, steps: state.steps })
    }

    /// From a sweep of the kernel to one of the `whole`.
    pub(crate) fn restore(&self, sweep: &Sweep, whole: &Graph) -> Sweep {
        let mut growing = GrowingSweep::new(
            sweep,
            &self.vertices,
            &self.arcs,
            whole.vertex_count(),
            whole.edge_count(),
        );
        let (vertex_count, arc_count) = (whole.vertex_count(), whole.edge_count());
        let GrowingSweep { order, ranks, tracks, zones, .. } = &mut growing;
        for step in self.steps.iter().rev() {
            let (new, beside) = match *step {
                Removal::Parallel { gone, kept } => {
                    tracks[gone] = tracks[kept];
                    (gone, kept.index())
                }
                Removal::Series { lower, upper, tail, middle } => {
                    tracks[lower] = Track {
                        turns: [std::mem::take(&mut tracks[upper].turns[0]), false],
                        ..tracks[upper]
                    };
                    order.insert_after(tail.index(), middle.index());
                    zones[middle] = zones[tail].just_above();
                    (lower, upper.index())
                }
                Removal::Leaf { gone, sibling, leaf, anchor, end } => {
                    tracks[gone] = tracks[sibling];
                    tracks[gone].turns[1 - end] = false;
                    if end == 0 {
                        zones[leaf] = zones[anchor].just_above();
                        order.insert_after(anchor.index(), leaf.index())
                    } else {
                        zones[leaf] = zones[anchor].just_below();
                        order.insert_before(anchor.index(), leaf.index())
                    }
                    (gone, sibling.index())
                }
                Removal::Lone { gone, ends } => {
                    ends.iter().rev().for_each(|v| order.insert_after(vertex_count, v.index()));
                    (gone, arc_count)
                }
            };
            ranks.iter_mut().for_each(|ranks| ranks.insert_after(beside, new.index()));
        }
        growing.finish()
    }
}
