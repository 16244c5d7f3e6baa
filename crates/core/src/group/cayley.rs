//! Cayley graphs of permutation groups: g is joined to g·s, and an involution gives one edge.

use super::Permutation;
use super::chain::Chain;
use super::permutation::cycles_in;
use crate::{Error, Graph, Labels, Subject, Vertex, check_size};

/// The chain stores about the square of this many numbers.
const MOST_POINTS: usize = 8192;

/// The Cayley graph of generators such as `(1,2),(1,2,3)(4,5)`, labelled with its elements.
pub(crate) fn cayley_graph(text: &str, limit: u64) -> Result<Subject, Error> {
    let written = split_generators(text);
    let mut names: Vec<&str> = Vec::new();
    for generator in &written {
        names.extend(cycles_in(generator)?.concat());
    }
    if let Some(name) = names.iter().find(|name| name.parse::<u64>().is_err()) {
        let cause = format!("{name:?} is not a whole number");
        return Err(Error::BadPermutation { text: text.into(), cause });
    }
    names.sort_unstable_by_key(|name| (name.len(), *name));
    names.dedup();
    if names.len() > MOST_POINTS {
        let cause =
            format!("the generators move {} points; the limit is {MOST_POINTS}", names.len());
        return Err(Error::BadParameters(cause));
    }
    let mut generators: Vec<Permutation> = Vec::new();
    for text in written {
        let new = Permutation::parse(text, &names)?;
        if !new.is_identity() && !generators.contains(&new) && !generators.contains(&new.inverse())
        {
            generators.push(new);
        }
    }

    let involutions: Vec<bool> = generators.iter().map(|s| s.order() == Some(2)).collect();
    let degree: u128 = involutions.iter().map(|&involution| 2 - u128::from(involution)).sum();
    let chain = Chain::new(names.len(), &generators, limit);
    let order = chain.as_ref().map_or_else(|&order| order, Chain::order);
    check_size(order, order.saturating_mul(degree) / 2, limit)?;
    let chain = chain.map_err(|size| Error::TooLarge { size, limit })?;

    let base = chain.base();
    let (mut element, mut product) = (base.clone(), base.clone());
    let mut edges = Vec::with_capacity((order * degree / 2) as usize);
    for g in 0..order as usize {
        element.copy_from_slice(&base);
        chain.apply(g, &mut element);
        for (s, &involution) in generators.iter().zip(&involutions) {
            product.iter_mut().zip(&element).for_each(|(out, &at)| *out = s.0[at as usize]);
            let next = chain.number(&mut product);
            if !involution || g < next {
                edges.push([g, next].map(Vertex::new));
            }
        }
    }
    let names: Vec<String> = names.into_iter().map(String::from).collect();
    let labels = Labels::computed(move |v| {
        let mut element = Permutation::identity(names.len());
        chain.apply(v.index(), &mut element.0);
        cycle_notation(&element, &names)
    });
    Ok(Subject { labels, ..Graph::from_ends(order as usize, edges).into() })
}

/// Splits at the commas that stand outside brackets.
fn split_generators(text: &str) -> Vec<&str> {
    let mut inside = false;
    let between = |letter| {
        inside = letter == '(' || (inside && letter != ')');
        letter == ',' && !inside
    };
    text.split(between).collect()
}

fn cycle_notation(element: &Permutation, names: &[String]) -> String {
    let mut text = String::new();
    element.for_each_cycle(|cycle| {
        if cycle.len() > 1 {
            let points: Vec<&str> = cycle.iter().map(|&p| names[p as usize].as_str()).collect();
            text += &format!("({})", points.join(","));
        }
    });
    if text.is_empty() { "()".into() } else { text }
}
