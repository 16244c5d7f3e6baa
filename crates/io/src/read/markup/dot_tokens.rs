//! The words, strings and signs of DOT.

use std::borrow::Cow;

use crate::ReadError;
use crate::error::quoted;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// Not quoted, so it may be a keyword.
    Word(&'a str),
    Text(Cow<'a, str>),
    Sign(&'a str),
    End,
}

#[derive(Clone)]
pub(super) struct Tokens<'a>(pub(super) &'a str);

fn cut(what: &str) -> ReadError {
    ReadError::new(format_args!("the file is cut short: {what} is not closed"))
}

impl<'a> Tokens<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.0.split_at(length);
        self.0 = rest;
        token
    }

    fn skip_comments(&mut self) -> Result<(), ReadError> {
        loop {
            self.0 = self.0.trim_start_matches(|c: char| {
                c.is_whitespace() || c == '\u{feff}' || c == '\u{1a}'
            });
            self.0 = match self.0.as_bytes() {
                [b'/', b'*', ..] => self.0[2..].split_once("*/").ok_or_else(|| cut("a comment"))?.1,
                [b'/', b'/', ..] | [b'#', ..] => {
                    self.0.split_once('\n').map_or("", |(_, rest)| rest)
                }
                _ => return Ok(()),
            };
        }
    }

    /// A backslash stays, unless it hides a quote or a line break.
    fn string(&mut self) -> Result<String, ReadError> {
        let (mut text, mut letters) = (String::new(), self.0[1..].chars());
        loop {
            match letters.next().ok_or_else(|| cut("a string"))? {
                '"' => break,
                '\\' => match letters.next().ok_or_else(|| cut("a string"))? {
                    '"' => text.push('"'),
                    '\n' => {}
                    other => text.extend(['\\', other]),
                },
                other => text.push(other),
            }
        }
        self.0 = letters.as_str();
        Ok(text)
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>, ReadError> {
        self.skip_comments()?;
        let is_letter = |c: char| {
            !c.is_whitespace() && (c.is_alphanumeric() || c == '_' || c == '.' || !c.is_ascii())
        };
        Ok(match self.0.as_bytes() {
            [] => Token::End,
            [b'"', ..] => {
                let mut text = self.string()?;
                while let Some(rest) = self
                    .0
                    .trim_start()
                    .strip_prefix('+')
                    .map(str::trim_start)
                    .filter(|rest| rest.starts_with('"'))
                {
                    self.0 = rest;
                    text += &self.string()?;
                }
                Token::Text(text.into())
            }
            [b'<', ..] => {
                let mut depths = self.0.bytes().scan(0, |depth, byte| {
                    Some((*depth += i64::from(byte == b'<') - i64::from(byte == b'>'), *depth).1)
                });
                let end =
                    depths.position(|depth| depth == 0).ok_or_else(|| cut("an HTML string"))?;
                Token::Text(self.take(end + 1)[1..end].into())
            }
            [b'-', b'-' | b'>', ..] => Token::Sign(self.take(2)),
            [first, ..] => {
                let start = usize::from(*first == b'-');
                match start
                    + self.0[start..].find(|c| !is_letter(c)).unwrap_or(self.0.len() - start)
                {
                    0 => Token::Sign(self.take(1)),
                    length => Token::Word(self.take(length)),
                }
            }
        })
    }

    /// Takes the next token if it is this sign or keyword.
    pub(super) fn accept(&mut self, wanted: &str) -> bool {
        let mut ahead = self.clone();
        let fits = matches!(ahead.next(), Ok(Token::Sign(word) | Token::Word(word)) if word.eq_ignore_ascii_case(wanted));
        self.0 = if fits { ahead.0 } else { self.0 };
        fits
    }

    pub(super) fn id(&mut self) -> Result<Cow<'a, str>, ReadError> {
        match self.next()? {
            Token::Word(word) => Ok(word.into()),
            Token::Text(text) => Ok(text),
            Token::Sign(sign) => {
                Err(ReadError::new(format_args!("a name was expected, not {}", quoted(sign))))
            }
            Token::End => Err(cut("a brace")),
        }
    }
}
