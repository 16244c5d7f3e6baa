//! The maps of a graph that a group preserves, as voltage graphs (Gross and Tucker, "Topological Graph Theory", chapter 4).
//!
//! The group fixes no dart, so each flag is the image of one representative under just one element. A map is then told by
//! its corners among the representatives, each with a *voltage*: an element that fixes its vertex. A face of the quotient
//! whose voltages multiply to an element of order k stands for |H|/k faces, each k times as long.

use std::collections::HashMap;

use fastrand::Rng;

use crate::{Dart, Edge, FaceList, Graph, Map, Permutation, Table};

/// A flag of the quotient, and the element that takes its representative to the flag that is meant. Dart d of the quotient
/// has the flags 2d and 2d + 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Lift {
    pub(super) flag: u32,
    pub(super) element: u16,
}

pub(super) struct Orbit {
    /// The darts of the quotient that leave it.
    pub(super) darts: std::ops::Range<usize>,
    /// The powers of a generator of its stabiliser.
    pub(super) stabiliser: Vec<u16>,
}

pub(super) struct Quotient {
    pub(super) order: usize,
    products: Vec<u16>,
    /// The order of each element.
    pub(super) orders: Vec<u32>,
    pub(super) orbits: Vec<Orbit>,
    /// The orbit of the tail of each dart.
    pub(super) tails: Vec<usize>,
    /// For each flag, that at the other end of its edge.
    pub(super) across: Vec<Lift>,
    /// For each dart of the quotient, its image under each element.
    lifts: Vec<Dart>,
}

/// The number of `g` after `h` is at `g` · order + `h`. An element is known by what it does to one edge.
fn products(graph: &Graph, group: &[Permutation]) -> Vec<u16> {
    let images = Vec::from_iter(group.iter().map(|own| graph.ends(Edge(0)).map(|v| own.apply(v))));
    let numbers = HashMap::<_, _>::from_iter(images.iter().copied().zip(0u16..));
    group
        .iter()
        .flat_map(|g| images.iter().map(|image| numbers[&image.map(|v| g.apply(v))]))
        .collect()
}

impl Quotient {
    /// The `group` begins with the identity. `None` unless each stabiliser is cyclic. Elements that reverse the orientation are chosen at random, if `may_reverse`.
    pub(super) fn new(
        graph: &Graph,
        group: &[Permutation],
        may_reverse: bool,
        rng: &mut Rng,
    ) -> Option<Self> {
        let (order, products) = (group.len(), products(graph, group));
        let powers = |g: usize| {
            std::iter::successors(Some(0), |&power: &u16| {
                Some(products[usize::from(power) * order + g]).filter(|&own| own != 0)
            })
            .collect::<Vec<u16>>()
        };
        let orders = Vec::from_iter((0..order).map(|g| powers(g).len() as u32));
        let darts = HashMap::<_, _>::from_iter(
            graph.darts().map(|dart| ([graph.tail(dart), graph.head(dart)], dart)),
        );
        let (mut orbits, mut tails, mut lifts) = (Vec::new(), Vec::new(), Vec::new());
        let mut below = Table::<Dart, _>::filled(graph.dart_count(), None);
        for v in graph.vertices() {
            let first = tails.len();
            for (dart, head) in graph.darts_with_heads(v) {
                if below[dart].is_none() {
                    for (element, own) in (0..).zip(group) {
                        lifts.push(darts[&[v, head].map(|end| own.apply(end))]);
                        below[lifts[lifts.len() - 1]] =
                            Some(Lift { flag: 2 * tails.len() as u32, element });
                    }
                    tails.push(orbits.len());
                }
            }
            if tails.len() > first {
                let fixing = Vec::from_iter((0..order).filter(|&g| group[g].apply(v) == v));
                let generator = fixing.iter().find(|&&g| orders[g] as usize == fixing.len())?;
                orbits.push(Orbit { darts: first..tails.len(), stabiliser: powers(*generator) });
            }
        }
        let mut quotient =
            Self { order, products, orders, orbits, tails, across: Vec::new(), lifts };
        let reverses = if may_reverse { quotient.random_signs(rng) } else { vec![false; order] };
        // Left and right change places along an edge, unless its voltage reverses the orientation.
        let across = |flag: usize| {
            let twin: Lift = below[quotient.lifts[flag / 2 * order].twin()].unwrap_or_default();
            Lift {
                flag: twin.flag + u32::from((flag % 2 == 1) == reverses[usize::from(twin.element)]),
                ..twin
            }
        };
        quotient.across = (0..2 * quotient.tails.len()).map(across).collect();
        Some(quotient)
    }

