//! A graph numbered breadth first, and the way back.
//!
//! A file may number its vertices at random. Beyond the size of the cache, every later pass would
//! then wait for memory at each step; one pass here spares them that.

use rayon::prelude::*;

use crate::graph::BATCH;
use crate::{Certificate, Drawing, Edge, Graph, Table, Vertex};

/// A copy of a graph in which neighbours lie close in memory. Edges keep their direction.
pub struct Renumbering {
    original: Graph,
    vertices: Table<Vertex, Vertex>,
    edges: Table<Edge, Edge>,
}

impl Renumbering {
    /// The copy, and the way back.
    pub fn new(graph: &Graph) -> (Graph, Self) {
        let order = graph.breadth_first_forest().order;
        let mut rank = Table::filled(graph.vertex_count(), Vertex(0));
        order.iter().enumerate().for_each(|(index, &v)| rank[v] = Vertex::new(index));
        let (mut edges, mut ends) = (Table::default(), Vec::with_capacity(graph.edge_count()));
        for batch in order.chunks(BATCH) {
            graph.fetch(batch);
            for &v in batch {
                let around = graph.darts_with_heads(v);
                for (dart, head) in around.filter(|(dart, _)| dart.is_forward()) {
                    edges.push(dart.edge());
                    ends.push([v, head]);
                }
            }
        }
        ends.par_iter_mut().for_each(|pair| *pair = pair.map(|v| rank[v]));
        let copy = Graph::from_ends(graph.vertex_count(), ends);
        (copy, Self { original: graph.clone(), vertices: order.into(), edges })
    }

    /// A drawing of the copy as one of the original. No number changes, so its certificate holds.
    pub fn restore(&self, drawing: Drawing, certificate: Certificate) -> (Drawing, Certificate) {
        let (mut positions, mut wraps) = (drawing.positions.clone(), drawing.wraps.clone());
        drawing.positions.iter().for_each(|(v, &point)| positions[self.vertices[v]] = point);
        drawing.wraps.iter().for_each(|(edge, &wrap)| wraps[self.edges[edge]] = wrap);
        let bends =
            drawing.bends.into_iter().map(|(edge, bends)| (self.edges[edge], bends)).collect();
        let restored =
            Drawing { graph: self.original.clone(), positions, wraps, bends, cell: drawing.cell };
        let certificate = certificate.renamed(&restored, &self.vertices, &self.edges);
        (restored, certificate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Control, Fault, Wrap};

    #[test]
    fn a_restored_drawing_has_the_certificate_that_it_brings() {
        let (mut rng, control, mut faults) = (fastrand::Rng::with_seed(3), Control::default(), 0);
        for _ in 0..500 {
            let n = rng.usize(1..6);
            let pairs =
                Vec::from_iter((0..rng.usize(..4)).map(|_| (rng.usize(..n), rng.usize(..n))));
            let graph = Graph::new(n, pairs).unwrap();
            let (copy, back) = Renumbering::new(&graph);
            let mut eighths = || [(); 2].map(|()| f64::from(rng.u8(..8)) / 8.0);
            let positions = copy.vertices().map(|_| eighths()).collect();
            let wraps = copy.edges().map(|edge| Wrap(edge.0 as i32 % 2, 0)).collect();
            let mut drawing = Drawing::new(copy.clone(), positions, wraps).unwrap();
            copy.edges().take(1).for_each(|edge| drawing.set_bends(edge, vec![eighths()]).unwrap());

            let certificate = drawing.certify(&control).unwrap();
            let (restored, brought) = back.restore(drawing, certificate);
            let fresh = restored.certify(&control).unwrap();
            assert_eq!((restored.graph(), brought.crossings()), (&graph, fresh.crossings()));
            assert!(brought.is_for(&restored));
            if let [_] | [_, _] = fresh.faults() {
                let is_found = |fault: &Fault| fresh.faults().contains(fault);
                assert!(brought.faults().iter().all(is_found), "{brought:?} {fresh:?}");
                faults += brought.faults().len();
            }
        }
        assert!(faults > 100);
    }
}
