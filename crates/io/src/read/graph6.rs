//! McKay's graph6, sparse6 and digraph6: one graph on each line, six bits in each letter.

use toroidal_core::{DEFAULT_SIZE_LIMIT, Graph, Subject, check_size};

use super::text::Text;
use crate::ReadError;

const HEADERS: [&str; 3] = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];

pub(super) fn read(text: &mut Text, limit: u64) -> Result<Option<Subject>, ReadError> {
    while let Some((number, line)) = text.next_content()? {
        let code = HEADERS.iter().find_map(|header| line.strip_prefix(header)).unwrap_or(&line);
        if !code.is_empty() {
            let graph = decode(code, limit).map_err(|cause| ReadError::at(number, cause))?;
            return Ok(Some(graph.into()));
        }
    }
    Ok(None)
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

fn decode(code: &str, limit: u64) -> Result<Graph, String> {
    let (name, body) = match code.as_bytes().first() {
        Some(b':') => ("sparse6", &code[1..]),
        Some(b'&') => ("digraph6", &code[1..]),
        Some(b';') => return Err("incremental sparse6 is not read; expand it with copyg".into()),
        _ => ("graph6", code),
    };
    if let Some(letter) = body.chars().find(|&letter| !is_letter(letter)) {
        return Err(format!("{letter:?} is not a letter of {name}"));
    }
    let (skipped, length) = match body.as_bytes() {
        [b'~', b'~', ..] => (2, 6),
        [b'~', ..] => (1, 3),
        _ => (0, 1),
    };
    let Some((size, data)) = body.as_bytes()[skipped..].split_at_checked(length) else {
        return Err(format!("the {name} line is cut short in its number of vertices"));
    };
    let order = size.iter().fold(0u128, |order, letter| order << 6 | u128::from(letter - 63));
    let bits = match name {
        "graph6" => Some(order * order.saturating_sub(1) / 2),
        "digraph6" => Some(order * order),
        _ => None,
    };
    if let Some(needed) = bits.map(|bits| bits.div_ceil(6)).filter(|&n| n != data.len() as u128) {
        let fault = if needed > data.len() as u128 { "cut short" } else { "too long" };
        return Err(format!(
            "the {name} line is {fault}: {order} vertices need {needed} letters after the size, \
             and it has {}",
            data.len()
        ));
    }
    check_size(order, 0, limit).map_err(|error| error.to_string())?;
    let n = order as usize;
    let bits =
        data.iter().flat_map(|letter| (0..6).rev().map(move |k| (letter - 63) >> k & 1 == 1));
    let graph = match name {
        "graph6" => Graph::new(n, chosen((1..n).flat_map(|j| (0..j).map(move |i| (i, j))), bits)),
        "digraph6" => Graph::new(n, chosen((0..n).flat_map(|i| (0..n).map(move |j| (i, j))), bits)),
        _ => Graph::new(n, sparse_edges(n, bits)?),
    };
    graph.map_err(|error| error.to_string())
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
) -> Result<Vec<(usize, usize)>, String> {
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
            return if is_padding {
                Ok(edges)
            } else {
                Err("the sparse6 line is cut short".into())
            };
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
