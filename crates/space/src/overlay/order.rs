//! The order in which the edges of a geodesic triangulation cross each side of the template.
//!
//! Long geodesics run closer together than floats can tell. But two that are so close bound a thin triangle, and have
//! crossed the same sides since they left its corner. So the rotation at that corner gives their order.

use toroidal_core::{Dart, Edge, Map, Table, Vertex};

use crate::geodesic_drawing::GeodesicDrawing;
use crate::template::direction;
use crate::walks::along;

/// The crossings of all edges, numbered edge after edge.
pub(super) struct Crossings {
    /// The number of the first crossing of each edge.
    pub(super) firsts: Table<Edge, usize>,
    /// Those on each side of the template from its lower point on, each with the weight of the higher point.
    pub(super) on_side: Table<Edge, Vec<(usize, f64)>>,
}

/// Whether the rotation of each node of `map` is counter-clockwise in the frame of its triangle.
fn senses(drawing: &GeodesicDrawing, map: &Map) -> Table<Vertex, bool> {
    let (graph, forest) = (drawing.graph, drawing.graph.breadth_first_forest());
    let isometry =
        |dart: Dart| drawing.template.isometry(&Vec::from_iter(along(&drawing.walks, dart)));
    let mut senses = Table::filled(graph.vertex_count(), true);
    for dart in forest.order.iter().filter_map(|&v| forest.parent[v]) {
        senses[graph.head(dart)] =
            senses[graph.tail(dart)] ^ map.is_twisted(dart.edge()) ^ isometry(dart).is_mirror();
    }
    // All are right, or all are wrong. The corners that are not thin tell which.
    let seen = |dart: Dart| direction(isometry(dart) * drawing.spots[graph.head(dart)].point);
    let turn = |dart: Dart| {
        let here = direction(drawing.spots[graph.tail(dart)].point);
        let turn = here.dot(seen(dart).cross(seen(map.next_around(dart))));
        if senses[graph.tail(dart)] { turn } else { -turn }
    };
    let is_wrong = graph.darts().map(turn).sum::<f64>() < 0.0;
    senses.values().iter().map(|sense| sense ^ is_wrong).collect()
}

impl Crossings {
    /// `map` is the triangulation that is drawn.
    pub(super) fn new(drawing: &GeodesicDrawing, map: &Map) -> Self {
        let (template, graph) = (drawing.template, drawing.graph);
        let (mut firsts, mut shares) = (Table::default(), Vec::new());
        for (edge, walk) in drawing.walks.iter() {
            firsts.push(shares.len());
            shares.extend(template.crossings(graph.ends(edge).map(|v| drawing.spots[v]), walk));
        }
        let number = |dart: Dart, step: usize| {
            firsts[dart.edge()]
                + if dart.is_forward() { step } else { drawing.walks[dart.edge()].len() - 1 - step }
        };
        let (mut next, mut is_first, senses) =
            (vec![None; shares.len()], vec![true; shares.len()], senses(drawing, map));
        for right in graph.darts() {
            let (left, mut sense) = (map.next_around(right), senses[graph.tail(right)]);
            let both = along(&drawing.walks, right).zip(along(&drawing.walks, left));
            for (step, (exit, _)) in both.take_while(|(one, other)| one == other).enumerate() {
                let [right, left] = [right, left].map(|dart| number(dart, step));
                let [lower, higher] = if template.has_higher_point_on_left(exit) == sense {
                    [right, left]
                } else {
                    [left, right]
                };
                (next[lower], is_first[higher]) = (Some(higher), false);
                sense ^= template.isometry(&[exit]).is_mirror();
            }
        }
        let mut bundles = Table::filled(template.dual.graph().edge_count(), Vec::new());
        for (first, exit) in
            drawing.walks.values().iter().flatten().enumerate().filter(|own| is_first[own.0])
        {
            let bundle = std::iter::successors(Some(first), |&own| next[own]).take(shares.len());
            bundles[exit.edge()].push(Vec::from_iter(bundle));
        }
        let in_order = |bundles: &mut Vec<Vec<usize>>| {
            bundles.sort_by(|a, b| shares[a[0]].total_cmp(&shares[b[0]]));
            let mut weights =
                Vec::from_iter(bundles.iter().flatten().map(|&own| shares[own].clamp(0.0, 1.0)));
            weights.sort_by(f64::total_cmp);
            bundles.iter().flatten().copied().zip(weights).collect()
        };
        Self { on_side: bundles.values_mut().iter_mut().map(in_order).collect(), firsts }
    }
}
