//! Automorphisms of a cubic graph, as they act on its edges and on the axes of a surface.

use toroidal_core::{Control, Edge, Graph, Permutation, Stopped, Table, random_automorphisms};

use super::Axes;

/// This many random elements nearly always generate the whole group. A part of it is only slower.
const GENERATORS: usize = 6;

/// Automorphisms as permutations of the edges. There are none if none was found.
pub(super) fn generators(graph: &Graph, control: &Control) -> Result<Vec<Permutation>, Stopped> {
    let on_edges = |automorphism: Permutation| {
        let image = |edge: Edge| {
            let [u, v] = graph.ends(edge).map(|v| automorphism.apply(v));
            Some(graph.darts_at(u).iter().find(|&&dart| graph.head(dart) == v)?.edge().0)
        };
        Permutation::from_images(graph.edges().map(image).collect::<Option<_>>()?)
    };
    let found = random_automorphisms(graph, GENERATORS, 0, control)?;
    Ok(found.into_iter().filter_map(on_edges).collect())
}

pub(super) fn image(automorphism: &Permutation, edge: Edge) -> Edge {
    Edge(automorphism.images()[edge.index()])
}

/// The surface that `automorphism` takes to this one.
pub(super) fn preimage(automorphism: &Permutation, axes: &Axes) -> Axes {
    axes.iter().map(|(edge, _)| axes[image(automorphism, edge)]).collect()
}

/// An automorphism, and the axis to which it takes each axis.
pub(super) type Symmetry = (Permutation, [usize; 3]);

/// The orbits of a group of symmetries on the pairs of an edge and an axis.
pub(super) struct Orbits {
    /// Each orbit is a ring.
    next: Table<Edge, [(Edge, u8); 3]>,
    is_first: Table<Edge, [bool; 3]>,
    pub(super) count: usize,
}

impl Orbits {
    pub(super) fn new(edge_count: usize, generators: &[Symmetry]) -> Self {
        let mut orbits = Self {
            next: Table::filled(edge_count, [(Edge(0), 0); 3]),
            is_first: Table::filled(edge_count, [false; 3]),
            count: 0,
        };
        let (mut is_met, mut orbit) = (Table::filled(edge_count, [false; 3]), Vec::new());
        for (first, axis) in (0..3 * edge_count).map(|pair| (Edge::new(pair / 3), pair % 3)) {
            if std::mem::replace(&mut is_met[first][axis], true) {
                continue;
            }
            (orbits.is_first[first][axis], orbits.count) = (true, orbits.count + 1);
            orbit.splice(.., [(first, axis)]);
            let mut done = 0;
            while let Some(&(edge, axis)) = orbit.get(done) {
                for (automorphism, axes) in generators {
                    let (edge, axis) = (image(automorphism, edge), axes[axis]);
                    if !std::mem::replace(&mut is_met[edge][axis], true) {
                        orbit.push((edge, axis));
                    }
                }
                done += 1;
                let next = orbit[done % orbit.len()];
                orbits.next[edge][axis] = (next.0, next.1 as u8);
            }
        }
        orbits
    }

    pub(super) fn next(&self, edge: Edge, axis: usize) -> (Edge, usize) {
        let (edge, axis) = self.next[edge][axis];
        (edge, axis.into())
    }

    pub(super) fn is_first(&self, edge: Edge, axis: usize) -> bool {
        self.is_first[edge][axis]
    }
}
