//! The ways out of a refusal. Each is tried before it is named.

use std::io::Cursor;

use toroidal_core::Subject;

use super::text::content_lines;
use super::{Format, ReadOptions, Reader, literal, signature, table};
use crate::error::quoted;
use crate::{ReadError, ReadErrorKind};

/// A longer text is not read again for the sake of advice.
const MOST_BYTES: usize = 1 << 26;
/// A file is looked for below so many lines of something else, and told by so many bytes.
const MOST_PREAMBLE: usize = 200;
const HEAD: usize = 1 << 10;

/// The refusal of a `text` whose format was guessed, with the advice that works.
pub(super) fn on_text(error: ReadError, text: &str, options: &ReadOptions) -> ReadError {
    if text.len() > MOST_BYTES || error.kind != ReadErrorKind::Malformed {
        return error;
    }
    on_preamble(text, options)
        .unwrap_or_else(|| error.after_trying(|format| tried(text, format, options)))
}

/// The graph of `text` in this `format`, if all of it fits that.
pub(super) fn tried(text: &str, format: Format, options: &ReadOptions) -> Option<Subject> {
    let options = options.for_trial(format);
    options.may_guess(format).then_some(())?;
    let is_literal = options.may_guess(Format::Literal) && literal::begins(text);
    if matches!(format, Format::Arrows | Format::Literal | Format::Gap) || is_literal {
        Reader::new(Cursor::new(text.to_owned()), "", options).ok()?.first().ok()
    } else {
        table::tried(text, format, &options)
    }
}

/// A program's messages may stand above the file that it printed.
fn on_preamble(text: &str, options: &ReadOptions) -> Option<ReadError> {
    use Format::{Dot, Gexf, Gml, GraphMl, Json, MatrixMarket, Off, Pajek};
    content_lines(text)
        .skip(1)
        .take(MOST_PREAMBLE)
        .find_map(|(number, line)| {
            let rest = &text[line.as_ptr().addr() - text.as_ptr().addr()..];
            let format = signature::format_of(&rest[..rest.floor_char_boundary(HEAD)], options)?;
            let is_marked =
                matches!(format, Dot | Gexf | Gml | GraphMl | MatrixMarket | Off | Pajek);
            (is_marked || (format == Json && rest.trim_end().ends_with('}')))
                .then_some((number, line, rest, format))
        })
        .and_then(|(number, line, rest, format)| {
            let reader = Reader::new(Cursor::new(rest.to_owned()), "", options.for_trial(format));
            reader.ok()?.first().ok()?;
            let cause = format_args!(
                "a {format} file begins here; remove the lines before {}",
                quoted(line)
            );
            Some(ReadError::at(number, cause))
        })
}
