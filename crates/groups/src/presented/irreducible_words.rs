//! Counts the words to which no rule applies, with none of them listed.
//!
//! Aho and Corasick's automaton reads a word, and its state is the longest end of that which begins a left side. So
//! the words of each length are the walks that never complete one, and those are counted state by state.

use std::collections::VecDeque;

use toroidal_core::{Colouring, Control};

use super::{Rewriting, Word};
use crate::{Halt, SAMPLES, Search};

/// The search through the elements of a group, by their shortest words.
pub struct IrreducibleWords<'a> {
    legend: &'a Colouring,
    /// For each state, the letters that complete no left side, with the states that they lead to.
    moves: Vec<Vec<(u32, usize)>>,
    /// The number of words of the present length that end in each state.
    counts: Vec<u64>,
    length: usize,
    exact_up_to: usize,
}

impl<'a> IrreducibleWords<'a> {
    /// At the empty word.
    pub fn new(rules: &Rewriting, legend: &'a Colouring) -> Self {
        let (mut next, mut is_end) = (vec![vec![0; rules.letters]], vec![false]);
        for left in rules.left_sides() {
            let end = left.iter().fold(0, |state: usize, &letter| {
                if next[state][letter as usize] == 0 {
                    next[state][letter as usize] = next.len();
                    next.push(vec![0; rules.letters]);
                    is_end.push(false);
                }
                next[state][letter as usize]
            });
            is_end[end] = true;
        }
        // Where the tree has no branch, a state does as its longest proper end does.
        let mut waiting = VecDeque::from_iter(
            next[0].iter().filter(|&&child| child > 0).map(|&child| (child, 0)),
        );
        while let Some((state, shorter)) = waiting.pop_front() {
            is_end[state] |= is_end[shorter];
            for (letter, onward) in next[shorter].clone().into_iter().enumerate() {
                match next[state][letter] {
                    0 => next[state][letter] = onward,
                    child => waiting.push_back((child, onward)),
                }
            }
        }
        let open = |own: Vec<usize>| (0..).zip(own).filter(|&(_, state)| !is_end[state]).collect();
        let counts = (0..next.len()).map(|state| u64::from(state == 0)).collect();
        Self {
            legend,
            moves: next.into_iter().map(open).collect(),
            counts,
            length: 0,
            exact_up_to: rules.exact_up_to,
        }
    }

    /// For each state, the most letters that can follow it; `usize::MAX` for any number.
    fn reaches(&self) -> Vec<usize> {
        let (mut before, mut open) =
            (vec![Vec::new(); self.moves.len()], Vec::from_iter(self.moves.iter().map(Vec::len)));
        for (state, own) in self.moves.iter().enumerate() {
            own.iter().for_each(|&(_, next)| before[next].push(state));
        }
        let mut reaches = vec![usize::MAX; open.len()];
        let mut settled = Vec::from_iter((0..open.len()).filter(|&state| open[state] == 0));
        while let Some(state) = settled.pop() {
            reaches[state] =
                self.moves[state].iter().map(|&(_, next)| reaches[next] + 1).max().unwrap_or(0);
            for &earlier in &before[state] {
                open[earlier] -= 1;
                settled.extend((open[earlier] == 0).then_some(earlier));
            }
        }
        reaches
    }

    /// Whether the words are finitely many. The group then is finite, and with complete rules only then.
    pub fn is_finite(&self) -> bool {
        self.reaches()[0] < usize::MAX
    }
}

impl Search for IrreducibleWords<'_> {
    fn advance(&mut self, _: &Control) -> Result<u64, Halt> {
        if self.length == self.exact_up_to {
            return Err(Halt::NoMethod);
        }
        let (mut counts, mut total) = (vec![0; self.counts.len()], 0u64);
        for (&count, moves) in self.counts.iter().zip(&self.moves) {
            for &(_, next) in moves {
                total = total.checked_add(count).ok_or(Halt::Overflow)?;
                counts[next] += count;
            }
        }
        if total > 0 {
            (self.counts, self.length) = (counts, self.length + 1);
        }
        Ok(total)
    }

    fn samples(&mut self) -> Result<Vec<String>, Halt> {
        let (reaches, mut labels, mut word) = (self.reaches(), Vec::new(), Word::new());
        // Depth first, and only where the word can still grow long enough.
        let mut path = vec![self.moves[0].iter()];
        while labels.len() < SAMPLES
            && let Some(open) = path.last_mut()
        {
            let missing = self.length - word.len();
            labels.extend((missing == 0).then(|| self.legend.in_powers(&word)));
            if let Some(&(letter, next)) =
                open.find(|&&(_, next)| missing > 0 && reaches[next] >= missing - 1)
            {
                word.push(letter);
                path.push(self.moves[next].iter());
            } else {
                word.pop();
                path.pop();
            }
        }
        Ok(labels)
    }
}
