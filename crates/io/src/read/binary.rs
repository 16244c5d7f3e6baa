//! planar_code, edge_code and multi_code. Without a header, the format is the one that fits.

use std::io::{BufRead, BufReader, Cursor};

use toroidal_core::{Graph, Setting, Subject};

use super::source::{ByteSource, HEAD};
use super::{Format, ReadOptions, rotations, text};
use crate::ReadError;

const FORMATS: [Format; 3] = [Format::PlanarCode, Format::EdgeCode, Format::MultiCode];
/// So many graphs are read on trial.
const TRIED: usize = 20;

fn announced(head: &[u8]) -> Option<Format> {
    let name = head.strip_prefix(b">>")?;
    FORMATS.into_iter().find(|format| name.starts_with(format.as_str().as_bytes()))
}

pub(super) fn is_binary(head: &[u8]) -> bool {
    announced(head).is_some()
        || (text::wide_encoding(head).is_none() && head.iter().any(|&byte| byte < 8))
}

pub(super) struct Binary {
    pub(super) format: Format,
    input: BufReader<ByteSource>,
    /// The bytes of this record so far, and how many of them this attempt to read it has used.
    bytes: Vec<u8>,
    used: usize,
    is_little_endian: Option<bool>,
    is_cut: bool,
    /// The graphs and the bytes before this record.
    passed: [usize; 2],
}

impl Binary {
    fn new(format: Format, input: ByteSource) -> Self {
        Self {
            format,
            input: BufReader::with_capacity(HEAD, input),
            bytes: Vec::new(),
            used: 0,
            is_little_endian: None,
            is_cut: false,
            passed: [0; 2],
        }
    }

    /// The records, and the header before them.
    pub(super) fn open(
        input: ByteSource,
        head: &[u8],
        options: &ReadOptions,
    ) -> Result<(Self, Vec<u8>), ReadError> {
        let Some(format) = announced(head) else {
            return Ok((
                Self::new(options.format.map_or_else(|| guess(head, options), Ok)?, input),
                Vec::new(),
            ));
        };
        let end = head
            .windows(2)
            .position(|pair| pair == b"<<")
            .ok_or_else(|| ReadError::new("the header is cut short"))?;
        let remark = &head[2 + format.as_str().len()..end];
        if remark.starts_with(b"_") {
            return Err(ReadError::new(format_args!(
                "{} is not read",
                String::from_utf8_lossy(&head[2..end])
            )));
        }
        let mut records = Self::new(options.format.unwrap_or(format), input);
        (0..end + 2).try_for_each(|_| records.byte().map(drop))?;
        records.passed[1] = end + 2;
        records.is_little_endian = [b" be", b" le"]
            .iter()
            .position(|order| remark.starts_with(*order))
            .map(|order| order == 1);
        let header = std::mem::take(&mut records.bytes);
        Ok((records, header))
    }

    fn byte(&mut self) -> Result<u8, ReadError> {
        if self.used == self.bytes.len() {
            let next = self.input.fill_buf().map_err(ReadError::of_input)?.first().copied();
            self.is_cut = next.is_none();
            self.bytes.push(next.ok_or_else(|| ReadError::new("it is cut short"))?);
            self.input.consume(1);
        }
        self.used += 1;
        Ok(self.bytes[self.used - 1])
    }

    fn number(&mut self, width: usize, is_little_endian: bool) -> Result<usize, ReadError> {
        (0..width).try_fold(0usize, |value, place| {
            let byte = usize::from(self.byte()?);
            Ok(if is_little_endian {
                value | byte << (8 * place)
            } else {
                value.saturating_mul(256) | byte
            })
        })
    }

    pub(super) fn read(
        &mut self,
        options: &ReadOptions,
        record: &mut Vec<u8>,
    ) -> Result<Option<Subject>, ReadError> {
        self.used = 0;
        let first = match self.byte() {
            Err(_) if self.is_cut => return Ok(None),
            first => usize::from(first?),
        };
        let subject = match (self.format, first, self.is_little_endian) {
            (Format::EdgeCode, ..) => self.by_edges(first, options),
            (_, 1.., _) => self.by_neighbours(first, 1, false, options),
            (_, _, Some(order)) => self.wide(order, options),
            // Writers differ, but in the wrong order nearly every entry is too large.
            (_, _, None) => self.wide(false, options).or_else(|big| {
                let reached = self.used;
                self.wide(true, options)
                    .map_err(|little| if self.used > reached { little } else { big })
            }),
        };
        let [graphs, bytes] = self.passed;
        let subject = subject.map_err(|error| ReadError {
            cause: format!("graph {}, from byte {bytes} on: {}", graphs + 1, error.cause),
            ..error
        })?;
        record.extend(self.bytes.drain(..self.used));
        self.passed = [graphs + 1, bytes + self.used];
        Ok(Some(subject))
    }

