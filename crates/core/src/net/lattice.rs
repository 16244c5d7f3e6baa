//! The translations of a torus of cells.

/// The translations of a torus of m by n cells. Going once along the first side moves `twist` cells
/// along the second, as in `grid:`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    pub(crate) sides: [usize; 2],
    pub(crate) twist: i64,
}

impl Lattice {
    /// The same translation, with both steps within their sides.
    pub(crate) fn reduced(self, [a, b]: [i64; 2]) -> [usize; 2] {
        let ([m, n], a) = (self.sides.map(|side| side as i128), i128::from(a));
        let b = i128::from(b) + a.div_euclid(m) * i128::from(self.twist);
        [a.rem_euclid(m) as usize, b.rem_euclid(n) as usize]
    }

    /// The translation as a function on the cells, of which (i, j) is number i·n + j.
    pub(crate) fn translation(self, step: [i64; 2]) -> impl Fn(usize) -> usize {
        let ([m, n], [a, b]) = (self.sides, self.reduced(step));
        let [_, twist] = self.reduced([0, self.twist]);
        move |cell| {
            let i = cell / n + a;
            if i < m { i * n + (cell + b) % n } else { (i - m) * n + (cell + b + twist) % n }
        }
    }
}
