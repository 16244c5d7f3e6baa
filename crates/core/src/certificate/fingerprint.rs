//! A 64-bit hash of all that the exact test looks at, by which a certificate knows its drawing.
//!
//! It guards against edits, not against forgery. It is a sum of one term for each vertex, edge and
//! bend, so the threads may add them up in any order.

use rayon::prelude::*;

use crate::graph::PARALLEL_RUN;
use crate::{Drawing, Edge, Point, Vertex, Wrap};

/// Hashes a few words, with SplitMix64's mixing function.
#[inline]
fn hash<const N: usize>(words: [u64; N]) -> u64 {
    words.into_iter().fold(N as u64, |state, word| {
        let z = (state ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    })
}

fn sum(count: usize, term: impl Fn(usize) -> u64 + Sync + Send) -> u64 {
    (0..count).into_par_iter().with_min_len(PARALLEL_RUN).map(term).reduce(|| 0, u64::wrapping_add)
}

pub(super) fn fingerprint(drawing: &Drawing) -> u64 {
    let graph = drawing.graph();
    let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
    let point = |key: u64, [x, y]: Point| hash([key, x.to_bits(), y.to_bits()]);
    let vertices =
        sum(graph.vertex_count(), |v| point(v as u64, drawing.positions()[Vertex::new(v)]));
    let edges = sum(graph.edge_count(), |index| {
        let [u, v] = graph.ends(Edge::new(index));
        let Wrap(a, b) = drawing.wraps()[Edge::new(index)];
        hash([index as u64, pair(u.0, v.0), pair(a as u32, b as u32)])
    });
    let bends = drawing.bent_edges().flat_map(|edge| {
        (0..).zip(drawing.bends(edge)).map(move |(index, &bend)| point(pair(edge.0, index), bend))
    });
    hash([vertices, edges, bends.fold(0, u64::wrapping_add)])
}
