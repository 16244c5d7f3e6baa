//! Encodes sparse6. The writers use it, and so do the readers, for the record of a graph that has none.

use toroidal_core::{Graph, Vertex};

pub(crate) fn size_field(count: usize) -> Vec<u8> {
    let (marks, letters) = match count {
        0..63 => (0, 1),
        63..258_048 => (1, 3),
        _ => (2, 6),
    };
    let digits = (0..letters).rev().map(|place| (count as u64 >> (6 * place) & 63) as u8 + 63);
    std::iter::repeat_n(b'~', marks).chain(digits).collect()
}

/// One line, with its line break.
pub(crate) fn sparse6(graph: &Graph) -> Vec<u8> {
    let count = graph.vertex_count();
    // With one vertex nauty's width is 0, but this is the form that we and networkx read back.
    let width = (usize::BITS - count.saturating_sub(1).leading_zeros()).max(1) as usize;
    let ends = graph.edges().map(|edge| graph.ends(edge).map(Vertex::index));
    let mut edges = Vec::from_iter(ends.map(|[u, v]| (u.max(v), u.min(v))));
    edges.sort_unstable();
    let (mut line, mut pending, mut length, mut at) =
        ([&b":"[..], &size_field(count)].concat(), 0u64, 0, 0);
    let mut push = |bits: usize, more: usize| {
        (pending, length) = (pending << more | bits as u64, length + more);
        while length >= 6 {
            length -= 6;
            line.push((pending >> length & 63) as u8 + 63);
        }
        (6 - length) % 6
    };
    let mut missing = 0;
    for (high, low) in edges {
        if high > at + 1 {
            push(1 << width | high, width + 1);
        }
        (missing, at) = (push(usize::from(high == at + 1) << width | low, width + 1), high);
    }
    // Padding of ones alone would here read as a loop at the last vertex.
    let needs_zero = missing > width && count == 1 << width && at + 2 == count;
    push((1 << (missing - usize::from(needs_zero))) - 1, missing);
    line.push(b'\n');
    line
}
