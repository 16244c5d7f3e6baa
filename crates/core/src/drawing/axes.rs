//! The drawing of a lattice in the lattice's own axes.

use crate::{Cell, Drawing, Permutation, Point, Vertex, Wrap};

/// A translation is told from other symmetries by so many vertices.
const SAMPLE: usize = 64;

impl Drawing {
    /// The shortest vector by which `symmetry` moves every vertex, if there is one.
    #[doc(hidden)]
    pub fn translation_by(&self, symmetry: &Permutation) -> Option<Point> {
        let count = self.positions.len();
        (count > 0 && symmetry.images().len() == count).then_some(())?;
        let step = |v: Vertex| {
            [0, 1].map(|axis| self.positions[symmetry.apply(v)][axis] - self.positions[v][axis])
        };
        let first = step(Vertex(0)).map(|x| x - (x - 1e-6).round());
        let is_alike = |own: Point| {
            (0..2).map(|axis| own[axis] - first[axis]).all(|x| (x - x.round()).abs() < 1e-4)
        };
        self.graph
            .vertices()
            .step_by(count.div_ceil(SAMPLE))
            .map(step)
            .all(is_alike)
            .then_some(first)
    }

    /// The same drawing, with the translation `x` to the right in the picture. Its cell has sides along `x` and `y`, if
    /// those span it, with the longer first. `y` points up, if that needs no mirror or it `may_mirror`.
    ///
    /// `None` unless both are translations. Coordinates are rounded anew, so certify afterwards.
    #[doc(hidden)]
    pub fn on_axes(&self, [x, y]: [&Permutation; 2], may_mirror: bool) -> Option<Drawing> {
        let steps = [self.translation_by(x)?, self.translation_by(y)?];
        let period = |step: Point, order: f64| {
            Wrap((step[0] * order).round() as i32, (step[1] * order).round() as i32)
        };
        let [mut a, mut b] =
            [period(steps[0], x.order()? as f64), period(steps[1], y.order()? as f64)];
        let ([right, up], length) = (self.cell.place(steps[0]), self.cell.length(steps[0]));
        let mut sense = 1.0;
        match a.cross(b) {
            1 => {}
            -1 if may_mirror => sense = -1.0,
            -1 => b = -b,
            _ => [a, b] = [Wrap(1, 0), Wrap(0, 1)],
        }
        // In space, the first side goes the long way round the torus.
        if self.cell.length(b.vector()) > 1.000_001 * self.cell.length(a.vector()) {
            [a, b] = [b, -a];
        }
        let scale = length * self.cell.length(a.vector());
        let side = |wrap: Wrap| {
            let [x, y] = self.cell.place(wrap.vector());
            [x * right + y * up, sense * (y * right - x * up)]
                .map(|own| (own / scale * 1e9).round() / 1e9 + 0.0)
        };
        let (cell, turn) = (Cell::new([a, b].map(side)).ok()?, a.cross(b));
        let ([ax, ay], [bx, by]) = (a.vector(), b.vector());
        let drawing = self.clone().transformed(
            |[x, y]| [x * by - y * bx, ax * y - ay * x].map(|own| own * turn as f64),
            |wrap| Wrap((turn * wrap.cross(b)) as i32, (turn * a.cross(wrap)) as i32),
        );
        // Of gaps that are equally wide, the sides take those at the bottom left of the first vertex.
        let (first, signs) =
            (drawing.positions[Vertex(0)], cell.sides().map(|[x, y]| (x + y).signum()));
        let to_corner =
            |point: Point| [0, 1].map(|axis| point[axis] - first[axis] + 1e-4 * signs[axis]);
        Some(Drawing { cell, ..drawing }.transformed(to_corner, |wrap| wrap).centred())
    }
}
