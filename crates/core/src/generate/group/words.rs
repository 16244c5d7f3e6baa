//! Words in the generators of a group, as people write them: `x*y^-1`, `(ab)^7`, `[a,b]^8`, `a^b`.

use super::tuples::top_level;
use crate::{Error, Generator, Permutation};

/// The most letters of all the words of one text, once their powers are written out.
const MOST_LETTERS: usize = 1 << 24;
/// Brackets nest no deeper, as the parser recurses.
const MOST_DEPTH: usize = 100;

/// Generator i is the letter 2i, and its inverse 2i + 1.
pub(super) type Word = Vec<u32>;

pub(super) fn inverse(word: &[u32]) -> Word {
    word.iter().rev().map(|letter| letter ^ 1).collect()
}

/// The action of each letter: each generator, followed by its inverse.
pub(super) fn with_inverses<'a>(
    generators: impl Iterator<Item = &'a Permutation>,
) -> Vec<Permutation> {
    generators.flat_map(|generator| [generator.clone(), generator.inverse()]).collect()
}

/// `text` with superscripts, minus signs and LaTeX's marks written plainly.
pub(crate) fn plainly(text: &str) -> String {
    let mut plain = String::new();
    let mut is_raised = false;
    for letter in text.replace("**", "^").replace("\\cdot", "*").chars() {
        let find = |set: &str| set.chars().zip("0123456789-".chars()).find(|pair| pair.0 == letter);
        let raised = find("⁰¹²³⁴⁵⁶⁷⁸⁹⁻");
        if raised.is_some() && !is_raised {
            plain.push('^');
        }
        is_raised = raised.is_some();
        match raised.or_else(|| find("₀₁₂₃₄₅₆₇₈₉−")) {
            Some((_, digit)) => plain.push(digit),
            None if letter == '$' => {}
            None => plain.push(if "·⋅".contains(letter) { '*' } else { letter }),
        }
    }
    plain
}

/// The names by which the generators may be called, and how many letters have been read with them.
pub(super) struct Alphabet {
    /// The longest come first, so that `s10` is not taken for `s1`.
    names: Vec<(String, u32)>,
    letters_read: usize,
}

impl Alphabet {
    /// Each generator goes by its name, if a word can hold that.
    pub(super) fn of_names<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let names = names.zip(0..).filter(|(name, _)| is_identifier(name));
        let mut names = Vec::from_iter(names.map(|(name, index)| (name.to_owned(), index)));
        names.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        Self { names, letters_read: 0 }
    }

    /// They also go by the letters of a legend, a, b, c, where those are no names already.
    pub(super) fn with_letters(mut self, count: usize) -> Self {
        self.names.extend((0..count).map(|index| (Generator::letter(index), index as u32)));
        self.names.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        self
    }

    /// The words of a list, which has commas between them.
    pub(super) fn words(&mut self, list: &str) -> Result<Vec<Word>, Error> {
        let list = plainly(list);
        let list = list.trim().trim_start_matches(['<', '⟨']).trim_end_matches(['>', '⟩']);
        top_level(list).into_iter().map(|text| self.word(text)).collect()
    }

    pub(super) fn word(&mut self, text: &str) -> Result<Word, Error> {
        let mut parser = Parser { alphabet: self, rest: text, depth: 0 };
        let word = parser.product().and_then(|word| match parser.rest.chars().next() {
            None => Ok(word),
            Some(stray) => Err(format!("{stray:?} was not expected")),
        });
        word.map_err(|cause| Error::BadParameters(format!("{text:?} is no word: {cause}")))
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().all(|letter| letter.is_alphanumeric() || "_.".contains(letter))
}

struct Parser<'a> {
    alphabet: &'a mut Alphabet,
    rest: &'a str,
    depth: usize,
}

