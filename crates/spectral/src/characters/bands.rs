//! The bands of a lattice or a lift: the eigenvalues of its Bloch matrix, as the wave vector goes round the Brillouin zone.
//!
//! A wave vector is given by the turns of its character at the two translations. The lowest band is a quadratic form
//! near 0, and the zone is the Voronoi cell in that metric. So it does not depend on the basis that the net came in.

use std::f64::consts::TAU;

use faer::{Mat, Side, c64};
use toroidal_core::Point;

use crate::Laplacian;
use crate::planes::Quotient;

/// With more vertices in a cell, the bands could not be told apart.
const MOST_BANDS: usize = 64;
/// The wave vectors on each leg of the way.
const SAMPLES: usize = 80;
/// The quadratic form is measured so far from 0.
const NEAR: f64 = 1e-3;

/// The way is from the centre of the zone to the middle of its nearest side, on to a corner, and back.
#[derive(Clone, Debug)]
pub struct Bands {
    /// Those four wave vectors, each with the share of the way that lies before it.
    pub stops: [(f64, Point); 4],
    /// Each band, as shares of the way with their eigenvalues.
    pub curves: Vec<Vec<Point>>,
}

impl Bands {
    /// `None` unless its symmetries are two translations, along which the graph extends.
    pub fn of(laplacian: &Laplacian) -> Option<Self> {
        let [sigma, tau] = &laplacian.symmetries[..] else { return None };
        (sigma.commutes_with(tau) && laplacian.is_kept_by(sigma) && laplacian.is_kept_by(tau))
            .then_some(())?;
        let quotient = Quotient::of(laplacian, sigma, Some(tau));
        (quotient.is_uniform() && quotient.orbits.len() <= MOST_BANDS).then_some(())?;
        let at =
            |wave: Point| bloch_matrix(&quotient, wave).self_adjoint_eigenvalues(Side::Lower).ok();
        let rise = |[x, y]: Point| Some(at([NEAR * x, NEAR * y])?[0] - at([0.0; 2])?[0]);
        let [xx, yy, both] = [rise([1.0, 0.0])?, rise([0.0, 1.0])?, rise([1.0, 1.0])?];
        let xy = (both - xx - yy) / 2.0;
        (xx > 1e-6 * yy && yy > 1e-6 * xx && xx * yy - xy * xy > 1e-3 * xx * yy).then_some(())?;
        let dot = |a: Point, b: Point| {
            xx * a[0] * b[0] + xy * (a[0] * b[1] + a[1] * b[0]) + yy * a[1] * b[1]
        };

        let waves = way_round_zone(dot);
        let mut stops = waves.map(|wave| (0.0, wave));
        for leg in 1..4 {
            let step = [0, 1].map(|axis| waves[leg][axis] - waves[leg - 1][axis]);
            stops[leg].0 = stops[leg - 1].0 + dot(step, step).sqrt();
        }
        let stops = stops.map(|(length, wave)| (length / stops[3].0, wave));
        let mut curves = vec![Vec::new(); quotient.orbits.len()];
        for (leg, sample) in (0..3).flat_map(|leg| (0..=SAMPLES).map(move |sample| (leg, sample))) {
            let ((start, from), (end, to)) = (stops[leg], stops[leg + 1]);
            let between = |a: f64, b: f64| a + (b - a) * sample as f64 / SAMPLES as f64;
            let values = at([0, 1].map(|axis| between(from[axis], to[axis])))?;
            curves
                .iter_mut()
                .zip(values)
                .for_each(|(curve, value)| curve.push([between(start, end), value]));
        }
        Some(Self { stops, curves })
    }
}

fn bloch_matrix(quotient: &Quotient, [x, y]: Point) -> Mat<c64> {
    let orbits = &quotient.orbits;
    let mut matrix = Mat::zeros(orbits.len(), orbits.len());
    for (from, orbit) in orbits.iter().enumerate() {
        matrix[(from, from)] += c64::new(orbit.degree / orbit.mass, 0.0);
        for (&link, weight) in orbit.links.iter().zip(&orbit.weights) {
            let (to, [a, b]) = (link.orbit as usize, quotient.shortest_shift(link));
            // Half from each end keeps it Hermitian where a shift and its opposite are one on the torus.
            let size = -weight / 2.0 / (orbit.mass * orbits[to].mass).sqrt();
            let entry = c64::from_polar(size, TAU * (a as f64 * x + b as f64 * y));
            matrix[(from, to)] += entry;
            matrix[(to, from)] += entry.conj();
        }
    }
    matrix
}

fn way_round_zone(dot: impl Fn(Point, Point) -> f64) -> [Point; 4] {
    // Lagrange's reduction gives the two shortest vectors. The slack keeps errors in the form from deciding ties.
    let (mut a, mut b) = ([1.0, 0.0], [0.0, 1.0]);
    loop {
        let times = (dot(a, b) / dot(a, a) * 0.999).round();
        b = [b[0] - times * a[0], b[1] - times * a[1]];
        if dot(b, b) > 0.999 * dot(a, a) {
            break;
        }
        (a, b) = (b, a);
    }
    let b = if dot(a, b) < -1e-3 * dot(a, a) { b.map(|own| -own) } else { b };
    // The corner is as far from 0 as from both.
    let (aa, ab, bb) = (dot(a, a), dot(a, b), dot(b, b));
    let [s, t] = [bb * (aa - ab), aa * (bb - ab)].map(|own| own / (2.0 * (aa * bb - ab * ab)));
    [[0.0; 2], a.map(|own| own / 2.0), [0, 1].map(|axis| s * a[axis] + t * b[axis]), [0.0; 2]]
}
