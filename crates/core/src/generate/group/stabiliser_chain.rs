//! A stabiliser chain, by the deterministic Schreier-Sims algorithm.
//!
//! It is a chain of subgroups of a permutation group, of which each fixes one more point, its *base point*.
//! For each place that the point can go to, the level keeps one element that takes it there. Every element of
//! the group is then a product of one such element from each level, in just one way. So the order is the
//! product of the numbers of places, and the choices are the digits of a number for each element.

use crate::Permutation;

/// Once a group is known to be too large, this much more work may go into its exact order.
const CURIOSITY: u64 = 200_000_000;

/// The subgroup that fixes the base points of all earlier levels.
struct ChainLevel {
    base: u32,
    generators: Vec<Permutation>,
    /// For each point of the base point's orbit, its number in `forth` and `back`.
    rank: Vec<Option<u32>>,
    /// An element that takes the base point to each point of its orbit, and its inverse.
    forth: Vec<Permutation>,
    back: Vec<Permutation>,
}

pub(super) struct StabiliserChain {
    degree: usize,
    levels: Vec<ChainLevel>,
}

impl StabiliserChain {
    /// The chain of the group of `generators`. If its order passes `limit`, the error is that
    /// order, or for a vast group a lower bound on it.
    pub(super) fn new(
        degree: usize,
        generators: &[Permutation],
        limit: u128,
    ) -> Result<Self, u128> {
        enum Task {
            Admit(Permutation),
            /// Apply a generator to a point of the orbit.
            Extend(usize, usize),
        }
        let mut chain = Self { degree, levels: Vec::new() };
        let mut tasks: Vec<_> = generators.iter().map(|g| (0, Task::Admit(g.clone()))).collect();
        let mut spent = 0;
        while let Some((depth, task)) = tasks.pop() {
            if chain.order() > limit {
                spent += (degree * (chain.levels.len() - depth + 2)) as u64;
                if spent > CURIOSITY {
                    break;
                }
            }
            match task {
                Task::Admit(element) if chain.contains(depth, &element) => {}
                Task::Admit(element) => {
                    let level = chain.level_for(depth, &element);
                    let new = level.generators.len();
                    level.generators.push(element);
                    tasks.extend((0..level.forth.len()).map(|at| (depth, Task::Extend(at, new))));
                }
                Task::Extend(at, generator) => {
                    let level = &mut chain.levels[depth];
                    let element = level.forth[at].then(&level.generators[generator]);
                    let slot = &mut level.rank[element.0[level.base as usize] as usize];
                    if let Some(known) = *slot {
                        let stabilising = element.then(&level.back[known as usize]);
                        tasks.push((depth + 1, Task::Admit(stabilising)));
                    } else {
                        let new = level.forth.len();
                        *slot = Some(new as u32);
                        level.back.push(element.inverse());
                        level.forth.push(element);
                        let all = 0..level.generators.len();
                        tasks.extend(all.map(|generator| (depth, Task::Extend(new, generator))));
                    }
                }
            }
        }
        if chain.order() > limit { Err(chain.order()) } else { Ok(chain) }
    }

    fn level_for(&mut self, depth: usize, element: &Permutation) -> &mut ChainLevel {
        if depth == self.levels.len() {
            let moved = element.0.iter().zip(0..).find(|&(&image, point)| image != point);
            let base = moved.map_or(0, |(_, point)| point);
            let mut rank = vec![None; self.degree];
            rank[base as usize] = Some(0);
            let forth = vec![Permutation::identity(self.degree)];
            self.levels.push(ChainLevel {
                base,
                generators: vec![],
                rank,
                back: forth.clone(),
                forth,
            });
        }
        &mut self.levels[depth]
    }

    /// Whether `element` is in the subgroup at this `depth`. At 0, that is the whole group.
    pub(super) fn contains(&self, depth: usize, element: &Permutation) -> bool {
        let mut rest = element.clone();
        for level in &self.levels[depth..] {
            match level.rank[rest.0[level.base as usize] as usize] {
                None => return false,
                Some(0) => {}
                Some(rank) => rest = rest.then(&level.back[rank as usize]),
            }
        }
        rest.is_identity()
    }

    /// The element of the right coset of `g` that gives the base its least images. It is the same
    /// for every g of one coset.
    pub(super) fn least_in_coset(&self, g: Permutation) -> Permutation {
        self.levels.iter().fold(g, |g, level| {
            let image_of_base = |step: &&Permutation| g.0[step.0[level.base as usize] as usize];
            level.forth.iter().min_by_key(image_of_base).map_or(g.clone(), |step| step.then(&g))
        })
    }

    pub(super) fn order(&self) -> u128 {
        self.levels.iter().fold(1, |order, level| order.saturating_mul(level.forth.len() as u128))
    }

    /// Sends `points` through the element numbered `number`. The identity is number 0.
    pub(super) fn apply(&self, mut number: usize, points: &mut [u32]) {
        for level in self.levels.iter().rev() {
            let factor = &level.forth[number % level.forth.len()];
            points.iter_mut().for_each(|point| *point = factor.0[*point as usize]);
            number /= level.forth.len();
        }
    }

    /// The points whose images tell the elements apart.
    pub(super) fn base(&self) -> Vec<u32> {
        self.levels.iter().map(|level| level.base).collect()
    }

    /// The number of the element of the group that sends the base to `images`, which it uses up.
    pub(super) fn number(&self, images: &mut [u32]) -> usize {
        let mut number = 0;
        for (depth, level) in self.levels.iter().enumerate() {
            let rank = level.rank[images[depth] as usize].unwrap_or(0) as usize;
            let back = &level.back[rank];
            images[depth + 1..].iter_mut().for_each(|point| *point = back.0[*point as usize]);
            number = number * level.forth.len() + rank;
        }
        number
    }
}