    #[inline]
    pub(super) fn product(&self, g: u16, h: u16) -> u16 {
        self.products[usize::from(g) * self.order + usize::from(h)]
    }

    /// For each element, whether it lies outside a random subgroup of index 1 or 2 that holds all stabilisers.
    fn random_signs(&self, rng: &mut Rng) -> Vec<bool> {
        let elements = || 0..self.order as u16;
        let (mut signs, mut known) = (vec![None; self.order], vec![0]);
        signs[0] = Some(false);
        // The squares generate a normal subgroup with an elementary abelian quotient, so later choices are free.
        let even = elements()
            .map(|g| self.product(g, g))
            .chain(self.orbits.iter().flat_map(|own| own.stabiliser.clone()));
        let mut generators = Vec::new();
        for (g, sign) in
            Vec::from_iter(even.map(|g| (g, false)).chain(elements().map(|g| (g, rng.bool()))))
        {
            if signs[usize::from(g)].is_some() {
                continue;
            }
            generators.push((g, sign));
            let mut done = 0;
            while let Some(&h) = known.get(done) {
                done += 1;
                for &(g, sign) in &generators {
                    let product = self.product(h, g);
                    if signs[usize::from(product)].is_none() {
                        signs[usize::from(product)] = signs[usize::from(h)].map(|own| own ^ sign);
                        known.push(product);
                    }
                }
            }
        }
        signs.into_iter().map(|own| own == Some(true)).collect()
    }

    /// For the trivial group: at each vertex in turn, the flags on one side of its darts, in the order of `map`.
    pub(super) fn rings_of(&self, map: &Map) -> Vec<u32> {
        let mut below = Table::<Dart, _>::filled(self.lifts.len(), 0);
        self.lifts.iter().zip(0..).for_each(|(&dart, own)| below[dart] = 2 * own);
        let flag =
            |dart: Dart| below[dart] + u32::from(dart.is_forward() && map.is_twisted(dart.edge()));
        map.graph().vertices().flat_map(|v| map.rotation(v)).map(flag).collect()
    }

    /// The map whose `corners` give each flag of the quotient its neighbour round the vertex.
    pub(super) fn lifted(&self, graph: &Graph, corners: &[Lift]) -> Option<Map> {
        let (mut is_passed, mut faces) = (vec![false; corners.len() * self.order], Vec::new());
        let number = |own: Lift| own.flag as usize * self.order + usize::from(own.element);
        let moved = |own: Lift, by: &[Lift]| Lift {
            element: self.product(own.element, by[own.flag as usize].element),
            ..by[own.flag as usize]
        };
        for start in 0..is_passed.len() {
            let (mut at, mut face) = (
                Lift { flag: (start / self.order) as u32, element: (start % self.order) as u16 },
                Vec::new(),
            );
            while !is_passed[number(at)] {
                let back = moved(at, &self.across);
                (is_passed[number(at)], is_passed[number(back)]) = (true, true);
                face.push(self.lifts[number(Lift { flag: at.flag / 2, ..at })]);
                at = moved(back, corners);
            }
            faces.extend((!face.is_empty()).then_some(face));
        }
        FaceList::of_walks(graph.clone(), &faces)?.map().ok()
    }
}
