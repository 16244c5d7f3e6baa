//! Backtracking over the axes of the edges, which knows the faces long before they close.
//!
//! An edge that cannot run along an axis keeps its ends in one plane across it. So each axis splits
//! the vertices into planes, which only grow. Two rules prune:
//! - An edge with both ends in one plane does not run across it. This rules out every cycle that
//!   would take an axis just once.
//! - Vertices that are not neighbours share at most one plane, or two faces would meet twice.
//!
//! Before a choice, the best few edges are tried both ways, and the one that settles most is taken.
//! The search can be held to the surfaces with a given shortest face, or with given symmetries.

use toroidal_core::{Edge, Graph, Stopped, Table, Vertex};

use super::symmetry::Orbits;
use super::{Advance, SurfaceSearch};
use crate::Axis;
use crate::axis::others;

/// The visits to vertices in one turn.
pub(super) const TURN: u64 = 600_000;
/// So many open edges, the oldest first, are considered for a choice, and so many of them are tried.
const WINDOW: usize = 256;
const TRIED: usize = 8;

struct Conflict;

/// `axis` was taken from `edge`, which moved the plane of `absorbed`, if any, into that of `kept`.
#[derive(Clone, Copy)]
struct Exclusion {
    edge: Edge,
    axis: usize,
    merge: Option<[Vertex; 2]>,
}

struct Choice {
    edge: Edge,
    /// The axis to take from it on coming back.
    other: usize,
    trail: usize,
    cursor: usize,
}

pub(super) struct Pruned {
    graph: Graph,
    links: Table<Vertex, [(Vertex, Edge); 3]>,
    /// The axes that each edge may still take, as bits.
    open: Table<Edge, u8>,
    /// For each axis: the vertex that names the plane, the next vertex in it, and its size.
    plane: Table<Vertex, [Vertex; 3]>,
    ring: Table<Vertex, [Vertex; 3]>,
    size: Table<Vertex, [u32; 3]>,
    /// For each plane, when it was last met, and at which vertex; `None` if at two.
    met: Table<Vertex, [(u64, Option<Vertex>); 3]>,
    /// The least and the greatest length of a face.
    face_lengths: [u32; 2],
    /// If an axis is taken from an edge, so it is from all their orbit.
    orbits: Option<Orbits>,
    clock: u64,
    queue: Vec<(Edge, usize)>,
    trail: Vec<Exclusion>,
    /// The edges on the trail before this place are settled.
    cursor: usize,
    choices: Vec<Choice>,
    must_return: bool,
    work: u64,
}

impl Pruned {
    /// The search for all surfaces.
    pub(super) fn new(graph: &Graph) -> Self {
        Self::blank(graph).with_axes_at_first_vertex()
    }

    /// The search for the surfaces that are made of whole `orbits`.
    pub(super) fn symmetric(graph: &Graph, orbits: Orbits) -> Self {
        Self { orbits: Some(orbits), ..Self::blank(graph) }.with_axes_at_first_vertex()
    }

    /// The search for the surfaces in which the cycle `face` is a face, and none is shorter.
    pub(super) fn with_shortest_face(graph: &Graph, face: &[Edge]) -> Self {
        // A face of length 2k meets k faces of each other colour, which have no vertex in common.
        let face_lengths = [face.len(), 2 * (graph.vertex_count() / face.len())];
        let search =
            Self { face_lengths: face_lengths.map(|own| own as u32), ..Self::blank(graph) };
        search.with_axes(face.iter().copied().zip([0, 1].into_iter().cycle()))
    }

    fn with_axes_at_first_vertex(self) -> Self {
        let edges = self.links[Vertex(0)].map(|(_, edge)| edge);
        self.with_axes(edges.into_iter().zip(0..3))
    }

    fn with_axes(mut self, axes: impl Iterator<Item = (Edge, usize)>) -> Self {
        let mut taken = axes.flat_map(|(edge, axis)| others(axis).map(|other| (edge, other)));
        self.must_return = taken.any(|(edge, axis)| self.take(edge, axis).is_err());
        self
    }

