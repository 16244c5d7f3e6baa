//! Numbers that describe a graph, whatever its drawing: its girth and its diameter; and those of a map.

mod description;
mod diameter;
mod flag_orbits;
mod girth;
#[cfg(test)]
mod tests;
mod width;

pub use description::{MapDescription, Regularity};
pub use diameter::diameter;
pub use girth::girth;

use crate::graph::DisjointSets;
use crate::{Forest, Graph, Permutation, Table, Vertex};

/// Whether every edge joins an even layer of the breadth-first `forest` to an odd one.
pub fn is_bipartite(graph: &Graph, forest: &Forest) -> bool {
    graph.edges().map(|edge| graph.ends(edge)).all(|[u, v]| forest.depth[u] != forest.depth[v])
}

/// A filter that passes the first item whose `vertex` is in each orbit, under those of the `symmetries` that
/// are automorphisms. All vertices of an orbit see the same graph, so a search need only start at one.
fn one_of_each_orbit<T>(
    graph: &Graph,
    symmetries: &[Permutation],
    vertex: fn(&T) -> Vertex,
) -> impl FnMut(&T) -> bool {
    let mut orbits = DisjointSets::new(graph.vertex_count());
    for automorphism in symmetries.iter().filter(|own| own.is_automorphism_of(graph)) {
        graph.vertices().for_each(|v| _ = orbits.join([v, automorphism.apply(v)]));
    }
    let mut is_taken = Table::filled(graph.vertex_count(), false);
    move |item| !std::mem::replace(&mut is_taken[orbits.find(vertex(item))], true)
}
