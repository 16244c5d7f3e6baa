//! Groups of matrices modulo p, and their quotients by scalars. An element is packed in 128 bits.

use super::cayley::{check_order, enumerated};
use super::permutation::{Permutation, gcd};
use super::permutation_group::MOST_POINTS;
use super::stabiliser_chain::StabiliserChain;
use crate::{Error, Subject};

/// With two or more residues, no larger matrix fits in 128 bits.
const MOST_ENTRIES: usize = 121;

#[derive(Clone, Copy)]
struct MatrixRing {
    modulus: u64,
    side: usize,
    bits: u32,
    is_projective: bool,
}

/// The Cayley graph of square matrices, each given row by row.
pub(super) fn matrices(
    modulus: usize,
    given: &[Vec<i64>],
    is_projective: bool,
    limit: u64,
) -> Result<Subject, Error> {
    let refuse = |cause: String| Err(Error::BadParameters(cause));
    let (modulus, side) = (modulus as u64, given.first().map_or(0, |first| first.len().isqrt()));
    if side == 0 || given.iter().any(|matrix| matrix.len() != side * side) {
        return refuse("the matrices must be square, and of one size".into());
    }
    if !(2..1 << 31).contains(&modulus) || (is_projective && !is_prime(modulus)) {
        return refuse(format!(
            "{modulus} is no {}",
            if is_projective { "prime" } else { "usable modulus" }
        ));
    }
    let ring = MatrixRing { modulus, side, bits: (modulus - 1).ilog2() + 1, is_projective };
    if ring.bits as usize * side * side > 128 {
        return refuse("a matrix must fit in 128 bits".into());
    }
    let reduce = |matrix: &Vec<i64>| {
        Vec::from_iter(matrix.iter().map(|x| x.rem_euclid(modulus as i64) as u64))
    };
    let generators = Vec::from_iter(given.iter().map(reduce));
    if let Some(singular) = generators.iter().find(|matrix| !ring.is_invertible(matrix)) {
        return refuse(format!("the matrix {} is singular mod {modulus}", ring.text(singular)));
    }
    ring.check_order(&generators, limit)?;
    let names = generators.iter().map(|matrix| ring.text(matrix)).collect();
    let times = |element: u128, index: usize| {
        let (left, right) = (ring.unpack(element), &generators[index]);
        ring.pack(|i, j| {
            (0..side).map(|k| left[i * side + k] * right[k * side + j] % modulus).sum::<u64>()
                % modulus
        })
    };
    let label = move |element| ring.text(&ring.unpack(element)[..side * side]);
    enumerated(ring.pack(|i, j| u64::from(i == j)), names, times, label, limit)
}

pub(super) fn is_prime(number: u64) -> bool {
    number > 1 && (2..=number.isqrt().min(1 << 20)).all(|divisor| !number.is_multiple_of(divisor))
}

impl MatrixRing {
    /// Modulo scalars, the first entry other than 0 is made 1.
    fn pack(self, entry: impl Fn(usize, usize) -> u64) -> u128 {
        let entries = (0..self.side)
            .flat_map(|i| (0..self.side).map(move |j| (i, j)))
            .map(|(i, j)| entry(i, j));
        let leading = entries.clone().take_while(|_| self.is_projective).find(|&x| x != 0);
        let scale = leading.map_or(1, |leading| self.reciprocal(leading));
        entries
            .rev()
            .fold(0, |packed, x| packed << self.bits | u128::from(x * scale % self.modulus))
    }

    fn unpack(self, packed: u128) -> [u64; MOST_ENTRIES] {
        let mut entries = [0; MOST_ENTRIES];
        for (entry, index) in entries[..self.side * self.side].iter_mut().zip(0..) {
            *entry = (packed >> (index * self.bits)) as u64 & ((1 << self.bits) - 1);
        }
        entries
    }

    /// By Fermat's little theorem.
    fn reciprocal(self, x: u64) -> u64 {
        let bits = (0..self.bits).rev().map(|bit| (self.modulus - 2) >> bit & 1 == 1);
        bits.fold(1, |power, is_set| {
            power * power % self.modulus * if is_set { x } else { 1 } % self.modulus
        })
    }

    fn text(self, matrix: &[u64]) -> String {
        format!("{:?}", Vec::from_iter(matrix.chunks(self.side))).replace(' ', "")
    }

    /// Euclid's algorithm on the rows needs no division, so it serves any modulus.
    fn is_invertible(self, matrix: &[u64]) -> bool {
        let mut rows = Vec::from_iter(matrix.chunks(self.side).map(<[u64]>::to_vec));
        (0..self.side).all(|column| {
            for other in column + 1..self.side {
                while rows[other][column] != 0 {
                    let times = self.modulus - rows[column][column] / rows[other][column];
                    let pairs = rows[column].iter().zip(&rows[other]);
                    rows[column] = pairs.map(|(a, b)| (a + times * b) % self.modulus).collect();
                    rows.swap(column, other);
                }
            }
            gcd(rows[column][column], self.modulus) == 1
        })
    }

    /// Where there are few vectors, the action on them gives the order before anything is listed.
    fn check_order(self, generators: &[Vec<u64>], limit: u64) -> Result<(), Error> {
        let count = self
            .modulus
            .checked_pow(self.side as u32)
            .filter(|&count| count <= MOST_POINTS as u64 / 4);
        let Some(count) = count.filter(|_| !self.is_projective) else { return Ok(()) };
        let act = |matrix: &Vec<u64>| {
            let digit = |vector: u64, k: usize| vector / self.modulus.pow(k as u32) % self.modulus;
            let entry = |vector, j| {
                (0..self.side).map(|k| digit(vector, k) * matrix[k * self.side + j]).sum::<u64>()
            };
            let image = |vector| {
                (0..self.side)
                    .rev()
                    .fold(0, |sum, j| sum * self.modulus + entry(vector, j) % self.modulus)
            };
            Permutation((0..count).map(|vector| image(vector) as u32).collect())
        };
        let permutations = Vec::from_iter(generators.iter().map(act));
        let chain = StabiliserChain::new(count as usize, &permutations, limit);
        let at_least = chain.map_or_else(|order| order, |chain| chain.order());
        check_order(at_least, generators.len(), limit)
    }
}
