//! A short word for any element, after Minkwitz, "An algorithm for solving the factorization problem in permutation
//! groups" (1998).
//!
//! An element is a product of one factor from each level of a stabiliser chain, and any element of the level that
//! takes the base point to the right place will do. So a table keeps the shortest word known for each place. Short
//! words are *sifted* through it: where one meets an entry, the shorter stays, and their quotient goes down a level.
//!
//! The paper sifts all products of two entries. Here they are drawn at random, so that long orbits are served too,
//! and the conjugates of each new entry by the generators are sifted as well.

use std::collections::{HashMap, VecDeque};

use fastrand::Rng;
use toroidal_core::Control;
use toroidal_core::unstable::{Arithmetic, Element, StabiliserChain};

use super::Budget;
use crate::SchreierGraph;

/// The work for a full table and for the trials with it, in numbers that are multiplied or copied.
const TABLE_WORK: u64 = 500_000_000;
const TRIAL_WORK: u64 = 500_000_000;
/// A small table is as good as it gets after this much work for each entry.
const WORK_FOR_ENTRY: u64 = 2_000_000;
/// With no time limit, a table that is not full after this many times the work is given up.
const PATIENCE: u64 = 40;
/// No longer word is given.
const MOST_LETTERS: usize = 10_000_000;

/// An element with a word for it. The letter 2i is step i, and 2i + 1 its inverse.
#[derive(Clone)]
struct Spelt {
    element: Element,
    word: Vec<u32>,
}

struct WordTable<'a> {
    arithmetic: &'a Arithmetic,
    chain: &'a StabiliserChain,
    letters: Vec<Spelt>,
    /// For each letter, the first that undoes it.
    undoing: Vec<u32>,
    /// For each level and each rank: the entry, and its inverse.
    entries: Vec<Vec<Option<[Spelt; 2]>>>,
    /// The places that have an entry, and those whose entry is new.
    filled: Vec<(usize, usize)>,
    fresh: VecDeque<(usize, usize)>,
    /// Longer words are not sifted on.
    longest: usize,
    work: u64,
}

impl<'a> WordTable<'a> {
    fn new(graph: &'a SchreierGraph, chain: &'a StabiliserChain) -> Self {
        let arithmetic = &graph.arithmetic;
        let elements = graph
            .steps
            .iter()
            .flat_map(|step| [step.element.clone(), arithmetic.inverse(&step.element)]);
        let mut first_of = HashMap::new();
        let letters = Vec::from_iter(elements.zip(0..).map(|(element, letter)| Spelt {
            word: vec![*first_of.entry(element.clone()).or_insert(letter)],
            element,
        }));
        let undoing = (0..letters.len()).map(|letter| letters[letter ^ 1].word[0]).collect();
        let entries = chain.levels().iter().map(|level| vec![None; level.forth.len()]).collect();
        let (filled, fresh) = Default::default();
        Self { arithmetic, chain, letters, undoing, entries, filled, fresh, longest: 8, work: 0 }
    }

    fn product(&mut self, first: &Spelt, second: &Spelt) -> Spelt {
        let pairs = first.word.iter().rev().zip(&second.word);
        let cancelled =
            pairs.take_while(|&(&last, &next)| self.undoing[last as usize] == next).count();
        let word =
            [&first.word[..first.word.len() - cancelled], &second.word[cancelled..]].concat();
        self.work += (64 + first.element.len() + word.len() / 8) as u64;
        Spelt { element: self.arithmetic.product(&first.element, &second.element), word }
    }

    fn inverse(&self, own: &Spelt) -> Spelt {
        let word = own.word.iter().rev().map(|&letter| self.undoing[letter as usize]).collect();
        Spelt { element: self.arithmetic.inverse(&own.element), word }
    }

    fn rank(&self, depth: usize, element: &[u32]) -> usize {
        let level = &self.chain.levels()[depth];
        level.rank(self.arithmetic.image(level.base, element)).unwrap_or(0)
    }

    /// Makes `new` the entry for its place at this `depth`, if it is the shortest so far, and gives the old one.
    fn offer(&mut self, depth: usize, new: &Spelt) -> Option<[Spelt; 2]> {
        let rank = self.rank(depth, &new.element);
        let old = &self.entries[depth][rank];
        old.as_ref().is_none_or(|[old, _]| new.word.len() < old.word.len()).then_some(())?;
        self.filled.extend(old.is_none().then_some((depth, rank)));
        self.fresh.push_back((depth, rank));
        let inverse = self.inverse(new);
        let old = self.entries[depth][rank].replace([new.clone(), inverse.clone()]);
        // The inverse has the same length, and the inverse of that is the entry, so this goes no deeper.
        self.offer(depth, &inverse);
        old
    }

    fn sift(&mut self, mut own: Spelt) {
        for depth in 0..self.entries.len() {
            let rank = self.rank(depth, &own.element);
            if own.word.len() > self.longest || own.word.is_empty() {
                return;
            } else if rank > 0 {
                let longer = self.offer(depth, &own).map_or(own, |[old, _]| old);
                own = self.times_inverse(&longer, depth, rank).unwrap_or(longer);
            }
        }
    }

    /// `own` times the inverse of an entry, if there is one.
    fn times_inverse(&mut self, own: &Spelt, depth: usize, rank: usize) -> Option<Spelt> {
        let entry = self.entries[depth][rank].take()?;
        let product = self.product(own, &entry[1]);
        self.entries[depth][rank] = Some(entry);
        Some(product)
    }

