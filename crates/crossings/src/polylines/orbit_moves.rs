//! Moves of whole orbits, which keep the symmetry of a drawing.

use fastrand::Rng;
use toroidal_core::{Drawing, Table};

use super::{Polylines, heat_bath};
use crate::Effort;
use crate::orbit::Orbit;
use crate::plane::{direction, in_basis, times};

const HOTTEST: f64 = 0.3;

/// Simulated annealing on the `orbits`, which must be all that can move. Every vertex of an orbit has
/// the same surroundings, so the cost is measured at one.
pub(crate) fn with_orbits_moved(
    drawing: &Drawing,
    orbits: &[Orbit],
    seed: u64,
    effort: &Effort,
) -> Drawing {
    let (mut polylines, mut rng) = (Polylines::new(drawing), Rng::with_seed(seed));
    let mut orbit_of = Table::filled(drawing.positions().len(), usize::MAX);
    for (index, orbit) in orbits.iter().enumerate() {
        orbit.iter().for_each(|&(v, _)| orbit_of[v] = index);
    }
    let mean_length = drawing.mean_length();
    while !orbits.is_empty() {
        for (index, orbit) in orbits.iter().enumerate() {
            let Some(progress) = effort.progress(polylines.steps) else {
                return polylines.drawing();
            };
            let reach = mean_length * (-5.0 * rng.f64()).exp2();
            let offset = in_basis(polylines.cell, times(reach, direction(rng.f64())));
            let shift = |polylines: &mut Polylines, sign: f64| {
                orbit
                    .iter()
                    .for_each(|(v, turn)| polylines.shift(v.0, turn.apply(times(sign, offset))));
            };
            let is_inside = |node: u32| orbit_of.values().get(node as usize) == Some(&index);
            let before = polylines.cost(orbit[0].0.0, is_inside);
            shift(&mut polylines, 1.0);
            let costs = [before, polylines.cost(orbit[0].0.0, is_inside)];
            if heat_bath(&costs, HOTTEST * (0.9 - progress).max(0.0), &mut rng) == 0 {
                shift(&mut polylines, -1.0);
            }
        }
        polylines.refresh();
    }
    drawing.clone()
}
