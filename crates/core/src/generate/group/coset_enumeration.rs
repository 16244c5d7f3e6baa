//! Todd and Coxeter's coset enumeration, by the strategy of Haselgrove, Leech and Trotter.
//!
//! Each relator is traced from each coset in turn, and new cosets are defined to close it. Where two
//! turn out to be one, they are merged. A full table is searched for such coincidences without
//! defining anything ("lookahead"), and then packed.
//!
//! No bound on the work is computable, so memory and steps are both limited. Two additions save
//! work: an involution has one column for itself and its inverse, and a high power wⁿ is traced once
//! for each cycle of w, not from each of its n cosets.

use super::words::Word;
use crate::Permutation;

/// Cosets are numbered from 1, and 0 stands for an entry that is not yet known.
const UNKNOWN: u32 = 0;
/// A small group may need many more cosets on the way than it has, so any limit allows these.
const LEAST_LIMIT: u64 = 1 << 22;
/// The steps along words that are allowed, for each unit of the limit on size.
const STEPS_FOR_SIZE: u64 = 24;
/// From this exponent on, it pays to mark the cosets at which a power is closed.
const HIGH_POWER: usize = 6;

/// A cyclically reduced word, in columns.
struct Relator {
    columns: Vec<u32>,
    /// For a high power wⁿ: the length of w, and its bit in `CosetTable::closed`.
    root: Option<(usize, u32)>,
}

/// There is no room for another coset.
struct Full;

struct CosetTable {
    /// For each column, that of the inverse letter.
    opposite: Vec<u32>,
    /// The rows, one after another.
    entries: Vec<u32>,
    /// A live coset has itself, and a dead one a lower coset that it is equal to.
    merged_into: Vec<u32>,
    /// For each coset, the high powers that are known to close there.
    closed: Vec<u8>,
    most_rows: usize,
    steps: u64,
}

/// The action of each generator on the right cosets of the subgroup, which is coset 0. The cosets are
/// in breadth-first order. `None` if the enumeration outgrows a graph of size `limit`.
pub(super) fn enumerate(
    generator_count: usize,
    relators: &[Word],
    subgroup: &[Word],
    limit: u64,
) -> Option<Vec<Permutation>> {
    let (column_of, opposite) = columns(generator_count, relators);
    let in_columns = |word: &Word| {
        freely_reduced(word.iter().map(|&letter| column_of[letter as usize]), &opposite)
    };
    let relators = prepared(relators.iter().map(in_columns), &opposite);
    let subgroup = Vec::from_iter(subgroup.iter().map(in_columns));

    // A coset is a vertex, and each entry of its row is half an edge.
    let limit = limit.clamp(LEAST_LIMIT, 1 << 28);
    let most_rows = 2 * limit as usize / (2 + opposite.len());
    let mut table = CosetTable::new(opposite, most_rows);
    table.complete(&relators, &subgroup, STEPS_FOR_SIZE * limit)?;
    Some(table.actions(column_of.iter().step_by(2)))
}

/// The column of each letter, and the opposite of each column.
fn columns(generator_count: usize, relators: &[Word]) -> (Vec<u32>, Vec<u32>) {
    let (mut column_of, mut opposite) = (Vec::new(), Vec::new());
    for letter in (0..2 * generator_count as u32).step_by(2) {
        let column = opposite.len() as u32;
        if relators.iter().any(|word| *word == [letter; 2] || *word == [letter + 1; 2]) {
            column_of.extend([column, column]);
            opposite.push(column);
        } else {
            column_of.extend([column, column + 1]);
            opposite.extend([column + 1, column]);
        }
    }
    (column_of, opposite)
}

fn freely_reduced(columns: impl Iterator<Item = u32>, opposite: &[u32]) -> Vec<u32> {
    let mut reduced = Vec::new();
    for column in columns {
        if reduced.pop_if(|last| *last == opposite[column as usize]).is_none() {
            reduced.push(column);
        }
    }
    reduced
}