    fn entry(&self, (depth, rank): (usize, usize), rng: &mut Rng) -> Option<Spelt> {
        Some(self.entries[depth][rank].as_ref()?[rng.usize(..2)].clone())
    }

    /// A product of at most so many letters.
    fn random_word(&mut self, most: usize, rng: &mut Rng) -> Spelt {
        let mut own = Spelt { element: self.arithmetic.identity(), word: Vec::new() };
        for _ in 0..rng.usize(1..=most) {
            own = self.product(&own, &self.letters[rng.usize(..self.letters.len())].clone());
        }
        own
    }

    /// Sifts some words that are made from a new entry, or else at random.
    fn improve(&mut self, rng: &mut Rng) -> Option<()> {
        let Some(place) = self.fresh.pop_front() else {
            let word = self.random_word(self.longest.min(12), rng);
            self.sift(word);
            for _ in 0..8 {
                // Places that were filled at about the same time tend to lie at the same depth.
                let first = *rng.choice(&self.filled)?;
                let depth = rng.usize(first.0..self.entries.len().min(first.0 + 3));
                let second = (depth, rng.usize(1..self.entries[depth].len()));
                if let (Some(a), Some(b)) = (self.entry(first, rng), self.entry(second, rng)) {
                    let product = self.product(&a, &b);
                    self.sift(product);
                }
            }
            return Some(());
        };
        let own = self.entry(place, rng)?;
        for letter in (0..self.letters.len())
            .filter(|&letter| self.letters[letter].word[0] as usize == letter)
            .collect::<Vec<_>>()
        {
            let [forth, back] = [letter, letter ^ 1].map(|own| self.letters[own].clone());
            let longer = self.product(&own, &forth);
            let conjugate = self.product(&back, &longer);
            self.sift(conjugate);
            self.sift(longer);
        }
        Some(())
    }

    /// The word of the table for `own`, if it has at `most` so many letters. `own` comes with the inverse of a word
    /// that is to follow.
    fn spell(&mut self, mut own: Spelt, most: usize) -> Option<Vec<u32>> {
        for depth in 0..self.entries.len() {
            let rank = self.rank(depth, &own.element);
            if rank > 0 {
                own = self.times_inverse(&own, depth, rank).filter(|own| own.word.len() <= most)?;
            }
        }
        Some(self.inverse(&own).word)
    }
}

/// A word for `element` as indices of steps, unless there is no chain or the table cannot be filled in time.
pub(crate) fn short_word(
    graph: &SchreierGraph,
    element: &[u32],
    budget: Budget,
    control: &Control,
) -> Option<Vec<usize>> {
    let chain = graph.chain.as_ref().filter(|_| graph.degree() > 0)?;
    let (mut table, mut rng) = (WordTable::new(graph, chain), Rng::with_seed(budget.seed));
    (0..table.letters.len()).for_each(|letter| table.sift(table.letters[letter].clone()));
    let places: usize = chain.levels().iter().map(|level| level.forth.len() - 1).sum();
    let enough = TABLE_WORK.min(places as u64 * WORK_FOR_ENTRY);
    let most = if budget.is_patient { u64::MAX } else { PATIENCE * TABLE_WORK };
    while (table.work < enough || table.filled.len() < places)
        && table.work < most
        && control.check().is_ok()
    {
        let (before, filled) = (table.work, table.filled.len());
        control.report(
            "short words",
            Some((filled as f64 / places as f64).min(before as f64 / enough as f64)),
        );
        while table.work < before + enough / 200 {
            table.improve(&mut rng);
        }
        // Longer words are let in when the short ones fill no more places.
        if table.filled.len() == filled && filled < places {
            table.longest += table.longest / 4;
            (table.longest as u64 <= budget.memory / 16 / places as u64).then_some(())?;
        }
    }

    // g = (g·x)·x⁻¹, and the table may have a shorter word for g·x than for g.
    let target = Spelt { element: element.into(), word: Vec::new() };
    let mut best = table.spell(target.clone(), MOST_LETTERS);
    let end = table.work + TRIAL_WORK.min(enough);
    while table.work < end && control.check().is_ok() {
        let detour = table.random_word(8, &mut rng);
        let start = table.product(&target, &detour);
        best = table
            .spell(start, best.as_ref().map_or(MOST_LETTERS, |own| own.len().saturating_sub(1)))
            .or(best);
    }
    in_steps(graph, &table, &best?)
}

/// In a directed graph, the inverse of a step may have to be written as a power of it.
fn in_steps(graph: &SchreierGraph, table: &WordTable, word: &[u32]) -> Option<Vec<usize>> {
    let mut steps = Vec::new();
    for run in word.chunk_by(u32::eq) {
        let (element, own) = (&table.letters[run[0] as usize].element, run[0] as usize / 2);
        let order = graph.order_of(element).unwrap_or(u64::MAX);
        let power = run.len() as u64 % order;
        let step = graph.steps.iter().position(|step| step.element == *element);
        let (step, times) = step.map_or((own, (order - power) % order), |step| (step, power));
        (times <= (MOST_LETTERS - steps.len()) as u64).then_some(())?;
        steps.extend(std::iter::repeat_n(step, times as usize));
    }
    Some(steps)
}
