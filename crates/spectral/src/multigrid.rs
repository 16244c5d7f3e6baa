//! A multigrid preconditioner for Laplacians: smoothed aggregation (Vaněk, Mandel and Brezina).
//!
//! One V-cycle costs a few products with the matrix and treats several vectors at once. It runs in
//! `f32`, since the `f64` iteration around it corrects its errors. Smoothing is by two Jacobi steps
//! with Chebyshev weights, so the result does not depend on the number of threads.

use rayon::prelude::*;

use crate::laplacian::{Rows, Sparse, add_up_columns, row};

/// The rows that one thread takes at a time.
pub(crate) const CHUNK: usize = 2048;
/// Up to this many rows, waking other threads costs more than it saves.
pub(crate) const SERIAL: usize = 8 * CHUNK;

/// The reciprocal roots of the Chebyshev polynomial of degree 2 on [0.4, 2].
const SMOOTHING: [f32; 2] = [0.566, 1.577];
/// A connection is strong if it has this share of the strongest in its row.
const STRONG: f64 = 0.3;
/// The Jacobi weight that smooths the interpolation.
const BLENDING: f64 = 0.75;
/// A node is interpolated from at most this many aggregates, or hubs would fill the coarse matrix.
const MOST_PARENTS: usize = 4;

/// A sparse matrix in the narrow types that the cycle reads.
struct Compact {
    starts: Vec<u32>,
    entries: Vec<(u32, f32)>,
}

impl Compact {
    fn new(matrix: &Sparse, keep: impl Fn(usize, usize) -> bool) -> Self {
        let mut compact = Self { starts: vec![0], entries: Vec::with_capacity(matrix.nnz()) };
        for index in 0..matrix.nrows() {
            let kept = row(matrix, index).filter(|&(column, _)| keep(index, column));
            compact.entries.extend(kept.map(|(column, value)| (column as u32, value as f32)));
            compact.starts.push(compact.entries.len() as u32);
        }
        compact
    }

    /// The sum over one row of each value times `x[column] − origin`.
    #[inline(always)]
    fn gather<const N: usize>(&self, index: usize, x: &[[f32; N]], origin: [f32; N]) -> [f32; N] {
        let mut sum = [0.0; N];
        let range = self.starts[index] as usize..self.starts[index + 1] as usize;
        for &(column, value) in &self.entries[range] {
            let there = &x[column as usize];
            for lane in 0..N {
                sum[lane] += value * (there[lane] - origin[lane]);
            }
        }
        sum
    }
}

struct Level {
    /// Rows add up to zero, so the diagonal is left out and products are taken on differences.
    couplings: Compact,
    /// Scales each row so that all eigenvalues are at most 2.
    scales: Vec<f32>,
    interpolation: Compact,
    restriction: Compact,
}

pub(crate) struct Multigrid {
    levels: Vec<Level>,
}

/// The vectors that a cycle works in, for each level.
pub(crate) struct Workspace<const N: usize>(Vec<Vectors<N>>);

struct Vectors<const N: usize> {
    right: Vec<[f32; N]>,
    solution: Vec<[f32; N]>,
    spare: Vec<[f32; N]>,
}

impl<const N: usize> Workspace<N> {
    /// The right-hand sides, to be filled before a cycle.
    pub(crate) fn right(&mut self) -> &mut [[f32; N]] {
        &mut self.0[0].right
    }
}

impl Multigrid {
    pub(crate) fn new(laplacian: &Sparse) -> Self {
        let (first, mut matrix) = Level::new(laplacian);
        let mut levels = vec![first];
        while matrix.nrows() > 0 {
            let (level, coarser) = Level::new(&matrix);
            levels.push(level);
            matrix = coarser;
        }
        Self { levels }
    }

    pub(crate) fn workspace<const N: usize>(&self) -> Workspace<N> {
        let vectors = self.levels.iter().map(|level| {
            let zeros = || vec![[0.0; N]; level.scales.len()];
            Vectors { right: zeros(), solution: zeros(), spare: zeros() }
        });
        Workspace(vectors.collect())
    }

    /// Roughly solves L x = b for the right-hand sides in `work`.
    pub(crate) fn cycle<'a, const N: usize>(&self, work: &'a mut Workspace<N>) -> &'a [[f32; N]] {
        for (depth, level) in self.levels.iter().enumerate() {
            let (Vectors { right, solution, spare }, coarser) = split(&mut work.0, depth);
            update(spare, |i, _| right[i].map(|b| SMOOTHING[0] * level.scales[i] * b));
            update(solution, |i, _| level.smoothed(i, spare, right, SMOOTHING[1]));
            if let Some(coarser) = coarser {
                update(spare, |i, _| level.residual(i, solution, right));
                update(&mut coarser.right, |i, _| level.restriction.gather(i, spare, [0.0; N]));
            }
        }
        for (depth, level) in self.levels.iter().enumerate().rev() {
            let (Vectors { right, solution, spare }, coarser) = split(&mut work.0, depth);
            if let Some(coarser) = coarser {
                update(solution, |i, old| {
                    let correction = level.interpolation.gather(i, &coarser.solution, [0.0; N]);
                    std::array::from_fn(|lane| old[lane] + correction[lane])
                });
            }
            update(spare, |i, _| level.smoothed(i, solution, right, SMOOTHING[1]));
            update(solution, |i, _| level.smoothed(i, spare, right, SMOOTHING[0]));
        }
        &work.0[0].solution
    }
}

