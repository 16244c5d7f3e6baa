//! The left cosets of a stabiliser chain, and the edges between them, with no element listed.
//!
//! If H fixes the point b, the left coset gH is known by the point that g takes to b. A generator lies in the
//! subgroups of the chain down to some level. Its edges stay within their cosets, and join those of the next
//! subgroup. All cosets of one subgroup hold the same graph, so each level is described once.

use std::collections::{BTreeSet, VecDeque};

use toroidal_core::unstable::{ConcreteGroup, Element, StabiliserChain};
use toroidal_core::{Control, Stopped};

use crate::Halt;
use crate::chain::chain_of;

/// See the top of this file. At level 0 the group falls into the cosets of the first subgroup.
pub struct CosetChain {
    chain: StabiliserChain,
    /// Each generator of the legend, followed by its inverse.
    letters: Vec<Element>,
    /// For each level, the index of the coset with each rank. They are in the order of their points, the subgroup
    /// itself first.
    indices: Vec<Vec<usize>>,
}

impl CosetChain {
    /// Fails if the group is too large for a stabiliser chain.
    pub fn new(group: &ConcreteGroup, control: &Control) -> Result<Self, Halt> {
        let chain = chain_of(&group.arithmetic, &group.generators, u128::MAX, control)?;
        let chain =
            chain.ok_or_else(|| Halt::failed("the group is too large for a stabiliser chain"))?;
        let indices = chain.levels().iter().map(|level| {
            let mut ranks = Vec::from_iter(0..level.forth.len());
            ranks.sort_by_cached_key(|&rank| {
                level.base.wrapping_sub(group.arithmetic.image(level.base, &level.forth[rank]))
            });
            let mut indices = vec![0; ranks.len()];
            ranks.into_iter().enumerate().for_each(|(index, rank)| indices[rank] = index);
            indices
        });
        Ok(Self { indices: indices.collect(), chain, letters: group.letters() })
    }

    /// For each level, the number of cosets within one of the level before.
    pub fn indices(&self) -> Vec<usize> {
        self.indices.iter().map(Vec::len).collect()
    }

    /// What the subgroup of a `level` fixes, that the one before does not.
    pub fn fixed_point(&self, level: usize) -> String {
        self.chain.arithmetic().point_text(self.chain.levels()[level].base)
    }

    /// For each coset at level 0, the point that its elements take to that which the subgroup fixes.
    pub fn points(&self) -> Vec<String> {
        let (arithmetic, mut names) = (
            self.chain.arithmetic(),
            vec![String::new(); self.indices.first().map_or(0, Vec::len)],
        );
        for (level, indices) in self.chain.levels().iter().zip(&self.indices).take(1) {
            for (t, &index) in level.forth.iter().zip(indices) {
                names[index] = arithmetic.point_text(arithmetic.image(level.base, t));
            }
        }
        names
    }

    /// An element of the coset with these `indices` at the first levels.
    pub fn element(&self, indices: &[usize]) -> String {
        let (arithmetic, levels) =
            (self.chain.arithmetic(), self.chain.levels().iter().zip(&self.indices));
        let factors = levels.zip(indices).map(|((level, all), index)| {
            &level.back[all.iter().position(|own| own == index).unwrap_or(0)]
        });
        arithmetic
            .text(&factors.fold(arithmetic.identity(), |g, factor| arithmetic.product(&g, factor)))
    }

    /// The level at which the edges of a generator join different cosets.
    pub fn level_of(&self, generator: usize) -> usize {
        let moves = |base: &u64| {
            self.chain.arithmetic().image(*base, &self.letters[2 * generator]) != *base
        };
        self.chain.base().iter().position(moves).unwrap_or(0)
    }

    /// The pairs of cosets at that level that its edges join, unless they are more than `most`.
    pub fn joined_by(&self, generator: usize, most: usize) -> Option<Vec<[usize; 2]>> {
        let (depth, arithmetic) = (self.level_of(generator), self.chain.arithmetic());
        let (level, indices) = (&self.chain.levels()[depth], &self.indices[depth]);
        let inner = self.chain.levels().get(depth + 1).map_or(&[][..], |next| &next.generators);
        // The neighbours of the subgroup itself are one of its orbits.
        let mut waiting = vec![arithmetic.image(level.base, &self.letters[2 * generator + 1])];
        let mut orbit = BTreeSet::new();
        while let Some(point) = waiting.pop() {
            if orbit.insert(point) {
                (orbit.len() * indices.len() <= 2 * most).then_some(())?;
                waiting.extend(inner.iter().map(|h| arithmetic.image(point, h)));
            }
        }
        let mut pairs = BTreeSet::new();
        for (t, &from) in level.forth.iter().zip(indices) {
            let ranks = orbit.iter().filter_map(|&point| level.rank(arithmetic.image(point, t)));
            pairs.extend(ranks.map(|rank| [from.min(indices[rank]), from.max(indices[rank])]));
        }
        Some(pairs.into_iter().collect())
    }

    /// The indices of the cosets that hold the element whose inverse gives the first base points these `images`.
    fn address(&self, mut images: Vec<u64>) -> Vec<usize> {
        let levels = 0..images.len();
        let index = |depth: usize| {
            let level = &self.chain.levels()[depth];
            let rank = level.rank(images[depth]).unwrap_or(0);
            self.chain.apply(&level.back[rank], &mut images[depth + 1..]);
            self.indices[depth][rank]
        };
        levels.map(index).collect()
    }

    /// For each element on the walk of `word` from the identity, the index of its coset at each level.
    pub fn walk(&self, word: &[u32]) -> Vec<Vec<usize>> {
        let (arithmetic, mut inverse) =
            (self.chain.arithmetic(), self.chain.arithmetic().identity());
        let mut addresses = vec![self.address(self.chain.base())];
        for &letter in word {
            inverse = arithmetic.product(&self.letters[letter as usize ^ 1], &inverse);
            let mut images = self.chain.base();
            self.chain.apply(&inverse, &mut images);
            addresses.push(self.address(images));
        }
        addresses
    }

    /// The distance from the identity to each coset of the first `depth` levels, whose indices are the digits of its
    /// number. An element and its inverse are equally far, so the search can multiply on the right.
    pub fn distances(&self, depth: usize, control: &Control) -> Result<Vec<u32>, Stopped> {
        let sizes = &self.indices()[..depth];
        let number = |images: &[u64]| {
            self.address(images.into())
                .iter()
                .zip(sizes)
                .fold(0, |all, (own, size)| all * size + own)
        };
        let mut distances = vec![u32::MAX; sizes.iter().product()];
        let mut waiting = VecDeque::from([(self.chain.base()[..depth].to_vec(), 0)]);
        distances[0] = 0;
        let letters = BTreeSet::from_iter(&self.letters);
        while let Some((images, distance)) = waiting.pop_front() {
            control.check()?;
            for letter in &letters {
                let mut next = images.clone();
                self.chain.apply(letter, &mut next);
                let known = &mut distances[number(&next)];
                if *known == u32::MAX {
                    *known = distance + 1;
                    waiting.push_back((next, distance + 1));
                }
            }
        }
        Ok(distances)
    }
}
