//! The generators of a coloured graph as letters that act on its vertices, and the walks of words.

use super::cayley::{Multiplier, multipliers_of};
use super::words::{Alphabet, Word, with_inverses};
use crate::{Colouring, Edge, Error, Permutation, Subject, Vertex};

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
        words(self.multipliers.iter().map(|(name, _)| name.as_str()), self.is_lettered, list)
    }
}

fn words<'a>(
    names: impl ExactSizeIterator<Item = &'a str> + Clone,
    is_lettered: bool,
    list: &str,
) -> Result<Vec<Word>, Error> {
    let letters = if is_lettered { names.len() } else { 0 };
    Alphabet::of_names(names).with_letters(letters).words(list)
}

impl Subject {
    /// The edges along which `word` leads from the identity, if this is a Cayley or a Schreier graph, or a
    /// part of one that holds the walk.
    pub fn walk(&self, word: &str) -> Result<Vec<Edge>, Error> {
        let refusal = |cause: &str| Error::BadParameters(cause.into());
        let colouring = self.colouring.as_ref().filter(|_| self.graph.vertex_count() > 0);
        let colouring = colouring.ok_or_else(|| refusal("a word needs the graph of a group"))?;
        let (generators, mut edges) = (colouring.generators(), Vec::new());
        let names = generators.iter().map(|own| own.name.as_str());
        for word in words(names, colouring.is_lettered(), word)? {
            let mut at = Vertex(0);
            for letter in word.into_iter().map(|letter| letter as usize) {
                let (colour, is_forward) = (letter / 2, letter % 2 == 0);
                let darts = self.graph.darts_at(at).iter();
                let mut darts = darts.filter(|dart| colouring.of(dart.edge()) == colour);
                // An involution has one edge for both ways.
                let either = darts.clone().next().filter(|_| !generators[colour].is_directed);
                let dart = *darts
                    .find(|dart| dart.is_forward() == is_forward)
                    .or(either)
                    .ok_or_else(|| refusal("the word leads out of the part that is drawn"))?;
                edges.push(dart.edge());
                at = self.graph.head(dart);
            }
        }
        Ok(edges)
    }
}
