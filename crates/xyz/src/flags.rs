//! Maps on any closed surface, orientable or not, by their flags.
//!
//! A flag is a dart with one of the two sides of its edge: flag 2d + s. Three involutions change its
//! vertex, its edge or its face.

use toroidal_core::{Dart, Edge, Graph, Table, Vertex};

use crate::Axis;

#[derive(Clone)]
pub(crate) struct Flags {
    pub(crate) graph: Graph,
    /// The flag with the same vertex and face, and the other edge.
    pub(crate) corners: Vec<usize>,
}

pub(crate) fn dart(flag: usize) -> Dart {
    Dart::new(flag / 2)
}

pub(crate) fn other_vertex(flag: usize) -> usize {
    flag ^ 2
}

pub(crate) fn other_face(flag: usize) -> usize {
    flag ^ 1
}

impl Flags {
    /// `None` unless the closed `walks` pass each edge twice, and go once round each vertex.
    pub(crate) fn new(graph: &Graph, walks: &[Vec<Dart>]) -> Option<Self> {
        let mut passes = vec![0; graph.edge_count()];
        let mut corners = vec![0; 2 * graph.dart_count()];
        for walk in walks {
            let mut claim = |dart: &Dart| {
                let count = passes.get_mut(dart.edge().index()).filter(|count| **count < 2)?;
                *count += 1;
                Some(2 * dart.index() + *count - 1)
            };
            let flags: Vec<usize> = walk.iter().map(&mut claim).collect::<Option<_>>()?;
            for (&flag, &next) in flags.iter().zip(flags.iter().cycle().skip(1)) {
                (graph.head(dart(flag)) == graph.tail(dart(next))).then_some(())?;
                (corners[other_vertex(flag)], corners[next]) = (next, other_vertex(flag));
            }
        }
        let flags = passes
            .iter()
            .all(|&count| count == 2)
            .then(|| Self { graph: graph.clone(), corners })?;
        let is_one_fan = |v: Vertex| {
            let Some(start) = graph.darts_at(v).first().map(|dart| 2 * dart.index()) else {
                return true;
            };
            let round = std::iter::successors(Some(start), |&flag| {
                Some(other_face(flags.corners[flag])).filter(|&next| next != start)
            });
            round.count() == graph.degree(v)
        };
        graph.vertices().all(is_one_fan).then_some(flags)
    }

    /// For each face, the flags at which its walk enters its edges.
    pub(crate) fn faces(&self) -> Vec<Vec<usize>> {
        let mut is_walked = vec![false; self.corners.len()];
        let walk = |mut flag: usize| {
            let mut face = Vec::new();
            while !is_walked[flag] {
                (is_walked[flag], is_walked[other_vertex(flag)]) = (true, true);
                face.push(flag);
                flag = self.corners[other_vertex(flag)];
            }
            (!face.is_empty()).then_some(face)
        };
        (0..self.corners.len()).filter_map(walk).collect()
    }

    pub(crate) fn walks(&self) -> Vec<Vec<Dart>> {
        self.faces().into_iter().map(|face| face.into_iter().map(dart).collect()).collect()
    }

    /// In a cubic map, the axes at the head of `along`, given those at its tail: along each face they
    /// alternate. Both are in the order of the darts at their vertices.
    pub(crate) fn carry(&self, along: Dart, axes: [Axis; 3]) -> [Axis; 3] {
        let slot = |flag: usize| {
            self.graph
                .darts_at(self.graph.tail(dart(flag)))
                .iter()
                .position(|&own| own == dart(flag))
                .unwrap_or(0)
        };
        let mut carried = [axes[slot(2 * along.index())]; 3];
        for flag in [2 * along.index(), 2 * along.index() + 1] {
            carried[slot(self.corners[other_vertex(flag)])] = axes[slot(self.corners[flag])];
        }
        carried
    }

    /// The axes that come of three colours on the faces of a cubic map. The first vertex forces all.
    pub(crate) fn axes(&self) -> Option<Table<Edge, Axis>> {
        let (graph, forest) = (&self.graph, self.graph.breadth_first_forest());
        let mut at = Table::filled(graph.vertex_count(), [0, 1, 2]);
        let mut axes = Table::filled(graph.edge_count(), 0);
        for &v in &forest.order {
            if let Some(dart) = forest.parent[v] {
                at[v] = self.carry(dart, at[graph.tail(dart)]);
            }
            graph.darts_at(v).iter().zip(at[v]).for_each(|(dart, axis)| axes[dart.edge()] = axis);
        }
        let fits = |dart: Dart| self.carry(dart, at[graph.tail(dart)]) == at[graph.head(dart)];
        graph.edges().map(Edge::dart).all(fits).then_some(axes)
    }
}
