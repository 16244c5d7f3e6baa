//! Picks an abelian group H of automorphisms, and finds which of its characters are conjugate.
//!
//! Two automorphisms that commute are taken as they are. Others must generate a group G that acts
//! regularly, as on a Cayley graph. An element of G is then named by the vertex to which it takes vertex 0,
//! and acts from the left. The permutations that commute with G are its action from the right.

use std::collections::HashSet;

use fastrand::Rng;
use rayon::prelude::*;
use toroidal_core::{Permutation, Vertex};

use crate::planes::{Character, Quotient};

/// So many random words in the generators are tried for an element of large order.
const WORDS: usize = 400;
const LONGEST_WORD: usize = 40;
/// So many elements that commute with that one are tried as a second generator.
const PARTNERS: usize = 4;

pub(super) struct AbelianGroup {
    /// σ, and perhaps τ.
    pub(super) generators: Vec<Permutation>,
    /// The same from the right, if G is known.
    from_right: Vec<Permutation>,
    /// The generators of G from the right, or none.
    right: Vec<Permutation>,
}

/// The generators of G, from the left and from the right.
struct Regular {
    left: Vec<Permutation>,
    right: Vec<Permutation>,
}

/// Characters whose blocks have one spectrum, each counted once with its complex conjugate.
pub(super) struct Class {
    pub(super) character: Character,
    /// The elements of G that take its eigenvectors to those of the other characters.
    pub(super) conjugators: Vec<Vertex>,
}

/// The permutation that commutes with all `generators` and takes vertex 0 to `image`. `None` if there is
/// none, or if they do not reach every vertex.
fn commuting_with(generators: &[Permutation], image: Vertex) -> Option<Permutation> {
    let mut images = vec![u32::MAX; generators.first()?.images().len()];
    let (mut reached, mut next) = (vec![[0, image.0]], 0);
    images[0] = image.0;
    while let Some(&pair) = reached.get(next) {
        next += 1;
        for generator in generators {
            let [from, to] = pair.map(|v| generator.images()[v as usize]);
            match std::mem::replace(&mut images[from as usize], to) {
                u32::MAX => reached.push([from, to]),
                earlier => (earlier == to).then_some(())?,
            }
        }
    }
    Permutation::from_images(images)
}

/// The images of vertex 0 under the powers of `apply`, until it is back.
fn powers(apply: impl Fn(Vertex) -> Vertex) -> impl Iterator<Item = Vertex> {
    std::iter::successors(Some(Vertex(0)), move |&v| Some(apply(v)).filter(|next| next.0 != 0))
}

impl Regular {
    /// G is regular if the permutations that commute with it reach each of its generators.
    fn new(left: Vec<Permutation>) -> Option<Self> {
        let right = left.par_iter().map(|own| commuting_with(&left, own.apply(Vertex(0))));
        Some(Self { right: right.collect::<Option<_>>()?, left })
    }

    /// The action of `element` from the left, and from the right.
    fn actions(&self, element: Vertex) -> Option<[Permutation; 2]> {
        let of = |side: &[Permutation], other: &[Permutation]| {
            let known = side.iter().find(|own| own.apply(Vertex(0)) == element);
            known.cloned().or_else(|| commuting_with(other, element))
        };
        let (left, right) =
            rayon::join(|| of(&self.left, &self.right), || of(&self.right, &self.left));
        Some([left?, right?])
    }

    fn element_of_large_order(&self) -> Vertex {
        let mut rng = Rng::with_seed(0);
        let random = (0..WORDS).map(|_| {
            Vec::from_iter((0..rng.usize(2..=LONGEST_WORD)).map(|_| rng.usize(..self.left.len())))
        });
        // The search takes a few steps for each vertex, at most.
        let (mut best, mut steps) = ((0, Vertex(0)), 0);
        for word in (0..self.left.len()).map(|letter| vec![letter]).chain(random) {
            let apply = |v| word.iter().fold(v, |v, &letter| self.left[letter].apply(v));
            let order = powers(apply).count();
            best = if order > best.0 { (order, apply(Vertex(0))) } else { best };
            steps += order * word.len();
            if steps > 8 * self.left[0].images().len() {
                break;
            }
        }
        best.1
    }

