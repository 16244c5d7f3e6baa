//! Lifts of a small graph over Z_m × Z_n or a twisted torus, and the Tanner graphs of bivariate bicycle codes.

use super::tuples::tuple;
use super::words::plainly;
use crate::net::Lattice;
use crate::{Colouring, Error, Generator, Net, Subject};

/// An edge of the small graph: each copy of its tail is joined to its head, `voltage` further on.
struct VoltageEdge {
    ends: [usize; 2],
    voltage: [i64; 2],
    colour: Generator,
}

/// `edges` are `(u, v, a, b)`, with the vertices numbered from 0.
pub(super) fn lift(lattice: Lattice, edges: &[Vec<i64>], limit: u64) -> Result<Subject, Error> {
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
    let is_zero_used = links.iter().any(|link| link.ends.contains(&0));
    let sites = Vec::from_iter((0..count).map(|v| v.to_string()));
    let net = Net::new(sites.clone(), &shifted(&links)).ok().map(|net| net.on(lattice));
    let mut subject = Subject { net, ..lifted(lattice, sites, links, limit)? };
    if !is_zero_used {
        subject.notes.push("vertex 0 is on no edge: the vertices of a lift count from 0".into());
    }
    Ok(subject)
}

/// The checks H_X = [A | B] and H_Z = [Bᵀ | Aᵀ] on the left and right qubits, for polynomials such
/// as `x3+y+y2` or `x^3*y+1`. Their coefficients are taken mod 2.
pub(super) fn bicycle(lattice: Lattice, polynomials: &str, limit: u64) -> Result<Subject, Error> {
    const SITES: [&str; 4] = ["L", "R", "X", "Z"];
    const ROLES: [&str; 4] = ["left qubit", "right qubit", "X check", "Z check"];
    let (a, b) = polynomials
        .split_once(',')
        .ok_or_else(|| Error::BadParameters("there must be two polynomials".into()))?;
    let (mut links, mut notes) = (Vec::new(), Vec::new());
    for (side, (name, polynomial)) in [("A", a), ("B", b)].into_iter().enumerate() {
        let mut terms: Vec<(&str, [i64; 2])> = Vec::new();
        for term in polynomial.split('+').map(str::trim) {
            let step = exponents(term).ok_or_else(|| {
                Error::BadParameters(format!("{term:?} is no monomial in x and y"))
            })?;
            let is_equal = |other: &(_, _)| lattice.reduced(other.1) == lattice.reduced(step);
            match terms.iter().position(is_equal).map(|index| terms.remove(index)) {
                Some((other, _)) => {
                    notes.push(format!("{other} and {term} cancel mod 2 in {name}"))
                }
                None => terms.push((term, step)),
            }
        }
        for (term, [x, y]) in terms {
            let colour = Generator::new(format!("{term} in {name}"), false);
            links.push(VoltageEdge { ends: [2, side], voltage: [x, y], colour: colour.clone() });
            links.push(VoltageEdge { ends: [3, 1 - side], voltage: [-x, -y], colour });
        }
    }
    let code = lifted(lattice, SITES.map(String::from).into(), links, limit)?;
    Ok(Subject { notes, ..code }.with_tanner_roles(|v| ROLES[v.index() % ROLES.len()]))
}

fn exponents(term: &str) -> Option<[i64; 2]> {
    let term = plainly(term).replace(['^', '*', ' ', '(', ')', '{', '}'], "");
    let mut powers = term.split(['x', 'y']);
    matches!((powers.next()?, term.is_empty()), ("" | "1", false)).then_some(())?;
    let mut exponents = [0; 2];
    for (letter, power) in term.matches(['x', 'y']).zip(powers) {
        exponents[usize::from(letter == "y")] +=
            if power.is_empty() { 1 } else { i64::from(power.parse::<i32>().ok()?) };
    }
    Some(exponents)
}

fn shifted(links: &[VoltageEdge]) -> Vec<([usize; 2], [i64; 2])> {
    links.iter().map(|link| (link.ends, link.voltage)).collect()
}

fn lifted(
    lattice: Lattice,
    sites: Vec<String>,
    links: Vec<VoltageEdge>,
    limit: u64,
) -> Result<Subject, Error> {
    let (cover, [m, n]) = (lattice.cover(sites, &shifted(&links), limit)?, lattice.sides);
    let mut generators: Vec<Generator> = Vec::new();
    let colours = Vec::from_iter(links.into_iter().map(|link| {
        generators.extend(Some(link.colour).filter(|colour| generators.last() != Some(colour)));
        (generators.len() - 1) as u16
    }));
    let colouring = Colouring::new(&cover.graph, generators, colours.repeat(m * n).into());
    Ok(Subject { colouring, ..cover })
}