/// Short relators come first, as they close with the fewest new cosets.
fn prepared(words: impl Iterator<Item = Vec<u32>>, opposite: &[u32]) -> Vec<Relator> {
    let cyclically_reduced = |word: Vec<u32>| {
        let mut core = &word[..];
        while let [first, inner @ .., last] = core
            && opposite[*first as usize] == *last
        {
            core = inner;
        }
        core.to_vec()
    };
    let mut words = Vec::from_iter(words.map(cyclically_reduced).filter(|word| !word.is_empty()));
    words.sort_by_key(Vec::len);
    // The longest have the most to gain from the few bits.
    let mut bits = 0..u8::BITS;
    let mut relators = Vec::from_iter(words.into_iter().rev().map(|columns| {
        let length = columns.len();
        let is_period = |&p: &usize| length % p == 0 && columns[p..] == columns[..length - p];
        let root = (1..=length / HIGH_POWER).find(is_period).and_then(|p| Some((p, bits.next()?)));
        Relator { columns, root }
    }));
    relators.reverse();
    relators
}

impl CosetTable {
    /// It has the unused row 0, and that of the subgroup.
    fn new(opposite: Vec<u32>, most_rows: usize) -> Self {
        let entries = vec![UNKNOWN; 2 * opposite.len()];
        Self { opposite, entries, merged_into: vec![0, 1], closed: vec![0; 2], most_rows, steps: 0 }
    }

    fn width(&self) -> u32 {
        self.opposite.len() as u32
    }

    fn row_count(&self) -> u32 {
        self.merged_into.len() as u32
    }

    fn is_live(&self, coset: u32) -> bool {
        self.merged_into[coset as usize] == coset
    }

    #[inline]
    fn get(&self, coset: u32, column: u32) -> u32 {
        self.entries[coset as usize * self.opposite.len() + column as usize]
    }

    #[inline]
    fn set(&mut self, coset: u32, column: u32, image: u32) {
        self.entries[coset as usize * self.opposite.len() + column as usize] = image;
    }

    fn join(&mut self, coset: u32, column: u32, image: u32) {
        self.set(coset, column, image);
        self.set(image, self.opposite[column as usize], coset);
    }

    fn define(&mut self, coset: u32, column: u32) -> Result<(), Full> {
        let new = self.row_count();
        if new as usize > self.most_rows {
            return Err(Full);
        }
        self.merged_into.push(new);
        self.closed.push(0);
        self.entries.resize(self.entries.len() + self.opposite.len(), UNKNOWN);
        self.join(coset, column, new);
        Ok(())
    }

    fn complete(&mut self, relators: &[Relator], subgroup: &[Vec<u32>], steps: u64) -> Option<()> {
        for word in subgroup {
            self.trace::<true>(1, word).ok()?;
        }
        let mut coset = 1;
        while coset < self.row_count() {
            (self.steps <= steps).then_some(())?;
            if self.close_row(coset, relators).is_ok() {
                coset += 1;
                continue;
            }
            for ahead in coset..self.row_count() {
                (self.steps <= steps).then_some(())?;
                self.trace_relators::<false>(ahead, relators).ok()?;
            }
            coset = self.pack(coset);
            // With less room than this, the table would be full again at once.
            (self.row_count() as usize <= self.most_rows / 8 * 7).then_some(())?;
        }
        Some(())
    }

    fn close_row(&mut self, coset: u32, relators: &[Relator]) -> Result<(), Full> {
        self.trace_relators::<true>(coset, relators)?;
        for column in 0..self.width() {
            if self.is_live(coset) && self.get(coset, column) == UNKNOWN {
                self.define(coset, column)?;
            }
        }
        Ok(())
    }

    fn trace_relators<const MAY_DEFINE: bool>(
        &mut self,
        coset: u32,
        relators: &[Relator],
    ) -> Result<(), Full> {
        for Relator { columns, root } in relators {
            if !self.is_live(coset) {
                break;
            }
            if root.is_some_and(|(_, bit)| self.closed[coset as usize] >> bit & 1 == 1) {
                continue;
            }
            self.trace::<MAY_DEFINE>(coset, columns)?;
            if let Some((length, bit)) = root.filter(|_| MAY_DEFINE && self.is_live(coset)) {
                let mut at = coset;
                for period in columns.chunks(length) {
                    self.closed[at as usize] |= 1 << bit;
                    at = period.iter().fold(at, |at, &column| self.get(at, column));
                }
            }
        }
        Ok(())
    }

