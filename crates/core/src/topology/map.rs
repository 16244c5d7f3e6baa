//! Maps: graphs with a cyclic order of the darts at each vertex.
//!
//! Rotations run counter-clockwise, and a face lies to the left of each of its darts.
//! One edge may have the same face on both sides.

use std::iter::successors;

use crate::{Dart, Edge, Error, Face, Graph, Table, Vertex};

/// A graph embedded on an orientable surface, one surface for each component.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map {
    graph: Graph,
    around: Table<Dart, Dart>,
    along: Table<Dart, Dart>,
    face: Table<Dart, Face>,
    first: Table<Face, Dart>,
}

impl Map {
    /// The map with these rotations: for each vertex, its edges in cyclic order, a loop twice.
    pub fn from_rotations(graph: Graph, rotations: &[Vec<Edge>]) -> Result<Self, Error> {
        if rotations.len() != graph.vertex_count() {
            return Err(Error::BadRotation(rotations.len().min(graph.vertex_count())));
        }
        let mut around = Table::filled(graph.dart_count(), Dart(0));
        let mut used = Table::filled(graph.dart_count(), false);
        for (v, edges) in graph.vertices().zip(rotations) {
            let mut claim = |edge: Edge| {
                let known = (edge.index() < graph.edge_count()).then(|| edge.dart())?;
                let free = |&dart: &Dart| graph.tail(dart) == v && !used[dart];
                let dart = [known, known.twin()].into_iter().find(free)?;
                used[dart] = true;
                Some(dart)
            };
            let darts: Option<Vec<Dart>> = edges.iter().map(|&edge| claim(edge)).collect();
            let darts = darts.filter(|darts| darts.len() == graph.degree(v));
            link_cycle(&mut around, &darts.ok_or(Error::BadRotation(v.index()))?);
        }
        Ok(Self::from_successors(graph, around))
    }

    /// `around` must be one cycle on the darts of each vertex.
    pub(crate) fn from_successors(graph: Graph, around: Table<Dart, Dart>) -> Self {
        let mut along = around.clone();
        for (dart, &next) in around.iter() {
            along[next.twin()] = dart;
        }
        const UNSEEN: Face = Face(u32::MAX);
        let mut face = Table::filled(graph.dart_count(), UNSEEN);
        let mut first = Table::default();
        for mut dart in graph.darts() {
            if face[dart] == UNSEEN {
                let new = first.push(dart);
                while face[dart] == UNSEEN {
                    face[dart] = new;
                    dart = along[dart];
                }
            }
        }
        Self { graph, around, along, face, first }
    }

    /// The graph, without its embedding.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The next dart counter-clockwise round the tail of `dart`.
    #[inline]
    pub fn next_around(&self, dart: Dart) -> Dart {
        self.around[dart]
    }

    /// The next dart clockwise round the tail of `dart`.
    #[inline]
    pub fn previous_around(&self, dart: Dart) -> Dart {
        self.along[dart.twin()]
    }

    /// The dart that follows `dart` along the face on its left.
    #[inline]
    pub fn next_along(&self, dart: Dart) -> Dart {
        self.along[dart]
    }

    /// The face on the left of `dart`.
    #[inline]
    pub fn face(&self, dart: Dart) -> Face {
        self.face[dart]
    }

    /// The number of faces. An isolated vertex has none.
    pub fn face_count(&self) -> usize {
        self.first.len()
    }

    /// All faces, in order.
    pub fn faces(&self) -> impl DoubleEndedIterator<Item = Face> + ExactSizeIterator + use<> {
        (0..self.face_count()).map(Face::new)
    }

    /// The darts that leave `vertex`, counter-clockwise.
    pub fn rotation(&self, vertex: Vertex) -> impl Iterator<Item = Dart> + Clone {
        cycle(self.graph.darts_at(vertex).first().copied(), &self.around)
    }

    /// The darts that have `face` on their left, in order.
    pub fn boundary(&self, face: Face) -> impl Iterator<Item = Dart> + Clone {
        cycle(Some(self.first[face]), &self.along)
    }

    /// The genus: 0 on the sphere, 1 on the torus. It adds up over components.
    pub fn genus(&self) -> usize {
        let graph = &self.graph;
        let isolated = graph.vertices().filter(|&v| graph.degree(v) == 0).count();
        let components = graph.breadth_first_forest().tree_count();
        (2 * components + graph.edge_count() - graph.vertex_count() - self.face_count() - isolated)
            / 2
    }

    /// The dual map. Its vertices are the faces; each dart crosses its namesake from left to right.
    pub fn dual(&self) -> Map {
        let tails = self.face.values().iter().map(|face| Vertex(face.0)).collect();
        Self::from_successors(Graph::from_tails(self.face_count(), tails), self.along.clone())
    }
}

fn cycle(start: Option<Dart>, next: &Table<Dart, Dart>) -> impl Iterator<Item = Dart> + Clone {
    successors(start, move |&dart| Some(next[dart]).filter(|&dart| Some(dart) != start))
}

/// Makes each of `darts` the successor of the one before it, and the first that of the last.
pub(crate) fn link_cycle(successor: &mut Table<Dart, Dart>, darts: &[Dart]) {
    for (&dart, &next) in darts.iter().zip(darts.iter().cycle().skip(1)) {
        successor[dart] = next;
    }
}
