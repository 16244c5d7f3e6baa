//! Evenly spaced places on a torus, for the copies of a subgroup's drawing.

use toroidal_core::{Cell, Point};

use crate::plane::{dot, in_basis, minus, norm, plus, times};

/// No side of a cell is longer than the other by more than this factor.
const MOST_ASPECT: f64 = 2.05;
const HEXAGONAL: Point = [0.5, 0.866_025_403_784_438_6];
const SQUARE: Point = [0.0, 1.0];

/// The points of the square or the hexagonal lattice, modulo a sublattice. They are 1 apart.
pub(super) struct Lattice {
    pub(super) cell: Cell,
    /// Row by row, in the basis of the cell.
    pub(super) points: Vec<Point>,
    pub(super) columns: usize,
    /// The least differences of their coordinates.
    gaps: Point,
}

impl Lattice {
    /// Its rows are glued to the first with this `twist`.
    fn new(up: Point, columns: usize, rows: usize, twist: f64) -> Option<Self> {
        let at = |column: f64, row: usize| [column + row as f64 * up[0], row as f64 * up[1]];
        let (mut long, mut short) = ([columns as f64, 0.0], at(twist, rows));
        // Lagrange's reduction.
        loop {
            long = minus(long, times((dot(long, short) / dot(short, short)).round(), short));
            if dot(long, long) >= dot(short, short) - 1e-9 {
                break;
            }
            (long, short) = (short, long);
        }
        short = times(1f64.copysign(dot(long, short) + 1e-9), short);
        let slanted = Cell::new([long, short]).ok()?;
        let points =
            (0..rows * columns).map(|i| in_basis(slanted, at((i % columns) as f64, i / columns)));
        let (width, area) = (norm(long), slanted.area());
        let cell = Cell::new([[width, 0.0], [dot(long, short) / width, area / width]]).ok()?;
        // Along each side the points are evenly spaced. The sides of the cell pass half way between them.
        let points = Vec::from_iter(points);
        let gaps = [0, 1].map(|axis| {
            let offsets =
                points.iter().map(|point: &Point| (point[axis] - point[axis].round()).abs());
            offsets.filter(|&offset| offset > 1e-9).fold(1.0, f64::min)
        });
        let points = points.into_iter().map(|point| plus(point, times(0.5, gaps))).collect();
        Some(Self { cell, points, columns, gaps })
    }

    /// How far the points stay from the sides of the cell.
    pub(super) fn clearance(&self) -> f64 {
        let [a, b] = self.cell.sides().map(norm);
        0.5 * self.cell.area() * (self.gaps[0] / b).min(self.gaps[1] / a)
    }

    /// All that have just `count` points and a compact cell.
    pub(super) fn all_with(count: usize) -> Vec<Self> {
        let shapes = (1..=count).filter(|rows| count.is_multiple_of(*rows)).flat_map(|rows| {
            (0..count / rows).flat_map(move |twist| [HEXAGONAL, SQUARE].map(|up| (up, rows, twist)))
        });
        let mut all = Vec::from_iter(
            shapes.filter_map(|(up, rows, twist)| Self::new(up, count / rows, rows, twist as f64)),
        );
        let key = |own: &Self| own.cell.sides().map(|side| side.map(|x| (x * 1e6).round() as i64));
        all.retain(|own| norm(own.cell.sides()[0]) <= MOST_ASPECT * norm(own.cell.sides()[1]));
        all.sort_by_key(key);
        all.dedup_by_key(|own| key(own));
        all
    }

    /// A hexagonal one with a few more than `count` points, in a cell that is nearly a square.
    pub(super) fn with_at_least(count: usize) -> Option<Self> {
        let rows = count.isqrt().next_multiple_of(2);
        Self::new(HEXAGONAL, count.div_ceil(rows), rows, -0.5 * rows as f64)
    }
}
