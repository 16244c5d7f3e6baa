//! Keeps a user's text from being taken for a terminal's commands.

use std::borrow::Cow;

/// `text` with control characters, and those that reorder a line, written as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let escape = |c: char| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(escape).collect::<String>().into()
}

/// The start of `whole`, printable and short enough for a label or a legend.
pub(crate) fn shortened(whole: &str) -> String {
    const LONGEST: usize = 48;
    let mut text = String::from_iter(printable(whole).chars().take(LONGEST));
    text.extend((whole.chars().count() > LONGEST).then_some('…'));
    text
}
