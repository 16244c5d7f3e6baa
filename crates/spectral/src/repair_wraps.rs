//! Repairs the wraps that circle coordinates give, so that the triangles of a triangulation close.
//!
//! Low eigenvectors place vertices only roughly, and a long edge may then take the wrong way round.
//! But the wraps round a face add up to zero. So edges are trusted shortest first, and only where
//! no face fixes them. Each coordinate then winds a whole number of times in each direction of the
//! torus, and Euclid's algorithm combines them into two that wind once.

use toroidal_core::{Control, Dart, Drawing, Edge, Graph, Stopped, Table, Vertex, Wrap};

use crate::circles::{Circle, steps};

/// Listing triangles is given up after this many steps for each edge.
const STEPS_PER_EDGE: usize = 60;

/// The wraps of one coordinate.
type Winding = Table<Edge, i32>;

fn along(winding: &Winding, dart: Dart) -> i32 {
    if dart.is_forward() { winding[dart.edge()] } else { winding[dart.edge()].wrapping_neg() }
}

/// The positions of `start` with repaired wraps; `None` unless most edges lie in triangles.
pub(crate) fn repaired(
    start: &Drawing,
    circles: &[Circle],
    control: &Control,
) -> Result<Option<Drawing>, Stopped> {
    let graph = start.graph();
    let Some(faces) = Triangles::new(graph) else { return Ok(None) };
    let forest = graph.breadth_first_forest();
    // Moves the vertices by whole cells until the tree has the wraps of `target`.
    let regauge = |winding: &mut Winding, target: &dyn Fn(Dart) -> i32| {
        let mut lift = Table::filled(graph.vertex_count(), 0i32);
        for dart in forest.order.iter().filter_map(|&v| forest.parent[v]) {
            let gap = along(winding, dart).wrapping_sub(target(dart));
            lift[graph.head(dart)] = lift[graph.tail(dart)].wrapping_add(gap);
        }
        for edge in graph.edges() {
            let [from, to] = graph.ends(edge).map(|v| lift[v]);
            winding[edge] = winding[edge].wrapping_add(from).wrapping_sub(to);
        }
    };
    let mut basis: Vec<(Edge, Winding)> = Vec::new();
    for circle in circles {
        control.check()?;
        let mut new = faces.winding(graph, circle);
        regauge(&mut new, &|_| 0);
        for (pivot, old) in &mut basis {
            while new[*pivot] != 0 {
                let times = old[*pivot].wrapping_div(new[*pivot]);
                let pairs = old.values_mut().iter_mut().zip(new.values());
                pairs.for_each(|(old, new)| *old = old.wrapping_sub(times.wrapping_mul(*new)));
                std::mem::swap(old, &mut new);
            }
        }
        let pivot = graph.edges().find(|&edge| new[edge] != 0);
        basis.extend(pivot.map(|pivot| (pivot, new)).filter(|_| basis.len() < 2));
    }
    let Ok([(_, mut xs), (_, mut ys)]) = <[_; 2]>::try_from(basis) else { return Ok(None) };
    regauge(&mut xs, &|dart| start.wraps().along(dart).0);
    regauge(&mut ys, &|dart| start.wraps().along(dart).1);
    let wraps = graph.edges().map(|edge| Wrap(xs[edge], ys[edge])).collect();
    Ok(Drawing::new(graph.clone(), start.positions().clone(), wraps).ok())
}

/// The triangles that must be faces, if the graph is a triangulation.
struct Triangles {
    triangles: Vec<[Dart; 3]>,
    at_edge: Table<Edge, Vec<usize>>,
}

impl Triangles {
    /// Each edge has two faces. So if it lies in only two triangles, both are faces; and once it
    /// has two faces, its other triangles are none.
    fn new(graph: &Graph) -> Option<Self> {
        let triangles = all_triangles(graph).filter(|all| 3 * all.len() > graph.edge_count())?;
        let mut at_edge = Table::filled(graph.edge_count(), Vec::new());
        for (index, triangle) in triangles.iter().enumerate() {
            triangle.iter().for_each(|dart| at_edge[dart.edge()].push(index));
        }
        let mut is_face = vec![None; triangles.len()];
        let mut news: Vec<Edge> = graph.edges().collect();
        while let Some(edge) = news.pop() {
            let candidates = &mut at_edge[edge];
            candidates.retain(|&index| is_face[index] != Some(false));
            let faces = candidates.iter().filter(|&&index| is_face[index].is_some()).count();
            for &index in candidates.iter().filter(|_| candidates.len() <= 2 || faces >= 2) {
                if is_face[index].is_none() {
                    is_face[index] = Some(faces < 2);
                    news.extend(triangles[index].map(Dart::edge));
                }
            }
        }
        at_edge.values_mut().iter_mut().for_each(|list| list.retain(|&i| is_face[i] == Some(true)));
        Some(Self { triangles, at_edge })
    }

    fn winding(&self, graph: &Graph, circle: &Circle) -> Winding {
        let lengths: Table<Edge, f64> = steps(graph, circle).map(f64::abs).collect();
        let mut by_length: Vec<Edge> = graph.edges().collect();
        by_length.sort_by_cached_key(|&edge| lengths[edge].to_bits());
        let ends = graph.edges().map(|edge| graph.ends(edge));
        let mut winding: Winding =
            ends.map(|[u, v]| (circle[u] - circle[v]).round() as i32).collect();

        let mut news = graph.spanning_forest(by_length.iter().copied());
        let mut settled = Table::filled(graph.edge_count(), false);
        news.iter().for_each(|&edge| settled[edge] = true);
        let mut unproved = by_length.into_iter();
        while let Some(edge) = news.pop().or_else(|| unproved.find(|&edge| !settled[edge])) {
            settled[edge] = true;
            for triangle in self.at_edge[edge].iter().map(|&index| self.triangles[index]) {
                let mut open = triangle.into_iter().filter(|dart| !settled[dart.edge()]);
                if let (Some(last), None) = (open.next(), open.next()) {
                    winding[last.edge()] = 0;
                    let rest =
                        triangle.iter().fold(0i32, |sum, &d| sum.wrapping_add(along(&winding, d)));
                    winding[last.edge()] =
                        if last.is_forward() { rest.wrapping_neg() } else { rest };
                    settled[last.edge()] = true;
                    news.push(last.edge());
                }
            }
        }
        winding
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
