//! Simulated annealing by moves of one node along a random line, and by other wraps of one edge.

use fastrand::Rng;
use toroidal_core::{Drawing, Edge, Point, Table};

use super::{Polylines, Prices};
use crate::Effort;
use crate::plane::{direction, in_basis, minus, norm, plus, times};
use crate::stress::lengths_of;

/// So many places on a line are tried at once.
const PLACES: usize = 16;
/// A crossing that costs this much is never taken for the sake of looks.
const DEAR_CROSSING: f64 = 1000.0;

/// A watcher is shown the drawing after so many steps.
const SHOWN_EVERY: u64 = 25_000_000;

/// The first temperature, in crossings: for cutting them, for polishing, and for routing.
const HOTTEST: [f64; 3] = [1.2, 0.05, 0.1];

/// A straight-line drawing of a simple graph, with its vertices moved so that fewer edges cross and
/// no vertex is near another or near an edge. With `weights`, heavy edges are kept short.
pub fn with_fewer_crossings(
    drawing: &Drawing,
    weights: Option<&Table<Edge, f64>>,
    seed: u64,
    effort: &Effort,
) -> Drawing {
    let mut polylines = Polylines::new(drawing);
    if let Some(weights) = weights {
        polylines.natural_lengths = lengths_of(weights).into_iter().map(f64::from).collect();
        polylines.prices = Prices::suiting(&polylines);
    }
    polylines.anneal(HOTTEST[0], Movable::All, &mut Rng::with_seed(seed), effort);
    polylines.drawing()
}

/// The same drawing with fewer bends, shorter edges and more room, at the price of no crossing.
pub(crate) fn polished(drawing: &Drawing, seed: u64, effort: &Effort) -> Drawing {
    let mut polylines = Polylines::new(drawing);
    polylines.prices.crossing = DEAR_CROSSING;

    polylines.anneal(HOTTEST[1], Movable::All, &mut Rng::with_seed(seed), effort);
    polylines.drawing()
}

/// The same drawing with its bends moved so that edges go round what is in their way. Those that are
/// of no use are removed, and the vertices stay.
pub(crate) fn with_edges_routed(drawing: &Drawing, seed: u64, effort: &Effort) -> Drawing {
    let mut polylines = Polylines::new(drawing);
    // The copies are what is to be seen, and edges that wander between them would hide that.
    polylines.prices.bend *= 2.5;
    polylines.prices.length *= 5.0;
    polylines.anneal(HOTTEST[2], Movable::Bends, &mut Rng::with_seed(seed), effort);
    polylines.drawing()
}

#[derive(Clone, Copy, PartialEq)]
enum Movable {
    All,
    Bends,
}

/// An index, with a probability in proportion to exp(−cost / temperature).
pub(crate) fn heat_bath(costs: &[f64], temperature: f64, rng: &mut Rng) -> usize {
    let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
    let (mut chosen, mut total) = (0, 0.0);
    for (index, cost) in costs.iter().enumerate() {
        if cost - least <= 12.0 * temperature {
            let weight = if *cost == least { 1.0 } else { ((least - cost) / temperature).exp() };
            total += weight;
            if rng.f64() * total <= weight {
                chosen = index;
            }
        }
    }
    chosen
}

impl Polylines {
    /// Cools from `hottest` to 0.
    fn anneal(&mut self, hottest: f64, movable: Movable, rng: &mut Rng, effort: &Effort) {
        let first = if movable == Movable::All { 0 } else { self.graph.vertex_count() };
        let mut nodes = Vec::from_iter(first as u32..self.points.len() as u32);
        // Bends that were put in to be moved need time to find a use.
        let keeps_bends_until = if movable == Movable::All { 0.0 } else { 0.7 };
        self.steps = 0;
        let mut shown_at = 0;
        loop {
            nodes.retain(|&node| !self.incident[node as usize].is_empty());
            if nodes.is_empty() {
                return;
            }
            rng.shuffle(&mut nodes);
            for &node in &nodes {
                let Some(progress) = effort.progress(self.steps) else { return };
                let temperature = hottest * (0.95 - progress).max(0.0);
                if self.is_vertex(node) {
                    self.move_along_line(node, temperature, rng);
                    self.try_other_wrap(node, temperature, rng);
                } else if progress < keeps_bends_until || !self.try_straightening(node) {
                    self.move_along_line(node, temperature, rng);
                }
            }
            self.refresh();
            if self.steps >= shown_at + SHOWN_EVERY && movable == Movable::All {
                effort.control.show(|| self.drawing());
                shown_at = self.steps;
            }
        }
    }

