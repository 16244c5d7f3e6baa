//! Sets labels beside their vertices, so that they cover few other labels and vertices.

use std::f64::consts::TAU;

use toroidal_core::Point;

use super::{Anchor, LEADING, MOST_LINES};

/// More labels than this stay where they would like to be.
const MOST_MOVED: usize = 400;
const DIRECTIONS: usize = 16;
const PASSES: usize = 4;
/// The mean width of a letter, in sizes of the type.
const LETTER: f64 = 0.56;

/// A label and its vertex, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) centre: Point,
    pub(super) radius: f64,
    pub(super) size: f64,
    pub(super) letters: usize,
    pub(super) lines: usize,
    /// The direction in which the vertex has most room between its edges.
    pub(super) angle: f64,
}

/// The centre of a rectangle, and half its sides.
type Rectangle = [Point; 2];

fn overlap([one, own]: Rectangle, [other, theirs]: Rectangle) -> f64 {
    let shared = |axis: usize| {
        (own[axis] + theirs[axis] - (one[axis] - other[axis]).abs())
            .clamp(0.0, 2.0 * own[axis].min(theirs[axis]))
    };
    shared(0) * shared(1)
}

impl Label {
    /// The point of its text.
    pub(super) fn place(&self) -> (Point, Anchor) {
        let ([x, y], (dy, dx)) = (self.centre, self.angle.sin_cos());
        let anchor = match dx {
            0.3.. => Anchor::Start,
            ..-0.3 => Anchor::End,
            _ => Anchor::Middle,
        };
        (
            [
                x + (self.radius + 0.33 * self.size) * dx,
                y + (self.radius + 0.12 * self.size + self.half_height()) * dy,
            ],
            anchor,
        )
    }

    fn half_height(&self) -> f64 {
        0.5 * self.size * (1.0 + LEADING * (self.lines.clamp(1, MOST_LINES) - 1) as f64)
    }

    fn rectangle(&self) -> Rectangle {
        let (([x, y], anchor), half) =
            (self.place(), 0.5 * LETTER * self.size * self.letters as f64);
        let shift = match anchor {
            Anchor::Start => half,
            Anchor::Middle => 0.0,
            Anchor::End => -half,
        };
        [[x + shift, y], [half, self.half_height()]]
    }
}

/// Turns each label in turn to where it covers least, if that is better.
pub(super) fn untangle(labels: &mut [Label]) {
    if labels.len() > MOST_MOVED {
        return;
    }
    let wishes = Vec::from_iter(labels.iter().map(|label| label.angle));
    let mut rectangles = Vec::from_iter(labels.iter().map(Label::rectangle));
    for index in (0..PASSES).flat_map(|_| 0..wishes.len()) {
        let turned = |step: usize| {
            let turn = TAU * step as f64 / DIRECTIONS as f64;
            let own = Label { angle: wishes[index] + turn, ..labels[index] };
            let rectangle = own.rectangle();
            let covered = |other: usize| {
                overlap(rectangle, rectangles[other])
                    + overlap(rectangle, [labels[other].centre, [labels[other].radius; 2]])
            };
            let others = (0..labels.len()).filter(|&other| other != index);
            (
                others.map(covered).sum::<f64>() + 0.02 * own.size * own.size * (1.0 - turn.cos()),
                own,
            )
        };
        if let Some((_, best)) = (0..DIRECTIONS).map(turned).min_by(|a, b| a.0.total_cmp(&b.0)) {
            (labels[index], rectangles[index]) = (best, best.rectangle());
        }
    }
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
