//! Keeps a user's text from being taken for markup.

use std::borrow::Cow;

use toroidal_figure::unstable::tex_command;

use crate::formula::is_formula;
use crate::printable;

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
        '−' => "$-$".into(),
        _ if let Some(name) = tex_command(letter) => format!("$\\{name}$"),
        _ => format!("\\toroidalchar{{{:04X}}}", u32::from(letter)),
    };
    printable(text).chars().map(escape).collect()
}

/// `text` as one field of a row. With `is_for_spreadsheet`, what would be run as a formula gets an
/// apostrophe before it.
pub(super) fn field(text: &str, is_for_spreadsheet: bool) -> Cow<'_, str> {
    let text = field_text(text, is_for_spreadsheet);
    let text =
        if is_for_spreadsheet && is_formula(&text) { format!("'{text}").into() } else { text };
    let is_plain = !text.is_empty()
        && !text
            .contains(|c: char| c.is_whitespace() || "\",;#%:[]{}()<>=`/$&\u{feff}".contains(c));
    if is_plain { text } else { format!("\"{}\"", text.replace('"', "\"\"")).into() }
}

/// What a field keeps of `text`. Only CSV has a way to hold a line break.
pub(super) fn field_text(text: &str, is_for_spreadsheet: bool) -> Cow<'_, str> {
    if is_for_spreadsheet && text.contains('\n') {
        return Vec::from_iter(text.split('\n').map(printable)).join("\n").into();
    }
    printable(text)
}

/// `text` as one field of a CSV file, which a spreadsheet will not run as a formula.
pub fn csv_field(text: &str) -> Cow<'_, str> {
    field(text, true)
}
