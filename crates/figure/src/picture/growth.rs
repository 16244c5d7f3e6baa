//! A chart of the sizes of the layers of a graph: as bars, and beside that on a logarithmic scale, where steady growth
//! is a straight line.

use super::plot::{Axis, round_step, short_number};
use super::{Paint, Picture};
use crate::Style;

/// Of more layers than this, each bar stands for the largest of several.
const MOST_BARS: usize = 900;

impl Picture {
    /// The chart of `layers`, under a `title`.
    pub fn growth(title: &str, layers: &[u64], style: &Style) -> Self {
        let (mut picture, [bar_plot, log_plot]) =
            Self::for_plots([480.0; 2], title, "The numbers of vertices at each distance.", style);
        let (count, merged) = (layers.len().max(1) as f64, layers.len().div_ceil(MOST_BARS).max(1));
        let largest = |own: &[u64]| own.iter().copied().max().unwrap_or(1) as f64;
        let bars = Vec::from_iter(layers.chunks(merged).enumerate().map(|(index, own)| {
            ((index * merged) as f64 / count, own.len() as f64 / count, largest(own))
        }));

        let whole_step = |most, steps| round_step(most, steps).max(1.0) as usize;
        let distances =
            (0..layers.len()).step_by(whole_step(count, if count > 1e4 { 5.0 } else { 10.0 }));
        let across = Axis(
            "distance",
            distances.map(|own| ((own as f64 + 0.5) / count, own.to_string())).collect(),
        );
        let (linear, top) = Axis::of_counts("vertices", largest(layers), 6.0);
        let exponent = largest(layers).log10().ceil().max(1.0);
        let powers = (0..=exponent as i32).step_by(whole_step(exponent, 10.0));
        let powers = powers.map(|own| (f64::from(own) / exponent, short_number(10f64.powi(own))));
        let palette = style.palette(true);
        picture.add_axes(bar_plot, &across, &linear, &palette);
        picture.add_axes(
            log_plot,
            &across,
            &Axis("logarithmic, so that steady growth is straight", powers.collect()),
            &palette,
        );

        let (colour, gap) = (palette.hues[0], if layers.len() > 150 { 0.0 } else { 0.1 });
        for &(start, width, size) in &bars {
            let bar =
                bar_plot.bar([start + gap * width, start + (1.0 - gap) * width], [0.0, size / top]);
            picture.layer("layers", Paint::fill(colour), &[]).polygon(bar);
        }
        let points = bars.iter().map(|(start, width, size)| {
            log_plot.at([start + width / 2.0, size.log10() / exponent])
        });
        picture
            .layer("layers", Paint::stroke(colour, 1.5 * log_plot.scale()), &[])
            .line(points.clone());
        for point in points.filter(|_| layers.len() <= 150) {
            picture
                .layer("layers", Paint::fill(colour), &[])
                .disc(point, (150.0 / count).clamp(1.6, 3.5) * log_plot.scale());
        }
        picture
    }
}
