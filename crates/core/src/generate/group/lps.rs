//! The Ramanujan graphs of Lubotzky, Phillips and Sarnak (1988), for two odd primes p and q.
//!
//! Up to units there are p + 1 quaternions a + bi + cj + dk of whole numbers with a² + b² + c² + d² = p.
//! Modulo q the quaternions are the 2×2 matrices, and these are the generators. Modulo scalars they
//! generate PSL(2,q) if p is a square mod q, and otherwise PGL(2,q), whose graph is bipartite.

use super::matrices::MatrixGroup;
use crate::Error;
use crate::group::finite_field::is_prime;

/// The quaternions take some p² steps to find, and a square root modulo q some q.
const MOST: [usize; 2] = [2000, 1 << 24];

pub(super) fn lps(p: usize, q: usize) -> Result<MatrixGroup, Error> {
    let refuse = |cause: &str| Err(Error::BadParameters(cause.into()));
    if p > MOST[0] || q > MOST[1] {
        return refuse(&format!("P is at most {}, and Q at most {}", MOST[0], MOST[1]));
    } else if q * q <= 4 * p {
        return refuse("Q must be above 2√P");
    } else if p == q || [p, q].iter().any(|&own| own == 2 || !is_prime(own as u64)) {
        return refuse("P and Q must be different odd primes");
    }
    let [p, q] = [p, q].map(|own| own as i64);
    let root = |square: i64| (0..=q / 2).find(|x| (x * x - square) % q == 0);
    let order = ((q as u128).pow(3) - q as u128) / if root(p).is_some() { 2 } else { 1 };

    // x² and −1 − y² each take over half of all values, so they share one.
    let (x, y) = (0..q).find_map(|y| Some((root(-1 - y * y)?, y))).unwrap_or_default();
    let matrix = |[a, b, c, d]: [i64; 4]| {
        vec![a + b * x + d * y, c + d * x - b * y, d * x - b * y - c, a - b * x - d * y]
    };
    let group = MatrixGroup::new(q as usize, &Vec::from_iter(quaternions(p).map(matrix)), true)?;
    Ok(MatrixGroup { order: Some(order), ..group })
}

/// One of each eight that differ by a unit: that in which a alone is odd, or alone is even, and whose first
/// number other than 0 is positive.
fn quaternions(norm: i64) -> impl Iterator<Item = [i64; 4]> {
    let range = move || -norm.isqrt()..=norm.isqrt();
    let triples =
        range().flat_map(move |a| range().flat_map(move |b| range().map(move |c| [a, b, c])));
    let completed = move |[a, b, c]: [i64; 3]| {
        range().filter(move |d| a * a + b * b + c * c + d * d == norm).map(move |d| [a, b, c, d])
    };
    triples
        .flat_map(completed)
        .filter(|own| *own > [0; 4] && own[1..].iter().all(|x| (x - own[0]) % 2 != 0))
}
