//! Products of cyclic groups. Their elements are numbered by formula.

use super::cayley::{cayley_graph, check_order};
use super::tuples::tuple;
use crate::{Error, Labels, Permutation, Subject};

/// Z_m × Z_n × ..., with the given generators, or else one for each factor.
pub(super) fn abelian(
    moduli: Vec<usize>,
    generators: Option<Vec<Vec<i64>>>,
    limit: u64,
) -> Result<Subject, Error> {
    let unit =
        |axis: usize| Vec::from_iter((0..moduli.len()).map(|other| i64::from(other == axis)));
    let generators = generators.unwrap_or_else(|| (0..moduli.len()).map(unit).collect());
    if let Some(odd) = generators.iter().find(|generator| generator.len() != moduli.len()) {
        return Err(Error::BadParameters(format!(
            "{} needs one number for each factor",
            tuple(odd)
        )));
    }
    let order = moduli.iter().fold(1u128, |order, &modulus| order.saturating_mul(modulus as u128));
    check_order(order, generators.len(), limit)?;
    let table = |steps: &Vec<i64>| {
        let add_factor = |images: Vec<u32>, (&modulus, &step): (&usize, &i64)| {
            let moved =
                (0..modulus).map(move |x| (x + step.rem_euclid(modulus as i64) as usize) % modulus);
            let joined = |high: u32, low: usize| (high as usize * modulus + low) as u32;
            images
                .iter()
                .flat_map(|&high| moved.clone().map(move |low| joined(high, low)))
                .collect()
        };
        (tuple(steps), Permutation(moduli.iter().zip(steps).fold(vec![0], add_factor)))
    };
    let multipliers = generators.iter().map(table).collect();
    let labels = Labels::computed(move |v| {
        let digit = |rest: &mut usize, &modulus: &usize| {
            Some(std::mem::replace(rest, *rest / modulus) % modulus)
        };
        let mut digits = Vec::from_iter(moduli.iter().rev().scan(v.index(), digit));
        digits.reverse();
        tuple(&digits)
    });
    cayley_graph(order as usize, multipliers, labels, limit)
}
