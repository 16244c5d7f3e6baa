//! Sets a legend under a picture, in as many columns as fit.

use toroidal_core::Point;

use super::{Anchor, Paint, Picture, cosets};
use crate::inks::{LegendEntry, Sample};
use crate::palette::{Ink, Palette, SCALE_STEPS};

const ROW: f64 = 24.0;
/// The room for a sample, and about that for a letter.
const SAMPLE: f64 = 70.0;
const LETTER: f64 = 8.0;
/// A short legend stays in one column.
const LEAST_ROWS: usize = 4;

pub(super) struct Legend {
    entries: Vec<LegendEntry>,
    rows: usize,
    /// It is set smaller where its longest row would not fit.
    scale: f64,
}

fn width(column: &[LegendEntry]) -> f64 {
    let letters = column.iter().map(|entry| entry.text.chars().count()).max();
    SAMPLE + LETTER * letters.unwrap_or(0) as f64
}

impl Legend {
    pub(super) fn new(entries: Vec<LegendEntry>, room: f64) -> Self {
        // A wide page is printed smaller, so its type must be larger.
        let scale = (room / 900.0).max(1.0).min(room / width(&entries));
        let fits = |rows: &usize| scale * entries.chunks(*rows).map(width).sum::<f64>() <= room;
        let rows = (LEAST_ROWS..entries.len()).find(fits).unwrap_or(entries.len());
        Self { entries, rows, scale }
    }

    /// The room that it needs under a picture.
    pub(super) fn height(&self) -> f64 {
        if self.rows == 0 { 0.0 } else { (self.scale * ROW * (self.rows as f64 + 0.5)).ceil() }
    }
}

impl Picture {
    pub(super) fn add_legend(
        &mut self,
        legend: &Legend,
        [mut left, top]: Point,
        palette: &Palette,
    ) {
        let scale = legend.scale;
        for column in legend.entries.chunks(legend.rows.max(1)) {
            for (index, entry) in column.iter().enumerate() {
                let at = |x: f64| [left + scale * x, top + scale * ROW * (index as f64 + 0.5)];
                self.add_sample(entry.sample, at, scale, palette);
                let start = if entry.sample == Sample::Heading { 16.0 } else { SAMPLE };
                let words = self.layer("legend", Paint::fill(palette.plain), &[]);
                words.text(&entry.text, at(start), 15.0 * scale, Anchor::Start);
            }
            left += scale * width(column);
        }
    }

    fn add_sample(
        &mut self,
        sample: Sample,
        at: impl Fn(f64) -> Point,
        scale: f64,
        palette: &Palette,
    ) {
        match sample {
            Sample::Line(ink) | Sample::Arrow(ink) => {
                self.layer("legend", Paint::stroke(palette.ink(ink), 2.5 * scale), &[])
                    .line([at(16.0), at(60.0)]);
                if sample == Sample::Arrow(ink) {
                    let heads = self.layer("legend", Paint::fill(palette.ink(ink)), &[]);
                    heads.arrowhead(at(39.0), at(60.0), 10.0 * scale);
                }
            }
            Sample::Vertex(ink, is_square) => {
                let paint = Paint::fill(palette.ink(ink)).rimmed(palette.plain, scale);
                self.layer("legend", paint, &[]).vertex(at(48.0), 7.0 * scale, is_square);
            }
            Sample::Scale => {
                for step in 0..SCALE_STEPS {
                    let paint = Paint {
                        is_blunt: true,
                        ..Paint::stroke(palette.ink(Ink::Scale(step)), 14.0 * scale)
                    };
                    let start = 16.0 + 46.0 * f64::from(step) / f64::from(SCALE_STEPS);
                    self.layer("legend", paint, &[]).line([at(start), at(62.0)]);
                }
            }
            Sample::Coset(level) => {
                let paint = cosets::paint(level, scale, palette);
                self.layer("legend", paint, &[])
                    .disc(at(48.0), scale * 10.0 * 0.85f64.powi(level as i32));
            }
            Sample::Face(tint) => {
                let paint = Paint::fill(palette.tints[tint]).rimmed(palette.frame, 0.5 * scale);
                self.layer("legend", paint, &[]).vertex(at(48.0), 10.0 * scale, true);
            }
            Sample::Heading => {}
        }
    }
}
