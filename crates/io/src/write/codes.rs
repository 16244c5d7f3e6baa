//! graph6, digraph6, sparse6 and planar_code.

use std::io::{self, Write};

use toroidal_core::Setting::Simplify;
use toroidal_core::{Dart, Map, Subject, Table, Vertex};

use crate::FileKind;
use crate::sparse6::size_field;

/// graph6 and digraph6 spend a bit on every pair. So many make a line of 256 MiB.
const MOST_PAIRS: u64 = 6 << 28;

/// In digraph6, an edge with no direction is two arcs.
pub(super) fn write_matrix(
    subject: &Subject,
    kind: FileKind,
    mut out: impl Write,
) -> io::Result<()> {
    let (graph, is_square) = (&subject.graph, kind == FileKind::Digraph6);
    let count = graph.vertex_count() as u64;
    let pairs = if is_square { count * count } else { count * count.saturating_sub(1) / 2 };
    if pairs > MOST_PAIRS {
        return Err(
            kind.cannot_hold(&format!("{count} vertices in less than 256 MiB; use .s6 or .edges"))
        );
    }
    let mut letters = vec![0u8; pairs.div_ceil(6) as usize];
    let is_written = |dart: &Dart| {
        dart.is_forward()
            || (is_square && !subject.is_directed && graph.tail(*dart) != graph.head(*dart))
    };
    for [u, v] in graph
        .darts()
        .filter(is_written)
        .map(|dart| [graph.tail(dart), graph.head(dart)].map(|v| u64::from(v.0)))
    {
        let place =
            if is_square { u * count + v } else { u.max(v) * (u.max(v) - 1) / 2 + u.min(v) };
        let (letter, bit) = (&mut letters[(place / 6) as usize], 32 >> (place % 6));
        if *letter & bit != 0 {
            return Err(kind.cannot_hold(&format!("parallel arcs; drop them with {Simplify}")));
        }
        *letter |= bit;
    }
    letters.iter_mut().for_each(|letter| *letter += 63);
    [if is_square { &b"&"[..] } else { b"" }, &size_field(graph.vertex_count()), &letters, b"\n"]
        .iter()
        .try_for_each(|part| out.write_all(part))
}

/// planar_code has one byte for each number, up to so many vertices.
pub(super) const MOST_IN_BYTES: usize = 252;
/// The header of planar_code that names no order of bytes. Sage reads no other. Under it, numbers of two
/// bytes are big-endian.
pub(crate) const PLAIN_HEADER: &[u8] = b">>planar_code<<";

/// Clockwise. Each list starts at the mate of the earliest end at its lowest neighbour, as plantri's do.
pub(super) fn write_planar(map: &Map, is_big_endian: bool, mut out: impl Write) -> io::Result<()> {
    let in_order = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
    let graph = map.graph();
    let count = graph.vertex_count();
    if !(1..=u16::MAX.into()).contains(&count) {
        return Err(FileKind::PlanarCode.cannot_hold(&format!("{count} vertices, only 1 to 65535")));
    }
    let (mut starts, mut numbers): (Table<Vertex, Option<Dart>>, _) =
        (Table::filled(count, None), vec![count as u16]);
    for v in graph.vertices() {
        let start = starts[v].or(graph.darts_at(v).first().copied());
        for dart in std::iter::successors(start, |&dart| Some(map.previous_around(dart)))
            .take(graph.degree(v))
        {
            starts[graph.head(dart)].get_or_insert(dart.twin());
            numbers.push(graph.head(dart).0 as u16 + 1);
        }
        numbers.push(0);
    }
    let bytes = match count {
        ..=MOST_IN_BYTES => Vec::from_iter(numbers.iter().map(|&number| number as u8)),
        _ => std::iter::once(0).chain(numbers.into_iter().flat_map(in_order)).collect(),
    };
    out.write_all(&bytes)
}
