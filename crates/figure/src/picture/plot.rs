//! The axes of a plot, and round numbers for them.

use toroidal_core::Point;

use super::layout::Layout;
use super::{Anchor, Paint, Pen, Picture};
use crate::Style;
use crate::palette::Palette;
use crate::printable::shortened;

/// The height that the data of a plot would like.
const HEIGHT: f64 = 320.0;
/// The room for the labels on the left of a plot, above it and below it, in sizes of the type.
const MARGINS: [f64; 3] = [3.6, 3.6, 3.6];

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

    /// Every second or third tick, if the labels would crowd an axis of this `length`. Each needs so much `room`.
    fn legible(
        &self,
        length: f64,
        room: impl Fn(&str) -> f64,
    ) -> impl Iterator<Item = &(f64, String)> {
        let fits = |&step: &usize| {
            let mut pairs = self.1.iter().step_by(step).zip(self.1.iter().step_by(step).skip(1));
            pairs.all(|(a, b)| (b.0 - a.0) * length >= room(&a.1).midpoint(room(&b.1)))
        };
        self.1
            .iter()
            .step_by((1..=self.1.len()).find(fits).unwrap_or(1))
            .filter(|tick| !tick.1.is_empty())
    }
}

/// Where a plot lies on the page.
#[derive(Clone, Copy)]
pub(super) struct Plot {
    /// Its bottom left corner, and its size.
    corner: Point,
    size: Point,
    pub(super) type_size: f64,
}

impl Plot {
    /// The point at these shares of its axes.
    pub(super) fn at(self, [across, up]: Point) -> Point {
        [self.corner[0] + across * self.size[0], self.corner[1] - up * self.size[1]]
    }

    /// The corners of a bar, from the shares that it spans on each axis.
    pub(super) fn bar(self, [left, right]: [f64; 2], [low, high]: [f64; 2]) -> [Point; 4] {
        [[left, low], [right, low], [right, high], [left, high]].map(|own| self.at(own))
    }

    /// By how much it is smaller than it would like to be.
    pub(super) fn scale(self) -> f64 {
        (self.size[1] / HEIGHT).sqrt().min(1.0)
    }
}

impl Picture {
    /// A page with a `title`, for plots that would like these `widths`.
    pub(super) fn for_plots<const N: usize>(
        widths: [f64; N],
        title: &str,
        description: &str,
        style: &Style,
    ) -> (Self, [Plot; N]) {
        let (palette, pen, total) =
            (style.palette(true), Pen::new(style), widths.iter().sum::<f64>());
        let type_size = pen.caption_size(style.room().map_or(900.0, |room| room[0].min(900.0)));
        let [left, above, below] = MARGINS.map(|own| own * type_size);
        let border = [(N as f64 * left + 1.5 * type_size) / 2.0, above.midpoint(below)];
        // On paper the labels take so much of the width that the plots would get too low.
        let height = HEIGHT * if style.paper.is_some() { total / 640.0 } else { 1.0 };
        let layout = Layout::new([total, height], border, Vec::new(), style);
        let mut picture = layout.picture(&palette, style);
        (picture.title, picture.description) = (title.into(), description.into());
        let heading = title
            .rsplit_once(": ")
            .map_or(title.into(), |(name, rest)| format!("{}: {rest}", shortened(name)));
        let (room, size) = (picture.size[0], type_size * if pen.is_tight { 1.0 } else { 1.13 });
        picture.layer("title", Paint::fill(palette.plain), &[]).text(
            &pen.cut_to(heading, room / size),
            [room / 2.0, 1.1 * type_size],
            size,
            Anchor::Middle,
        );
        let mut right = layout.corner[0] - border[0];
        let plots = widths.map(|width| {
            let size = [width, height].map(|own| layout.factor * own);
            right += left + size[0];
            Plot { corner: [right - size[0], layout.corner[1] + size[1]], size, type_size }
        });
        (picture, plots)
    }

    pub(super) fn add_axes(&mut self, plot: Plot, across: &Axis, up: &Axis, palette: &Palette) {
        let (size, width) = (plot.type_size, |words: &str| crate::typesetting::width(words, false));
        let mut write = |words: &str, share: Point, [right, down]: Point, anchor| {
            let [x, y] = plot.at(share);
            // A long name gives up its second part.
            let words = words
                .split(", ")
                .next()
                .filter(|_| width(words) * size > plot.size[0])
                .unwrap_or(words);
            self.layer("axes", Paint::fill(palette.plain), &[]).text(
                words,
                [x + size * right, y + size * down],
                size,
                anchor,
            );
        };
        for (share, label) in across.legible(plot.size[0] / size, |label| width(label) + 0.4) {
            write(label, [*share, 0.0], [0.0, 1.1], Anchor::Middle);
        }
        for (share, label) in up.legible(plot.size[1] / size, |_| 1.1) {
            write(label, [0.0, *share], [-0.5, 0.0], Anchor::End);
        }
        write(across.0, [0.5, 0.0], [0.0, 2.6], Anchor::Middle);
        write(up.0, [0.0, 1.0], [0.3, -0.8], Anchor::Start);

        let grid = self.layer(
            "grid",
            Paint::stroke(palette.faded(palette.frame, 0.22), 0.7 * plot.scale()),
            &[],
        );
        up.1.iter().for_each(|&(share, _)| {
            grid.line([[0.0, share], [1.0, share]].map(|own| plot.at(own)))
        });
        let frame = self.layer("axes", Paint::stroke(palette.frame, plot.scale()), &[]);
        frame.line([[0.0, 1.0], [0.0, 0.0], [1.0, 0.0]].map(|own| plot.at(own)));
        across.1.iter().for_each(|&(share, _)| {
            frame.line([[share, 0.0], [share, -0.014]].map(|own| plot.at(own)))
        });
    }
}
