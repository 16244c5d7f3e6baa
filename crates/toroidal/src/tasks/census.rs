//! The verdicts of many small graphs, with no allocation for each.

use rayon::prelude::*;
use toroidal_core::unstable::tiny_verdict;
use toroidal_core::{Control, Verdict};
use toroidal_io::Graph6Lines;

/// The verdict of each line, in order. For many small graphs this is much faster than
/// [`embed`](crate::embed). [`Reader::next_lines`](crate::io::Reader::next_lines) gives the lines.
pub fn census(lines: &Graph6Lines, control: &Control) -> Vec<Verdict> {
    let verdict = |rows: &mut [u64; 64], index| {
        tiny_verdict(lines.adjacency(index, rows)).unwrap_or_else(|| {
            let answer = lines.graph(index).and_then(|graph| graph.embed(control).ok());
            answer.map_or(Verdict::Unknown, |answer| answer.verdict())
        })
    };
    (0..lines.len()).into_par_iter().with_max_len(64).map_init(|| [0; 64], verdict).collect()
}
