//! A chart of the sizes of the layers of a graph: as bars, and beside that on a logarithmic scale, where steady growth
//! is a straight line.

use toroidal_core::Point;

use super::{Anchor, Paint, Picture};
use crate::Style;
use crate::palette::Palette;
use crate::printable::shortened;

const PAGE: Point = [1120.0, 440.0];
/// The room for the data of one panel, and where that begins in each.
const PANEL: Point = [450.0, 320.0];
const CORNERS: [Point; 2] = [[80.0, 376.0], [640.0, 376.0]];
const TYPE: f64 = 15.0;
/// Of more layers than this, each bar stands for the largest of several.
const MOST_BARS: usize = 900;

/// The least of 1, 2, 5, 10, 20, ... that reaches `most` in so many `steps`.
fn round_step(most: f64, steps: f64) -> f64 {
    let candidates =
        (0..20).flat_map(|exponent| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(exponent)));
    candidates.into_iter().find(|step| step * steps >= most).unwrap_or(most)
}

/// Such as `250`, `40k` or `1.5G`.
fn short_number(number: f64) -> String {
    let thousands = (number.max(1.0).log10() / 3.0 + 1e-9).min(6.0) as usize;
    let digits = (number / 1000f64.powi(thousands as i32) * 100.0).round() / 100.0;
    format!("{digits}{}", ["", "k", "M", "G", "T", "P", "E"][thousands])
}

impl Picture {
    /// The chart of `layers`, under a `title`.
    pub fn growth(title: &str, layers: &[u64], style: &Style) -> Self {
        let palette = style.palette(true);
        let mut picture = Self::new(PAGE, palette.background, style.size);
        (picture.title, picture.description) =
            (title.into(), "The numbers of vertices at each distance.".into());
        let heading = title
            .rsplit_once(": ")
            .map_or(title.into(), |(name, rest)| format!("{}: {rest}", shortened(name)));
        picture.layer("title", Paint::fill(palette.plain), &[]).text(
            &heading,
            [PAGE[0] / 2.0, 22.0],
            17.0,
            Anchor::Middle,
        );

        let (count, merged) = (layers.len().max(1) as f64, layers.len().div_ceil(MOST_BARS).max(1));
        let largest = |own: &[u64]| own.iter().copied().max().unwrap_or(1) as f64;
        let bars = Vec::from_iter(layers.chunks(merged).enumerate().map(|(index, own)| {
            ((index * merged) as f64 / count, own.len() as f64 / count, largest(own))
        }));
        let (step, exponent) =
            (round_step(largest(layers), 6.0), largest(layers).log10().ceil().max(1.0));
        let top = (largest(layers) / step).ceil() * step;
        let linear = (0..=(top / step).round() as u32)
            .map(|tick| f64::from(tick) * step)
            .map(|own| (own / top, own));
        let powers = (0..=exponent as i32)
            .step_by(round_step(exponent, 10.0) as usize)
            .map(|own| (f64::from(own) / exponent, 10f64.powi(own)));
        picture.add_axes(CORNERS[0], layers.len(), linear.collect(), "vertices", &palette);
        picture.add_axes(
            CORNERS[1],
            layers.len(),
            powers.collect(),
            "vertices, on a logarithmic scale",
            &palette,
        );

        let (colour, gap) = (palette.hues[0], if layers.len() > 150 { 0.0 } else { 0.1 });
        for &(start, width, size) in &bars {
            let ([left, right], height) =
                ([start + gap * width, start + (1.0 - gap) * width], size / top);
            let corners = [[left, 0.0], [right, 0.0], [right, height], [left, height]];
            picture
                .layer("layers", Paint::fill(colour), &[])
                .polygon(corners.map(|own| on_page(CORNERS[0], own)));
        }
        let points = bars.iter().map(|(start, width, size)| {
            on_page(CORNERS[1], [start + width / 2.0, size.log10() / exponent])
        });
        picture.layer("layers", Paint::stroke(colour, 1.5), &[]).line(points.clone());
        for point in points.filter(|_| layers.len() <= 150) {
            picture
                .layer("layers", Paint::fill(colour), &[])
                .disc(point, (150.0 / count).clamp(1.6, 3.5));
        }
        picture
    }

    /// Each of the `ticks` is a share of the height, with its number.
    fn add_axes(
        &mut self,
        corner: Point,
        layers: usize,
        ticks: Vec<(f64, f64)>,
        name: &str,
        palette: &Palette,
    ) {
        let mut write = |words: &str, share: Point, [right, down]: Point, anchor| {
            let [x, y] = on_page(corner, share);
            self.layer("axes", Paint::fill(palette.plain), &[]).text(
                words,
                [x + right, y + down],
                TYPE,
                anchor,
            );
        };
        let distances = (0..layers)
            .step_by(round_step(layers as f64, if layers > 10_000 { 5.0 } else { 10.0 }) as usize);
        let distances = Vec::from_iter(
            distances.map(|distance| ((distance as f64 + 0.5) / layers as f64, distance)),
        );
        distances.iter().for_each(|&(share, distance)| {
            write(&distance.to_string(), [share, 0.0], [0.0, 17.0], Anchor::Middle)
        });
        ticks.iter().for_each(|&(share, number)| {
            write(&short_number(number), [0.0, share], [-8.0, 0.0], Anchor::End)
        });
        write("distance", [0.5, 0.0], [0.0, 42.0], Anchor::Middle);
        write(name, [0.0, 1.0], [4.0, -11.0], Anchor::Start);

        let grid = self.layer("grid", Paint::stroke(palette.faded(palette.frame, 0.22), 0.7), &[]);
        ticks.iter().for_each(|&(share, _)| {
            grid.line([[0.0, share], [1.0, share]].map(|own| on_page(corner, own)))
        });
        let frame = self.layer("axes", Paint::stroke(palette.frame, 1.0), &[]);
        frame.line([[0.0, 1.0], [0.0, 0.0], [1.0, 0.0]].map(|own| on_page(corner, own)));
        distances.iter().for_each(|&(share, _)| {
            frame.line([[share, 0.0], [share, -0.014]].map(|own| on_page(corner, own)))
        });
    }
}

fn on_page(corner: Point, [across, up]: Point) -> Point {
    [corner[0] + across * PANEL[0], corner[1] - up * PANEL[1]]
}
