//! Graphs by name: famous ones, and families with parameters.

mod classic;
mod famous;
mod lattice;

use crate::group::cayley_graph;
use crate::{Error, Subject};
use lattice::Tiling;

/// How each family is written.
pub const FAMILIES: &[&str] = &[
    "KN",
    "KA,B,...",
    "grid:M,N[,TWIST]",
    "tri:M,N[,TWIST]",
    "hex:M,N[,TWIST]",
    "gp:N,K",
    "circulant:N,A,B,...",
    "ccc:N",
    "cycle:N",
    "path:N",
    "hypercube:N",
    "cayley:(1,2),(1,2,3)",
];

/// The names of the famous graphs.
pub fn famous_names() -> impl Iterator<Item = &'static str> {
    famous::GRAPHS.iter().map(|&(name, _)| name)
}

/// The graph called `name`, in any letter case, if its vertices and edges number at most `limit`.
///
/// ```
/// use toroidal_core::{DEFAULT_SIZE_LIMIT, named};
/// assert_eq!(named("K3,3", DEFAULT_SIZE_LIMIT)?.graph.edge_count(), 9);
/// # Ok::<(), toroidal_core::Error>(())
/// ```
pub fn named(name: &str, limit: u64) -> Result<Subject, Error> {
    let key = name.trim().to_lowercase().replace('ö', "o").replace('ü', "u");
    let key = key.replace(['_', '–'], "-");
    let subject = match key.split_once(':') {
        Some(("cayley", generators)) => cayley_graph(generators, limit)?,
        Some((family, parameters)) => family_member(name, family, parameters, limit)?,
        None => match key.strip_prefix('k') {
            Some(parts) if parts.starts_with(|c: char| c.is_ascii_digit()) => {
                let parts = numbers(parts).map_err(|_| Error::UnknownName(name.into()))?;
                classic::complete(&parts, limit)?.into()
            }
            _ => famous::find(&key).ok_or_else(|| Error::UnknownName(name.into()))??.into(),
        },
    };
    Ok(Subject { name: Some(name.into()), ..subject })
}

fn family_member(name: &str, family: &str, text: &str, limit: u64) -> Result<Subject, Error> {
    let usage = FAMILIES.iter().find(|usage| usage.split_once(':').is_some_and(|u| u.0 == family));
    let usage = usage.ok_or_else(|| Error::UnknownName(name.into()))?;
    let misuse = |cause: &str| Error::BadParameters(format!("{name}: {cause}; write {usage}"));
    let parameters = numbers(text).map_err(|bad| misuse(&format!("{bad:?} is no whole number")))?;
    let tiling = [("grid", Tiling::SQUARES), ("tri", Tiling::TRIANGLES), ("hex", Tiling::HEXAGONS)];
    let tiling = tiling.into_iter().find(|(word, _)| *word == family).map(|(_, tiling)| tiling);
    Ok(match (family, tiling, parameters.as_slice()) {
        (_, _, &[0, ..]) | (_, Some(_), &[_, 0, ..]) => return Err(misuse("a size is 0")),
        (_, Some(tiling), &[m, n]) => tiling.on_torus(m, n, 0, limit)?,
        (_, Some(tiling), &[m, n, twist]) => tiling.on_torus(m, n, twist, limit)?,
        ("gp", _, &[n, k]) if n < 3 || k % n == 0 => {
            return Err(misuse("N must be at least 3, and K no multiple of it"));
        }
        ("gp", _, &[n, k]) => classic::generalised_petersen(n, k, limit)?.into(),
        ("circulant", _, &[n, ref steps @ ..]) if !steps.is_empty() => {
            classic::circulant(n, steps, limit)?
        }
        ("ccc", _, &[1 | 2]) => return Err(misuse("N must be at least 3")),
        ("ccc", _, &[n]) => classic::cube_connected_cycles(n, limit)?.into(),
        ("cycle", _, &[n]) => classic::path(n, true, limit)?.into(),
        ("path", _, &[n]) => classic::path(n, false, limit)?.into(),
        ("hypercube", _, &[n]) => classic::hypercube(n, limit)?.into(),
        _ => return Err(misuse("the number of parameters is wrong")),
    })
}

fn numbers(text: &str) -> Result<Vec<usize>, &str> {
    text.split(',').map(|word| word.trim().parse().map_err(|_| word)).collect()
}
