//! A stabiliser chain, by the deterministic Schreier-Sims algorithm.
//!
//! It is a chain of subgroups, of which each fixes one more point, its *base point*. For each place that the
//! point can go to, the level keeps one element that takes it there. Every element of the group is then a
//! product of one such element from each level, in just one way, with the deepest level first. So the order is
//! the product of the numbers of places, and the choices are the digits of a number for each element.

use std::collections::HashMap;

use super::arithmetic::{Arithmetic, Element};

/// Once a group is known to be too large, this much more work may go into its exact order.
const CURIOSITY: usize = 200_000_000;

/// The subgroup that fixes the base points of all earlier levels.
#[derive(Clone, Debug)]
pub struct ChainLevel {
    /// Its base point.
    pub base: u64,
    /// They generate it.
    pub generators: Vec<Element>,
    /// An element that takes the base point to each point of its orbit, the identity first.
    pub forth: Vec<Element>,
    /// Their inverses.
    pub back: Vec<Element>,
    /// The index in those of each point that is permuted, and of each vector.
    rank_of_point: Vec<Option<u32>>,
    rank_of_vector: HashMap<u64, u32>,
}

impl ChainLevel {
    /// The index of `point` in the orbit, if it is there.
    #[inline]
    pub fn rank(&self, point: u64) -> Option<usize> {
        let of_vector = || self.rank_of_vector.get(&point).copied();
        self.rank_of_point
            .get(point as usize)
            .map_or_else(of_vector, |&rank| rank)
            .map(|rank| rank as usize)
    }

    fn add(&mut self, element: Element, arithmetic: &Arithmetic) {
        let (point, rank) = (arithmetic.image(self.base, &element), self.forth.len() as u32);
        match self.rank_of_point.get_mut(point as usize) {
            Some(slot) => *slot = Some(rank),
            None => _ = self.rank_of_vector.insert(point, rank),
        }
        self.back.push(arithmetic.inverse(&element));
        self.forth.push(element);
    }
}

/// See the top of this file.
#[derive(Clone, Debug)]
pub struct StabiliserChain {
    arithmetic: Arithmetic,
    levels: Vec<ChainLevel>,
}

impl StabiliserChain {
    /// The chain of the group of `generators`. If its order passes `limit`, the error is that
    /// order, or for a vast group a lower bound on it.
    pub(crate) fn up_to_order(
        arithmetic: &Arithmetic,
        generators: &[Element],
        limit: u128,
    ) -> Result<Self, u128> {
        let (length, mut spent) = (arithmetic.identity().len(), 0);
        let goes_on = |chain: &Self, depth: usize| {
            if chain.order() > limit {
                spent += length * (chain.levels.len() - depth + 2);
            }
            spent <= CURIOSITY
        };
        let chain = Self::new(arithmetic, generators, &[], goes_on)?;
        if chain.order() > limit { Err(chain.order()) } else { Ok(chain) }
    }

    /// The chain of the group of `generators`, whose base begins with those points of `base` that are needed.
    /// Before each step at some depth, `goes_on` may end the work. The error is then a lower bound on the order.
    pub fn new(
        arithmetic: &Arithmetic,
        generators: &[Element],
        base: &[u64],
        mut goes_on: impl FnMut(&Self, usize) -> bool,
    ) -> Result<Self, u128> {
        enum Task {
            Admit(Element),
            /// Apply a generator to a point of the orbit.
            Extend(usize, usize),
        }
        let mut chain = Self { arithmetic: arithmetic.clone(), levels: Vec::new() };
        let mut tasks: Vec<_> = generators.iter().map(|g| (0, Task::Admit(g.clone()))).collect();
        while let Some((depth, task)) = tasks.pop() {
            if !goes_on(&chain, depth) {
                return Err(chain.order());
            }
            match task {
                Task::Admit(element) if chain.contains(depth, &element) => {}
                Task::Admit(element) => {
                    if depth == chain.levels.len() {
                        chain.add_level(base.get(depth).copied(), &element);
                    }
                    let level = &mut chain.levels[depth];
                    let new = level.generators.len();
                    level.generators.push(element);
                    tasks.extend((0..level.forth.len()).map(|at| (depth, Task::Extend(at, new))));
                }
                Task::Extend(at, generator) => {
                    let level = &mut chain.levels[depth];
                    let element =
                        arithmetic.product(&level.forth[at], &level.generators[generator]);
                    if let Some(known) = level.rank(arithmetic.image(level.base, &element)) {
                        let stabilising = arithmetic.product(&element, &level.back[known]);
                        tasks.push((depth + 1, Task::Admit(stabilising)));
                    } else {
                        let (new, all) = (level.forth.len(), 0..level.generators.len());
                        level.add(element, arithmetic);
                        tasks.extend(all.map(|generator| (depth, Task::Extend(new, generator))));
                    }
                }
            }
        }
        chain.levels.retain(|level| level.forth.len() > 1);
        Ok(chain)
    }

