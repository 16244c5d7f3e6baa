//! Cayley maps: the generators and their inverses stand in the same cyclic order at every element.
//!
//! On a one-sided surface, the edges of some generators are twisted. Since every element looks the same, the
//! walk round a face repeats one word in the generators until it closes. So the length of the face is that
//! of the word times its order. Euler's formula then gives the genus from the order of the group.

use std::collections::HashMap;
use std::sync::Arc;

use fastrand::Rng;

use super::multiplication::Multiplication;
use super::words::Word;
use crate::{Control, Dart, Error, Map, Subject, Table};

/// Up to so many choices of order and senses, all are tried. Otherwise so many are, by local search.
const MOST_TRIED: usize = 50_000;
const LOCAL_STEPS: usize = 12_000;
/// The local search multiplies at most about so many points by a generator.
const LOCAL_WORK: usize = 200_000_000;

/// The faces of a Cayley map that spell one relation.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Relation {
    /// Such as `(a b)^5`.
    pub word: String,
    /// The number of edges of one face.
    pub length: u64,
    /// The number of faces; `None` if the order of the group is not known.
    pub count: Option<u128>,
}

/// A Cayley map of a group of any order.
///
/// ```
/// use toroidal_core::{CayleyMap, Control, named};
/// let group = named("<a,b | a^2, b^3, (ab)^7, [a,b]^4>", 10_000)?;
/// let map = CayleyMap::least(&group, true, None, 0, &Control::default())?;
/// assert_eq!(map.and_then(|map| map.genus()), Some(3));
/// # Ok::<(), toroidal_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CayleyMap {
    pub(crate) group: Arc<Multiplication>,
    pub(crate) choice: Choice,
    is_orientable: bool,
    relations: Vec<Relation>,
    /// The index of the relation at the corner after each letter.
    pub(crate) corners: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub(crate) rotation: Word,
    /// For each generator, whether it turns the sense over.
    pub(crate) twisted: Vec<bool>,
}

impl Choice {
    /// The place of the inverse of the letter at `place`.
    pub(crate) fn back(&self, place: usize) -> usize {
        self.rotation.iter().position(|&own| own == self.rotation[place] ^ 1).unwrap_or(place)
    }

    /// The word of each kind of face, with the corners that it passes.
    fn faces(&self) -> Vec<(Word, Vec<usize>)> {
        let count = self.rotation.len();
        let (mut is_met, mut faces) = (vec![false; count], Vec::new());
        for start in 0..count {
            let (mut word, mut corners, mut at) = (Vec::new(), Vec::new(), (start, true));
            while (word.is_empty() && !is_met[start]) || at != (start, true) {
                let letter = self.rotation[at.0];
                let (back, is_left) = (self.back(at.0), at.1 != self.twisted[letter as usize / 2]);
                let corner = if is_left { (back + count - 1) % count } else { back };
                at = (if is_left { corner } else { (back + 1) % count }, is_left);
                word.push(letter);
                corners.extend((!std::mem::replace(&mut is_met[corner], true)).then_some(corner));
            }
            faces.extend((!word.is_empty()).then_some((word, corners)));
        }
        faces
    }
}

struct Search<'a> {
    group: &'a Multiplication,
    is_orientable: bool,
    orders: HashMap<Word, u64>,
    parities: HashMap<Vec<bool>, Option<bool>>,
    best: Option<(f64, Choice)>,
}

