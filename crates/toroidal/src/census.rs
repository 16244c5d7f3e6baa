//! The verdicts of many small graphs, with no allocation for each.

use rayon::prelude::*;
use toroidal_core::unstable::tiny_verdict;
use toroidal_core::{Control, Verdict};
use toroidal_io::Lines;

/// The verdict of each line, in order.
#[doc(hidden)]
pub fn census(lines: &Lines, control: &Control) -> Vec<Verdict> {
    let verdict = |rows: &mut [u64; 64], index| {
        let order = Lines::rows(lines.get(index), rows);
        tiny_verdict(&rows[..order]).unwrap_or_else(|| {
            let answer = Lines::graph(lines.get(index)).and_then(|graph| graph.embed(control).ok());
            answer.map_or(Verdict::Unknown, |answer| answer.verdict())
        })
    };
    (0..lines.len()).into_par_iter().with_max_len(64).map_init(|| [0; 64], verdict).collect()
}
