//! Cheap proofs that a graph does not embed on the torus.

use crate::{Control, Graph, Refutation, Table, Vertex};

/// The search for short cycles gives up after this many steps for each edge.
const STEPS_PER_EDGE: usize = 200;
/// Longer shortest cycles than the second of these are not looked for, nor than the first once time is up.
const MOST_GIRTH: [usize; 2] = [6, 32];

impl Graph {
    /// A proof from Euler's formula or from the blocks that the graph is not toroidal.
    /// `None` proves nothing. Linear time.
    pub fn quick_refutation(&self) -> Option<Refutation> {
        let simple = self.simple_graph();
        // K3,3, with nine edges, is the smallest graph that is not planar.
        let blocks: Vec<_> = simple.blocks().into_iter().filter(|edges| edges.len() >= 9).collect();
        let several = blocks.len() > 1;
        let mut non_planar = 0;
        for block in blocks.into_iter().map(|edges| simple.subgraph(edges).graph) {
            if let Some(proof) = euler_refutation(&block) {
                return Some(proof);
            }
            non_planar += usize::from(several && !block.is_planar());
        }
        (non_planar > 1).then_some(Refutation::TwoNonPlanarBlocks)
    }
}

/// On the torus a simple graph of girth g has at most g·n / (g − 2) edges.
pub(crate) fn euler_refutation(simple: &Graph) -> Option<Refutation> {
    let (vertices, edges) = (simple.vertex_count(), simple.edge_count());
    let surplus = edges.checked_sub(vertices).filter(|&surplus| surplus > 0)?;
    let girth = 2 * edges / surplus + 1;
    (girth == 3 || has_girth(simple, girth)).then_some(Refutation::Euler { vertices, edges, girth })
}

/// No cycle of the simple `graph` is shorter than this.
pub fn proved_girth(graph: &Graph, control: &Control) -> usize {
    let is_last = |girth: usize| girth >= MOST_GIRTH[usize::from(control.check().is_ok())];
    (3..).find(|&girth| is_last(girth) || !has_girth(graph, girth + 1)).unwrap_or(3)
}

/// Whether it could be shown that no cycle is shorter than `girth`.
pub fn has_girth(graph: &Graph, girth: usize) -> bool {
    let mut budget = STEPS_PER_EDGE * graph.edge_count();
    let mut reached: Table<Vertex, _> = Table::filled(graph.vertex_count(), (Vertex(u32::MAX), 0));
    let mut queue = Vec::new();
    for root in graph.vertices() {
        reached[root] = (root, 0);
        queue.clear();
        queue.push((root, root));
        let mut next = 0;
        while let Some(&(v, parent)) =
            queue.get(next).filter(|(v, _)| 2 * reached[*v].1 + 1 < girth)
        {
            next += 1;
            let Some(left) = budget.checked_sub(graph.degree(v)) else { return false };
            budget = left;
            // Each cycle is sought only from its vertex of highest degree, so no search passes a hub.
            for u in graph
                .neighbours(v)
                .filter(|&u| u != parent && (graph.degree(u), u) < (graph.degree(root), root))
            {
                if reached[u].0 != root {
                    reached[u] = (root, reached[v].1 + 1);
                    queue.push((u, v));
                } else if reached[u].1 + reached[v].1 + 1 < girth {
                    return false;
                }
            }
        }
    }
    true
}
