//! A proved lower bound on the crossings of any drawing of a graph on the torus.
//!
//! By Euler's formula a toroidal graph of girth g has at most g·n / (g − 2) edges, and taking out one
//! edge for each crossing leaves such a graph. That holds for every subgraph too: for the dense cores
//! of a block, and on average for their subgraphs on s random vertices, as in the crossing lemma.
//! Blocks share no edge, so their bounds add up.

use toroidal_core::unstable::{blocks, proved_girth};
use toroidal_core::{Control, Graph, Table, Vertex};

/// No drawing of the simple `graph` on the torus has fewer crossings. Near linear time.
pub fn crossing_lower_bound(graph: &Graph) -> u64 {
    // K3,3, with nine edges, is the smallest graph that is not planar.
    let large = blocks(graph).into_iter().filter(|edges| edges.len() >= 9);
    let of = |edges: Vec<_>| {
        if edges.len() == graph.edge_count() { graph.clone() } else { graph.subgraph(edges).graph }
    };
    let blocks = Vec::from_iter(large.map(of));
    // Genus adds up over blocks, and a handle at each crossing removes it.
    let non_planar = blocks.iter().filter(|block| blocks.len() > 1 && !block.is_planar()).count();
    blocks.iter().map(of_block).sum::<u64>().max(non_planar.saturating_sub(1) as u64)
}

fn of_block(block: &Graph) -> u64 {
    let girth = proved_girth(block, &Control::default());
    cores(block).into_iter().map(|[n, m]| by_sampling(n, m, girth as u64)).max().unwrap_or(0)
}

/// The numbers of vertices and edges of each k-core: what is left when vertices of degree below k are
/// taken out, for as long as there are any.
fn cores(graph: &Graph) -> Vec<[u64; 2]> {
    let mut degrees: Table<Vertex, usize> = graph.vertices().map(|v| graph.degree(v)).collect();
    let mut is_left = Table::filled(graph.vertex_count(), true);
    let (mut left, mut edges) = (Vec::from_iter(graph.vertices()), graph.edge_count());
    let mut sizes = Vec::new();
    while let Some(least) = left.iter().map(|&v| degrees[v]).min() {
        sizes.push([left.len() as u64, edges as u64]);
        let mut leaving = Vec::from_iter(left.iter().copied().filter(|&v| degrees[v] == least));
        while let Some(v) = leaving.pop() {
            is_left[v] = false;
            for u in graph.neighbours(v).filter(|&u| is_left[u]) {
                (degrees[u], edges) = (degrees[u] - 1, edges - 1);
                leaving.extend((degrees[u] == least).then_some(u));
            }
        }
        left.retain(|&v| is_left[v]);
    }
    sizes
}

/// Among s random vertices of n, an edge survives with the chance s(s−1) / n(n−1), and a crossing with
/// that of four vertices, since in a best drawing no two edges at one vertex cross.
fn by_sampling(n: u64, m: u64, girth: u64) -> u64 {
    let [n, m, girth] = [n, m, girth].map(u128::from);
    let with_sample = |s: u128| {
        let surplus = (m * (s - 1) * (girth - 2)).saturating_sub(girth * n * (n - 1));
        let scale = (n - 2) * (n - 3);
        let below = (girth - 2) * (s - 1) * (s - 2) * (s - 3);
        surplus.checked_mul(scale).map_or(0, |above| above.div_ceil(below))
    };
    if n < 4 {
        return 0;
    }
    // The bound is greatest where the sample has half as many edges again as fit.
    let best = 3 * girth * n * n / (2 * m.max(1) * (girth - 2));
    let sizes = (best.saturating_sub(4)..best + 3).chain([n]).map(|s| s.clamp(4, n));
    sizes.map(with_sample).max().map_or(0, |bound| bound as u64)
}
