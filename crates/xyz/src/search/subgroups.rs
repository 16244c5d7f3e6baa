//! Looks for a surface that a subgroup of the automorphisms preserves. Finding none proves nothing.
//!
//! Under a subgroup of order k, one choice settles k edges, so the search is as on a graph k times smaller.
//! Subgroups are drawn at random, each with a way to permute the axes. Most large ones fail at once.

use std::collections::HashMap;

use fastrand::Rng;
use toroidal_core::unstable::RandomElements;
use toroidal_core::{Graph, Stopped};

use super::pruned::{Pruned, TURN};
use super::symmetry::{Orbits, Symmetry};
use super::{Advance, SurfaceSearch};

/// The permutations of the axes, each with its order.
const AXES: [([usize; 3], u64); 6] = [
    ([0, 1, 2], 1),
    ([1, 0, 2], 2),
    ([2, 1, 0], 2),
    ([0, 2, 1], 2),
    ([1, 2, 0], 3),
    ([2, 0, 1], 3),
];

/// The work that a subgroup gets at first.
const FIRST_ALLOWANCE: u64 = TURN / 4;

/// What was spent on the subgroups with one number of orbits.
#[derive(Default)]
struct Effort {
    work: u64,
    unfinished: u32,
}

pub(super) struct SubgroupSearch {
    graph: Graph,
    elements: RandomElements,
    rng: Rng,
    efforts: HashMap<usize, Effort>,
    /// The work on drawing subgroups. The search on those of one size never has much more.
    drawing: u64,
    /// With its number of orbits, and the work that it has left.
    current: Option<(Pruned, usize, u64)>,
}

impl SubgroupSearch {
    pub(super) fn new(graph: &Graph, elements: RandomElements) -> Self {
        Self {
            graph: graph.clone(),
            elements,
            rng: Rng::with_seed(0),
            efforts: HashMap::new(),
            drawing: 0,
            current: None,
        }
    }

    /// A power of a random element, since elements of small order generate more kinds of subgroup.
    fn random_symmetry(&mut self) -> Symmetry {
        let element = self.elements.next(&mut self.rng);
        let order = element.order().unwrap_or(1);
        let divisors =
            (2..=order.min(self.graph.edge_count() as u64)).filter(|&k| order.is_multiple_of(k));
        let own_order = self.rng.choice(Vec::from_iter(divisors)).unwrap_or(order);
        let fitting = AXES.into_iter().filter(|&(_, order)| own_order.is_multiple_of(order));
        let (axes, _) = self.rng.choice(Vec::from_iter(fitting)).unwrap_or(AXES[0]);
        (element.power(order / own_order), axes)
    }

    /// Draws a subgroup, and starts on it unless those of its size have had their share.
    fn draw(&mut self) -> u64 {
        let count = [1, 2, 2, 2, 3][self.rng.usize(..5)];
        let generators = Vec::from_iter((0..count).map(|_| self.random_symmetry()));
        let orbits = Orbits::new(self.graph.edge_count(), &generators);
        let (size, cost) = (orbits.count, (4 * count * self.graph.edge_count()) as u64);
        self.drawing += cost;
        let effort = self.efforts.entry(size).or_default();
        if size < 3 * self.graph.edge_count() && effort.work <= self.drawing {
            let allowance = FIRST_ALLOWANCE << (effort.unfinished / 4).min(32);
            self.current = Some((Pruned::symmetric(&self.graph, orbits), size, allowance));
        }
        cost
    }
}

impl SurfaceSearch for SubgroupSearch {
    fn advance(&mut self) -> Result<Advance, Stopped> {
        let mut turn = TURN;
        while turn > 0 {
            let Some((search, size, allowance)) = &mut self.current else {
                turn = turn.saturating_sub(self.draw());
                continue;
            };
            let given = turn.min(*allowance);
            let mut left = given;
            let advance = search.advance_within(&mut left);
            let (effort, spent) = (self.efforts.entry(*size).or_default(), given - left);
            (turn, *allowance, effort.work) =
                (turn - spent, *allowance - spent, effort.work + spent);
            match advance {
                Advance::Found(axes) => {
                    self.current = None;
                    return Ok(Advance::Found(axes));
                }
                Advance::Exhausted => self.current = None,
                Advance::Paused if *allowance == 0 => {
                    (self.current, effort.unfinished) = (None, effort.unfinished + 1)
                }
                Advance::Paused => {}
            }
        }
        Ok(Advance::Paused)
    }
}
