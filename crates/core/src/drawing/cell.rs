//! The cell of a drawing, and the choice of one in which edges come out even.
//!
//! The metric is the inverse of Σ d dᵀ over the edge vectors d, so no direction is preferred.
//! Wherever a drawing has a symmetry of order 3, 4 or 6, that makes it a true rotation: K7 gets
//! equilateral triangles. Lagrange's reduction then picks the most compact basis of the lattice.

use crate::{Drawing, Error, Point, Wrap};

/// The two sides of the parallelogram that is glued into a torus. It only shapes the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell([Point; 2]);

impl Cell {
    /// The unit square.
    pub const SQUARE: Cell = Cell([[1.0, 0.0], [0.0, 1.0]]);

    /// The cell with these sides, which must span an area.
    pub fn new(sides: [Point; 2]) -> Result<Self, Error> {
        let cell = Self(sides);
        if cell.area().is_normal() {
            Ok(cell)
        } else {
            Err(Error::BadDrawing("the two sides of the cell span no finite area".into()))
        }
    }

    /// The two sides.
    pub fn sides(self) -> [Point; 2] {
        self.0
    }

    /// The area of the cell.
    pub fn area(self) -> f64 {
        let [a, b] = self.0;
        (a[0] * b[1] - a[1] * b[0]).abs()
    }

    /// Where `point`, given in the basis of the cell, lies in the picture.
    #[inline]
    pub fn place(self, point: Point) -> Point {
        let [a, b] = self.0;
        [point[0] * a[0] + point[1] * b[0], point[0] * a[1] + point[1] * b[1]]
    }

    /// The length of `vector` in the picture.
    #[inline]
    pub fn length(self, vector: Point) -> f64 {
        let [x, y] = self.place(vector);
        (x * x + y * y).sqrt()
    }
}

/// The inner product `[xx, xy, yy]`.
pub(crate) type Metric = [f64; 3];

/// Lengths that agree this well count as equal, so that noise does not choose the basis.
const TIE: f64 = 1e-6;

fn inner([xx, xy, yy]: Metric, a: Wrap, b: Wrap) -> f64 {
    let (a, b) = (a.vector(), b.vector());
    xx * a[0] * b[0] + xy * (a[0] * b[1] + a[1] * b[0]) + yy * a[1] * b[1]
}

/// A shortest basis: the longer vector first, counter-clockwise, at an angle of at most 90°.
fn reduced_basis(metric: Metric) -> [Wrap; 2] {
    let dot = |a, b| inner(metric, a, b);
    let (mut long, mut short) = (Wrap(1, 0), Wrap(0, 1));
    loop {
        if dot(long, long) < dot(short, short) * (1.0 - TIE) {
            (long, short) = (short, -long);
        }
        let share = dot(long, short) / dot(short, short);
        if share.abs() <= 0.5 + TIE {
            break;
        }
        let times = share.round() as i32;
        long = long - Wrap(times * short.0, times * short.1);
    }
    if dot(long, short) < (TIE - 0.5) * dot(short, short) {
        long += short;
    }
    [long, short]
}

impl Drawing {
    /// The same drawing in the cell that makes its edges most even, with the longer side first.
    /// Coordinates are rounded anew, so certify afterwards.
    pub fn in_even_cell(&self) -> Drawing {
        self.clone().rebased(self.even_metric())
    }

    /// [`in_even_cell`](Self::in_even_cell) and then [`centred`](Self::centred), with no copy.
    pub fn evened(self) -> Drawing {
        let metric = self.even_metric();
        self.rebased(metric).into_centred()
    }

    /// The inner product in which the edges prefer no direction, if they span the plane.
    pub(crate) fn even_metric(&self) -> Option<Metric> {
        let [xx, xy, yy] = self.sum_over_edges(|edge| {
            let [x, y] = self.displacement(edge.dart());
            [x * x, x * y, y * y]
        });
        let determinant = xx * yy - xy * xy;
        (determinant > 1e-12 * xx * yy && determinant > 1e-9).then_some([yy, -xy, xx])
    }

    /// The same drawing in the cell that suits `metric`, if there is one.
    pub(crate) fn rebased(self, metric: Option<Metric>) -> Drawing {
        let Some(metric) = metric else { return self };
        let determinant = metric[0] * metric[2] - metric[1] * metric[1];
        let [a, b] = reduced_basis(metric);
        let ([ax, ay], [bx, by]) = (a.vector(), b.vector());
        let mut drawing = self.transformed(
            |[x, y]| [x * by - y * bx, ax * y - ay * x],
            |wrap| Wrap(wrap.cross(b) as i32, a.cross(wrap) as i32),
        );
        let scale = inner(metric, a, a);
        let second = [inner(metric, a, b) / scale, determinant.sqrt() / scale];
        // The cell is only a shape, so spare its reader the noise of the last digits.
        let second = second.map(|x| (x * 1e12).round() / 1e12 + 0.0);
        drawing.cell = Cell::new([[1.0, 0.0], second]).unwrap_or(Cell::SQUARE);
        drawing
    }

    /// The same drawing, shifted so that the sides of the cell pass through the widest gaps
    /// between vertices. Coordinates are rounded anew, so certify afterwards.
    pub fn centred(&self) -> Drawing {
        self.clone().into_centred()
    }

    fn into_centred(self) -> Drawing {
        let shift = [0, 1].map(|axis| {
            // In a larger drawing single vertices cannot be seen, so a sample will do.
            let sample = self.positions.values().iter().take(20_000);
            let mut values: Vec<f64> = sample.map(|point| point[axis]).collect();
            values.sort_unstable_by(f64::total_cmp);
            let Some(&last) = values.last() else { return 0.0 };
            let mut widest = (last - 1.0, values[0]);
            for pair in values.windows(2) {
                if pair[1] - pair[0] > (widest.1 - widest.0) * (1.0 + TIE) {
                    widest = (pair[0], pair[1]);
                }
            }
            (widest.0 + widest.1) / 2.0
        });
        self.transformed(|[x, y]| [x - shift[0], y - shift[1]], |wrap| wrap)
    }
}
