//! Groups of matrices, and their quotients by scalars. An element is packed in 128 bits.

use super::cayley::{check_order, enumerated};
use super::finite_field::{Scalars, is_prime};
use super::permutation_group::MOST_POINTS;
use super::stabiliser_chain::StabiliserChain;
use crate::group::permutation::{Permutation, gcd};
use crate::{Error, Subject};

/// With two or more scalars, no larger matrix fits in 128 bits.
const MOST_ENTRIES: usize = 121;

/// Square matrices of one size. Each is given row by row.
#[derive(Clone)]
pub(super) struct MatrixRing {
    scalars: Scalars,
    side: usize,
    bits: u32,
    is_projective: bool,
}

/// The Cayley graph of matrices of whole numbers, taken modulo `modulus`.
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
    if is_projective && !is_prime(modulus) {
        return refuse(format!("{modulus} is no prime"));
    }
    let ring = MatrixRing::new(Scalars::residues(modulus), side, is_projective)?;
    let reduce = |matrix: &Vec<i64>| {
        Vec::from_iter(matrix.iter().map(|x| x.rem_euclid(modulus as i64) as u64))
    };
    let generators = Vec::from_iter(given.iter().map(reduce));
    if let Some(singular) = generators.iter().find(|matrix| !ring.is_invertible(matrix)) {
        return refuse(format!("the matrix {} is singular mod {modulus}", ring.text(singular)));
    }
    ring.check_order(&generators, limit)?;
    ring.cayley_graph(generators, limit)
}

impl MatrixRing {
    pub(super) fn new(scalars: Scalars, side: usize, is_projective: bool) -> Result<Self, Error> {
        if !(2..1 << 31).contains(&scalars.count) {
            return Err(Error::BadParameters(format!("{} is no usable modulus", scalars.count)));
        }
        let bits = (scalars.count - 1).ilog2() + 1;
        if side.saturating_mul(side).saturating_mul(bits as usize) > 128 {
            return Err(Error::BadParameters("a matrix must fit in 128 bits".into()));
        }
        Ok(Self { scalars, side, bits, is_projective })
    }

    pub(super) fn cayley_graph(
        self,
        generators: Vec<Vec<u64>>,
        limit: u64,
    ) -> Result<Subject, Error> {
        let (side, scalars, ring) = (self.side, &self.scalars, self.clone());
        let names = generators.iter().map(|matrix| self.text(matrix)).collect();
        let times = |element: u128, index: usize| {
            let (left, right) = (self.unpack(element), &generators[index]);
            self.pack(|i, j| {
                let terms =
                    (0..side).map(|k| scalars.multiply(left[i * side + k], right[k * side + j]));
                terms.fold(0, |sum, term| scalars.add(sum, term))
            })
        };
        let label = move |element| ring.text(&ring.unpack(element)[..side * side]);
        enumerated(self.pack(|i, j| u64::from(i == j)), names, times, label, limit)
    }

    /// Modulo scalars, the first entry other than 0 is made 1.
    fn pack(&self, entry: impl Fn(usize, usize) -> u64) -> u128 {
        let entries = (0..self.side)
            .flat_map(|i| (0..self.side).map(move |j| (i, j)))
            .map(|(i, j)| entry(i, j));
        let leading = entries.clone().take_while(|_| self.is_projective).find(|&x| x != 0);
        let scale = leading.map_or(1, |leading| self.scalars.reciprocal(leading));
        let scaled = entries.rev().map(|x| self.scalars.multiply(x, scale));
        scaled.fold(0, |packed, x| packed << self.bits | u128::from(x))
    }

    fn unpack(&self, packed: u128) -> [u64; MOST_ENTRIES] {
        let mut entries = [0; MOST_ENTRIES];
        for (entry, index) in entries[..self.side * self.side].iter_mut().zip(0..) {
            *entry = (packed >> (index * self.bits)) as u64 & ((1 << self.bits) - 1);
        }
        entries
    }

    fn text(&self, matrix: &[u64]) -> String {
        let row = |row: &[u64]| Vec::from_iter(row.iter().map(|&x| self.scalars.text(x))).join(",");
        format!("[[{}]]", Vec::from_iter(matrix.chunks(self.side).map(row)).join("],["))
    }

    /// Euclid's algorithm on the rows needs no division, so it serves any modulus.
    fn is_invertible(&self, matrix: &[u64]) -> bool {
        let modulus = self.scalars.count;
        let mut rows = Vec::from_iter(matrix.chunks(self.side).map(<[u64]>::to_vec));
        (0..self.side).all(|column| {
            for other in column + 1..self.side {
                while rows[other][column] != 0 {
                    let times = modulus - rows[column][column] / rows[other][column];
                    let pairs = rows[column].iter().zip(&rows[other]);
                    rows[column] = pairs.map(|(a, b)| (a + times * b) % modulus).collect();
                    rows.swap(column, other);
                }
            }
            gcd(rows[column][column], modulus) == 1
        })
    }

    /// Where there are few vectors, the action on them gives the order before anything is listed.
    fn check_order(&self, generators: &[Vec<u64>], limit: u64) -> Result<(), Error> {
        let modulus = self.scalars.count;
        let count =
            modulus.checked_pow(self.side as u32).filter(|&count| count <= MOST_POINTS as u64 / 4);
        let Some(count) = count.filter(|_| !self.is_projective) else { return Ok(()) };
        let act = |matrix: &Vec<u64>| {
            let digit = |vector: u64, k: usize| vector / modulus.pow(k as u32) % modulus;
            let entry = |vector, j| {
                (0..self.side).map(|k| digit(vector, k) * matrix[k * self.side + j]).sum::<u64>()
            };
            let image = |vector| {
                (0..self.side).rev().fold(0, |sum, j| sum * modulus + entry(vector, j) % modulus)
            };
            Permutation((0..count).map(|vector| image(vector) as u32).collect())
        };
        let permutations = Vec::from_iter(generators.iter().map(act));
        let chain = StabiliserChain::new(count as usize, &permutations, limit.into());
        let at_least = chain.map_or_else(|order| order, |chain| chain.order());
        check_order(at_least, generators.len(), limit)
    }
}
