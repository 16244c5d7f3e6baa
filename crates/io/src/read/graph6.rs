//! McKay's graph6, sparse6 and digraph6: one graph on each line, six bits in each letter.

use std::collections::BTreeSet;

use toroidal_core::{DEFAULT_SIZE_LIMIT, Graph, Subject, Vertex, check_size};

use super::ReadOptions;
use super::text::TextReader;
use crate::ReadError;

const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];

/// The header that `text` begins with, or nothing.
pub(super) fn header(text: &str) -> &'static str {
    HEADERS.into_iter().find(|header| text.starts_with(header)).unwrap_or("")
}

pub(super) fn has_header(line: &str) -> bool {
    line.starts_with(">>") && line.contains("<<")
}

/// The code and the name, on a line that has a name before or after its code.
fn code_and_name(line: &str) -> Option<(&str, &str)> {
    let first = line.split_once([' ', '\t', ',']).filter(|(code, _)| is_valid(code));
    let last = || line.rsplit_once([' ', '\t', ',']).map(|(name, code)| (code, name));
    let (code, name) = first.or_else(|| last().filter(|(code, _)| is_valid(code)))?;
    Some((code, name.trim().trim_end_matches(':')))
}

/// Whether each line is a code with a name. Many words are graph6 by chance, such as "Frank", so some
/// code must be unlike a word. Nor may a name be another line's code, as in an edge list.
pub(super) fn are_named<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let Some(pairs) = lines.take(64).map(code_and_name).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let is_no_word = |code: &str| {
        let is_bracketed = code.ends_with([']', '}']) && code.contains(['[', '{']);
        let has_sign = code.contains(|c: char| !c.is_alphabetic() && c != '_') && !is_bracketed;
        let has = |kind: fn(&u8) -> bool| code.as_bytes().iter().skip(1).any(kind);
        let is_jumbled = has(u8::is_ascii_uppercase) && has(u8::is_ascii_lowercase);
        code.len() > 1 && (has_sign || is_jumbled)
    };
    pairs.iter().any(|(code, _)| is_no_word(code))
        && pairs.iter().all(|(code, _)| pairs.iter().all(|(_, name)| name != code))
}

pub(super) fn read(
    text: &mut TextReader,
    last: &mut Option<Graph>,
    options: &ReadOptions,
    record: &mut Vec<u8>,
) -> Result<Option<Subject>, ReadError> {
    while let Some((number, line)) = text.next_content()? {
        let (header, code) = line.split_at(header(&line).len());
        let (length, named) = (code.len(), code_and_name(code));
        let code = named.map_or(code, |(code, _)| code);
        let graph = match code.strip_prefix(';') {
            _ if code.is_empty() => continue,
            Some(changes) => toggled(last.as_ref(), changes),
            None => decode(code, options.size_limit),
        };
        let mut subject =
            Subject::from(last.insert(graph.map_err(|error| error.on_line(number))?).clone());
        subject.is_directed = code.starts_with('&');
        subject.name = named.map(|(_, name)| name.into());
        if options.keep_records {
            let (is_incremental, after) = (code.starts_with(';'), header.len());
            text.take_tape(record);
            let end = record.trim_ascii_end().len();
            record.drain(..end.saturating_sub(length).max(after.min(end)));
            if is_incremental {
                *record = crate::sparse6::sparse6(&subject.graph);
            }
        }
        return Ok(Some(subject));
    }
    Ok(None)
}

/// Incremental sparse6 lists the edges in which a graph differs from the `last`.
fn toggled(last: Option<&Graph>, changes: &str) -> Result<Graph, ReadError> {
    let last = last.ok_or_else(|| ReadError::new("incremental sparse6 needs a graph before it"))?;
    check_letters(changes, "sparse6")?;
    let ends = last.edges().map(|edge| last.ends(edge).map(Vertex::index));
    let mut edges = BTreeSet::from_iter(ends.map(|[u, v]| (u.max(v), u.min(v))));
    for (low, high) in sparse_edges(last.vertex_count(), bits(changes.as_bytes()))? {
        if !edges.remove(&(high, low)) {
            edges.insert((high, low));
        }
    }
    Ok(Graph::new(last.vertex_count(), edges.into_iter().map(|(high, low)| (low, high)))?)
}

