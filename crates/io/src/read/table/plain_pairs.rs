//! The quick way through an edge list: lines of just two plain numbers or words, as large files have them.

use rayon::prelude::*;

use super::rows::Rows;
use crate::read::builder::Builder;
use crate::read::names::TABLE_LIMIT;

/// The bytes that one thread takes at a time, and the most such parts at once.
const PART: usize = 1 << 17;
const MOST_PARTS: usize = 32;
/// So many lines of words are looked up at once.
const WORD_LINES: usize = 1024;

/// Adds the edges of such lines, up to the first line of another kind, or until there are `most`.
pub(super) fn take(rows: &mut Rows, graph: &mut Builder, most: usize) {
    let separator = rows.separator().unwrap_or(' ') as u8;
    take_numbers(rows, graph, separator, most);
    take_words(rows, graph, separator, most);
}

fn take_words(rows: &mut Rows, graph: &mut Builder, separator: u8, most: usize) {
    let mut labels = Vec::new();
    // Numbers have the quicker way.
    while graph.edges.len() <= most && pair(rows.rest().as_bytes(), separator).is_none() {
        labels.clear();
        while labels.len() < 2 * WORD_LINES
            && let Some((u, rest)) = word(rows.rest(), separator)
            && let Some((v, _)) = word(rest, b'\n')
        {
            labels.extend([u, v]);
            (rows.position, rows.line) = (rows.position + u.len() + v.len() + 2, rows.line + 1);
        }
        graph.edges.extend(graph.ids.index_all(&labels).as_chunks().0);
        if labels.len() < 2 * WORD_LINES {
            return;
        }
    }
}

/// The word that `text` begins with, if `end` follows it, and what follows that.
#[inline]
fn word(text: &str, end: u8) -> Option<(&str, &str)> {
    let bytes = text.as_bytes();
    let length = bytes
        .iter()
        .position(|byte| !(byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-')))?;
    (bytes[0].is_ascii_alphanumeric() && bytes[length] == end)
        .then(|| (&text[..length], &text[length + 1..]))
}

fn take_numbers(rows: &mut Rows, graph: &mut Builder, separator: u8, most: usize) {
    // What lies beyond an odd line is parsed in vain, so the number of parts grows from one.
    let mut part_count = 1;
    while graph.edges.len() <= most && pair(rows.rest().as_bytes(), separator).is_some() {
        let mut rest = rows.rest().as_bytes();
        let parts = Vec::from_iter((0..part_count).filter_map(|_| {
            let beyond = rest.get(PART..).and_then(|beyond| memchr::memchr(b'\n', beyond));
            rest.split_off(..beyond.map_or(rest.len(), |end| PART + end + 1))
        }));
        let parse = |part: &&[u8]| pairs(part, separator);
        let parsed: Vec<_> = if part_count == 1 {
            parts.iter().map(parse).collect()
        } else {
            parts.par_iter().map(parse).collect()
        };
        for (part, (mut pairs, length)) in parts.iter().zip(parsed) {
            // Looked up together, so that the cache misses overlap.
            graph.ids.index_numbers(pairs.as_flattened_mut());
            (rows.position, rows.line) = (rows.position + length, rows.line + pairs.len());
            graph.edges.append(&mut pairs);
            if length < part.len() {
                return;
            }
        }
        part_count = MOST_PARTS.min(2 * part_count);
    }
}

/// The pairs that `bytes` begin with, and their length.
fn pairs(bytes: &[u8], separator: u8) -> (Vec<[u32; 2]>, usize) {
    let (mut pairs, mut length) = (Vec::new(), 0);
    while let Some((ends, line)) = pair(&bytes[length..], separator) {
        pairs.push(ends);
        length += line;
    }
    (pairs, length)
}

#[inline]
fn pair(bytes: &[u8], separator: u8) -> Option<([u32; 2], usize)> {
    let (u, middle) = number(bytes, separator)?;
    let (v, rest) = number(&bytes[middle..], b'\n')?;
    Some(([u, v], middle + rest))
}

/// The number that `bytes` begin with, if `end` follows it, and the length of both.
#[inline]
fn number(bytes: &[u8], end: u8) -> Option<(u32, usize)> {
    // Eight bytes are handled as one word, in which the first is the lowest.
    const EACH: u64 = 0x0101_0101_0101_0101;
    let padded = || std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
    let word = u64::from_le_bytes(bytes.first_chunk().copied().unwrap_or_else(padded))
        ^ (u64::from(b'0') * EACH);
    let above_nine = (word.wrapping_add(6 * EACH) | word) & (0xf0 * EACH);
    let count = above_nine.trailing_zeros() as usize / 8;
    (count > 0 && *bytes.get(count)? == end && (bytes[0] != b'0' || count == 1)).then_some(())?;
    // Neighbouring digits are joined to numbers of two digits, those to four, and those to eight.
    let digits = word << (64 - 8 * count);
    let twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    let value = (fours.wrapping_mul(10_000) + (fours >> 32)) as u32;
    ((value as usize) < TABLE_LIMIT).then_some((value, count + 1))
}
