//! The one place where bytes become lines.
//!
//! A byte-order mark selects UTF-8 or UTF-16. What is not UTF-8 is Windows-1252. Lines end
//! in LF, CRLF or CR.

use std::borrow::Cow;
use std::io::{BufRead, BufReader, Cursor};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::source::{ByteSource, HEAD, peek, read_all};
use super::{Format, ReadOptions};
use crate::ReadError;
use toroidal_core::Setting;

pub(super) struct TextReader {
    input: BufReader<ByteSource>,
    bytes: Vec<u8>,
    after_carriage_return: bool,
    /// Whether the line last read is to be given again.
    is_unread: bool,
    longest: usize,
    /// All that was read since it was last taken, if that is kept, and where the last line began.
    tape: Option<(Vec<u8>, usize)>,
    /// The number of the line last read, from 1.
    pub(super) line: usize,
}

/// The UTF-16 that `head` is in, with a mark or without.
pub(super) fn wide_encoding(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xff, 0xfe, ..] | [9..=127, 0, 9..=127, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 9..=127, 0, 9..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    std::str::from_utf8(bytes).map(Cow::from).unwrap_or_else(|_| {
        // One stray byte must not change the labels round it, which other lines have too.
        let chunks = || bytes.utf8_chunks();
        let sound =
            chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
        if sound < chunks().map(|chunk| chunk.invalid().len()).sum() {
            return legacy(bytes);
        }
        chunks()
            .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
            .collect::<String>()
            .into()
    })
}

/// `text` with each CRLF and each CR made LF.
fn with_line_feeds(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let (mut changed, mut start) = (String::with_capacity(text.len()), 0);
    for end in memchr::memchr_iter(b'\r', text.as_bytes()) {
        changed += &text[start..end];
        start = end + 1;
        changed.extend((!text[start..].starts_with('\n')).then_some('\n'));
    }
    changed + &text[start..]
}

impl TextReader {
    /// The text, and a copy of its start.
    pub(super) fn open(
        input: ByteSource,
        head: &[u8],
        options: &ReadOptions,
    ) -> Result<(Self, String), ReadError> {
        let (input, head) =
            if wide_encoding(head).is_some() || head.starts_with("\u{feff}".as_bytes()) {
                let mut builder = DecodeReaderBytesBuilder::new();
                let decoder = builder
                    .encoding(wide_encoding(head))
                    .utf8_passthru(true)
                    .strip_bom(true)
                    .build(input);
                let (input, head, _) = peek(Box::new(decoder), HEAD);
                (input, Cow::from(head))
            } else {
                (input, head.into())
            };
        if head.iter().any(|&byte| byte < 8) {
            return Err(ReadError::new("it holds binary data, in no format that can be read"));
        }
        let input = BufReader::with_capacity(HEAD, input);
        let tape = options.keep_records.then(Default::default);
        let text = Self {
            input,
            bytes: Vec::new(),
            after_carriage_return: false,
            is_unread: false,
            longest: usize::MAX,
            tape,
            line: 0,
        };
        Ok((text, decode(&head).into()))
    }

    /// A reader of text that is already in memory.
    pub(super) fn of_text(text: &str) -> Result<Self, ReadError> {
        let input = Box::new(Cursor::new(text.to_owned()));
        Ok(Self::open(input, &[], &ReadOptions::default())?.0)
    }

    /// Limits a line to what the largest graph allowed could need in this `format`.
    pub(super) fn expect(&mut self, format: Format, options: &ReadOptions) {
        self.longest = options.most_bytes(match format {
            Format::Json => 40,
            Format::Graph6 => 6,
            _ => 1,
        });
    }

    /// All the text, with every line ending in LF. The tape gets its bytes as they were.
    pub(super) fn rest(&mut self, options: &ReadOptions) -> Result<String, ReadError> {
        // An endless stream of short lines is stopped long before it has filled the memory.
        let (mut lines, most) = (0, options.most_bytes(2));
        let bytes = read_all(&mut self.input, options, |part| {
            lines += memchr::memchr_iter(b'\n', part).count();
            let cause = || format!("it has more lines than the limit of {most}");
            if lines > most { Err(ReadError::too_large(cause(), Setting::MaxSize)) } else { Ok(()) }
        })?;
        self.tape.iter_mut().for_each(|(tape, _)| tape.extend(&bytes));
        let text = String::from_utf8(bytes).unwrap_or_else(|bytes| {
            bytes.as_bytes().split_inclusive(|byte| b"\r\n".contains(byte)).map(decode).collect()
        });
        let text = with_line_feeds(text);
        if !text.trim_start().starts_with(FENCE) {
            return Ok(text);
        }
        let lines = text.lines().map(|line| if line.starts_with(FENCE) { "" } else { line });
        Ok(lines.flat_map(|line| [line, "\n"]).collect())
    }

