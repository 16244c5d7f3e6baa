//! The verdicts of many small graphs, with no allocation for each.

use rayon::prelude::*;
use toroidal_core::unstable::{TINY, tiny_verdicts};
use toroidal_core::{Control, Verdict};
use toroidal_io::Graph6Lines;

/// One thread takes so many lines at a time. Neighbouring lines often share most of their work.
const RUN: usize = 256;

/// The verdict of each line, in order. For many small graphs this is much faster than
/// [`embed`](crate::embed). [`Reader::next_lines`](crate::io::Reader::next_lines) gives the lines.
pub fn census(lines: &Graph6Lines, control: &Control) -> Vec<Verdict> {
    let order = if lines.is_empty() { 0 } else { lines.adjacency(0, &mut [0; 64]).len() };
    let by_search = |index| {
        let answer = lines.graph(index).and_then(|graph| graph.embed(control).ok());
        answer.map_or(Verdict::Unknown, |answer| answer.verdict())
    };
    if order > TINY {
        return (0..lines.len()).into_par_iter().with_max_len(64).map(by_search).collect();
    }
    let decide = |(run, verdicts): (usize, &mut [Verdict])| {
        let (indices, mut rows) = (run * RUN..run * RUN + verdicts.len(), [0; 64]);
        let graphs = Vec::from_iter(indices.clone().map(|index| {
            lines.adjacency(index, &mut rows);
            std::array::from_fn(|v| rows[v] as u16)
        }));
        for ((verdict, known), index) in
            verdicts.iter_mut().zip(tiny_verdicts(order, &graphs)).zip(indices)
        {
            *verdict = known.unwrap_or_else(|| by_search(index));
        }
    };
    let mut verdicts = vec![Verdict::Unknown; lines.len()];
    verdicts.par_chunks_mut(RUN).with_max_len(1).enumerate().for_each(decide);
    verdicts
}
