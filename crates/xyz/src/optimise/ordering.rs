//! Orders the planes across each axis, for few crossings.
//!
//! Two edges in one plane cross just if the line of each passes between the ends of the other. So a
//! crossing is two statements of the form "this plane lies between those two". Sharing planes never
//! removes one, so the least number is met with every face in a plane of its own.

use toroidal_sat::Formula;

use super::{CONFLICTS, Optimiser, sizes};
use crate::axis::others;
use crate::layout::Coordinates;

/// With more pairs than this, the order is left as it is; with more than the second, nothing is proved.
const MOST_PAIRS: usize = 4_000_000;
const MOST_PROVED: usize = 3000;
/// One run of annealing tries so many moves for each plane, as far as so many tests of pairs go.
const MOVES: usize = 150;
const MOST_TESTS: usize = 3_000_000;

/// For each of two edges, the plane of the other's line and the planes of its own ends. The planes
/// of the three axes are numbered through.
type CrossingPair = [[u32; 3]; 2];

fn crosses(pair: &CrossingPair, places: &[f32]) -> bool {
    pair.iter().all(|planes| {
        let [middle, a, b] = planes.map(|plane| places[plane as usize]);
        (a < middle) == (middle < b)
    })
}

fn offsets(planes: &Coordinates) -> [u32; 4] {
    let [x, y, z] = sizes(planes).map(|size| size as u32);
    [0, x, x + y, x + y + z]
}

