//! A chart of a whole spectrum: each eigenvalue with its multiplicity, or their density. A net has its bands beside it.

use toroidal_core::Point;

use super::plot::{Axis, round_step};
use super::{Anchor, Paint, Picture};
use crate::Style;

/// Up to so many distinct eigenvalues, each has a line of its own.
const MOST_LINES: usize = 80;

/// The corners of a way through the wave vectors, each after its share of the way; and each band, as such shares with
/// their eigenvalues.
pub type BandCurves<'a> = (&'a [(f64, Point)], &'a [Vec<Point>]);

/// Such as `1/3`, or else two decimals.
fn fraction(number: f64) -> String {
    let is_whole = |&under: &f64| (number * under - (number * under).round()).abs() < 1e-3;
    match (1..=12).map(f64::from).find(is_whole) {
        Some(1.0) => format!("{}", number.round() + 0.0),
        Some(under) => format!("{}/{under}", (number * under).round()),
        None => format!("{number:.2}"),
    }
    .replace('-', "−")
}

/// The eigenvalues that an axis spans.
#[derive(Clone, Copy)]
struct Span([f64; 2]);

impl Span {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        let [low, high] =
            values.fold([0.0f64; 2], |[low, high], own| [low.min(own), high.max(own)]);
        let margin = if high > low { 0.02 * (high - low) } else { 1.0 };
        Self([low - margin, high + margin])
    }

    fn share(self, value: f64) -> f64 {
        (value - self.0[0]) / (self.0[1] - self.0[0])
    }

    fn axis(self) -> Axis<'static> {
        let step = round_step(self.0[1] - self.0[0], 11.0);
        let decimals = (-step.log10()).ceil().max(0.0) as usize;
        let label = |value: f64| match (1e-4..1e6).contains(&step) {
            true => format!("{value:.decimals$}"),
            false => format!("{value:.1e}"),
        };
        let ticks = ((self.0[0] / step).ceil() as i32..=(self.0[1] / step).floor() as i32)
            .map(|own| f64::from(own) * step);
        Axis(
            "eigenvalue",
            ticks.map(|value| (self.share(value), label(value).replace('-', "−"))).collect(),
        )
    }

    /// Each bar's part of the axis, with the number of eigenvalues that it stands for.
    fn bars(self, distinct: &[(f64, u64)]) -> Vec<([f64; 2], f64)> {
        let line = |&(value, times): &(f64, u64)| {
            ([-0.002, 0.002].map(|own| self.share(value) + own), times as f64)
        };
        if distinct.len() <= MOST_LINES {
            return distinct.iter().map(line).collect();
        }
        // An odd number, so that the middle of a symmetric spectrum lies inside a bin.
        let count = (distinct.len().isqrt() * 3 / 2).clamp(24, 160) | 1;
        let [low, high] = [distinct[0].0, distinct[distinct.len() - 1].0];
        let side = |bin: usize| self.share(low + (high - low) * bin as f64 / count as f64);
        let mut bars = Vec::from_iter((0..count).map(|bin| ([side(bin), side(bin + 1)], 0.0)));
        for &(value, times) in distinct {
            bars[(((value - low) / (high - low) * count as f64) as usize).min(count - 1)].1 +=
                times as f64;
        }
        bars
    }
}

impl Picture {
    /// The chart of the `distinct` eigenvalues with their multiplicities, with Ramanujan's `bounds` or with `bands`.
    pub fn spectrum(
        title: &str,
        distinct: &[(f64, u64)],
        bounds: Option<[f64; 2]>,
        bands: Option<BandCurves>,
        style: &Style,
    ) -> Self {
        let description = "The eigenvalues, and how often they occur.";
        let on_bands = bands.iter().flat_map(|own| own.1).flatten().map(|point| point[1]);
        let span = Span::of(distinct.iter().map(|own| own.0).chain(on_bands));
        let (palette, bars) = (style.palette(true), span.bars(distinct));
        let name =
            if distinct.len() <= MOST_LINES { "multiplicity" } else { "eigenvalues, by bin" };
        let most = bars.iter().fold(0.0, |most, bar| bar.1.max(most));
        let (counts, top) = Axis::of_counts(name, most, if bands.is_some() { 3.0 } else { 6.0 });
        let (colour, rule) = (palette.hues[0], Paint::stroke(palette.frame, 1.0).dashed());

        if let Some((stops, curves)) = bands {
            let (mut picture, [of_bands, beside]) =
                Self::for_plots([500.0, 185.0], title, description, style);
            let stop = |&(share, wave): &(f64, Point)| {
                (share, format!("({})", wave.map(fraction).join(", ")))
            };
            picture.add_axes(
                of_bands,
                &Axis("wave vector, in turns", stops.iter().map(stop).collect()),
                &span.axis(),
                &palette,
            );
            let unlabelled = span.axis().1.into_iter().map(|tick| (tick.0, String::new()));
            picture.add_axes(beside, &counts, &Axis("", unlabelled.collect()), &palette);
            for &(share, _) in &stops[1..] {
                picture
                    .layer("stops", rule, &[])
                    .line([[share, 0.0], [share, 1.0]].map(|own| of_bands.at(own)));
            }
            for curve in curves {
                let points =
                    curve.iter().map(|&[share, value]| of_bands.at([share, span.share(value)]));
                picture
                    .layer("bands", Paint::stroke(colour, 2.0 * of_bands.scale()), &[])
                    .line(points);
            }
            for &(part, count) in &bars {
                picture
                    .layer("eigenvalues", Paint::fill(colour), &[])
                    .polygon(beside.bar([0.0, count / top], part));
            }
            return picture;
        }
        let (mut picture, [plot]) = Self::for_plots([730.0], title, description, style);
        picture.add_axes(plot, &span.axis(), &counts, &palette);
        for &(part, count) in &bars {
            let layer = picture.layer("eigenvalues", Paint::fill(colour), &[]);
            layer.polygon(plot.bar(part, [0.0, count / top]));
            if distinct.len() <= MOST_LINES {
                layer.disc(
                    plot.at([f64::midpoint(part[0], part[1]), count / top]),
                    4.0 * plot.scale(),
                );
            }
        }
        let shares = bounds.into_iter().flatten().map(|bound| span.share(bound));
        let shares = Vec::from_iter(shares.filter(|share| (0.0..=1.0).contains(share)));
        for &share in &shares {
            picture
                .layer("bounds", rule, &[])
                .line([[share, 0.0], [share, 1.0]].map(|own| plot.at(own)));
        }
        if !shares.is_empty() {
            let [x, y] = plot.at([1.0, 1.0]);
            let words =
                if plot.scale() < 0.8 { "dashed: Ramanujan" } else { "dashed: Ramanujan's bound" };
            picture.layer("axes", Paint::fill(palette.plain), &[]).text(
                words,
                [x, y - 0.8 * plot.type_size],
                plot.type_size,
                Anchor::End,
            );
        }
        picture
    }
}
