//! Lifts of a small graph over Z_m × Z_n, and the Tanner graphs of bivariate bicycle codes.

use super::tuples::tuple;
use super::{Colouring, Generator, Permutation};
use crate::{Error, Graph, Labels, Subject, Vertex, check_size};

/// An edge of the small graph: each copy of its tail is joined to its head, `voltage` further on.
struct VoltageEdge {
    ends: [usize; 2],
    voltage: [i64; 2],
    colour: Generator,
}

/// `edges` are `(u, v, a, b)`, with the vertices numbered from 0.
pub(super) fn lift(moduli: [usize; 2], edges: &[Vec<i64>], limit: u64) -> Result<Subject, Error> {
    let link = |edge: &Vec<i64>| match edge[..] {
        [u @ 0..65_536, v @ 0..65_536, a, b] => Ok(VoltageEdge {
            ends: [u as usize, v as usize],
            voltage: [a, b],
            colour: Generator::new(tuple(edge), u == v),
        }),
        _ => Err(Error::BadParameters(format!("{} is no edge", tuple(edge)))),
    };
    let links: Vec<VoltageEdge> = edges.iter().map(link).collect::<Result<_, _>>()?;
    let count = links.iter().flat_map(|link| link.ends).max().map_or(0, |last| last + 1);
    lifted(moduli, (0..count).map(|v| v.to_string()).collect(), links, limit)
}

/// The checks H_X = [A | B] and H_Z = [Bᵀ | Aᵀ] on the left and right qubits, for polynomials such
/// as `x3+y+y2` or `x^3*y+1`.
pub(super) fn bicycle(moduli: [usize; 2], polynomials: &str, limit: u64) -> Result<Subject, Error> {
    const SITES: [&str; 4] = ["L", "R", "X", "Z"];
    let (a, b) = polynomials
        .split_once(',')
        .ok_or_else(|| Error::BadParameters("there must be two polynomials".into()))?;
    let mut links = Vec::new();
    for (side, (name, polynomial)) in [("A", a), ("B", b)].into_iter().enumerate() {
        for term in polynomial.split('+').map(str::trim) {
            let [x, y] = exponents(term).ok_or_else(|| {
                Error::BadParameters(format!("{term:?} is no monomial in x and y"))
            })?;
            let colour = Generator::new(format!("{term} in {name}"), false);
            links.push(VoltageEdge { ends: [2, side], voltage: [x, y], colour: colour.clone() });
            links.push(VoltageEdge { ends: [3, 1 - side], voltage: [-x, -y], colour });
        }
    }
    lifted(moduli, SITES.map(String::from).into(), links, limit)
}

fn exponents(term: &str) -> Option<[i64; 2]> {
    let superscripts = || "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9');
    let plain = |letter| superscripts().find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1);
    let term = String::from_iter(term.chars().map(plain).filter(|letter| !"^* ".contains(*letter)));
    let mut powers = term.split(['x', 'y']);
    matches!((powers.next()?, term.is_empty()), ("" | "1", false)).then_some(())?;
    let mut exponents = [0; 2];
    for (letter, power) in term.matches(['x', 'y']).zip(powers) {
        exponents[usize::from(letter == "y")] +=
            if power.is_empty() { 1 } else { i64::from(power.parse::<i32>().ok()?) };
    }
    Some(exponents)
}

fn lifted(
    [m, n]: [usize; 2],
    sites: Vec<String>,
    links: Vec<VoltageEdge>,
    limit: u64,
) -> Result<Subject, Error> {
    let copies = m as u128 * n as u128;
    let in_all = |count: usize| copies.saturating_mul(count as u128);
    check_size(in_all(sites.len()), in_all(links.len()), limit)?;
    let count = sites.len();
    let moved = |copy: usize, [a, b]: [i64; 2]| {
        (copy / n + a.rem_euclid(m as i64) as usize) % m * n
            + (copy + b.rem_euclid(n as i64) as usize) % n
    };
    let ends = (0..m * n).flat_map(|copy| {
        links.iter().map(move |link| {
            [copy * count + link.ends[0], moved(copy, link.voltage) * count + link.ends[1]]
                .map(Vertex::new)
        })
    });
    let graph = Graph::from_ends(m * n * count, ends);
    let image = |v: usize, step| (moved(v / count, step) * count + v % count) as u32;
    let translation = |step| Permutation((0..m * n * count).map(|v| image(v, step)).collect());
    let symmetries = vec![translation([1, 0]), translation([0, 1])];

    let mut generators: Vec<Generator> = Vec::new();
    let colours = Vec::from_iter(links.into_iter().map(|link| {
        generators.extend(Some(link.colour).filter(|colour| generators.last() != Some(colour)));
        (generators.len() - 1) as u16
    }));
    let colouring = Colouring::new(&graph, generators, colours.repeat(m * n).into());
    let labels = Labels::computed(move |v| {
        format!("{}({},{})", sites[v.index() % count], v.index() / count / n, v.index() / count % n)
    });
    Ok(Subject { labels, symmetries, colouring, ..graph.into() })
}
