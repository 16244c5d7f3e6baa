//! Direct products of groups, with the generators of all their factors.

use std::collections::BTreeMap;

use super::Definition;
use super::cayley::{cayley_graph, check_order, multipliers_of};
use crate::{Error, Labels, Permutation, Subject, Vertex};

/// The Cayley graph of G × H, from theirs. The pair (g, h) is the element g·|H| + h.
fn product(left: Subject, right: Subject, limit: u64) -> Result<Subject, Error> {
    let no_group = || Error::BadParameters("the factors of a product must be groups".into());
    let (on_left, on_right) =
        multipliers_of(&left).zip(multipliers_of(&right)).ok_or_else(no_group)?;
    let [m, n] = [&left, &right].map(|factor| factor.graph.vertex_count() as u32);
    check_order(u128::from(m) * u128::from(n), on_left.len() + on_right.len(), limit)?;
    let table = |image: &dyn Fn(u32, u32) -> u32| {
        Permutation((0..m * n).map(|pair| image(pair / n, pair % n)).collect())
    };
    let [left_one, right_one] = [&left, &right].map(|factor| factor.labels.get(Vertex(0)));
    let on_left = on_left
        .iter()
        .map(|(name, s)| (format!("{name} × {right_one}"), table(&|g, h| s.0[g as usize] * n + h)));
    let on_right = on_right
        .iter()
        .map(|(name, s)| (format!("{left_one} × {name}"), table(&|g, h| g * n + s.0[h as usize])));
    let multipliers = on_left.chain(on_right).collect();
    let (left, right) = (left.labels, right.labels);
    let label =
        move |v: Vertex| format!("{} × {}", left.get(Vertex(v.0 / n)), right.get(Vertex(v.0 % n)));
    cayley_graph((m * n) as usize, multipliers, Labels::computed(label), limit)
}

/// The product of the groups that `define` makes of the `first` name and the `others`. A vast one is
/// refused by its order, before any product is listed.
pub(crate) fn direct_product(
    first: &str,
    others: &[String],
    define: impl Fn(&str) -> Result<Definition, Error>,
    limit: u64,
) -> Result<Subject, Error> {
    let mut counts = BTreeMap::from([(first, 1)]);
    others.iter().for_each(|name| *counts.entry(name).or_default() += 1);
    let (mut order, mut generators) = (1u128, 0);
    let mut listed = BTreeMap::<String, Subject>::new();
    let mut list = |name: &str, definition: Option<Definition>| {
        if !listed.contains_key(name) {
            listed.insert(name.into(), definition.map_or_else(|| define(name), Ok)?.graph(limit)?);
        }
        Ok::<_, Error>(listed[name].clone())
    };
    for (name, count) in counts {
        let own = define(name).and_then(|factor| match factor.known_order(limit) {
            Some(order) => Ok(order),
            None => Ok(list(name, Some(factor))?.graph.vertex_count() as u128),
        });
        let own = match own {
            Err(Error::GroupTooLarge { order, .. }) => order,
            other => other?,
        };
        order = order.saturating_mul(own.saturating_pow(count));
        generators += if own > 1 { count as usize } else { 0 };
    }
    // Each factor that is not trivial brings a generator.
    check_order(order, generators, limit)?;
    let start = list(first, None)?;
    let whole = others.iter().try_fold(start, |left, name| product(left, list(name, None)?, limit));
    // Its edges may pass the limit part of the way.
    whole.map_err(|error| {
        if matches!(error, Error::GroupTooLarge { .. }) {
            Error::GroupTooLarge { order, limit }
        } else {
            error
        }
    })
}
