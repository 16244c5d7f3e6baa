//! The families of groups, each with its usual generators.

use super::abelian::abelian;
use super::coxeter::coxeter;
use super::cycle_notation::Cycles;
use super::lift::{bicycle, lift};
use super::linear::linear;
use super::lps::lps;
use super::matrices::MatrixGroup;
use super::metacyclic::{dicyclic, dihedral};
use super::permutation_group::MOST_POINTS;
use super::rubik::quarter_turns;
use super::tuples::number_lists;
use super::wallpaper::wallpaper;
use super::{Definition, PermutationGroup};
use crate::net::Lattice;
use crate::{Error, Subject};

/// Each Mathieu group by its degree. M11 and M12 share two generators, and so do M23 and M24.
const MATHIEU: [(usize, &[&str]); 8] = {
    const M11: &str = "(1,2,3,4,5,6,7,8,9,10,11),(3,7,11,8)(4,10,5,6)";
    const M23: &str = "(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23),\
        (3,17,10,7,9)(4,13,14,19,5)(8,18,11,12,23)(15,20,22,21,16)";
    const OF_21: &str = "(1,4,5,9,3)(2,8,10,7,6)(12,15,16,20,14)(13,19,21,18,17)";
    [
        (9, &["(1,4,9,8)(2,5,3,6),(1,6,5,2)(3,7,9,8)"]),
        (10, &["(1,9,6,7,5)(2,10,3,8,4),(1,10,7,8)(2,9,4,6)"]),
        (11, &[M11]),
        (12, &[M11, "(1,12)(2,11)(3,6)(4,8)(5,9)(7,10)"]),
        (21, &[OF_21, "(1,21,5,12,20)(2,16,3,4,17)(6,18,7,19,15)(8,13,9,14,11)"]),
        (
            22,
            &[
                "(1,2,3,4,5,6,7,8,9,10,11)(12,13,14,15,16,17,18,19,20,21,22)",
                OF_21,
                "(1,21)(2,10,8,6)(3,13,4,17)(5,19,9,18)(11,22)(12,14,16,20)",
            ],
        ),
        (23, &[M23]),
        (24, &[M23, "(1,24)(2,23)(3,12)(4,16)(5,18)(6,10)(7,20)(8,14)(9,21)(11,17)(13,22)(15,19)"]),
    ]
};

const OF_PERMUTATIONS: &str = "symmetric alternating pancake star bubble-sort mathieu lrx top-spin \
    burnt-pancake rubik";
const OF_MATRICES: &str = "sl2 psl2 gl sl pgl psl heisenberg matrix projective lps";
const LISTED: &str = "cyclic dihedral dicyclic quaternion abelian wallpaper fullerene lift bicycle";

/// The member of a family of groups or lifts; `None` if `family` is not one.
pub(crate) fn family(family: &str, text: &str, limit: u64) -> Option<Result<Definition, Error>> {
    let is_among = |families: &str| families.split_whitespace().any(|known| known == family);
    if family == "coxeter" {
        Some(coxeter(text).map(Definition::Presentation))
    } else if is_among(OF_PERMUTATIONS) {
        Some(size(text).and_then(|n| of_degree(family, n, limit)).map(Definition::Permutations))
    } else if is_among(OF_MATRICES) {
        Some(of_matrices(family, text, limit).map(Definition::Matrices))
    } else {
        is_among(LISTED).then(|| listed(family, text, limit).map(Definition::from))
    }
}

fn size(word: &str) -> Result<usize, Error> {
    let size = word.trim().parse().ok().filter(|&size: &usize| size > 0);
    size.ok_or_else(|| Error::BadParameters(format!("{word:?} is no whole number above 0")))
}

