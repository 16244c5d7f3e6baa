//! Eigenpairs, as each method hands them to the spectrum.

use toroidal_core::{Table, Vertex};

use crate::Laplacian;

/// What a method finds at one end of the spectrum.
pub(crate) struct Eigenpairs {
    pub(crate) pairs: Vec<Eigenpair>,
    /// As near as the next eigenvalue may be.
    pub(crate) next: Option<f64>,
    pub(crate) components: usize,
    pub(crate) is_accurate: bool,
}

/// An eigenvalue, its unit eigenvector, and the residual that was measured for them.
pub(crate) struct Eigenpair {
    pub(crate) value: f64,
    pub(crate) vector: Table<Vertex, f64>,
    pub(crate) residual: f64,
}

impl Eigenpair {
    /// The eigenvalue 0 of the component with these `members`.
    pub(crate) fn kernel(
        laplacian: &Laplacian,
        members: impl Iterator<Item = Vertex> + Clone,
    ) -> Self {
        let volume: f64 = members.clone().map(|v| laplacian.mass(v)).sum();
        let mut vector = Table::filled(laplacian.graph.vertex_count(), 0.0);
        members.for_each(|v| vector[v] = (laplacian.mass(v) / volume).sqrt());
        Self { value: 0.0, vector, residual: 0.0 }
    }
}
