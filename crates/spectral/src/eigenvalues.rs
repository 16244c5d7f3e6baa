//! Eigenvalues without their vectors, each once with its multiplicity; and the whole spectrum, from dense blocks.

use faer::{Mat, Side};
use rayon::prelude::*;
use toroidal_core::Control;

use crate::Error;
use crate::eigen::End;

/// No larger matrix is solved densely.
const MOST_ROWS: usize = 12_000;
/// The matrices that are solved side by side have at most about so many entries, or else are so many.
const BATCH_ENTRIES: usize = 130_000_000;
const BATCH_BLOCKS: usize = 4096;

/// A diagonal block of a matrix, up to similarity.
#[derive(Clone, Copy)]
pub(crate) struct BlockSize {
    pub(crate) order: usize,
    /// How often it occurs.
    pub(crate) copies: u64,
}

/// Some eigenvalues of a matrix, or all.
#[derive(Clone, Debug, Default)]
pub struct Eigenvalues {
    /// Each once, ascending, with its multiplicity.
    pub distinct: Vec<(f64, u64)>,
    /// The largest ‖Lx − λx‖, if eigenvectors of the blocks were found.
    pub residual: Option<f64>,
    /// Whether the innermost has more copies.
    pub is_cut: bool,
    /// Whether the solver has met its target.
    pub is_accurate: bool,
}

impl Eigenvalues {
    /// Neighbours within the `tolerance` count as one, and so does 0.
    pub(crate) fn grouped(mut values: Vec<(f64, u64)>, tolerance: f64) -> Self {
        values.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let merged = |group: &[(f64, u64)]| {
            let value = group[group.len() / 2].0;
            (
                if value.abs() <= tolerance { 0.0 } else { value },
                group.iter().map(|own| own.1).sum(),
            )
        };
        let distinct = values.chunk_by(|a, b| b.0 - a.0 <= tolerance).map(merged).collect();
        Self { distinct, is_accurate: true, ..Self::default() }
    }

    /// Only `count` of them, from this `end`.
    pub(crate) fn first(mut self, mut count: u64, end: End) -> Self {
        self.distinct.sort_by(|a, b| end.key(a.0).total_cmp(&end.key(b.0)));
        self.distinct.retain_mut(|(_, copies)| {
            self.is_cut |= (1..*copies).contains(&count);
            *copies = count.min(*copies);
            count -= *copies;
            *copies > 0
        });
        self.distinct.sort_by(|a, b| a.0.total_cmp(&b.0));
        self
    }

    /// Those of `origin` · I + `factor` times the matrix.
    pub fn mapped(mut self, origin: f64, factor: f64) -> Self {
        self.distinct.iter_mut().for_each(|own| own.0 = cancelled(origin, factor * own.0));
        self.distinct.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { residual: self.residual.map(|own| own * factor.abs()), ..self }
    }
}

/// The sum, or 0 if no more than rounding is left of it.
pub(crate) fn cancelled(first: f64, second: f64) -> f64 {
    Some(first + second).filter(|sum| sum.abs() > 1e-12 * first.abs()).unwrap_or(0.0)
}

/// The eigenvalues of the `matrix` of each block.
pub(crate) fn all_of_blocks(
    sizes: &[BlockSize],
    matrix: impl Fn(usize) -> Mat<f64> + Sync,
    control: &Control,
) -> Result<Eigenvalues, Error> {
    let rows = sizes.iter().map(|size| size.order).max().unwrap_or(0);
    if rows > MOST_ROWS {
        return Err(Error::TooLargeForAll { rows, most: MOST_ROWS });
    }
    let mut by_order = Vec::from_iter(0..sizes.len());
    by_order.sort_by_key(|&index| sizes[index].order);
    let cost = |indices: &[usize]| {
        indices.iter().map(|&own| (sizes[own].order as f64).powi(3)).sum::<f64>()
    };
    let (mut values, mut done, all) = (Vec::new(), 0.0, cost(&by_order));
    let length = (BATCH_ENTRIES / rows.pow(2).max(1)).min(sizes.len() / 8).clamp(2, BATCH_BLOCKS);
    for batch in by_order.chunks(length) {
        control.report("blocks", Some(done / all));
        let solve = |&index: &usize| {
            control.check()?;
            let own = matrix(index)
                .self_adjoint_eigenvalues(Side::Lower)
                .map_err(|_| Error::NoConvergence)?;
            Ok(Vec::from_iter(own.into_iter().map(|value| (value, sizes[index].copies))))
        };
        values.extend(batch.par_iter().map(solve).collect::<Result<Vec<_>, Error>>()?.concat());
        done += cost(batch);
    }
    // A dense solver is off by a few roundings of the norm, and by more for more rows.
    let norm = values.iter().fold(0.0, |most, own| own.0.abs().max(most));
    Ok(Eigenvalues::grouped(values, norm * f64::EPSILON * (64 + rows) as f64))
}
