//! The words that faces spell, as text.

use std::collections::HashMap;

use crate::{Colouring, Dart, Generator, Map};

impl Colouring {
    /// A word, as in `a b^-1`.
    pub(crate) fn spelled(&self, word: &[u32], separator: &str) -> String {
        let letter = |&letter: &u32| {
            let index = letter as usize / 2;
            let name = if self.is_lettered() {
                Generator::letter(index)
            } else {
                self.generators()[index].name.clone()
            };
            if letter % 2 == 0 { name } else { name + "^-1" }
        };
        Vec::from_iter(word.iter().map(letter)).join(separator)
    }

    /// The same with powers, as in `a^2 b^-3`. The empty word is `1`.
    #[doc(hidden)]
    pub fn in_powers(&self, word: &[u32]) -> String {
        let power = |run: &[u32]| match (self.spelled(&[run[0] & !1], ""), run[0] % 2, run.len()) {
            (name, 0, 1) => name,
            (name, 0, count) => format!("{name}^{count}"),
            (name, _, count) => format!("{name}^-{count}"),
        };
        if word.is_empty() {
            "1".into()
        } else {
            Vec::from_iter(word.chunk_by(u32::eq).map(power)).join(" ")
        }
    }

    /// The relation that a power of `word` gives, from its least letter and with the fewest inverses, as in
    /// `(a b)^5`. `inverse` gives that of a letter.
    pub(crate) fn relation(
        &self,
        word: &[u32],
        exponent: u64,
        inverse: impl Fn(u32) -> u32,
    ) -> String {
        let count = word.len();
        let is_period = |period: &usize| {
            count.is_multiple_of(*period) && word[*period..] == word[..count - period]
        };
        let period = (1..count).find(is_period).unwrap_or(count);
        let both = [
            word[..period].to_vec(),
            word[..period].iter().rev().map(|&own| inverse(own)).collect(),
        ];
        let turns = both.iter().flat_map(|own| {
            (0..period.min(64)).map(|start| [&own[start..], &own[..start]].concat())
        });
        let least = turns
            .min_by_key(|own| (own.iter().filter(|&letter| letter % 2 == 1).count(), own.clone()));
        let text = self.spelled(&least.unwrap_or_default(), " ");
        match (period, exponent.saturating_mul((count / period) as u64)) {
            (_, 1) => text,
            (1, exponent) => format!("{text}^{exponent}"),
            (_, exponent) => format!("({text})^{exponent}"),
        }
    }

    /// The different relations that the faces of `map` spell, and the index of each face's. `None` if
    /// there are more than `most`.
    #[doc(hidden)]
    pub fn relations(&self, map: &Map, most: usize) -> Option<(Vec<String>, Vec<usize>)> {
        let is_directed = |letter: u32| self.generators()[letter as usize / 2].is_directed;
        let inverse = |letter: u32| letter ^ u32::from(is_directed(letter));
        let (mut texts, mut known, mut indices) = (Vec::new(), HashMap::new(), Vec::new());
        for face in map.faces() {
            let letter = |dart: Dart| {
                let own = 2 * self.of(dart.edge()) as u32;
                if dart.is_forward() { own } else { inverse(own) }
            };
            let index = *known
                .entry(Vec::from_iter(map.boundary(face).map(letter)))
                .or_insert_with_key(|word| {
                    let text = self.relation(word, 1, inverse);
                    texts.iter().position(|own| *own == text).unwrap_or_else(|| {
                        texts.push(text);
                        texts.len() - 1
                    })
                });
            indices.push((index < most).then_some(index)?);
        }
        Some((texts, indices))
    }
}
