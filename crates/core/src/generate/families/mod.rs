//! Graphs by name: famous ones, and families with parameters.

mod classic;
mod famous;
mod lattice;
mod nets;
mod spellings;
mod subsets;

use super::group::{self, Definition, PermutationGroup, Presentation};
use crate::{Error, Subject};
use lattice::Tiling;
pub use nets::net_names;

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
    "kneser:N,K",
    "bipartite-kneser:N,K",
    "johnson:N,K",
    "paley:Q",
    "lcf:[5,-5]^7",
    "cayley:(1,2),(1,2,3)",
    "cyclic:N",
    "dihedral:N",
    "symmetric:N",
    "alternating:N",
    "dicyclic:N",
    "quaternion:ORDER",
    "mathieu:N",
    "pancake:N",
    "star:N",
    "bubble-sort:N",
    "burnt-pancake:N",
    "lrx:N",
    "top-spin:N",
    "rubik:N",
    "lps:P,Q",
    "coxeter:5,3",
    "sl2:P",
    "psl2:P",
    "gl:N,Q",
    "sl:N,Q",
    "pgl:N,Q",
    "psl:N,Q",
    "heisenberg:P",
    "abelian:M,N,...[:(1,0),(1,1),...]",
    "matrix:P:[[1,1],[0,1]],...",
    "projective:P:[[1,1],[0,1]],...",
    "wallpaper:p6,M,N",
    "fullerene:M,N",
    "lift:M,N[,TWIST]:(U,V,A,B),...",
    "bicycle:M,N[,TWIST]:x3+y+y2,y3+x+x2",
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
    build(name, limit, true)
}

/// The same as [`named`], but with no embedding, which is quicker for a large lattice.
pub fn named_graph(name: &str, limit: u64) -> Result<Subject, Error> {
    build(name, limit, false)
}

/// The Schreier graph of the group called `name`, on the right cosets of the subgroup that `words`
/// generate. A presentation or a permutation group is not listed, so it may be far beyond `limit`.
///
/// ```
/// use toroidal_core::{DEFAULT_SIZE_LIMIT, named_schreier_graph};
/// let cosets = named_schreier_graph("<a,b | a^2, b^3, (ab)^5>", "b", DEFAULT_SIZE_LIMIT)?;
/// assert_eq!(cosets.graph.vertex_count(), 20);
/// # Ok::<(), toroidal_core::Error>(())
/// ```
pub fn named_schreier_graph(name: &str, words: &str, limit: u64) -> Result<Subject, Error> {
    Ok(called(name, define(name, limit, false)?.schreier_graph(words, limit)?))
}

/// The same as [`named`], but a permutation group with more than `most_listed` elements is not listed,
/// and may have any order: see [`Subject::unlisted_group`].
pub fn named_group(name: &str, most_listed: u64, limit: u64) -> Result<Subject, Error> {
    let subject = match define(name, limit, true)? {
        Definition::Permutations(group) => group.listed_up_to(most_listed, limit),
        other => other.graph(limit),
    };
    Ok(called(name, subject?))
}

/// The group called `name`, not listed if it is one of permutations or matrices, or a presentation beyond `limit`.
/// With `words`, the subject is the cosets of the subgroup that they generate.
pub fn named_unlisted(name: &str, words: Option<&str>, limit: u64) -> Result<Subject, Error> {
    Ok(called(name, define(name, limit, false)?.unlisted(words, limit)?))
}

fn build(name: &str, limit: u64, with_map: bool) -> Result<Subject, Error> {
    Ok(called(name, define(name, limit, with_map)?.graph(limit)?))
}

fn called(name: &str, mut subject: Subject) -> Subject {
    subject.notes.extend(spellings::note_on_dihedral(name));
    Subject { name: Some(name.into()), ..subject }
}

fn define(name: &str, limit: u64, with_map: bool) -> Result<Definition, Error> {
    // Only here does the case of letters matter.
    if let Some(presentation) = Presentation::parse(name) {
        return presentation.map(Definition::Presentation);
    }
    let forms = spellings::long_forms(name).map_err(|cause| {
        if cause == Error::InfiniteGroup {
            cause
        } else {
            Error::BadParameters(format!("{name}: {cause}"))
        }
    })?;
    let of_form = |form: &str| of_long_form(name, form, limit, with_map);
    match &forms[..] {
        [] => of_form(&name.trim().to_lowercase().replace(['_', '–'], "-")),
        [form] => of_form(form),
        [first, others @ ..] => {
            group::direct_product(first, others, of_form, limit).map(Into::into)
        }
    }
}

/// Whether a name without a family is a list of permutations, or a call that makes a group of them.
fn holds_permutations(key: &str) -> bool {
    let calls = ["group(", "groupbygenerators(", "permutation", "sub<", "<(", "⟨(", "("];
    calls.iter().any(|call| key.replace(' ', "").starts_with(call)) && key.contains(['(', '['])
}

