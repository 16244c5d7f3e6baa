//! Orbits of vertices, which move together in a symmetric drawing.

use toroidal_core::{Point, Vertex};

/// A rotation of the torus about the origin, as the images of the two sides of the cell.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Turn(pub(crate) [Point; 2]);

impl Turn {
    pub(crate) const NONE: Self = Self([[1.0, 0.0], [0.0, 1.0]]);

    #[inline]
    pub(crate) fn apply(self, [x, y]: Point) -> Point {
        let [a, b] = self.0;
        [x * a[0] + y * b[0], x * a[1] + y * b[1]]
    }
}

/// Each vertex of an orbit, with the rotation by which it follows a move of the first.
pub(crate) type Orbit = Vec<(Vertex, Turn)>;
