//! Low vectors of the blocks of the Laplacian, for a quotient of any size.
//!
//! A random vector is filtered by a Chebyshev polynomial in the sparse block. What is left is a
//! mixture of the lowest eigenvectors. For a picture that is better than the very lowest, which on a
//! Cayley graph is often constant on the cosets of a large subgroup.

use std::f64::consts::TAU;

use faer::c64;

use super::quotient::{Character, Quotient};

/// A circle coordinate that the group turns by `character`.
pub struct EquivariantCircle {
    /// The angles by which the two generators turn it.
    pub character: Character,
    /// The Rayleigh quotient.
    pub energy: f64,
    /// For each orbit, in turns.
    pub angles: Vec<f64>,
}

impl EquivariantCircle {
    /// Filters with a polynomial of this `degree`. The group must act on all orbits alike.
    pub fn new(quotient: &Quotient, character: Character, degree: usize, seed: u64) -> Self {
        let (orbits, mut rng) = (&quotient.orbits, fastrand::Rng::with_seed(seed));
        let links = orbits.iter().flat_map(|orbit| &orbit.links);
        let factors = Vec::from_iter(links.map(|&link| c64::cis(TAU * character.at(link))));
        // The mean over the neighbours, whose largest eigenvalues are the Laplacian's lowest.
        let means = |z: &[c64]| {
            let mut factors = factors.iter();
            let mut means = Vec::from_iter(orbits.iter().map(|orbit| {
                let terms = orbit
                    .links
                    .iter()
                    .zip(&mut factors)
                    .map(|(link, factor)| factor * z[link.orbit as usize]);
                terms.sum::<c64>() / orbit.links.len().max(1) as f64
            }));
            if character.numerators == [0; 2] {
                let constant = means.iter().sum::<c64>() / means.len() as f64;
                means.iter_mut().for_each(|mean| *mean -= constant);
            }
            means
        };
        let norm = |z: &[c64]| z.iter().map(c64::norm_sqr).sum::<f64>().max(1e-200);
        let mut now = Vec::from_iter(orbits.iter().map(|_| c64::cis(TAU * rng.f64())));
        let (mut before, mut quotient_so_far) = (vec![c64::new(0.0, 0.0); now.len()], 0.0);
        for _ in 0..degree {
            let means = means(&now);
            let size = norm(&now);
            quotient_so_far =
                means.iter().zip(&now).map(|(mean, z)| (mean * z.conj()).re).sum::<f64>() / size;
            // The polynomial is small from −1 up to just below what has been reached so far.
            let half_width = (quotient_so_far.max(0.0) * 1.05 + 0.95) / 2.0;
            let scale = size.sqrt().recip();
            for ((z, old), mean) in now.iter_mut().zip(&mut before).zip(means) {
                let next = (mean + *z * (1.0 - half_width)) * (2.0 / half_width) - *old;
                (*old, *z) = (*z * scale, next * scale);
            }
        }
        Self {
            character,
            energy: 1.0 - quotient_so_far,
            angles: now.iter().map(|z| z.arg() / TAU).collect(),
        }
    }
}
