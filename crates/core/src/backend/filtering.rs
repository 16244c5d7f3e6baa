//! Polynomial filtering of a block of vectors, and the trait that its backends implement.
//!
//! The eigensolver uses it to rid a block of its rough part, in `f32`, before polishing in `f64`.

use crate::BackendError;

/// The vectors in a block. Their entries at one node fill one cache line.
pub const LANES: usize = 16;

/// A sparse matrix, row by row.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    /// Row `i` is at `starts[i]..starts[i + 1]` in the other two.
    pub starts: Vec<u32>,
    /// The column of each entry.
    pub columns: Vec<u32>,
    /// The value of each entry.
    pub values: Vec<f32>,
}

impl Rows {
    /// The number of rows.
    pub fn height(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// The columns and values of one row.
    #[inline(always)]
    pub fn row(&self, index: usize) -> impl ExactSizeIterator<Item = (usize, f32)> + Clone {
        let range = self.starts[index] as usize..self.starts[index + 1] as usize;
        let columns = self.columns[range.clone()].iter().map(|&column| column as usize);
        columns.zip(self.values[range].iter().copied())
    }
}

/// Something that filters blocks of vectors.
pub trait BlockFilter: Send + Sync {
    /// For each of `weights` in turn, replaces x by x − weight · `scales` · Lx.
    ///
    /// `couplings` is L without its diagonal, and the rows of L add up to zero. After an error the
    /// block is as it was.
    fn filter(
        &self,
        couplings: &Rows,
        scales: &[f32],
        weights: &[f32],
        block: &mut [[f32; LANES]],
    ) -> Result<(), BackendError>;
}
