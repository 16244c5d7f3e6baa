//! Sparse matrices, and the levels of a multigrid hierarchy.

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

/// A symmetric matrix A and a diagonal matrix M, with the way to the next coarser level.
///
/// Row i of Ax is taken as Σ aᵢⱼ (xⱼ − xᵢ), plus the sum of the row times xᵢ. The rows of a Laplacian
/// add up to zero, so a smooth vector loses no digits.
#[derive(Clone, Debug, Default)]
pub struct Level {
    /// A without its diagonal.
    pub couplings: Rows,
    /// The values of `couplings` before they were rounded, if that changed them.
    pub exact_values: Option<Vec<f64>>,
    /// The sum of each row of A; empty if all are 0.
    pub row_sums: Vec<f64>,
    /// The diagonal of M; empty if M is the identity.
    pub masses: Vec<f64>,
    /// The diagonal of a matrix S such that no eigenvalue of SA is above 2.
    pub scales: Vec<f32>,
    /// From the next level to this one.
    pub interpolation: Rows,
    /// Its transpose.
    pub restriction: Rows,
}

/// How large a level is.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// Its rows.
    pub order: usize,
    /// The entries of its couplings.
    pub couplings: usize,
    /// Those of its interpolation.
    pub transfers: usize,
}

impl Level {
    /// How large it is.
    pub fn size(&self) -> Size {
        let [couplings, transfers] =
            [&self.couplings, &self.interpolation].map(|rows| rows.columns.len());
        Size { order: self.order(), couplings, transfers }
    }

    /// The number of rows.
    pub fn order(&self) -> usize {
        self.scales.len()
    }

    /// The entry of M.
    #[inline(always)]
    pub fn mass(&self, row: usize) -> f64 {
        self.masses.get(row).copied().unwrap_or(1.0)
    }

    /// The sum of one row of A.
    #[inline(always)]
    pub fn row_sum(&self, row: usize) -> f64 {
        self.row_sums.get(row).copied().unwrap_or(0.0)
    }
}
