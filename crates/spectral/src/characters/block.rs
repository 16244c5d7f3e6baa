//! The block of the Laplacian that belongs to one character χ and its complex conjugate.
//!
//! It acts on the functions z with z(hv) = χ(h) z(v), which have one value for each orbit. If χ is not
//! real, the block has a row for the real and for the imaginary part of each, and the eigenvector of the
//! graph is the real part of z.

use std::f64::consts::TAU;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::{Mat, Par};
use nalgebra_sparse::{CooMatrix, CsrMatrix};
use toroidal_core::{Permutation, Table, Vertex};

use crate::eigen::{End, Kind, Pencil};
use crate::planes::{Character, Quotient};

#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub(super) quotient: &'a Quotient,
    pub(super) character: Character,
}

/// Memory for [`Block::lies_beyond`], for blocks of up to some order.
pub(super) struct Scratch(Mat<f64>, MemBuffer);

impl Scratch {
    pub(super) fn new(order: usize) -> Self {
        let size = cholesky_in_place_scratch::<f64>(order, Par::Seq, Default::default());
        Self(Mat::zeros(order, order), MemBuffer::new(size))
    }
}

impl Block<'_> {
    /// The rows for each orbit.
    pub(super) fn parts(self) -> usize {
        if self.character.is_real() { 1 } else { 2 }
    }

    pub(super) fn order(self) -> usize {
        self.parts() * self.quotient.orbits.len()
    }

    pub(super) fn is_trivial(self) -> bool {
        self.character.numerators.iter().all(|own| own.is_multiple_of(self.character.denominator))
    }

    fn mass(self, row: usize) -> f64 {
        self.quotient.orbits[row / self.parts()].mass
    }

    /// Calls `add` with the terms of the entries.
    #[inline]
    fn for_each_term(self, mut add: impl FnMut(usize, usize, f64)) {
        let parts = self.parts();
        for (from, orbit) in self.quotient.orbits.iter().enumerate() {
            let row = parts * from;
            (row..row + parts).for_each(|own| add(own, own, orbit.degree));
            for (&link, weight) in orbit.links.iter().zip(&orbit.weights) {
                let column = parts * link.orbit as usize;
                let (sine, cosine) = (TAU * self.character.at(link)).sin_cos();
                (0..parts).for_each(|part| add(row + part, column + part, -weight * cosine));
                if parts == 2 && sine != 0.0 {
                    add(row, column + 1, weight * sine);
                    add(row + 1, column, -weight * sine);
                }
            }
        }
    }

    pub(crate) fn pencil(self) -> Pencil {
        let (order, orbits) = (self.order(), &self.quotient.orbits);
        let mut terms = CooMatrix::new(order, order);
        self.for_each_term(|i, j, value| terms.push(i, j, value));
        let degrees = || (0..order).map(|row| orbits[row / self.parts()].degree).collect();
        let kind = if self.is_trivial() { Kind::Laplacian } else { Kind::BoundedBy(degrees()) };
        let masses = (0..order).map(|row| self.mass(row)).collect();
        Pencil { matrix: CsrMatrix::from(&terms), masses, kind }
    }

    /// Whether the [key](End::key) of each eigenvalue is above `ceiling`. A Cholesky factorisation
    /// tells, at a twentieth of the cost of the eigenvalues.
    pub(super) fn lies_beyond(self, end: End, ceiling: f64, scratch: &mut Scratch) -> bool {
        let Scratch(matrix, buffer) = scratch;
        let mut shifted = matrix.submatrix_mut(0, 0, self.order(), self.order());
        shifted.fill(0.0);
        self.for_each_term(|i, j, value| shifted[(i, j)] += end.key(value));
        (0..self.order()).for_each(|i| shifted[(i, i)] -= ceiling * self.mass(i));
        let stack = MemStack::new(buffer);
        cholesky_in_place(shifted, Default::default(), Par::Seq, stack, Default::default()).is_ok()
    }

    /// The unit eigenvector of the graph that a `mode` of the block stands for, after an `automorphism`.
    /// If there are masses, this is the x of (D − A) x = λ M x.
    pub(super) fn lifted(
        self,
        mode: &[f64],
        automorphism: Option<&Permutation>,
    ) -> Table<Vertex, f64> {
        let (places, parts) = (&self.quotient.places, self.parts());
        let scale = (self.order() as f64 / places.len() as f64).sqrt();
        // The character at σᵃτᵇ is the product of those at σᵃ and τᵇ, which spares a sine for each vertex.
        let turns = [0, 1].map(|axis| {
            Vec::from_iter((0..self.quotient.extent()[axis]).map(|power| {
                let mut place = places[Vertex(0)];
                place.steps[axis] = power;
                (TAU * self.character.at(place)).sin_cos()
            }))
        });
        Table::from_fn(places.len(), |v| {
            let place = places[automorphism.map_or(v, |own| own.apply(v))];
            let own = &mode[parts * place.orbit as usize..][..parts];
            let [(s, c), (t, d)] = [0, 1].map(|axis| turns[axis][place.steps[axis] as usize]);
            let imaginary = own.get(1).map_or(0.0, |own| own * (s * d + c * t));
            scale * (own[0] * (c * d - s * t) - imaginary)
        })
    }
}