impl Optimiser<'_> {
    fn pairs(&self, planes: &Coordinates, most: usize) -> Option<Vec<CrossingPair>> {
        let (offsets, mut pairs) = (offsets(planes), Vec::new());
        let plane =
            |faces: [u32; 3], axis: usize| offsets[axis] + planes[axis][faces[axis] as usize];
        let mut members = vec![[Vec::new(), Vec::new()]; offsets[3] as usize];
        for beam in &self.beams {
            for (side, across) in others(beam.axis).into_iter().enumerate() {
                members[plane(beam.ends[0], across) as usize][side].push(beam);
            }
        }
        (members.iter().map(|[one, other]| one.len() * other.len()).sum::<usize>() <= most)
            .then_some(())?;
        for [one, other] in &members {
            for (e, f) in one.iter().flat_map(|e| other.iter().map(move |f| (e, f))) {
                let pair = [(e, f), (f, e)].map(|(own, other)| {
                    [other.ends[0], own.ends[0], own.ends[1]].map(|faces| plane(faces, own.axis))
                });
                pairs.extend(
                    pair.iter().all(|[middle, a, b]| middle != a && middle != b).then_some(pair),
                );
            }
        }
        Some(pairs)
    }

    /// Moves one plane at a time. With `restarts` of 0 it makes one short, cool run from `planes`.
    pub(super) fn anneal(&mut self, mut planes: Coordinates, restarts: usize) -> Coordinates {
        let Some(pairs) = self.pairs(&planes, MOST_PAIRS).filter(|pairs| !pairs.is_empty()) else {
            return planes;
        };
        let (offsets, count) = (offsets(&planes), offsets(&planes)[3] as usize);
        let mut touching = vec![Vec::new(); count];
        for (index, pair) in pairs.iter().enumerate() {
            pair.as_flattened()
                .iter()
                .for_each(|&plane| touching[plane as usize].push(index as u32));
        }
        let axis_of =
            |plane: usize| offsets[1..].iter().position(|&end| (plane as u32) < end).unwrap_or(0);
        let spot = |plane: usize| {
            (plane as f32 - offsets[axis_of(plane)] as f32 + 0.5)
                / (offsets[axis_of(plane) + 1] - offsets[axis_of(plane)]) as f32
        };
        let mut places = Vec::from_iter((0..count).map(spot));
        let mut cost = pairs.iter().filter(|pair| crosses(pair, &places)).count();
        let mut best = (cost, places.clone());
        let (effort, heat) =
            if restarts == 0 { (1, 0.5) } else { (8, 1.0 + (pairs.len() / count) as f64 / 30.0) };
        let moves = effort * (MOVES * count).min(MOST_TESTS * count / (12 * pairs.len()));
        for step in 0..moves * restarts.max(1) {
            if best.0 == 0 || (step % 256 == 0 && self.control.check().is_err()) {
                break;
            }
            let temperature = heat * (0.1 / heat).powf((step % moves) as f64 / moves as f64);
            let plane = self.random.usize(..count);
            let near = || touching[plane].iter().map(|&index| &pairs[index as usize]);
            let local = |places: &[f32]| near().filter(|pair| crosses(pair, places)).count();
            let (old, before) = (places[plane], local(&places));
            // Most moves are short, to refine a good order; a few are long, to escape a bad one.
            places[plane] =
                (old + (self.random.f32() - 0.5) * self.random.f32().powi(2) * 2.0).rem_euclid(1.0);
            let after = local(&places);
            if after as f64 - before as f64 > -temperature * self.random.f64().ln() {
                places[plane] = old;
                continue;
            }
            cost = cost + after - before;
            if cost < best.0 {
                best.0 = cost;
                best.1.copy_from_slice(&places);
            }
        }
        reorder(&mut planes, |a, b| best.1[a].total_cmp(&best.1[b]));
        planes
    }

    /// Betters the order for as long as a SAT solver can. `true` if it is then proved best.
    pub(super) fn least_crossings(&mut self, planes: &mut Coordinates) -> bool {
        let mut crossings = self.crossings(planes) as usize;
        let Some(pairs) = self
            .pairs(planes, MOST_PROVED)
            .filter(|pairs| (1..=50 * MOST_PROVED).contains(&(crossings * pairs.len())))
        else {
            return crossings == 0;
        };
        let (mut formula, ends, start) =
            (Formula::new(self.control), offsets(planes), planes.clone());
        let axis_of = |plane: usize| ends.iter().filter(|&&end| end as usize <= plane).count();
        let order =
            formula.order(ends[3] as usize, |a, b| (axis_of(a) != axis_of(b)).then_some(true));
        (0..ends[3] as usize).for_each(|b| (0..b).for_each(|a| _ = formula.before(order, a, b)));
        let crossing = |pair: &CrossingPair| {
            let crossed = formula.variable();
            let [p, q] =
                pair.map(|planes| planes.map(|plane| plane as usize)).map(|[middle, a, b]| {
                    [formula.before(order, a, middle), formula.before(order, middle, b)]
                });
            for (s, t) in [(false, false), (false, true), (true, false), (true, true)] {
                formula.require([p[0] ^ s, p[1] ^ s, q[0] ^ t, q[1] ^ t, crossed]);
            }
            crossed
        };
        let crossed = Vec::from_iter(pairs.iter().map(crossing));
        let (more_than, mut conflicts) = (formula.counter(&crossed, crossings), CONFLICTS);
        while crossings > 0 {
            match formula.solve(&[!more_than[crossings - 1]], &mut conflicts) {
                Ok(Some(true)) => *planes = start.clone(),
                answer => return answer == Ok(Some(false)),
            }
            reorder(planes, |a, b| {
                formula.comes_before(order, b, a).cmp(&formula.comes_before(order, a, b))
            });
            crossings = self.crossings(planes) as usize;
        }
        true
    }
}

/// Sorts the planes of each axis, which `compare` knows by their numbers through all axes.
fn reorder(planes: &mut Coordinates, compare: impl Fn(usize, usize) -> std::cmp::Ordering) {
    let offsets = offsets(planes);
    for (values, range) in planes.iter_mut().zip(offsets.windows(2)) {
        let mut sorted = Vec::from_iter(range[0] as usize..range[1] as usize);
        sorted.sort_by(|&a, &b| compare(a, b));
        let mut ranks = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|(plane, rank)| ranks[plane - range[0] as usize] = rank);
        values.iter_mut().for_each(|value| *value = ranks[*value as usize]);
    }
}
