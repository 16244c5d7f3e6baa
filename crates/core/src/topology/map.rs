//! Maps: graphs embedded on closed surfaces, orientable or not.
//!
//! A map is a signed rotation system (Mohar and Thomassen, "Graphs on Surfaces", section 3.3). Each
//! vertex has a cyclic order of its darts, which counts as counter-clockwise there. Along a
//! *twisted* edge that sense turns over. One edge may have the same face on both sides.

use std::collections::BTreeMap;
use std::iter::successors;
use std::sync::Arc;

use super::Flag;
use crate::{Dart, Edge, Error, Face, Graph, Handle, Table, Vertex};

/// A graph embedded on a closed surface, one surface for each component. Clones share their storage.
///
/// An orientable map never has a twisted edge, and each of its faces lies to the left of its darts.
///
/// ```
/// use toroidal_core::{Edge, Graph, Map};
/// let one_loop = Graph::new(1, [(0, 0)])?;
/// let projective_plane = Map::from_signed_rotations(one_loop, &[vec![Edge(0); 2]], &[Edge(0)])?;
/// assert_eq!((projective_plane.euler(), projective_plane.is_orientable()), (1, false));
/// # Ok::<(), toroidal_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map {
    graph: Graph,
    /// The next dart counter-clockwise.
    pub(super) around: Arc<Table<Dart, Dart>>,
    /// The next dart clockwise from the twin. Unless the edge is twisted, that is the next of the face.
    along: Arc<Table<Dart, Dart>>,
    /// Empty if the map is orientable.
    pub(super) twisted: Table<Edge, bool>,
    /// The face of the corner between each dart and the next counter-clockwise.
    face: Arc<Table<Dart, Face>>,
    /// A dart that has each face on its left.
    first: Arc<Table<Face, Dart>>,
}

impl Map {
    /// The orientable map with these rotations: for each vertex, its edges in cyclic order, a loop
    /// twice.
    pub fn from_rotations(graph: Graph, rotations: &[Vec<Edge>]) -> Result<Self, Error> {
        Self::from_signed_rotations(graph, rotations, &[])
    }

    /// The map with these rotations, whose sense turns over along the `twisted` edges. If its
    /// surface is orientable all the same, some rotations are reversed so that no edge is twisted.
    pub fn from_signed_rotations(
        graph: Graph,
        rotations: &[Vec<Edge>],
        twisted: &[Edge],
    ) -> Result<Self, Error> {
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
        let mut is_twisted = Table::filled(graph.edge_count(), false);
        for &edge in twisted {
            if edge.index() >= graph.edge_count() {
                return Err(Error::BadMap(format!("there is no edge {} to twist", edge.0)));
            }
            is_twisted[edge] = true;
        }
        Ok(Self::from_signed_successors(graph, around, is_twisted))
    }

    /// The orientable map in which `around` gives the next dart counter-clockwise. It must be one
    /// cycle on the darts of each vertex.
    pub(crate) fn from_successors(graph: Graph, around: Table<Dart, Dart>) -> Self {
        Self::from_signed_successors(graph, around, Table::default())
    }

    /// The same with twisted edges. An empty table stands for none.
    pub(crate) fn from_signed_successors(
        graph: Graph,
        mut around: Table<Dart, Dart>,
        mut twisted: Table<Edge, bool>,
    ) -> Self {
        if !twisted.values().contains(&true) || untwist(&graph, &mut around, &twisted) {
            twisted = Table::default();
        }
        let mut along = around.clone();
        for (dart, &next) in around.iter() {
            along[next.twin()] = dart;
        }
        let (around, along) = (around.into(), along.into());
        let mut map =
            Self { graph, around, along, twisted, face: Arc::default(), first: Arc::default() };
        map.trace_faces();
        debug_assert_eq!(map.check_invariants(), Ok(()));
        map
    }

    fn trace_faces(&mut self) {
        const UNSEEN: Face = Face(u32::MAX);
        let (mut faces, mut first) =
            (Table::filled(self.graph.dart_count(), UNSEEN), Table::default());
        for start in self.graph.darts() {
            if faces[start] != UNSEEN {
                continue;
            }
            let face = first.push(start);
            let (mut flag, mut corner) = (Flag::left_of(start), start);
            while faces[corner] == UNSEEN {
                faces[corner] = face;
                flag = self.next_in_face(flag);
                corner = self.corner(flag);
            }
        }
        (self.face, self.first) = (faces.into(), first.into());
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
        self.next_in_face(Flag::left_of(dart)).dart()
    }

    /// Whether the sense of rotation turns over along `edge`.
    #[inline]
    pub fn is_twisted(&self, edge: Edge) -> bool {
        self.twisted.values().get(edge.index()) == Some(&true)
    }

    /// The flag with the same edge and face, at the other end of the edge.
    #[inline]
    pub fn other_vertex(&self, flag: Flag) -> Flag {
        // Seen from the other end, left and right change places, unless the edge is twisted.
        let twin = flag.dart().twin();
        if flag.is_left() == self.is_twisted(twin.edge()) {
            Flag::left_of(twin)
        } else {
            Flag::right_of(twin)
        }
    }

