//! Square matrices of one size, perhaps modulo scalars. They act on row vectors, from the right.

use super::finite_field::{Scalars, is_prime};
use crate::Error;

/// A point with this bit is the line through its vector.
const LINE: u64 = 1 << 63;
/// With two or more scalars, no larger matrix fits in 128 bits.
const MOST_SIDE: usize = 11;
const MOST_ENTRIES: usize = MOST_SIDE * MOST_SIDE;

/// A matrix is given row by row. Modulo scalars, its first entry other than 0 is 1.
#[derive(Clone, Debug)]
pub struct MatrixRing {
    pub(crate) scalars: Scalars,
    pub(crate) side: usize,
    /// The bits of one entry.
    pub(crate) bits: u32,
    is_projective: bool,
}

impl MatrixRing {
    pub(crate) fn new(scalars: Scalars, side: usize, is_projective: bool) -> Result<Self, Error> {
        if !(2..1 << 31).contains(&scalars.count) {
            return Err(Error::BadParameters(format!("{} is no usable modulus", scalars.count)));
        }
        let bits = (scalars.count - 1).ilog2() + 1;
        if side.saturating_mul(side).saturating_mul(bits as usize) > 128 {
            return Err(Error::BadParameters("a matrix must fit in 128 bits".into()));
        }
        Ok(Self { scalars, side, bits, is_projective })
    }

    /// The matrix with this `entry` in each row and column.
    pub(crate) fn matrix(&self, entry: impl Fn(usize, usize) -> u64) -> Vec<u32> {
        let places = 0..self.side * self.side;
        let mut matrix =
            Vec::from_iter(places.map(|at| entry(at / self.side, at % self.side) as u32));
        if self.is_projective {
            self.normalise(&mut matrix);
        }
        matrix
    }

    /// Scales `entries` so that the first other than 0 is 1.
    fn normalise(&self, entries: &mut [u32]) {
        let leading = entries.iter().find(|&&x| x != 0).filter(|&&x| x != 1);
        if let Some(scale) = leading.and_then(|&x| self.scalars.reciprocal(x.into())) {
            entries.iter_mut().for_each(|x| *x = self.scalars.multiply((*x).into(), scale) as u32);
        }
    }

    /// One entry of the product of a `row` and a `matrix`.
    fn entry(&self, row: &[u32], matrix: &[u32], column: usize) -> u64 {
        let term =
            |k: usize| self.scalars.multiply(row[k].into(), matrix[k * self.side + column].into());
        (0..self.side).map(term).fold(0, |sum, term| self.scalars.add(sum, term))
    }

    pub(crate) fn product(&self, left: &[u32], right: &[u32]) -> Vec<u32> {
        self.matrix(|i, j| self.entry(&left[i * self.side..], right, j))
    }

    /// The `matrix` as one number.
    pub(crate) fn packed(&self, matrix: &[u32]) -> u128 {
        matrix.iter().rev().fold(0, |packed, &x| packed << self.bits | u128::from(x))
    }

    /// The entries of a [packed](Self::packed) matrix, with zeros after them.
    pub(crate) fn unpacked(&self, packed: u128) -> [u32; MOST_ENTRIES] {
        let mut matrix = [0; MOST_ENTRIES];
        for (x, at) in matrix[..self.side * self.side].iter_mut().zip(0..) {
            *x = (packed >> (at * self.bits)) as u32 & ((1 << self.bits) - 1);
        }
        matrix
    }

    /// The product with a [packed](Self::packed) matrix. It allocates nothing, as a listing makes millions.
    pub(crate) fn packed_product(&self, left: u128, right: &[u32]) -> u128 {
        let (left, mut product) = (self.unpacked(left), [0; MOST_ENTRIES]);
        let product = &mut product[..right.len()];
        for (row, own) in product.chunks_mut(self.side).zip(left.chunks(self.side)) {
            row.iter_mut().enumerate().for_each(|(j, x)| *x = self.entry(own, right, j) as u32);
        }
        if self.is_projective {
            self.normalise(product);
        }
        self.packed(product)
    }

