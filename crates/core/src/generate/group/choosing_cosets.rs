//! Finds the chain of subgroups that a user names or leaves to us, and the cosets of each.

use std::sync::Arc;

use super::letters::Letters;
use super::subgroup_chain::Group;
use crate::group::cosets::{Chain, Cosets, CosetsOfSubgroup, Subgroup, coset};
use crate::group::permutation::image;
use crate::{Error, Subject, Table, Vertex};

impl CosetsOfSubgroup {
    fn new(subgroup: Subgroup, letters: &Letters, order: usize) -> Self {
        let (mut coset_of, mut count) = (Table::filled(order, u32::MAX), 0);
        for g in (0..order).map(Vertex::new) {
            if coset_of[g] == u32::MAX {
                coset(&subgroup, g, &letters.actions).into_iter().for_each(|h| coset_of[h] = count);
                count += 1;
            }
        }
        let words = subgroup.generators.iter().map(|(_, word)| letters.legend.in_powers(word));
        let words = Vec::from_iter(words).join(", ");
        Self { words, subgroup, coset_of }
    }
}

impl Subject {
    /// The same Cayley graph, to be drawn by the cosets of a `chain` of subgroups: the generators of
    /// each as words with commas between them, and a semicolon between subgroups. Further subgroups are
    /// chosen until the last is a polygon. `auto` chooses all.
    ///
    /// ```
    /// let group = toroidal_core::named("S4", 1000)?.with_cosets("b")?;
    /// assert_eq!(group.cosets.map(|cosets| cosets.count(0)), Some(6));
    /// # Ok::<(), toroidal_core::Error>(())
    /// ```
    pub fn with_cosets(self, chain: &str) -> Result<Self, Error> {
        let refusal = |cause: &str| Error::BadParameters(cause.into());
        let order = self.graph.vertex_count();
        let letters = Letters::of(&self).filter(Letters::is_regular);
        let letters = letters.ok_or_else(|| refusal("cosets need the Cayley graph of a group"))?;
        let group = Group::new(&letters, order);

        let mut subgroups = Vec::new();
        for list in chain.split(';').filter(|list| list.trim() != "auto") {
            let element = |word: &Vec<u32>| Vertex(image(0, word, &letters.actions));
            let elements = Vec::from_iter(letters.legend.read_words(list)?.iter().map(element));
            match group.subgroup(&elements, order / 2) {
                None => {
                    return Err(refusal(&format!("{:?} generates the whole group", list.trim())));
                }
                Some(own) if own.elements.len() == 1 => {
                    return Err(refusal(&format!("{:?} generates only the identity", list.trim())));
                }
                Some(own) => subgroups.push(own),
            }
        }
        subgroups.sort_by_key(|own| std::cmp::Reverse(own.elements.len()));
        let all = Vec::from_iter(letters.multipliers.iter().map(|(_, s)| s.apply(Vertex(0))));
        if subgroups.is_empty() {
            subgroups
                .extend(group.subgroup(&all, order).and_then(|whole| group.next_in_chain(&whole)));
        }
        while let Some(last) = subgroups.last().filter(|last| !group.is_polygon(last)) {
            let first = || group.subgroup(&[last.generators[0].0], order);
            subgroups.extend(group.next_in_chain(last).or_else(first));
        }

        let levels = Vec::from_iter(
            subgroups.into_iter().map(|own| CosetsOfSubgroup::new(own, &letters, order)),
        );
        if levels.is_empty() {
            return Err(refusal("no subgroup was found but the identity and the whole group"));
        }
        for (outer, inner) in levels.iter().zip(&levels[1..]) {
            if inner.subgroup.generators.iter().any(|(g, _)| outer.coset_of[*g] != 0) {
                let (inner, outer) = (&inner.words, &outer.words);
                return Err(refusal(&format!("the subgroup <{inner}> is not within <{outer}>")));
            }
        }
        let cosets = Cosets(Arc::new(Chain { actions: letters.actions, levels }));
        Ok(Self { cosets: Some(cosets), ..self })
    }
}
