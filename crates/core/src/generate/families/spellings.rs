//! The ways in which textbooks, GAP, Sage, Magma and networkx write the name of a group or a graph.

use std::collections::BTreeSet;

use crate::Error;
use crate::generate::group::{plainly, top_level};

/// A power of a group has at most this many factors, which is already far beyond any limit.
const MOST_FACTORS: usize = 130;

/// Each family, with the words for it. A word is followed by its numbers, in brackets or not.
const WORDS: [(&str, &[&str]); 23] = [
    ("symmetric", &["s", "sym", "symmetric", "symmetricgroup"]),
    ("alternating", &["a", "alt", "alternating", "alternatinggroup"]),
    ("dihedral", &["d", "dih", "dihedral"]),
    ("dicyclic", &["dic", "dicyclic"]),
    ("quaternion", &["quaternion", "quaterniongroup"]),
    ("mathieu", &["m", "mathieu", "mathieugroup"]),
    ("abelian", &["z", "c", "z/", "cyclic", "cyclicgroup", "cyclicpermutationgroup"]),
    ("abelian", &["abeliangroup"]),
    ("gl", &["gl", "generallineargroup"]),
    ("sl", &["sl", "speciallineargroup"]),
    ("pgl", &["pgl", "projectivegenerallineargroup"]),
    ("psl", &["psl", "projectivespeciallineargroup"]),
    ("pancake", &["pancake", "pancakegraph"]),
    ("bubble-sort", &["bubblesort", "bubblesortgraph"]),
    ("k", &["k", "completegraph", "completebipartitegraph", "completemultipartitegraph"]),
    ("cycle", &["cycle", "cyclegraph"]),
    ("path", &["p", "path", "pathgraph"]),
    ("hypercube", &["hypercube", "hypercubegraph", "cubegraph"]),
    ("gp", &["gp", "generalizedpetersengraph"]),
    ("circulant", &["circulant", "circulantgraph"]),
    ("kneser", &["kneser", "knesergraph"]),
    ("johnson", &["johnson", "johnsongraph"]),
    ("paley", &["paley", "paleygraph"]),
];

/// The long form of a name such as `S_5` or `SymmetricGroup(5)`: `symmetric:5`. A direct product
/// gives one for each factor, and a name that is not of this kind gives none.
pub(super) fn long_forms(name: &str) -> Result<Vec<String>, Error> {
    let name = compact(name);
    let name = name.strip_prefix("cayley:").unwrap_or(&name);
    if let Some(single) = long_form(name)? {
        return Ok(vec![single]);
    }
    let arguments = name.strip_prefix("directproduct(").and_then(|rest| rest.strip_suffix(')'));
    let mut forms = Vec::new();
    for factor in arguments.map_or_else(|| name.split('x').collect(), top_level) {
        let power = factor
            .rsplit_once('^')
            .and_then(|(base, k)| Some((base, k.trim_matches(['(', ')']).parse().ok()?)));
        let (base, count) = power.filter(|&(_, count)| count > 0).unwrap_or((factor, 1));
        let bare = base.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(base);
        let Some(form) = long_form(bare)? else { return Ok(Vec::new()) };
        forms.extend(std::iter::repeat_n(form, MOST_FACTORS.min(count)));
    }
    let moduli: Option<Vec<&str>> =
        forms.iter().map(|form| form.strip_prefix("abelian:")).collect();
    Ok(moduli.map(|moduli| vec![format!("abelian:{}", moduli.join(","))]).unwrap_or(forms))
}

/// GAP's `StructureDescription` calls a dihedral group by its order, from D8 on.
pub(super) fn note_on_dihedral(name: &str) -> Option<String> {
    let degree = |factor: &str| {
        factor.trim_matches(['(', ')']).strip_prefix('d')?.split(['^', ')']).next()?.parse().ok()
    };
    let n: u64 = compact(name)
        .split('x')
        .filter_map(degree)
        .find(|n: &u64| *n >= 8 && n.is_multiple_of(2))?;
    let order = 2 * u128::from(n);
    Some(format!(
        "D{n} is read as the group of order {order}; GAP means that of order {n}, which is dihedral:{}",
        n / 2
    ))
}

/// In lower case, without spaces, the marks of LaTeX, or the names of modules.
fn compact(name: &str) -> String {
    const PLAIN: [(&str, &str); 12] = [
        ("\\times", "x"),
        ("\\oplus", "x"),
        ("×", "x"),
        ("⊕", "x"),
        ("ℤ", "z"),
        ("ö", "o"),
        ("ü", "u"),
        ("{", "("),
        ("}", ")"),
        ("graphs.", ""),
        ("networkx.", ""),
        ("nx.", ""),
    ];
    let mut name = plainly(name).to_lowercase();
    for font in ["\\mathbb{", "\\mathrm{", "\\operatorname{"] {
        let mut parts = name.split(font);
        let first = parts.next().unwrap_or("").to_owned();
        name = parts.fold(first, |name, part| name + &part.replacen('}', "", 1));
    }
    let name = PLAIN.iter().fold(name, |name, (from, to)| name.replace(from, to));
    let is_digit = |letter: char| letter.is_ascii_digit();
    let parts = name.split(|letter: char| letter.is_whitespace() || "_'\";".contains(letter));
    // Two numbers stay two: K_3_3 is not K33.
    parts.fold(String::new(), |name, part| {
        let joint = if name.ends_with(is_digit) && part.starts_with(is_digit) { "," } else { "" };
        name + joint + part
    })
}

