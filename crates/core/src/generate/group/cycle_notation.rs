//! Lists of permutations, as textbooks, GAP, Sage, SymPy, Magma and Mathematica write them.
//!
//! A permutation is a product of cycles, or the list of its images from 0 or from 1.

use super::tuples::top_level;
use crate::Error;
use crate::group::permutation::cycles_in;

/// A permutation as its cycles of points.
pub(super) type Cycles = Vec<Vec<u64>>;

/// The permutations of a list such as `(1,2),(1,2,3)` or `Group([ (1,2), (1,2,3) ])`.
pub(super) fn permutations(text: &str) -> Result<Vec<Cycles>, Error> {
    let text = text.replace(['\'', '"'], "").replace('{', "[").replace('}', "]");
    let mut list = text.trim().trim_end_matches(';');
    // Magma has the degree, or the symmetric group, before a bar.
    if let Some((_, generators)) = list.split_once('|') {
        list = generators.trim_end_matches(['>', ' ']);
    }
    list = list.trim_start_matches(['<', '⟨']).trim_end_matches(['>', '⟩']).trim();
    let (name, rest) = name_and_rest(list);
    if name.to_lowercase().contains("group") {
        list = inside(rest).unwrap_or(rest);
    }
    if list.starts_with('[') {
        list = inside(list).filter(|inner| inner.contains(['(', '['])).unwrap_or(list);
    }
    top_level(list).into_iter().map(permutation).collect()
}

/// Splits off a word such as `Permutation` before the first bracket.
fn name_and_rest(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_alphabetic() || " ._".contains(c));
    text.split_at(text.len() - rest.len())
}

/// What stands in the brackets, if one pair encloses all of `text`.
fn inside(text: &str) -> Option<&str> {
    let inner = text.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?;
    let mut depth = 0i64;
    let stays_inside = inner.chars().all(|letter| {
        depth += i64::from("([".contains(letter)) - i64::from(")]".contains(letter));
        depth >= 0
    });
    stays_inside.then(|| inner.trim())
}

fn permutation(written: &str) -> Result<Cycles, Error> {
    let refuse = |cause: String| Error::BadPermutation { text: written.into(), cause };
    let number =
        |word: &str| word.parse().map_err(|_| refuse(format!("{word:?} is not a whole number")));
    let (name, mut text) = name_and_rest(written);
    if !name.is_empty() {
        text = inside(text).filter(|inner| inner.starts_with(['(', '['])).unwrap_or(text);
    }
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '[') && !text[1..].contains(['(', '['])
    {
        let words = text.split(['[', ']', ',', ' ']).filter(|word| !word.is_empty());
        let images = match Vec::from_iter(words)[..] {
            [digits] if digits.is_ascii() => single_digits(digits).map(number).collect(),
            ref words => words.iter().copied().map(number).collect::<Result<Vec<u64>, _>>(),
        };
        let cause = "write cycles, as in (1,2,3), or each image once, as in [2,3,1]";
        return of_images(&images?).ok_or_else(|| refuse(cause.into()));
    }
    // Sage and Mathematica have a list of cycles.
    let listed = inside(text)
        .filter(|_| text.starts_with('['))
        .map(|cycles| top_level(cycles).concat().replace('[', "(").replace(']', ")"));
    let cycles = cycles_in(listed.as_deref().unwrap_or(text))?;
    // SymPy begins with its highest point, as a cycle of its own, and has spaces between points.
    let is_sympy = !name.is_empty() || (!text.contains(',') && cycles.iter().any(|c| c.len() > 1));
    let points = |cycle: &Vec<&str>| match cycle[..] {
        [digits] if !is_sympy && lacks_commas(digits, &cycles) => {
            single_digits(digits).map(number).collect()
        }
        _ => cycle.iter().copied().filter(|word| !word.is_empty()).map(number).collect(),
    };
    cycles.iter().map(points).collect()
}

fn single_digits(digits: &str) -> impl Iterator<Item = &str> {
    (0..digits.len()).map(|index| &digits[index..=index])
}

/// Whether the cycle `(word)` is a textbook's, such as (12), and not a fixed point such as the last
/// of (1,2)(3)...(10).
fn lacks_commas(word: &str, cycles: &[Vec<&str>]) -> bool {
    let is_elsewhere = |digit| cycles.iter().any(|cycle| cycle.len() > 1 && cycle.contains(&digit));
    let has_high_points = cycles.iter().filter(|c| c.len() > 1).flatten().any(|p| p.len() > 1);
    word.is_ascii() && !has_high_points && !single_digits(word).any(is_elsewhere)
}

fn of_images(images: &[u64]) -> Option<Cycles> {
    let first = u64::from(!images.contains(&0));
    let from_zero = images.iter().map(|image| u32::try_from(image - first).ok());
    let permutation = crate::Permutation::from_images(from_zero.collect::<Option<_>>()?)?;
    let mut cycles = Cycles::new();
    permutation.for_each_cycle(|cycle| {
        cycles.push(cycle.iter().map(|&point| u64::from(point) + first).collect());
    });
    Some(cycles)
}
