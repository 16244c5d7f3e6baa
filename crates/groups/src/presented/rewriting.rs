//! Knuth and Bendix's completion, for the order of words by length and then by the alphabet.
//!
//! A *rule* replaces a word by an earlier one for the same element. Where the left sides of two rules overlap, a
//! word can be rewritten in two ways, and the results give a new rule. If no overlap gives one, the rules are
//! *complete*: each element has just one word to which no rule applies, and that is a shortest.
//!
//! In a Coxeter group, two words for one element are linked through words that are no longer (Tits, 1969). So there
//! the overlaps of up to n letters settle all words of up to n letters, even if the rules never become complete.

use toroidal_core::{Colouring, Control};

use super::{Word, inverse};

/// The completion is given up after about so many steps.
const MOST_WORK: u64 = 400_000_000;
/// Nor may the tree of left sides have more entries.
const MOST_ENTRIES: usize = 20_000_000;

/// Rules, with the length up to which they are known to give shortest words.
#[derive(Clone)]
pub struct Rewriting {
    pub(super) letters: usize,
    /// Their left and right sides. One that a later rule made needless is `None`.
    rules: Vec<Option<[Word; 2]>>,
    /// The left sides, read from their ends: for each node its child under each letter or 0, and its rule.
    children: Vec<u32>,
    rule_at: Vec<Option<usize>>,
    work: u64,
    /// `usize::MAX` if the rules are complete.
    pub exact_up_to: usize,
}

impl Rewriting {
    /// Completes the `relators`, or in a Coxeter group at least for words of the `wanted` length, as far as the work
    /// and the time allow.
    pub fn new(relators: &[Word], legend: &Colouring, wanted: usize, control: &Control) -> Self {
        let letters = 2 * legend.generators().len();
        let (children, rule_at) = (vec![0; letters], vec![None]);
        let mut own =
            Self { letters, rules: Vec::new(), children, rule_at, work: 0, exact_up_to: 0 };
        (0..letters as u32).for_each(|letter| own.equate(vec![letter, letter ^ 1], Word::new()));
        for relator in relators {
            let (first, second) = relator.split_at(relator.len().div_ceil(2));
            own.equate(first.into(), inverse(second));
        }
        let is_coxeter = is_coxeter(relators, legend) && own.work < MOST_WORK;
        let (mut done, mut longest) = (0, 4);
        while let Some(is_complete) = own.resolve_overlaps(longest, control) {
            done = if is_complete { usize::MAX } else { longest };
            if is_complete || (is_coxeter && done >= wanted) {
                break;
            }
            longest += longest / 2;
        }
        own.exact_up_to = if is_coxeter || done == usize::MAX { done } else { 0 };
        own
    }

    pub(super) fn left_sides(&self) -> impl Iterator<Item = &Word> {
        self.rules.iter().flatten().map(|[left, _]| left)
    }

    /// Applies rules to `word` until none does.
    pub fn reduced(&mut self, word: &[u32]) -> Word {
        let (mut done, mut rest) = (Word::new(), Vec::from_iter(word.iter().rev().copied()));
        while let Some(letter) = rest.pop() {
            done.push(letter);
            let mut node = 0;
            for &letter in done.iter().rev() {
                self.work += 1;
                node = self.children[node * self.letters + letter as usize] as usize;
                if node == 0 || self.rule_at[node].is_some() {
                    break;
                }
            }
            if let Some([left, right]) =
                self.rule_at[node].and_then(|rule| self.rules[rule].as_ref())
            {
                done.truncate(done.len() - left.len());
                rest.extend(right.iter().rev());
            }
        }
        done
    }

    /// The node of a left side. It is made if need be.
    fn node(&mut self, left: &[u32]) -> usize {
        left.iter().rev().fold(0, |node, &letter| {
            let at = node * self.letters + letter as usize;
            if self.children[at] == 0 {
                self.children[at] = self.rule_at.len() as u32;
                self.children.resize(self.children.len() + self.letters, 0);
                self.rule_at.push(None);
            }
            self.children[at] as usize
        })
    }

    /// Adds rules, so that two words for one element are reduced to the same.
    fn equate(&mut self, first: Word, second: Word) {
        let mut equations = vec![[first, second]];
        while let Some(sides) = equations.pop().filter(|_| self.work < MOST_WORK) {
            let mut sides = sides.map(|side| self.reduced(&side));
            sides.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
            if sides[0] == sides[1] {
                continue;
            } else if self.children.len() + sides[0].len() * self.letters > MOST_ENTRIES {
                self.work = MOST_WORK;
                return;
            }
            for rule in 0..self.rules.len() {
                let length = self.rules[rule].as_ref().map_or(0, |[left, _]| left.len());
                self.work += 1 + length as u64;
                let holds_it = |[left, _]: &mut [Word; 2]| {
                    left.windows(sides[0].len()).any(|part| part == sides[0])
                };
                if let Some(old) = self.rules[rule].take_if(holds_it) {
                    let node = self.node(&old[0]);
                    self.rule_at[node] = None;
                    equations.push(old);
                }
            }
            let node = self.node(&sides[0]);
            self.rule_at[node] = Some(self.rules.len());
            self.rules.push(Some(sides));
        }
    }

    /// Resolves all overlaps with at most so many letters, and tells whether there are no others. `None` if the
    /// work or the time runs out.
    fn resolve_overlaps(&mut self, longest: usize, control: &Control) -> Option<bool> {
        let (mut next, mut left_open) = (0, std::collections::HashSet::new());
        while next < self.rules.len() {
            control.report("rewriting rules", None);
            for pair in (0..=next).flat_map(|earlier| [[earlier, next], [next, earlier]]) {
                self.work += 1;
                let [Some([left, right]), Some([other_left, other_right])] =
                    pair.map(|rule| &self.rules[rule])
                else {
                    continue;
                };
                self.work += left.len() as u64;
                let mut equations = Vec::new();
                for shared in (1..left.len().min(other_left.len()))
                    .filter(|&count| left.ends_with(&other_left[..count]))
                {
                    if left.len() + other_left.len() - shared > longest {
                        left_open.insert(pair);
                        self.work += 40;
                        continue;
                    }
                    equations.push([
                        [right, &other_left[shared..]].concat(),
                        [&left[..left.len() - shared], other_right].concat(),
                    ]);
                }
                equations.into_iter().for_each(|[first, second]| self.equate(first, second));
            }
            (self.work < MOST_WORK && control.check().is_ok()).then_some(())?;
            next += 1;
        }
        Some(!left_open.iter().any(|pair| pair.iter().all(|&rule| self.rules[rule].is_some())))
    }
}

/// Whether all generators are involutions, and each other relator is a power of the product of two, and the only
/// one for those two.
fn is_coxeter(relators: &[Word], legend: &Colouring) -> bool {
    let mut orders = std::collections::HashMap::new();
    let is_power_of_pair =
        |relator: &Word| match Vec::from_iter(relator.iter().map(|letter| letter / 2))[..] {
            [] => true,
            [s, t] => s == t,
            ref word @ [s, t, ..] => {
                s != t
                    && word.chunks(2).all(|pair| pair == [s, t])
                    && *orders.entry([s.min(t), s.max(t)]).or_insert(word.len()) == word.len()
            }
            _ => false,
        };
    legend.generators().iter().all(|own| !own.is_directed) && relators.iter().all(is_power_of_pair)
}
