//! xyz surfaces: three-coloured faces on a cubic graph, of which no two share more than one edge.
//!
//! A surface is kept as the axis of each edge. The faces of one colour are the cycles that avoid
//! one axis. All the tests here take linear time.

use toroidal_core::{
    Colouring, Dart, Edge, Embedding, FaceList, Generator, Graph, Map, Subject, Table, Vertex,
};

use crate::axis::others;
use crate::{Axis, Obstacle, face_colouring};

/// A checked xyz surface, which may have several components.
#[derive(Clone, Debug)]
pub struct Surface {
    graph: Graph,
    axes: Table<Edge, Axis>,
    /// For each axis, the face at this vertex that lies across it. Each colour counts from 0.
    pub(crate) faces: Table<Vertex, [u32; 3]>,
    pub(crate) face_counts: [usize; 3],
}

impl Surface {
    /// The surface whose edges run along these `axes`, if there is one (Corollary 1).
    pub fn from_matchings(graph: &Graph, axes: Table<Edge, Axis>) -> Result<Self, Obstacle> {
        Obstacle::check_degrees(graph)?;
        let has_all = |v| {
            graph.darts_at(v).iter().fold(0, |seen, dart| seen | 1 << axes[dart.edge()].min(3)) == 7
        };
        if axes.len() != graph.edge_count() || !graph.vertices().all(has_all) {
            return Err(Obstacle::NotColourable);
        }
        let faces = Table::filled(graph.vertex_count(), [u32::MAX; 3]);
        let mut surface = Self { graph: graph.clone(), axes, faces, face_counts: [0; 3] };
        let mut cycles: [Vec<Vec<Dart>>; 3] = Default::default();
        for (across, v) in (0..3).flat_map(|across| graph.vertices().map(move |v| (across, v))) {
            if surface.faces[v][across] == u32::MAX {
                let cycle = surface.face_at(v, across);
                cycle.iter().for_each(|&dart| {
                    surface.faces[graph.tail(dart)][across] = cycles[across].len() as u32
                });
                cycles[across].push(cycle);
            }
        }
        surface.face_counts = cycles.each_ref().map(Vec::len);
        for (across, cycles) in cycles.iter().enumerate() {
            let [next, axis] = others(across);
            let mut met = vec![None; surface.face_counts[next]];
            for (face, cycle) in cycles.iter().enumerate() {
                for dart in
                    cycle.iter().filter(|dart| usize::from(surface.axes[dart.edge()]) == axis)
                {
                    let slot = &mut met[surface.faces[graph.tail(*dart)][next] as usize];
                    if let Some((_, first)) =
                        slot.replace((face, dart.edge())).filter(|earlier| earlier.0 == face)
                    {
                        return Err(Obstacle::FacesMeetTwice([first, dart.edge()]));
                    }
                }
            }
        }
        if graph.is_simple() { Ok(surface) } else { Err(Obstacle::NotSimple) }
    }

    /// The surface whose faces are these closed walks, if it is an xyz surface (Theorem 5).
    pub fn from_cycles(graph: &Graph, cycles: &[Vec<Dart>]) -> Result<Self, Obstacle> {
        Obstacle::check_degrees(graph)?;
        let faces = FaceList::of_walks(graph.clone(), cycles).filter(FaceList::is_closed);
        Self::from_map(&faces.and_then(|faces| faces.map().ok()).ok_or(Obstacle::NoSurface)?)
    }

    /// The surface of `map`, if it is an xyz surface (Theorem 5).
    pub fn from_map(map: &Map) -> Result<Self, Obstacle> {
        Obstacle::check_degrees(map.graph())?;
        Self::from_matchings(map.graph(), face_colouring::axes(map).ok_or(Obstacle::NotColourable)?)
    }

    /// The xyz graph on these points, with its surface (Theorem 1).
    pub fn from_points(points: &[[i64; 3]]) -> Result<Self, Obstacle> {
        let (mut ends, mut axes) = (Vec::new(), Table::default());
        for axis in 0..3 {
            for pair in pairs_along(points, axis)? {
                ends.push(pair.into());
                axes.push(axis as Axis);
            }
        }
        Self::from_matchings(
            &Graph::new(points.len(), ends).map_err(|_| Obstacle::NoSurface)?,
            axes,
        )
    }