    /// An element that commutes with `sigma`, and with it generates more than it does alone.
    fn partner(&self, sigma: &Permutation, from_right: &Permutation) -> Option<Vertex> {
        let mut is_power = vec![false; sigma.images().len()];
        powers(|v| sigma.apply(v)).for_each(|v| is_power[v.index()] = true);
        let commutes = |&g: &Vertex| sigma.apply(g) == from_right.apply(g) && !is_power[g.index()];
        let others = Vec::from_iter((0..is_power.len()).map(Vertex::new).filter(commutes));
        let tried = others.iter().step_by(others.len().div_ceil(PARTNERS).max(1));
        let gain = |tau: &Permutation| {
            powers(|v| tau.apply(v)).skip(1).take_while(|v| !is_power[v.index()]).count()
        };
        tried
            .filter_map(|&g| commuting_with(&self.right, g))
            .max_by_key(gain)
            .map(|tau| tau.apply(Vertex(0)))
    }
}

impl AbelianGroup {
    /// A large one within the group of these `automorphisms`, if that is of a kind that is understood.
    pub(super) fn within(automorphisms: Vec<Permutation>) -> Option<Self> {
        let commute = match &automorphisms[..] {
            [] => return None,
            [_] => true,
            [first, second] => first.commutes_with(second),
            _ => false,
        };
        if commute {
            return Some(Self {
                generators: automorphisms,
                from_right: Vec::new(),
                right: Vec::new(),
            });
        }
        let regular = Regular::new(automorphisms)?;
        let sigma = regular.actions(regular.element_of_large_order())?;
        let tau = regular.partner(&sigma[0], &sigma[1]).and_then(|own| regular.actions(own));
        let (generators, from_right) = [sigma].into_iter().chain(tau).map(<(_, _)>::from).unzip();
        Some(Self { generators, from_right, right: regular.right })
    }

    /// The action of one of the [`Class::conjugators`].
    pub(super) fn action(&self, element: Vertex) -> Option<Permutation> {
        commuting_with(&self.right, element)
    }

    /// The elements g of G that normalise H, one for each way of doing so. Each comes with the exponents
    /// of gσg⁻¹ and of gτg⁻¹ as words in σ and τ.
    fn normaliser(&self, quotient: &Quotient) -> Vec<([[u32; 2]; 2], Vertex)> {
        if self.from_right.is_empty() {
            return Vec::new();
        }
        let mut found = Vec::new();
        for (g, place) in quotient.places.iter().filter(|(_, place)| place.steps == [0; 2]) {
            // gσ = hg says that gσ lies in the orbit of g, at h.
            let mut exponents = [[0; 2]; 2];
            let normalises = self.from_right.iter().zip(&mut exponents).all(|(generator, slot)| {
                let there = quotient.places[generator.apply(g)];
                *slot = there.steps;
                there.orbit == place.orbit
            });
            found.extend(normalises.then_some((exponents, g)));
        }
        found.sort_unstable();
        found.dedup_by_key(|own| own.0);
        found
    }

    /// All characters of H, in classes. `quotient` is that by H, which acts on all orbits alike.
    pub(super) fn classes(&self, quotient: &Quotient) -> Vec<Class> {
        let normaliser = self.normaliser(quotient);
        let alone = |character| Class { character, conjugators: Vec::new() };
        if normaliser.len() <= 1 {
            return quotient.characters().into_iter().map(alone).collect();
        }
        let mut seen: HashSet<[u64; 2]> = HashSet::new();
        let mut classes = Vec::new();
        for character in quotient.characters() {
            let (whole, [alpha, beta]) =
                (u64::from(character.denominator), character.numerators.map(u64::from));
            let mut is_new = |numerators: [u64; 2]| {
                let conjugate = numerators.map(|own| (whole - own) % whole);
                seen.insert(numerators.min(conjugate))
            };
            if is_new([alpha, beta].map(|own| own % whole)) {
                let value = |[a, b]: [u32; 2]| (alpha * u64::from(a) + beta * u64::from(b)) % whole;
                let others =
                    normaliser.iter().filter(|(exponents, _)| is_new(exponents.map(value)));
                classes.push(Class { character, conjugators: others.map(|own| own.1).collect() });
            }
        }
        classes
    }
}
