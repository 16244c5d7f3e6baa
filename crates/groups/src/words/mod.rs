//! A word in the generators for a given element: a shortest one where that can be proved, and otherwise a short one.

pub(crate) mod distance_table;
mod meeting;
pub(crate) mod short_words;

use toroidal_core::Control;
use toroidal_core::unstable::not_in_group;

use crate::rows::Layout;
use crate::sorted_layers::{Key, with_key_type};
use crate::{Halt, SchreierGraph};
use meeting::Meeting;

/// So many keys of one word are tried before anything else.
const QUICK: u64 = 200_000;
/// With no time limit, a search ends after so many keys of one word, and no larger group gets a table.
const MOST_KEYS: u64 = 32_000_000;
const MOST_TABLED: u128 = 10_000_000_000;
/// A key costs about as much time as so many elements of a table.
const ELEMENTS_FOR_KEY: u64 = 100;

/// What a search for a word may spend.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// In bytes.
    pub memory: u64,
    /// Whether it goes on until it is stopped, or the memory is full.
    pub is_patient: bool,
    /// Of its random choices.
    pub seed: u64,
}

/// The best that was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    /// Generators by their numbers from 1, negative for an inverse. Their product has been checked.
    pub steps: Option<Vec<i32>>,
    /// No word is shorter than this.
    pub lower_bound: usize,
}

/// A word that takes the first vertex of `graph` where `element` does. Fails if there is proof that there is none.
pub fn word(
    graph: &SchreierGraph,
    element: &[u32],
    budget: Budget,
    control: &Control,
) -> Result<Found, Halt> {
    let arithmetic = &graph.arithmetic;
    if graph.chain.as_ref().is_some_and(|chain| !chain.contains(0, element)) {
        return Err(not_in_group(&arithmetic.text(element)).into());
    }
    let (word, lower_bound) =
        with_key_type!(graph, K => search::<K>(graph, element, budget, control))?;
    let times = |g: Vec<u32>, &step: &usize| arithmetic.product(&g, &graph.steps[step].element);
    if word.as_ref().is_some_and(|word| {
        graph.key(&word.iter().fold(arithmetic.identity(), times)) != graph.key(element)
    }) {
        return Err(Halt::failed("the word that was found has failed its check"));
    }
    let steps = word.map(|word| word.into_iter().map(|step| graph.steps[step].number).collect());
    Ok(Found { steps, lower_bound })
}

/// The word as indices of steps, and the lower bound.
fn search<K: Key>(
    graph: &SchreierGraph,
    element: &[u32],
    budget: Budget,
    control: &Control,
) -> Result<(Option<Vec<usize>>, usize), Halt> {
    let shortest = |word: Vec<usize>| Ok((Some(word.clone()), word.len()));
    let words = graph.key_words() as u64;
    let mut meeting = Meeting::<K>::new(graph, element, budget.memory);
    if let Some(word) = meeting.run(QUICK / words, usize::MAX, control)? {
        return shortest(word);
    }
    let short = short_words::short_word(graph, element, budget, control);
    let length = short.as_ref().map_or(usize::MAX, Vec::len);

    let fits = |layout: &Layout| 4 * layout.plane_bytes() + layout.table_bytes() <= budget.memory;
    let order = graph
        .order()
        .filter(|&order| (budget.is_patient || order <= MOST_TABLED) && !graph.is_directed());
    let layout = order.and_then(|_| Layout::new(graph, control)).filter(fits);
    let most_keys = match (&layout, order) {
        (Some(_), Some(order)) => order as u64 / ELEMENTS_FOR_KEY,
        _ if budget.is_patient => u64::MAX,
        _ => MOST_KEYS / words,
    };
    if let Some(word) = meeting.run(most_keys, length, control)? {
        return shortest(word);
    }
    let mut lower_bound = meeting.lower_bound();
    drop(meeting);
    if let Some(layout) = layout.filter(|_| lower_bound < length) {
        match distance_table::shortest_word(graph, &layout, element, control) {
            Ok(word) => return shortest(word),
            Err(reached) => lower_bound = lower_bound.max(reached),
        }
    }
    Ok((short, lower_bound))
}