fn split<T>(levels: &mut [T], depth: usize) -> (&mut T, Option<&mut T>) {
    let (upper, lower) = levels.split_at_mut(depth + 1);
    (&mut upper[depth], lower.first_mut())
}

/// Replaces each element by a function of its index and its old value, in parallel.
pub(crate) fn update<T: Send + Copy>(values: &mut [T], new: impl Fn(usize, T) -> T + Sync) {
    let run = |(chunk, values): (usize, &mut [T])| {
        for (offset, value) in values.iter_mut().enumerate() {
            *value = new(chunk * CHUNK + offset, *value);
        }
    };
    if values.len() <= SERIAL {
        run((0, values));
    } else {
        values.par_chunks_mut(CHUNK).enumerate().for_each(run);
    }
}

impl Level {
    /// The level of `matrix`, and the matrix of the next.
    fn new(matrix: &Sparse) -> (Self, Sparse) {
        let (aggregate, count) = aggregates(matrix);
        let coarsen = |blending| {
            let interpolation = interpolation(matrix, &aggregate, count, blending);
            let restriction = interpolation.transpose();
            (&restriction * &(matrix * &interpolation), interpolation, restriction)
        };
        // On an expander aggregates hold few of the edges, and blending would multiply the rest.
        let inside =
            |i: usize| row(matrix, i).filter(|&(j, _)| aggregate[j] == aggregate[i]).count();
        let kept: usize = (0..matrix.nrows()).map(|i| inside(i).saturating_sub(1)).sum();
        let mut next = coarsen(if 8 * kept > matrix.nnz() { BLENDING } else { 0.0 });
        if next.0.nnz() > matrix.nnz() {
            next = coarsen(0.0);
        }
        let (coarse, interpolation, restriction) = next;
        let scale = |i: usize| match off_diagonal(matrix, i).map(|(_, a)| a.abs()).sum::<f64>() {
            0.0 => 0.0,
            total => (1.0 / total) as f32,
        };
        let level = Self {
            couplings: Compact::new(matrix, |i, j| i != j),
            scales: (0..matrix.nrows()).map(scale).collect(),
            interpolation: Compact::new(&interpolation, |_, _| true),
            restriction: Compact::new(&restriction, |_, _| true),
        };
        (level, coarse)
    }

    #[inline(always)]
    fn residual<const N: usize>(&self, i: usize, x: &[[f32; N]], right: &[[f32; N]]) -> [f32; N] {
        let product = self.couplings.gather(i, x, x[i]);
        std::array::from_fn(|lane| right[i][lane] - product[lane])
    }

    #[inline(always)]
    fn smoothed<const N: usize>(
        &self,
        i: usize,
        x: &[[f32; N]],
        right: &[[f32; N]],
        weight: f32,
    ) -> [f32; N] {
        let (residual, scale) = (self.residual(i, x, right), weight * self.scales[i]);
        std::array::from_fn(|lane| x[i][lane] + scale * residual[lane])
    }
}

fn off_diagonal(matrix: &Sparse, i: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
    row(matrix, i).filter(move |&(j, _)| j != i)
}

/// Groups each node with its strong neighbours. A node with none belongs to no aggregate.
fn aggregates(matrix: &Sparse) -> (Vec<Option<u32>>, usize) {
    let strong = |i: usize| {
        let strongest = off_diagonal(matrix, i).fold(0.0, |most, (_, a)| f64::max(most, -a));
        off_diagonal(matrix, i).filter(move |&(_, a)| a < 0.0 && -a >= STRONG * strongest)
    };
    let mut seeded = vec![None; matrix.nrows()];
    let mut count = 0;
    for i in 0..matrix.nrows() {
        let free = |(j, _): (usize, f64)| seeded[j].is_none();
        if seeded[i].is_none() && strong(i).next().is_some() && strong(i).all(free) {
            seeded[i] = Some(count);
            strong(i).for_each(|(j, _)| seeded[j] = Some(count));
            count += 1;
        }
    }
    let nearest = |i: usize| {
        let seeded_neighbours = strong(i).filter_map(|(j, a)| Some((seeded[j]?, a)));
        seeded_neighbours.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(aggregate, _)| aggregate)
    };
    ((0..matrix.nrows()).map(|i| seeded[i].or_else(|| nearest(i))).collect(), count as usize)
}

/// Each row adds up to 1, so constants stay in the kernel on every level.
fn interpolation(
    matrix: &Sparse,
    aggregate: &[Option<u32>],
    count: usize,
    blending: f64,
) -> Sparse {
    let mut rows = Rows::new(count);
    let mut parents = Vec::new();
    for (i, own) in aggregate.iter().enumerate() {
        parents.extend(own.map(|own| (own as usize, 1.0 - blending)));
        if blending > 0.0 {
            let pulls = off_diagonal(matrix, i).filter(|&(_, a)| a < 0.0);
            let total: f64 = pulls.clone().map(|(_, a)| a).sum();
            let shares = pulls.filter_map(|(j, a)| Some((aggregate[j]? as usize, a / total)));
            parents.extend(shares.map(|(parent, share)| (parent, blending * share)));
            add_up_columns(&mut parents);
            parents.sort_by(|a, b| b.1.total_cmp(&a.1));
            parents.truncate(MOST_PARENTS);
            let sum: f64 = parents.iter().map(|&(_, weight)| weight).sum();
            parents.iter_mut().for_each(|(_, weight)| *weight /= sum);
        }
        rows.push(&mut parents);
    }
    rows.finish()
}
