//! The barycentric placement of a net: each vertex lies at the mean of its neighbours (Delgado-Friedrichs and O'Keeffe, 2003).
//!
//! It is unique up to an affine map, so each automorphism of the net moves it by one. In the metric in which the edges prefer
//! no direction, all those are isometries.

use super::Net;
use crate::{Cell, Control, Dart, Drawing, Graph, Point, Stopped, Table, Vertex, Wrap};

/// Points count as one within this share of an edge of the usual length.
pub(super) const TOLERANCE: f64 = 1e-6;

/// Coordinates are whole multiples of its reciprocal.
const GRID: f64 = (1u64 << 44) as f64;

/// The barycentric placement of a net, in the cell of highest symmetry.
pub struct Placement<'a> {
    pub(super) net: &'a Net,
    /// In the basis of the cell.
    pub(super) positions: Table<Vertex, Point>,
    /// The mean square of the lengths of the edges is 1.
    pub(super) shape: Cell,
    /// Whether two vertices of the infinite net have one position.
    pub(crate) vertices_meet: bool,
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

/// Rounds the `positions` so that they can be moved by whole cells exactly, and puts those together that only rounding keeps
/// apart. Tells whether there are any such.
fn join_close(positions: &mut [Point], shape: Cell) -> bool {
    let mut has_joined = false;
    for at in 0..positions.len() {
        let own = positions[at].map(|x| (x * GRID).round() / GRID);
        let copy = |other: &Point| {
            [0, 1].map(|axis| other[axis] + (own[axis] - other[axis] + 0.5).floor())
        };
        let close = positions[..at]
            .iter()
            .map(copy)
            .find(|other| shape.length([own[0] - other[0], own[1] - other[1]]) < TOLERANCE);
        has_joined |= close.is_some();
        positions[at] = close.unwrap_or(own);
    }
    has_joined
}

impl Net {
    /// Its barycentric placement.
    #[doc(hidden)]
    pub fn placement(&self, control: &Control) -> Result<Placement<'_>, Stopped> {
        let (xs, ys) = (self.coordinate(0, control)?, self.coordinate(1, control)?);
        let positions = xs.into_iter().zip(ys).map(Point::from).collect();
        let placed = Placement { net: self, positions, shape: Cell::SQUARE, vertices_meet: false };
        // Gram and Schmidt make the two coordinates of the edges orthonormal. That keeps its digits in a sheared basis.
        let [mut x, y] = [0, 1].map(|axis| {
            Vec::from_iter(self.cell.edges().map(|edge| placed.vector(edge.dart())[axis]))
        });
        let shear = dot(&x, &y) / dot(&y, &y);
        x.iter_mut().zip(&y).for_each(|(x, y)| *x -= shear * y);
        let [width, height] = [x, y].map(|own| (own.len() as f64 / 2.0 / dot(&own, &own)).sqrt());
        let shape = Cell::new([[width, 0.0], [-shear * width, height]]).unwrap_or(Cell::SQUARE);
        let mut positions = placed.positions;
        let vertices_meet = join_close(positions.values_mut(), shape);
        Ok(Placement { net: self, positions, shape, vertices_meet })
    }

    /// One coordinate of each vertex, by conjugate gradients, with the first vertex held at 0. The plane group needs more
    /// digits than averaging gives.
    fn coordinate(&self, axis: usize, control: &Control) -> Result<Vec<f64>, Stopped> {
        let graph = &self.cell;
        let sums = |term: &dyn Fn(Dart) -> f64| {
            Vec::from_iter(graph.vertices().map(|v| {
                if v.index() == 0 {
                    0.0
                } else {
                    graph.darts_at(v).iter().map(|&dart| term(dart)).sum()
                }
            }))
        };
        let mut residual = sums(&|dart| self.shifts.along(dart).vector()[axis]);
        let (mut values, mut direction) = (vec![0.0; residual.len()], residual.clone());
        let mut square = dot(&residual, &residual);
        // Without rounding, one step for each vertex would do.
        for _ in 0..4 * values.len() + 50 {
            if square < 1e-28 {
                break;
            }
            control.check()?;
            let image = sums(&|dart| {
                direction[graph.tail(dart).index()] - direction[graph.head(dart).index()]
            });
            let step = square / dot(&direction, &image);
            values.iter_mut().zip(&direction).for_each(|(value, own)| *value += step * own);
            residual.iter_mut().zip(&image).for_each(|(value, own)| *value -= step * own);
            let before = std::mem::replace(&mut square, dot(&residual, &residual));
            direction
                .iter_mut()
                .zip(&residual)
                .for_each(|(value, own)| *value = own + square / before * *value);
        }
        Ok(values)
    }
}

impl Placement<'_> {
    pub(super) fn vector(&self, dart: Dart) -> Point {
        let (graph, shift) = (&self.net.cell, self.net.shifts.along(dart).vector());
        let [tail, head] = [graph.tail(dart), graph.head(dart)].map(|v| self.positions[v]);
        self.shape.place([0, 1].map(|axis| head[axis] - tail[axis] + shift[axis]))
    }

    /// The straight drawing of `graph`, in the net's own basis. `None` unless that is the graph of the net's torus.
    pub fn drawing(&self, graph: &Graph) -> Option<Drawing> {
        let Net { cell, shifts, lattice, .. } = self.net;
        let [m, n] = lattice.sides.map(|side| side as i64);
        let counts = |own: &Graph| [own.vertex_count(), own.edge_count()].map(|count| count as i64);
        (counts(graph) == counts(cell).map(|count| m * n * count)).then_some(())?;
        // The sides of the torus are (m, −twist) and (0, n).
        let twist = lattice.twist.rem_euclid(n);
        let cells = || (0..m).flat_map(|i| (0..n).map(move |j| [i, j]));
        let position = |[i, j]: [i64; 2], [x, y]: Point| {
            let across = (i as f64 + x) / m as f64;
            [across, (j as f64 + y + twist as f64 * across) / n as f64]
        };
        let wrap = |[i, j]: [i64; 2], Wrap(a, b)| {
            let across = (i + i64::from(a)).div_euclid(m);
            Wrap(across as i32, (j + i64::from(b) + across * twist).div_euclid(n) as i32)
        };
        let positions = cells()
            .flat_map(|at| self.positions.values().iter().map(move |&own| position(at, own)));
        let wraps = cells().flat_map(|at| shifts.values().iter().map(move |&own| wrap(at, own)));
        let mut drawing =
            Drawing::from_unwrapped(graph.clone(), positions.collect(), wraps.collect());
        let sides = [[m, -twist], [0, n]].map(|side| self.shape.place(side.map(|own| own as f64)));
        let length = sides[0][0].hypot(sides[0][1]);
        drawing.set_cell(
            Cell::new(sides.map(|side| side.map(|own| own / length))).unwrap_or(Cell::SQUARE),
        );
        Some(drawing.centred())
    }
}
