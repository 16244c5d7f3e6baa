//! The paper's search (Lemma 2, Theorem 6): every partition into three matchings, in the order of
//! an st-numbering, each put to the linear test. O(n 2^(n/2)).

use toroidal_core::{Dart, Edge, Graph, Stopped, Table, Vertex};

use super::{Advance, Axes, SurfaceSearch};
use crate::{Axis, Surface};

const NONE: Axis = 3;
const TURN: usize = 100_000;

pub(super) struct Reference {
    graph: Graph,
    /// The edges by their earlier ends.
    order: Vec<Edge>,
    axes: Axes,
    /// So many have an axis.
    depth: usize,
}

impl Reference {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut is_listed = Table::filled(graph.edge_count(), false);
        let edges =
            st_numbering(graph).into_iter().flat_map(|v| graph.darts_at(v)).map(|dart| dart.edge());
        let order =
            Vec::from_iter(edges.filter(|&edge| !std::mem::replace(&mut is_listed[edge], true)));
        let mut axes = Table::filled(graph.edge_count(), NONE);
        (0..3).for_each(|axis| axes[order[usize::from(axis)]] = axis);
        Self { graph: graph.clone(), order, axes, depth: 3 }
    }
}

impl SurfaceSearch for Reference {
    fn advance(&mut self) -> Result<Advance, Stopped> {
        let mut work = 0;
        while work < TURN {
            work += 1;
            if self.depth < 3 {
                return Ok(Advance::Exhausted);
            }
            let Some(&edge) = self.order.get(self.depth) else {
                (self.depth, work) = (self.depth - 1, work + self.order.len());
                if Surface::from_matchings(&self.graph, self.axes.clone()).is_ok() {
                    return Ok(Advance::Found(self.axes.clone()));
                }
                continue;
            };
            let beside = || self.graph.ends(edge).into_iter().flat_map(|v| self.graph.darts_at(v));
            let is_free = |&axis: &Axis| beside().all(|dart| self.axes[dart.edge()] != axis);
            let next = ((self.axes[edge] + 1) % 4..3).find(is_free);
            self.axes[edge] = next.unwrap_or(NONE);
            self.depth = if next.is_some() { self.depth + 1 } else { self.depth - 1 };
        }
        Ok(Advance::Paused)
    }
}

/// An order of a 2-connected graph, from vertex 0 to a neighbour, in which every other vertex has an
/// earlier and a later neighbour (Tarjan's streamlined form of Even and Tarjan's).
fn st_numbering(graph: &Graph) -> Vec<Vertex> {
    let (count, source) = (graph.vertex_count(), Vertex(0));
    let (mut number, mut parent) = (Table::filled(count, usize::MAX), Table::filled(count, source));
    let (mut preorder, mut pending): (_, Vec<Dart>) =
        (vec![source], graph.darts_at(source)[..1].into());
    number[source] = 0;
    while let Some(dart) = pending.pop() {
        let v = graph.head(dart);
        if number[v] == usize::MAX {
            (number[v], parent[v]) = (preorder.len(), graph.tail(dart));
            preorder.push(v);
            pending.extend(graph.darts_at(v));
        }
    }
    let mut low = number.clone();
    for &v in preorder.iter().rev() {
        let reach = |u: Vertex| if parent[u] == v { low[u] } else { number[u] };
        low[v] =
            graph.neighbours(v).filter(|&u| u != parent[v]).map(reach).fold(number[v], usize::min);
    }
    let mut links = Table::filled(count, [source, preorder[1]]);
    let mut is_ahead = Table::filled(count, true);
    for &v in &preorder[2..] {
        let (above, goes_before) = (parent[v], is_ahead[preorder[low[v]]]);
        let [left, right] =
            if goes_before { [links[above][0], above] } else { [above, links[above][1]] };
        (links[v], links[left][1], links[right][0], is_ahead[above]) =
            ([left, right], v, v, !goes_before);
    }
    std::iter::successors(Some(source), |&v| Some(links[v][1])).take(count).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inner_vertices_have_a_neighbour_on_either_side() {
        for (seed, name) in
            (0..40).zip(["petersen", "frucht", "ccc:4", "hex:5,7"].into_iter().cycle())
        {
            let graph = toroidal_core::unstable::random::relabelled(
                &toroidal_core::named(name, 1000).unwrap().graph,
                seed,
            );
            let order = st_numbering(&graph);
            for (place, &v) in order.iter().enumerate() {
                let earlier = graph.neighbours(v).filter(|u| order[..place].contains(u)).count();
                assert_eq!(
                    (earlier == 0, earlier == 3),
                    (place == 0, place + 1 == order.len()),
                    "{name}"
                );
            }
        }
    }
}
