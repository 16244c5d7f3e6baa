//! Graphs whose vertices are the subsets of one size.

use std::collections::HashMap;

use crate::{Error, Graph, Subject, check_size};

/// The binomial coefficient, or some number beyond every limit.
fn binomial(n: usize, k: usize) -> u128 {
    let Some(rest) = n.checked_sub(k) else { return 0 };
    let step = |value: u128, i: usize| Some(value.checked_mul((n - i) as u128)? / (i as u128 + 1));
    (0..k.min(rest)).try_fold(1, step).unwrap_or(u128::MAX)
}

/// The subsets of `k` of the `items`, in lexicographic order.
fn subsets(items: &[usize], k: usize) -> impl Iterator<Item = Vec<usize>> {
    let next = move |places: &Vec<usize>| {
        let moved = (0..k).rfind(|&at| places[at] + k - at < items.len())?;
        Some(places[..moved].iter().copied().chain(places[moved] + 1..).take(k).collect())
    };
    std::iter::successors((k <= items.len()).then(|| (0..k).collect()), next)
        .map(|places| places.iter().map(|&at| items[at]).collect())
}

/// The subsets of `k` of `n` points, joined where they have just `common` points in common. With `is_doubled`, its
/// bipartite double cover, whose second half is labelled with the complements.
pub(super) fn intersecting(
    n: usize,
    k: usize,
    common: usize,
    is_doubled: bool,
    limit: u64,
) -> Result<Subject, Error> {
    let (count, copies) = (binomial(n, k), 1 + usize::from(is_doubled));
    let darts =
        count.saturating_mul(binomial(k, common)).saturating_mul(binomial(n - k, k - common));
    // Each label lists its points, so those count too.
    let points = count.saturating_mul(if is_doubled { n } else { k } as u128).max(n as u128);
    check_size(points, darts.saturating_mul(copies as u128) / 2, limit)?;
    let all = Vec::from_iter(0..n);
    let complement =
        |set: &Vec<usize>| Vec::from_iter((0..n).filter(|point| set.binary_search(point).is_err()));
    let mut sets = Vec::from_iter(subsets(&all, k));
    let (numbers, mut edges) = (HashMap::<_, _>::from_iter(sets.iter().zip(0..)), Vec::new());
    for (u, set) in sets.iter().enumerate() {
        for added in subsets(&complement(set), k - common) {
            for mut other in subsets(set, common) {
                other.extend(&added);
                other.sort_unstable();
                let v = numbers[&other] + (copies - 1) * sets.len();
                edges.extend((u < v).then_some((u, v)));
            }
        }
    }
    if is_doubled {
        sets.extend(Vec::from_iter(sets.iter().map(complement)));
    }
    let label = |set: &Vec<usize>| {
        format!("{{{}}}", Vec::from_iter(set.iter().map(|own| (own + 1).to_string())).join(","))
    };
    Ok(Subject::from(Graph::new(sets.len(), edges)?)
        .with_labels(Vec::from_iter(sets.iter().map(label)).into()))
}