impl Search<'_> {
    /// The number of faces for each element.
    fn consider(&mut self, choice: &Choice) -> f64 {
        let share = |(word, corners): (Word, Vec<usize>)| {
            let letters = word.len() as f64;
            let order =
                *self.orders.entry(word).or_insert_with_key(|word| self.group.order_of(word));
            corners.len() as f64 / letters / order as f64
        };
        let faces: f64 = choice.faces().into_iter().map(share).sum();
        if self.best.as_ref().is_none_or(|(most, _)| faces > most * (1.0 + 1e-12)) {
            let is_parity = self
                .parities
                .entry(choice.twisted.clone())
                .or_insert_with_key(|odd| self.group.is_parity(odd));
            if *is_parity != Some(self.is_orientable) {
                return 0.0;
            }
            self.best = Some((faces, choice.clone()));
        }
        faces
    }

    /// The letters from `fixed` on take all orders.
    fn try_all(&mut self, mut choice: Choice, fixed: usize, control: &Control) {
        loop {
            for senses in 0..1usize << choice.twisted.len() {
                choice
                    .twisted
                    .iter_mut()
                    .enumerate()
                    .for_each(|(index, own)| *own = senses >> index & 1 == 1);
                self.consider(&choice);
            }
            // The next order, as in a dictionary.
            let free = &mut choice.rotation[fixed..];
            let Some(rise) = free
                .windows(2)
                .rposition(|pair| pair[0] < pair[1])
                .filter(|_| control.check().is_ok())
            else {
                return;
            };
            free.swap(rise, free.iter().rposition(|&own| own > free[rise]).unwrap_or(rise));
            free[rise + 1..].reverse();
        }
    }

    fn climb(&mut self, first: Choice, fixed: usize, rng: &mut Rng, control: &Control) {
        let (letters, generators) = (first.rotation.len(), first.twisted.len());
        let turned = Choice { twisted: vec![true; generators], ..first.clone() };
        let mut faces = self.consider(&first).max(self.consider(&turned));
        let mut present = self.best.clone().map_or(first, |(_, choice)| choice);
        for _ in 0..LOCAL_STEPS.min(LOCAL_WORK / (letters * (letters + self.group.identity.len())))
        {
            let mut next = present.clone();
            if fixed < letters && rng.u8(..4) > 0 {
                let letter = next.rotation.remove(rng.usize(fixed..letters));
                next.rotation.insert(rng.usize(fixed..letters), letter);
            } else {
                next.twisted[rng.usize(..generators)] ^= true;
            }
            let own = self.consider(&next);
            if own >= faces + 0.03 * rng.f64().ln() {
                (present, faces) = (next, own);
            }
            if control.check().is_err() {
                return;
            }
        }
    }
}

impl CayleyMap {
    /// The Cayley map of least genus that is found, orientable or not as asked. A `rotation`, such as
    /// `a,b,b^-1`, fixes the cyclic order; an inverse that it leaves out follows its generator. `None` if
    /// `subject` is no Cayley graph, or has no such map.
    pub fn least(
        subject: &Subject,
        is_orientable: bool,
        rotation: Option<&str>,
        seed: u64,
        control: &Control,
    ) -> Result<Option<Self>, Error> {
        let Some(group) = Multiplication::of(subject).filter(|group| !group.letters().is_empty())
        else {
            return Ok(None);
        };
        let letters = rotation.map_or_else(|| Ok(group.letters()), |text| parsed(&group, text))?;
        let (fixed, generators) = (
            if rotation.is_some() { letters.len() } else { 1 },
            group.colouring.generators().len(),
        );
        let orders = (1..=letters.len() - fixed).map(|factor| factor as f64).product::<f64>();
        let first = Choice { rotation: letters, twisted: vec![false; generators] };
        let mut search = Search {
            group: &group,
            is_orientable,
            orders: HashMap::new(),
            parities: HashMap::new(),
            best: None,
        };
        if orders * (generators as f64).exp2() <= MOST_TRIED as f64 {
            search.try_all(first, fixed, control);
        } else {
            search.climb(first, fixed, &mut Rng::with_seed(seed), control);
        }
        let Some((_, choice)) = search.best else { return Ok(None) };
        let (mut relations, mut corners) = (Vec::<Relation>::new(), vec![0; choice.rotation.len()]);
        for (word, own) in choice.faces() {
            let order = group.order_of(&word);
            let length = order.saturating_mul(word.len() as u64);
            let count = group
                .order
                .and_then(|all| Some(all.checked_mul(own.len() as u128)? / u128::from(length)));
            let word = group.colouring.relation(&word, order, |letter| group.canonical(letter ^ 1));
            own.into_iter().for_each(|corner| corners[corner] = relations.len());
            relations.push(Relation { word, length, count });
        }
        Ok(Some(Self { group: group.into(), choice, is_orientable, relations, corners }))
    }

