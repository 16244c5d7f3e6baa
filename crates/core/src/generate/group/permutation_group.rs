//! Permutation groups: their Cayley graphs, and their actions on cosets.

use std::collections::{HashMap, HashSet, VecDeque};

use super::cayley::{cayley_graph, check_order};
use super::cycle_notation::{Cycles, permutations};
use super::schreier::schreier_graph;
use super::stabiliser_chain::StabiliserChain;
use super::tuples::{top_level, tuple};
use super::words::{Alphabet, with_inverses};
use crate::group::permutation::image;
use crate::{
    Colouring, Error, Generator, Graph, Labels, Permutation, Subject, UnlistedGroup, Vertex,
};

/// The chain stores about the square of this many numbers.
pub(super) const MOST_POINTS: usize = 8192;
/// The highest order of a group whose cosets are listed.
const MOST_ORDER: u128 = u128::MAX - 1;

pub(crate) struct PermutationGroup {
    /// The points as the user numbers them, in ascending order.
    points: Vec<u64>,
    generators: Vec<Permutation>,
    /// A lower bound on the order, which spares a vast group its stabiliser chain.
    pub(super) least_order: u128,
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
        let mut group = Self { points, generators: Vec::new(), least_order: 1, notes: Vec::new() };
        group.generators =
            generators.iter().map(|cycles| group.element(cycles)).collect::<Result<_, _>>()?;
        Ok(group)
    }

    fn element(&self, cycles: &Cycles) -> Result<Permutation, Error> {
        let in_brackets = |cycle: &Vec<u64>| format!("({})", tuple(cycle).trim_matches(['(', ')']));
        let text = String::from_iter(cycles.iter().map(in_brackets));
        let names = Vec::from_iter(self.points.iter().map(u64::to_string));
        Permutation::parse(if text.is_empty() { "()" } else { &text }, &names)
    }

    fn text(&self, element: &Permutation) -> String {
        element.cycles(|point| self.points[point.index()].to_string())
    }

    fn chain(
        &self,
        generators: &[Permutation],
        most_order: u128,
        limit: u64,
    ) -> Result<StabiliserChain, Error> {
        let too_large = |order| Error::GroupTooLarge { order, limit };
        if self.least_order > most_order {
            return Err(too_large(self.least_order));
        }
        StabiliserChain::new(self.points.len(), generators, most_order).map_err(too_large)
    }

    /// Its order, or a lower bound on it that is beyond the `limit`.
    pub(super) fn order(&self, limit: u64) -> u128 {
        if self.least_order > limit.into() {
            return self.least_order;
        }
        StabiliserChain::new(self.points.len(), &self.generators, limit.into())
            .map_or_else(|order| order, |chain| chain.order())
    }

    /// The vertices are labelled with the elements.
    pub(super) fn cayley_graph(mut self, limit: u64) -> Result<Subject, Error> {
        let chain = self.chain(&self.generators, limit.into(), limit)?;
        check_order(chain.order(), self.generators.len(), limit)?;

        let (order, base) = (chain.order() as usize, chain.base());
        let (mut element, mut product) = (base.clone(), base.clone());
        let mut tables = vec![Permutation(Vec::with_capacity(order)); self.generators.len()];
        for g in 0..order {
            element.copy_from_slice(&base);
            chain.apply(g, &mut element);
            for (s, table) in self.generators.iter().zip(&mut tables) {
                product.iter_mut().zip(&element).for_each(|(out, &at)| *out = s.0[at as usize]);
                table.0.push(chain.number(&mut product) as u32);
            }
        }
        let multipliers = self.generators.iter().map(|s| self.text(s)).zip(tables).collect();
        let notes = std::mem::take(&mut self.notes);
        let labels = Labels::computed(move |v| {
            let mut element = Permutation::identity(self.points.len());
            chain.apply(v.index(), &mut element.0);
            self.text(&element)
        });
        Ok(Subject { notes, ..cayley_graph(order, multipliers, labels, limit)? })
    }

    /// Leaves the generators that the Cayley graph's legend has.
    fn drop_repeats(&mut self) {
        let mut known = HashSet::new();
        self.generators.retain(|s| {
            !s.is_identity() && !known.contains(&s.inverse()) && known.insert(s.clone())
        });
    }

    /// The Cayley graph if there are at most so many elements, and otherwise one vertex with a loop for
    /// each generator.
    pub(crate) fn listed_up_to(mut self, most: u64, limit: u64) -> Result<Subject, Error> {
        self.drop_repeats();
        let order = self.chain(&self.generators, MOST_ORDER, limit).ok().map(|chain| chain.order());
        if order.is_some_and(|order| order <= most.max(2).into()) {
            return self.cayley_graph(limit);
        }
        let graph = Graph::from_ends(1, self.generators.iter().map(|_| [Vertex(0); 2]));
        let legend = self
            .generators
            .iter()
            .map(|s| Generator::new(self.text(s), *s != s.inverse()))
            .collect();
        let colouring =
            Colouring::new(&graph, legend, graph.edges().map(|edge| edge.0 as u16).collect());
        let group =
            UnlistedGroup { generators: self.generators.into(), points: self.points.into(), order };
        Ok(Subject { colouring, unlisted_group: Some(group), notes: self.notes, ..graph.into() })
    }

    /// The group itself is not listed, so it may be far beyond the limit.
    pub(super) fn schreier_graph(mut self, words: &str, limit: u64) -> Result<Subject, Error> {
        self.drop_repeats();
        let group = self.chain(&self.generators, MOST_ORDER, limit)?;
        let subgroup = self.chain(&self.elements(words, &group)?, MOST_ORDER, limit)?;
        let (index, degree) = (group.order() / subgroup.order(), self.points.len());
        // A representative is a whole permutation, which counts for its share of the memory.
        let size = index.saturating_mul((1 + self.generators.len() / 2).max(degree / 8) as u128);
        crate::check_size(size, 0, limit)?;

        let base = group.base();
        let key = |g: &Permutation| Vec::from_iter(base.iter().map(|&point| g.0[point as usize]));
        let first = subgroup.least_in_coset(Permutation::identity(degree));
        let (mut numbers, mut waiting) =
            (HashMap::from([(key(&first), 0)]), VecDeque::from([first]));
        let mut actions =
            Vec::from_iter(self.generators.iter().map(|s| (self.text(s), Permutation(Vec::new()))));
        while let Some(coset) = waiting.pop_front() {
            for (s, (_, action)) in self.generators.iter().zip(&mut actions) {
                let (next, count) = (subgroup.least_in_coset(coset.then(s)), numbers.len() as u32);
                action.0.push(*numbers.entry(key(&next)).or_insert_with(|| {
                    waiting.push_back(next);
                    count
                }));
            }
        }
        Ok(Subject { notes: self.notes, ..schreier_graph(actions, true, limit)? })
    }

    /// Each item of `list` is a word in the letters a, b, ..., or a permutation.
    fn elements(&self, list: &str, group: &StabiliserChain) -> Result<Vec<Permutation>, Error> {
        let mut alphabet = Alphabet::of_names([].into_iter()).with_letters(self.generators.len());
        let letters = with_inverses(self.generators.iter());
        let (mut elements, list) = (Vec::new(), list.trim().trim_matches(['<', '>']));
        for item in top_level(list) {
            let is_word = item.contains(char::is_alphabetic) && !item.contains("roup");
            if is_word || item == "1" {
                for word in alphabet.words(item)? {
                    let images = (0..self.points.len() as u32).map(|p| image(p, &word, &letters));
                    elements.push(Permutation(images.collect()));
                }
                continue;
            }
            for cycles in permutations(item)? {
                let element = self.element(&cycles)?;
                if !group.contains(0, &element) {
                    return Err(Error::BadParameters(format!("{item} is not in the group")));
                }
                elements.push(element);
            }
        }
        Ok(elements)
    }
}
