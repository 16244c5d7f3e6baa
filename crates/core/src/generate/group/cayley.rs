//! The Cayley graph of a group: g is joined to g·s, and an involution gives one edge.
//!
//! A group comes here as one table for each generator, of g·s for every g. Elements are numbers,
//! with the identity 0, and their labels are made only when they are asked for.

use std::collections::HashMap;

use crate::{
    Colouring, Error, Generator, Graph, Labels, Permutation, Subject, Table, Vertex, check_size,
};

/// Multiplication on the right by one generator, and its name.
pub(super) type Multiplier = (String, Permutation);

/// Left multiplications are kept for at most so many generators.
const MOST_SYMMETRIES: usize = 8;

/// Refuses a group of `order` elements before its tables are made. Each generator gives at least
/// half as many edges.
pub(super) fn check_order(order: u128, generators: usize, limit: u64) -> Result<(), Error> {
    if generators > u16::MAX.into() {
        return Err(Error::BadParameters("there are too many generators".into()));
    }
    check_size(order, order.saturating_mul(generators as u128) / 2, limit)
        .map_err(|_| Error::GroupTooLarge { order, limit })
}

/// The identity is no generator, and a generator and its inverse are one.
pub(super) fn cayley_graph(
    order: usize,
    given: Vec<Multiplier>,
    labels: Labels,
    limit: u64,
) -> Result<Subject, Error> {
    let mut multipliers: Vec<Multiplier> = Vec::new();
    for (name, table) in given {
        let element = table.0[0] as usize;
        let is_known =
            |(_, known): &Multiplier| known.0[0] as usize == element || known.0[element] == 0;
        if element != 0 && !multipliers.iter().any(is_known) {
            multipliers.push((name, table));
        }
    }
    let symmetries =
        multipliers.iter().take(MOST_SYMMETRIES).map(|(_, s)| on_the_left(s.0[0], &multipliers));
    let symmetries =
        symmetries.collect::<Option<_>>().filter(|_| order == 1 || !multipliers.is_empty());
    let symmetries = symmetries
        .ok_or_else(|| Error::BadParameters("the generators do not generate the group".into()))?;
    Ok(Subject { labels, symmetries, ..coloured_graph(order, multipliers, limit)? })
}

/// Joins each of `count` points to its image under each generator. One that acts as an involution
/// gives one edge for each pair, and any other gives arrows.
pub(super) fn coloured_graph(
    count: usize,
    actions: Vec<Multiplier>,
    limit: u64,
) -> Result<Subject, Error> {
    let points = || (0..count).map(Vertex::new);
    let is_directed =
        Vec::from_iter(actions.iter().map(|(_, s)| points().any(|g| s.apply(s.apply(g)) != g)));
    let has_edge = |g: Vertex, index: usize| is_directed[index] || g <= actions[index].1.apply(g);
    let edges = || (0..actions.len()).map(|index| points().filter(|&g| has_edge(g, index)).count());
    let edge_count = edges().sum();
    check_size(count as u128, edge_count as u128, limit)?;
    let (mut ends, mut colours) = (Vec::with_capacity(edge_count), Vec::with_capacity(edge_count));
    for g in points() {
        for index in (0..actions.len()).filter(|&index| has_edge(g, index)) {
            ends.push([g, actions[index].1.apply(g)]);
            colours.push(index as u16);
        }
    }
    let generators = actions.into_iter().zip(is_directed);
    let generators = generators.map(|((name, _), arrow)| Generator::new(name, arrow)).collect();
    let graph = Graph::from_ends(count, ends);
    let colouring = Colouring::new(&graph, generators, Table::from(colours));
    Ok(Subject { colouring, ..graph.into() })
}

/// The tables that a coloured graph was made from. `None` unless each colour is a permutation.
pub(super) fn multipliers_of(
    Subject { graph, colouring, .. }: &Subject,
) -> Option<Vec<Multiplier>> {
    let (colouring, count) = (colouring.as_ref()?, graph.vertex_count());
    let generators = colouring.generators();
    (count > 0 && generators.len() * count <= graph.dart_count()).then_some(())?;
    let mut tables = vec![vec![u32::MAX; count]; generators.len()];
    for edge in graph.edges() {
        let ([tail, head], colour) = (graph.ends(edge), colouring.of(edge));
        tables[colour][tail.index()] = head.0;
        // An involution has one edge for both ways. The jump of a circulant has no arrows either, but
        // there each vertex is the tail of an edge of its own.
        if !generators[colour].is_directed && tables[colour][head.index()] == u32::MAX {
            tables[colour][head.index()] = tail.0;
        }
    }
    let named = generators.iter().zip(tables);
    named.map(|(s, table)| Some((s.name.clone(), Permutation::from_images(table)?))).collect()
}

/// Multiplication on the left by `element`, an automorphism since a·(g·s) = (a·g)·s.
/// `None` if the generators do not reach every element.
pub(super) fn on_the_left(element: u32, multipliers: &[Multiplier]) -> Option<Permutation> {
    let mut images = vec![u32::MAX; multipliers[0].1.0.len()];
    let (mut reached, mut next) = (vec![0], 0);
    images[0] = element;
    while let Some(&g) = reached.get(next) {
        next += 1;
        for (_, s) in multipliers {
            if images[s.0[g] as usize] == u32::MAX {
                images[s.0[g] as usize] = s.0[images[g] as usize];
                reached.push(s.0[g] as usize);
            }
        }
    }
    (reached.len() == images.len()).then_some(Permutation(images))
}

/// The Cayley graph of a group whose elements are packed into numbers. `times` multiplies an element
/// by a generator. The order is not known beforehand, so the group is listed until it passes `limit`.
pub(super) fn enumerated(
    identity: u128,
    names: Vec<String>,
    times: impl Fn(u128, usize) -> u128,
    label: impl Fn(u128) -> String + Send + Sync + 'static,
    limit: u64,
) -> Result<Subject, Error> {
    let (mut elements, mut numbers) = (vec![identity], HashMap::from([(identity, 0)]));
    let mut multipliers =
        Vec::from_iter(names.into_iter().map(|name| (name, Permutation(Vec::new()))));
    let mut next = 0;
    while let Some(&element) = elements.get(next) {
        next += 1;
        check_order(elements.len() as u128, multipliers.len(), limit)?;
        for (index, (_, table)) in multipliers.iter_mut().enumerate() {
            table.0.push(*numbers.entry(times(element, index)).or_insert_with_key(|&new| {
                elements.push(new);
                elements.len() as u32 - 1
            }));
        }
    }
    drop(numbers);
    cayley_graph(next, multipliers, Labels::computed(move |v| label(elements[v.index()])), limit)
}
