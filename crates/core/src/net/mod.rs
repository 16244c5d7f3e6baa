//! Periodic nets: infinite graphs on which the translations of a plane lattice act, with finitely many orbits.

mod crystal;
mod lattice;
mod placement;
mod plane_group;

use std::collections::HashSet;

use crate::{Control, Edge, Error, Graph, Stopped, Table, Wrap};
pub use crystal::{Crystal, Node};
pub(crate) use lattice::Lattice;
pub use placement::Placement;

/// The most vertices of a cell, and the longest shift.
const MOST_VERTICES: usize = 20_000;
const MOST_SHIFT: i64 = 10_000;
/// A shell of a coordination sequence may have so many vertices.
const LARGEST_SHELL: usize = 1 << 21;

/// A periodic net, as the graph of one cell with a *shift* on each edge: the number of cells that it goes on, in both
/// directions. It also knows the torus, of one cell or more, that it is rolled into.
#[derive(Clone, Debug)]
pub struct Net {
    pub(crate) cell: Graph,
    pub(crate) shifts: Table<Edge, Wrap>,
    pub(crate) names: Vec<String>,
    pub(crate) lattice: Lattice,
}

impl Net {
    /// The net with a vertex of each of these `names` in its cell, and `edges` that are two ends and a shift. Fails if the
    /// graph of the cell is not connected, or the shifts of its cycles do not span the plane.
    pub fn new(names: Vec<String>, edges: &[([usize; 2], [i64; 2])]) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Error::BadParameters(cause));
        if names.len() > MOST_VERTICES {
            return refuse(format!("the cell of a net may have at most {MOST_VERTICES} vertices"));
        } else if edges
            .iter()
            .flat_map(|edge| edge.1)
            .any(|step| !(-MOST_SHIFT..=MOST_SHIFT).contains(&step))
        {
            return refuse(format!("a shift may be at most {MOST_SHIFT} cells"));
        }
        let cell = Graph::new(names.len(), edges.iter().map(|edge| edge.0.into()))?;
        let shifts = edges.iter().map(|&(_, [a, b])| Wrap(a as i32, b as i32)).collect();
        let net = Self { cell, shifts, names, lattice: Lattice { sides: [1, 1], twist: 0 } };
        if !net.cell.is_connected() {
            refuse("the net is not connected; give each of its parts by itself".into())
        } else if net.copies() == 0 {
            refuse(
                "the net is not two-periodic: the shifts of its cycles do not span the plane"
                    .into(),
            )
        } else {
            Ok(net)
        }
    }

    /// The number of its components, which are translates of each other, or 0 if that is infinite. It is the index of the
    /// lattice that the shifts of the cycles generate.
    fn copies(&self) -> u128 {
        let (graph, forest) = (&self.cell, self.cell.breadth_first_forest());
        let mut reached = Table::filled(graph.vertex_count(), [0; 2]);
        let moved = |[x, y]: [i128; 2], Wrap(a, b)| [x + i128::from(a), y + i128::from(b)];
        for dart in forest.order.iter().filter_map(|&v| forest.parent[v]) {
            reached[graph.head(dart)] = moved(reached[graph.tail(dart)], self.shifts.along(dart));
        }
        // Euclid's algorithm keeps the basis triangular: `first`, and (0, `second`).
        let (mut first, mut second) = ([0, 0], 0);
        for edge in graph.edges() {
            let [u, v] = graph.ends(edge);
            let mut cycle =
                [0, 1].map(|axis| moved(reached[u], self.shifts[edge])[axis] - reached[v][axis]);
            while cycle[0] != 0 {
                (first, cycle) =
                    (cycle, [0, 1].map(|axis| first[axis] - first[0] / cycle[0] * cycle[axis]));
            }
            while cycle[1] != 0 {
                (second, cycle[1]) = (cycle[1], second % cycle[1]);
            }
            first[1] = first[1].checked_rem(second).unwrap_or(first[1]);
        }
        (first[0] * second).unsigned_abs()
    }

    pub(crate) fn on(self, lattice: Lattice) -> Self {
        Self { lattice, ..self }
    }

    /// For each vertex of the cell, the numbers of vertices of the infinite net at the distances from 1 to `terms`. `None` if
    /// one of them is in the millions.
    pub fn coordination_sequences(
        &self,
        terms: usize,
        control: &Control,
    ) -> Result<Option<Vec<Vec<usize>>>, Stopped> {
        let mut sequences = Vec::new();
        for start in self.cell.vertices() {
            let (mut inner, mut shell) = (HashSet::new(), HashSet::from([(start, [0i64; 2])]));
            let mut sequence = Vec::new();
            for _ in 0..terms {
                let mut outer = HashSet::new();
                for &(v, [x, y]) in &shell {
                    control.check()?;
                    let reached = self.cell.darts_with_heads(v).map(|(dart, head)| {
                        let Wrap(a, b) = self.shifts.along(dart);
                        (head, [x + i64::from(a), y + i64::from(b)])
                    });
                    outer
                        .extend(reached.filter(|own| !shell.contains(own) && !inner.contains(own)));
                    if outer.len() > LARGEST_SHELL {
                        return Ok(None);
                    }
                }
                sequence.push(outer.len());
                (inner, shell) = (shell, outer);
            }
            sequences.push(sequence);
        }
        Ok(Some(sequences))
    }
}
