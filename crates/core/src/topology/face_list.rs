//! Surfaces glued from lists of faces, which need not be coherently oriented.
//!
//! The faces say which flags share a corner. Going from corner to corner round a vertex gives its
//! rotation, and the sense of rotation spreads from vertex to vertex along the edges. A hole counts
//! as one more face. Linear time.

use std::collections::VecDeque;

use super::{Flag, link_cycle};
use crate::{Dart, Edge, Error, Graph, Map, Table, Vertex};

/// Why a list of faces is no surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Singularity {
    /// More than two faces meet at this edge.
    Edge(Edge),
    /// The faces at this vertex form more than one fan.
    Vertex(Vertex),
}

/// Polygons, glued wherever two of their sides join the same two vertices.
#[derive(Clone, Debug)]
pub struct FaceList {
    graph: Graph,
    /// The sides of face `f` are `sides[starts[f]..starts[f + 1]]`.
    starts: Vec<usize>,
    sides: Vec<Dart>,
}

impl FaceList {
    /// Glues `faces`, each a cycle of the vertices `0..vertex_count`.
    pub fn new(vertex_count: usize, faces: &[Vec<usize>]) -> Result<Self, Error> {
        let corners = faces
            .iter()
            .flat_map(|face| face.iter().copied().zip(face.iter().copied().cycle().skip(1)));
        let unglued = Graph::new(vertex_count, corners)?;
        let first = unglued.first_parallels();
        let mut ends: Table<Edge, [Vertex; 2]> = Table::default();
        let mut sides: Vec<Dart> = Vec::with_capacity(unglued.edge_count());
        for side in unglued.edges() {
            sides.push(match first[side].filter(|&earlier| earlier != side) {
                None => ends.push(unglued.ends(side)).dart(),
                Some(e) if unglued.ends(e) == unglued.ends(side) => sides[e.index()],
                Some(e) => sides[e.index()].twin(),
            });
        }
        let graph = Graph::from_ends(vertex_count, ends.values().iter().copied());
        Ok(Self { graph, starts: starts(faces), sides })
    }

    /// Faces that are closed walks in `graph`; `None` if one is not.
    pub fn of_walks(graph: Graph, walks: &[Vec<Dart>]) -> Option<Self> {
        let is_closed = |walk: &Vec<Dart>| {
            let mut steps = walk.iter().zip(walk.iter().cycle().skip(1));
            walk.iter().all(|dart| dart.index() < graph.dart_count())
                && steps.all(|(&dart, &next)| graph.head(dart) == graph.tail(next))
        };
        walks.iter().all(is_closed).then(|| Self {
            graph: graph.clone(),
            starts: starts(walks),
            sides: walks.concat(),
        })
    }

    /// The vertices and edges of the faces.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The number of faces, holes not counted.
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The darts round each face.
    pub(super) fn walks(&self) -> impl Iterator<Item = &[Dart]> {
        self.starts.windows(2).map(|range| &self.sides[range[0]..range[1]])
    }

    /// The faces of `map`.
    pub(super) fn of_map(map: &Map) -> Self {
        let walks = Vec::from_iter(map.faces().map(|face| Vec::from_iter(map.boundary(face))));
        Self { graph: map.graph().clone(), starts: starts(&walks), sides: walks.concat() }
    }

    /// Whether each edge is a side of exactly two faces.
    pub fn is_closed(&self) -> bool {
        self.sides.len() == self.graph.dart_count() && self.corners().is_ok()
    }

    /// The map with these faces, and with one more for each hole.
    pub fn map(&self) -> Result<Map, Singularity> {
        let graph = &self.graph;
        let corners = self.corners()?;
        let mut around = Table::filled(graph.dart_count(), Dart(0));
        // For each dart whose rotation is known, the flag that turned out to be its left one.
        let mut left: Table<Dart, Option<Flag>> = Table::filled(graph.dart_count(), None);
        let (mut queue, mut rotation) = (VecDeque::new(), Vec::new());
        // The first face of each component keeps its direction. Edges in no face come last.
        for root in self.sides.iter().copied().chain(graph.darts()) {
            queue.push_back(Flag::left_of(root));
            while let Some(start) = queue.pop_front() {
                if left[start.dart()].is_some() {
                    continue;
                }
                rotation.clear();
                for flag in fan(&corners, start) {
                    left[flag.dart()] = Some(flag);
                    rotation.push(flag.dart());
                    // What is on the left going out is on the right coming back.
                    queue.push_back(at_other_end(flag).other_face());
                }
                let vertex = graph.tail(start.dart());
                if rotation.len() != graph.degree(vertex) {
                    return Err(Singularity::Vertex(vertex));
                }
                link_cycle(&mut around, &rotation);
            }
        }
        let is_twisted =
            |edge: Edge| left[edge.dart()].map(at_other_end) == left[edge.dart().twin()];
        let twisted = graph.edges().map(is_twisted).collect();
        Ok(Map::from_signed_successors(graph.clone(), around, twisted))
    }

    /// For each flag, the other flag of its corner; `None` at a hole.
    ///
    /// Left and right are not known yet. For now, the first face to pass an edge is on the left of
    /// both of its darts, and the second on the right.
    fn corners(&self) -> Result<Corners, Singularity> {
        let mut corners = Table::filled(2 * self.graph.dart_count(), None);
        let mut passes = Table::filled(self.graph.edge_count(), 0u8);
        let mut flags = Vec::new();
        for walk in self.walks() {
            flags.clear();
            for &dart in walk {
                flags.push(match passes[dart.edge()] {
                    0 => Flag::left_of(dart),
                    1 => Flag::right_of(dart),
                    _ => return Err(Singularity::Edge(dart.edge())),
                });
                passes[dart.edge()] += 1;
            }
            for (&flag, &leaving) in flags.iter().zip(flags.iter().cycle().skip(1)) {
                let arriving = at_other_end(flag);
                corners[arriving] = Some(leaving);
                corners[leaving] = Some(arriving);
            }
        }
        Ok(corners)
    }
}

type Corners = Table<Flag, Option<Flag>>;

/// The flag of the same face at the other end of the edge, with sides as in [`FaceList::corners`].
fn at_other_end(flag: Flag) -> Flag {
    let twin = flag.dart().twin();
    if flag.is_left() { Flag::left_of(twin) } else { Flag::right_of(twin) }
}

/// One flag of each dart, once round the vertex of `start`, all facing the way that it does.
fn fan(corners: &Corners, start: Flag) -> impl Iterator<Item = Flag> {
    let step = |flag: &Flag| corners[*flag].map(Flag::other_face);
    // At a hole the fan is open. It goes on from its other rim, which is found by walking back.
    let beyond_hole =
        move || std::iter::successors(Some(start.other_face()), step).last().map(Flag::other_face);
    std::iter::successors(Some(start), move |flag| {
        step(flag).or_else(beyond_hole).filter(|&next| next != start)
    })
}

fn starts<T>(faces: &[Vec<T>]) -> Vec<usize> {
    let ends = faces.iter().scan(0, |end, face| {
        *end += face.len();
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}
