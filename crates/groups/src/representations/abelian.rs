//! An abelian subgroup H that is large, and whose characters fall into few classes.
//!
//! Characters that are conjugate under the normaliser of H induce the same representation. So a normal subgroup of a
//! large stabiliser is best, such as the unipotent matrices in SL(2,q). Commutators tend to lie in one.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use toroidal_core::unstable::{Arithmetic, Element, StabiliserChain};
use toroidal_core::{Control, Stopped};

/// H is sought in the subgroups of the chain up to this order, since each of their elements gets an entry in a table.
const MOST_TABLED: u128 = 1 << 23;
/// The elements of H take at most so many numbers.
const MOST_NUMBERS: usize = 1 << 20;
/// So many random elements are tried for one that commutes with H or normalises it. Of long ones there are fewer.
const SAMPLE: usize = 4000;
const SAMPLE_NUMBERS: usize = 100_000;
/// H is grown from so many random elements, and as many commutators, and as many commutators of commutators.
const SEEDS: usize = 4;
/// So many random elements of the normaliser nearly always generate it.
const NORMALISERS: usize = 12;

/// Its elements are the products h₁^a₁ h₂^a₂ ..., numbered with a₁ as the lowest digit.
pub(super) struct AbelianSubgroup {
    pub(super) elements: Vec<Element>,
    numbers: HashMap<Element, usize>,
    /// The generators hⱼ, each with the range of its exponent.
    generators: Vec<(Element, usize)>,
    /// It lies in the subgroup at this depth of the chain.
    pub(super) depth: usize,
    pub(super) classes: Vec<CharacterClass>,
}

/// Characters that induce the same representation, or its complex conjugate.
#[derive(Clone)]
pub struct CharacterClass {
    /// The angle of one of them at each generator, in |H|-ths of a turn.
    angles: Vec<usize>,
    /// The range of each generator's exponent.
    ranges: Vec<usize>,
    /// The number of characters.
    pub size: usize,
}

impl CharacterClass {
    /// The one character of the trivial group.
    pub(super) fn trivial() -> Self {
        Self { angles: Vec::new(), ranges: Vec::new(), size: 1 }
    }

    fn whole_turn(&self) -> usize {
        self.ranges.iter().product()
    }

    /// Whether its values are ±1.
    pub fn is_real(&self) -> bool {
        self.angles.iter().all(|angle| (2 * angle).is_multiple_of(self.whole_turn()))
    }

    /// The angle at each element of H, in turns.
    pub fn turns(&self) -> impl Iterator<Item = f64> {
        let whole = self.whole_turn();
        (0..whole)
            .map(move |number| angle_at(&self.angles, &self.ranges, number) as f64 / whole as f64)
    }
}

/// The angle of a character at the element with this `number`, from its `angles` at the first generators.
fn angle_at(angles: &[usize], ranges: &[usize], mut number: usize) -> usize {
    let mut sum = 0;
    for (&angle, &range) in angles.iter().zip(ranges) {
        sum += angle as u64 * (number % range) as u64;
        number /= range;
    }
    (sum % ranges.iter().product::<usize>() as u64) as usize
}

impl AbelianSubgroup {
    /// The one whose blocks cost least, if r rows cost r to the power `exponent`.
    pub(super) fn best_in(
        chain: &StabiliserChain,
        exponent: i32,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let (arithmetic, mut rng) = (chain.arithmetic(), Rng::with_seed(0));
        let cost = |own: &Self| {
            let rows = |class: &CharacterClass| if class.is_real() { 1.0f64 } else { 2.0 } / own.elements.len() as f64;
            own.classes.iter().map(|class| rows(class).powi(exponent)).sum::<f64>()
        };
        let mut best = Self::grown(arithmetic, chain.levels().len(), None, &[]);
        let size = SAMPLE.min(SAMPLE_NUMBERS / arithmetic.identity().len().max(1)).max(4 * SEEDS);
        for depth in (0..chain.levels().len()).rev() {
            let order = chain.order_at(depth);
            if order > MOST_TABLED {
                break;
            }
            let random = |_| chain.element(rng.u64(..order as u64));
            let sample = Vec::from_iter((0..size.min(8 * order as usize)).map(random));
            let commutator = |a: &Element, b: &Element| {
                let back = arithmetic.inverse(&arithmetic.product(b, a));
                arithmetic.product(&arithmetic.product(a, b), &back)
            };
            for [a, b, c, d] in sample.as_chunks().0.iter().take(SEEDS) {
                let once = commutator(a, b);
                for seed in [a, &commutator(&once, &commutator(c, d)), &once] {
                    control.check()?;
                    let other = Self::grown(arithmetic, depth, Some(seed), &sample);
                    // Of two that cost the same, the larger has the smaller blocks.
                    let merit = |own: &Self| cost(own) / (own.elements.len() as f64).powf(0.1);
                    best = if merit(&other) < merit(&best) { other } else { best };
                }
            }
        }
        Ok(best)
    }