    fn wide(
        &mut self,
        is_little_endian: bool,
        options: &ReadOptions,
    ) -> Result<Subject, ReadError> {
        self.used = 1;
        let count = Some(self.number(2, is_little_endian)?)
            .filter(|&count| count > 0)
            .ok_or_else(|| ReadError::new("it has no vertex"))?;
        self.by_neighbours(count, 2, is_little_endian, options)
    }

    fn by_neighbours(
        &mut self,
        count: usize,
        width: usize,
        is_little_endian: bool,
        options: &ReadOptions,
    ) -> Result<Subject, ReadError> {
        let is_map = self.format == Format::PlanarCode;
        let mut lists = Vec::new();
        for v in 0..count - usize::from(!is_map) {
            let mut list = Vec::new();
            while let Some(u) = self.number(width, is_little_endian)?.checked_sub(1) {
                if u >= count || (!is_map && u <= v) {
                    let [v, u] = [v + 1, u + 1];
                    let cause = format!("vertex {v} of {count} cannot have the neighbour {u}");
                    return Err(ReadError::new(cause));
                }
                options.check_size(count, self.used / width / 2)?;
                list.push(u);
            }
            lists.push(list);
        }
        if is_map {
            return rotations::subject(&lists, options);
        }
        let edges =
            lists.iter().enumerate().flat_map(|(v, list)| list.iter().map(move |&u| (v, u)));
        Ok(Subject::from(Graph::new(count, edges)?).with_labels(rotations::from_one()))
    }

    fn by_edges(&mut self, first: usize, options: &ReadOptions) -> Result<Subject, ReadError> {
        let (length, width) = match if first > 0 { None } else { Some(usize::from(self.byte()?)) } {
            None => (first, 1),
            Some(widths) if widths < 16 || widths % 16 == 0 => {
                return Err(ReadError::new("a number is given a width of 0"));
            }
            Some(widths) => (self.number(widths / 16, false)?, widths % 16),
        };
        options.check_size(0, length / width / 2)?;
        let (end, mut lists) = (self.used + length, vec![Vec::new()]);
        while self.used < end {
            if self.byte()? == 255 {
                lists.push(Vec::new());
                continue;
            }
            self.used -= 1;
            let (edge, last) = (self.number(width, false)?, lists.len() - 1);
            lists[last].push(edge);
        }
        let mut ends = vec![Vec::new(); lists.iter().map(Vec::len).sum::<usize>().div_ceil(2)];
        for (v, &edge) in
            lists.iter().enumerate().flat_map(|(v, list)| list.iter().map(move |edge| (v, edge)))
        {
            ends.get_mut(edge).into_iter().for_each(|ends| ends.push(v));
        }
        if let Some(edge) =
            ends.iter().position(|ends| ends.len() != 2).or((self.used > end).then_some(0))
        {
            return Err(ReadError::new(format_args!("edge {edge} does not occur twice")));
        }
        rotations::clockwise(
            Graph::new(lists.len(), ends.iter().map(|ends| (ends[0], ends[1])))?,
            lists.iter().map(Vec::as_slice),
        )
    }
}

/// The format in which the first graphs are sound, or else the one in which a graph is cut short.
fn guess(head: &[u8], options: &ReadOptions) -> Result<Format, ReadError> {
    let lenient = ReadOptions { ignore_embedding: true, operations: Vec::new(), ..options.clone() };
    let merit = |format: Format| {
        let mut trial = Binary::new(format, Box::new(Cursor::new(head.to_vec())));
        let is_sound = (0..TRIED).all(|_| trial.read(&lenient, &mut Vec::new()).is_ok());
        let is_long = head.len() == HEAD;
        (
            is_sound || (trial.is_cut && is_long),
            trial.passed[0] > 0 && trial.is_cut,
            trial.passed[0] > 0,
            trial.is_cut && format != Format::EdgeCode,
        )
    };
    let merits = FORMATS.map(merit);
    let best = merits.iter().max().copied().unwrap_or_default();
    match Vec::from_iter(
        FORMATS
            .into_iter()
            .zip(merits)
            .filter(|&(_, merit)| merit == best)
            .map(|(format, _)| format),
    )[..]
    {
        _ if best == Default::default() => {
            Err(ReadError::new("it holds binary data, in no format that can be read"))
        }
        [one, other, ..] if best.0 => Err(ReadError::new(format_args!(
            "it has no header, and may be {} or {}; pass {}",
            one.as_str(),
            other.as_str(),
            Setting::Format
        ))),
        ref fitting => Ok(fitting[0]),
    }
}