    /// Has the line last read given again.
    pub(super) fn unread(&mut self) {
        self.is_unread = true;
    }

    /// Moves what was read since the last call to `record`.
    pub(super) fn take_tape(&mut self, record: &mut Vec<u8>) {
        if let Some((tape, last_line)) = &mut self.tape {
            record.extend(tape.drain(..if self.is_unread { *last_line } else { tape.len() }));
            record
                .extend(record.last().is_some_and(|byte| !b"\r\n".contains(byte)).then_some(b'\n'));
            *last_line = 0;
        }
    }

    /// The bytes that are ready, after at least one read. Errors are left for the next line.
    pub(super) fn ready(&mut self) -> &[u8] {
        if self.after_carriage_return || self.is_unread {
            &[]
        } else {
            self.input.fill_buf().unwrap_or(&[])
        }
    }

    /// Passes over so many of those bytes, which make so many whole lines. They are not kept.
    pub(super) fn skip(&mut self, bytes: usize, lines: usize) {
        self.input.consume(bytes);
        self.line += lines;
    }

    fn consume(&mut self, count: usize) {
        self.tape.iter_mut().for_each(|(tape, _)| tape.extend(&self.input.buffer()[..count]));
        self.input.consume(count);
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

    /// Whether only empty lines and comments are left.
    pub(super) fn is_at_end(&mut self) -> Result<bool, ReadError> {
        self.is_unread = self.next_content()?.is_some();
        Ok(!self.is_unread)
    }

    fn current(&self) -> (usize, Cow<'_, str>) {
        // Files that were joined end to end have a mark at each seam.
        let bytes = self.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.bytes);
        (self.line, decode(bytes.trim_ascii()))
    }

    fn advance(&mut self) -> Result<bool, ReadError> {
        if std::mem::take(&mut self.is_unread) {
            return Ok(true);
        }
        self.bytes.clear();
        self.tape.iter_mut().for_each(|(tape, last_line)| *last_line = tape.len());
        loop {
            let buffer = self
                .input
                .fill_buf()
                .map_err(|cause| ReadError::of_input(cause).on_line(self.line + 1))?;
            if std::mem::take(&mut self.after_carriage_return) && buffer.first() == Some(&b'\n') {
                self.consume(1);
                continue;
            }
            if buffer.is_empty() {
                self.line += usize::from(!self.bytes.is_empty());
                return Ok(!self.bytes.is_empty());
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let (line, rest) = buffer.split_at(end.unwrap_or(buffer.len()));
            if self.bytes.len() + line.len() > self.longest {
                let cause =
                    format_args!("the line is longer than the limit of {} bytes", self.longest);
                return Err(ReadError::too_large(cause, Setting::MaxSize).on_line(self.line + 1));
            }
            self.bytes.extend_from_slice(line);
            self.after_carriage_return = rest == b"\r";
            let length =
                line.len() + if rest.starts_with(b"\r\n") { 2 } else { usize::from(end.is_some()) };
            self.consume(length);
            if end.is_some() {
                self.line += 1;
                return Ok(true);
            }
        }
    }
}

/// Text that was copied from Markdown has this before and after it.
pub(super) const FENCE: &str = "```";

/// Whether a trimmed line is neither empty nor a comment.
pub(super) fn is_content(line: &[u8]) -> bool {
    match line {
        [] | [b'#', ..] | [b'%'] | [b'%', b' ' | b'%', ..] | [b'/', b'/', ..] | [0x1a] => false,
        // A spreadsheet's empty row, and Excel's hint at its separator.
        [b',' | b';', ..] if line.iter().all(|byte| b",; \t".contains(byte)) && line != b";" => {
            false
        }
        [b's', b'e', b'p', b'=', _] => false,
        // The graph6 of 33 vertices may begin like this, but is much longer.
        [b'`', b'`', b'`', language @ ..] => language.len() > 20,
        _ => true,
    }
}

/// The trimmed lines of `text` that are neither empty nor comments, with their numbers from 1.
pub(super) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines =
        (1..).zip(text.lines().map(|line| line.trim_start_matches('\u{feff}').trim_ascii()));
    lines.filter(|(_, line)| is_content(line.as_bytes()))
}
