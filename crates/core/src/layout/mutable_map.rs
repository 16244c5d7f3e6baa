//! A torus map that can be changed, with the wrap of each edge.

use crate::topology::RotationSystem;
use crate::{Dart, Drawing, Edge, Graph, Map, Point, Table, Vertex, Wrap};

/// An edge of the unrolled map, up to translation. Two with one key could not both be straight.
pub(super) type EdgeKey = (Vertex, Vertex, Wrap);

pub(super) fn key(from: Vertex, to: Vertex, wrap: Wrap) -> EdgeKey {
    (from, to, wrap).min((to, from, -wrap))
}

pub(super) fn mean(points: &[Point]) -> Point {
    [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64)
}

#[derive(Clone)]
pub(super) struct MutableMap {
    pub(super) rotations: RotationSystem,
    pub(super) tails: Table<Dart, Vertex>,
    pub(super) wraps: Table<Edge, Wrap>,
    pub(super) vertex_count: usize,
}

impl MutableMap {
    pub(super) fn new(map: &Map, wraps: Table<Edge, Wrap>) -> Self {
        let graph = map.graph();
        let next = graph.darts().map(|dart| map.next_around(dart)).collect();
        let previous = graph.darts().map(|dart| map.previous_around(dart)).collect();
        let tails = graph.darts().map(|dart| graph.tail(dart)).collect();
        let rotations = RotationSystem { next, previous };
        Self { rotations, tails, wraps, vertex_count: graph.vertex_count() }
    }

    pub(super) fn darts(&self) -> impl Iterator<Item = Dart> + use<> {
        (0..self.tails.len()).map(Dart::new)
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> + use<> {
        (0..self.wraps.len()).map(Edge::new)
    }

    #[inline]
    pub(super) fn head(&self, dart: Dart) -> Vertex {
        self.tails[dart.twin()]
    }

    pub(super) fn is_loop(&self, dart: Dart) -> bool {
        self.tails[dart] == self.head(dart)
    }

    pub(super) fn key(&self, dart: Dart) -> EdgeKey {
        key(self.tails[dart], self.head(dart), self.wraps.along(dart))
    }

    /// The vector of `dart` when the vertices are at `positions`.
    #[inline]
    pub(super) fn displacement(&self, dart: Dart, positions: &Table<Vertex, Point>) -> Point {
        let (from, to, wrap) =
            (positions[self.tails[dart]], positions[self.head(dart)], self.wraps.along(dart));
        [0, 1].map(|axis| to[axis] - from[axis] + wrap.vector()[axis])
    }

    /// A dart at each vertex that has one.
    pub(super) fn anchors(&self) -> Table<Vertex, Dart> {
        let mut anchors = Table::filled(self.vertex_count, Dart(0));
        self.darts().for_each(|dart| anchors[self.tails[dart]] = dart);
        anchors
    }

    /// One dart of each face.
    pub(super) fn faces(&self) -> Vec<Dart> {
        let sizes = self.rotations.face_sizes();
        self.darts().filter(|&dart| sizes[dart].1 == dart).collect()
    }

    pub(super) fn add_vertex(&mut self) -> Vertex {
        self.vertex_count += 1;
        Vertex::new(self.vertex_count - 1)
    }

    /// Adds an edge whose darts are in no rotation yet, and returns the forward one.
    pub(super) fn add_edge(&mut self, ends: [Vertex; 2], wrap: Wrap) -> Dart {
        for end in ends {
            self.tails.push(end);
            self.rotations.push();
        }
        self.wraps.push(wrap).dart()
    }

    /// Adds an edge from one corner to another.
    pub(super) fn connect(&mut self, corners: [Dart; 2], wrap: Wrap) -> Dart {
        let new = self.add_edge(corners.map(|corner| self.tails[corner]), wrap);
        self.rotations.splice(corners[0], new);
        self.rotations.splice(corners[1], new.twin());
        new
    }

    /// The edge that would cut off the corner at the head of `dart`.
    pub(super) fn ear(&self, dart: Dart) -> ([Dart; 2], Wrap) {
        let second = self.rotations.along(dart);
        ([dart, self.rotations.along(second)], self.wraps.along(dart) + self.wraps.along(second))
    }

    /// Ends `edge` at a new vertex. Returns the edge that goes on from there, with all the wrap.
    pub(super) fn subdivide(&mut self, edge: Edge) -> Edge {
        let (back, middle) = (edge.dart().twin(), self.add_vertex());
        let wrap = std::mem::take(&mut self.wraps[edge]);
        let rest = self.add_edge([middle, self.tails[back]], wrap);
        self.rotations.splice(back, rest.twin());
        self.rotations.remove(back);
        self.tails[back] = middle;
        self.rotations.splice(back, rest);
        rest.edge()
    }

    pub(super) fn graph(&self) -> Graph {
        Graph::from_tails(self.vertex_count, self.tails.values().to_vec())
    }

    pub(super) fn drawing(&self, positions: Table<Vertex, Point>) -> Drawing {
        Drawing::from_unwrapped(self.graph(), positions, self.wraps.clone())
    }
}