    /// Its kinds of face.
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// The cyclic order, as in `a, b, b^-1`.
    pub fn rotation(&self) -> String {
        self.group.colouring.spelled(&self.choice.rotation, ", ")
    }

    /// The generators that turn the sense of rotation over.
    pub fn twisted(&self) -> Vec<String> {
        let letters =
            (0..).step_by(2).zip(&self.choice.twisted).filter(|(_, is_twisted)| **is_twisted);
        letters.map(|(letter, _)| self.group.colouring.spelled(&[letter], "")).collect()
    }

    /// The order of the group; `None` from 2¹²⁸ on.
    pub fn order(&self) -> Option<u128> {
        self.group.order
    }

    /// Whether its surface has two sides.
    pub fn is_orientable(&self) -> bool {
        self.is_orientable
    }

    /// The Euler characteristic, unless that is too large.
    pub fn euler(&self) -> Option<i128> {
        let order = i128::try_from(self.order()?).ok()?;
        let edges = order.checked_mul(self.choice.rotation.len() as i128)? / 2;
        Some(
            order - edges
                + self.relations.iter().map(|own| own.count).sum::<Option<u128>>()? as i128,
        )
    }

    /// The number of handles, or of crosscaps.
    pub fn genus(&self) -> Option<u128> {
        Some((2 - self.euler()?) as u128 / if self.is_orientable { 2 } else { 1 })
    }

    /// The whole map. `None` unless `subject` is the listed group that it was made from.
    pub fn map(&self, subject: &Subject) -> Option<Map> {
        let (graph, colouring) = (
            &subject.graph,
            subject.colouring.as_ref().filter(|&own| *own == self.group.colouring)?,
        );
        subject.unlisted_group.is_none().then_some(())?;
        let mut places = vec![0; 2 * self.choice.twisted.len()];
        self.choice
            .rotation
            .iter()
            .enumerate()
            .for_each(|(place, &letter)| places[letter as usize] = place);
        let letter = |dart: Dart| {
            self.group
                .canonical(2 * colouring.of(dart.edge()) as u32 + u32::from(!dart.is_forward()))
        };
        let mut around = Table::filled(graph.dart_count(), Dart(0));
        for v in graph.vertices() {
            let mut darts = graph.darts_at(v).to_vec();
            darts.sort_by_key(|&dart| places[letter(dart) as usize]);
            crate::topology::link_cycle(&mut around, &darts);
        }
        let twisted = graph.edges().map(|edge| self.choice.twisted[colouring.of(edge)]).collect();
        Some(Map::from_signed_successors(graph.clone(), around, twisted))
    }
}

fn parsed(group: &Multiplication, text: &str) -> Result<Word, Error> {
    let given = Vec::from_iter(
        group.words(text)?.concat().into_iter().map(|letter| group.canonical(letter)),
    );
    let with_inverse = |&letter: &u32| {
        let inverse = group.canonical(letter ^ 1);
        [letter].into_iter().chain((!given.contains(&inverse)).then_some(inverse))
    };
    let rotation = Vec::from_iter(given.iter().flat_map(with_inverse));
    let (mut sorted, all) = (rotation.clone(), group.letters());
    sorted.sort_unstable();
    let cause = || {
        format!(
            "the rotation must have each of these once: {}",
            group.colouring.spelled(&all, ", ")
        )
    };
    if sorted == all { Ok(rotation) } else { Err(Error::BadParameters(cause())) }
}