    /// From the `seed`, by each element of the `sample` that commutes with all so far.
    fn grown(
        arithmetic: &Arithmetic,
        depth: usize,
        seed: Option<&Element>,
        sample: &[Element],
    ) -> Self {
        let (elements, numbers) =
            (vec![arithmetic.identity()], [(arithmetic.identity(), 0)].into());
        let mut own =
            Self { elements, numbers, generators: Vec::new(), depth, classes: Vec::new() };
        for g in seed.into_iter().chain(sample) {
            let commutes =
                |(h, _): &(Element, usize)| arithmetic.product(g, h) == arithmetic.product(h, g);
            if own.generators.iter().all(commutes)
                && !own.numbers.contains_key(g)
                && !own.admit(g, arithmetic)
            {
                break;
            }
        }
        own.classes = own.classes_under(sample, arithmetic);
        own
    }

    /// Makes `g` a generator, unless there would then be too many elements.
    fn admit(&mut self, g: &Element, arithmetic: &Arithmetic) -> bool {
        let (before, most) = (self.elements.len(), MOST_NUMBERS / g.len());
        let powers =
            std::iter::successors(Some(g.clone()), |power| Some(arithmetic.product(power, g)));
        let Some(last) =
            powers.take(most / before).position(|power| self.numbers.contains_key(&power))
        else {
            return false;
        };
        for number in before..before * (last + 1) {
            self.elements.push(arithmetic.product(&self.elements[number - before], g));
            self.numbers.insert(self.elements[number].clone(), number);
        }
        self.generators.push((g.clone(), last + 1));
        true
    }

    /// The angles of each character at the generators.
    fn characters(&self, ranges: &[usize], arithmetic: &Arithmetic) -> Vec<Vec<usize>> {
        let (whole, mut characters) = (self.elements.len(), vec![Vec::new()]);
        for &(ref h, range) in &self.generators {
            // The first power of h that the earlier generators give has a known value, of which h has any root.
            let last = &self.elements[characters.len() * (range - 1)];
            let power = self.numbers[&arithmetic.product(last, h)];
            let extensions = |angles: &Vec<usize>| {
                let root = |k| (angle_at(angles, ranges, power) + k * whole) / range;
                Vec::from_iter((0..range).map(|k| [&angles[..], &[root(k)]].concat()))
            };
            characters = characters.iter().flat_map(extensions).collect();
        }
        characters
    }

    /// The orbits of the characters under complex conjugation, and under those of the `sample` that normalise H.
    fn classes_under(&self, sample: &[Element], arithmetic: &Arithmetic) -> Vec<CharacterClass> {
        let (whole, ranges) =
            (self.elements.len(), Vec::from_iter(self.generators.iter().map(|own| own.1)));
        let conjugates = |g: &Element| {
            let inverse = arithmetic.inverse(g);
            let of = |h: &Element| arithmetic.product(&arithmetic.product(g, h), &inverse);
            self.generators.iter().map(|(h, _)| self.numbers.get(&of(h)).copied()).collect()
        };
        let outside = sample.iter().filter(|g| !self.numbers.contains_key(*g));
        let actions: Vec<Vec<usize>> = outside.filter_map(conjugates).take(NORMALISERS).collect();
        let (mut seen, mut classes) = (HashSet::new(), Vec::new());
        for angles in self.characters(&ranges, arithmetic) {
            let (mut open, before) = (vec![angles.clone()], seen.len());
            while let Some(next) = open.pop() {
                if seen.insert(next.clone()) {
                    let moved = |action: &Vec<usize>| {
                        action.iter().map(|&h| angle_at(&next, &ranges, h)).collect()
                    };
                    open.extend(actions.iter().map(moved));
                    open.push(next.iter().map(|angle| (whole - angle) % whole).collect());
                }
            }
            if seen.len() > before {
                classes.push(CharacterClass {
                    angles,
                    ranges: ranges.clone(),
                    size: seen.len() - before,
                });
            }
        }
        classes
    }
}
