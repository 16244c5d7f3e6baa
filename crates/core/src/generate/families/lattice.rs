//! The three regular tilings, rolled into tori. Each comes with its map and its translations.

use crate::topology::link_cycle;
use crate::{Dart, Error, Graph, Map, Permutation, Subject, Table, Vertex, check_size};

/// What a tiling repeats in every unit of its lattice.
pub(super) struct Tiling {
    sites: usize,
    /// Each edge runs from site 0 to the last site of the unit at this offset.
    edges: &'static [[usize; 2]],
    /// For each site, its darts counter-clockwise: an edge, and whether it arrives.
    rotations: &'static [&'static [(usize, bool)]],
}

impl Tiling {
    pub(super) const SQUARES: Self = Self {
        sites: 1,
        edges: &[[1, 0], [0, 1]],
        rotations: &[&[(0, false), (1, false), (0, true), (1, true)]],
    };
    pub(super) const TRIANGLES: Self = Self {
        sites: 1,
        edges: &[[1, 0], [1, 1], [0, 1]],
        rotations: &[&[(0, false), (1, false), (2, false), (0, true), (1, true), (2, true)]],
    };
    pub(super) const HEXAGONS: Self = Self {
        sites: 2,
        edges: &[[0, 0], [1, 0], [0, 1]],
        rotations: &[&[(0, false), (1, false), (2, false)], &[(0, true), (1, true), (2, true)]],
    };

    /// `m` by `n` units. Going once along the first side moves `twist` units along the second.
    pub(super) fn on_torus(
        &self,
        [m, n, twist]: [usize; 3],
        limit: u64,
        with_map: bool,
    ) -> Result<Subject, Error> {
        let units = m as u128 * n as u128;
        let (sites, degree) = (self.sites, self.edges.len());
        let in_all = |count: usize| units.saturating_mul(count as u128);
        check_size(in_all(sites), in_all(degree), limit)?;
        let (units, twist) = (m * n, twist % n);
        let places = || (0..m).flat_map(|i| (0..n).map(move |j| [i, j]));
        let moved = |[i, j]: [usize; 2], [right, up]: [usize; 2]| {
            let j = if j + up == n { 0 } else { j + up };
            if i + right == m { (j + twist) % n } else { (i + right) * n + j }
        };

        let mut tails = Vec::with_capacity(2 * degree * units);
        for (unit, place) in places().enumerate() {
            for &offset in self.edges {
                tails.extend(
                    [unit * sites, moved(place, offset) * sites + sites - 1].map(Vertex::new),
                );
            }
        }
        let translation = |offset| {
            let mut images = Vec::with_capacity(units * sites);
            places()
                .map(|place| moved(place, offset) * sites)
                .for_each(|start| images.extend(start as u32..(start + sites) as u32));
            Permutation(images)
        };
        let graph = Graph::from_tails(units * sites, tails);
        let subject: Subject = if with_map { self.map(graph).into() } else { graph.into() };
        Ok(Subject { symmetries: vec![translation([1, 0]), translation([0, 1])], ..subject })
    }

    fn map(&self, graph: Graph) -> Map {
        let mut around = Table::filled(graph.dart_count(), Dart(0));
        let mut darts = Vec::new();
        for v in graph.vertices() {
            let rotation = self.rotations[v.index() % self.sites];
            let role = |dart: &Dart| (dart.edge().index() % self.edges.len(), !dart.is_forward());
            darts.splice(.., graph.darts_at(v).iter().copied());
            darts.sort_by_key(|dart| rotation.iter().position(|&slot| slot == role(dart)));
            link_cycle(&mut around, &darts);
        }
        Map::from_successors(graph, around)
    }
}
