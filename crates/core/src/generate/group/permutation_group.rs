//! Permutation groups: their Cayley graphs, and their actions on cosets.

use std::collections::{HashMap, VecDeque};

use super::cayley::{cayley_graph, check_order};
use super::cycle_notation::{Cycles, permutations};
use super::elements::{not_in_group, of_cycles};
use super::schreier::schreier_graph;
use crate::group::arithmetic::{Arithmetic, Element};
use crate::group::stabiliser_chain::StabiliserChain;
use crate::group::unlisted::{ConcreteGroup, MOST_ORDER};
use crate::{Error, Labels, Permutation, Subject};

/// The chain stores about the square of this many numbers.
pub(super) const MOST_POINTS: usize = 8192;

pub(crate) struct PermutationGroup {
    pub(super) concrete: ConcreteGroup,
    pub(super) notes: Vec<String>,
}

impl PermutationGroup {
    /// The group of generators such as `(1,2),(1,2,3)(4,5)`.
    pub(crate) fn parse(text: &str) -> Result<Self, Error> {
        Self::of_cycles(&permutations(text)?)
    }

    pub(super) fn of_cycles(generators: &[Cycles]) -> Result<Self, Error> {
        let mut points = Vec::from_iter(generators.iter().flatten().flatten().copied());
        points.sort_unstable();
        points.dedup();
        if points.len() > MOST_POINTS {
            let count = points.len();
            let cause = format!("the generators move {count} points; the limit is {MOST_POINTS}");
            return Err(Error::BadParameters(cause));
        }
        check_order(1, generators.len(), u64::MAX)?;
        let generators =
            generators.iter().map(|cycles| of_cycles(cycles, &points)).collect::<Result<_, _>>()?;
        let arithmetic = Arithmetic::Permutations(points.into());
        let concrete = ConcreteGroup { arithmetic, generators, least_order: 1, subgroup: None };
        Ok(Self { concrete, notes: Vec::new() })
    }

    fn chain(
        &self,
        generators: &[Element],
        most_order: u128,
        limit: u64,
    ) -> Result<StabiliserChain, Error> {
        self.concrete
            .chain(generators, most_order)
            .map_err(|order| Error::GroupTooLarge { order, limit })
    }

    /// Its order, or a lower bound on it that is beyond the `limit`.
    pub(super) fn order(&self, limit: u64) -> u128 {
        let chain = self.concrete.chain(&self.concrete.generators, limit.into());
        chain.map_or_else(|order| order, |chain| chain.order())
    }

    /// The vertices are labelled with the elements.
    pub(super) fn cayley_graph(self, limit: u64) -> Result<Subject, Error> {
        let ConcreteGroup { arithmetic, generators, .. } = &self.concrete;
        let chain = self.chain(generators, limit.into(), limit)?;
        check_order(chain.order(), generators.len(), limit)?;

        let (order, mut product) = (chain.order() as usize, chain.base());
        let mut tables = vec![Permutation(Vec::with_capacity(order)); generators.len()];
        for g in 0..order {
            let images = chain.images(g as u64);
            for (s, table) in generators.iter().zip(&mut tables) {
                product.copy_from_slice(&images);
                chain.apply(s, &mut product);
                table.0.push(chain.number(&mut product) as u32);
            }
        }
        let multipliers = generators.iter().map(|s| arithmetic.text(s)).zip(tables).collect();
        let labels = Labels::computed(move |v| chain.arithmetic().text(&chain.element(v.0.into())));
        Ok(Subject { notes: self.notes, ..cayley_graph(order, multipliers, labels, limit)? })
    }

    /// Leaves the generators that the Cayley graph's legend has.
    fn drop_repeats(&mut self) {
        self.concrete.generators = self.concrete.letters().into_iter().step_by(2).collect();
    }

    /// The Cayley graph if there are at most so many elements, and otherwise the group, not listed.
    pub(crate) fn listed_up_to(mut self, most: u64, limit: u64) -> Result<Subject, Error> {
        self.drop_repeats();
        if self.order(most.max(2)) <= most.max(2).into() {
            return self.cayley_graph(limit);
        }
        Ok(Subject { notes: self.notes, ..self.concrete.into_subject() })
    }

    /// The group itself is not listed, so it may be far beyond the limit.
    pub(super) fn schreier_graph(mut self, words: &str, limit: u64) -> Result<Subject, Error> {
        self.drop_repeats();
        let ConcreteGroup { arithmetic, generators, .. } = &self.concrete;
        let (group, given) =
            (self.chain(generators, MOST_ORDER, limit)?, self.concrete.elements(words)?);
        if let Some(stranger) = given.iter().find(|element| !group.contains(0, element)) {
            return Err(not_in_group(&arithmetic.text(stranger)));
        }
        let subgroup = self.chain(&given, MOST_ORDER, limit)?;
        let (index, first) =
            (group.order() / subgroup.order(), subgroup.least_in_coset(arithmetic.identity()));
        // A representative is a whole permutation, which counts for its share of the memory.
        let size = index.saturating_mul((1 + generators.len() / 2).max(first.len() / 8) as u128);
        crate::check_size(size, 0, limit)?;

        let base = group.base();
        let key = |g: &Element| Vec::from_iter(base.iter().map(|&point| g[point as usize]));
        let (mut numbers, mut waiting) =
            (HashMap::from([(key(&first), 0)]), VecDeque::from([first]));
        let mut actions = Vec::from_iter(
            generators.iter().map(|s| (arithmetic.text(s), Permutation(Vec::new()))),
        );
        while let Some(coset) = waiting.pop_front() {
            for (s, (_, action)) in generators.iter().zip(&mut actions) {
                let (next, count) =
                    (subgroup.least_in_coset(arithmetic.product(&coset, s)), numbers.len() as u32);
                action.0.push(*numbers.entry(key(&next)).or_insert_with(|| {
                    waiting.push_back(next);
                    count
                }));
            }
        }
        Ok(Subject { notes: self.notes, ..schreier_graph(actions, true, limit)? })
    }
}
