//! Smaller maps on the same surface: a forest is contracted, and a forest of the dual is deleted.

use std::collections::VecDeque;

use toroidal_core::unstable::DisjointSets;
use toroidal_core::{Dart, Edge, Face, FaceList, Flag, Graph, Map, Table, Vertex};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fate {
    Contracted,
    Deleted,
    /// It is this edge of the minor, in the same direction.
    Kept(Edge),
}

pub(crate) struct Minor {
    pub(crate) map: Map,
    /// What became of each vertex.
    pub(crate) vertices: Table<Vertex, Vertex>,
    pub(crate) fates: Table<Edge, Fate>,
    /// For how many edges each stands.
    pub(crate) weights: Table<Edge, f64>,
}

const KEPT: Fate = Fate::Kept(Edge(0));

fn faces_at(map: &Map, edge: Edge) -> [Face; 2] {
    [Flag::left_of, Flag::right_of].map(|side| map.face_of(side(edge.dart())))
}

impl Minor {
    /// The edges that are kept get their numbers here. There must be one.
    fn new(map: &Map, mut fates: Table<Edge, Fate>, old_weights: &Table<Edge, f64>) -> Self {
        let graph = map.graph();
        let mut trees = DisjointSets::new(graph.vertex_count());
        for edge in graph.edges().filter(|&edge| fates[edge] == Fate::Contracted) {
            trees.join(graph.ends(edge));
        }
        let roots = Vec::from_iter(graph.vertices().filter(|&v| trees.find(v) == v));
        let number = |v| Vertex::new(roots.binary_search(&trees.find(v)).unwrap_or(0));
        let vertices = Table::<Vertex, _>::from_iter(graph.vertices().map(number));
        let (mut ends, mut weights) = (Vec::new(), Table::default());
        let kept = Vec::from_iter(graph.edges().filter(|&edge| fates[edge] == KEPT));
        for &edge in &kept {
            fates[edge] = Fate::Kept(weights.push(old_weights[edge]));
            ends.push(graph.ends(edge).map(|v| vertices[v].index()).into());
        }
        let (mut faces, mut is_passed) = (Vec::new(), Table::filled(2 * graph.dart_count(), false));
        for mut flag in kept
            .iter()
            .flat_map(|edge| [Flag::left_of, Flag::right_of].map(|side| side(edge.dart())))
        {
            let mut walk = Vec::new();
            while !is_passed[flag] {
                flag = map.other_edge(match fates[flag.dart().edge()] {
                    Fate::Contracted => map.other_vertex(flag),
                    Fate::Deleted => flag.other_face(),
                    Fate::Kept(own) => {
                        walk.push(Dart(own.dart().0 | flag.dart().0 & 1));
                        (is_passed[flag], is_passed[map.other_vertex(flag)]) = (true, true);
                        map.other_vertex(flag)
                    }
                });
            }
            faces.extend((!walk.is_empty()).then_some(walk));
        }
        let graph = Graph::new(roots.len(), ends).expect("the ends are roots");
        let map = FaceList::of_walks(graph, &faces).and_then(|own| own.map().ok());
        Self { map: map.expect("a minor lies on the same surface"), vertices, fates, weights }
    }

    /// One vertex and one face, from a spanning `tree`. The edges that come first in `order` are the first to be deleted.
    /// The surface must not be the sphere.
    pub(crate) fn polygon(map: &Map, tree: &[Edge], order: impl IntoIterator<Item = Edge>) -> Self {
        let mut fates = Table::filled(map.graph().edge_count(), KEPT);
        tree.iter().for_each(|&edge| fates[edge] = Fate::Contracted);
        let mut regions = DisjointSets::new(map.face_count());
        for edge in order {
            if fates[edge] == KEPT && regions.join(faces_at(map, edge).map(|face| Vertex(face.0))) {
                fates[edge] = Fate::Deleted;
            }
        }
        Self::new(map, fates, &Table::filled(map.graph().edge_count(), 1.0))
    }

    /// At most `most` vertices, which are spread evenly, and no face with fewer than three sides that can be helped.
    /// The surface must not be the sphere.
    pub(crate) fn coarse(map: &Map, most: usize) -> Self {
        let graph = map.graph();
        let mut fates = Table::filled(graph.edge_count(), KEPT);
        if graph.vertex_count() > most {
            voronoi_forest(graph, most).for_each(|edge| fates[edge] = Fate::Contracted);
        }
        let kept_sides =
            |face| map.boundary(face).map(Dart::edge).filter(|&edge| fates[edge] == KEPT).collect();
        let mut sides = Table::<Vertex, Vec<Edge>>::from_iter(map.faces().map(kept_sides));
        let mut sizes = Table::<Vertex, _>::from_iter(sides.values().iter().map(Vec::len));
        let (mut regions, mut weights) =
            (DisjointSets::new(map.face_count()), Table::filled(graph.edge_count(), 1.0));
        let mut open = Vec::from_iter(map.faces().map(|face| Vertex(face.0)));
        while let Some(own) = open.pop().map(|own| regions.find(own)) {
            if !(1..=2).contains(&sizes[own]) {
                continue;
            }
            sides[own].retain(|&edge| fates[edge] == KEPT);
            let (edge, parallel) = (sides[own][0], sides[own].get(1).copied());
            let [one, other] = faces_at(map, edge).map(|face| regions.find(Vertex(face.0)));
            if regions.join([one, other]) {
                fates[edge] = Fate::Deleted;
                parallel.into_iter().for_each(|parallel| weights[parallel] += weights[edge]);
                let (merged, beyond) = (regions.find(one), if one == own { other } else { one });
                sizes[merged] = sizes[one] + sizes[other] - 2;
                sides[merged] = std::mem::take(&mut sides[beyond]);
                sides[merged].extend(parallel);
                open.push(merged);
            }
        }
        Self::new(map, fates, &weights)
    }

    /// The boundary of its first face.
    pub(crate) fn relator(&self) -> Vec<Dart> {
        self.map.boundary(Face(0)).collect()
    }
}

/// The shortest paths to the nearest of `count` centres, of which each is the furthest vertex from those before it.
fn voronoi_forest(graph: &Graph, count: usize) -> impl Iterator<Item = Edge> {
    let mut nearest = Table::<Vertex, _>::filled(graph.vertex_count(), (u32::MAX, None));
    for _ in 0..count {
        let centre = graph.vertices().max_by_key(|&v| nearest[v].0).unwrap_or(Vertex(0));
        nearest[centre] = (0, None);
        let mut queue = VecDeque::from([centre]);
        while let Some(v) = queue.pop_front() {
            for (dart, head) in graph.darts_with_heads(v) {
                if nearest[v].0 + 1 < nearest[head].0 {
                    nearest[head] = (nearest[v].0 + 1, Some(dart.edge()));
                    queue.push_back(head);
                }
            }
        }
    }
    graph.vertices().filter_map(move |v| nearest[v].1)
}
