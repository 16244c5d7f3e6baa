//! A graph that is never built: its vertices are the elements of a group, the right cosets of a subgroup, or the
//! rearrangements of a colouring. Each vertex has a *key* of a few words, from which those of its neighbours follow.

use std::collections::HashSet;

use toroidal_core::unstable::{Arithmetic, ConcreteGroup, Element, StabiliserChain, not_in_group};
use toroidal_core::{Control, Error, Permutation};

use crate::Halt;
use crate::chain::chain_of;
use crate::colouring::{PointColours, carried};
use crate::packing::Packing;

/// So many powers of a matrix are tried for its order.
const MOST_POWERS: usize = 100_000;
/// With more generators, the tables that move a colouring byte by byte no longer fit a cache.
const MOST_TABLED: usize = 512;
/// A stabiliser with more elements is not listed.
const MOST_STABILISER: u128 = 100_000;

/// What an edge multiplies by.
#[derive(Clone, Debug)]
pub struct Step {
    /// A generator or its inverse.
    pub element: Element,
    /// The generator's number from 1, negative for its inverse.
    pub number: i32,
}

enum Vertices {
    /// Permutations, by their images of these points.
    Permutations(Vec<u64>),
    Matrices,
    /// Each by its least element.
    Cosets(StabiliserChain),
    /// With the byte images under each step, if there are any.
    Colourings(PointColours, Vec<[[u64; 256]; 8]>),
}

/// See the top of this file. The Cayley graph is the case of the trivial subgroup.
pub struct SchreierGraph {
    pub(crate) arithmetic: Arithmetic,
    /// Each element once, and never the identity.
    pub(crate) steps: Vec<Step>,
    /// `None` for a group that is too large.
    pub(crate) chain: Option<StabiliserChain>,
    vertices: Vertices,
    packing: Packing,
}

/// The generators, and unless the graph `is_directed` their inverses.
pub(crate) fn steps_of(group: &ConcreteGroup, is_directed: bool) -> Vec<Step> {
    let given = || group.generators.iter().zip(1..);
    let forwards = given().map(|(s, number)| Step { element: s.clone(), number });
    let inverse = |(s, number): (&Element, i32)| Step {
        element: group.arithmetic.inverse(s),
        number: -number,
    };
    let mut known = HashSet::from([group.arithmetic.identity()]);
    let all = forwards.chain(given().filter(|_| !is_directed).map(inverse));
    all.filter(|step| known.insert(step.element.clone())).collect()
}

impl SchreierGraph {
    /// The graph of `group`, or of its subgroup's cosets, or of the `orbit` of a colouring. No stabiliser chain is
    /// made for a group with more than `most_order` elements.
    pub fn new(
        group: &ConcreteGroup,
        orbit: Option<&str>,
        is_directed: bool,
        most_order: u128,
        control: &Control,
    ) -> Result<Self, Halt> {
        let (arithmetic, steps) = (group.arithmetic.clone(), steps_of(group, is_directed));
        let colours = orbit.map(|text| PointColours::parse(text, &arithmetic)).transpose()?;
        let is_vast = group.least_order > most_order;
        let chain = if is_vast {
            None
        } else {
            chain_of(&arithmetic, &group.generators, most_order, control)?
        };
        let whole = Packing::new(arithmetic.identity().len(), arithmetic.range());
        let (packing, vertices) = match (colours, &group.subgroup) {
            (Some(colours), _) => {
                let tabled = steps.iter().filter(|_| steps.len() <= MOST_TABLED);
                let tables = tabled.filter_map(|step| colours.byte_images(&step.element)).collect();
                (colours.packing, Vertices::Colourings(colours, tables))
            }
            (None, Some(generators)) => {
                let is_outside =
                    |g: &&Element| chain.as_ref().is_some_and(|own| !own.contains(0, g));
                if let Some(stranger) = generators.iter().find(is_outside) {
                    return Err(not_in_group(&arithmetic.text(stranger)).into());
                }
                let too_large = || {
                    Error::BadParameters("the subgroup is too large for a stabiliser chain".into())
                };
                (
                    whole,
                    Vertices::Cosets(
                        chain_of(&arithmetic, generators, u128::MAX, control)?
                            .ok_or_else(too_large)?,
                    ),
                )
            }
            (None, None) if arithmetic.degree().is_some() => {
                let base = chain.as_ref().map_or_else(|| arithmetic.base(), StabiliserChain::base);
                (Packing::new(base.len(), arithmetic.range()), Vertices::Permutations(base))
            }
            (None, None) => (whole, Vertices::Matrices),
        };
        Ok(Self { arithmetic, steps, chain, vertices, packing })
    }

    /// Whether its vertices are the elements of the group.
    pub fn is_cayley_graph(&self) -> bool {
        matches!(self.vertices, Vertices::Permutations(_) | Vertices::Matrices)
    }

    /// The order of the group, if it is known and below 2¹²⁸.
    pub fn order(&self) -> Option<u128> {
        self.chain.as_ref().map(StabiliserChain::order).filter(|&order| order < u128::MAX)
    }

