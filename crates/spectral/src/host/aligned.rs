//! Rows of N numbers, aligned so that a row of 64 bytes lies in one cache line and not in two.

use std::ops::{Deref, DerefMut};

use crate::parallel::update;

const CACHE_LINE: usize = 64;

#[derive(Default)]
pub(crate) struct Aligned<T, const N: usize> {
    numbers: Vec<T>,
    skipped: usize,
}

impl<T: Copy + Default + Send + Sync, const N: usize> Aligned<T, N> {
    pub(crate) fn from_fn(rows: usize, row: impl Fn(usize) -> [T; N] + Sync) -> Self {
        let mut numbers = vec![T::default(); rows * N + CACHE_LINE];
        let skipped = numbers.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
        numbers.truncate(skipped + rows * N);
        let mut panel = Self { numbers, skipped };
        update(
            &mut panel,
            #[inline(always)]
            |i, _| row(i),
        );
        panel
    }

    /// The zeros are written, since a page that is read first must be faulted in twice.
    pub(crate) fn zeros(rows: usize) -> Self {
        Self::from_fn(rows, |_| [T::default(); N])
    }
}

impl<T, const N: usize> Deref for Aligned<T, N> {
    type Target = [[T; N]];

    #[inline(always)]
    fn deref(&self) -> &[[T; N]] {
        self.numbers[self.skipped..].as_chunks().0
    }
}

impl<T, const N: usize> DerefMut for Aligned<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [[T; N]] {
        self.numbers[self.skipped..].as_chunks_mut().0
    }
}
