//! Chooses a place for each label, so that it covers no other label and no vertex.
//!
//! Each label has some places, with a cost for each. In turn, each moves to the one where it covers least. Those that
//! still cover something are then left out, the least important first.

use std::collections::HashMap;
use std::f64::consts::TAU;

use toroidal_core::Point;

use super::{LEADING, MOST_LINES, Pen};

/// More labels than this stay where they would like to be.
pub(super) const MOST_PLACED: usize = 2500;
const PASSES: usize = 8;
const DIRECTIONS: u32 = 16;
/// The side of the squares by which boxes are found, in pixels.
const SQUARE: f64 = 48.0;

/// The top left corner and the opposite one.
pub(super) type Bounds = (Point, Point);

pub(super) fn overlap(one: Bounds, other: Bounds) -> f64 {
    let shared =
        |axis: usize| (one.1[axis].min(other.1[axis]) - one.0[axis].max(other.0[axis])).max(0.0);
    shared(0) * shared(1)
}

pub(super) fn round([x, y]: Point, [across, up]: Point) -> Bounds {
    ([x - across, y - up], [x + across, y + up])
}

/// Half the width and the height of `text`, in sizes of the type.
pub(super) fn half_extent(text: &str, pen: Pen) -> Point {
    let lines = text.lines().count().clamp(1, MOST_LINES);
    [0.5 * pen.width(text) + 0.1, 0.5 * (1.0 + LEADING * (lines - 1) as f64)]
}

/// One place for a label.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) centre: Point,
    pub(super) size: f64,
    /// About 1 for the worst that will do.
    pub(super) cost: f64,
}

impl Place {
    /// That of a label with this `half` extent, a `gap` away from `point` in the direction of a unit vector.
    pub(super) fn beside(
        point: Point,
        [dx, dy]: Point,
        gap: f64,
        half: Point,
        size: f64,
        cost: f64,
    ) -> Self {
        // The box touches the circle round the point with a side or with a corner.
        let lean = |own: f64| (2.5 * own).clamp(-1.0, 1.0);
        Self {
            centre: [
                point[0] + gap * dx + size * half[0] * lean(dx),
                point[1] + gap * dy + size * half[1] * lean(dy),
            ],
            size,
            cost,
        }
    }

    /// All round `point`, best in the direction of `angle`, and at need in smaller type.
    pub(super) fn around(point: Point, angle: f64, gap: f64, half: Point, size: f64) -> Vec<Self> {
        let rings =
            [(gap, size, 0.0), (gap, Pen::LEAST, 0.6), (gap + 0.6 * Pen::LEAST, Pen::LEAST, 1.5)];
        let ring = |(gap, size, cost): (f64, f64, f64)| {
            (0..DIRECTIONS).map(move |step| {
                let turn = TAU * f64::from(step) / f64::from(DIRECTIONS);
                let (dy, dx) = (angle + turn).sin_cos();
                Self::beside(point, [dx, dy], gap, half, size, cost + 0.4 * (1.0 - turn.cos()))
            })
        };
        rings.into_iter().flat_map(ring).collect()
    }
}

/// A label that seeks a place. Its best place is first.
pub(super) struct Wanted<'a> {
    pub(super) half: Point,
    pub(super) places: &'a [Place],
    /// Whether it is set even where it covers something.
    pub(super) is_forced: bool,
}

/// Boxes, with the labels that they belong to.
#[derive(Default)]
struct Boxes(HashMap<[i32; 2], Vec<(Bounds, Option<usize>)>>);

fn squares((low, high): Bounds) -> impl Iterator<Item = [i32; 2]> {
    const MOST: i32 = 64;
    let [[left, top], [right, bottom]] =
        [low, high].map(|own| own.map(|x| (x / SQUARE).floor() as i32));
    (left..=right.min(left.saturating_add(MOST)))
        .flat_map(move |x| (top..=bottom.min(top.saturating_add(MOST))).map(move |y| [x, y]))
}

impl Boxes {
    fn add(&mut self, bounds: Bounds, owner: Option<usize>) {
        squares(bounds).for_each(|square| self.0.entry(square).or_default().push((bounds, owner)));
    }

    fn remove(&mut self, bounds: Bounds, owner: usize) {
        squares(bounds).for_each(|square| {
            self.0.entry(square).or_default().retain(|own| own.1 != Some(owner))
        });
    }

    /// An estimate of the area that `bounds` covers, which is 0 only if it covers nothing.
    fn covered(&self, bounds: Bounds) -> f64 {
        const MOST_IN_SQUARE: usize = 200;
        let near = squares(bounds).filter_map(|square| self.0.get(&square));
        near.flat_map(|own| own.iter().take(MOST_IN_SQUARE)).map(|own| overlap(bounds, own.0)).sum()
    }
}

/// The place of each of the `labels`, if it has one on the `page` that covers none of the `obstacles`. The most important
/// is first.
pub(super) fn place(labels: &[Wanted], obstacles: &[Bounds], page: Bounds) -> Vec<Option<Place>> {
    let mut chosen = Vec::from_iter(labels.iter().map(|label| label.places.first().copied()));
    if labels.len() > MOST_PLACED {
        return labels
            .iter()
            .zip(chosen)
            .map(|(label, own)| own.filter(|_| label.is_forced))
            .collect();
    }
    let mut boxes = Boxes::default();
    obstacles.iter().for_each(|&own| boxes.add(own, None));
    let bounds = |index: usize, place: Place| {
        round(place.centre, labels[index].half.map(|own| own * place.size))
    };
    let best = |boxes: &Boxes, index: usize| {
        let loss = |&place: &Place| {
            let own = bounds(index, place);
            let covered =
                boxes.covered(own) + (overlap(own, own) - overlap(own, page) - 1e-6).max(0.0);
            (
                if covered > 0.0 { 3.0 + covered / 20.0 } else { 0.0 } + place.cost,
                covered == 0.0,
                place,
            )
        };
        labels[index].places.iter().map(loss).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    chosen.fill(None);
    // In the last two passes labels are dropped, and then given a chance in the room that this has made.
    for pass in 0..PASSES + 2 {
        for step in 0..labels.len() {
            let index = if pass == PASSES { labels.len() - 1 - step } else { step };
            chosen[index].into_iter().for_each(|old| boxes.remove(bounds(index, old), index));
            let is_kept =
                |own: &(f64, bool, Place)| pass < PASSES || own.1 || labels[index].is_forced;
            chosen[index] = best(&boxes, index).filter(is_kept).map(|own| own.2);
            chosen[index].into_iter().for_each(|new| boxes.add(bounds(index, new), Some(index)));
        }
    }
    chosen
}

/// The direction with most room between edges at these `angles`.
pub(super) fn widest_gap(mut angles: Vec<f64>) -> f64 {
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    // Text is wider than high, so of gaps that are about equal the most level one is best.
    let merit = |pair: &&[f64]| {
        ((pair[1] - pair[0] + 0.3 * pair[0].midpoint(pair[1]).cos().abs()) * 1e6) as u64
    };
    angles.windows(2).max_by_key(merit).map_or(0.0, |pair| pair[0].midpoint(pair[1]))
}
