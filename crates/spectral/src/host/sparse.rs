//! The steps that work row by row: the twin of `step.wgsl`.

use toroidal_core::backend::{LANES, Level, Rows, Step, noise};

use super::real::rounded;
use super::{Host, Real, row_of};
use crate::parallel::{prefetch, update};

/// A row is fetched so many steps before it is read.
const AHEAD: usize = 32;

impl<T: Real, const N: usize> Host<'_, T, N> {
    pub(super) fn step(&self, level: &Level, step: Step, out: &mut [[T; N]]) {
        let rows = |panel| &self.panels[&panel][..];
        let scale = |i: usize| <T as From<f32>>::from(level.scales[i]);
        let zero = [T::default(); N];
        match step {
            Step::Fill { keep, gain, offset, seed } => {
                let [keep, gain, offset] = [keep, gain, offset].map(rounded::<T, N>);
                update(
                    out,
                    #[inline(always)]
                    |i, old| {
                        let random =
                            |j: usize| <T as From<f32>>::from(noise(seed, i as u32, j as u32));
                        row_of(|j| keep[j] * old[j] + gain[j] * random(j) + offset[j])
                    },
                );
            }
            Step::Add { keep, gain, from, is_scaled } => {
                let keeps = keep != [0.0; LANES];
                let (from, [keep, gain]) = (rows(from), [keep, gain].map(rounded::<T, N>));
                update(
                    out,
                    #[inline(always)]
                    |i, old| {
                        let (own, old) = (from[i], if keeps { old } else { zero });
                        let scale = if is_scaled { scale(i) } else { T::rounded(1.0) };
                        row_of(|j| keep[j] * old[j] + gain[j] * scale * own[j])
                    },
                );
            }
            Step::Residual { from, shift, right } => {
                let (from, right, shift) = (rows(from), right.map(rows), rounded(shift));
                update(
                    out,
                    #[inline(always)]
                    |i, _| {
                        let image = shifted_product(level, i, from, shift, zero);
                        let right = right.map_or(zero, |right| right[i]);
                        row_of(|j| image[j] - right[j])
                    },
                );
            }
            Step::Relax { from, shift, right, gain, momentum, is_centred } => {
                let mean = if is_centred { rounded(self.means(from)) } else { zero };
                let has_momentum = momentum != [0.0; LANES];
                let [shift, gain, momentum] = [shift, gain, momentum].map(rounded::<T, N>);
                let (from, right) = (rows(from), rows(right));
                update(
                    out,
                    #[inline(always)]
                    |i, old| {
                        prefetch(from.as_ptr().wrapping_add(i + AHEAD));
                        prefetch(right.as_ptr().wrapping_add(i + AHEAD));
                        let (image, own) = (shifted_product(level, i, from, shift, mean), from[i]);
                        let (right, scale) = (right[i], scale(i));
                        let next = row_of(|j| own[j] + gain[j] * scale * (right[j] - image[j]));
                        if has_momentum {
                            row_of(|j| next[j] + momentum[j] * (own[j] - old[j]))
                        } else {
                            next
                        }
                    },
                );
            }
            Step::Restrict { from } => {
                let (restriction, from) = (&self.levels[from.depth].restriction, rows(from));
                update(
                    out,
                    #[inline(always)]
                    |i, _| gather(restriction, i, from, zero),
                );
            }
            Step::Correct { from } => {
                let from = rows(from);
                update(
                    out,
                    #[inline(always)]
                    |i, old| {
                        let interpolated = gather(&level.interpolation, i, from, zero);
                        row_of(|j| old[j] - interpolated[j])
                    },
                );
            }
        }
    }
}

/// Row `i` of Ax − `shift` · M (x − `mean`).
#[inline(always)]
fn shifted_product<T: Real, const N: usize>(
    level: &Level,
    i: usize,
    x: &[[T; N]],
    shift: [T; N],
    mean: [T; N],
) -> [T; N] {
    let (own, couplings) = (x[i], &level.couplings);
    let sum = match level.exact_values.as_ref().filter(|_| T::IS_DOUBLE) {
        Some(exact) => {
            let values = exact[couplings.starts[i] as usize..].iter();
            let entries = couplings.row(i).zip(values).map(|((j, _), &a)| (j, T::rounded(a)));
            weighted_differences(entries, x, own)
        }
        None => gather(couplings, i, x, own),
    };
    let (row_sum, mass) = (T::rounded(level.row_sum(i)), T::rounded(level.mass(i)));
    row_of(|j| sum[j] + row_sum * own[j] - shift[j] * mass * (own[j] - mean[j]))
}

#[inline(always)]
fn gather<T: Real, const N: usize>(
    matrix: &Rows,
    i: usize,
    x: &[[T; N]],
    origin: [T; N],
) -> [T; N] {
    let entries = matrix.row(i).zip(matrix.starts[i] as usize + AHEAD..).map(
        #[inline(always)]
        |((j, a), later)| {
            if let Some(&column) = matrix.columns.get(later) {
                prefetch(x.as_ptr().wrapping_add(column as usize));
            }
            (j, a.into())
        },
    );
    weighted_differences(entries, x, origin)
}

/// The sum of each value times `x[column] − origin`.
#[inline(always)]
fn weighted_differences<T: Real, const N: usize>(
    entries: impl Iterator<Item = (usize, T)>,
    x: &[[T; N]],
    origin: [T; N],
) -> [T; N] {
    let mut sum = [T::default(); N];
    for (column, value) in entries {
        let other = x[column];
        sum = row_of(|j| sum[j] + value * (other[j] - origin[j]));
    }
    sum
}
