//! Text in any script. Letters that the built-in font lacks come from the system's fonts.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use egui::epaint::text::{FallbackRequest, FontProvider};
use egui_system_font_provider::SystemFontProvider;
use unicode_bidi::{BidiClass, ParagraphBidiInfo, bidi_class};

/// They are listed once, and only when a letter is missing.
static SYSTEM: LazyLock<SystemFontProvider> = LazyLock::new(SystemFontProvider::new);

pub(crate) fn context_with_fonts() -> egui::Context {
    let context = egui::Context::default();
    context.add_font_provider(Arc::new(|request: &FallbackRequest<'_>| SYSTEM.font_for(request)));
    context
}

/// `text`, with its words in the order in which they stand from left to right. egui sets a word of Hebrew
/// or Arabic from right to left, but leaves the words in their order.
pub(crate) fn in_visual_order(text: &str) -> Cow<'_, str> {
    let paragraph = ParagraphBidiInfo::new(text, None);
    if !paragraph.has_rtl() {
        return text.into();
    }
    let is_in_word = |letter: char| {
        matches!(bidi_class(letter), BidiClass::R | BidiClass::AL | BidiClass::NSM | BidiClass::BN)
    };
    let mirrored = |&letter: &char| {
        "()[]{}<>".find(letter).map_or(letter, |place| char::from(b")(][}{><"[place]))
    };
    let (levels, runs) = paragraph.visual_runs(0..text.len());
    let mut ordered = String::new();
    for run in runs {
        let letters = Vec::from_iter(text[run.clone()].chars());
        if levels[run.start].is_rtl() {
            let words = letters.chunk_by(|&a, &b| is_in_word(a) && is_in_word(b));
            ordered.extend(words.rev().flatten().map(mirrored));
        } else {
            ordered.extend(letters);
        }
    }
    ordered.into()
}

#[cfg(test)]
mod tests {
    use super::in_visual_order;

    #[test]
    fn words_from_right_to_left_change_places() {
        assert_eq!(in_visual_order("Tel Aviv (1)"), "Tel Aviv (1)");
        assert_eq!(in_visual_order("\u{5d0}\u{5d1}-\u{5d2} (12)"), "(12) \u{5d2}-\u{5d0}\u{5d1}");
    }
}