fn of_degree(family: &str, n: usize, limit: u64) -> Result<PermutationGroup, Error> {
    if family == "mathieu" {
        let found = MATHIEU.iter().find(|(degree, _)| *degree == n);
        let unknown = || Error::BadParameters("the degrees are 9 to 12 and 21 to 24".into());
        return PermutationGroup::parse(&found.ok_or_else(unknown)?.1.join(","));
    }
    let refuse = |cause: &str| Err(Error::BadParameters(cause.into()));
    match (family, n) {
        ("rubik", 2 | 3) => return PermutationGroup::of_cycles(&quarter_turns(n as i32)),
        ("rubik", _) => return refuse("N is 2 or 3"),
        ("top-spin", ..4) => return refuse("N must be at least 4"),
        _ => {}
    }
    // This is a lower bound on the order. The least of the groups of top-spin is that of a square.
    let first_factor = match family {
        "top-spin" if n < 6 => n as u128,
        "alternating" | "top-spin" => 3,
        _ => 2,
    };
    let order = (first_factor..=n.min(40) as u128).fold(1, u128::saturating_mul);
    // The other families have about n generators, which a vast group cannot afford.
    let has_two_generators = matches!(family, "symmetric" | "alternating" | "lrx" | "top-spin");
    if n > if has_two_generators { MOST_POINTS } else { 100 } {
        return Err(Error::GroupTooLarge { order, limit });
    }
    let n = n as u64;
    let cycle = |first: u64, last: u64| vec![Vec::from_iter((first..=last).filter(|_| last <= n))];
    let generators: Vec<Cycles> = match family {
        "symmetric" => vec![cycle(1, 2), cycle(1, n)],
        "alternating" => vec![cycle(1, 3), cycle(2 - n % 2, n)],
        "pancake" => (2..=n).map(|k| (1..=k / 2).map(|i| vec![i, k + 1 - i]).collect()).collect(),
        "lrx" => vec![cycle(1, n), cycle(1, 2)],
        "top-spin" => vec![cycle(1, n), vec![vec![1, 4], vec![2, 3]]],
        // The point n + i is the other side of the pancake i.
        "burnt-pancake" => {
            (1..=n).map(|k| (1..=k).map(|i| vec![i, n + k + 1 - i]).collect()).collect()
        }
        "star" => (2..=n).map(|k| vec![vec![1, k]]).collect(),
        _ => (2..=n).map(|k| cycle(k - 1, k)).collect(),
    };
    let mut group = PermutationGroup::of_cycles(&generators)?;
    group.concrete.least_order = order;
    if family == "star" {
        group.notes.push(format!("star:{n} is the Cayley graph of S{n}; the tree is K1,{n}"));
    }
    Ok(group)
}

/// The sizes before a colon, and the list after it.
fn sizes_and_list(text: &str) -> (&str, Option<&str>) {
    text.split_once(':').map_or((text, None), |(sizes, list)| (sizes, Some(list)))
}

fn of_matrices(family: &str, text: &str, limit: u64) -> Result<MatrixGroup, Error> {
    let (sizes, list) = sizes_and_list(text);
    let sizes: Vec<usize> = sizes.split(',').map(size).collect::<Result<_, _>>()?;
    match (family, &sizes[..], list) {
        ("sl2" | "psl2", &[q], None) => linear(family.trim_end_matches('2'), 2, q as u64, limit),
        ("gl" | "sl" | "pgl" | "psl", &[n, q], None) => linear(family, n, q as u64, limit),
        ("lps", &[p, q], None) => lps(p, q),
        ("heisenberg", &[p], None) => {
            let elementary = [vec![1, 1, 0, 0, 1, 0, 0, 0, 1], vec![1, 0, 0, 0, 1, 1, 0, 0, 1]];
            let order = Some((p as u128).saturating_pow(3));
            Ok(MatrixGroup { order, ..MatrixGroup::new(p, &elementary, false)? })
        }
        ("matrix" | "projective", &[p], Some(list)) => {
            MatrixGroup::new(p, &number_lists(list)?, family == "projective")
        }
        _ => Err(wrong_count()),
    }
}

fn listed(family: &str, text: &str, limit: u64) -> Result<Subject, Error> {
    let (kind, text) =
        text.split_once(',').filter(|_| family == "wallpaper").unwrap_or(("p2", text));
    let (sizes, list) = sizes_and_list(text);
    if let ("lift" | "bicycle", Some(list)) = (family, list) {
        let lattice = lattice(sizes)?;
        return match family {
            "lift" => lift(lattice, &number_lists(list)?, limit),
            _ => bicycle(lattice, list, limit),
        };
    }
    let sizes: Vec<usize> = sizes.split(',').map(size).collect::<Result<_, _>>()?;
    match (family, &sizes[..], list) {
        ("cyclic", [_], _) | ("abelian", ..) => {
            abelian(sizes, list.map(number_lists).transpose()?, limit)
        }
        ("dihedral", &[n], None) => dihedral(n, limit),
        ("dicyclic", &[n], None) => dicyclic(n, limit),
        ("quaternion", &[order], None) if order % 4 == 0 => dicyclic(order / 4, limit),
        ("quaternion", [_], None) => {
            Err(Error::BadParameters("the order is a multiple of 4".into()))
        }
        ("wallpaper" | "fullerene", &[m, n], None) => wallpaper(kind, [m, n], limit),
        _ => Err(wrong_count()),
    }
}

fn wrong_count() -> Error {
    Error::BadParameters("the number of parameters is wrong".into())
}

/// Two sizes, and perhaps a twist, which may be 0 or negative.
fn lattice(text: &str) -> Result<Lattice, Error> {
    let (m, n, twist) = match Vec::from_iter(text.split(','))[..] {
        [m, n] => (m, n, "0"),
        [m, n, twist] => (m, n, twist.trim()),
        _ => return Err(wrong_count()),
    };
    let twist =
        twist.parse().map_err(|_| Error::BadParameters(format!("{twist:?} is no whole number")))?;
    Ok(Lattice { sides: [size(m)?, size(n)?], twist })
}
