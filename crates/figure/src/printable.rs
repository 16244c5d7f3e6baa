//! Keeps a user's text from being taken for a terminal's commands.

use std::borrow::Cow;

/// Labels up to this long stand inside their vertices.
pub(crate) const SHORT_LABEL: usize = 3;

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

/// How many letters wide a label is. One of several lines counts as too wide to stand inside its vertex.
pub(crate) fn label_width(label: &str) -> usize {
    let widest = label.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    if label.lines().nth(1).is_some() { widest.max(SHORT_LABEL + 1) } else { widest }
}

/// The start of `whole`, printable and short enough for a label or a legend.
pub(crate) fn shortened(whole: &str) -> String {
    const LONGEST: usize = 48;
    let mut text = String::from_iter(printable(whole).chars().take(LONGEST));
    text.extend((whole.chars().count() > LONGEST).then_some('…'));
    text
}