    fn move_along_line(&mut self, node: u32, temperature: f64, rng: &mut Rng) {
        let lengths = self.segments_at(node).map(|(_, segment, _)| self.length(segment));
        let mean = lengths.sum::<f64>() / self.incident[node as usize].len() as f64;
        let reach = 2.5 * mean * (-4.0 * rng.f64()).exp2();
        let step = times(reach / PLACES as f64, direction(rng.f64()));
        let own = rng.usize(..PLACES);
        let place = |index: usize| times(index as f64 - own as f64, step);
        let ends = [place(0), place(PLACES - 1)];
        self.look_around(node, ends);
        let costs: [f64; PLACES] = self.costs(node, ends, |_| false);
        let chosen = heat_bath(&costs, temperature, rng);
        self.steps += 400;
        if chosen == own {
            return;
        }
        let [before, after] =
            [own, chosen].map(|index| self.crossings_of_arms(place(index)) as f64);
        if after <= before || self.prices.crossing * (after - before) < costs[own] - costs[chosen] {
            self.shift(node, in_basis(self.cell, place(chosen)));
        }
    }

    /// Sends a random straight edge at `vertex` round the torus another way, if that is not much longer.
    fn try_other_wrap(&mut self, vertex: u32, temperature: f64, rng: &mut Rng) {
        let index = rng.usize(..self.incident[vertex as usize].len());
        let Some((number, segment, _)) = self.segments_at(vertex).nth(index) else { return };
        let [from, to] = self.span(segment);
        let length = |change: &Point| self.cell.length(plus(minus(to, from), *change));
        let changes = [-1.0, 0.0, 1.0].into_iter().flat_map(|x| [-1.0, 0.0, 1.0].map(|y| [x, y]));
        let most = 2.0 * length(&[0.0; 2]);
        let changes = Vec::from_iter(changes.filter(|c| *c != [0.0; 2] && length(c) < most));
        let is_straight = segment.ends.iter().all(|&end| self.is_vertex(end));
        let Some(change) = rng.choice(changes).filter(|_| is_straight) else { return };
        let set = |own: &mut Self, wrap: Point| {
            own.changing(vertex, |own| {
                own.segments[number as usize] = Some(super::Segment { wrap, ..segment });
            });
        };
        let before = self.cost(vertex, |_| false);
        set(self, plus(segment.wrap, change));
        if heat_bath(&[before, self.cost(vertex, |_| false)], temperature, rng) == 0 {
            set(self, segment.wrap);
        }
    }

    /// Removes `bend` if the straight way costs no more.
    fn try_straightening(&mut self, bend: u32) -> bool {
        self.look_around(bend, [[0.0; 2]; 2]);
        let [a, b] = self.around.arms[..] else { return false };
        // Where the straight way passes, the two arms are in the same proportion as now.
        let share = norm(a.end) / (norm(a.end) + norm(b.end));
        let straight = plus(a.end, times(share, minus(b.end, a.end)));
        let [bent, unbent] = self.costs(bend, [[0.0; 2], straight], |_| false);
        let [before, after] = [[0.0; 2], straight].map(|at| self.crossings_of_arms(at));
        let is_better = unbent < bent + self.prices.bend && after <= before && a.node != b.node;
        if is_better {
            self.remove_bend(bend);
        }
        is_better
    }
}
