//! The eigenproblem A x = λ M x, for a sparse A with no negative eigenvalue and a positive diagonal M.

use faer::{ColRef, Mat};
use nalgebra_sparse::CsrMatrix;
use toroidal_core::backend::{Level, Rows};
use toroidal_core::{Table, Vertex};

use crate::host::row_of;
use crate::laplacian::{Laplacian, spread};
use crate::multigrid::{hierarchy, scales_of};
use crate::parallel::{CHUNK, chunks};

pub(crate) struct Pencil {
    /// A, with its whole diagonal stored.
    pub(crate) matrix: CsrMatrix<f64>,
    pub(crate) masses: Vec<f64>,
    pub(crate) kind: Kind,
}

pub(crate) enum Kind {
    /// The Laplacian of a connected graph. The constant vector is left out of its modes.
    Laplacian,
    /// Any other matrix, with a diagonal D such that 2D − A has no negative eigenvalue.
    BoundedBy(Vec<f64>),
}

impl Pencil {
    /// The Laplacian of one component: see [`Laplacian::matrix`].
    pub(crate) fn of_component(
        laplacian: &Laplacian,
        members: &[Vertex],
        rank: &Table<Vertex, u32>,
    ) -> Self {
        let masses = members.iter().map(|&v| laplacian.mass(v)).collect();
        let bounded = |_| Kind::BoundedBy(members.iter().map(|&v| laplacian.degree(v)).collect());
        let kind = laplacian.diagonal.map_or(Kind::Laplacian, bounded);
        Self { matrix: laplacian.matrix(members, rank), masses, kind }
    }

    /// M^(−1/2) A M^(−1/2).
    pub(crate) fn dense(&self) -> Mat<f64> {
        let (roots, mut full) = (self.roots_of_masses(), Mat::zeros(self.order(), self.order()));
        self.matrix.triplet_iter().for_each(|(i, j, a)| full[(i, j)] = a / roots[i] / roots[j]);
        full
    }

    pub(crate) fn order(&self) -> usize {
        self.masses.len()
    }

    /// The number of eigenvectors that are known: the constant one, or none.
    pub(crate) fn known(&self) -> usize {
        usize::from(matches!(self.kind, Kind::Laplacian))
    }

    pub(super) fn roots_of_masses(&self) -> Vec<f64> {
        self.masses.iter().map(|mass| mass.sqrt()).collect()
    }

    /// The known eigenvector of M^(−1/2) A M^(−1/2) as a unit column, or no column.
    pub(super) fn kernel(&self) -> Mat<f64> {
        let volume: f64 = self.masses.iter().sum();
        Mat::from_fn(self.order(), self.known(), |i, _| (self.masses[i] / volume).sqrt())
    }

    /// The heaviest weight of a Laplacian, divided by the lightest.
    pub(super) fn spread(&self) -> f64 {
        spread(self.matrix.values().iter().filter(|&&a| a < 0.0).map(|a| -a))
    }

    /// The entries of M⁻¹A on the diagonal.
    fn degrees(&self) -> Vec<f64> {
        let diagonal = self.matrix.triplet_iter().filter(|(i, j, _)| i == j);
        diagonal.map(|(i, _, d)| d / self.masses[i]).collect()
    }

    /// The greatest of those for the `rank` 0, and so on.
    pub(super) fn degree_of_rank(&self, rank: usize) -> f64 {
        *self.degrees().select_nth_unstable_by(rank.min(self.order() - 1), |a, b| b.total_cmp(a)).1
    }

    /// No eigenvalue is above this. For a Laplacian it is the bound of Anderson and Morley (1985).
    pub(crate) fn upper_bound(&self) -> f64 {
        if let Kind::BoundedBy(bound) = &self.kind {
            return bound.iter().zip(&self.masses).map(|(d, m)| 2.0 * d / m).fold(0.0, f64::max);
        }
        let diagonal = self.degrees();
        let edges = self.matrix.triplet_iter().filter(|(i, j, _)| i < j);
        edges.map(|(i, j, _)| diagonal[i] + diagonal[j]).fold(0.0, f64::max)
    }

    /// The greatest distance of an entry from the diagonal.
    pub(crate) fn bandwidth(&self) -> usize {
        let reach = |i: usize| self.row(i).last().map_or(0, |(j, _)| j - i);
        (0..self.order()).map(reach).max().unwrap_or(0)
    }

    /// The pencil of `top` · M − A, whose lowest modes are the highest of this one.
    pub(crate) fn reflected(&self, top: f64) -> Self {
        let mut matrix = self.matrix.clone();
        for (i, j, value) in matrix.triplet_iter_mut() {
            *value = if i == j { top * self.masses[i] - *value } else { -*value };
        }
        let bound = self.masses.iter().map(|mass| top * mass / 2.0).collect();
        Self { matrix, masses: self.masses.clone(), kind: Kind::BoundedBy(bound) }
    }

    #[inline]
    pub(super) fn row(&self, i: usize) -> impl Iterator<Item = (usize, f64)> {
        let (starts, columns, values) = self.matrix.csr_data();
        let range = starts[i]..starts[i + 1];
        columns[range.clone()].iter().copied().zip(values[range].iter().copied())
    }