fn long_form(name: &str) -> Result<Option<String>, Error> {
    let (word, rest) =
        name.split_at(name.find(|c: char| !c.is_alphabetic() && c != '/').unwrap_or(name.len()));
    if ["w", "weylgroup", "coxetergroup"].contains(&word) {
        return coxeter_type(rest).transpose();
    }
    let is_gap = rest.starts_with("(ispermgroup,");
    let rest = rest.replace("ispermgroup,", "");
    // Sage may give the rank of an abelian group before its list.
    let listed = rest.split_once('[').filter(|_| word == "abeliangroup").map(|(_, list)| list);
    let rest = if word == "z/" { rest.trim_end_matches('z') } else { listed.unwrap_or(&rest) };
    let takes_nodes =
        ["completegraph", "completebipartitegraph", "cyclegraph", "pathgraph"].contains(&word);
    let numbers = if takes_nodes && rest.contains('[') { node_counts(rest) } else { numbers(rest) };
    let Some(numbers) = numbers else { return Ok(None) };
    let ambiguous = |first: String, second: String| {
        Err(Error::BadParameters(format!("the name is ambiguous: write {first}, or {second}")))
    };
    let family = WORDS.iter().find(|(_, words)| words.contains(&word)).map(|(family, _)| *family);
    Ok(Some(match (word, family, &numbers[..]) {
        ("q", _, &[n]) if n >= 8 && n % 4 == 0 => {
            let group = format!("quaternion:{n} for the quaternion group");
            return ambiguous(group, format!("hypercube:{n} for the hypercube"));
        }
        ("q", _, &[n]) => format!("hypercube:{n}"),
        // GAP takes the order of these groups, and Sage takes the n of our own names.
        ("dihedralgroup" | "dicyclicgroup", _, &[n]) => {
            let family = word.trim_end_matches("group");
            let share = if family == "dihedral" { 2 } else { 4 };
            if n % share == 0 && !is_gap {
                let gap = format!("{family}:{} for GAP's group of order {n}", n / share);
                let order = u128::from(n) * u128::from(share);
                return ambiguous(gap, format!("{family}:{n} for Sage's, of order {order}"));
            }
            format!("{family}:{}", if n % share == 0 { n / share } else { n })
        }
        ("kleinfourgroup", _, []) | ("v", _, [4]) => "abelian:2,2".into(),
        (_, Some("quaternion"), []) => "quaternion:8".into(),
        (_, _, []) => return Ok(super::famous::spelled(word.trim_end_matches("graph"))),
        // Z(6,4) and C10(1,2) mean other things than a product.
        (_, Some("abelian"), [_, _, ..]) if word != "abeliangroup" => return Ok(None),
        (_, Some(family), _) => {
            let list = Vec::from_iter(numbers.iter().map(u64::to_string)).join(",");
            format!("{family}{}{list}", if family == "k" { "" } else { ":" })
        }
        _ => return Ok(None),
    }))
}

/// The numbers of `(2,7)`, `2(7)`, `(2,GF(8))` or `(2,2^3)`. `None` if there is anything else.
fn numbers(text: &str) -> Option<Vec<u64>> {
    let is_bracketed = text.ends_with([')', ']']);
    let is_balanced = text.contains(['(', '[']) || !is_bracketed || text.ends_with("])");
    let number = |word: &str| {
        let word = word.trim_start_matches("gf").trim_start_matches('f');
        match word.split_once('^').filter(|_| is_bracketed) {
            Some((base, exponent)) => base.parse::<u64>().ok()?.checked_pow(exponent.parse().ok()?),
            None => word.parse().ok(),
        }
    };
    let words = text.split(['(', ')', '[', ']', ',']).filter(|word| !["", "gf"].contains(word));
    words.map(number).collect::<Option<_>>().filter(|_| is_balanced && !text.ends_with(','))
}

/// networkx takes a list of nodes in place of their number.
fn node_counts(arguments: &str) -> Option<Vec<u64>> {
    let count = |argument: &str| match argument.strip_prefix('[') {
        Some(list) => Some(BTreeSet::from_iter(top_level(list.strip_suffix(']')?)).len() as u64),
        None => argument.parse().ok(),
    };
    top_level(arguments.strip_prefix('(')?.strip_suffix(')')?).into_iter().map(count).collect()
}

/// From `(E7)` or Sage's `(['E',7])`.
fn coxeter_type(arguments: &str) -> Option<Result<String, Error>> {
    let inside = arguments.strip_prefix('(')?.strip_suffix(')')?;
    if !inside.trim_start_matches('[').starts_with(char::is_alphabetic) {
        return Some(Ok(format!("coxeter:{inside}")));
    }
    let diagram = match Vec::from_iter(inside.trim_matches(['[', ']']).split(','))[..] {
        // A third item makes the type affine.
        [_, _, "1" | "2" | "3"] => return Some(Err(Error::InfiniteGroup)),
        // Sage has the 5 at the last edge, and Bourbaki at the first.
        ["h", "3"] => "3,5".into(),
        ["h", "4"] => "3,3,5".into(),
        ["i", order] => order.into(),
        [letter, rank] => format!("{letter}{rank}"),
        [name] => name.into(),
        _ => return None,
    };
    Some(Ok(format!("coxeter:{diagram}")))
}
