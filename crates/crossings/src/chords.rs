//! Lays the few other edges of a graph straight over a crossing-free drawing of the rest.

use toroidal_core::{Drawing, Edge, Graph, Table, Wrap};

use crate::plane::{direction, in_basis, minus, nearest_wrap, times};

/// The end of a chord moves by this share of its shortest edge.
const NUDGE: f64 = 1e-3;

/// Extends `base`, a straight-line drawing of the edges of `whole` that are `kept`, in that order.
pub fn with_chords(base: &Drawing, whole: &Graph, kept: &[Edge]) -> Drawing {
    let mut given = Table::filled(whole.edge_count(), None);
    kept.iter().zip(base.wraps().values()).for_each(|(&edge, &wrap)| given[edge] = Some(wrap));
    let mut positions = base.positions().clone();
    let mut rng = fastrand::Rng::with_seed(0);
    let mut wraps = Table::filled(whole.edge_count(), Wrap::ZERO);
    for edge in whole.edges() {
        let [from, to] = whole.ends(edge);
        wraps[edge] = given[edge].unwrap_or_else(|| {
            // In a lattice, a chord would otherwise run exactly through vertices.
            let lengths = base.graph().darts_at(from).iter().map(|dart| base.length(dart.edge()));
            let reach = NUDGE * lengths.reduce(f64::min).unwrap_or(0.0);
            let offset = in_basis(base.cell(), times(reach, direction(rng.f64())));
            positions[from] = minus(base.positions()[from], offset);
            nearest_wrap(base.cell(), minus(positions[to], positions[from]))
        });
    }
    let mut drawing = Drawing::from_unwrapped(whole.clone(), positions, wraps);
    drawing.set_cell(base.cell());
    drawing
}
