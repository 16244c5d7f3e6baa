//! Groups of matrices, and their quotients by scalars. In a list, an element is packed in 128 bits.

use super::cayley::{check_order, enumerated};
use super::permutation_group::MOST_POINTS;
use crate::group::arithmetic::Arithmetic;
use crate::group::finite_field::{Scalars, is_prime};
use crate::group::matrix_ring::MatrixRing;
use crate::group::stabiliser_chain::StabiliserChain;
use crate::group::unlisted::ConcreteGroup;
use crate::{Error, Subject};

pub(crate) struct MatrixGroup {
    pub(super) ring: MatrixRing,
    pub(super) generators: Vec<Vec<u32>>,
    /// Where a formula gives it.
    pub(super) order: Option<u128>,
}

impl MatrixGroup {
    /// The group of matrices of whole numbers, taken modulo `modulus`.
    pub(super) fn new(
        modulus: usize,
        given: &[Vec<i64>],
        is_projective: bool,
    ) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Error::BadParameters(cause));
        let (modulus, side) =
            (modulus as u64, given.first().map_or(0, |first| first.len().isqrt()));
        if side == 0 || given.iter().any(|matrix| matrix.len() != side * side) {
            return refuse("the matrices must be square, and of one size".into());
        }
        if is_projective && !is_prime(modulus) {
            return refuse(format!("{modulus} is no prime"));
        }
        check_order(1, given.len(), u64::MAX)?;
        let ring = MatrixRing::new(Scalars::residues(modulus), side, is_projective)?;
        let reduce = |matrix: &Vec<i64>| {
            ring.matrix(|i, j| matrix[i * side + j].rem_euclid(modulus as i64) as u64)
        };
        let generators = Vec::from_iter(given.iter().map(reduce));
        if let Some(singular) = generators.iter().find(|matrix| ring.inverse(matrix).is_none()) {
            return refuse(format!("the matrix {} is singular mod {modulus}", ring.text(singular)));
        }
        Ok(Self { ring, generators, order: None })
    }

    /// Where there are few vectors, the action on them gives the order before anything is listed. One that is
    /// beyond the `limit` may be a lower bound.
    pub(super) fn known_order(&self, limit: u64) -> Option<u128> {
        let vectors = self.ring.scalars.count.checked_pow(self.ring.side as u32);
        self.order.or_else(|| {
            vectors.filter(|&count| count <= MOST_POINTS as u64 / 4)?;
            let arithmetic = Arithmetic::Matrices(self.ring.clone());
            let chain = StabiliserChain::up_to_order(&arithmetic, &self.generators, limit.into());
            Some(chain.map_or_else(|order| order, |chain| chain.order()))
        })
    }

    pub(super) fn cayley_graph(self, limit: u64) -> Result<Subject, Error> {
        check_order(self.known_order(limit).unwrap_or(1), self.generators.len(), limit)?;
        let Self { ring, generators, .. } = self;
        let names = generators.iter().map(|matrix| ring.text(matrix)).collect();
        let times = |element, index: usize| ring.packed_product(element, &generators[index]);
        let own = ring.clone();
        let label = move |element| own.text(&own.unpacked(element)[..own.side * own.side]);
        enumerated(ring.packed(&ring.matrix(|i, j| u64::from(i == j))), names, times, label, limit)
    }

    pub(super) fn concrete(self) -> ConcreteGroup {
        let Self { ring, generators, order } = self;
        let least_order = order.unwrap_or(1);
        ConcreteGroup {
            arithmetic: Arithmetic::Matrices(ring),
            generators,
            least_order,
            subgroup: None,
        }
    }
}
