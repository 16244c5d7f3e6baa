//! A group as a disc that holds a ring of its cosets, each of which holds a ring of smaller cosets, and so on.
//!
//! A coset is known by its *address*: its index in the ring at each level. Only the discs that are in sight are ever
//! made, so the group may have any order.

use std::f64::consts::{PI, TAU};

use toroidal_core::{Colouring, Generator, Labels, Point};

use crate::Style;
use crate::legend_entries::{LegendEntry, MOST_GENERATORS, Sample};
use crate::palette::{Ink, Palette};
use crate::printable::shortened;
use crate::typesetting::with_exponents;

/// More cosets than this fill a disc, and not a ring.
const MOST_IN_RING: usize = 32;
/// What a disc holds reaches to this share of its radius.
const FILLED: f64 = 0.965;

/// The cosets of one subgroup within a coset of the one before.
#[derive(Clone, Debug)]
pub struct CosetLevel {
    /// Their number.
    pub count: usize,
    /// What the legend says of them.
    pub description: String,
    /// Each generator whose edges join them, and the pairs that it joins, unless those are too many.
    pub joined: Vec<(usize, Option<Vec<[usize; 2]>>)>,
}

/// What a picture of a chain of cosets shows.
#[derive(Clone, Debug)]
pub struct NestedCosets {
    /// The group, in a few words.
    pub title: String,
    /// Its generators.
    pub legend: Colouring,
    /// The largest subgroup first. The last is trivial.
    pub levels: Vec<CosetLevel>,
    /// Those of the largest cosets.
    pub names: Vec<String>,
    /// Each coset in words, by its [`number`](Self::number).
    pub labels: Labels,
    /// For each of the first levels, the distance from the identity to each coset, in the order of their addresses.
    pub distances: Vec<Vec<u32>>,
    /// A word that stands out, with the address of each element on its walk.
    pub walk: Option<(String, Vec<Vec<usize>>)>,
}

/// Where a coset is on the page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CosetDisc {
    /// In pixels, with y running down.
    pub centre: Point,
    /// In pixels.
    pub radius: f64,
    /// The direction of the first coset in it, clockwise from the top.
    pub turn: f64,
}

/// Which coset is drawn, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct CosetView {
    /// Empty for the whole group.
    pub address: Vec<usize>,
    /// Its disc.
    pub disc: CosetDisc,
    /// The size of the page.
    pub page: Point,
}

impl CosetLevel {
    pub(crate) fn is_ring(&self) -> bool {
        self.count <= MOST_IN_RING
    }

    /// The radius of each coset, where that round them has 1.
    pub(crate) fn radius(&self) -> f64 {
        let count = self.count as f64;
        // A short ring needs wider gaps, or no room would be left for its edges.
        let half_gap = if self.is_ring() {
            (PI / count).sin() * (0.95 - 0.62 / count)
        } else {
            0.74 / count.sqrt()
        };
        FILLED * half_gap / (1.0 + half_gap)
    }
}

impl CosetDisc {
    /// The point at this `share` of the radius, in a `direction`.
    pub(crate) fn at(self, share: f64, direction: f64) -> Point {
        let (sine, cosine) = direction.sin_cos();
        [self.centre[0] + share * self.radius * sine, self.centre[1] - share * self.radius * cosine]
    }

    /// The disc with this `index` among those of the `level` that it holds.
    pub(crate) fn inner(self, level: &CosetLevel, index: usize) -> Self {
        let (radius, index, count) = (level.radius(), index as f64, level.count as f64);
        // A disc is filled as a sunflower is by its seeds.
        let (share, turns) = if level.is_ring() {
            (1.0, index / count)
        } else {
            (((index + 0.5) / count).sqrt(), 0.381_966 * index)
        };
        let turn = (self.turn + TAU * turns) % TAU;
        Self {
            centre: self.at(share * (FILLED - radius), turn),
            radius: radius * self.radius,
            turn,
        }
    }

    /// The disc that holds this one at that `index`.
    fn outer(self, level: &CosetLevel, index: usize) -> Self {
        let (radius, first_turn) =
            (self.radius / level.radius(), Self { turn: 0.0, ..self }.inner(level, index).turn);
        let at_origin = Self { centre: [0.0; 2], radius, turn: self.turn - first_turn };
        let offset = at_origin.inner(level, index).centre;
        Self { centre: [0, 1].map(|axis| self.centre[axis] - offset[axis]), ..at_origin }
    }