impl Parser<'_> {
    fn accept(&mut self, start: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(start).inspect(|rest| self.rest = rest).is_some()
    }

    fn count(&mut self, letters: usize) -> Result<(), String> {
        let read = &mut self.alphabet.letters_read;
        *read = read.saturating_add(letters);
        if *read > MOST_LETTERS {
            return Err(format!("written out, the words have more than {MOST_LETTERS} letters"));
        }
        Ok(())
    }

    fn product(&mut self) -> Result<Word, String> {
        let mut word = Word::new();
        loop {
            let is_divisor = self.accept("/");
            if !is_divisor && self.rest.chars().next().is_none_or(|next| ",)]}".contains(next)) {
                return Ok(word);
            }
            self.accept("*");
            let factor = self.power()?;
            word.extend(if is_divisor { inverse(&factor) } else { factor });
        }
    }

    fn power(&mut self) -> Result<Word, String> {
        let mut word = self.atom()?;
        // In `a2b3` the digits are exponents, but not beside generators such as s1 and s2.
        let has_digit = |(name, _): &(String, u32)| name.ends_with(|c: char| c.is_ascii_digit());
        let mut is_bare = self.rest.starts_with(|next: char| next.is_ascii_digit())
            && !self.alphabet.names.iter().any(has_digit);
        while std::mem::take(&mut is_bare) || self.accept("^") {
            word = match self.exponent() {
                Some(exponent) => {
                    let times = usize::try_from(exponent.unsigned_abs()).unwrap_or(usize::MAX);
                    self.count(word.len().saturating_mul(times))?;
                    if exponent < 0 { inverse(&word) } else { word }.repeat(times)
                }
                None => {
                    let conjugator = self.atom()?;
                    self.count(word.len() + 2 * conjugator.len())?;
                    [inverse(&conjugator), word, conjugator].concat()
                }
            };
        }
        Ok(word)
    }

    /// A whole number, bare or in brackets.
    fn exponent(&mut self) -> Option<i64> {
        let text = self.rest.trim_start();
        let (number, rest) = match text.strip_prefix(['(', '{']) {
            Some(inside) => inside.split_once([')', '}'])?,
            None => {
                let digits = text.trim_start_matches('-');
                let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
                text.split_at(text.len() - rest.len())
            }
        };
        number.trim().parse().ok().inspect(|_| self.rest = rest)
    }

    fn atom(&mut self) -> Result<Word, String> {
        if ["Comm(", "(", "[", "{"].into_iter().any(|opening| self.accept(opening)) {
            return self.bracketed();
        }
        let rest = self.rest;
        let names = &self.alphabet.names;
        // A capital that is no name is the inverse of its small letter.
        let exact = names.iter().find(|(name, _)| rest.starts_with(name)).map(|name| (name, 0));
        let capital =
            || names.iter().find(|(name, _)| rest.starts_with(&name.to_ascii_uppercase()));
        if let Some(((name, index), sign)) = exact.or_else(|| capital().map(|name| (name, 1))) {
            self.rest = &rest[name.len()..];
            return Ok(vec![2 * index + sign]);
        }
        let has_more_digits = rest.chars().nth(1).is_some_and(|next| next.is_ascii_digit());
        if !has_more_digits && ["1", "e", "id", "Id"].into_iter().any(|one| self.accept(one)) {
            return Ok(Word::new());
        }
        let mut known = Vec::from_iter(self.alphabet.names.iter().map(|(name, _)| name.as_str()));
        known.sort_unstable();
        let place = if rest.is_empty() { "the end".into() } else { format!("{rest:?}") };
        Err(format!("one of the generators {} was expected at {place}", known.join(", ")))
    }

    /// A product, or with commas a commutator: [a,b] = a⁻¹b⁻¹ab, as in GAP and Magma.
    fn bracketed(&mut self) -> Result<Word, String> {
        self.depth += 1;
        if self.depth > MOST_DEPTH {
            return Err(format!("its brackets nest deeper than {MOST_DEPTH}"));
        }
        let mut word = self.product()?;
        while self.accept(",") {
            let other = self.product()?;
            self.count(2 * (word.len() + other.len()))?;
            word = [inverse(&word), inverse(&other), word, other].concat();
        }
        self.depth -= 1;
        let is_closed = [")", "]", "}"].into_iter().any(|closing| self.accept(closing));
        if is_closed { Ok(word) } else { Err("a bracket is not closed".into()) }
    }
}
