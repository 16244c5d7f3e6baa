//! The classification of surfaces, as an algorithm (Brahana, 1921).
//!
//! Cutting and gluing brings a polygon with one vertex to the form aba⁻¹b⁻¹cdc⁻¹d⁻¹..., or aabb.... Two polygons of one surface
//! get the same form, and that gives a homeomorphism between them.

use std::ops::Range;

use toroidal_core::{Dart, Edge, Table};

use crate::walks::{Walk, along, reversed};

/// These neighbouring sides uxv were cut off, and the piece was glued on again by x. The cut is the new x.
struct Cut {
    sides: Walk,
    /// The place of x.
    pivot: usize,
}

pub(super) struct NormalForm {
    sides: Walk,
    /// So many sides, from the first on, make finished handles or crosscaps.
    done: usize,
    cuts: Vec<Cut>,
}

fn assign(words: &mut Table<Edge, Walk>, letter: Dart, word: Walk) {
    words[letter.edge()] = if letter.is_forward() { word } else { reversed(&word).collect() };
}

impl NormalForm {
    /// Of the polygon with these `sides`.
    pub(super) fn of(sides: Walk) -> Self {
        let mut form = Self { sides, done: 0, cuts: Vec::new() };
        let is_orientable = form.one_sided().is_none();
        while form.done < form.sides.len() {
            match form.one_sided() {
                Some(place) => form.make_crosscap(place),
                None if is_orientable => form.make_handle(),
                None => form.exchange_crosscap(),
            }
        }
        form
    }

    /// The generators of the form, as words in the letters of the polygon.
    pub(super) fn generators(&self, product: impl Fn(Walk) -> Walk) -> Vec<Walk> {
        let mut words =
            Table::from_iter((0..self.sides.len() / 2).map(|edge| vec![Edge::new(edge).dart()]));
        for Cut { sides, pivot } in &self.cuts {
            let word = product(sides.iter().flat_map(|&side| along(&words, side)).collect());
            assign(&mut words, sides[*pivot], word);
        }
        self.pairs(0).map(|[first, _]| along(&words, self.sides[first]).collect()).collect()
    }

    /// The value of each letter of the polygon, if the generators of the form have these `values`.
    pub(super) fn letters(
        &self,
        values: Vec<Walk>,
        product: impl Fn(Walk) -> Walk,
    ) -> Table<Edge, Walk> {
        let mut words = Table::filled(values.len(), Walk::new());
        self.pairs(0)
            .zip(values)
            .for_each(|([first, _], word)| assign(&mut words, self.sides[first], word));
        for Cut { sides, pivot } in self.cuts.iter().rev() {
            let old = reversed(&sides[..*pivot])
                .chain([sides[*pivot]])
                .chain(reversed(&sides[pivot + 1..]));
            let word = product(old.flat_map(|side| along(&words, side)).collect());
            assign(&mut words, sides[*pivot], word);
        }
        words
    }

    /// The place of the side that is glued to the one at `place`.
    fn partner(&self, place: usize) -> usize {
        let is_partner =
            |&at: &usize| at != place && self.sides[at].edge() == self.sides[place].edge();
        (0..self.sides.len()).find(is_partner).expect("each letter occurs twice")
    }

    /// The places of each pair of sides, from `start` on.
    fn pairs(&self, start: usize) -> impl Iterator<Item = [usize; 2]> {
        (start..self.sides.len())
            .map(|at| [at, self.partner(at)])
            .filter(|[first, second]| first < second)
    }

    /// The first place of a letter that is not done, and occurs twice in the same direction.
    fn one_sided(&self) -> Option<usize> {
        self.pairs(self.done)
            .find(|&[first, second]| self.sides[first] == self.sides[second])
            .map(|own| own[0])
    }

    /// Cuts off the sides in `range`, which hold x at `place` but not its partner. So uxv becomes x, and with that
    /// x⁻¹ becomes vx⁻¹u.
    fn cut(&mut self, range: Range<usize>, place: usize) {
        let (start, pivot, letter) = (range.start, place - range.start, self.sides[place]);
        let sides = Walk::from_iter(self.sides.splice(range, [letter]));
        let (at, glued) = (
            self.partner(start),
            [&sides[pivot + 1..], &[letter.twin()], &sides[..pivot]].concat(),
        );
        let glued = if self.sides[at] == letter { reversed(&glued).collect() } else { glued };
        self.sides.splice(at..=at, glued);
        self.cuts.push(Cut { sides, pivot });
    }

    /// P a X a T becomes a X P⁻¹ a T, and that a a P X⁻¹ T.
    fn make_crosscap(&mut self, place: usize) {
        self.cut(self.done..place + 1, place);
        self.cut(self.done..self.partner(self.done), self.done);
        self.done += 2;
    }

    /// A handle beside a crosscap is two more crosscaps. In x x a X a⁻¹, this makes a crosscap of a in place of x, and
    /// leaves a letter of X one-sided.
    fn exchange_crosscap(&mut self) {
        self.done -= 2;
        self.cut(self.done + 1..self.done + 3, self.done + 1);
        self.make_crosscap(self.done + 1);
    }

    /// a X b Y a⁻¹ Z b⁻¹ T becomes a b a⁻¹ Z Y b⁻¹ X T, and that a b a⁻¹ b⁻¹ Z Y X T. The shorter Z is, the less the
    /// surface is distorted.
    fn make_handle(&mut self) {
        let (a, a_back) = (self.done, self.partner(self.done));
        let linked = self.pairs(a).filter(|&[b, b_back]| b < a_back && a_back < b_back);
        let [b, _] = linked
            .min_by_key(|own| own[1])
            .expect("with one vertex, each letter is linked with another");
        self.cut(a + 1..a_back, b);
        // With Q for Z Y, it becomes a b Q a⁻¹ b⁻¹, then a Q b a⁻¹ b⁻¹, and then a b a⁻¹ b⁻¹ Q.
        let length = self.partner(a + 1) - a - 3;
        for first in [a + 3, a + 2, a + 1] {
            self.cut(first..first + length + 1, first + length);
        }
        self.done += 4;
    }
}
