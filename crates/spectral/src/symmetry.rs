//! Chooses automorphisms, alone and in commuting pairs, that may be translations of a torus.
//!
//! Translations move every vertex and have few orbits, so those qualities are what is sought.
//! The pool is filled by product replacement, with powers of its elements.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::iter::successors;

use fastrand::Rng;
use toroidal_core::{Control, Permutation, Stopped};

/// The pool holds about this many numbers, and at least and at most so many elements.
const POOL_NUMBERS: usize = 20_000_000;
const POOL_SIZES: std::ops::RangeInclusive<usize> = 40..=400;
/// How many automorphisms with one cycle type are tried, as they may still act differently.
const PER_CYCLE_TYPE: usize = 3;
/// How many automorphisms look for a partner.
const SUITORS: usize = 24;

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
pub(crate) struct AutomorphismPool(Vec<Element>);

impl AutomorphismPool {
    pub(crate) fn new(
        generators: &[Permutation],
        seed: u64,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let Some(first) = generators.first() else { return Ok(Self(Vec::new())) };
        let size = (POOL_NUMBERS / first.images().len().max(1))
            .clamp(*POOL_SIZES.start(), *POOL_SIZES.end());
        let mut rng = Rng::with_seed(seed);
        let mut state: Vec<_> =
            generators.iter().cycle().take(generators.len() + 4).cloned().collect();
        let mut current = first.clone();
        let (mut seen, mut elements) = (HashSet::new(), Vec::new());
        for _ in 0..size {
            control.check()?;
            let sample = Element::new(current.clone());
            let order = sample.order.unwrap_or(1);
            // The point group of a torus has elements of orders 2, 3, 4 and 6 only.
            let exponents =
                [2, 3, 4, 6].into_iter().filter(|k| order.is_multiple_of(*k) && order > *k);
            let powers = exponents.map(|k| Element::new(current.power(k)));
            for element in [sample].into_iter().chain(powers.filter(Element::is_semiregular)) {
                if element.order != Some(1) && seen.insert(digest(element.permutation.images())) {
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
        Ok(Self(elements))
    }

    /// The paper's choice: an automorphism of the largest order.
    pub(crate) fn of_largest_order(&self) -> Option<&Permutation> {
        self.0.iter().rev().max_by_key(|element| element.order).map(|element| &element.permutation)
    }

    /// Generators of up to `most` groups to try, large orbits first. Each has `keep`, if given.
    pub(crate) fn groups(&self, keep: Option<&Permutation>, most: usize) -> Vec<Vec<Permutation>> {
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
        let (mut groups, mut seen) = (Vec::new(), HashSet::new());
        for suitor in suitors {
            let own = BaseCycle::new(suitor);
            for partner in free().filter(|partner| suitor.commutes_with(partner)) {
                let cosets = own.cosets(partner);
                if cosets > 1 && seen.insert(fingerprint([(suitor, own.size), (partner, cosets)])) {
                    groups.push((own.size * cosets, vec![suitor, partner]));
                }
            }
        }
        // A larger group is not always better: it may hold more than the translations.
        groups.sort_by_key(|&(size, _)| Reverse(size));
        let alike = groups.chunk_by(|a, b| a.0 == b.0).flat_map(|g| g.iter().take(most / 3));
        let singles = singles.into_iter().map(|single| {
            let mut cycles = 0;
            single.for_each_cycle(|_| cycles += 1);
            (single.images().len() / cycles, vec![single])
        });
        let mut groups: Vec<_> = singles.chain(alike.cloned()).collect();
        groups.sort_by_key(|&(size, _)| Reverse(size));
        groups
            .into_iter()
            .take(most)
            .map(|(_, group)| group.into_iter().cloned().collect())
            .collect()
    }
}

/// The cycle of vertex 0 under one automorphism.
struct BaseCycle {
    contains: Vec<bool>,
    size: usize,
}

impl BaseCycle {
    fn new(permutation: &Permutation) -> Self {
        let mut orbit = Self { contains: vec![false; permutation.images().len()], size: 0 };
        let mut point = 0;
        while !std::mem::replace(&mut orbit.contains[point], true) {
            orbit.size += 1;
            point = permutation.images()[point] as usize;
        }
        orbit
    }

    /// How many times larger the orbit gets with `partner`, which commutes with the first.
    fn cosets(&self, partner: &Permutation) -> usize {
        let (mut point, mut cosets) = (partner.images()[0] as usize, 1);
        while !self.contains[point] {
            (point, cosets) = (partner.images()[point] as usize, cosets + 1);
        }
        cosets
    }
}

/// Tells groups apart, whatever their generators, by what their elements do to a few vertices.
/// Each generator comes with the number of its powers to take.
fn fingerprint([(sigma, length), (tau, height)]: [(&Permutation, usize); 2]) -> u64 {
    let moved = |by: &Permutation, probes: [u32; 4]| probes.map(|v| by.images()[v as usize]);
    let first = [0, 1, 2, 3].map(|quarter| (quarter * sigma.images().len() / 4) as u32);
    let starts = successors(Some(first), |&probes| Some(moved(tau, probes))).take(height);
    let all =
        starts.flat_map(|start| successors(Some(start), |&p| Some(moved(sigma, p))).take(length));
    all.fold(0, |sum, probes| sum.wrapping_add(digest(&probes)))
}

fn digest(numbers: &[u32]) -> u64 {
    let mix = |sum: u64, &number| {
        (sum ^ u64::from(number)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
    };
    numbers.iter().fold(1, mix)
}
