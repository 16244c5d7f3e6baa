//! The search for a homeomorphism to the template that makes the edges short.
//!
//! Up to isotopy, a homeomorphism is told by a *marking*: a word for each edge, in the template's fundamental group. Dehn
//! twists lead from one marking to the others. Each is judged by the energy of its best placement, in simulated annealing.

mod curves;
mod marked_map;
mod template_twists;

use fastrand::Rng;
use rayon::prelude::*;
use toroidal_core::unstable::Isometry;
use toroidal_core::{Control, Edge, Table, Vertex};

use crate::minor::Minor;
use crate::template::{FundamentalGroup, Template};
use crate::walks::Walk;
use curves::{homology, short_curves};
use marked_map::MarkedMap;
use template_twists::{TemplateTwist, template_twists};

/// Up to so many handles, several short runs are better than two long ones.
const FEW_HANDLES: usize = 8;
/// For each handle: the first markings that are tried, and the rounds of a run.
const STARTS: usize = 6;
const ROUNDS: usize = 250;
/// A map with more vertices for each handle gets fewer rounds, as each takes longer.
const USUAL_VERTICES: usize = 16;
/// A round tries so many curves of the map, and as many of the template.
const CURVES: usize = 4;
/// The first and the last temperature, as shares of the energy for one handle.
const TEMPERATURES: [f64; 2] = [0.14, 0.05];
/// Markings whose sorted lengths differ by less than this share are taken for images of one another under a symmetry.
const ALIKE: f64 = 0.02;
/// So many markings are kept, if their energy is within this factor of the best.
const KEPT: (usize, f64) = (48, 1.25);

/// A marking, with the placement of its vertices.
#[derive(Clone)]
pub(crate) struct Marking {
    pub(crate) words: Table<Edge, Walk>,
    pub(crate) frames: Table<Vertex, Isometry>,
    pub(crate) energy: f64,
    sorted_lengths: Vec<f64>,
}

/// Adds `new` to the `best`, which stay sorted, different and few.
fn keep(best: &mut Vec<Marking>, new: Marking) {
    let is_alike = |own: &Marking| {
        let differences =
            own.sorted_lengths.iter().zip(&new.sorted_lengths).map(|(a, b)| (a - b).powi(2));
        differences.sum::<f64>()
            < ALIKE * ALIKE * new.sorted_lengths.iter().map(|own| own * own).sum::<f64>()
    };
    match best.iter().position(is_alike) {
        Some(at) if best[at].energy <= new.energy => return,
        Some(at) => best[at] = new,
        None => best.push(new),
    }
    best.sort_by(|a, b| a.energy.total_cmp(&b.energy));
    let worst = KEPT.1 * best[0].energy;
    best.truncate(KEPT.0.min(best.partition_point(|own| own.energy <= worst)));
}

/// The best markings of the `minor` that are found, the best first. If it is stopped, they are the best so far.
pub(crate) fn search(
    minor: &Minor,
    template: &Template,
    group: &FundamentalGroup,
    seed: u64,
    control: &Control,
) -> Vec<Marking> {
    let (twists, mut rng) = (template_twists(template, group), Rng::with_seed(seed));
    let handles = group.letters.len().div_ceil(2);
    let run = |mut rng: Rng| {
        let start = best_start(
            |seeds| MarkedMap::new(minor, template, group, seeds),
            STARTS * handles,
            &mut rng,
            control,
        );
        annealed(start, &twists, handles, &mut rng, control)
    };
    let runs = Vec::from_iter((0..if handles <= FEW_HANDLES { 4 } else { 2 }).map(|_| rng.fork()));
    let mut best = Vec::new();
    Vec::from_par_iter(runs.into_par_iter().map(run))
        .into_iter()
        .flatten()
        .for_each(|own| keep(&mut best, own));
    best
}

/// The first marking matters, and most of all how the template is cut open for it. So that is varied first.
fn best_start<'a>(
    start: impl Fn([u64; 2]) -> MarkedMap<'a>,
    count: usize,
    rng: &mut Rng,
    control: &Control,
) -> MarkedMap<'a> {
    let mut seeds = [rng.u64(..), rng.u64(..)];
    let mut best = start(seeds);
    // Even in a hurry, it must be one whose energy floats can hold.
    for turn in 1..count {
        if control.check().is_err() && best.energy.is_finite() {
            break;
        }
        let mut other_seeds = seeds;
        other_seeds[usize::from(turn % 4 != 3 && 3 * turn < 2 * count)] = rng.u64(..);
        let other = start(other_seeds);
        if other.energy < best.energy {
            (best, seeds) = (other, other_seeds);
        }
    }
    best
}

fn annealed(
    mut marked: MarkedMap,
    twists: &[[TemplateTwist; 2]],
    handles: usize,
    rng: &mut Rng,
    control: &Control,
) -> Vec<Marking> {
    let (map, mut best) = (marked.map, Vec::<Marking>::new());
    let mut record = |marked: &MarkedMap| {
        if marked.energy < best.first().map_or(f64::INFINITY, |own| KEPT.1 * own.energy) {
            let (words, frames, mut sorted_lengths) =
                (marked.words.clone(), marked.placement.frames.clone(), marked.lengths());
            sorted_lengths.sort_by(f64::total_cmp);
            keep(&mut best, Marking { words, frames, energy: marked.energy, sorted_lengths });
        }
    };
    record(&marked);
    let usual = USUAL_VERTICES * handles;
    let rounds = ROUNDS * handles * usual / usual.max(map.graph().vertex_count());
    for round in (0..rounds).take_while(|_| control.check().is_ok()) {
        let progress = round as f64 / rounds as f64;
        control.report("Dehn twists", Some(progress));
        let temperature =
            (TEMPERATURES[0] + progress * (TEMPERATURES[1] - TEMPERATURES[0])) / handles as f64;
        // A good curve crosses few edges, and is short on the template. The balance of the two varies.
        let lengths = marked.lengths();
        let scale = rng.f64() * lengths.len() as f64 / lengths.iter().sum::<f64>();
        let cost = |edge: Edge| 0.05 + scale * lengths[edge.index()];
        for (_, curve) in short_curves(map, &homology(map, &marked.words), cost, CURVES, rng) {
            for is_on_map in [true, false] {
                let both = match rng.choice(twists).filter(|_| !is_on_map) {
                    Some(twists) => twists.each_ref().map(|twist| marked.twisted(twist)),
                    None => [true, false]
                        .map(|is_left| curve.twist(&marked.words, is_left, marked.group)),
                };
                if marked.try_twists(both, marked.energy * (1.0 - temperature * rng.f64().ln())) {
                    record(&marked);
                }
            }
        }
    }
    best
}
