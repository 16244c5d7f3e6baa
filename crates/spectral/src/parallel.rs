//! Loops over many rows, on all threads and with the widest vector instructions that the CPU has.
//!
//! Rows are cut into fixed chunks, so no result depends on the number of threads.

use std::ops::Range;

use rayon::prelude::*;

/// The rows that one thread takes at a time.
pub(crate) const CHUNK: usize = 2048;
/// Up to this many rows, waking other threads costs more than it saves.
const SERIAL: usize = 4 * CHUNK;

/// Runs `work`, compiled for the best instructions found at run time. Only what is inlined gains.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

/// Replaces each element by a function of its index and its old value.
#[inline(always)]
pub(crate) fn update<T: Send + Copy>(values: &mut [T], new: impl Fn(usize, T) -> T + Sync) {
    fill(
        values,
        #[inline(always)]
        |first, part| {
            for (offset, value) in part.iter_mut().enumerate() {
                *value = new(first + offset, *value);
            }
        },
    );
}

/// Gives `work` all of `values`, in parts, each with the index of its first element.
#[inline(always)]
pub(crate) fn fill<T: Send>(values: &mut [T], work: impl Fn(usize, &mut [T]) + Sync) {
    let run = |(chunk, part): (usize, &mut [T])| {
        vectorised(
            #[inline(always)]
            || work(chunk * CHUNK, part),
        )
    };
    if values.len() <= SERIAL {
        run((0, values));
    } else {
        values.par_chunks_mut(CHUNK).enumerate().for_each(run);
    }
}

/// The result of `work` for each chunk of `0..count`, in order.
pub(crate) fn chunks<T: Send>(count: usize, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
    chunks_of(count, CHUNK, work)
}

/// The same, for chunks of this `length`.
pub(crate) fn chunks_of<T: Send>(
    count: usize,
    length: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let run = |start: usize| work(start..count.min(start + length));
    if count <= SERIAL {
        (0..count).step_by(length).map(run).collect()
    } else {
        (0..count).into_par_iter().step_by(length).map(run).collect()
    }
}

/// Has the processor fetch what is at `address`, which need not be valid.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has this instruction, and it reads nothing that the program can see.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
}