/// A run of sound graph6 lines, all for one number of vertices, which is below 63.
pub struct Graph6Lines {
    bytes: Vec<u8>,
    width: usize,
    first: usize,
    shard: [usize; 2],
}

impl Graph6Lines {
    pub(super) fn take(
        text: &mut TextReader,
        last: &mut Option<Graph>,
        first: usize,
        options: &ReadOptions,
    ) -> Option<Self> {
        let ready = text.ready();
        let order = usize::from(ready.first()?.checked_sub(63).filter(|&order| order < 63)?);
        let width = (order * order.saturating_sub(1) / 2).div_ceil(6) + 2;
        options.check_size(order, 6 * width).ok()?;
        let is_sound = |line: &&[u8]| {
            line[0] == ready[0]
                && line[width - 1] == b'\n'
                && line[..width - 1].iter().all(|letter| (63..127).contains(letter))
        };
        let bytes =
            ready[..width * ready.chunks_exact(width).take_while(is_sound).count()].to_vec();
        // One line may be all that there is, and a single graph is described in full.
        *last = Some(decode_line(bytes.rchunks(width).next().filter(|_| bytes.len() > width)?)?);
        text.skip(bytes.len(), bytes.len() / width);
        Some(Self { bytes, width, first, shard: options.shard })
    }

    pub(super) fn count(&self) -> usize {
        self.bytes.len() / self.width
    }

    /// Where the first line of this shard is, and how far the next.
    fn stride(&self) -> [usize; 2] {
        let [own, all] = [self.shard[0], self.shard[1].max(1)];
        [(own + all - self.first % all) % all, all]
    }

    /// The number of lines in this shard.
    pub fn len(&self) -> usize {
        self.count().saturating_sub(self.stride()[0]).div_ceil(self.stride()[1])
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// One of them, with its line break. Panics if there are not so many.
    pub fn get(&self, index: usize) -> &[u8] {
        let [first, step] = self.stride();
        &self.bytes[(first + index * step) * self.width..][..self.width]
    }

    /// The graph of one of them.
    pub fn graph(&self, index: usize) -> Option<Graph> {
        decode_line(self.get(index))
    }

    /// The same with no allocation: the neighbours of each vertex as bits, put into `rows`.
    pub fn adjacency<'a>(&self, index: usize, rows: &'a mut [u64; 64]) -> &'a [u64] {
        let line = self.get(index);
        let order = usize::from(line[0] - 63);
        let (mut letters, mut pending, mut count) = (line[1..].iter(), 0u128, 0);
        for high in 0..order {
            while count < high {
                pending |= u128::from(
                    (letters.next().map_or(0, |letter| letter - 63) << 2).reverse_bits(),
                ) << count;
                count += 6;
            }
            let mut lower = pending as u64 & ((1 << high) - 1);
            (rows[high], pending, count) = (lower, pending >> high, count - high);
            while lower != 0 {
                rows[lower.trailing_zeros() as usize] |= 1 << high;
                lower &= lower - 1;
            }
        }
        &rows[..order]
    }
}

fn decode_line(line: &[u8]) -> Option<Graph> {
    decode(std::str::from_utf8(line.trim_ascii_end()).ok()?, u64::MAX).ok()
}

fn check_letters(body: &str, name: &str) -> Result<(), ReadError> {
    body.chars().find(|&letter| !is_letter(letter)).map_or(Ok(()), |letter| {
        Err(ReadError::new(format_args!("{letter:?} is not a letter of {name}")))
    })
}

fn bits(letters: &[u8]) -> impl Iterator<Item = bool> {
    letters.iter().flat_map(|letter| (0..6).rev().map(move |k| (letter - 63) >> k & 1 == 1))
}

fn is_letter(letter: char) -> bool {
    ('?'..='~').contains(&letter)
}

pub(super) fn has_only_its_letters(line: &str) -> bool {
    line.strip_prefix([':', '&']).unwrap_or(line).chars().all(is_letter)
}

