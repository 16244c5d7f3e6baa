//! The one place where bytes become lines.
//!
//! A byte-order mark selects UTF-8 or UTF-16. A line that is not UTF-8 is Windows-1252. Lines end
//! in LF, CRLF or CR.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::ReadError;

/// The format is told from this many bytes.
const HEAD: u64 = 1 << 16;
/// No line may be longer.
const LONGEST_LINE: usize = 1 << 31;

type Input = Box<dyn Read + Send>;

pub(super) struct Text {
    input: BufReader<Input>,
    bytes: Vec<u8>,
    after_carriage_return: bool,
    /// The number of the line last read, from 1.
    pub(super) line: usize,
}

/// Reads the first bytes, and puts them back.
fn peek(mut input: Input, length: u64) -> Result<(Input, Vec<u8>), ReadError> {
    let mut head = Vec::new();
    input.by_ref().take(length).read_to_end(&mut head).map_err(ReadError::new)?;
    Ok((Box::new(Cursor::new(head.clone()).chain(input)), head))
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let fallback = |_| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    std::str::from_utf8(bytes).map_or_else(fallback, Cow::from)
}

impl Text {
    /// The text, and a copy of its start.
    pub(super) fn open(input: Input) -> Result<(Self, String), ReadError> {
        let (input, start) = peek(input, 4)?;
        let unmarked = match start[..] {
            [1..=127, 0, 1..=127, 0] => Some(UTF_16LE),
            [0, 1..=127, 0, 1..=127] => Some(UTF_16BE),
            _ => None,
        };
        let mut builder = DecodeReaderBytesBuilder::new();
        let decoder = builder.encoding(unmarked).utf8_passthru(true).strip_bom(true).build(input);
        let (input, head) = peek(Box::new(decoder), HEAD)?;
        if head.iter().any(|&byte| byte < 8) {
            return Err(ReadError::new("it holds binary data, in no format that can be read"));
        }
        let input = BufReader::with_capacity(1 << 16, input);
        let text = Self { input, bytes: Vec::new(), after_carriage_return: false, line: 0 };
        Ok((text, decode(&head).into()))
    }

    /// The next line, trimmed, with its number.
    pub(super) fn next_line(&mut self) -> Result<Option<(usize, Cow<'_, str>)>, ReadError> {
        Ok(self.advance()?.then(|| self.current()))
    }

    /// The same, but past empty lines and comments.
    pub(super) fn next_content(&mut self) -> Result<Option<(usize, Cow<'_, str>)>, ReadError> {
        while self.advance()? {
            if is_content(self.bytes.trim_ascii()) {
                return Ok(Some(self.current()));
            }
        }
        Ok(None)
    }

    /// Offers `take` the buffered bytes, for as long as it finds a whole line at their start and
    /// returns that line's length.
    pub(super) fn take_raw_lines(&mut self, mut take: impl FnMut(&[u8]) -> Option<usize>) {
        if self.after_carriage_return && self.input.buffer().first() == Some(&b'\n') {
            self.input.consume(1);
            self.after_carriage_return = false;
        }
        while !self.after_carriage_return
            && let Some(length) = take(self.input.buffer())
        {
            self.input.consume(length);
            self.line += 1;
        }
    }

    fn current(&self) -> (usize, Cow<'_, str>) {
        // Files that were joined end to end have a mark at each seam.
        let bytes = self.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.bytes);
        (self.line, decode(bytes.trim_ascii()))
    }

    fn advance(&mut self) -> Result<bool, ReadError> {
        self.bytes.clear();
        loop {
            let buffer = self.input.fill_buf().map_err(ReadError::new)?;
            if std::mem::take(&mut self.after_carriage_return) && buffer.first() == Some(&b'\n') {
                self.input.consume(1);
                continue;
            }
            if buffer.is_empty() {
                self.line += usize::from(!self.bytes.is_empty());
                return Ok(!self.bytes.is_empty());
            }
            let end = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let taken = end.unwrap_or(buffer.len());
            self.bytes.extend_from_slice(&buffer[..taken]);
            self.after_carriage_return = buffer.get(taken) == Some(&b'\r');
            self.input.consume(taken + usize::from(end.is_some()));
            if end.is_some() {
                self.line += 1;
                return Ok(true);
            }
            if self.bytes.len() > LONGEST_LINE {
                return Err(ReadError::at(self.line + 1, "the line is longer than 2 GiB"));
            }
        }
    }
}

/// Whether a trimmed line is neither empty nor a comment.
pub(super) fn is_content(line: &[u8]) -> bool {
    !matches!(line, [] | [b'#', ..] | [b'%'] | [b'%', b' ' | b'%', ..] | [b'/', b'/', ..] | [0x1a])
}
