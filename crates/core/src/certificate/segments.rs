//! A drawing as straight segments, and the exact test of whether two of them touch.

use std::cmp::Ordering::{self, Equal};

use super::fault::{Fault, Part};
use super::predicates::{Exact, turn};
use crate::{Drawing, Point, Vertex, Wrap};

/// One copy of a vertex or a bend in the unrolled torus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Endpoint {
    pub(super) point: u32,
    pub(super) tile: Wrap,
}

/// A straight piece of an edge, or an isolated vertex as a piece of length zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    ends: [u32; 2],
    /// The tile of the second end, when the first lies in tile zero.
    wrap: Wrap,
    pub(super) owner: Part,
}

impl Segment {
    /// The ends of the copy that is moved by `shift`.
    #[inline]
    pub(super) fn nodes(&self, shift: Wrap) -> [Endpoint; 2] {
        let [from, to] = self.ends;
        [Endpoint { point: from, tile: shift }, Endpoint { point: to, tile: shift + self.wrap }]
    }
}

pub(super) struct Segments {
    /// The vertices, then the bends.
    pub(super) points: Vec<Point>,
    pub(super) list: Vec<Segment>,
    vertex_count: usize,
}

impl Segments {
    pub(super) fn new(drawing: &Drawing) -> Self {
        let graph = drawing.graph();
        let mut points = drawing.positions().values().to_vec();
        let mut list = Vec::with_capacity(graph.edge_count());
        for edge in graph.edges() {
            let ([Vertex(mut from), Vertex(to)], owner) = (graph.ends(edge), Part::Edge(edge));
            for &bend in drawing.bends(edge) {
                let next = points.len() as u32;
                points.push(bend);
                list.push(Segment { ends: [from, next], wrap: Wrap::ZERO, owner });
                from = next;
            }
            list.push(Segment { ends: [from, to], wrap: drawing.wraps()[edge], owner });
        }
        let isolated = graph.vertices().filter(|&v| graph.degree(v) == 0);
        list.extend(isolated.map(|v| Segment {
            ends: [v.0; 2],
            wrap: Wrap::ZERO,
            owner: Part::Vertex(v),
        }));
        Self { points, list, vertex_count: graph.vertex_count() }
    }

    #[inline]
    pub(super) fn locate(&self, node: Endpoint) -> Exact {
        Exact::new(self.points[node.point as usize], node.tile)
    }

    /// The ends of `segment`, rounded.
    #[inline]
    pub(super) fn span(&self, segment: &Segment) -> [Point; 2] {
        segment.nodes(Wrap::ZERO).map(|node| self.locate(node).near)
    }

    /// The fault, if an edge's segment has no length.
    pub(super) fn collapse(&self, segment: &Segment) -> Option<Fault> {
        let Part::Edge(edge) = segment.owner else { return None };
        let [from, to] = segment.nodes(Wrap::ZERO);
        (self.locate(from) == self.locate(to)).then(|| match (self.vertex(from), self.vertex(to)) {
            (Some(u), Some(v)) if u != v => Fault::SamePosition(u.min(v), u.max(v)),
            _ => Fault::ZeroLength(edge),
        })
    }

    /// The fault, if two copies of segments meet anywhere but in one node that both end in.
    pub(super) fn contact(&self, copies: [(u32, Wrap); 2]) -> Option<Fault> {
        let segments = copies.map(|(index, _)| &self.list[index as usize]);
        let nodes = [0, 1].map(|side| segments[side].nodes(copies[side].1));
        let [[a, b], [c, d]] = nodes.map(|ends| ends.map(|node| self.locate(node)));
        let apart = |axis: usize| {
            let [a, b, c, d] = [a, b, c, d].map(|point| point.near[axis]);
            a.max(b) < c.min(d) || c.max(d) < a.min(b)
        };
        if apart(0) || apart(1) {
            return None;
        }
        let owners = segments.map(|segment| segment.owner);
        let places = [[a, b], [c, d]];
        let mut sides = [[Equal; 2]; 2];
        for (own, other) in [(0, 1), (1, 0)] {
            let [from, to] = &places[other];
            for end in (0..2).filter(|&end| !nodes[other].contains(&nodes[own][end])) {
                let point = &places[own][end];
                sides[own][end] = turn(from, to, point);
                if sides[own][end] == Equal && between(from, point, to) {
                    let twin = places[other].iter().position(|place| place == point);
                    let twin = twin.map(|end| nodes[other][end]);
                    return Some(self.touch(nodes[own][end], twin, [owners[own], owners[other]]));
                }
            }
        }
        let straddles = |[one, other]: [Ordering; 2]| one != Equal && one == other.reverse();
        let [[p, q], other] = nodes;
        let identical = other == [p, q] || other == [q, p];
        (identical || sides.into_iter().all(straddles)).then(|| Fault::between(owners))
    }

    /// Names the fault when `node` of the first owner lies on the second, perhaps at its `twin`.
    fn touch(&self, node: Endpoint, twin: Option<Endpoint>, owners: [Part; 2]) -> Fault {
        let part = |node: Option<Endpoint>, owner| {
            node.and_then(|node| self.vertex(node)).map_or(owner, Part::Vertex)
        };
        Fault::between([part(Some(node), owners[0]), part(twin, owners[1])])
    }

    fn vertex(&self, node: Endpoint) -> Option<Vertex> {
        ((node.point as usize) < self.vertex_count).then_some(Vertex(node.point))
    }
}

/// Whether `point`, known to be on their line, lies from `from` to `to`.
fn between(from: &Exact, point: &Exact, to: &Exact) -> bool {
    let (before, after) = (from.compare(point), point.compare(to));
    before == Equal || after == Equal || before == after
}
