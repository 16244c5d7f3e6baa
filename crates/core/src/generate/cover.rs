//! The finite graphs that repeat one cell over a torus.

use crate::net::Lattice;
use crate::{
    Control, Edge, Error, Graph, Labels, Net, Permutation, Subject, Vertex, Wrap, check_size,
};

impl Lattice {
    /// The graph with these `sites` and `edges` in each cell in turn. Each copy of an edge's tail is joined to its head,
    /// its shift further on.
    pub(super) fn cover(
        self,
        sites: Vec<String>,
        edges: &[([usize; 2], [i64; 2])],
        limit: u64,
    ) -> Result<Subject, Error> {
        let ([m, n], count) = (self.sides, sites.len());
        let in_all = |count: usize| (m as u128 * n as u128).saturating_mul(count as u128);
        check_size(in_all(count), in_all(edges.len()), limit)?;
        let moves =
            Vec::from_iter(edges.iter().map(|&(ends, shift)| (ends, self.translation(shift))));
        let ends = (0..m * n).flat_map(|copy| {
            moves.iter().map(move |([tail, head], moved)| {
                [copy * count + tail, moved(copy) * count + head].map(Vertex::new)
            })
        });
        let graph = Graph::from_ends(m * n * count, ends);
        let translation = |step| {
            let moved = self.translation(step);
            let image = |v: usize| (moved(v / count) * count + v % count) as u32;
            Permutation((0..m * n * count).map(image).collect())
        };
        let symmetries = vec![translation([1, 0]), translation([0, 1])];
        let labels = Labels::computed(move |v| {
            format!(
                "{}({},{})",
                sites[v.index() % count],
                v.index() / count / n,
                v.index() / count % n
            )
        });
        Ok(Subject { labels, symmetries, ..graph.into() })
    }
}

impl Net {
    /// The graph on the torus of so many `cells`, with this net. If its barycentric placement has no crossing, it comes
    /// with that map.
    pub fn subject(&self, cells: [usize; 2], limit: u64) -> Result<Subject, Error> {
        if cells.contains(&0) {
            return Err(Error::BadParameters("a number of cells is 0".into()));
        }
        let net = self.clone().on(Lattice { sides: cells, twist: 0 });
        let edge = |edge: Edge| {
            let Wrap(a, b) = self.shifts[edge];
            (self.cell.ends(edge).map(Vertex::index), [a.into(), b.into()])
        };
        let mut subject = net.lattice.cover(
            self.names.clone(),
            &Vec::from_iter(self.cell.edges().map(edge)),
            limit,
        )?;
        if cells == [1, 1] {
            subject.labels = self.names.clone().into();
        }
        let placement = net.placement(&Control::default()).ok();
        let drawing =
            placement.filter(|own| !own.vertices_meet).and_then(|own| own.drawing(&subject.graph));
        let map = drawing.filter(|own| own.certify_crossing_free().is_some()).map(|own| own.map());
        Ok(Subject { embedding: map.map(Into::into), net: Some(net), ..subject })
    }
}
