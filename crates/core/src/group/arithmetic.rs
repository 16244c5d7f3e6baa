//! Permutations and matrices as one kind of thing: elements that multiply, and that move points.

use std::sync::Arc;

use super::Permutation;
use super::matrix_ring::MatrixRing;

/// A permutation as the list of its images, or a matrix as that of its entries.
pub type Element = Vec<u32>;

/// How the elements of a group are multiplied. Products are read from left to right.
#[derive(Clone, Debug)]
pub enum Arithmetic {
    /// Of the points 0, 1, ..., which the user knows by these numbers.
    Permutations(Arc<[u64]>),
    /// Their points are vectors, and lines through 0.
    Matrices(MatrixRing),
}

impl Arithmetic {
    /// The permutations of so many points.
    pub fn of_degree(degree: usize) -> Self {
        Self::Permutations((0..degree as u64).collect())
    }

    /// The number of points that are permuted; `None` for matrices.
    pub fn degree(&self) -> Option<usize> {
        match self {
            Self::Permutations(points) => Some(points.len()),
            Self::Matrices(_) => None,
        }
    }

    /// Each number in an element is below this.
    pub fn range(&self) -> u64 {
        match self {
            Self::Permutations(points) => points.len() as u64,
            Self::Matrices(ring) => ring.scalars.count,
        }
    }

    /// The identity.
    pub fn identity(&self) -> Element {
        match self {
            Self::Permutations(points) => Permutation::identity(points.len()).0,
            Self::Matrices(ring) => ring.matrix(|i, j| u64::from(i == j)),
        }
    }

    /// `first`, followed by `second`.
    pub fn product(&self, first: &[u32], second: &[u32]) -> Element {
        match self {
            Self::Permutations(_) => first.iter().map(|&point| second[point as usize]).collect(),
            Self::Matrices(ring) => ring.product(first, second),
        }
    }

    /// The inverse of an element of a group.
    pub fn inverse(&self, element: &[u32]) -> Element {
        match self {
            Self::Permutations(_) => Permutation(element.into()).inverse().0,
            Self::Matrices(ring) => ring.inverse(element).unwrap_or_else(|| self.identity()),
        }
    }

    /// Where `element` sends `point`.
    #[inline]
    pub fn image(&self, point: u64, element: &[u32]) -> u64 {
        match self {
            Self::Permutations(_) => element[point as usize].into(),
            Self::Matrices(ring) => ring.image(point, element),
        }
    }

    /// Points that only the identity fixes.
    pub fn base(&self) -> Vec<u64> {
        match self {
            Self::Permutations(points) => (0..points.len() as u64).collect(),
            Self::Matrices(ring) => ring.base(),
        }
    }

    /// As in `3`, `(1,0)` or `<(1,0)>`.
    pub fn point_text(&self, point: u64) -> String {
        match self {
            Self::Permutations(points) => points[point as usize].to_string(),
            Self::Matrices(ring) => ring.point_text(point),
        }
    }

    /// As in `(1,2,3)` or `[[1,1],[0,1]]`.
    pub fn text(&self, element: &[u32]) -> String {
        match self {
            Self::Permutations(points) => {
                Permutation(element.into()).cycles(|point| points[point.index()].to_string())
            }
            Self::Matrices(ring) => ring.text(element),
        }
    }
}
