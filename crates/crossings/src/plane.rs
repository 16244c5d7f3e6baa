//! Vectors in the plane, and shortest ways on the flat torus.

use toroidal_core::{Cell, Drawing, Graph, Point, Table, Vertex, Wrap};

#[inline]
pub(crate) fn plus(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

#[inline]
pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline]
pub(crate) fn times(factor: f64, a: Point) -> Point {
    [factor * a[0], factor * a[1]]
}

#[inline]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline]
pub(crate) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[inline]
pub(crate) fn norm(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// The unit vector at this angle, in turns.
pub(crate) fn direction(turns: f64) -> Point {
    let (sin, cos) = (std::f64::consts::TAU * turns).sin_cos();
    [cos, sin]
}

/// `f64::floor` is a slow call on processors that may lack SSE 4.1.
#[inline]
pub(crate) fn floor(x: f64) -> i32 {
    (x as i32).saturating_sub(i32::from(x < f64::from(x as i32)))
}

/// The cell of the same shape in which each of `count` vertices has an area of 1.
pub(crate) fn with_unit_spacing(cell: Cell, count: usize) -> Cell {
    let scale = (count.max(1) as f64 / cell.area()).sqrt();
    Cell::new(cell.sides().map(|side| times(scale, side))).unwrap_or(cell)
}

/// A vector of the picture, in the basis of `cell`.
#[inline]
pub(crate) fn in_basis(cell: Cell, vector: Point) -> Point {
    let [a, b] = cell.sides();
    times(cross(a, b).recip(), [cross(vector, b), cross(a, vector)])
}

/// The wrap that makes `gap` shortest in a reduced `cell`.
#[inline]
pub(crate) fn nearest_wrap(cell: Cell, gap: Point) -> Wrap {
    let [x, y] = gap.map(|x| floor(-x));
    let square = |wrap: &Wrap| {
        let step = cell.place(plus(gap, wrap.vector()));
        dot(step, step).to_bits()
    };
    let corners = [Wrap(x, y), Wrap(x + 1, y), Wrap(x, y + 1), Wrap(x + 1, y + 1)];
    corners.into_iter().min_by_key(square).unwrap_or_default()
}

/// The straight-line drawing in which each edge takes its shortest way in `cell`.
pub(crate) fn with_nearest_wraps(
    graph: &Graph,
    positions: Table<Vertex, Point>,
    cell: Cell,
) -> Drawing {
    let wraps = Table::from_fn(graph.edge_count(), |edge| {
        let [from, to] = graph.ends(edge).map(|v| positions[v]);
        nearest_wrap(cell, minus(to, from))
    });
    let mut drawing = Drawing::from_unwrapped(graph.clone(), positions, wraps);
    drawing.set_cell(cell);
    drawing
}
