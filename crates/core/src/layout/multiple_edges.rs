//! Adds loops and parallel edges to a drawing of the simple graph.
//!
//! On a small graph each is first tried straight, round the torus. The rest bend: a parallel edge
//! bulges beside its twin, and a loop is a small triangle in the widest angle at its vertex.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use crate::{Dart, Drawing, Edge, Graph, Point, Table, Vertex, Wrap};

/// Straight routes cost a certificate each, so they are sought only up to this many edges.
pub const STRAIGHT_UP_TO: usize = 120;
/// How often bends are shrunk to a third before a crossing is put up with.
const SHRINKS: i32 = 12;

/// For each edge of the whole graph, its wrap if it is drawn straight.
type Straight = Table<Edge, Option<Wrap>>;

impl Drawing {
    /// Extends this drawing of `whole.simplified()` to all of `whole`. A crossing-free drawing
    /// stays so unless it is at the limit of precision; certify the result.
    pub fn with_multiple_edges(&self, whole: &Graph) -> Drawing {
        if whole.edge_count() == self.graph.edge_count() {
            return self.clone();
        }
        let first = whole.first_parallels();
        let mut wraps = self.wraps.values().iter().copied();
        let is_simple = |edge: &Edge| first[*edge] == Some(*edge);
        let mut straight: Straight = whole
            .edges()
            .map(|edge| Some(edge).filter(is_simple).and_then(|_| wraps.next()))
            .collect();
        if !self.bends.is_empty() {
            let simple = Vec::from_iter(whole.edges().filter(is_simple));
            let bends =
                self.bends.iter().map(|(edge, bends)| (simple[edge.index()], bends.clone()));
            return self.with_bulges(whole, &straight, &first, bends.collect(), 1.0);
        }
        let is_clean = self.certify_crossing_free().is_some();
        if is_clean && whole.edge_count() <= STRAIGHT_UP_TO {
            for edge in whole.edges().filter(|edge| !is_simple(edge)) {
                self.seek_straight_route(whole, edge, &mut straight);
            }
        }
        let base = self.of_straight(whole, &straight);
        let bent = |shrinks: i32| {
            base.with_bulges(whole, &straight, &first, BTreeMap::new(), 3f64.powi(-shrinks))
        };
        let mut tries = (0..if is_clean { SHRINKS } else { 0 }).map(bent);
        tries.find(|drawing| drawing.certify_crossing_free().is_some()).unwrap_or_else(|| bent(0))
    }

    fn of_straight(&self, whole: &Graph, straight: &Straight) -> Drawing {
        let drawn = whole.edges().filter(|&edge| straight[edge].is_some());
        let graph = Graph::from_ends(whole.vertex_count(), drawn.map(|edge| whole.ends(edge)));
        let wraps = straight.values().iter().flatten().copied().collect();
        Drawing { graph, wraps, bends: BTreeMap::new(), ..self.clone() }
    }

    fn seek_straight_route(&self, whole: &Graph, edge: Edge, straight: &mut Straight) {
        let [from, to] = whole.ends(edge).map(|v| self.positions[v]);
        let length = |wrap: &Wrap| {
            self.cell.length([0, 1].map(|axis| to[axis] - from[axis] + wrap.vector()[axis]))
        };
        let mut wraps: Vec<Wrap> =
            (-2..=2).flat_map(|a| (-2..=2).map(move |b| Wrap(a, b))).collect();
        wraps.sort_by(|a, b| length(a).total_cmp(&length(b)));
        straight[edge] = wraps.into_iter().find(|&wrap| {
            straight[edge] = Some(wrap);
            self.of_straight(whole, straight).certify_crossing_free().is_some()
        });
    }

    /// `self` holds the edges that have a wrap already, and `bends` are theirs. New bends are `scale`
    /// times their full size.
    fn with_bulges(
        &self,
        whole: &Graph,
        straight: &Straight,
        first: &Table<Edge, Option<Edge>>,
        bends: BTreeMap<Edge, Vec<Point>>,
        scale: f64,
    ) -> Drawing {
        let mut bundles: BTreeMap<Result<Edge, Vertex>, Vec<Edge>> = BTreeMap::new();
        for edge in whole.edges().filter(|&edge| straight[edge].is_none()) {
            bundles.entry(first[edge].ok_or(whole.ends(edge)[0])).or_default().push(edge);
        }
        let wraps = straight.values().iter().map(|wrap| wrap.unwrap_or_default()).collect();
        let mut drawing = Drawing { graph: whole.clone(), wraps, bends, ..self.clone() };
        for (key, edges) in bundles {
            let count = edges.len() as f64;
            for (edge, rank) in edges.into_iter().zip((0..).map(f64::from)) {
                let bends = match key {
                    Err(vertex) => self.petal(vertex, (rank + 1.0) / count * scale),
                    Ok(twin) => {
                        let same_way = whole.ends(twin) == whole.ends(edge);
                        let dart: Dart = if same_way { twin.dart() } else { twin.dart().twin() };
                        drawing.wraps[edge] = drawing.wraps.along(dart);
                        let side = if same_way == (rank % 2.0 == 0.0) { 1.0 } else { -1.0 };
                        let height = side * ((rank / 2.0).floor() + 1.0) / (count / 2.0).ceil();
                        beside(&Vec::from_iter(drawing.route(dart)), scale * height)
                    }
                };
                drawing.bends.insert(edge, bends);
            }
        }
        drawing
    }

    /// The two bends of a loop at `vertex`. Loops of smaller `size` nest inside larger ones.
    fn petal(&self, vertex: Vertex, size: f64) -> Vec<Point> {
        let steps = self.graph.darts_at(vertex).iter().map(|&dart| self.displacement(dart));
        let mut angles: Vec<f64> = steps.clone().map(|[x, y]| y.atan2(x)).collect();
        angles.sort_by(f64::total_cmp);
        angles.extend(angles.first().map(|first| first + TAU));
        let gaps = angles.windows(2).map(|pair| (pair[1] - pair[0], (pair[0] + pair[1]) / 2.0));
        let (gap, middle) = gaps.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((TAU, PI / 2.0));
        let spacing = (self.graph.vertex_count() as f64).sqrt().recip().min(0.5);
        let reach = 0.45 * size * steps.map(|[x, y]| x.hypot(y)).fold(spacing, f64::min);
        let opening = (0.3 * gap).min(0.5) * size.powf(0.5);
        let [x, y] = self.positions[vertex];
        [middle - opening, middle + opening]
            .map(|a| [x + reach * a.cos(), y + reach * a.sin()])
            .into()
    }
}

/// The bends of an edge that runs to the left of `route`, at a distance that grows with `height`.
fn beside(route: &[Point], height: f64) -> Vec<Point> {
    let moved = |[x, y]: Point, from: Point, to: Point, lift: f64| {
        [x - lift * (to[1] - from[1]), y + lift * (to[0] - from[0])]
    };
    match *route {
        [from, to] => vec![moved([0, 1].map(|i| from[i].midpoint(to[i])), from, to, 0.16 * height)],
        _ => route.windows(3).map(|p| moved(p[1], p[0], p[2], 0.03 * height)).collect(),
    }
}
