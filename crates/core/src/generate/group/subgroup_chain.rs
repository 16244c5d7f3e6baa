//! Subgroups of a group that is given by its Cayley graph, and the choice of a chain of them to draw.

use super::letters::Letters;
use super::words::Word;
use crate::group::cosets::Subgroup;
use crate::group::permutation::image;
use crate::{Table, Vertex};

/// A ring of more copies than this is no longer taken in at a glance. The torus has room for more.
const MOST_INDEX: usize = 12;
const MOST_OUTER_INDEX: usize = 24;
/// So many short elements are tried as a new generator: more in a small group, within this much work.
const TRIED: [usize; 2] = [48, 240];
const WORK: usize = 4_000_000;

/// A group, with a shortest word for each element.
pub(super) struct Group<'a> {
    letters: &'a Letters,
    /// The last letter of that word.
    last_letters: Table<Vertex, u32>,
    /// All elements, those with the shortest words first.
    by_length: Vec<Vertex>,
}

impl<'a> Group<'a> {
    pub(super) fn new(letters: &'a Letters, order: usize) -> Self {
        let mut last_letters = Table::filled(order, u32::MAX);
        let (mut by_length, mut next) = (vec![Vertex(0)], 0);
        while let Some(&g) = by_length.get(next) {
            next += 1;
            for (letter, action) in (0..).zip(&letters.actions) {
                let h = action.apply(g);
                if h != Vertex(0) && last_letters[h] == u32::MAX {
                    last_letters[h] = letter;
                    by_length.push(h);
                }
            }
        }
        Self { letters, last_letters, by_length }
    }

    fn word(&self, mut g: Vertex) -> Word {
        let mut word = Word::new();
        while self.last_letters[g] != u32::MAX {
            word.push(self.last_letters[g]);
            g = self.letters.actions[self.last_letters[g] as usize ^ 1].apply(g);
        }
        word.reverse();
        word
    }

    /// The subgroup that these elements generate, unless it has more than `most`.
    pub(super) fn subgroup(&self, given: &[Vertex], most: usize) -> Option<Subgroup> {
        let mut generators: Vec<(Vertex, Word)> = Vec::new();
        for &g in given.iter().filter(|&&g| g != Vertex(0)) {
            if generators.iter().all(|(known, _)| *known != g) {
                generators.push((g, self.word(g)));
            }
        }
        let mut is_inside = Table::filled(self.last_letters.len(), false);
        let (mut elements, mut tree, mut next) = (vec![Vertex(0)], Vec::new(), 0);
        is_inside[Vertex(0)] = true;
        while let Some(&g) = elements.get(next) {
            for (index, (_, word)) in (0..).zip(&generators) {
                let h = Vertex(image(g.0, word, &self.letters.actions));
                if !std::mem::replace(&mut is_inside[h], true) {
                    elements.push(h);
                    tree.push([next as u32, index]);
                }
            }
            (elements.len() <= most).then_some(())?;
            next += 1;
        }
        Some(Subgroup { generators, elements, tree })
    }

    /// Whether the Cayley graph of `subgroup` is a cycle, or less.
    pub(super) fn is_polygon(&self, subgroup: &Subgroup) -> bool {
        let is_involution =
            |(g, word): &(Vertex, Word)| image(g.0, word, &self.letters.actions) == 0;
        let generators = &subgroup.generators;
        generators.len() <= 1 || (generators.len() == 2 && generators.iter().all(is_involution))
    }

    /// The subgroup of `outer` whose cosets are best to draw: few, and holding many of the edges.
    pub(super) fn next_in_chain(&self, outer: &Subgroup) -> Option<Subgroup> {
        let order = outer.elements.len();
        let own = Vec::from_iter(outer.generators.iter().map(|(g, _)| *g));
        let most = if order == self.by_length.len() { MOST_OUTER_INDEX } else { MOST_INDEX };
        let index = |inner: &Subgroup| order / inner.elements.len();
        let without = |left_out: usize| [&own[..left_out], &own[left_out + 1..]].concat();
        let is_fit = |inner: &Subgroup| index(inner) <= most && inner.elements.len() >= 3;

        // Generators of the graph itself come first, since their edges can be seen in the copies.
        let tried = own.len().min(TRIED[0]);
        let subsets = (0..tried).map(without).chain(own[..tried].iter().map(|&g| vec![g]));
        let proper = Vec::from_iter(subsets.filter_map(|some| self.subgroup(&some, order / 2)));
        let plain = proper.into_iter().min_by_key(|inner| (index(inner) < 3, index(inner)));
        let has_edges = |inner: &Subgroup| inner.generators.iter().any(|(_, word)| word.len() == 1);
        if plain.as_ref().is_some_and(|inner| is_fit(inner) && has_edges(inner)) {
            return plain;
        }

        let mut is_inside = Table::filled(self.last_letters.len(), false);
        outer.elements.iter().for_each(|&g| is_inside[g] = true);
        let short = self.by_length.iter().copied().filter(|&g| is_inside[g]).skip(1);
        let short = Vec::from_iter(short.take((WORK / order).clamp(TRIED[0], TRIED[1])));
        let mut best = plain.filter(|inner| inner.elements.len() > 1);
        // The last generator is replaced first, so that one of the graph's own lasts down the chain.
        for left_out in (0..own.len().min(4)).rev() {
            for &new in &short {
                let inner = self.subgroup(&[without(left_out), vec![new]].concat(), order / 3);
                best = best.into_iter().chain(inner).min_by_key(index);
                if order > WORK / TRIED[0] && best.as_ref().is_some_and(is_fit) {
                    break;
                }
            }
            if best.as_ref().is_some_and(is_fit) {
                break;
            }
        }
        // A subgroup of index 2 is the last resort.
        best.or_else(|| short.iter().find_map(|&g| self.subgroup(&[g], order / 2)))
    }
}
