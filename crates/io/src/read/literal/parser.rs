//! Parses one expression. Commas are optional, as NumPy and MATLAB print none.

use std::borrow::Cow;
use std::collections::HashMap;

use super::calls;
use super::value::{Bracket, Value};
use crate::ReadError;
use crate::error::quoted;
use crate::read::ReadOptions;
use crate::read::arrows::sign_at;

/// The parser recurses, and no graph needs more.
const MOST_DEPTH: usize = 100;

pub(super) struct Parser<'a> {
    text: &'a str,
    pub(super) position: usize,
    /// Each is used once, so that a short text cannot make a vast value.
    pub(super) variables: HashMap<&'a str, Value<'a>>,
    depth: usize,
    /// The lists that are open. Calls do not count.
    open_lists: usize,
    count: usize,
    options: &'a ReadOptions,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, options: &'a ReadOptions) -> Self {
        Self {
            text,
            position: 0,
            variables: HashMap::new(),
            depth: 0,
            open_lists: 0,
            count: 0,
            options,
        }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub(super) fn line_at(&self, position: usize) -> usize {
        1 + self.text[..position].matches('\n').count()
    }

    fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line_at(self.position), cause)
    }

    /// Passes over spaces and comments, and says whether a line ended among them.
    pub(super) fn skip_spaces(&mut self) -> bool {
        let mut has_line_break = false;
        loop {
            // Magma writes an indexed set as {@ ... @}, and GAP continues a line with a backslash.
            let rest = self.rest().trim_start_matches(|c: char| {
                c != '\n' && (c.is_whitespace() || "@\u{feff}\u{1a}".contains(c))
            });
            let after = match rest.as_bytes() {
                [b'\n', ..] => {
                    has_line_break = true;
                    &rest[1..]
                }
                [b'\\', b'\n', ..] => &rest[2..],
                [b'#' | b'%', ..] | [b'/', b'/', ..] => {
                    &rest[rest.find('\n').unwrap_or(rest.len())..]
                }
                _ => rest,
            };
            self.position = self.text.len() - after.len();
            if after.len() == rest.len() {
                return has_line_break;
            }
        }
    }

    pub(super) fn accept(&mut self, start: &str) -> bool {
        let fits = self.rest().starts_with(start);
        self.position += if fits { start.len() } else { 0 };
        fits
    }

    fn counted(&mut self, more: usize) -> Result<(), ReadError> {
        self.count = self.count.saturating_add(more);
        self.options
            .check_size(0, self.count / 2)
            .map_err(|error| error.on_line(self.line_at(self.position)))
    }

    /// Adds what comes next to `items`. A chain `a -> b -> c` gives several, and so does a range.
    pub(super) fn item(&mut self, items: &mut Vec<Value<'a>>) -> Result<(), ReadError> {
        let mut left = self.term()?;
        let after_term = self.position;
        self.skip_spaces();
        if !self.rest().starts_with("...") && self.accept("..") {
            self.skip_spaces();
            let range = left.index().zip(self.term()?.index());
            let (first, last) =
                range.ok_or_else(|| self.error("a range needs two whole numbers"))?;
            self.counted(last.saturating_sub(first))?;
            items.extend((first..=last).map(|number| Value::Word(number.to_string().into())));
        } else if sign_at(self.rest()).is_some() {
            while let Some((length, points)) = sign_at(self.rest()) {
                self.position += length;
                self.skip_spaces();
                let right = self.term()?;
                self.skip_spaces();
                let goes_on = sign_at(self.rest()).is_some();
                let next = if goes_on {
                    right.label().map(|label| Value::Text(label.into_owned().into()))
                } else {
                    None
                };
                items.push(Value::Edge(Box::new([left, right]), points));
                let Some(next) = next else { break };
                left = next;
            }
        } else if self.depth > 0 && [":=", ":", "="].into_iter().any(|sign| self.accept(sign)) {
            self.skip_spaces();
            items.push(Value::Entry(Box::new([left, self.term()?])));
        } else {
            self.position = after_term;
            items.push(left);
        }
        Ok(())
    }

    fn term(&mut self) -> Result<Value<'a>, ReadError> {
        self.counted(1)?;
        let rest = self.rest();
        if rest.starts_with("...") || rest.starts_with(['…', '⋯', '⋮']) {
            return Err(
                self.error("dots stand for a part that was not printed; print or save all of it")
            );
        }
        match rest.as_bytes().first() {
            Some(b'(') => return self.list(Bracket::Round, ')'),
            Some(b'[') => return self.list(Bracket::Square, ']'),
            Some(b'{') => return self.list(Bracket::Curly, '}'),
            // Python prints the factory of a defaultdict.
            Some(b'<') if rest.starts_with("<class '") && self.accept("<class ") => {
                let name = self.string('\'')?;
                return Ok(if self.accept(">") { Value::Word(name) } else { Value::Text(name) });
            }
            Some(&quote @ (b'"' | b'\'')) => return self.string(quote.into()).map(Value::Text),
            _ => {}
        }
        let ends_word = |&(at, letter): &(usize, char)| {
            letter.is_whitespace()
                || "()[]{}<>,;:=|'\"#@".contains(letter)
                || (!letter.is_ascii_alphanumeric()
                    && (sign_at(&rest[at..]).is_some() || rest[at..].starts_with("..")))
        };
        let word = &rest[..rest.char_indices().find(ends_word).map_or(rest.len(), |(at, _)| at)];
        if word.is_empty() {
            let found = rest.lines().next().unwrap_or("");
            return Err(self.error(format_args!(
                "a number, a name or a list was expected at {}",
                quoted(found)
            )));
        }
        self.position += word.len();
        let is_name = word.starts_with(char::is_alphabetic);
        let closing = match self.rest().as_bytes() {
            [b'(', ..] if is_name => ')',
            [b'[', ..] if is_name => ']',
            [b'<', ..] if word.ends_with("raph") => '>',
            _ => {
                return Ok(self
                    .variables
                    .remove(word)
                    .filter(|_| is_name)
                    .unwrap_or(Value::Word(word.into())));
            }
        };
        let start = self.position;
        let arguments = self.bracketed(closing, false)?;
        calls::simplified(word, arguments)
            .map_err(|cause| ReadError::at(self.line_at(start), cause))
    }

    fn list(&mut self, bracket: Bracket, closing: char) -> Result<Value<'a>, ReadError> {
        let has_rows = bracket == Bracket::Square && self.open_lists == 0;
        self.open_lists += 1;
        let items = self.bracketed(closing, has_rows)?;
        self.open_lists -= 1;
        Ok(Value::List(bracket, items))
    }

    /// The items up to `closing`. A semicolon or Magma's bar parts them into rows; and if it `has_rows`,
    /// so does a line break after a number, as in MATLAB and Julia.
    fn bracketed(&mut self, closing: char, has_rows: bool) -> Result<Vec<Value<'a>>, ReadError> {
        let start = self.position;
        (self.position, self.depth) = (start + 1, self.depth + 1);
        if self.depth > MOST_DEPTH {
            return Err(self.error(format_args!("its brackets nest deeper than {MOST_DEPTH}")));
        }
        self.options.check_depth(self.depth)?;
        let (mut rows, mut items, mut is_after_item) = (Vec::new(), Vec::new(), false);
        loop {
            let ends_line = self.skip_spaces();
            let is_next_row = has_rows
                && ends_line
                && is_after_item
                && matches!(items.last(), Some(Value::Word(_)));
            if self.rest().starts_with(closing) {
                break;
            } else if self.rest().is_empty() {
                return Err(self.cut_short(start, closing));
            } else if self.accept(",") {
                is_after_item = false;
            } else if self.accept(";") || self.accept("|") || is_next_row {
                let row = std::mem::take(&mut items);
                rows.extend((!row.is_empty()).then_some(Value::List(Bracket::Square, row)));
            } else if ends_line && super::assignment::is_assignment(self.rest()) && closing == ']' {
                return Err(self.cut_short(start, closing));
            } else {
                self.item(&mut items)?;
                is_after_item = true;
            }
        }
        (self.position, self.depth) = (self.position + 1, self.depth - 1);
        if rows.is_empty() {
            items.shrink_to_fit();
            return Ok(items);
        }
        rows.extend((!items.is_empty()).then_some(Value::List(Bracket::Square, items)));
        // OCaml has semicolons between its pairs.
        let is_wrapped =
            |row: &Value| matches!(row.items(), Some([Value::List(..)])) && closing != '>';
        if rows.iter().all(is_wrapped) {
            return Ok(rows
                .into_iter()
                .flat_map(|row| if let Value::List(_, one) = row { one } else { Vec::new() })
                .collect());
        }
        Ok(rows)
    }

    fn cut_short(&self, start: usize, closing: char) -> ReadError {
        ReadError::at(
            self.line_at(start),
            format_args!("the list is cut short: a {closing} is missing"),
        )
    }

    /// With the escapes that Python and JSON share.
    fn string(&mut self, quote: char) -> Result<Cow<'a, str>, ReadError> {
        let (inside, mut is_escaped) = (&self.rest()[1..], false);
        let end = inside.find(|letter| {
            let is_end = letter == '\n' || (letter == quote && !is_escaped);
            is_escaped = letter == '\\' && !is_escaped;
            is_end
        });
        let end = end.filter(|&end| inside[end..].starts_with(quote));
        let raw = &inside
            [..end.ok_or_else(|| self.error("the text is cut short: a quote is not closed"))?];
        self.position += raw.len() + 2;
        if !raw.contains('\\') {
            return Ok(raw.into());
        }
        let as_json = raw.replace("\\'", "'").replace("\\x", "\\u00");
        let decoded = serde_json::from_str::<String>(&format!("\"{raw}\""))
            .or_else(|_| serde_json::from_str(&format!("\"{as_json}\"")));
        Ok(decoded.map_or(raw.into(), Cow::from))
    }
}
