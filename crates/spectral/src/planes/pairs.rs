//! Ranks pairs of planes without leaving the quotient.
//!
//! The lowest two planes are often harmonics of one direction. Averaging makes their edge vectors
//! parallel, so the determinant of Σ d dᵀ over the averaged edge vectors d vanishes. For a pair
//! that covers the torus k times it grows as k². So the least positive determinant is sought.

use faer::Mat;
use rayon::prelude::*;
use toroidal_core::{Drawing, Table};

use super::Planes;
use super::quotient::OrbitPoint;
use crate::Error;
use crate::eigen::eigen;

/// Each of this many lowest planes is paired with every later one.
const FIRST_PLANES: usize = 6;
/// For so many pairs of each first plane, the faces of the quotient are counted.
const SHORTLIST: usize = 24;
/// One thread judges so many pairs at a time.
const RUN: usize = 32_768;

/// The shortest way round a circle that ends where `step` turns do.
#[inline]
pub fn shortest(step: f64) -> f64 {
    step - f64::from((step + 0.5f64.copysign(step)) as i32)
}

/// Σ d dᵀ over the edge vectors of two circle coordinates.
#[derive(Clone, Copy, Default)]
pub struct Gram {
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Gram {
    /// From the two coordinates and the weight of each vector.
    pub fn new(vectors: impl Iterator<Item = (f64, f64, f64)>) -> Self {
        vectors.fold(Self::default(), |Self { xx, xy, yy }, (x, y, weight)| Self {
            xx: xx + weight * x * x,
            xy: xy + weight * x * y,
            yy: yy + weight * y * y,
        })
    }

    /// The smaller it is, the shorter the edges are in the cell that suits them best.
    pub fn determinant(self) -> f64 {
        self.xx * self.yy - self.xy * self.xy
    }

    /// The squared sine of the angle between the two coordinates.
    pub fn independence(self) -> f64 {
        if self.xx.min(self.yy) < 1e-18 { 0.0 } else { self.determinant() / (self.xx * self.yy) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct PlanePair {
    pub(crate) planes: [usize; 2],
    pub(crate) determinant: f64,
    /// Whether the averaged quotient is itself a torus map.
    pub(crate) tiles: bool,
}

impl PlanePair {
    /// Lower is more promising. Noise does not reach the rounded determinant.
    pub(crate) fn rank(&self) -> (bool, u32) {
        (!self.tiles, (self.determinant as f32).to_bits() >> 4)
    }
}

/// The darts of the quotient, and the means to average on it.
struct QuotientDarts {
    /// The start and the end of each dart.
    ends: Vec<[OrbitPoint; 2]>,
    /// How many edges each stands for.
    weights: Vec<f64>,
    /// The pseudo-inverse of the quotient's Laplacian.
    inverse: Mat<f64>,
}

impl Planes {
    /// The limit of averaging from [`drawing`](Self::drawing), found on the quotient.
    pub(crate) fn averaged_drawing(&self, planes: [usize; 2]) -> Result<Drawing, Error> {
        let (links, raw) = (QuotientDarts::new(self)?, self.drawing(planes));
        if self.quotient.orbits.len() == 1 {
            return Ok(raw);
        }
        let shifts = planes.map(|plane| {
            let mut steps = Vec::new();
            links.average(self, plane, &mut steps);
            steps.split_off(links.ends.len())
        });
        let moved = |v| {
            [0, 1]
                .map(|i| raw.positions()[v][i] + shifts[i][self.quotient.places[v].orbit as usize])
        };
        Ok(Drawing::from_unwrapped(
            self.graph.clone(),
            Table::from_fn(raw.positions().len(), moved),
            raw.wraps().clone(),
        ))
    }
    /// Pairs of planes that span both directions of a torus, the most promising first.
    pub(crate) fn promising_pairs(&self) -> Result<Vec<PlanePair>, Error> {
        let links = QuotientDarts::new(self)?;
        let mut pairs = Vec::new();
        for first in 0..self.len().min(FIRST_PLANES) {
            let (mut xs, mut ys) = (Vec::new(), Vec::new());
            links.average(self, first, &mut xs);
            let judge = |ys: &mut Vec<f64>, second: usize| {
                links.average(self, second, ys);
                let gram =
                    Gram::new((0..links.ends.len()).map(|i| (xs[i], ys[i], links.weights[i])));
                let (planes, determinant) = ([first, second], gram.determinant());
                (gram.independence() > 1e-9).then_some(PlanePair {
                    planes,
                    determinant,
                    tiles: false,
                })
            };
            // There may be millions of planes, so only the best pairs of each run of them are kept.
            let seconds = Vec::from_iter((first + 1..self.len()).step_by(RUN));
            let runs = seconds.into_par_iter().flat_map_iter(|start| {
                let mut ys = Vec::new();
                let run = start..self.len().min(start + RUN);
                best_of(run.filter_map(|second| judge(&mut ys, second)).collect())
            });
            let mut found = best_of(runs.collect());
            found.sort_by_key(|pair| (pair.rank(), pair.planes));
            // Pairs with one determinant mostly differ only in the basis of the torus.
            let distinct =
                found.chunk_by(|a, b| a.rank() == b.rank()).flat_map(|p| p.iter().take(2));
            for pair in distinct.take(SHORTLIST) {
                links.average(self, pair.planes[1], &mut ys);
                pairs.push(PlanePair { tiles: links.tile(&xs, &ys), ..*pair });
            }
            if self.len() > 1000 && pairs.iter().any(|pair| pair.tiles) {
                break;
            }
        }
        pairs.sort_by_key(PlanePair::rank);
        Ok(pairs)
    }
}

/// The pairs from which the shortlist is drawn, in no order.
fn best_of(mut pairs: Vec<PlanePair>) -> Vec<PlanePair> {
    if pairs.len() > 64 * SHORTLIST {
        pairs.select_nth_unstable_by_key(64 * SHORTLIST, |pair| (pair.rank(), pair.planes));
        pairs.truncate(64 * SHORTLIST);
    }
    pairs
}

impl QuotientDarts {
    fn new(planes: &Planes) -> Result<Self, Error> {
        let orbits = &planes.quotient.orbits;
        let (mut ends, mut weights) = (Vec::new(), Vec::new());
        let mut laplacian = Mat::<f64>::zeros(orbits.len(), orbits.len());
        for (from, orbit) in orbits.iter().enumerate() {
            for &link in &orbit.links {
                let weight = orbit.shape.size() / 2.0;
                ends.push([OrbitPoint { orbit: from as u32, steps: [0; 2] }, link]);
                weights.push(weight);
                laplacian[(from, from)] += weight;
                laplacian[(from, link.orbit as usize)] -= weight;
            }
        }
        let (values, vectors) = eigen(&laplacian)?;
        let inverted = |value: f64| if value > 1e-7 { value.recip() } else { 0.0 };
        let size = orbits.len();
        let scaled = Mat::from_fn(size, size, |i, j| vectors[(i, j)] * inverted(values[j]));
        Ok(Self { ends, weights, inverse: scaled * vectors.transpose() })
    }

    /// Fills `steps` with the step of each dart in one plane, after averaging. Behind those it leaves
    /// the shift of each orbit, unless there is only one.
    fn average(&self, planes: &Planes, plane: usize, steps: &mut Vec<f64>) {
        steps.clear();
        steps.extend(self.ends.iter().map(|&[from, to]| {
            let step = planes.angle(plane, to) - planes.angle(plane, from);
            shortest(step)
        }));
        let (darts, orbits) = (steps.len(), self.inverse.nrows());
        if orbits == 1 {
            return;
        }

        steps.resize(darts + 2 * orbits, 0.0);
        let (own, rest) = steps.split_at_mut(darts);
        let (shifts, pulls) = rest.split_at_mut(orbits);
        for (([from, to], weight), step) in self.ends.iter().zip(&self.weights).zip(&*own) {
            pulls[from.orbit as usize] += weight * step / 2.0;
            pulls[to.orbit as usize] -= weight * step / 2.0;
        }
        for (orbit, shift) in shifts.iter_mut().enumerate() {
            *shift = self.inverse.col_as_slice(orbit).iter().zip(&*pulls).map(|(a, b)| a * b).sum();
        }
        for ([from, to], step) in self.ends.iter().zip(own) {
            *step += shifts[to.orbit as usize] - shifts[from.orbit as usize];
        }
    }

    /// Whether the darts, in the order of their angles, make a map of Euler characteristic 0.
    fn tile(&self, xs: &[f64], ys: &[f64]) -> bool {
        let mut fans = vec![Vec::new(); self.inverse.nrows()];
        for (dart, [from, _]) in self.ends.iter().enumerate() {
            fans[from.orbit as usize].push(dart);
        }
        let mut next = Vec::with_capacity(self.ends.len());
        for (dart, [_, to]) in self.ends.iter().enumerate() {
            let turn = |&other: &usize| {
                let (x, y) = (xs[other], ys[other]);
                (xs[dart] * y - ys[dart] * x).atan2(xs[dart] * x + ys[dart] * y)
            };
            let fan = &fans[to.orbit as usize];
            let onward = fan.iter().filter(|other| turn(other).abs() < std::f64::consts::PI - 1e-9);
            match onward.clone().max_by(|a, b| turn(a).total_cmp(&turn(b))) {
                Some(&leftmost) if onward.count() + 1 == fan.len() => next.push(leftmost as u32),
                _ => return false,
            }
        }
        let Some(faces) = toroidal_core::Permutation::from_images(next) else { return false };
        let mut count = 0;
        faces.for_each_cycle(|_| count += 1);
        2 * (fans.len() + count) == self.ends.len()
    }
}
