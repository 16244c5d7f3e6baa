//! The generators of a coloured graph as letters that act on its vertices, and the walks of words.

use super::cayley::{Multiplier, multipliers_of};
use super::words::{Alphabet, Word, with_inverses};
use super::{Colouring, Permutation};
use crate::{Edge, Error, Subject, Vertex};

pub(super) struct Letters {
    pub(super) multipliers: Vec<Multiplier>,
    /// Each generator, followed by its inverse.
    pub(super) actions: Vec<Permutation>,
    pub(super) is_lettered: bool,
}

impl Letters {
    /// `None` unless each colour of `subject` is a permutation.
    pub(super) fn of(subject: &Subject) -> Option<Self> {
        let multipliers = multipliers_of(subject)?;
        Some(Self {
            actions: with_inverses(multipliers.iter().map(|(_, table)| table)),
            is_lettered: subject.colouring.as_ref().is_some_and(Colouring::is_lettered),
            multipliers,
        })
    }

    /// The words of a list with commas, in the letters of the legend or the names of the generators.
    pub(super) fn words(&self, list: &str) -> Result<Vec<Word>, Error> {
        let alphabet = Alphabet::of_names(self.multipliers.iter().map(|(name, _)| name.as_str()));
        alphabet.with_letters(if self.is_lettered { self.multipliers.len() } else { 0 }).words(list)
    }
}

impl Subject {
    /// The edges along which `word` leads from the identity, if this is a Cayley or a Schreier graph.
    pub fn walk(&self, word: &str) -> Result<Vec<Edge>, Error> {
        let no_group = || Error::BadParameters("a word needs the graph of a group".into());
        let (letters, colouring) =
            Letters::of(self).zip(self.colouring.as_ref()).ok_or_else(no_group)?;
        let mut edges = Vec::new();
        for word in letters.words(word)? {
            let mut at = Vertex(0);
            for letter in word.into_iter().map(|letter| letter as usize) {
                let next = letters.actions[letter].apply(at);
                let mut darts = self.graph.darts_with_heads(at);
                let own = darts
                    .find(|&(dart, head)| head == next && colouring.of(dart.edge()) == letter / 2);
                edges.extend(own.map(|(dart, _)| dart.edge()));
                at = next;
            }
        }
        Ok(edges)
    }
}
