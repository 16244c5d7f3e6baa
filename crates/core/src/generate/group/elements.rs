//! Reads the elements of a group of permutations or matrices, and makes the subject of a group that is not listed.

use std::sync::Arc;

use super::cycle_notation::{Cycles, permutations};
use super::tuples::{top_level, tuple};
use super::words::Alphabet;
use crate::group::arithmetic::{Arithmetic, Element};
use crate::group::unlisted::{ConcreteGroup, GroupForm};
use crate::{Colouring, Error, Generator, Graph, Permutation, Subject, UnlistedGroup, Vertex};

/// The permutation with these `cycles`, of the points with these numbers.
pub(super) fn of_cycles(cycles: &Cycles, points: &[u64]) -> Result<Element, Error> {
    let in_brackets = |cycle: &Vec<u64>| format!("({})", tuple(cycle).trim_matches(['(', ')']));
    let is_known = |cycle: &&Vec<u64>| cycle.len() != 1 || points.binary_search(&cycle[0]).is_ok();
    let text = String::from_iter(cycles.iter().filter(is_known).map(in_brackets));
    let names = Vec::from_iter(points.iter().map(u64::to_string));
    Ok(Permutation::parse(if text.is_empty() { "()" } else { &text }, &names)?.0)
}

/// The refusal of an element, as the user wrote it.
pub fn not_in_group(text: &str) -> Error {
    Error::BadParameters(format!("{text} is not in the group"))
}

impl ConcreteGroup {
    /// Each item of `list` is a word in the letters a, b, ..., a permutation or a matrix. Only of a word is it sure
    /// that it is in the group.
    pub fn elements(&self, list: &str) -> Result<Vec<Element>, Error> {
        let (arithmetic, letters) = (&self.arithmetic, self.letters());
        let mut alphabet = Alphabet::of_names([].into_iter()).with_letters(letters.len() / 2);
        let (mut elements, list) = (Vec::new(), list.trim().trim_matches(['<', '>']));
        for item in top_level(list) {
            let is_call = ["roup", "ermutation", "Cycles"].iter().any(|name| item.contains(name));
            let is_matrix =
                arithmetic.degree().is_none() && item.replace(' ', "").starts_with("[[");
            let is_word =
                |item: &str| item.contains(|c: char| c.is_alphabetic() && !(is_matrix && c == 'z'));
            if (is_word(item) && !is_call) || item == "1" {
                let times =
                    |g: Element, &letter: &u32| arithmetic.product(&g, &letters[letter as usize]);
                let words = alphabet.words(item)?;
                elements.extend(
                    words.iter().map(|word| word.iter().fold(arithmetic.identity(), times)),
                );
            } else {
                elements.extend(self.written_out(item)?);
            }
        }
        Ok(elements)
    }

    fn written_out(&self, text: &str) -> Result<Vec<Element>, Error> {
        match &self.arithmetic {
            Arithmetic::Permutations(points) => {
                let element = |cycles: &Cycles| {
                    let mut moved = cycles.iter().filter(|cycle| cycle.len() > 1).flatten();
                    match moved.find(|point| points.binary_search(point).is_err()) {
                        Some(point) => Err(not_in_group(&format!("{text}, which moves {point},"))),
                        None => of_cycles(cycles, points),
                    }
                };
                permutations(text)?.iter().map(element).collect()
            }
            Arithmetic::Matrices(ring) => {
                let (side, words) = (ring.side, text.split(['[', ']', '(', ')', ',', ' ']));
                let entries =
                    words.filter(|word| !word.is_empty()).map(|word| ring.scalars.parse(word));
                let entries =
                    entries.collect::<Option<Vec<u64>>>().filter(|own| own.len() == side * side);
                let example = ring.text(&self.arithmetic.identity());
                let refusal =
                    || Error::BadParameters(format!("{text:?} is no matrix such as {example}"));
                let entries = entries.ok_or_else(refusal)?;
                let matrix = ring.matrix(|i, j| entries[i * side + j]);
                ring.inverse(&matrix)
                    .ok_or_else(|| not_in_group(&format!("{text}, which is singular,")))?;
                Ok(vec![matrix])
            }
        }
    }

    /// The group, not listed.
    pub(super) fn into_subject(self) -> Subject {
        let generator =
            |pair: &[Element]| Generator::new(self.arithmetic.text(&pair[0]), pair[0] != pair[1]);
        unlisted(self.letters().chunks(2).map(generator).collect(), GroupForm::Concrete(self))
    }
}

/// Its graph is one vertex, with a loop for each generator of the `legend`.
pub(super) fn unlisted(legend: Vec<Generator>, form: GroupForm) -> Subject {
    let graph = Graph::from_ends(1, legend.iter().map(|_| [Vertex(0); 2]));
    let colouring =
        Colouring::new(&graph, legend, graph.edges().map(|edge| edge.0 as u16).collect());
    Subject { colouring, unlisted_group: Some(UnlistedGroup(Arc::new(form))), ..graph.into() }
}
