//! Mends the wraps of a rough drawing so that its triangles close.
//!
//! Low eigenvectors place vertices only roughly, and a long edge may then take the wrong way round.
//! In a triangulation, a triangle with an edge that lies in at most two triangles is a face, and
//! its wraps add up to zero. So edges are trusted shortest first, and only where no face fixes them.

use toroidal_core::{Dart, Drawing, Edge, Graph, Table, Vertex, Wrap};

/// Listing triangles is given up after this many steps for each edge.
const STEPS_PER_EDGE: usize = 60;

/// The triangles of a graph that are likely to be faces.
pub(crate) struct Triangles {
    darts: Vec<[Dart; 3]>,
    at_edge: Table<Edge, Vec<u32>>,
}

impl Triangles {
    /// `None` if there are none, or if the graph is too dense for a torus.
    pub(crate) fn new(graph: &Graph) -> Option<Self> {
        let mut darts = all_triangles(graph)?;
        let mut count = Table::filled(graph.edge_count(), 0);
        darts.as_flattened().iter().for_each(|dart| count[dart.edge()] += 1);
        darts.retain(|triangle| triangle.iter().any(|dart| count[dart.edge()] <= 2));
        let mut at_edge = Table::filled(graph.edge_count(), Vec::new());
        for (triangle, index) in darts.iter().zip(0..) {
            triangle.iter().for_each(|dart| at_edge[dart.edge()].push(index));
        }
        (!darts.is_empty()).then_some(Self { darts, at_edge })
    }

    /// The drawing with mended wraps, if any changed.
    pub(crate) fn mend(&self, rough: &Drawing) -> Option<Drawing> {
        let graph = rough.graph();
        let length = |edge: Edge| rough.cell().length(rough.displacement(edge.dart()));
        let mut by_length: Vec<Edge> = graph.edges().collect();
        by_length.sort_by_cached_key(|&edge| length(edge).to_bits());
        let tree = graph.spanning_forest(by_length.iter().copied());

        let mut wraps = rough.wraps().clone();
        let mut settled = Table::filled(graph.edge_count(), false);
        tree.iter().for_each(|&edge| settled[edge] = true);
        let mut news = tree;
        let mut unproved = by_length.into_iter();
        while let Some(edge) = news.pop().or_else(|| unproved.find(|&edge| !settled[edge])) {
            settled[edge] = true;
            for triangle in self.at_edge[edge].iter().map(|&index| self.darts[index as usize]) {
                let mut open = triangle.into_iter().filter(|dart| !settled[dart.edge()]);
                if let (Some(last), None) = (open.next(), open.next()) {
                    let excess = triangle.iter().fold(Wrap::ZERO, |sum, &d| sum + wraps.along(d));
                    wraps[last.edge()] += if last.is_forward() { -excess } else { excess };
                    settled[last.edge()] = true;
                    news.push(last.edge());
                }
            }
        }
        let changed = wraps != *rough.wraps();
        changed.then(|| Drawing::new(graph.clone(), rough.positions().clone(), wraps).ok())?
    }
}

/// Each triangle once, found from its vertex of highest degree (Chiba and Nishizeki).
fn all_triangles(graph: &Graph) -> Option<Vec<[Dart; 3]>> {
    let rank = |v: Vertex| (graph.degree(v), v);
    let downward =
        |v: Vertex| graph.darts_at(v).iter().filter(move |&&d| rank(graph.head(d)) < rank(v));
    let mut budget = STEPS_PER_EDGE * graph.edge_count();
    let mut spoke: Table<Vertex, Option<Dart>> = Table::filled(graph.vertex_count(), None);
    let mut triangles = Vec::new();
    for top in graph.vertices() {
        downward(top).for_each(|&dart| spoke[graph.head(dart)] = Some(dart));
        for &first in downward(top) {
            budget = budget.checked_sub(graph.degree(graph.head(first)))?;
            for &second in downward(graph.head(first)) {
                let back = spoke[graph.head(second)].filter(|&dart| graph.tail(dart) == top);
                triangles.extend(back.map(|back| [first, second, back.twin()]));
            }
        }
    }
    Some(triangles)
}
