//! Sets a legend, in as many columns as fit. Lengths here are in sizes of the type.

use toroidal_core::Point;

use super::{Anchor, Paint, Pen, Picture, cosets};
use crate::legend_entries::{LegendEntry, Sample};
use crate::palette::{Ink, Palette, SCALE_STEPS};

const ROW: f64 = 1.5;
/// Where a sample begins and ends, and where the words begin.
const SAMPLE: [f64; 3] = [1.0, 3.0, 3.5];
/// A short legend stays in one column, unless room is scarce.
const LEAST_ROWS: usize = 4;

pub(super) struct Legend {
    /// The lines of each column. Those that go on with an entry have no sample.
    columns: Vec<Vec<(Option<Sample>, String)>>,
    widths: Vec<f64>,
    type_size: f64,
    /// In pixels.
    pub(super) size: Point,
}

/// `text` in lines of at most this `width`, but for long words.
fn wrapped(text: &str, width: f64, pen: Pen) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive([' ', ',']) {
        let last = lines.len() - 1;
        let is_in_formula = pen.has_math && lines[last].matches('$').count() % 2 == 1;
        if lines[last].is_empty()
            || is_in_formula
            || pen.width((lines[last].clone() + word).trim_end()) <= width
        {
            lines[last] += word;
        } else {
            lines.push(word.into());
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}

impl Legend {
    /// At most so many pixels wide as it has `room`, if that can be done.
    pub(super) fn new(
        entries: &[LegendEntry],
        room: f64,
        is_one_column: bool,
        type_size: f64,
        pen: Pen,
    ) -> Self {
        let room = room / type_size;
        let lines_of = |entry: &LegendEntry| {
            let samples = std::iter::once(Some(entry.sample)).chain(std::iter::repeat(None));
            Vec::from_iter(samples.zip(wrapped(&entry.text, room - SAMPLE[2] - 0.5, pen)))
        };
        let all = Vec::from_iter(entries.iter().map(lines_of));
        let width = |column: &[Vec<(_, String)>]| {
            SAMPLE[2]
                + 0.5
                + column.iter().flatten().map(|line| pen.width(&line.1)).fold(0.0, f64::max)
        };
        let least = if is_one_column {
            all.len()
        } else if pen.is_tight {
            1
        } else {
            LEAST_ROWS
        };
        let fits = |rows: &usize| all.chunks(*rows).map(width).sum::<f64>() <= room;
        let rows =
            (least.max(all.len() / 16).max(1)..all.len()).find(fits).unwrap_or(all.len().max(1));
        let (columns, widths): (Vec<Vec<_>>, Vec<_>) =
            all.chunks(rows).map(|own| (own.concat(), width(own))).unzip();
        let height =
            columns.iter().map(|column| ROW * (column.len() as f64 + 0.25)).fold(0.0, f64::max);
        Self {
            size: [widths.iter().sum(), height].map(|own: f64| own * type_size),
            columns,
            widths,
            type_size,
        }
    }
}

impl Picture {
    pub(super) fn add_legend(&mut self, legend: &Legend, [left, top]: Point, palette: &Palette) {
        let (size, mut lines, mut left) = (legend.type_size, Vec::new(), left);
        for (column, width) in legend.columns.iter().zip(&legend.widths) {
            for (row, (sample, words)) in column.iter().enumerate() {
                let at = |x: f64| [left + size * x, top + size * ROW * (row as f64 + 0.5)];
                sample.iter().for_each(|&own| {
                    self.add_sample(own, [at(SAMPLE[0]), at(SAMPLE[1])], size, palette)
                });
                lines.push((
                    words,
                    at(SAMPLE[if *sample == Some(Sample::Heading) { 0 } else { 2 }]),
                ));
            }
            left += size * width;
        }
        for (words, at) in lines {
            self.layer("legend", Paint::fill(palette.plain), &[]).text(
                words,
                at,
                size,
                Anchor::Start,
            );
        }
    }

    fn add_sample(&mut self, sample: Sample, [from, to]: [Point; 2], size: f64, palette: &Palette) {
        let at = |share: f64| [from[0] + share * (to[0] - from[0]), from[1]];
        match sample {
            Sample::Line(ink) | Sample::Arrow(ink) | Sample::Bold(ink) => {
                let width = size * if sample == Sample::Bold(ink) { 0.26 } else { 0.14 };
                self.layer("legend", Paint::stroke(palette.ink(ink), width), &[]).line([from, to]);
                if sample == Sample::Arrow(ink) {
                    self.layer("legend", Paint::fill(palette.ink(ink)), &[]).arrowhead(
                        at(0.5),
                        to,
                        0.66 * size,
                    );
                }
            }
            Sample::Vertex(ink, is_square) => {
                let paint = Paint::fill(palette.ink(ink)).rimmed(palette.plain, 0.06 * size);
                self.layer("legend", paint, &[]).vertex(at(0.5), 0.42 * size, is_square);
            }
            Sample::Scale => {
                for step in 0..SCALE_STEPS {
                    let paint = Paint {
                        is_blunt: true,
                        ..Paint::stroke(palette.ink(Ink::Scale(step)), 0.9 * size)
                    };
                    self.layer("legend", paint, &[])
                        .line([at(f64::from(step) / f64::from(SCALE_STEPS)), to]);
                }
            }
            Sample::Coset(level) => {
                let paint = cosets::paint(level, 0.06 * size, palette);
                self.layer("legend", paint, &[])
                    .disc(at(0.5), 0.66 * size * 0.85f64.powi(level as i32));
            }
            Sample::Face(tint) => {
                let paint = Paint::fill(palette.tints[tint]).rimmed(palette.frame, 0.03 * size);
                self.layer("legend", paint, &[]).vertex(at(0.5), 0.6 * size, true);
            }
            Sample::Heading => {}
        }
    }
}