    /// The surface that came with `subject`: that of its embedding, of its three colours of edge, or
    /// of the two generators of its group. `None` if it has none of these.
    pub fn given(subject: &Subject) -> Option<Result<Self, Obstacle>> {
        let graph = &subject.graph;
        let by_faces = subject.embedding.as_ref().map(|embedding| Self::from_map(embedding.map()));
        let by_colours = || {
            let colouring = subject.colouring.as_ref()?;
            let kinds = Vec::from_iter(
                colouring.generators().iter().map(|generator| generator.is_directed),
            );
            match kinds[..] {
                [false, false, false] => Some(Self::from_matchings(
                    graph,
                    graph.edges().map(|e| colouring.of(e) as Axis).collect(),
                )),
                [true, false] | [false, true] => {
                    Some(Obstacle::check_degrees(graph).and_then(|()| {
                        Self::from_cycles(
                            graph,
                            &generator_cycles(graph, |e| kinds[colouring.of(e)]),
                        )
                    }))
                }
                _ => None,
            }
        };
        by_faces.or_else(by_colours)
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The axis that each edge runs along.
    pub fn axes(&self) -> &Table<Edge, Axis> {
        &self.axes
    }

    /// The number of faces across each axis.
    pub fn face_counts(&self) -> [usize; 3] {
        self.face_counts
    }

    /// The darts round each face: first the faces across x, then those across y and z.
    pub fn cycles(&self) -> Vec<Vec<Dart>> {
        let mut cycles = Vec::new();
        for across in 0..3 {
            let first = cycles.len();
            for v in self.graph.vertices() {
                if self.faces[v][across] as usize == cycles.len() - first {
                    cycles.push(self.face_at(v, across));
                }
            }
        }
        cycles
    }

    /// Vertices minus edges plus faces.
    pub fn euler(&self) -> i64 {
        self.face_counts.iter().sum::<usize>() as i64 - self.graph.vertex_count() as i64 / 2
    }

    /// Whether the surface is orientable, which it is just if the graph is bipartite (Theorem 4).
    pub fn is_orientable(&self) -> bool {
        let depth = self.graph.breadth_first_forest().depth;
        self.graph.edges().map(|edge| self.graph.ends(edge)).all(|[u, v]| depth[u] != depth[v])
    }

    /// The faces as an embedding of the graph.
    pub fn embedding(&self) -> Option<Embedding> {
        FaceList::of_walks(self.graph.clone(), &self.cycles())?.embedding().ok()
    }

    /// The graph of `subject` on this surface, with its edges coloured by axis.
    pub fn subject(&self, subject: &Subject) -> Subject {
        let names = ["x", "y", "z"].map(|name| Generator::new(name.into(), false));
        let colours = self.axes.values().iter().map(|&axis| axis.into()).collect();
        let mut coloured = Subject::from(self.graph.clone()).with_labels(subject.labels.clone());
        coloured.colouring =
            Colouring::new(&self.graph, names.into(), colours).map(Colouring::unlettered);
        (coloured.name, coloured.embedding) = (subject.name.clone(), self.embedding());
        // A cover has other vertices than the graph that it was made from.
        if self.graph == subject.graph {
            (coloured.weights, coloured.attributes) =
                (subject.weights.clone(), subject.attributes.clone());
            coloured.annotation = subject.annotation.clone();
        }
        coloured
    }

    pub(crate) fn dart_along(&self, vertex: Vertex, axis: usize) -> Dart {
        let darts = self.graph.darts_at(vertex);
        darts
            [darts.iter().position(|dart| usize::from(self.axes[dart.edge()]) == axis).unwrap_or(0)]
    }

    fn face_at(&self, start: Vertex, across: usize) -> Vec<Dart> {
        let (mut cycle, mut at) = (Vec::new(), start);
        while cycle.is_empty() || at != start {
            for axis in others(across) {
                cycle.push(self.dart_along(at, axis));
                at = self.graph.head(cycle[cycle.len() - 1]);
            }
        }
        cycle
    }
}

/// The faces bʲ and (ab)ᵏ of the cubic Cayley graph of an involution a and an arrow b.
fn generator_cycles(graph: &Graph, is_arrow: impl Fn(Edge) -> bool) -> Vec<Vec<Dart>> {
    let step = |v: Vertex, arrow: bool| {
        let fits = |dart: &Dart| is_arrow(dart.edge()) == arrow && (!arrow || dart.is_forward());
        graph.darts_at(v).iter().copied().find(fits)
    };
    let mut cycles = Vec::new();
    for word in [&[true][..], &[false, true]] {
        let mut seen = Table::filled(graph.vertex_count(), false);
        for mut at in graph.vertices() {
            let mut cycle = Vec::new();
            while !std::mem::replace(&mut seen[at], true) {
                for dart in word
                    .iter()
                    .filter_map(|&arrow| step(at, arrow).inspect(|&dart| at = graph.head(dart)))
                {
                    cycle.push(dart);
                }
            }
            cycles.extend(Some(cycle).filter(|cycle| !cycle.is_empty()));
        }
    }
    cycles
}

/// The pairs of points that lie on lines along `axis`. Fails unless there are just pairs.
pub(crate) fn pairs_along(points: &[[i64; 3]], axis: usize) -> Result<Vec<[usize; 2]>, Obstacle> {
    let mut lines = Vec::from_iter(
        points.iter().enumerate().map(|(v, point)| (others(axis).map(|other| point[other]), v)),
    );
    lines.sort_unstable();
    let pair = |line: &[([i64; 2], usize)]| match *line {
        [(_, u), (_, v)] if points[u] != points[v] => Ok([u, v]),
        _ => Err(Obstacle::BadLine(Vertex::new(line[0].1), axis as Axis)),
    };
    lines.chunk_by(|a, b| a.0 == b.0).map(pair).collect()
}
