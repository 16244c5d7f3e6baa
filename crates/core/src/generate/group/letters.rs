//! The generators of a coloured graph as letters that act on its vertices, and the walks of words.

use super::cayley::{Multiplier, multipliers_of, on_the_left};
use super::words::{Alphabet, Word, with_inverses};
use crate::{Colouring, Edge, Error, Permutation, Subject, Vertex};

pub(super) struct Letters {
    pub(super) multipliers: Vec<Multiplier>,
    /// Each generator, followed by its inverse.
    pub(super) actions: Vec<Permutation>,
    pub(super) legend: Colouring,
}

impl Letters {
    /// `None` unless each colour of `subject` is a permutation.
    pub(super) fn of(subject: &Subject) -> Option<Self> {
        let multipliers = multipliers_of(subject)?;
        Some(Self {
            actions: with_inverses(multipliers.iter().map(|(_, table)| table)),
            legend: subject.colouring.clone()?,
            multipliers,
        })
    }

    /// Whether one can also multiply on the left, as in a Cayley graph and in no other Schreier graph.
    pub(super) fn is_regular(&self) -> bool {
        let commutes =
            |left: Permutation| self.multipliers.iter().all(|(_, s)| left.commutes_with(s));
        let mut lefts =
            self.multipliers.iter().map(|(_, s)| on_the_left(s.0[0], &self.multipliers));
        !self.multipliers.is_empty() && lefts.all(|left| left.is_some_and(commutes))
    }
}

impl Colouring {
    /// The words of a list with commas, in the letters of the legend or the names of the generators. Generator i is the letter 2i, and its inverse is 2i + 1.
    #[doc(hidden)]
    pub fn read_words(&self, list: &str) -> Result<Vec<Word>, Error> {
        let alphabet = Alphabet::of_names(self.generators().iter().map(|own| own.name.as_str()));
        alphabet
            .with_letters(if self.is_lettered() { self.generators().len() } else { 0 })
            .words(list)
    }
}

impl Subject {
    /// If this is a Cayley or a Schreier graph: how each generator moves the vertices, followed by its inverse.
    #[doc(hidden)]
    pub fn actions(&self) -> Option<Vec<Permutation>> {
        Letters::of(self).map(|letters| letters.actions)
    }

    /// Whether its colours make it a Cayley graph.
    #[doc(hidden)]
    pub fn is_cayley_graph(&self) -> bool {
        let is_trivial = self.colouring.is_some() && self.graph.vertex_count() == 1;
        is_trivial || Letters::of(self).is_some_and(|letters| letters.is_regular())
    }

    /// The edges along which `word` leads from the identity, if this is a Cayley or a Schreier graph, or a
    /// part of one that holds the walk.
    pub fn walk(&self, word: &str) -> Result<Vec<Edge>, Error> {
        let refusal = |cause: &str| Error::BadParameters(cause.into());
        let colouring = self.colouring.as_ref().filter(|_| self.graph.vertex_count() > 0);
        let colouring = colouring.ok_or_else(|| refusal("a word needs the graph of a group"))?;
        let (generators, mut edges) = (colouring.generators(), Vec::new());
        for word in colouring.read_words(word)? {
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