    /// Its base point is the `given` one, or else the first that `element` moves.
    fn add_level(&mut self, given: Option<u64>, element: &[u32]) {
        let arithmetic = &self.arithmetic;
        let moved = || {
            arithmetic.base().into_iter().find(|&point| arithmetic.image(point, element) != point)
        };
        let mut level = ChainLevel {
            base: given.or_else(moved).unwrap_or(0),
            generators: Vec::new(),
            forth: Vec::new(),
            back: Vec::new(),
            rank_of_point: vec![None; arithmetic.degree().unwrap_or(0)],
            rank_of_vector: HashMap::new(),
        };
        level.add(arithmetic.identity(), arithmetic);
        self.levels.push(level);
    }

    /// How its elements multiply.
    pub fn arithmetic(&self) -> &Arithmetic {
        &self.arithmetic
    }

    /// The whole group first.
    pub fn levels(&self) -> &[ChainLevel] {
        &self.levels
    }

    /// Whether `element` is in the subgroup at this `depth`. At 0, that is the whole group.
    pub fn contains(&self, depth: usize, element: &[u32]) -> bool {
        let mut rest = element.to_vec();
        for level in &self.levels[depth..] {
            match level.rank(self.arithmetic.image(level.base, &rest)) {
                None => return false,
                Some(0) => {}
                Some(rank) => rest = self.arithmetic.product(&rest, &level.back[rank]),
            }
        }
        rest == self.arithmetic.identity()
    }

    /// The element of the right coset of `g` that gives the base its least images. It is the same
    /// for every g of one coset.
    pub fn least_in_coset(&self, g: Element) -> Element {
        let arithmetic = &self.arithmetic;
        self.levels.iter().fold(g, |g, level| {
            let image_of_base =
                |step: &&Element| arithmetic.image(arithmetic.image(level.base, step), &g);
            let least = level.forth.iter().min_by_key(image_of_base);
            least.map(|step| arithmetic.product(step, &g)).unwrap_or(g)
        })
    }

    /// The order of the group. It stops at the largest `u128`.
    pub fn order(&self) -> u128 {
        self.order_at(0)
    }

    /// The same for the subgroup at this `depth`. Its elements have the lowest numbers.
    pub fn order_at(&self, depth: usize) -> u128 {
        let orbits = self.levels[depth..].iter().map(|level| level.forth.len() as u128);
        orbits.fold(1, u128::saturating_mul)
    }

    /// The factors of the element numbered `number`, without identities. The identity is number 0.
    fn factors(&self, mut number: u64) -> impl Iterator<Item = &Element> {
        self.levels.iter().rev().filter_map(move |level| {
            let digit = (number % level.forth.len() as u64) as usize;
            number /= level.forth.len() as u64;
            (digit > 0).then(|| &level.forth[digit])
        })
    }

    /// The element numbered `number`.
    pub fn element(&self, number: u64) -> Element {
        self.factors(number)
            .fold(self.arithmetic.identity(), |g, factor| self.arithmetic.product(&g, factor))
    }

    /// The points whose images tell the elements apart.
    pub fn base(&self) -> Vec<u64> {
        self.levels.iter().map(|level| level.base).collect()
    }

    /// Their images under the element numbered `number`.
    pub fn images(&self, number: u64) -> Vec<u64> {
        let mut images = self.base();
        self.factors(number).for_each(|factor| self.apply(factor, &mut images));
        images
    }

    /// Sends `points` through `element`.
    #[inline]
    pub fn apply(&self, element: &[u32], points: &mut [u64]) {
        match &self.arithmetic {
            Arithmetic::Permutations(_) => {
                points.iter_mut().for_each(|at| *at = element[*at as usize].into())
            }
            other => points.iter_mut().for_each(|at| *at = other.image(*at, element)),
        }
    }

    /// The rank at each level of the element that sends the base to `images`, which it uses up. For an element of
    /// a subgroup in the chain, the images of the last base points are enough.
    pub fn digits<'a>(
        &'a self,
        images: &'a mut [u64],
    ) -> impl Iterator<Item = (&'a ChainLevel, usize)> {
        let levels = &self.levels[self.levels.len() - images.len()..];
        levels.iter().enumerate().map(move |(depth, level)| {
            let rank = level.rank(images[depth]).unwrap_or(0);
            self.apply(&level.back[rank], &mut images[depth + 1..]);
            (level, rank)
        })
    }

    /// The number of that element, if the order fits in 64 bits.
    pub fn number(&self, images: &mut [u64]) -> u64 {
        self.digits(images)
            .fold(0, |number, (level, rank)| number * level.forth.len() as u64 + rank as u64)
    }
}