    /// Empty for a Laplacian, where they are 0.
    pub(super) fn row_sums(&self) -> Vec<f64> {
        let rows = 0..if self.known() > 0 { 0 } else { self.order() };
        rows.map(|i| self.row(i).map(|(_, value)| value).sum()).collect()
    }

    /// The levels that the iteration works on. Only a Laplacian has more than one, and only `with_multigrid`.
    pub(crate) fn levels(&self, with_multigrid: bool) -> Vec<Level> {
        let size = self.matrix.nnz() - self.order();
        let (columns, values) = (Vec::with_capacity(size), Vec::with_capacity(size));
        let mut couplings = Rows { starts: vec![0], columns, values };
        let off_diagonal = |i: usize| self.row(i).filter(move |&(j, _)| j != i);
        let mut is_rounded = false;
        for i in 0..self.order() {
            for (j, value) in off_diagonal(i) {
                couplings.columns.push(j as u32);
                couplings.values.push(value as f32);
                is_rounded |= f64::from(value as f32) != value;
            }
            couplings.starts.push(couplings.columns.len() as u32);
        }
        let mut levels = match &self.kind {
            Kind::Laplacian if with_multigrid => hierarchy(couplings),
            Kind::Laplacian => {
                vec![Level { scales: scales_of(&couplings), couplings, ..Level::default() }]
            }
            Kind::BoundedBy(bound) => {
                let scales = bound.iter().map(|entry| entry.recip() as f32).collect();
                vec![Level { couplings, scales, row_sums: self.row_sums(), ..Level::default() }]
            }
        };
        let exact = || (0..self.order()).flat_map(off_diagonal).map(|entry| entry.1).collect();
        levels[0].exact_values = is_rounded.then(exact);
        if self.masses.iter().any(|&mass| mass != 1.0) {
            levels[0].masses = self.masses.clone();
        }
        for depth in 1..levels.len() {
            let finer = &levels[depth - 1];
            let shares = |i| finer.restriction.row(i).map(|(j, a)| f64::from(a) * finer.mass(j));
            levels[depth].masses = (0..levels[depth].order()).map(|i| shares(i).sum()).collect();
        }
        levels
    }

    /// The inner products of `vectors`, weighed by the masses.
    pub(super) fn gram(&self, vectors: &Mat<f64>) -> Mat<f64> {
        let parts = chunks(self.order(), |rows| {
            let own = vectors.subrows(rows.start, rows.len());
            own.transpose() * (ColRef::from_slice(&self.masses[rows]).as_diagonal() * own)
        });
        parts.iter().fold(Mat::zeros(vectors.ncols(), vectors.ncols()), |sum, part| sum + part)
    }

    /// Makes `vectors`, which are so to the precision of `f32`, orthonormal and orthogonal to the known one.
    pub(crate) fn orthonormalise(&self, vectors: &mut Mat<f64>) {
        let volume: f64 = self.masses.iter().sum();
        for j in (0..vectors.ncols()).filter(|_| self.known() > 0) {
            let x = vectors.col_as_slice_mut(j);
            let mean = x.iter().zip(&self.masses).map(|(x, mass)| x * mass).sum::<f64>() / volume;
            x.iter_mut().for_each(|x| *x -= mean);
        }
        let (order, count) = vectors.shape();
        // For the Gram matrix G, this is G^(−1/2) to the first order (Löwdin).
        let change = 1.5 * Mat::<f64>::identity(count, count) - 0.5 * self.gram(vectors);
        for first in (0..order).step_by(CHUNK) {
            let mut own = vectors.subrows_mut(first, CHUNK.min(order - first));
            own.copy_from(own.as_ref() * &change);
        }
    }
}

/// For each of N vectors x, the Rayleigh quotient λ, and ‖Ax − λMx‖ for unit x. `row` gives the entries of a row of A,
/// and their sum. All is summed on differences along edges, which keeps even a tiny λ accurate.
#[inline(always)]
pub(crate) fn measure<const N: usize, Entries: Iterator<Item = (usize, f64)>>(
    x: &[[f64; N]],
    estimates: [f64; N],
    row: impl Fn(usize) -> (Entries, f64),
    mass: impl Fn(usize) -> f64,
) -> [(f64, f64); N] {
    let [mut energy, mut size, mut squares] = [[0.0; N]; 3];
    for (i, own) in x.iter().enumerate() {
        let ((entries, row_sum), mass, [mut product, mut spent]) = (row(i), mass(i), [[0.0; N]; 2]);
        for (j, a) in entries {
            let gap: [f64; N] = row_of(|lane| x[j][lane] - own[lane]);
            product = row_of(|lane| product[lane] + a * gap[lane]);
            spent = row_of(|lane| spent[lane] - a * gap[lane] * gap[lane]);
        }
        let rest: [f64; N] =
            row_of(|lane| product[lane] + (row_sum - estimates[lane] * mass) * own[lane]);
        energy =
            row_of(|lane| energy[lane] + (spent[lane] / 2.0 + row_sum * own[lane] * own[lane]));
        size = row_of(|lane| size[lane] + mass * own[lane] * own[lane]);
        squares = row_of(|lane| squares[lane] + rest[lane] * rest[lane] / mass);
    }
    // No λ gives a smaller residual than the Rayleigh quotient, so that of the estimate is an upper bound.
    std::array::from_fn(|lane| (energy[lane] / size[lane], (squares[lane] / size[lane]).sqrt()))
}