    /// Follows `word` from `coset`, from both of its ends, and draws the conclusion if they meet.
    #[inline]
    fn trace<const MAY_DEFINE: bool>(&mut self, coset: u32, word: &[u32]) -> Result<(), Full> {
        let (mut front, mut back, mut gap) = (coset, coset, word);
        loop {
            while let [first, rest @ ..] = gap
                && let next @ 1.. = self.get(front, *first)
            {
                (front, gap) = (next, rest);
            }
            while let [rest @ .., last] = gap
                && let next @ 1.. = self.get(back, self.opposite[*last as usize])
            {
                (back, gap) = (next, rest);
            }
            match *gap {
                [] if front != back => self.merge(front, back),
                [only] => self.join(front, only, back),
                [first, _, ..] if MAY_DEFINE => {
                    self.define(front, first)?;
                    continue;
                }
                _ => {}
            }
            self.steps += (1 + word.len() - gap.len()) as u64;
            return Ok(());
        }
    }

    fn representative(&mut self, mut coset: u32) -> u32 {
        while !self.is_live(coset) {
            let above = self.merged_into[self.merged_into[coset as usize] as usize];
            self.merged_into[coset as usize] = above;
            coset = above;
        }
        coset
    }

    /// Makes two cosets one, and then all the others that must be one because of that.
    fn merge(&mut self, first: u32, second: u32) {
        let mut dead = std::collections::VecDeque::new();
        dead.extend(self.identify(first, second));
        while let Some(old) = dead.pop_front() {
            self.steps += u64::from(self.width());
            for column in 0..self.width() {
                let (image, back) = (self.get(old, column), self.opposite[column as usize]);
                if image == UNKNOWN {
                    continue;
                }
                self.set(image, back, UNKNOWN);
                let (tail, head) = (self.representative(old), self.representative(image));
                match (self.get(tail, column), self.get(head, back)) {
                    (UNKNOWN, UNKNOWN) => self.join(tail, column, head),
                    (UNKNOWN, other_tail) => dead.extend(self.identify(tail, other_tail)),
                    (other_head, _) => dead.extend(self.identify(head, other_head)),
                }
            }
        }
    }

    /// The coset that dies, unless the two were one already.
    fn identify(&mut self, first: u32, second: u32) -> Option<u32> {
        let (first, second) = (self.representative(first), self.representative(second));
        self.merged_into[first.max(second) as usize] = first.min(second);
        (first != second).then_some(first.max(second))
    }

    /// Drops the rows of dead cosets. Returns the new number of the first live one from `coset` on.
    fn pack(&mut self, coset: u32) -> u32 {
        let width = self.opposite.len();
        let next = (0..coset).filter(|&earlier| self.is_live(earlier)).count();
        let mut number_of = std::mem::take(&mut self.merged_into);
        let mut count = 0;
        for (old, number) in number_of.iter_mut().enumerate() {
            if *number as usize == old {
                self.entries.copy_within(old * width..(old + 1) * width, count * width);
                self.closed[count] = self.closed[old];
                *number = count as u32;
                count += 1;
            }
        }
        self.entries.truncate(count * width);
        self.closed.truncate(count);
        self.entries.iter_mut().for_each(|entry| *entry = number_of[*entry as usize]);
        self.steps += self.entries.len() as u64;
        self.merged_into = (0..count as u32).collect();
        next as u32
    }

    /// These columns of the complete table, with the cosets numbered breadth first from 0.
    fn actions<'a>(mut self, columns: impl Iterator<Item = &'a u32>) -> Vec<Permutation> {
        let mut number_of = std::mem::take(&mut self.merged_into);
        number_of.fill(u32::MAX);
        number_of[1] = 0;
        let (mut order, mut next) = (vec![1], 0);
        while let Some(&coset) = order.get(next) {
            next += 1;
            for column in 0..self.width() {
                let image = self.get(coset, column);
                if number_of[image as usize] == u32::MAX {
                    number_of[image as usize] = order.len() as u32;
                    order.push(image);
                }
                self.set(coset, column, number_of[image as usize]);
            }
        }
        let action = |&column: &u32| order.iter().map(|&coset| self.get(coset, column)).collect();
        columns.map(action).map(Permutation).collect()
    }
}
