//! Seeks a subgroup with as many elements as a block can hold.

use std::collections::HashSet;

use fastrand::Rng;
use toroidal_core::unstable::{Element, StabiliserChain};

/// A subgroup is left when so many elements in a row have failed as a further generator.
const FAILURES: usize = 24;
/// The search begins anew once for so many elements of the group, but at most so often.
const ELEMENTS_FOR_ROUND: u128 = 500_000;
const MOST_ROUNDS: u128 = 100;
/// A subgroup that leaves at most this share of a block empty is good enough.
const SLACK: usize = 8;

/// The numbers of the elements of a subgroup of that at `depth`, at `most` so many, in ascending order.
pub(super) fn block_subgroup(chain: &StabiliserChain, depth: usize, most: usize) -> Vec<u64> {
    let (arithmetic, deepest) = (chain.arithmetic(), chain.levels().len());
    let mut rng = Rng::with_seed(0);
    let mut best = vec![0];
    let starts = (depth..=deepest).filter(|&start| chain.order_at(start) <= most as u128);
    for start in
        starts.cycle().take((1 + chain.order() / ELEMENTS_FOR_ROUND).min(MOST_ROUNDS) as usize)
    {
        let mut generators =
            chain.levels().get(start).map_or(Vec::new(), |level| level.generators.clone());
        let mut elements = Vec::from_iter(0..chain.order_at(start) as u64);
        let mut failures = 0;
        while failures < FAILURES && elements.len().max(best.len()) < most - most / SLACK {
            failures += 1;
            // Powers of elements of the smaller subgroups are the likeliest to keep the subgroup small.
            let order = chain.order_at(rng.usize(depth..=start));
            let g = chain.element(rng.u64(..order as u64));
            let exponent = if rng.bool() { 1 } else { rng.usize(2..32) };
            generators
                .push((1..exponent).fold(g.clone(), |power, _| arithmetic.product(&power, &g)));
            match closure(chain, &generators, most).filter(|larger| larger.len() > elements.len()) {
                Some(larger) => (elements, failures) = (larger, 0),
                None => _ = generators.pop(),
            }
        }
        best = std::cmp::max_by_key(elements, best, Vec::len);
    }
    best.sort_unstable();
    best
}

/// The numbers of all products of `generators`, unless they are more than `most`.
fn closure(chain: &StabiliserChain, generators: &[Element], most: usize) -> Option<Vec<u64>> {
    let (mut found, mut known) = (vec![chain.base()], HashSet::from([chain.base()]));
    let mut next = 0;
    while next < found.len() {
        for s in generators {
            let mut images = found[next].clone();
            chain.apply(s, &mut images);
            if known.insert(images.clone()) {
                found.push(images);
            }
        }
        (found.len() <= most).then_some(())?;
        next += 1;
    }
    Some(found.iter_mut().map(|images| chain.number(images)).collect())
}