    /// The flag with the same vertex and face, on the other edge of their corner.
    #[inline]
    pub fn other_edge(&self, flag: Flag) -> Flag {
        if flag.is_left() {
            Flag::right_of(self.next_around(flag.dart()))
        } else {
            Flag::left_of(self.previous_around(flag.dart()))
        }
    }

    #[inline]
    fn next_in_face(&self, flag: Flag) -> Flag {
        self.other_edge(self.other_vertex(flag))
    }

    /// The corner that `flag` lies in, named by the dart that has it on its left.
    #[inline]
    pub(super) fn corner(&self, flag: Flag) -> Dart {
        if flag.is_left() { flag.dart() } else { self.previous_around(flag.dart()) }
    }

    /// The face on the left of `dart`.
    #[inline]
    pub fn face(&self, dart: Dart) -> Face {
        self.face[dart]
    }

    /// The face that `flag` touches.
    #[inline]
    pub fn face_of(&self, flag: Flag) -> Face {
        self.face[self.corner(flag)]
    }

    /// The number of faces. An isolated vertex has none.
    pub fn face_count(&self) -> usize {
        self.first.len()
    }

    /// The number of faces of each length.
    pub fn face_lengths(&self) -> BTreeMap<usize, usize> {
        let mut counts = BTreeMap::new();
        self.faces().for_each(|face| *counts.entry(self.boundary(face).count()).or_insert(0) += 1);
        counts
    }

    /// All faces, in order.
    pub fn faces(&self) -> impl DoubleEndedIterator<Item = Face> + ExactSizeIterator + use<> {
        (0..self.face_count()).map(Face::new)
    }

    /// All flags, four for each edge, in order.
    pub fn flags(&self) -> impl ExactSizeIterator<Item = Flag> + use<> {
        (0..2 * self.graph.dart_count()).map(Flag::new)
    }

    /// The darts that leave `vertex`, counter-clockwise.
    pub fn rotation(&self, vertex: Vertex) -> impl Iterator<Item = Dart> + Clone {
        let start = self.graph.darts_at(vertex).first().copied();
        successors(start, move |&dart| Some(self.around[dart]).filter(|&dart| Some(dart) != start))
    }

    /// The darts of a walk once round `face`. In an orientable map, all have it on their left.
    pub fn boundary(&self, face: Face) -> impl Iterator<Item = Dart> + Clone {
        self.boundary_flags(face).map(Flag::dart)
    }

    /// The same walk, with the side of each dart on which `face` lies.
    pub fn boundary_flags(&self, face: Face) -> impl Iterator<Item = Flag> + Clone {
        let start = Flag::left_of(self.first[face]);
        successors(Some(start), move |&flag| Some(self.next_in_face(flag)).filter(|&f| f != start))
    }

    /// Whether the surface has two sides.
    pub fn is_orientable(&self) -> bool {
        self.twisted.is_empty()
    }

    /// The Euler characteristic: vertices minus edges plus faces. An isolated vertex lies on a sphere
    /// of its own, and so counts 2.
    pub fn euler(&self) -> i64 {
        let graph = &self.graph;
        let isolated = graph.vertices().filter(|&v| graph.degree(v) == 0).count();
        (graph.vertex_count() + self.face_count() + isolated) as i64 - graph.edge_count() as i64
    }

    /// The number of handles: 0 on the sphere, 1 on the torus. It adds up over components. For a map
    /// that is not [orientable](Self::is_orientable), it is the number of crosscaps.
    pub fn genus(&self) -> usize {
        let components = self.graph.breadth_first_forest().tree_count();
        let euler_genus = (2 * components as i64 - self.euler()) as usize;
        if self.is_orientable() { euler_genus / 2 } else { euler_genus }
    }
}

/// If the surface is orientable, reverses rotations so that no edge is twisted, and returns `true`.
///
/// Reversing the rotation at a vertex twists or untwists each of its edges. That untwists a spanning
/// forest in just one way; any edge that is then twisted closes a Möbius strip.
pub(super) fn untwist(
    graph: &Graph,
    around: &mut Table<Dart, Dart>,
    twisted: &Table<Edge, bool>,
) -> bool {
    let forest = graph.breadth_first_forest();
    let mut is_reversed = Table::filled(graph.vertex_count(), false);
    for dart in forest.order.iter().filter_map(|&v| forest.parent[v]) {
        is_reversed[graph.head(dart)] = is_reversed[graph.tail(dart)] ^ twisted[dart.edge()];
    }
    let is_orientable = graph.edges().all(|edge| {
        let [u, v] = graph.ends(edge);
        twisted[edge] == (is_reversed[u] != is_reversed[v])
    });
    if is_orientable {
        let before = around.clone();
        for (dart, &next) in before.iter().filter(|&(dart, _)| is_reversed[graph.tail(dart)]) {
            around[next] = dart;
        }
    }
    is_orientable
}

/// Makes each of `darts` the successor of the one before it, and the first that of the last.
pub(crate) fn link_cycle(successor: &mut Table<Dart, Dart>, darts: &[Dart]) {
    for (&dart, &next) in darts.iter().zip(darts.iter().cycle().skip(1)) {
        successor[dart] = next;
    }
}
