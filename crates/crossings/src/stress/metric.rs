//! The shape and size of the torus, as an inner product on the basis of its cell.

use toroidal_core::Cell;

/// One side of the cell is at most so many times as long as the other.
const MOST_ASPECT: f32 = 12.0;

/// The square of the length of (x, y) is xx·x² + 2·xy·x·y + yy·y². The basis is a reduced one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Metric {
    xx: f32,
    xy: f32,
    yy: f32,
}

/// `x`, less the nearest whole number. Unlike `round`, this is vectorised on any processor.
#[inline(always)]
pub(crate) fn centred(x: f32) -> f32 {
    const SHIFT: f32 = 1.5 * (1 << 23) as f32;
    x - ((x + SHIFT) - SHIFT)
}

impl Metric {
    /// The rhombus with this side, and this cosine of its angle.
    pub(crate) fn rhombus(side: f32, cosine: f32) -> Self {
        Self { xx: side * side, xy: side * side * cosine, yy: side * side }
    }

    /// The shortest vector that is (x, y) on the torus, and its length, which is never 0.
    #[inline(always)]
    pub(crate) fn shortest(self, x: f32, y: f32) -> ([f32; 2], f32) {
        let (x, y) = (centred(x), centred(y));
        let (along_x, along_y) = (self.xx * x + self.xy * y, self.xy * x + self.yy * y);
        // What the square gains by going the other way along one side.
        let (by_x, by_y) = (self.xx - 2.0 * along_x.abs(), self.yy - 2.0 * along_y.abs());
        let (turns_x, turns_y) = ((by_x < 0.0) & (by_x <= by_y), (by_y < 0.0) & (by_y < by_x));
        let gain = if turns_x { by_x } else { 0.0 } + if turns_y { by_y } else { 0.0 };
        let square = (x * along_x + y * along_y + gain).abs() + 1e-12;
        let x = x - if turns_x { 1f32.copysign(along_x) } else { 0.0 };
        let y = y - if turns_y { 1f32.copysign(along_y) } else { 0.0 };
        ([x, y], square.sqrt())
    }

    pub(crate) fn entries(self) -> [f32; 3] {
        [self.xx, self.xy, self.yy]
    }

    /// The same shape, with the area of `other`.
    pub(crate) fn as_large_as(self, other: Self) -> Self {
        let area = |[a, _, c]: [f32; 3]| a * c;
        let factor = area(other.factor()) / area(self.factor());
        Self { xx: factor * self.xx, xy: factor * self.xy, yy: factor * self.yy }
    }

    /// One step of gradient descent on the stress of `pairs`, each a gap and its distance in the
    /// graph. The picture is stretched most in the direction in which it is most too short.
    pub(crate) fn fitted(self, pairs: impl Iterator<Item = ([f32; 2], f32)>) -> Self {
        let [a, b, c] = self.factor();
        let (mut strain, mut total) = ([0.0f32; 3], f32::MIN_POSITIVE);
        for ([x, y], distance) in pairs.filter(|&(_, distance)| distance > 0.0) {
            let ([x, y], length) = self.shortest(x, y);
            let [u, v] = [a * x + b * y, c * y].map(|t| t / distance);
            let pull = distance / length - 1.0;
            strain = [strain[0] + pull * u * u, strain[1] + pull * u * v, strain[2] + pull * v * v];
            total += u * u + v * v;
        }
        let [uu, uv, vv] = strain.map(|entry| (entry / total).clamp(-0.2, 0.2));
        let [first, second] =
            [[a, 0.0], [b, c]].map(|[u, v]| [u + uu * u + uv * v, v + uv * u + vv * v]);
        let dot = |p: [f32; 2], q: [f32; 2]| p[0] * q[0] + p[1] * q[1];
        let (xx, yy) = (dot(first, first), dot(second, second));
        let most = MOST_ASPECT * MOST_ASPECT * xx.min(yy);
        let limit = 0.5 * xx.min(yy);
        Self { xx: xx.min(most), xy: dot(first, second).clamp(-limit, limit), yy: yy.min(most) }
    }

    /// The sides of the cell are (a, 0) and (b, c).
    fn factor(self) -> [f32; 3] {
        let a = self.xx.sqrt();
        [a, self.xy / a, (self.yy - self.xy * self.xy / self.xx).sqrt()]
    }

    /// The cell of a [`rhombus`](Self::rhombus), without the rounding that would spoil its rotations.
    pub(crate) fn exact_rhombus(self) -> Cell {
        let cosine = f64::from(self.xy / self.xx);
        Cell::new([[1.0, 0.0], [cosine, (1.0 - cosine * cosine).sqrt()]]).unwrap_or(Cell::SQUARE)
    }

    /// A cell of this shape, whose first side is (1, 0).
    pub(crate) fn cell(self) -> Cell {
        let [a, b, c] = self.factor().map(f64::from);
        Cell::new([[1.0, 0.0], [b / a, c / a]]).unwrap_or(Cell::SQUARE)
    }
}