    fn distance(self, [x, y]: Point) -> f64 {
        (x - self.centre[0]).hypot(y - self.centre[1])
    }

    pub(crate) fn is_on(self, page: Point) -> bool {
        (0..2).all(|axis| {
            (self.centre[axis] - page[axis] / 2.0).abs() <= page[axis] / 2.0 + self.radius
        })
    }

    fn covers(self, [width, height]: Point) -> bool {
        self.distance([width / 2.0, height / 2.0]) + width.hypot(height) / 2.0 < self.radius
    }
}

impl CosetView {
    /// The whole group, in the middle of a `page`.
    pub fn whole(page: Point) -> Self {
        let disc = CosetDisc {
            centre: page.map(|side| side / 2.0),
            radius: 0.465 * page[0].min(page[1]),
            turn: 0.0,
        };
        Self { address: Vec::new(), disc, page }
    }

    /// Magnifies by a `factor` round one point, and takes that point to another. The coset that is drawn then becomes
    /// the smallest that covers the page, so that no number grows, however far one zooms. It does not
    /// magnify the gap between cosets until none is in sight.
    pub fn zoom(&mut self, cosets: &NestedCosets, factor: f64, points: [Point; 2]) {
        let mut next = self.clone();
        next.magnify(cosets, factor, points);
        let is_in_sight = |level: &CosetLevel| {
            (0..level.count).any(|index| next.disc.inner(level, index).is_on(next.page))
        };
        if factor <= 1.0 || cosets.levels.get(next.address.len()).is_none_or(is_in_sight) {
            *self = next;
        }
    }

    /// Fills the page with the largest coset at `point` that is much smaller than that.
    pub fn open(&mut self, cosets: &NestedCosets, point: Point) {
        let (whole, mut view) = (Self::whole(self.page).disc, self.clone());
        while view.disc.radius > 0.8 * whole.radius {
            let Some((index, disc)) = view.inner_at(cosets, point) else { return };
            view.address.push(index);
            view.disc = disc;
        }
        self.magnify(cosets, whole.radius / view.disc.radius, [view.disc.centre, whole.centre]);
    }

    fn magnify(&mut self, cosets: &NestedCosets, factor: f64, [from, to]: [Point; 2]) {
        let (whole, CosetDisc { centre, radius, .. }) =
            (Self::whole(self.page).disc.radius, self.disc);
        let of_element: f64 =
            cosets.levels[self.address.len()..].iter().map(CosetLevel::radius).product();
        let factor = factor.min(0.2 * whole / (radius * of_element)).max(0.5 * whole / radius);
        self.disc.centre = [0, 1].map(|axis| to[axis] + factor * (centre[axis] - from[axis]));
        self.disc.radius *= factor;
        while !self.disc.covers(self.page)
            && let Some(index) = self.address.pop()
        {
            self.disc = self.disc.outer(&cosets.levels[self.address.len()], index);
        }
        while let Some((index, disc)) = self
            .inner_at(cosets, self.page.map(|side| side / 2.0))
            .filter(|own| own.1.covers(self.page))
        {
            self.address.push(index);
            self.disc = disc;
        }
    }

    fn inner_at(&self, cosets: &NestedCosets, point: Point) -> Option<(usize, CosetDisc)> {
        let level = cosets.levels.get(self.address.len())?;
        (0..level.count)
            .map(|index| (index, self.disc.inner(level, index)))
            .find(|(_, disc)| disc.distance(point) < disc.radius)
    }

    /// The address of the smallest coset at `point` that has at least this `radius`.
    pub fn address_at(
        &self,
        cosets: &NestedCosets,
        point: Point,
        radius: f64,
    ) -> Option<Vec<usize>> {
        let mut view = self.clone();
        while let Some((index, disc)) =
            view.inner_at(cosets, point).filter(|own| own.1.radius >= radius)
        {
            view.address.push(index);
            view.disc = disc;
        }
        Some(view.address).filter(|address| !address.is_empty())
    }
}

impl NestedCosets {
    /// Its colours.
    pub fn palette(&self, style: &Style) -> Palette {
        style.palette(true)
    }

    /// The first levels have at most so many cosets that are told apart by their numbers.
    const MOST_NUMBERED: usize = 3000;

