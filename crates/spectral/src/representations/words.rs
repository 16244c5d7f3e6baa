//! Permutations as words in the exchanges of neighbours, and matrices as the letters of words.

use fastrand::Rng;
use toroidal_core::backend::{Level, Rows};
use toroidal_core::unstable::Element;

/// Letter i exchanges the points i and i + 1.
pub(super) type Word = Vec<u8>;

/// The search for an order of the points compares at most about so many pairs of them.
const MOST_COMPARISONS: usize = 10_000_000;

/// The exchanges that sort the `images` by insertion. A reversal's word then begins with that of a shorter one.
fn word_of(mut images: Vec<u32>) -> Word {
    let mut word = Vec::new();
    for next in 1..images.len() {
        for at in (0..next).rev() {
            if images[at] < images[at + 1] {
                break;
            }
            images.swap(at, at + 1);
            word.push(at as u8);
        }
    }
    word
}

/// The images of `step`, once the points stand in this `order`.
fn renamed(step: &Element, order: &[u32]) -> Vec<u32> {
    let mut place = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&point, at)| place[point as usize] = at);
    order.iter().map(|&point| place[step[point as usize] as usize]).collect()
}

/// Each word, but for the word before it if it begins with that. The flag tells whether it does.
pub(super) fn remainders(words: &[Word]) -> impl Iterator<Item = (&[u8], bool)> {
    words.iter().enumerate().map(|(index, word)| {
        let rest = index.checked_sub(1).and_then(|before| word.strip_prefix(&words[before][..]));
        (rest.unwrap_or(word), rest.is_some())
    })
}

/// Sorted words for the `steps`. Renaming the points changes no eigenvalue, so annealing seeks the names that make the
/// words shortest. It makes about as many comparisons as the blocks have `rows`, a hundred times over.
pub(super) fn short_words(steps: &[Element], rows: usize) -> Vec<Word> {
    let count = steps.first().map_or(0, Vec::len);
    let inversions = |images: Vec<u32>| -> usize {
        (1..count).map(|at| images[..at].iter().filter(|&&own| own > images[at]).count()).sum()
    };
    let length = |order: &[u32]| {
        steps.iter().map(|step| inversions(renamed(step, order))).sum::<usize>() as f64
    };
    let given = Vec::from_iter(0..count as u32);
    let (mut now, mut rng) = ((length(&given), given.clone()), Rng::with_seed(0));
    let (mut best, tries) =
        (now.clone(), MOST_COMPARISONS.min(100 * rows) / (steps.len() * count * count).max(1));
    for done in 0..tries {
        let (mut order, [a, b]) = (now.1.clone(), [rng.usize(..count), rng.usize(..count)]);
        let span = &mut order[a.min(b)..=a.max(b)];
        match rng.u8(..3) {
            0 => span.reverse(),
            1 => span.swap(0, span.len() - 1),
            _ => span.rotate_left(rng.usize(..span.len())),
        }
        let (own, heat) = (length(&order), 0.05 * now.0 * (1.0 - done as f64 / tries as f64));
        if own <= now.0 - heat * rng.f64().ln() {
            now = (own, order);
        }
        if now.0 < best.0 {
            best = now.clone();
        }
    }
    let words = |order: Vec<u32>| {
        let mut words = Vec::from_iter(steps.iter().map(|step| word_of(renamed(step, &order))));
        words.sort_unstable();
        words
    };
    let mirrored = best.1.iter().rev().copied().collect();
    let letters = |words: &Vec<Word>| remainders(words).map(|own| own.0.len()).sum::<usize>();
    [given, best.1, mirrored].map(words).into_iter().min_by_key(letters).unwrap_or_default()
}

/// The matrix with these `rows` of columns and entries, in the form that a device takes.
pub(super) fn level_of(
    rows: impl Iterator<Item = impl IntoIterator<Item = (usize, f64)>>,
) -> Level {
    let (mut couplings, mut row_sums) = (Rows { starts: vec![0], ..Rows::default() }, Vec::new());
    for (i, row) in rows.enumerate() {
        let mut row = Vec::from_iter(row);
        row_sums.push(row.iter().map(|entry| entry.1).sum());
        row.sort_unstable_by_key(|entry| entry.0);
        for (j, value) in row.into_iter().filter(|entry| entry.0 != i) {
            couplings.columns.push(j as u32);
            couplings.values.push(value as f32);
        }
        couplings.starts.push(couplings.columns.len() as u32);
    }
    Level { couplings, scales: vec![1.0; row_sums.len()], row_sums, ..Level::default() }
}
