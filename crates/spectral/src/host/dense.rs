//! Inner products and combinations of panels: the twins of `dots.wgsl`, `grams.wgsl` and `combine.wgsl`.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use rayon::prelude::*;
use toroidal_core::backend::{Combination, LANES, Lanes, Panel};

use super::aligned::Aligned;
use super::{Host, Real, row_of};
use crate::parallel::{CHUNK, chunks, vectorised};

/// The rows that go through one dense product. They stay in the cache, and a sum over no more of them
/// is accurate enough in `f32`.
const SLICE: usize = 128;

/// Some rows of a panel, as a matrix with a column for each.
fn transposed<T, const N: usize>(rows: &[[T; N]]) -> MatRef<'_, T> {
    MatRef::from_column_major_slice(rows.as_flattened(), N, rows.len())
}

fn add_up(parts: Vec<Vec<Lanes>>) -> Vec<Lanes> {
    let total = parts.into_iter().reduce(|mut total, part| {
        total.as_flattened_mut().iter_mut().zip(part.as_flattened()).for_each(|(t, x)| *t += x);
        total
    });
    total.unwrap_or_default()
}

impl<T: Real, const N: usize> Host<'_, T, N> {
    pub(super) fn dots(&self, first: Panel, second: Panel) -> Lanes {
        let level = &self.levels[first.depth];
        let (first, second) = (&self.panels[&first][..], &self.panels[&second][..]);
        let parts = chunks(level.order(), |rows| {
            vectorised(
                #[inline(always)]
                || {
                    let mut sums = [0.0; LANES];
                    for i in rows {
                        let (x, y, weight) = (first[i], second[i], level.mass(i).recip());
                        for lane in 0..N {
                            sums[lane] += weight * x[lane].into() * y[lane].into();
                        }
                    }
                    vec![sums]
                },
            )
        });
        add_up(parts).pop().unwrap_or_default()
    }

    /// The mean of each vector, weighted by the masses.
    pub(super) fn means(&self, panel: Panel) -> Lanes {
        let (level, x) = (&self.levels[panel.depth], &self.panels[&panel][..]);
        let parts = chunks(level.order(), |rows| {
            vectorised(
                #[inline(always)]
                || {
                    let (mut sums, mut volume) = ([T::default(); N], 0.0);
                    for i in rows {
                        let (own, mass) = (x[i], T::rounded(level.mass(i)));
                        (sums, volume) =
                            (row_of(|j| sums[j] + mass * own[j]), volume + level.mass(i));
                    }
                    vec![std::array::from_fn(|j| sums[j % N].into()), [volume; LANES]]
                },
            )
        });
        let totals = add_up(parts);
        std::array::from_fn(|j| totals[0][j] / totals[1][j])
    }

    pub(super) fn grams(&self, lefts: &[Panel], right: Panel, image: Panel) -> Vec<Lanes> {
        let level = &self.levels[right.depth];
        let (right, image) = (&self.panels[&right][..], &self.panels[&image][..]);
        let lefts = Vec::from_iter(lefts.iter().map(|left| &self.panels[left][..]));
        add_up(chunks(level.order(), |chunk| {
            let mut sums = vec![[0.0; LANES]; 2 * LANES * lefts.len()];
            let (mut weighted, mut tile) = (Vec::new(), [[T::default(); LANES]; LANES]);
            for first in chunk.clone().step_by(SLICE) {
                let rows = first..chunk.end.min(first + SLICE);
                let right = if level.masses.is_empty() {
                    &right[rows.clone()]
                } else {
                    let weigh = |i: usize| right[i].map(|x| T::rounded(level.masses[i]) * x);
                    weighted.splice(.., rows.clone().map(weigh));
                    &weighted
                };
                let pairs = lefts.iter().flat_map(|left| {
                    [right, &image[rows.clone()]].map(|other| (&left[rows.clone()], other))
                });
                for ((left, other), sums) in pairs.zip(sums.chunks_mut(LANES)) {
                    let out = MatMut::from_column_major_slice_mut(tile.as_flattened_mut(), N, N);
                    let (other, left) = (transposed(other), transposed(left).transpose());
                    matmul(out, Accum::Replace, other, left, T::rounded(1.0), Par::Seq);
                    let terms = sums.as_flattened_mut().iter_mut().zip(tile.as_flattened());
                    terms.for_each(|(sum, &term)| *sum += term.into());
                }
            }
            sums
        }))
    }

    /// `outs` are the panels that are written, which have been taken out of the workspace.
    pub(super) fn combine_into(&self, combinations: &[Combination], outs: &mut [Aligned<T, N>]) {
        // For each term: its panel, the place of that among the `outs`, and its tile transposed.
        let terms = combinations.iter().map(|own| {
            Vec::from_iter(own.terms.iter().map(|(panel, tile)| {
                let place = combinations.iter().position(|other| other.out == *panel);
                (*panel, place, Mat::from_fn(N, N, |i, j| T::rounded(tile[j][i])))
            }))
        });
        let terms = Vec::from_iter(terms);
        let order = outs.first().map_or(0, |out| out.len());
        let mut parts = Vec::from_iter((0..order).step_by(CHUNK).map(|start| (start, Vec::new())));
        for out in outs {
            parts.iter_mut().zip(out.chunks_mut(CHUNK)).for_each(|(part, own)| part.1.push(own));
        }
        parts.into_par_iter().for_each(|(start, mut outs)| {
            let mut results = vec![[T::default(); N]; SLICE * combinations.len()];
            for first in (0..outs[0].len()).step_by(SLICE) {
                let rows = first..outs[0].len().min(first + SLICE);
                for (terms, result) in terms.iter().zip(results.chunks_mut(SLICE)) {
                    let result = result[..rows.len()].as_flattened_mut();
                    let mut result = MatMut::from_column_major_slice_mut(result, N, rows.len());
                    for (index, (panel, place, tile)) in terms.iter().enumerate() {
                        let source = match *place {
                            Some(place) => &*outs[place],
                            None => &self.panels[panel][start..],
                        };
                        let (source, one) = (transposed(&source[rows.clone()]), T::rounded(1.0));
                        let mode = if index == 0 { Accum::Replace } else { Accum::Add };
                        matmul(&mut result, mode, tile, source, one, Par::Seq);
                    }
                }
                for ((out, own), result) in
                    outs.iter_mut().zip(combinations).zip(results.chunks(SLICE))
                {
                    for (old, &new) in out[rows.clone()].iter_mut().zip(result) {
                        *old = if own.keeps { row_of(|j| old[j] + new[j]) } else { new };
                    }
                }
            }
        });
    }
}
