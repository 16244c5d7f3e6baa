//! Both planes in memory. Each row is written by one thread alone, from the plane that none writes.

use rayon::prelude::*;
use toroidal_core::{Control, Stopped};

use super::{Gain, Planes, Rows};
use crate::{Halt, SAMPLES};

/// One task takes rows of about so many words together.
const WORDS_IN_TASK: usize = 1 << 15;

/// The two planes of a search.
pub struct InMemory<'a> {
    rows: &'a Rows<'a>,
    /// The present layer, perhaps with bits of earlier ones.
    pub(crate) current: Vec<u64>,
    behind: Vec<u64>,
    /// Whether each row has a bit of the present layer.
    pub(crate) is_busy: Vec<bool>,
    /// For each row, the number of its elements that have not been reached.
    unseen: Vec<u32>,
    samples: Vec<u64>,
}

impl<'a> InMemory<'a> {
    /// At layer 0.
    pub fn new(rows: &'a Rows<'a>) -> Self {
        let layout = rows.layout;
        let plane = || vec![0; layout.row_count * layout.row_words];
        let (is_busy, unseen) =
            (vec![false; layout.row_count], vec![layout.row_size() as u32; layout.row_count]);
        let samples = layout.start.iter().copied().take(SAMPLES).collect();
        let mut own = Self { rows, current: plane(), behind: plane(), is_busy, unseen, samples };
        for (word, bit) in layout.start.iter().map(|bit| ((bit / 64) as usize, bit % 64)) {
            own.current[word] |= 1 << bit;
            own.is_busy[word / layout.row_words] = true;
            own.unseen[word / layout.row_words] -= 1;
        }
        own
    }
}

impl Planes for InMemory<'_> {
    fn advance(&mut self, control: &Control) -> Result<u64, Halt> {
        let Self { rows, current, behind, is_busy, unseen, .. } = self;
        let words = rows.layout.row_words;
        let (in_task, mut will_be_busy) =
            (WORDS_IN_TASK.div_ceil(words), vec![false; is_busy.len()]);
        let tasks = (
            behind.par_chunks_mut(in_task * words),
            unseen.par_chunks_mut(in_task),
            will_be_busy.par_chunks_mut(in_task),
        );
        let gains = tasks.into_par_iter().with_max_len(1).enumerate().map(
            |(task, (behind, unseen, will_be_busy))| {
                control.check()?;
                let (mut gain, mut scratch) = (Gain::default(), vec![0; words]);
                let layer =
                    (|row: usize| &current[row * words..][..words], |row: usize| is_busy[row]);
                for (index, behind) in behind.chunks_mut(words).enumerate() {
                    if unseen[index] > 0 {
                        let count = rows.advance(
                            task * in_task + index,
                            layer,
                            behind,
                            &mut scratch,
                            &mut gain,
                        );
                        unseen[index] -= count;
                        will_be_busy[index] = count > 0;
                    }
                }
                Ok::<_, Stopped>(gain)
            },
        );
        let gain = gains.try_reduce(Gain::default, |first, second| Ok(first.and(second)))?;
        if gain.count > 0 {
            std::mem::swap(current, behind);
            (self.is_busy, self.samples) = (will_be_busy, gain.samples);
        }
        Ok(gain.count)
    }

    fn samples(&mut self) -> Result<Vec<u64>, Halt> {
        Ok(self.samples.clone())
    }
}
