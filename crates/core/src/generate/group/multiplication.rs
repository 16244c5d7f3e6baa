//! A group in which one can multiply by generators, whether or not its elements are listed.

use super::letters::Letters;
use super::words::Word;
use crate::group::arithmetic::Arithmetic;
use crate::group::permutation::{gcd, image};
use crate::group::stabiliser_chain::StabiliserChain;
use crate::group::unlisted::{ConcreteGroup, GroupForm};
use crate::{Colouring, Error, Labels, Permutation, Subject, Vertex};

/// An element, as the images of some points that tell all elements apart.
pub(crate) type Element = Vec<u32>;

#[derive(Debug)]
pub(crate) struct Multiplication {
    /// Each generator, followed by its inverse.
    actions: Vec<Permutation>,
    is_involution: Vec<bool>,
    pub(crate) identity: Element,
    pub(crate) order: Option<u128>,
    pub(crate) colouring: Colouring,
    /// The names of the elements of a listed group, and of the points of any other.
    names: Labels,
    is_listed: bool,
}

impl Multiplication {
    /// `None` unless `subject` is a Cayley graph, or a group that is not listed.
    pub(crate) fn of(subject: &Subject) -> Option<Self> {
        let (graph, colouring) = (&subject.graph, subject.colouring.clone()?);
        let (actions, identity, order, names) =
            match subject.unlisted_group.as_ref().map(|own| own.form()) {
                Some(GroupForm::Concrete(
                    group @ ConcreteGroup { arithmetic: Arithmetic::Permutations(points), .. },
                )) => {
                    let names = Vec::from_iter(points.iter().map(u64::to_string)).into();
                    let actions = group.letters().into_iter().map(Permutation).collect();
                    (actions, group.arithmetic.identity(), group.order(), names)
                }
                Some(_) => return None,
                None => {
                    let Letters { actions, .. } =
                        Letters::of(subject).filter(Letters::is_regular)?;
                    (actions, vec![0], Some(graph.vertex_count() as u128), subject.labels.clone())
                }
            };
        let is_involution = actions.chunks(2).map(|pair| pair[0] == pair[1]).collect();
        let own = Self {
            actions,
            is_involution,
            identity,
            order,
            colouring,
            names,
            is_listed: subject.unlisted_group.is_none(),
        };
        let fits =
            !own.is_listed || (graph.is_simple() && graph.degree(Vertex(0)) == own.letters().len());
        (fits && own.actions.len() == 2 * own.colouring.generators().len()).then_some(own)
    }

    /// The generators and their inverses, an involution once.
    pub(crate) fn letters(&self) -> Word {
        (0..self.actions.len() as u32).filter(|&letter| self.canonical(letter) == letter).collect()
    }

    pub(crate) fn canonical(&self, letter: u32) -> u32 {
        if self.is_involution[letter as usize / 2] { letter & !1 } else { letter }
    }

    pub(crate) fn times(&self, element: &[u32], word: &[u32]) -> Element {
        element.iter().map(|&point| image(point, word, &self.actions)).collect()
    }

    /// It stops at the largest `u64`.
    pub(crate) fn order_of(&self, word: &[u32]) -> u64 {
        let cycle_length = |start: u32| {
            let next =
                |&point: &u32| Some(image(point, word, &self.actions)).filter(|&own| own != start);
            std::iter::successors(Some(start), next).count() as u64
        };
        if self.is_listed {
            return cycle_length(0);
        }
        let mut order = 1;
        Permutation(self.times(&self.identity, word)).for_each_cycle(|cycle| {
            order = (order / gcd(order, cycle.len() as u64)).saturating_mul(cycle.len() as u64);
        });
        order
    }

    /// Whether every relation has an even number of the generators that are `odd`. `None` if the group is
    /// too large to tell.
    pub(crate) fn is_parity(&self, odd: &[bool]) -> Option<bool> {
        let degree = self.actions.first().map_or(0, |own| own.0.len());
        let generators = || self.actions.iter().step_by(2).zip(odd.iter().copied());
        // It is so if the points of an orbit can take turns in two colours.
        let mut sides = vec![None; degree];
        let (mut stack, mut is_coloured) = (vec![(0, false)], true);
        while let Some((point, side)) = stack.pop().filter(|_| degree > 0) {
            match sides[point as usize].replace(side) {
                Some(old) => is_coloured &= old == side,
                None => stack
                    .extend(generators().map(|(s, is_odd)| (s.0[point as usize], side ^ is_odd))),
            }
        }
        let is_odd_permutation = |s: &Permutation| {
            let mut count = 0;
            s.for_each_cycle(|cycle| count += cycle.len() - 1);
            count % 2 == 1
        };
        if self.is_listed
            || is_coloured
            || generators().all(|(s, is_odd)| is_odd_permutation(s) == is_odd)
        {
            return Some(is_coloured || !self.is_listed);
        } else if (0..)
            .step_by(2)
            .zip(odd)
            .any(|(letter, &is_odd)| is_odd && self.order_of(&[letter]) % 2 == 1)
        {
            return Some(false);
        }
        // Or else if swapping two new points with each odd generator makes the group no larger.
        let new = |is_odd: bool| [is_odd, !is_odd].map(|second| degree as u32 + u32::from(second));
        let extended = Vec::from_iter(
            generators().map(|(s, is_odd)| s.0.iter().copied().chain(new(is_odd)).collect()),
        );
        Some(
            StabiliserChain::up_to_order(
                &Arithmetic::of_degree(degree + 2),
                &extended,
                self.order?,
            )
            .is_ok(),
        )
    }

    pub(crate) fn words(&self, list: &str) -> Result<Vec<Word>, Error> {
        self.colouring.read_words(list)
    }

    pub(crate) fn label(&self, element: &[u32]) -> String {
        if self.is_listed {
            return self.names.get(Vertex(element[0])).into();
        }
        Permutation(element.into()).cycles(|point| self.names.get(point))
    }
}
