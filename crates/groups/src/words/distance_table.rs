//! Shortest words from a table of the distance of every element, modulo 3.
//!
//! The neighbours of an element at distance d are at d − 1, d or d + 1, so two bits tell which of them is nearer.

use rayon::prelude::*;
use toroidal_core::Control;

use crate::SchreierGraph;
use crate::rows::{InMemory, Kernel, Layout, Planes, Rows};

/// A shortest word for `element`, in a graph that is not directed. If the search is stopped, the error is a lower
/// bound on its length.
pub(crate) fn shortest_word(
    graph: &SchreierGraph,
    layout: &Layout,
    element: &[u32],
    control: &Control,
) -> Result<Vec<usize>, usize> {
    let rows = Rows::new(layout, Kernel::Fastest, control).map_err(|_| 0usize)?;
    let (mut planes, words) = (InMemory::new(&rows), layout.row_words);
    // Each pair of words holds the two bits of a mark, which is 0 until the element is reached.
    let mut table = vec![[0u64; 2]; planes.current.len()];
    let mark = |distance: usize| distance as u64 % 3 + 1;
    let mark_of = |table: &[[u64; 2]], element: &[u32]| {
        let bit = layout.bit(element);
        let [low, high] = table[(bit / 64) as usize].map(|word| word >> (bit % 64) & 1);
        low + 2 * high
    };
    let (mut distance, mut seen) = (0, 0);
    loop {
        let masks = [1, 2].map(|bit| if mark(distance) & bit == 0 { 0 } else { u64::MAX });
        let all = (table.par_chunks_mut(words), planes.current.par_chunks(words), &planes.is_busy)
            .into_par_iter();
        all.filter(|(.., is_busy)| **is_busy).for_each(|(marks, layer, _)| {
            marks
                .iter_mut()
                .zip(layer)
                .for_each(|(own, new)| *own = [0, 1].map(|bit| own[bit] | new & masks[bit]));
        });
        if mark_of(&table, element) != 0 {
            break;
        }
        distance += 1;
        seen += planes.advance(control).ok().filter(|&count| count > 0).ok_or(distance)?;
        control.report(
            "table of distances",
            Some(seen as f64 / (layout.row_count * layout.row_size()) as f64),
        );
    }
    let (arithmetic, mut at, mut word) = (&graph.arithmetic, element.to_vec(), Vec::new());
    for nearer in (0..distance).rev() {
        let before = graph
            .steps
            .iter()
            .map(|step| arithmetic.product(&at, &arithmetic.inverse(&step.element)));
        let (step, earlier) = before
            .enumerate()
            .find(|(_, own)| mark_of(&table, own) == mark(nearer))
            .ok_or(distance)?;
        word.push(step);
        at = earlier;
    }
    word.reverse();
    Ok(word)
}
