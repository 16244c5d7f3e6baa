//! Keeps a user's text from being taken for markup or for a terminal's commands.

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

/// `text` for XML content or attributes.
pub(super) fn xml(text: &str) -> String {
    // XML can hold these three control characters, and no other.
    let part = |part: &str| match part.strip_suffix(['\t', '\n', '\r']) {
        Some(line) => format!("{}&#{};", xml_line(line), part.as_bytes()[line.len()]),
        None => xml_line(part),
    };
    text.split_inclusive(['\t', '\n', '\r']).map(part).collect()
}

fn xml_line(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Letters beyond ASCII that LaTeX sets with no package.
const TEX_LETTERS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž";

/// `text` for LaTeX. Other letters go through the macro `\toroidalchar`.
pub(super) fn tex(text: &str) -> String {
    let escape = |letter: char| match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        '…' => "\\dots{}".into(),
        // These would form ligatures, or mean something to a language package.
        '-' | '`' | '\'' | '!' | '?' => format!("{letter}{{}}"),
        _ if letter.is_ascii() || TEX_LETTERS.contains(letter) => letter.into(),
        _ => format!("\\toroidalchar{{{:04X}}}", u32::from(letter)),
    };
    printable(text).chars().map(escape).collect()
}

/// `text` as one field of a row. With `is_for_spreadsheet`, what would be run as a formula gets an
/// apostrophe before it.
pub fn field(text: &str, is_for_spreadsheet: bool) -> Cow<'_, str> {
    let text = printable(text);
    let text =
        if is_for_spreadsheet && is_formula(&text) { format!("'{text}").into() } else { text };
    let is_plain = !text.is_empty()
        && !text.contains(|c: char| c.is_whitespace() || "\",;#%:[]{}()<>=`/$&".contains(c));
    if is_plain { text } else { format!("\"{}\"", text.replace('"', "\"\"")).into() }
}

pub(super) fn is_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err()
}