    /// The number of vertices, if it is known before they are counted.
    pub fn vertex_count(&self) -> Option<u128> {
        match &self.vertices {
            Vertices::Cosets(subgroup) => Some(self.order()? / subgroup.order()),
            Vertices::Colourings(..) => None,
            _ => self.order(),
        }
    }

    /// The number of edges that leave each vertex.
    pub fn degree(&self) -> usize {
        self.steps.len()
    }

    /// Whether some step cannot be taken back in one step.
    pub fn is_directed(&self) -> bool {
        let all = HashSet::<_>::from_iter(self.steps.iter().map(|step| &step.element));
        all.iter().any(|s| !all.contains(&self.arithmetic.inverse(s)))
    }

    /// No step needs more steps than this to be taken back.
    pub(crate) fn way_back(&self) -> u64 {
        let repeats =
            |step: &Step| self.order_of(&step.element).map_or(u64::MAX, |order| order - 1);
        if self.is_directed() { self.steps.iter().map(repeats).max().unwrap_or(1) } else { 1 }
    }

    /// `None` if it is too high.
    pub(crate) fn order_of(&self, element: &Element) -> Option<u64> {
        if self.arithmetic.degree().is_some() {
            return Permutation::from_images(element.clone())?.order();
        }
        let identity = self.arithmetic.identity();
        let powers = std::iter::successors(Some(element.clone()), |g| {
            Some(self.arithmetic.product(g, element))
        });
        powers.take(MOST_POWERS).position(|power| power == identity).map(|index| index as u64 + 1)
    }

    /// The elements that fix the first vertex, if they are known to be few.
    pub(crate) fn stabiliser(&self, control: &Control) -> Option<Vec<Element>> {
        let elements = |own: &StabiliserChain| {
            let all = (own.order() <= MOST_STABILISER).then(|| 0..own.order() as u64)?;
            Some(Vec::from_iter(all.map(|number| own.element(number))))
        };
        match &self.vertices {
            Vertices::Cosets(subgroup) => elements(subgroup),
            Vertices::Colourings(colours, _) => {
                let (group, swaps) =
                    (self.chain.as_ref()?, Vec::from_iter(colours.swaps().take(20)));
                let mut all =
                    elements(&chain_of(&self.arithmetic, &swaps, MOST_STABILISER, control).ok()??)?;
                all.retain(|element| group.contains(0, element));
                Some(all)
            }
            _ => Some(vec![self.arithmetic.identity()]),
        }
    }

    /// The 64-bit words of a key.
    pub fn key_words(&self) -> usize {
        self.packing.words()
    }

    /// The key of the vertex to which `element` takes the first one.
    pub(crate) fn key(&self, element: &[u32]) -> Vec<u64> {
        match &self.vertices {
            Vertices::Permutations(base) => self
                .packing
                .pack(&Vec::from_iter(base.iter().map(|&point| element[point as usize]))),
            Vertices::Matrices => self.packing.pack(element),
            Vertices::Cosets(subgroup) => {
                self.packing.pack(&subgroup.least_in_coset(element.into()))
            }
            Vertices::Colourings(colours, _) => colours.moved_by(element),
        }
    }

    /// Writes the key of the vertex to which a `step` leads from `key`.
    #[inline]
    pub(crate) fn neighbour(&self, key: &[u64], step: usize, out: &mut [u64]) {
        match &self.vertices {
            Vertices::Colourings(_, tables) if let Some(bytes) = tables.get(step) => {
                let images = bytes
                    .iter()
                    .zip(key[0].to_le_bytes())
                    .map(|(own, byte)| own[usize::from(byte)]);
                out[0] = images.fold(0, |all, image| all | image);
            }
            _ => self.moved(key, &self.steps[step].element, out),
        }
    }

    /// The same for any `element`.
    #[inline]
    pub(crate) fn moved(&self, key: &[u64], element: &[u32], out: &mut [u64]) {
        let moved = match &self.vertices {
            Vertices::Permutations(_) => return self.packing.map(key, element, out),
            Vertices::Colourings(..) => {
                self.packing.pack(&carried(&self.packing.unpack(key), element))
            }
            _ => self.key(&self.arithmetic.product(&self.packing.unpack(key), element)),
        };
        out[..moved.len()].copy_from_slice(&moved);
    }

    pub(crate) fn label(&self, key: &[u64]) -> String {
        let numbers = self.packing.unpack(key);
        match (&self.vertices, &self.chain) {
            (Vertices::Permutations(_), Some(chain)) => {
                let mut images = Vec::from_iter(numbers.into_iter().map(u64::from));
                let factors = chain.digits(&mut images).map(|(level, rank)| &level.forth[rank]);
                let times = |g: Element, factor: &Element| self.arithmetic.product(factor, &g);
                self.arithmetic.text(&factors.fold(self.arithmetic.identity(), times))
            }
            (Vertices::Cosets(subgroup), _) if subgroup.contains(0, &numbers) => "H".into(),
            (Vertices::Cosets(_), _) => format!("H {}", self.arithmetic.text(&numbers)),
            (Vertices::Colourings(colours, _), _) => colours.text(key),
            _ => self.arithmetic.text(&numbers),
        }
    }
}
