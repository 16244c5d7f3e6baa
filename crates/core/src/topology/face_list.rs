//! Surfaces glued from lists of faces, which need not be coherently oriented.
//!
//! Orientation spreads from face to face across shared edges. A hole counts as one more face.

use std::fmt;

use crate::{Dart, Edge, Error, Graph, Map, Table, Vertex};

/// The embedding that came with a graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Embedding {
    /// An embedding on an orientable surface.
    Map(Map),
    /// An embedding on a surface that is not orientable, and so not part of a torus.
    #[non_exhaustive]
    NonOrientable {
        /// Vertices minus edges plus faces.
        euler: i64,
        /// Whether the surface is connected and has no hole.
        closed: bool,
        /// The faces.
        faces: FaceList,
    },
}

impl Embedding {
    /// The darts round each face.
    pub fn faces(&self) -> Vec<Vec<Dart>> {
        match self {
            Self::Map(map) => map.faces().map(|face| map.boundary(face).collect()).collect(),
            Self::NonOrientable { faces, .. } => {
                (1..faces.starts.len()).map(|end| faces.sides_of(end - 1).to_vec()).collect()
            }
        }
    }

    /// The surface in words, such as "a Klein bottle (not orientable, Euler characteristic 0)".
    pub fn surface(&self) -> impl fmt::Display {
        fmt::from_fn(move |out| match *self {
            Self::Map(ref map) => match map.genus() {
                0 => write!(out, "a sphere (genus 0)"),
                1 => write!(out, "a torus (genus 1)"),
                genus => write!(out, "an orientable surface of genus {genus}"),
            },
            Self::NonOrientable { euler, closed, .. } => {
                let name = match (closed, euler) {
                    (true, 1) => "a projective plane",
                    (true, 0) => "a Klein bottle",
                    _ => "a one-sided surface",
                };
                write!(out, "{name} (non-orientable, Euler characteristic {euler})")
            }
        })
    }
}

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

    /// Whether each edge is a side of exactly two faces.
    pub fn is_closed(&self) -> bool {
        self.sides.len() == self.graph.dart_count() && self.edge_faces().is_ok()
    }

    /// The embedding that the faces give.
    pub fn embedding(&self) -> Result<Embedding, Singularity> {
        let graph = &self.graph;
        let Some(reversed) = self.orient(&self.edge_faces()?) else {
            let used = graph.vertices().filter(|&v| graph.degree(v) > 0).count();
            let connected =
                graph.breadth_first_forest().tree_count() + used == graph.vertex_count() + 1;
            let euler = (used + self.starts.len() - 1) as i64 - graph.edge_count() as i64;
            return Ok(Embedding::NonOrientable {
                euler,
                closed: connected && self.is_closed(),
                faces: self.clone(),
            });
        };
        let mut around = Table::filled(graph.dart_count(), None);
        let mut follows = Table::filled(graph.dart_count(), false);
        for (face, &reversed) in reversed.iter().enumerate() {
            let sides = self.sides_of(face);
            for (&arriving, &leaving) in sides.iter().zip(sides.iter().cycle().skip(1)) {
                let (from, to) =
                    if reversed { (arriving.twin(), leaving) } else { (leaving, arriving.twin()) };
                (around[from], follows[to]) = (Some(to), true);
            }
        }
        for v in graph.vertices() {
            let darts = graph.darts_at(v);
            // On the rim of a hole the fan is open, and must be walked from its start.
            let start = darts.iter().find(|&&dart| !follows[dart]).or(darts.first());
            let Some(&start) = start else { continue };
            let (mut last, mut count) = (start, 1);
            while let Some(next) = around[last].filter(|&next| next != start) {
                (last, count) = (next, count + 1);
            }
            if count != darts.len() {
                return Err(Singularity::Vertex(v));
            }
            around[last] = Some(start);
        }
        let around = around.values().iter().flatten().copied().collect();
        Ok(Embedding::Map(Map::from_successors(graph.clone(), around)))
    }

    fn sides_of(&self, face: usize) -> &[Dart] {
        &self.sides[self.starts[face]..self.starts[face + 1]]
    }

    fn edge_faces(&self) -> Result<Table<Edge, EdgeFaces>, Singularity> {
        let mut faces = Table::filled(self.graph.edge_count(), [None; 2]);
        for face in 0..self.starts.len() - 1 {
            for &side in self.sides_of(face) {
                let free = faces[side.edge()].iter_mut().find(|slot| slot.is_none());
                *free.ok_or(Singularity::Edge(side.edge()))? = Some((face as u32, side));
            }
        }
        Ok(faces)
    }

    /// Which faces to reverse so that each edge is passed once each way, if that can be done.
    fn orient(&self, edge_faces: &Table<Edge, EdgeFaces>) -> Option<Vec<bool>> {
        let mut reversed = vec![None; self.starts.len() - 1];
        let mut pending = Vec::new();
        for root in 0..reversed.len() {
            if reversed[root].is_none() {
                pending.push((root, false));
            }
            while let Some((face, wanted)) = pending.pop() {
                match reversed[face].replace(wanted) {
                    Some(settled) if settled != wanted => return None,
                    Some(_) => continue,
                    None => {}
                }
                for side in self.sides_of(face) {
                    if let [Some((f, one)), Some((g, other))] = edge_faces[side.edge()] {
                        let beyond = if f as usize == face { g } else { f };
                        pending.push((beyond as usize, wanted ^ (one == other)));
                    }
                }
            }
        }
        reversed.into_iter().collect()
    }
}

/// The faces at an edge, each with the direction in which it passes.
type EdgeFaces = [Option<(u32, Dart)>; 2];

fn starts<T>(faces: &[Vec<T>]) -> Vec<usize> {
    let ends = faces.iter().scan(0, |end, face| {
        *end += face.len();
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}
