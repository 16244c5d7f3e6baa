//! An order of the vertices in which all arcs run forward, or a directed cycle. Linear time.

use toroidal_core::{Dart, Edge, Graph, Table, Vertex};

pub(crate) fn arcs_out(graph: &Graph, vertex: Vertex) -> impl Iterator<Item = Edge> + Clone {
    graph.darts_at(vertex).iter().filter(|dart| dart.is_forward()).map(|dart| dart.edge())
}

pub(crate) fn arcs_in(graph: &Graph, vertex: Vertex) -> impl Iterator<Item = Edge> + Clone {
    graph.darts_at(vertex).iter().filter(|dart| !dart.is_forward()).map(|dart| dart.edge())
}

/// Whether `vertex` has arcs, and all of them leave it, or all arrive.
pub(crate) fn is_extreme(graph: &Graph, vertex: Vertex, leaving: bool) -> bool {
    graph.degree(vertex) > 0
        && graph.darts_at(vertex).iter().all(|dart| dart.is_forward() == leaving)
}

/// The vertices by their longest distance from a source.
pub(crate) fn rising_order(graph: &Graph) -> Result<Vec<Vertex>, Vec<Edge>> {
    let mut waiting: Table<Vertex, u32> =
        graph.vertices().map(|v| arcs_in(graph, v).count() as u32).collect();
    let (mut order, mut next) = (Vec::from_iter(graph.vertices().filter(|&v| waiting[v] == 0)), 0);
    while let Some(&v) = order.get(next) {
        for (_, head) in graph.darts_with_heads(v).filter(|(dart, _)| dart.is_forward()) {
            waiting[head] -= 1;
            order.extend((waiting[head] == 0).then_some(head));
        }
        next += 1;
    }
    let Some(mut at) = graph.vertices().find(|&v| waiting[v] > 0) else { return Ok(order) };
    // Every vertex that is left has an arc from another, so walking backwards closes a cycle.
    let (mut walk, mut place): (Vec<Dart>, _) =
        (Vec::new(), Table::filled(graph.vertex_count(), None));
    loop {
        if let Some(start) = place[at].replace(walk.len()) {
            return Err(walk[start..].iter().rev().map(|dart| dart.edge()).collect());
        }
        let leads_back = |dart: &&Dart| !dart.is_forward() && waiting[graph.head(**dart)] > 0;
        walk.extend(graph.darts_at(at).iter().find(leads_back));
        at = walk.last().map_or(at, |&dart| graph.head(dart));
    }
}

/// Whether each vertex is on a directed path from `start`, or with `forward` false on one to it.
pub(crate) fn reached_from(graph: &Graph, start: Vertex, forward: bool) -> Table<Vertex, bool> {
    let (mut is_reached, mut open) = (Table::filled(graph.vertex_count(), false), vec![start]);
    while let Some(v) = open.pop() {
        if !std::mem::replace(&mut is_reached[v], true) {
            let onward = graph.darts_with_heads(v).filter(|(dart, _)| dart.is_forward() == forward);
            open.extend(onward.map(|(_, head)| head));
        }
    }
    is_reached
}
