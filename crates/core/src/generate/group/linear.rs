//! GL(n,q), SL(n,q), and their quotients by scalars, each on two generators.
//!
//! SL over a prime field takes a transvection and a signed cycle of the axes. The others take the
//! pairs of D. E. Taylor: a diagonal matrix, and one that mixes the axes.

use super::cayley::check_order;
use super::matrices::MatrixGroup;
use crate::Error;
use crate::group::finite_field::{MOST_TABLED, Scalars, characteristic};
use crate::group::matrix_ring::MatrixRing;
use crate::group::permutation::gcd;

/// `family` is `gl`, `sl`, `pgl` or `psl`.
pub(super) fn linear(family: &str, n: usize, q: u64, limit: u64) -> Result<MatrixGroup, Error> {
    let (is_projective, is_special) = (family.starts_with('p'), family.ends_with("sl"));
    if characteristic(q).is_none() {
        return Err(Error::BadParameters(format!("{q} is no prime, and no power of one")));
    }
    let order = order(n, q, is_special, is_projective);
    let too_large = || format!("a field that is not prime has at most {MOST_TABLED} elements");
    let field = Scalars::field(q).ok_or_else(|| Error::BadParameters(too_large()));
    let ring = field.and_then(|field| MatrixRing::new(field, n, is_projective));
    // Of a group that cannot be held, its order is the more telling cause.
    let ring = ring.or_else(|cause| check_order(order, 2, limit).and(Err(cause)))?;
    let field = &ring.scalars;

    let (z, minus_one) = (field.primitive_element(), field.minus_one());
    let matrix = |entry: &dyn Fn(usize, usize) -> u64| ring.matrix(entry);
    let diagonal = |first: u64, second: u64| {
        matrix(&|i, j| if i == j { [first, second, 1][i.min(2)] } else { 0 })
    };
    let generators = if n == 1 {
        vec![diagonal(if is_special { 1 } else { z }, 1)]
    } else if q == 2 || (is_special && field.are_residues()) {
        let transvection = matrix(&|i, j| u64::from(i == j || (i, j) == (0, 1)));
        let corner = if n.is_multiple_of(2) { minus_one } else { 1 };
        let cycle =
            matrix(&|i, j| if (i, j) == (0, n - 1) { corner } else { u64::from(i == j + 1) });
        vec![transvection, cycle]
    } else {
        let mixing = matrix(&|i, j| {
            if i == j + 1 || i + j == 0 { minus_one } else { u64::from((i, j) == (0, n - 1)) }
        });
        vec![diagonal(z, field.reciprocal(z).filter(|_| is_special).unwrap_or(1)), mixing]
    };
    Ok(MatrixGroup { ring, generators, order: Some(order) })
}

/// A lower bound, if the order does not fit in 128 bits.
fn order(n: usize, q: u64, is_special: bool, is_projective: bool) -> u128 {
    let power = |exponent: usize| u128::from(q).saturating_pow(exponent.min(128) as u32);
    let rows = (0..n.min(128)).map(|row| (power(n) - power(row)).max(1));
    let general = rows.fold(1, u128::saturating_mul);
    let units = u128::from(q - 1);
    match (is_special, is_projective) {
        (false, false) => general,
        (true, true) => general / units / u128::from(gcd(n as u64, q - 1)),
        _ => general / units,
    }
}
