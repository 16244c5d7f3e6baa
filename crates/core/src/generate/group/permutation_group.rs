//! Cayley graphs of permutation groups, given in cycle notation or as GAP prints them.

use super::Permutation;
use super::cayley::{cayley_graph, check_order};
use super::permutation::cycles_in;
use super::stabiliser_chain::StabiliserChain;
use super::tuples::top_level;
use crate::{Error, Labels, Subject};

/// The chain stores about the square of this many numbers.
pub(super) const MOST_POINTS: usize = 8192;

/// The Cayley graph of generators such as `(1,2),(1,2,3)(4,5)`, labelled with its elements.
pub(crate) fn of_permutations(text: &str, limit: u64) -> Result<Subject, Error> {
    let mut list = text.trim().trim_end_matches(';');
    for (opening, closing) in [("group(", ')'), ("[", ']')] {
        list = list
            .strip_prefix(opening)
            .and_then(|rest| rest.strip_suffix(closing))
            .map_or(list, str::trim);
    }
    let written = top_level(list);
    let mut names: Vec<&str> = Vec::new();
    for generator in &written {
        let points = cycles_in(generator)?.concat();
        if let Some(name) = points.iter().find(|name| name.parse::<u64>().is_err()) {
            let cause = format!("{name:?} is not a whole number");
            return Err(Error::BadPermutation { text: generator.to_string(), cause });
        }
        names.extend(points);
    }
    names.sort_unstable_by_key(|name| (name.len(), *name));
    names.dedup();
    if names.len() > MOST_POINTS {
        let cause =
            format!("the generators move {} points; the limit is {MOST_POINTS}", names.len());
        return Err(Error::BadParameters(cause));
    }
    let generators: Vec<_> =
        written.iter().map(|text| Permutation::parse(text, &names)).collect::<Result<_, _>>()?;
    let chain = StabiliserChain::new(names.len(), &generators, limit)
        .map_err(|order| Error::GroupTooLarge { order, limit })?;
    check_order(chain.order(), generators.len(), limit)?;

    let (order, base) = (chain.order() as usize, chain.base());
    let (mut element, mut product) = (base.clone(), base.clone());
    let mut tables = vec![Permutation(Vec::with_capacity(order)); generators.len()];
    for g in 0..order {
        element.copy_from_slice(&base);
        chain.apply(g, &mut element);
        for (s, table) in generators.iter().zip(&mut tables) {
            product.iter_mut().zip(&element).for_each(|(out, &at)| *out = s.0[at as usize]);
            table.0.push(chain.number(&mut product) as u32);
        }
    }
    let names: Vec<String> = names.into_iter().map(String::from).collect();
    let multipliers =
        generators.iter().map(|s| s.cycles(|point| &names[point.index()])).zip(tables).collect();
    let labels = Labels::computed(move |v| {
        let mut element = Permutation::identity(names.len());
        chain.apply(v.index(), &mut element.0);
        element.cycles(|point| &names[point.index()])
    });
    cayley_graph(order, multipliers, labels, limit)
}
