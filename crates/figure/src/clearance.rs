//! How much room each vertex has, so that crowded ones are drawn smaller.

use toroidal_core::{Cell, Drawing, Table, Vertex};

/// The distance from each vertex to the nearest other; in a large drawing, to the nearest neighbour.
pub(crate) fn clearances(drawing: &Drawing, cell: Cell) -> Table<Vertex, f64> {
    const ALL_PAIRS_UP_TO: usize = 1500;
    let (graph, positions) = (drawing.graph(), drawing.positions());
    Table::from_fn(graph.vertex_count(), |v| {
        let all = graph.vertices().take_while(|_| positions.len() <= ALL_PAIRS_UP_TO);
        let shorter_way = |x: f64| x - f64::from((2.0 * x) as i32);
        let gap = |u: Vertex| [0, 1].map(|i| shorter_way(positions[u][i] - positions[v][i]));
        all.chain(graph.neighbours(v))
            .map(|u| cell.length(gap(u)))
            // No size would keep apart two vertices at one point.
            .filter(|&length| length > 1e-14)
            .fold(cell.length([1.0, 0.0]).max(cell.length([0.0, 1.0])), f64::min)
    })
}
