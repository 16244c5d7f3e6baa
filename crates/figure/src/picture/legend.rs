//! The colours of edges, and the legend that explains them.

use toroidal_core::{Colouring, Edge, Point};

use super::{Anchor, Paint, Picture};
use crate::palette::{Ink, Palette};

const ROW: f64 = 24.0;

pub(super) fn ink(colouring: Option<&Colouring>, edge: Edge) -> Ink {
    colouring.map_or(Ink::Plain, |colouring| Ink::hue(colouring.of(edge)))
}

/// The room that the legend needs under a picture.
pub(super) fn height(colouring: Option<&Colouring>) -> f64 {
    match crate::scene::legend(colouring).len() {
        0 => 0.0,
        rows => ROW * (rows as f64 + 0.5),
    }
}

impl Picture {
    pub(super) fn add_legend(
        &mut self,
        colouring: Option<&Colouring>,
        [left, top]: Point,
        palette: &Palette,
    ) {
        for (index, entry) in crate::scene::legend(colouring).into_iter().enumerate() {
            let (y, colour) = (top + ROW * (index as f64 + 0.5), palette.ink(entry.ink));
            self.layer("legend", Paint::stroke(colour, 2.5), &[])
                .line([[left + 16.0, y], [left + 60.0, y]]);
            if entry.is_arrow {
                let heads = self.layer("legend", Paint::fill(colour), &[]);
                heads.arrowhead([left + 39.0, y], [left + 60.0, y], 10.0);
            }
            let words = self.layer("legend", Paint::fill(palette.plain), &[]);
            words.text(&entry.text, [left + 70.0, y], 15.0, Anchor::Start);
        }
    }
}