pub(super) fn is_valid(line: &str) -> bool {
    line.len() < 4096 && decode(line, DEFAULT_SIZE_LIMIT / 1000).is_ok()
}

fn decode(code: &str, limit: u64) -> Result<Graph, ReadError> {
    let (name, body) = match code.as_bytes().first() {
        Some(b':') => ("sparse6", &code[1..]),
        Some(b'&') => ("digraph6", &code[1..]),
        _ => ("graph6", code),
    };
    check_letters(body, name)?;
    let (skipped, length) = match body.as_bytes() {
        [b'~', b'~', ..] => (2, 6),
        [b'~', ..] => (1, 3),
        _ => (0, 1),
    };
    let Some((size, data)) = body.as_bytes()[skipped..].split_at_checked(length) else {
        return Err(ReadError::new(format_args!(
            "the {name} line is cut short in its number of vertices"
        )));
    };
    let order = size.iter().fold(0u128, |order, letter| order << 6 | u128::from(letter - 63));
    let pairs = match name {
        "graph6" => Some(order * order.saturating_sub(1) / 2),
        "digraph6" => Some(order * order),
        _ => None,
    };
    if let Some(needed) = pairs.map(|pairs| pairs.div_ceil(6)).filter(|&n| n != data.len() as u128)
    {
        let fault = if needed > data.len() as u128 { "cut short" } else { "too long" };
        if body.bytes().skip(1).all(|letter| letter.is_ascii_lowercase()) && body.len() > 2 {
            let word = crate::error::quoted(body);
            let cause = format_args!(
                "{word} is a single word: an edge needs two labels, and as {name} it is {fault}"
            );
            return Err(ReadError::new(cause));
        }
        return Err(ReadError::new(format_args!(
            "the {name} line is {fault}: {order} vertices need {needed} letters after the size, \
             and it has {}",
            data.len()
        )));
    }
    let most_edges = match pairs {
        Some(_) => data.iter().map(|letter| u128::from((letter - 63).count_ones())).sum(),
        None => 6 * data.len() as u128 / u128::from(130 - order.leading_zeros()),
    };
    check_size(order, most_edges, limit)?;
    let (n, bits) = (order as usize, bits(data));
    let graph = match name {
        "graph6" => Graph::new(n, chosen((1..n).flat_map(|j| (0..j).map(move |i| (i, j))), bits)),
        "digraph6" => Graph::new(n, chosen((0..n).flat_map(|i| (0..n).map(move |j| (i, j))), bits)),
        _ => Graph::new(n, sparse_edges(n, bits)?),
    };
    Ok(graph?)
}

fn chosen<T>(
    all: impl Iterator<Item = T>,
    bits: impl Iterator<Item = bool>,
) -> impl Iterator<Item = T> {
    all.zip(bits).filter_map(|(pair, bit)| bit.then_some(pair))
}

fn sparse_edges(
    n: usize,
    mut bits: impl Iterator<Item = bool>,
) -> Result<Vec<(usize, usize)>, ReadError> {
    if n == 1 {
        // nauty spends one zero on each loop, and networkx two. An even count is read as theirs.
        let zeros = bits.take_while(|bit| !bit).count();
        return Ok(vec![(0, 0); if zeros % 2 == 0 { zeros / 2 } else { zeros }]);
    }
    let width = usize::BITS - n.saturating_sub(1).leading_zeros();
    let (mut edges, mut v) = (Vec::new(), 0);
    while let Some(advance) = bits.next() {
        let record = bits.by_ref().take(width as usize);
        let (x, read) = record.fold((0, 0), |(x, read), bit| (x << 1 | usize::from(bit), read + 1));
        if read < width {
            // Padding is shorter than a letter, and all ones but perhaps its first bit.
            let is_padding = read < 5 && (x == (1 << read) - 1 || (x == 0 && !advance));
            let cut_short = || ReadError::new("the sparse6 line is cut short");
            return if is_padding { Ok(edges) } else { Err(cut_short()) };
        }
        v += usize::from(advance);
        if x > v {
            v = x;
        } else if v < n {
            edges.push((x, v));
        }
    }
    Ok(edges)
}