    /// By Gauss and Jordan's elimination. `None` for a singular matrix.
    pub(crate) fn inverse(&self, matrix: &[u32]) -> Option<Vec<u32>> {
        let (side, scalars, minus_one) = (self.side, &self.scalars, self.scalars.minus_one());
        let with_identity = |(i, row): (usize, &[u32])| {
            Vec::from_iter(
                row.iter().map(|&x| u64::from(x)).chain((0..side).map(|j| u64::from(i == j))),
            )
        };
        let mut rows = Vec::from_iter(matrix.chunks(side).enumerate().map(with_identity));
        let subtract = |rows: &mut [Vec<u64>], from: usize, times: u64, row: usize| {
            let (factor, pairs) =
                (scalars.multiply(times, minus_one), rows[from].iter().zip(&rows[row]));
            rows[from] =
                pairs.map(|(&a, &b)| scalars.add(a, scalars.multiply(factor, b))).collect();
        };
        for column in 0..side {
            // Modulo a number that is no prime, no one entry need be a unit. Euclid's algorithm makes one.
            for other in column + 1..side {
                while scalars.reciprocal(rows[column][column]).is_none() && rows[other][column] != 0
                {
                    let times = rows[column][column] / rows[other][column];
                    subtract(&mut rows, column, times, other);
                    rows.swap(column, other);
                }
            }
            let scale = scalars.reciprocal(rows[column][column])?;
            rows[column].iter_mut().for_each(|x| *x = scalars.multiply(*x, scale));
            for other in (0..side).filter(|&other| other != column) {
                let times = rows[other][column];
                subtract(&mut rows, other, times, column);
            }
        }
        Some(self.matrix(|i, j| rows[i][side + j]))
    }

    /// Lines and vectors that only the identity fixes. The lines come first, since their orbits are shorter.
    pub(crate) fn base(&self) -> Vec<u64> {
        let axes = (0..self.side as u32).map(|axis| 1 << (axis * self.bits));
        let has_lines = !self.scalars.are_residues() || is_prime(self.scalars.count);
        let lines = axes.clone().filter(|_| has_lines).map(|axis| axis | LINE);
        let diagonal = |axis: u64| if self.is_projective { axis | 1 | LINE } else { axis };
        lines.chain(axes.map(diagonal)).collect()
    }

    fn vector(&self, point: u64) -> [u32; MOST_SIDE] {
        let mut vector = [0; MOST_SIDE];
        for (x, axis) in vector[..self.side].iter_mut().zip(0..) {
            *x = (point >> (axis * self.bits)) as u32 & ((1 << self.bits) - 1);
        }
        vector
    }

    pub(crate) fn point_text(&self, point: u64) -> String {
        let vector = self.row_text(&self.vector(point)[..self.side]);
        if point & LINE == 0 { format!("({vector})") } else { format!("<({vector})>") }
    }

    fn row_text(&self, row: &[u32]) -> String {
        Vec::from_iter(row.iter().map(|&x| self.scalars.text(x.into()))).join(",")
    }

    pub(crate) fn image(&self, point: u64, matrix: &[u32]) -> u64 {
        let (vector, mut image) = (self.vector(point), [0; MOST_SIDE]);
        let image = &mut image[..self.side];
        (0..self.side)
            .for_each(|column| image[column] = self.entry(&vector, matrix, column) as u32);
        if point & LINE != 0 {
            self.normalise(image);
        }
        image.iter().rev().fold(0, |packed, &x| packed << self.bits | u64::from(x)) | point & LINE
    }

    pub(crate) fn text(&self, matrix: &[u32]) -> String {
        format!(
            "[[{}]]",
            Vec::from_iter(matrix.chunks(self.side).map(|row| self.row_text(row))).join("],[")
        )
    }
}