    fn blank(graph: &Graph) -> Self {
        let link = |v| {
            [0, 1, 2]
                .map(|slot| graph.darts_at(v)[slot])
                .map(|dart| (graph.head(dart), dart.edge()))
        };
        let alone: Table<Vertex, [Vertex; 3]> = graph.vertices().map(|v| [v; 3]).collect();
        Self {
            graph: graph.clone(),
            links: graph.vertices().map(link).collect(),
            open: Table::filled(graph.edge_count(), 7),
            plane: alone.clone(),
            ring: alone,
            size: Table::filled(graph.vertex_count(), [1; 3]),
            met: Table::filled(graph.vertex_count(), [(0, None); 3]),
            face_lengths: [0, u32::MAX],
            orbits: None,
            clock: 0,
            queue: Vec::new(),
            trail: Vec::new(),
            cursor: 0,
            choices: Vec::new(),
            must_return: false,
            work: graph.edge_count() as u64,
        }
    }

    /// Takes `axis` from `edge`, and draws all conclusions.
    fn take(&mut self, edge: Edge, axis: usize) -> Result<(), Conflict> {
        self.queue.clear();
        self.queue.push((edge, axis));
        while let Some((edge, axis)) = self.queue.pop() {
            let left = self.open[edge] & !(1 << axis);
            if left == self.open[edge] {
                continue;
            }
            if left == 0 {
                return Err(Conflict);
            }
            let ends = self.graph.ends(edge);
            let merge = self.merge(ends, axis)?;
            self.open[edge] = left;
            self.trail.push(Exclusion { edge, axis, merge });
            self.queue.extend(self.orbits.as_ref().map(|orbits| orbits.next(edge, axis)));
            for v in ends {
                let beside = self.links[v].map(|(_, own)| own);
                if left.is_power_of_two() {
                    let rest =
                        beside.into_iter().filter(|&own| own != edge && self.open[own] & left != 0);
                    self.queue.extend(rest.map(|own| (own, left.trailing_zeros() as usize)));
                }
                let mut able = beside.into_iter().filter(|&own| self.open[own] >> axis & 1 == 1);
                match (able.next(), able.next()) {
                    (None, _) => return Err(Conflict),
                    (Some(only), None) if self.open[only] != 1 << axis => {
                        self.queue.extend(others(axis).map(|other| (only, other)))
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn members(
        ring: &Table<Vertex, [Vertex; 3]>,
        first: Vertex,
        axis: usize,
    ) -> impl Iterator<Item = Vertex> {
        std::iter::successors(Some(first), move |&v| {
            Some(ring[v][axis]).filter(|&next| next != first)
        })
    }

    /// Puts `ends` in one plane across `axis`. On a conflict nothing has changed.
    fn merge(&mut self, ends: [Vertex; 2], axis: usize) -> Result<Option<[Vertex; 2]>, Conflict> {
        let [a, b] = ends.map(|v| self.plane[v][axis]);
        let [shortest, longest] = self.face_lengths;
        if a == b {
            // The plane was a path, and is now a face.
            return if self.size[a][axis] < shortest { Err(Conflict) } else { Ok(None) };
        } else if self.size[a][axis] + self.size[b][axis] > longest {
            return Err(Conflict);
        }
        let [small, large] = if self.size[a][axis] < self.size[b][axis] { [a, b] } else { [b, a] };
        self.clock += 1;
        self.work += u64::from(self.size[a][axis] + self.size[b][axis]) + 4;
        for v in Self::members(&self.ring, small, axis) {
            for other in others(axis) {
                let met = &mut self.met[self.plane[v][other]][other];
                *met = (self.clock, (met.0 != self.clock).then_some(v));
            }
        }
        for v in Self::members(&self.ring, large, axis) {
            for other in others(axis) {
                let (time, at) = self.met[self.plane[v][other]][other];
                if time == self.clock && !self.links[v].iter().any(|&(u, _)| Some(u) == at) {
                    return Err(Conflict);
                }
            }
        }
        for v in Self::members(&self.ring, small, axis) {
            let inside = self.links[v].into_iter().filter(|&(u, _)| self.plane[u][axis] == large);
            self.queue.extend(inside.map(|(_, edge)| (edge, axis)));
        }
        Self::members(&self.ring, small, axis).for_each(|v| self.plane[v][axis] = large);
        self.splice([small, large], axis);
        self.size[large][axis] += self.size[small][axis];
        Ok(Some([small, large]))
    }

    /// Joins two rings, or parts them again.
    fn splice(&mut self, [a, b]: [Vertex; 2], axis: usize) {
        (self.ring[a][axis], self.ring[b][axis]) = (self.ring[b][axis], self.ring[a][axis]);
    }

    fn undo_to(&mut self, length: usize) {
        while self.trail.len() > length
            && let Some(Exclusion { edge, axis, merge }) = self.trail.pop()
        {
            self.open[edge] |= 1 << axis;
            if let Some([small, large]) = merge {
                self.splice([small, large], axis);
                self.size[large][axis] -= self.size[small][axis];
                Self::members(&self.ring, small, axis).for_each(|v| self.plane[v][axis] = small);
            }
        }
    }

    /// The edges with two axes left whose choice would join the largest planes.
    fn candidates(&mut self) -> Vec<Edge> {
        let is_open = |&&Exclusion { edge, axis, .. }: &&Exclusion| {
            self.open[edge].count_ones() == 2
                && self.orbits.as_ref().is_none_or(|orbits| orbits.is_first(edge, axis))
        };
        self.cursor +=
            self.trail[self.cursor..].iter().take_while(|change| !is_open(change)).count();
        let merit = |&Exclusion { edge, axis, .. }: &Exclusion| {
            let joined = |other: usize| {
                self.graph
                    .ends(edge)
                    .map(|v| self.size[self.plane[v][other]][other])
                    .iter()
                    .product::<u32>()
            };
            (std::cmp::Reverse(others(axis).map(joined).iter().sum::<u32>()), edge)
        };
        let recent = self.trail[self.cursor..].iter().take(8 * WINDOW);
        let mut best = Vec::from_iter(recent.filter(is_open).take(WINDOW).map(merit));
        self.work += 3 * best.len() as u64;
        best.sort_by_key(|&(merit, _)| merit);
        best.into_iter().take(TRIED).map(|(_, edge)| edge).collect()
    }

    /// Makes one choice, or one step that is forced. `false` if no edge is open.
    fn descend(&mut self) -> Result<bool, Conflict> {
        let (mut best, trail) = (None, self.trail.len());
        for edge in self.candidates() {
            let axes = others((!self.open[edge]).trailing_zeros() as usize);
            let mut gains = [0; 2];
            for side in 0..2 {
                let tried = self.take(edge, axes[side]);
                gains[side] = self.trail.len() - trail;
                self.undo_to(trail);
                if tried.is_err() {
                    return self.take(edge, axes[1 - side]).map(|()| true);
                }
            }
            if best.is_none_or(|(most, _, _)| gains[0] * gains[1] > most) {
                best = Some((
                    gains[0] * gains[1],
                    edge,
                    if gains[0] >= gains[1] { axes } else { [axes[1], axes[0]] },
                ));
            }
        }
        let Some((_, edge, [first, other])) = best else { return Ok(false) };
        self.choices.push(Choice { edge, other, trail, cursor: self.cursor });
        self.take(edge, first).map(|()| true)
    }

    /// Goes on until the `allowance` of work is spent, and takes from it what was done.
    pub(super) fn advance_within(&mut self, allowance: &mut u64) -> Advance {
        loop {
            *allowance = allowance.saturating_sub(std::mem::take(&mut self.work));
            if *allowance == 0 {
                return Advance::Paused;
            }
            if self.must_return {
                let Some(Choice { edge, other, trail, cursor }) = self.choices.pop() else {
                    return Advance::Exhausted;
                };
                self.undo_to(trail);
                self.cursor = cursor;
                self.must_return = self.take(edge, other).is_err();
                continue;
            }
            let descended = self.descend();
            self.must_return = !matches!(descended, Ok(true));
            if let Ok(false) = descended {
                return Advance::Found(
                    self.open.values().iter().map(|bits| bits.trailing_zeros() as Axis).collect(),
                );
            }
        }
    }
}

impl SurfaceSearch for Pruned {
    fn advance(&mut self) -> Result<Advance, Stopped> {
        Ok(self.advance_within(&mut { TURN }))
    }
}
