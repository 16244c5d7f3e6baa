//! Groups given by generators and relations, such as `<a,b | a^2, b^3, (ab)^5>`.

use std::collections::HashSet;

use super::cayley::{Multiplier, cayley_graph, check_order};
use super::coset_enumeration::enumerate;
use super::elements::unlisted;
use super::schreier::schreier_graph;
use super::tuples::top_level;
use super::words::{Alphabet, Word, inverse, is_identifier, plainly};
use crate::group::unlisted::GroupForm;
use crate::{Colouring, Error, Generator, Labels, Subject};

/// Each coset has a row with two entries for each generator.
pub(super) const MOST_GENERATORS: usize = 256;
/// An enumeration within this limit takes a moment, even if it fails.
const QUICKLY_LISTED: u64 = 300_000;

#[derive(Clone)]
pub(crate) struct Presentation {
    pub(super) generators: Vec<String>,
    pub(super) relators: Vec<Word>,
    /// Where a theorem gives it, no enumeration is begun in vain.
    pub(super) order: Option<Order>,
}

/// The order of a group. One beyond 128 bits is rounded down.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Finite(u128),
    Infinite,
}

impl Subject {
    /// The Cayley graph of the group with these `relators`, in the generators of this subject.
    #[doc(hidden)]
    pub fn enumerated(&self, relators: &[Word], limit: u64) -> Result<Subject, Error> {
        let legend = self.colouring.iter().flat_map(Colouring::generators);
        let generators = legend.map(|own| own.name.clone()).collect();
        Presentation { generators, relators: relators.into(), order: None }.cayley_graph(limit)
    }
}

impl Presentation {
    /// `None` if `text` is not written as a presentation. Magma's `Group<a,b | ...>` and what Sage
    /// prints are, and so is LaTeX.
    pub(crate) fn parse(text: &str) -> Option<Result<Self, Error>> {
        let signs = [("\\langle", "<"), ("\\rangle", ">"), ("\\mid", "|"), ("∣", "|")];
        let text = signs.iter().fold(plainly(text), |text, (from, to)| text.replace(from, to));
        let (before, inside) = text.split_once(['<', '⟨', '〈'])?;
        // It may be given a name, as in D_5 = <r,s | ...>.
        let before = before.rsplit('=').next()?.trim().to_lowercase();
        let is_introduced = ["", "cayley:", "group", "fpgroup", "finitely presented group"];
        let (generators, relations) = inside.split_once(['|', ':', ';'])?;
        let is_presentation = is_introduced.contains(&&*before)
            && generators.trim_start().starts_with(char::is_alphabetic);
        is_presentation.then(|| Self::of_parts(generators, relations))
    }

    fn of_parts(generators: &str, relations: &str) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Error::BadParameters(cause));
        let Some(relations) = relations.trim_end_matches([' ', ';']).strip_suffix(['>', '⟩', '〉'])
        else {
            return refuse("the presentation is cut short: the > is missing".into());
        };
        let generators = Vec::from_iter(generators.split(',').map(|name| name.trim().to_owned()));
        let mut seen = HashSet::new();
        if let Some(name) = generators.iter().find(|&g| !is_identifier(g) || !seen.insert(g)) {
            return refuse(format!("{name:?} cannot name a generator, or names two"));
        }
        if generators.len() > MOST_GENERATORS {
            return refuse(format!("a presentation has at most {MOST_GENERATORS} generators"));
        }
        let mut alphabet = Alphabet::of_names(generators.iter().map(String::as_str));
        let mut relators = Vec::new();
        for relation in top_level(relations) {
            let sides = relation.split('=').map(|side| alphabet.word(side.trim()));
            let mut sides: Vec<Word> = sides.collect::<Result<_, _>>()?;
            if sides.len() == 1 {
                relators.append(&mut sides);
                continue;
            }
            // Each side is set equal to the shortest, which is often 1.
            sides.sort_by_key(Vec::len);
            let shortest = inverse(&sides[0]);
            relators.extend(sides[1..].iter().map(|side| [&side[..], &shortest].concat()));
        }
        Ok(Self { generators, relators, order: None })
    }

    /// The elements are labelled with shortest words.
    pub(super) fn cayley_graph(self, limit: u64) -> Result<Subject, Error> {
        match self.order {
            Some(Order::Infinite) => return Err(Error::InfiniteGroup),
            Some(Order::Finite(order)) => check_order(order, self.generators.len(), limit)?,
            None => {}
        }
        let multipliers = self.act_on_cosets(&[], limit)?;
        let order = multipliers[0].1.0.len();
        check_order(order as u128, 1, limit)?;
        let mut subject = cayley_graph(order, multipliers, Labels::default(), limit)?;
        subject.colouring = subject.colouring.map(Colouring::unlettered);
        if let Some(colouring) = &subject.colouring {
            subject.labels = colouring.short_words(&subject.graph);
        }
        Ok(subject)
    }

    /// The Cayley graph if that is quickly found, and otherwise the group, not listed.
    pub(super) fn listed_if_small(self, limit: u64) -> Result<Subject, Error> {
        self.clone().cayley_graph(limit.min(QUICKLY_LISTED)).or_else(|_| {
            let is_square =
                |index: u32, word: &Word| *word == [2 * index; 2] || *word == [2 * index + 1; 2];
            let generator = |(name, index)| {
                Generator::new(name, !self.relators.iter().any(|word| is_square(index, word)))
            };
            let legend = self.generators.into_iter().zip(0..).map(generator).collect();
            let subject = unlisted(legend, GroupForm::Presented(self.relators));
            Ok(Subject { colouring: subject.colouring.map(Colouring::unlettered), ..subject })
        })
    }

    pub(super) fn schreier_graph(self, words: &str, limit: u64) -> Result<Subject, Error> {
        let mut alphabet = Alphabet::of_names(self.generators.iter().map(String::as_str));
        // Beside generators called x and y, an `a` is more likely a slip than the first of them.
        if self.generators.iter().all(|name| name.chars().count() > 1) {
            alphabet = alphabet.with_letters(self.generators.len());
        }
        let actions = self.act_on_cosets(&alphabet.words(words)?, limit)?;
        schreier_graph(actions, false, limit)
    }

    fn act_on_cosets(&self, subgroup: &[Word], limit: u64) -> Result<Vec<Multiplier>, Error> {
        let actions = enumerate(self.generators.len(), &self.relators, subgroup, limit)
            .ok_or(Error::EnumerationTooLarge { limit })?;
        Ok(self.generators.iter().cloned().zip(actions).collect())
    }
}
