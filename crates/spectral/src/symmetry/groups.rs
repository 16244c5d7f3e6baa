//! Chooses automorphisms, alone and in commuting pairs, that may be translations of a torus.
//!
//! Translations move every vertex and have few orbits, so those qualities are what is sought.
//! The pool is filled by product replacement, with powers of its elements.

use std::collections::{BTreeMap, HashMap, HashSet};

use fastrand::Rng;
use toroidal_core::Permutation;

/// The pool holds about this many numbers, and at least and at most so many elements.
const POOL_NUMBERS: usize = 20_000_000;
const POOL_SIZES: std::ops::RangeInclusive<usize> = 40..=400;
/// How many automorphisms with one cycle type are tried, as they may still act differently.
const PER_CYCLE_TYPE: usize = 3;
/// How many automorphisms look for a partner, and how many pairs with one orbit size are tried.
const SUITORS: usize = 24;
const PER_ORBIT_SIZE: usize = 4;

struct Element {
    permutation: Permutation,
    /// How many cycles there are of each length.
    cycle_type: BTreeMap<usize, usize>,
    order: Option<u64>,
}

impl Element {
    fn new(permutation: Permutation) -> Self {
        let mut cycle_type = BTreeMap::new();
        permutation.for_each_cycle(|cycle| *cycle_type.entry(cycle.len()).or_default() += 1);
        Self { order: permutation.order(), permutation, cycle_type }
    }

    fn is_semiregular(&self) -> bool {
        self.cycle_type.len() == 1
    }

    fn cycle_count(&self) -> usize {
        self.cycle_type.values().sum()
    }
}

/// Distinct elements of an automorphism group, the likeliest translations first.
pub(crate) struct Pool(Vec<Element>);

impl Pool {
    pub(crate) fn new(generators: &[Permutation], seed: u64) -> Self {
        let Some(first) = generators.first() else { return Self(Vec::new()) };
        let size = (POOL_NUMBERS / first.images().len().max(1))
            .clamp(*POOL_SIZES.start(), *POOL_SIZES.end());
        let mut rng = Rng::with_seed(seed);
        let mut state: Vec<_> =
            generators.iter().cycle().take(generators.len() + 4).cloned().collect();
        let mut current = first.clone();
        let (mut seen, mut elements) = (HashSet::new(), Vec::new());
        for _ in 0..size {
            let sample = Element::new(current.clone());
            let order = sample.order.unwrap_or(1);
            // The point group of a torus has elements of orders 2, 3, 4 and 6 only.
            let exponents =
                [2, 3, 4, 6].into_iter().filter(|k| order.is_multiple_of(*k) && order > *k);
            let powers = exponents.map(|k| Element::new(current.power(k)));
            for element in [sample].into_iter().chain(powers.filter(Element::is_semiregular)) {
                let images = element.permutation.images();
                let digest = images.iter().fold(0u64, |sum, &image| {
                    (sum.rotate_left(5) ^ u64::from(image)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
                });
                if element.order != Some(1) && seen.insert(digest) {
                    elements.push(element);
                }
            }
            if elements.len() >= size {
                break;
            }
            let i = rng.usize(..state.len());
            let j = (i + rng.usize(1..state.len())) % state.len();
            state[i] = state[i].then(&state[j]);
            current = current.then(&state[i]);
        }
        elements.sort_by_key(|element| (!element.is_semiregular(), element.cycle_count()));
        Self(elements)
    }

    /// The paper's choice: an automorphism of the largest order.
    pub(crate) fn of_largest_order(&self) -> Option<&Permutation> {
        self.0.iter().rev().max_by_key(|element| element.order).map(|element| &element.permutation)
    }

    /// Generators of groups to try, those with large orbits first. Each has `keep`, if given.
    pub(crate) fn groups(&self, keep: Option<&Permutation>) -> Vec<Vec<Permutation>> {
        let mut tally = HashMap::new();
        let mut singles: Vec<&Permutation> = keep.into_iter().collect();
        for element in self.0.iter().filter(|_| keep.is_none()) {
            let tried = tally.entry(&element.cycle_type).or_insert(0);
            *tried += 1;
            if *tried <= PER_CYCLE_TYPE {
                singles.push(&element.permutation);
            }
        }
        let free = || self.0.iter().filter(|e| e.is_semiregular()).map(|e| &e.permutation);
        let mut suitors: Vec<_> = singles.iter().copied().take(SUITORS).collect();
        suitors.extend(free().step_by(free().count() / SUITORS + 1).filter(|_| keep.is_none()));
        let mut pairs = Vec::new();
        for suitor in suitors {
            let own = Orbit::new(suitor);
            let partners = free().filter(|partner| suitor.commutes_with(partner));
            let best =
                partners.map(|partner| (own.size_with(partner), partner)).max_by_key(|p| p.0);
            pairs.extend(best.filter(|p| p.0 > own.size).map(|p| (p.0, vec![suitor, p.1])));
        }
        pairs.sort_by_key(|&(size, _)| std::cmp::Reverse(size));
        let pairs = pairs.chunk_by(|a, b| a.0 == b.0).flat_map(|p| p.iter().take(PER_ORBIT_SIZE));
        let singles = singles.into_iter().map(|single| {
            let mut cycles = 0;
            single.for_each_cycle(|_| cycles += 1);
            (single.images().len() / cycles, vec![single])
        });
        let mut groups: Vec<_> = singles.chain(pairs.cloned()).collect();
        groups.sort_by_key(|&(size, _)| std::cmp::Reverse(size));
        groups.truncate(SUITORS);
        groups.into_iter().map(|(_, group)| group.into_iter().cloned().collect()).collect()
    }
}

/// The cycle of vertex 0 under one automorphism.
struct Orbit {
    contains: Vec<bool>,
    size: usize,
}

impl Orbit {
    fn new(permutation: &Permutation) -> Self {
        let mut orbit = Self { contains: vec![false; permutation.images().len()], size: 0 };
        let mut point = 0;
        while !std::mem::replace(&mut orbit.contains[point], true) {
            orbit.size += 1;
            point = permutation.images()[point] as usize;
        }
        orbit
    }

    /// The size of the orbit once `partner`, which commutes with the first, is added.
    fn size_with(&self, partner: &Permutation) -> usize {
        let (mut point, mut cosets) = (partner.images()[0] as usize, 1);
        while !self.contains[point] {
            (point, cosets) = (partner.images()[point] as usize, cosets + 1);
        }
        self.size * cosets
    }
}
