//! The sizes of type and lines, which all pictures share.

use crate::style::{LEAST_TYPE, POINT};
use crate::typesetting::width;
use crate::{Labelling, Style};

/// The widest label that stands inside a vertex, in sizes of the type. Three digits fit.
pub(crate) const WIDEST_INSIDE: f64 = 1.8;

/// In pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    pub(crate) type_size: f64,
    pub(crate) line_width: f64,
    /// Whether the user chose that width, so that crowding does not thin it.
    pub(crate) is_line_fixed: bool,
    /// Whether room is scarce, as it is on paper.
    pub(crate) is_tight: bool,
    pub(crate) has_math: bool,
    pub(crate) labelling: Labelling,
}

impl Pen {
    /// The size of the least type.
    pub(crate) const LEAST: f64 = LEAST_TYPE * POINT;

    pub(crate) fn new(style: &Style) -> Self {
        let [type_size, line_width] = if style.paper.is_some() { [8.0, 0.7] } else { [9.5, 1.5] };
        Self {
            type_size: POINT * style.type_size.unwrap_or(type_size),
            line_width: POINT * style.line_width.unwrap_or(line_width),
            is_line_fixed: style.line_width.is_some(),
            is_tight: style.paper.is_some() || style.type_size.is_some(),
            has_math: style.math,
            labelling: style.labels,
        }
    }

    /// That of a vertex that has room.
    pub(crate) fn radius(self) -> f64 {
        self.type_size * if self.is_tight { 0.72 } else { 0.95 }
    }

    /// In sizes of the type.
    pub(crate) fn width(self, text: &str) -> f64 {
        width(text, self.has_math)
    }

    /// `text`, cut short with an ellipsis where it is wider than so many sizes of the type.
    pub(crate) fn cut_to(self, mut text: String, width: f64) -> String {
        while self.width(&text) > width && text.chars().count() > 2 {
            text = String::from_iter(text.chars().take(text.chars().count() - 2)) + "…";
        }
        text
    }

    /// The size of the type of legends and axes, on a page of this `width`. A wide page is printed smaller.
    pub(crate) fn caption_size(self, width: f64) -> f64 {
        if self.is_tight {
            self.type_size
        } else {
            (width / 60.0).max(15.0).min(width / 26.0).max(Self::LEAST)
        }
    }

    /// The radius that a vertex needs to hold the `widest` label, in sizes of the type. `None` if that is too wide.
    pub(crate) fn radius_to_hold(widest: f64) -> Option<f64> {
        (widest <= WIDEST_INSIDE).then_some((widest / 1.55).max(0.7))
    }
}
