//! A group that is known by its generators alone.

use std::collections::HashSet;
use std::sync::Arc;

use super::arithmetic::{Arithmetic, Element};
use super::stabiliser_chain::StabiliserChain;

/// The highest order that is worked out.
pub const MOST_ORDER: u128 = u128::MAX - 1;

/// A group whose elements were not listed.
#[derive(Clone, Debug)]
pub struct UnlistedGroup(pub(crate) Arc<GroupForm>);

/// How a group is given.
#[derive(Debug)]
pub enum GroupForm {
    /// By permutations or matrices.
    Concrete(ConcreteGroup),
    /// By relators, in which generator i is the letter 2i and its inverse is 2i + 1.
    Presented(Vec<Vec<u32>>),
}

/// A group of permutations or of matrices.
#[derive(Clone, Debug)]
pub struct ConcreteGroup {
    /// How its elements multiply.
    pub arithmetic: Arithmetic,
    /// As they were given, with any repeats and inverses.
    pub generators: Vec<Element>,
    /// A lower bound on the order, which spares a vast group its stabiliser chain.
    pub least_order: u128,
    /// The generators of a subgroup, if it is its cosets that were asked for.
    pub subgroup: Option<Vec<Element>>,
}

impl UnlistedGroup {
    #[doc(hidden)]
    pub fn form(&self) -> &GroupForm {
        &self.0
    }

    /// The number of its elements, for permutations or matrices, if that is below 2¹²⁸.
    #[doc(hidden)]
    pub fn order(&self) -> Option<u128> {
        if let GroupForm::Concrete(group) = self.form() { group.order() } else { None }
    }
}

impl ConcreteGroup {
    /// The indices of the generators that a legend has: not the identity, and not an earlier one or its inverse.
    pub fn lettered(&self) -> Vec<usize> {
        let mut known = HashSet::from([self.arithmetic.identity()]);
        let is_new = |&index: &usize| {
            let s = &self.generators[index];
            !known.contains(&self.arithmetic.inverse(s)) && known.insert(s.clone())
        };
        (0..self.generators.len()).filter(is_new).collect()
    }

    /// Each of those, followed by its inverse.
    pub fn letters(&self) -> Vec<Element> {
        let with_inverse = |s: &Element| [s.clone(), self.arithmetic.inverse(s)];
        self.lettered()
            .into_iter()
            .flat_map(|index| with_inverse(&self.generators[index]))
            .collect()
    }

    /// The chain of the subgroup with these `generators`. If its order passes `limit`, or that of the group is
    /// known to, the error is a lower bound on it.
    pub(crate) fn chain(
        &self,
        generators: &[Element],
        limit: u128,
    ) -> Result<StabiliserChain, u128> {
        if self.least_order > limit {
            return Err(self.least_order);
        }
        StabiliserChain::up_to_order(&self.arithmetic, generators, limit)
    }

    /// `None` from 2¹²⁸ on.
    pub(crate) fn order(&self) -> Option<u128> {
        self.chain(&self.generators, MOST_ORDER).ok().map(|chain| chain.order())
    }
}