    /// How many cosets have numbers: those of the first level, and of each further one that is small enough.
    pub(crate) fn numbered(&self) -> Vec<usize> {
        let counts = self.levels.iter().scan(1usize, |count, level| {
            *count = count.saturating_mul(level.count);
            Some(*count)
        });
        counts
            .enumerate()
            .take_while(|&(depth, count)| depth == 0 || count <= Self::MOST_NUMBERED)
            .map(|own| own.1)
            .collect()
    }

    /// The number of the coset at `address`, or of the smallest round it that has one. They go level by level.
    pub fn number(&self, address: &[usize]) -> usize {
        let counts = self.numbered();
        let depth = address.len().min(counts.len());
        let within = address[..depth]
            .iter()
            .zip(&self.levels)
            .fold(0, |number, (index, level)| number * level.count + index);
        counts[..depth.saturating_sub(1)].iter().sum::<usize>() + within
    }

    /// The address of the coset with this `number`.
    pub fn address(&self, mut number: usize) -> Vec<usize> {
        let (counts, mut depth) = (self.numbered(), 0);
        while depth + 1 < counts.len() && number >= counts[depth] {
            (number, depth) = (number - counts[depth], depth + 1);
        }
        (0..counts.len().min(depth + 1))
            .map(|at| number / (counts[depth] / counts[at]) % self.levels[at].count)
            .collect()
    }

    /// The distance of the coset at `address`. `None` where that is not known.
    pub fn distance(&self, address: &[usize]) -> Option<u32> {
        let distances = self.distances.get(address.len().checked_sub(1)?)?;
        Some(
            distances[address
                .iter()
                .zip(&self.levels)
                .fold(0, |number, (index, level)| number * level.count + index)],
        )
    }

    /// The depth of the cosets that are coloured, and their greatest distance, in a picture of this `depth`.
    pub(crate) fn coloured(&self, depth: usize) -> Option<(usize, u32)> {
        let depth = depth.min(self.distances.len());
        Some((depth, *self.distances.get(depth.checked_sub(1)?)?.iter().max()?))
    }

    /// The legend of a picture that shows these `levels`.
    pub fn legend(&self, levels: std::ops::Range<usize>) -> Vec<LegendEntry> {
        let row = |sample, text: String| LegendEntry { sample, text };
        let letter = |index| self.legend.in_powers(&[2 * index as u32]);
        let letters = |levels: &[CosetLevel], is_meant: fn(&Option<Vec<[usize; 2]>>) -> bool| {
            let all = levels.iter().flat_map(|own| &own.joined).filter(|own| is_meant(&own.1));
            let mut indices = Vec::from_iter(all.map(|own| own.0));
            indices.sort_unstable();
            Some(shortened(&Vec::from_iter(indices.into_iter().map(letter)).join(", ")))
                .filter(|text| !text.is_empty())
        };
        let shown = &self.levels[levels.clone()];
        let mut rows =
            Vec::from_iter(levels.clone().zip(shown).map(|(depth, own)| {
                row(Sample::Coset(depth + 2), with_exponents(&own.description))
            }));
        for (index, _) in shown
            .iter()
            .flat_map(|own| &own.joined)
            .filter(|own| own.1.is_some())
            .take(MOST_GENERATORS)
        {
            let Generator { name, .. } = &self.legend.generators()[*index];
            rows.push(row(
                Sample::Line(Ink::hue(*index)),
                format!("{} = {}", letter(*index), shortened(name)),
            ));
        }
        let left_out = [
            ("too many edges to draw", letters(shown, Option::is_none)),
            ("within the smallest cosets", letters(&self.levels[levels.end..], |_| true)),
        ];
        rows.extend(left_out.into_iter().filter_map(|(cause, letters)| {
            Some(row(Sample::Heading, format!("{cause}: {}", letters?)))
        }));
        rows.extend(self.coloured(levels.end).map(|(depth, most)| {
            let which =
                if depth < levels.end { format!(" at level {depth}") } else { String::new() };
            row(Sample::Scale, format!("distance of a coset{which} from the identity: 0 to {most}"))
        }));
        rows.extend(
            self.walk
                .iter()
                .map(|(word, _)| LegendEntry::of_word(Sample::Arrow(Ink::Marked), word)),
        );
        rows
    }
}
