//! How groups are written in a name, and the generators of the named families.

use super::abelian::{abelian, dihedral};
use super::cayley::check_order;
use super::lift::{bicycle, lift};
use super::matrices::{is_prime, matrices};
use super::permutation_group::of_permutations;
use super::tuples::{top_level, tuple};
use super::wallpaper::wallpaper;
use crate::{Error, Subject};

const FAMILIES: &str = "cyclic dihedral symmetric alternating sl2 psl2 heisenberg abelian matrix \
    projective wallpaper fullerene lift bicycle";

/// The long form of a usual short name, such as `s8`, `z6xz6`, `psl(2,31)` or `group(...)`, with or
/// without `cayley:` before it. `name` is in lower case.
pub(crate) fn spelled_out(name: &str) -> Option<String> {
    let short = name.strip_prefix("cayley:").unwrap_or(name);
    let is_number =
        |text: &&str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let forms = [
        ("s", "", "symmetric"),
        ("a", "", "alternating"),
        ("d", "", "dihedral"),
        ("sl(2,", ")", "sl2"),
        ("psl(2,", ")", "psl2"),
    ];
    let single = forms.into_iter().find_map(|(start, end, family)| {
        let number = short.strip_prefix(start)?.strip_suffix(end).filter(is_number)?;
        Some(format!("{family}:{number}"))
    });
    let factors: Option<Vec<&str>> = short
        .split(['x', '×'])
        .map(|factor| factor.strip_prefix(['z', 'c']).filter(is_number))
        .collect();
    let product = factors.map(|factors| format!("abelian:{}", factors.join(",")));
    single.or(product).or_else(|| short.starts_with("group(").then(|| format!("cayley:{short}")))
}

/// The member of a family of groups or lifts; `None` if `family` is not one.
pub(crate) fn family(family: &str, text: &str, limit: u64) -> Option<Result<Subject, Error>> {
    FAMILIES.split_whitespace().any(|known| known == family).then(|| member(family, text, limit))
}

fn member(family: &str, text: &str, limit: u64) -> Result<Subject, Error> {
    let (kind, text) =
        text.split_once(',').filter(|_| family == "wallpaper").unwrap_or(("p2", text));
    let (sizes, list) =
        text.split_once(':').map_or((text, None), |(sizes, list)| (sizes, Some(list)));
    let size = |word: &str| {
        let size = word.trim().parse().ok().filter(|&size: &usize| size > 0);
        size.ok_or_else(|| Error::BadParameters(format!("{word:?} is no whole number above 0")))
    };
    let sizes: Vec<usize> = sizes.split(',').map(size).collect::<Result<_, _>>()?;
    match (family, &sizes[..], list) {
        ("cyclic", [_], _) | ("abelian", ..) => {
            abelian(sizes, list.map(number_lists).transpose()?, limit)
        }
        ("dihedral", &[n], None) => dihedral(n, limit),
        ("symmetric" | "alternating", &[n], None) => {
            let is_even = family == "alternating";
            let order = (2 + usize::from(is_even)..=n.min(40))
                .fold(1u128, |order, k| order.saturating_mul(k as u128));
            check_order(order, 2, limit)?;
            let cycle = |first: usize, last: usize| {
                if first < last && last <= n {
                    tuple(&Vec::from_iter(first..=last))
                } else {
                    "()".into()
                }
            };
            let (short, start) = if is_even { (3, 2 - n % 2) } else { (2, 1) };
            of_permutations(&format!("{},{}", cycle(1, short), cycle(start, n)), limit)
        }
        ("sl2" | "psl2", &[p], None) if !is_prime(p as u64) => {
            Err(Error::BadParameters(format!("{p} is no prime")))
        }
        ("sl2" | "psl2", &[p], None) => {
            let order = (p as u128).saturating_pow(3) - p as u128;
            check_order(if family == "psl2" && p > 2 { order / 2 } else { order }, 2, limit)?;
            matrices(p, &[vec![1, 1, 0, 1], vec![0, -1, 1, 0]], family == "psl2", limit)
        }
        ("heisenberg", &[p], None) => {
            check_order((p as u128).saturating_pow(3), 2, limit)?;
            let elementary = [vec![1, 1, 0, 0, 1, 0, 0, 0, 1], vec![1, 0, 0, 0, 1, 1, 0, 0, 1]];
            matrices(p, &elementary, false, limit)
        }
        ("matrix" | "projective", &[p], Some(list)) => {
            matrices(p, &number_lists(list)?, family == "projective", limit)
        }
        ("wallpaper" | "fullerene", &[m, n], None) => wallpaper(kind, [m, n], limit),
        ("lift", &[m, n], Some(list)) => lift([m, n], &number_lists(list)?, limit),
        ("bicycle", &[m, n], Some(polynomials)) => bicycle([m, n], polynomials, limit),
        _ => Err(Error::BadParameters("the number of parameters is wrong".into())),
    }
}

/// The numbers of each tuple or matrix in a list.
fn number_lists(text: &str) -> Result<Vec<Vec<i64>>, Error> {
    let number = |word: &str| {
        word.parse().map_err(|_| Error::BadParameters(format!("{word:?} is no whole number")))
    };
    let numbers = |item: &str| {
        let words = item.split(['(', ')', '[', ']', ',', ' ']);
        words.filter(|word| !word.is_empty()).map(number).collect()
    };
    top_level(text).into_iter().map(numbers).collect()
}
