//! The axes of a plot, and round numbers for them.

use toroidal_core::Point;

use super::{Anchor, Paint, Picture};
use crate::Style;
use crate::palette::Palette;
use crate::printable::shortened;

pub(super) const TYPE: f64 = 15.0;
const PAGE_HEIGHT: f64 = 440.0;
/// The room for the data of a plot, and where that ends below.
const HEIGHT: f64 = 320.0;
const BOTTOM: f64 = 376.0;

/// The least of ..., 0.5, 1, 2, 5, 10, ... that reaches `most` in so many `steps`.
pub(super) fn round_step(most: f64, steps: f64) -> f64 {
    let power = 10f64.powf((most / steps).log10().floor());
    let candidates = [1.0, 2.0, 5.0, 10.0].map(|digit| digit * power);
    candidates.into_iter().find(|step| step * steps >= most).unwrap_or(most)
}

/// Such as `250`, `40k` or `1.5G`.
pub(super) fn short_number(number: f64) -> String {
    let thousands = (number.max(1.0).log10() / 3.0 + 1e-9).min(6.0) as usize;
    let digits = (number / 1000f64.powi(thousands as i32) * 100.0).round() / 100.0;
    format!("{digits}{}", ["", "k", "M", "G", "T", "P", "E"][thousands])
}

/// Its name, and its ticks. Each is a share of the axis, with its label.
pub(super) struct Axis<'a>(pub(super) &'a str, pub(super) Vec<(f64, String)>);

impl<'a> Axis<'a> {
    /// From 0 to a round number that is at least `most`, in at most so many `steps`. That number comes with it.
    pub(super) fn of_counts(name: &'a str, most: f64, steps: f64) -> (Self, f64) {
        let step = round_step(most.max(1.0), steps).max(1.0);
        let ticks = (most / step).ceil().max(1.0);
        let tick = |tick: u32| (f64::from(tick) / ticks, short_number(f64::from(tick) * step));
        (Self(name, (0..=ticks as u32).map(tick).collect()), ticks * step)
    }
}

/// Where a plot lies across the page.
#[derive(Clone, Copy)]
pub(super) struct Plot {
    pub(super) left: f64,
    pub(super) width: f64,
}

impl Plot {
    /// The point at these shares of its axes.
    pub(super) fn at(self, [across, up]: Point) -> Point {
        [self.left + across * self.width, BOTTOM - up * HEIGHT]
    }

    /// The corners of a bar, from the shares that it spans on each axis.
    pub(super) fn bar(self, [left, right]: [f64; 2], [low, high]: [f64; 2]) -> [Point; 4] {
        [[left, low], [right, low], [right, high], [left, high]].map(|own| self.at(own))
    }
}

impl Picture {
    /// A page of this `width` for plots, with a `title`.
    pub(super) fn for_plots(width: f64, title: &str, description: &str, style: &Style) -> Self {
        let palette = style.palette(true);
        let mut picture = Self::new([width, PAGE_HEIGHT], palette.background, style.size);
        (picture.title, picture.description) = (title.into(), description.into());
        let parts = title.rsplit_once(": ");
        let heading =
            parts.map_or(title.into(), |(name, rest)| format!("{}: {rest}", shortened(name)));
        picture.layer("title", Paint::fill(palette.plain), &[]).text(
            &heading,
            [width / 2.0, 22.0],
            17.0,
            Anchor::Middle,
        );
        picture
    }

    pub(super) fn add_axes(&mut self, plot: Plot, across: &Axis, up: &Axis, palette: &Palette) {
        let mut write = |words: &str, share: Point, [right, down]: Point, anchor| {
            let [x, y] = plot.at(share);
            if !words.is_empty() {
                self.layer("axes", Paint::fill(palette.plain), &[]).text(
                    words,
                    [x + right, y + down],
                    TYPE,
                    anchor,
                );
            }
        };
        across
            .1
            .iter()
            .for_each(|(share, label)| write(label, [*share, 0.0], [0.0, 17.0], Anchor::Middle));
        up.1.iter()
            .for_each(|(share, label)| write(label, [0.0, *share], [-8.0, 0.0], Anchor::End));
        write(across.0, [0.5, 0.0], [0.0, 42.0], Anchor::Middle);
        write(up.0, [0.0, 1.0], [4.0, -11.0], Anchor::Start);

        let grid = self.layer("grid", Paint::stroke(palette.faded(palette.frame, 0.22), 0.7), &[]);
        up.1.iter().for_each(|&(share, _)| {
            grid.line([[0.0, share], [1.0, share]].map(|own| plot.at(own)))
        });
        let frame = self.layer("axes", Paint::stroke(palette.frame, 1.0), &[]);
        frame.line([[0.0, 1.0], [0.0, 0.0], [1.0, 0.0]].map(|own| plot.at(own)));
        across.1.iter().for_each(|&(share, _)| {
            frame.line([[share, 0.0], [share, -0.014]].map(|own| plot.at(own)))
        });
    }
}
