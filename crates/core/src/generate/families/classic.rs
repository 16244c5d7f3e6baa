//! The families that come with no embedding.

use crate::group::finite_field::{MOST_TABLED, Scalars};
use crate::{Colouring, Error, Generator, Graph, Permutation, Subject, check_size};

/// K_n for one number; for several, the complete multipartite graph with parts of those sizes.
pub(super) fn complete(parts: &[usize], limit: u64) -> Result<Graph, Error> {
    let total: u128 = parts.iter().map(|&size| size as u128).sum();
    let pairs = |size: u128| size.saturating_mul(size.saturating_sub(1)) / 2;
    let inner = parts.iter().fold(0u128, |sum, &size| sum.saturating_add(pairs(size as u128)));
    let edges = if parts.len() == 1 { inner } else { pairs(total).saturating_sub(inner) };
    check_size(total, edges, limit)?;
    let parts = if let &[n] = parts { &vec![1; n] } else { parts };
    let mut edges = Vec::new();
    let mut start = 0;
    for size in parts {
        edges.extend((start..start + size).flat_map(|v| (0..start).map(move |u| (u, v))));
        start += size;
    }
    Graph::new(start, edges)
}

/// The edges from each `i` to `i + step` mod `n`. A half turn gives each edge once.
pub(super) fn ring(n: usize, step: usize) -> impl Iterator<Item = (usize, usize)> {
    let step = step % n;
    (0..if 2 * step == n { step } else { n }).map(move |i| (i, (i + step) % n))
}

pub(super) fn generalised_petersen(n: usize, k: usize, limit: u64) -> Result<Graph, Error> {
    check_size(2 * n as u128, 3 * n as u128, limit)?;
    let spokes = (0..n).map(|i| (i, n + i));
    Graph::new(2 * n, ring(n, 1).chain(spokes).chain(ring(n, k).map(|(i, j)| (n + i, n + j))))
}

/// A step and its negative are one step.
pub(super) fn circulant(n: usize, steps: &[usize], limit: u64) -> Result<Subject, Error> {
    let mut distinct: Vec<usize> = steps.iter().map(|step| (step % n).min(n - step % n)).collect();
    distinct.sort_unstable();
    distinct.dedup();
    check_size(n as u128, n as u128 * distinct.len() as u128, limit)?;
    let graph = Graph::new(n, distinct.iter().flat_map(|&step| ring(n, step)))?;
    let turn = Permutation((0..n).map(|i| ((i + 1) % n) as u32).collect());
    let jumps = distinct.iter().map(|step| Generator::new(format!("jump {step}"), false));
    let colours = (0..=u16::MAX)
        .zip(&distinct)
        .flat_map(|(colour, &step)| ring(n, step).map(move |_| colour));
    let colouring = Colouring::new(&graph, jumps.collect(), colours.collect());
    Ok(Subject { symmetries: vec![turn], colouring, ..graph.into() })
}

/// The elements of a field, joined where they differ by a square.
pub(super) fn paley(order: usize, limit: u64) -> Result<Graph, Error> {
    check_size(order as u128, order as u128 * order as u128 / 4, limit)?;
    let field = Scalars::field(order as u64).filter(|_| order % 4 == 1).ok_or_else(|| {
        Error::BadParameters(format!(
            "Q must be 1 mod 4, and a prime, or a power of one up to {MOST_TABLED}"
        ))
    })?;
    let squares =
        std::collections::BTreeSet::from_iter((1..field.count).map(|x| field.multiply(x, x)));
    let pairs = (0..field.count).flat_map(|x| squares.iter().map(move |&square| (x, square)));
    let edges = pairs.map(|(x, square)| (x as usize, field.add(x, square) as usize));
    Graph::new(order, edges.filter(|(x, y)| x < y))
}

/// A Hamiltonian cycle with the chords of Lederberg, Coxeter and Frucht's notation, as in `[5,-5]^7`.
pub(super) fn lcf(code: &str, limit: u64) -> Result<Graph, Error> {
    let refusal = |cause: String| Error::BadParameters(cause);
    let code = code.replace([' ', '{', '}', '['], "").replace('−', "-");
    let (list, power) = code.split_once(']').or(code.split_once('^')).unwrap_or((&code, ""));
    let power = if power.is_empty() { "1" } else { power.trim_start_matches('^') };
    let misfit = |word: &str| refusal(format!("{word:?} is no whole number"));
    let jumps = list.split(',').map(|word| word.parse::<i32>().map_err(|_| misfit(word)));
    let (jumps, repeats) =
        (jumps.collect::<Result<Vec<_>, _>>()?, power.parse::<u32>().map_err(|_| misfit(power))?);
    let n = jumps.len() as u128 * u128::from(repeats);
    check_size(n, 3 * n / 2, limit)?;
    let n = n as usize;
    let end =
        |i: usize| (i as i64 + i64::from(jumps[i % jumps.len()])).rem_euclid(n as i64) as usize;
    if let Some(i) = (0..n).find(|&i| end(i) == i || end(end(i)) != i) {
        return Err(refusal(format!("the chord from vertex {i} has no other end that leads back")));
    }
    Graph::new(
        n,
        (0..n).map(|i| (i, (i + 1) % n)).chain((0..n).map(|i| (i, end(i))).filter(|(i, j)| i < j)),
    )
}

pub(super) fn path(n: usize, closed: bool, limit: u64) -> Result<Graph, Error> {
    check_size(n as u128, n as u128, limit)?;
    Graph::new(n, (0..n - usize::from(!closed)).map(|i| (i, (i + 1) % n)))
}

fn cube_corners(dimension: usize) -> u128 {
    2u128.saturating_pow(dimension.min(128) as u32)
}

/// Each edge of the cube, as its lower corner and its axis.
fn cube_edges(dimension: usize) -> impl Iterator<Item = (usize, usize)> {
    let all = (0..1 << dimension).flat_map(move |c| (0..dimension).map(move |axis| (c, axis)));
    all.filter(|(corner, axis)| corner >> axis & 1 == 0)
}

pub(super) fn hypercube(n: usize, limit: u64) -> Result<Graph, Error> {
    check_size(cube_corners(n), cube_corners(n - 1).saturating_mul(n as u128), limit)?;
    Graph::new(1 << n, cube_edges(n).map(|(corner, axis)| (corner, corner | 1 << axis)))
}

pub(super) fn cube_connected_cycles(n: usize, limit: u64) -> Result<Graph, Error> {
    let vertices = cube_corners(n).saturating_mul(n as u128);
    check_size(vertices, (vertices / 2).saturating_mul(3), limit)?;
    let cycles = (0..1 << n).flat_map(|c| ring(n, 1).map(move |(i, j)| (c * n + i, c * n + j)));
    let links = cube_edges(n).map(|(c, axis)| (c * n + axis, (c | 1 << axis) * n + axis));
    Graph::new(n << n, cycles.chain(links))
}
