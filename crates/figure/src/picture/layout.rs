//! Fits a picture and its legend to the size that is asked for. Type and lines keep their sizes, and the rest gives way.

use toroidal_core::Point;

use super::label_placement::overlap;
use super::legend::Legend;
use super::{Picture, Shape};
use crate::legend_entries::LegendEntry;
use crate::palette::Palette;
use crate::pen::Pen;
use crate::typesetting::has_unknown_formula;
use crate::{LegendPlace, Style};

/// A picture keeps at least so many pixels each way, whatever its border and its legend take.
const LEAST_CONTENT: f64 = 24.0;

/// Where the content and the legend of a picture go.
pub(super) struct Layout {
    /// By how much the content is scaled, and where its top left corner then is.
    pub(super) factor: f64,
    pub(super) corner: Point,
    size: Point,
    legend: Legend,
    legend_corner: Point,
}

impl Layout {
    /// For content that would like to have this `extent`, with a `border` round it that does not scale.
    pub(super) fn new(
        extent: Point,
        border: Point,
        mut entries: Vec<LegendEntry>,
        style: &Style,
    ) -> Self {
        entries.retain(|_| style.legend != LegendPlace::None);
        let (pen, is_beside) = (Pen::new(style), style.legend == LegendPlace::Right);
        let laid_out = |room: Option<Point>| {
            let width = room.map_or(extent[0] + 2.0 * border[0], |room| room[0]);
            let legend = Legend::new(
                &entries,
                if is_beside { 0.4 * width } else { width },
                is_beside,
                pen.caption_size(width),
                pen,
            );
            let taken = if is_beside { [legend.size[0], 0.0] } else { [0.0, legend.size[1]] };
            let fit = |room: Point, axis: usize| {
                (room[axis] - taken[axis] - 2.0 * border[axis]).max(LEAST_CONTENT) / extent[axis]
            };
            let factor = room.map_or(1.0, |room| fit(room, 0).min(fit(room, 1)));
            let content = [0, 1].map(|axis| factor * extent[axis] + 2.0 * border[axis]);
            let size = [0, 1].map(|axis| (content[axis] + taken[axis]).max(legend.size[axis]));
            let corner =
                [0, 1].map(|axis| (size[axis] - taken[axis] - factor * extent[axis]) / 2.0);
            let legend_corner = if is_beside {
                [content[0], (size[1] - legend.size[1]) / 2.0]
            } else {
                [0.0, content[1]]
            };
            Self {
                factor,
                corner,
                size: if room.is_some() { size } else { size.map(f64::ceil) },
                legend,
                legend_corner,
            }
        };
        let natural = laid_out(None);
        // More pixels than it needs only enlarge a picture.
        let is_enlarged = |room: &Point| {
            !pen.is_tight
                && !pen.is_line_fixed
                && style.slot.is_none()
                && (0..2).all(|axis| room[axis] >= natural.size[axis])
        };
        match style.room().filter(|room| !is_enlarged(room)) {
            Some(room) => laid_out(Some(room)),
            None => natural,
        }
    }

    /// The page, with its legend.
    pub(super) fn picture(&self, palette: &Palette, style: &Style) -> Picture {
        let mut picture = Picture::new(self.size, palette.background, style);
        picture.add_legend(&self.legend, self.legend_corner, palette);
        picture
    }
}

impl Picture {
    /// The last step for every picture. The legend comes to the top. Type that the page would shrink too far is enlarged, or
    /// left out if it would then cover other type.
    pub(crate) fn finished(mut self) -> Self {
        self.layers.sort_by_key(|layer| layer.class == "legend");
        let ((.., scale), math) = (self.view(), self.has_math);
        let (least, mut taken, mut dropped, mut unknown) =
            (Pen::LEAST / scale, Vec::new(), 0, None);
        for layer in &mut self.layers {
            for shape in &mut layer.shapes {
                let Shape::Text(text) = shape else { continue };
                if math && unknown.is_none() && has_unknown_formula(&text.words) {
                    unknown = Some(text.words.clone());
                }
                if text.size >= 0.999 * least {
                    continue;
                }
                text.size = least;
                let (low, high) = text.bounds(math);
                let is_on_page =
                    (0..2).all(|axis| low[axis] >= 0.0 && high[axis] <= self.size[axis]);
                if is_on_page && taken.iter().all(|&other| overlap((low, high), other) == 0.0) {
                    taken.push((low, high));
                } else {
                    text.words.clear();
                    dropped += 1;
                }
            }
        }
        self.notes
            .extend(unknown.map(|words| {
                format!("the formula in {words:?} is not understood, and stays text")
            }));
        self.notes.extend(
            (dropped > 0)
                .then(|| "some words are left out, since they would be too small to read".into()),
        );
        let mut told = std::collections::BTreeSet::new();
        self.notes.retain(|note| told.insert(note.clone()));
        self
    }
}
