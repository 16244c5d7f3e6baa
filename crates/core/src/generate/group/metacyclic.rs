//! The dihedral and the dicyclic groups. Their elements are rᵏ and rᵏs, where sr = r⁻¹s.

use super::cayley::{cayley_graph, check_order};
use crate::{Error, Labels, Permutation, Subject};

/// The symmetries of an n-gon.
pub(super) fn dihedral(n: usize, limit: u64) -> Result<Subject, Error> {
    check_order(2 * n as u128, 2, limit)?;
    extension(n, 0, limit)
}

/// The group of order 4n in which s² = rⁿ. For n = 2 it is the quaternion group.
pub(super) fn dicyclic(n: usize, limit: u64) -> Result<Subject, Error> {
    check_order(4 * n as u128, 2, limit)?;
    extension(2 * n, n, limit)
}

/// r has order `n`, and s² is its power `square`.
fn extension(n: usize, square: usize, limit: u64) -> Result<Subject, Error> {
    let times_r = |g: usize| if g < n { (g + 1) % n } else { n + (g + n - 1) % n };
    let times_s = |g: usize| if g < n { g + n } else { (g + square) % n };
    let r = Permutation((0..2 * n).map(|g| times_r(g) as u32).collect());
    let s = Permutation((0..2 * n).map(|g| times_s(g) as u32).collect());
    let labels = Labels::computed(move |v| {
        format!("r{}{}", v.index() % n, if v.index() < n { "" } else { "s" })
    });
    cayley_graph(2 * n, vec![("r".into(), r), ("s".into(), s)], labels, limit)
}