fn of_long_form(name: &str, key: &str, limit: u64, with_map: bool) -> Result<Definition, Error> {
    let permutations = |text| PermutationGroup::parse(text).map(Definition::Permutations);
    let key = key.replace('ö', "o").replace('ü', "u");
    let graph = match (key.split_once(':'), key.strip_prefix('k')) {
        (Some(("cayley", generators)), _) => return permutations(generators),
        (Some((family, parameters)), _) => {
            let family = family.trim().replace("bubblesort", "bubble-sort");
            return family_member(name, &family, parameters, limit, with_map);
        }
        _ if key.starts_with('[') && key.contains("]^") => {
            return family_member(name, "lcf", &key, limit, with_map);
        }
        _ if let Some(net) = nets::find(&key) => return Ok(net?.subject([1, 1], limit)?.into()),
        _ if holds_permutations(&key) => return permutations(&key),
        (_, Some(parts)) if parts.starts_with(|c: char| c.is_ascii_digit()) => {
            classic::complete(&numbers(parts).map_err(|_| Error::UnknownName(name.into()))?, limit)?
        }
        _ => famous::find(&key).ok_or_else(|| Error::UnknownName(name.into()))??,
    };
    Ok(Subject::from(graph).into())
}

fn family_member(
    name: &str,
    family: &str,
    text: &str,
    limit: u64,
    with_map: bool,
) -> Result<Definition, Error> {
    let usage = FAMILIES.iter().find(|usage| usage.split_once(':').is_some_and(|u| u.0 == family));
    let usage = usage.ok_or_else(|| Error::UnknownName(name.into()))?;
    let misuse = |cause: &str| Error::BadParameters(format!("{name}: {cause}; write {usage}"));
    let explained = |error| match error {
        Error::BadParameters(cause) => misuse(&cause),
        other => other,
    };
    if let Some(made) = group::family(family, text, limit) {
        return made.map_err(explained);
    } else if family == "lcf" {
        return Ok(Subject::from(classic::lcf(text, limit).map_err(explained)?).into());
    }
    let parameters = numbers(text).map_err(|bad| misuse(&format!("{bad:?} is no whole number")))?;
    let tiling = [("grid", Tiling::SQUARES), ("tri", Tiling::TRIANGLES), ("hex", Tiling::HEXAGONS)];
    let tiling = tiling.into_iter().find(|(word, _)| *word == family).map(|(_, tiling)| tiling);
    let subject: Subject = match (family, tiling, parameters.as_slice()) {
        (_, _, &[0, ..]) | (_, Some(_), &[_, 0, ..]) => return Err(misuse("a size is 0")),
        (_, Some(tiling), &[m, n]) => tiling.on_torus([m, n, 0], limit, with_map)?,
        (_, Some(tiling), &[m, n, twist]) => tiling.on_torus([m, n, twist], limit, with_map)?,
        ("gp", _, &[n, k]) if n < 3 || k % n == 0 => {
            return Err(misuse("N must be at least 3, and K no multiple of it"));
        }
        ("gp", _, &[n, k]) => classic::generalised_petersen(n, k, limit)?.into(),
        ("circulant", _, &[n, ref steps @ ..]) if !steps.is_empty() => {
            classic::circulant(n, steps, limit)?
        }
        ("ccc", _, &[1 | 2]) => return Err(misuse("N must be at least 3")),
        ("ccc", _, &[n]) => classic::cube_connected_cycles(n, limit)?.into(),
        ("kneser" | "bipartite-kneser" | "johnson", _, &[n, k]) if k == 0 || k > n => {
            return Err(misuse("K must be from 1 to N"));
        }
        ("bipartite-kneser", _, &[n, k]) if k >= n - k => {
            return Err(misuse("K must be less than N/2"));
        }
        ("kneser", _, &[n, k]) => subsets::intersecting(n, k, 0, false, limit)?,
        ("bipartite-kneser", _, &[n, k]) => subsets::intersecting(n, k, 0, true, limit)?,
        ("johnson", _, &[n, k]) => subsets::intersecting(n, k, k - 1, false, limit)?,
        ("paley", _, &[order]) => classic::paley(order, limit).map_err(explained)?.into(),
        ("cycle", _, &[n]) => classic::path(n, true, limit)?.into(),
        ("path", _, &[n]) => classic::path(n, false, limit)?.into(),
        ("hypercube", _, &[n]) => classic::hypercube(n, limit)?.into(),
        _ => return Err(misuse("the number of parameters is wrong")),
    };
    Ok(subject.into())
}

fn numbers(text: &str) -> Result<Vec<usize>, &str> {
    text.split(',').map(|word| word.trim().parse().map_err(|_| word)).collect()
}
