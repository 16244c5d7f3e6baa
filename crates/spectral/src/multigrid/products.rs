//! Builds, transposes and multiplies the sparse matrices of the hierarchy, on all threads.

use rayon::prelude::*;
use toroidal_core::backend::Rows;

use crate::parallel::CHUNK;

/// Adds up the entries of one row that fall in one column.
pub(super) struct Accumulator {
    /// Where each column stands in `entries`, if that entry is in fact its own.
    slots: Vec<u32>,
    pub(super) entries: Vec<(u32, f32)>,
}

impl Accumulator {
    #[inline(always)]
    pub(super) fn add(&mut self, column: usize, value: f32) {
        match self.entries.get_mut(self.slots[column] as usize) {
            Some(entry) if entry.0 as usize == column => entry.1 += value,
            _ => {
                self.slots[column] = self.entries.len() as u32;
                self.entries.push((column as u32, value));
            }
        }
    }
}

/// The matrix whose rows `fill` makes.
pub(super) fn build(
    [height, width]: [usize; 2],
    fill: impl Fn(usize, &mut Accumulator) + Sync,
) -> Rows {
    let length = height.div_ceil(16).max(2 * CHUNK);
    let parts = (0..height).into_par_iter().step_by(length).map(|start| {
        let mut part = Rows::default();
        let mut row = Accumulator { slots: vec![0; width], entries: Vec::new() };
        for index in start..height.min(start + length) {
            fill(index, &mut row);
            part.columns.extend(row.entries.iter().map(|entry| entry.0));
            part.values.extend(row.entries.drain(..).map(|entry| entry.1));
            part.starts.push(part.columns.len() as u32);
        }
        part
    });
    let parts: Vec<Rows> = parts.collect();
    let size = parts.iter().map(|part| part.columns.len()).sum();
    let mut all = Rows {
        starts: vec![0],
        columns: Vec::with_capacity(size),
        values: Vec::with_capacity(size),
    };
    for part in parts {
        all.starts.extend(part.starts.iter().map(|end| end + all.columns.len() as u32));
        all.columns.extend(part.columns);
        all.values.extend(part.values);
    }
    all
}

pub(super) fn transpose(matrix: &Rows, width: usize) -> Rows {
    let mut starts = vec![0u32; width + 2];
    matrix.columns.iter().for_each(|&column| starts[column as usize + 2] += 1);
    for index in 2..starts.len() {
        starts[index] += starts[index - 1];
    }
    let mut columns = vec![0; matrix.columns.len()];
    let mut values = vec![0.0; matrix.columns.len()];
    for index in 0..matrix.height() {
        for (column, value) in matrix.row(index) {
            let slot = starts[column + 1] as usize;
            (columns[slot], values[slot]) = (index as u32, value);
            starts[column + 1] += 1;
        }
    }
    starts.pop();
    Rows { starts, columns, values }
}

/// The couplings of Pᵀ L P, for the L of `couplings`.
pub(super) fn galerkin(restriction: &Rows, couplings: &Rows, interpolation: &Rows) -> Rows {
    let size = restriction.height();
    let half = build([couplings.height(), size], |i, out| {
        let diagonal = -couplings.row(i).map(|(_, value)| value).sum::<f32>();
        for (j, a) in couplings.row(i).chain([(i, diagonal)]) {
            interpolation.row(j).for_each(|(column, p)| out.add(column, a * p));
        }
    });
    build([size, size], |own, out| {
        for (i, r) in restriction.row(own) {
            half.row(i)
                .filter(|&(column, _)| column != own)
                .for_each(|(column, a)| out.add(column, r * a));
        }
    })
}
