//! A preconditioner for Laplacians with any weights (Kyng and Sachdeva, 2016; Gao, Kyng and Spielman, 2023).
//!
//! Eliminating a vertex joins all its neighbours. In place of that clique, a random tree on them is added,
//! with the clique as its mean. Only positive numbers are added, multiplied and divided, so a light edge is
//! not lost beside a heavy one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use toroidal_core::Stopped;

use super::{Pencil, Solver};

/// About L + σM, as the steps of its elimination.
pub(super) struct ApproximateCholesky {
    steps: Vec<Elimination>,
    /// The neighbours of each step's vertex, each with its share of the pivot.
    shares: Vec<(u32, f64)>,
}

struct Elimination {
    vertex: usize,
    pivot: f64,
    shares: std::ops::Range<usize>,
}

/// What is left of the graph. A list may still name vertices that have been eliminated.
struct Remainder {
    links: Vec<Vec<(u32, f64)>>,
    degrees: Vec<usize>,
    is_eliminated: Vec<bool>,
}

impl Remainder {
    /// Removes `v`, and gives its links, each neighbour once and the lightest first.
    fn remove(&mut self, v: usize) -> Vec<(u32, f64)> {
        self.is_eliminated[v] = true;
        let mut links = std::mem::take(&mut self.links[v]);
        links.retain(|&(u, _)| !self.is_eliminated[u as usize]);
        links.iter().for_each(|&(u, _)| self.degrees[u as usize] -= 1);
        links.sort_by_key(|&(u, _)| u);
        let merged = |run: &[(u32, f64)]| (run[0].0, run.iter().map(|link| link.1).sum::<f64>());
        let mut links = Vec::from_iter(links.chunk_by(|a, b| a.0 == b.0).map(merged));
        links.sort_by(|a, b| a.1.total_cmp(&b.1));
        links
    }

    /// Joins each of the `neighbours` to a later one, which is chosen in proportion to its weight.
    fn add_tree(&mut self, neighbours: &[(u32, f64)], pivot: f64, rng: &mut Rng) {
        let mut later = vec![0.0; neighbours.len()];
        for i in (1..neighbours.len()).rev() {
            later[i - 1] = later[i] + neighbours[i].1;
        }
        for (i, &(u, weight)) in neighbours.iter().enumerate().rev().skip(1) {
            let drawn = rng.f64() * later[i];
            let chosen = later.partition_point(|&sum| sum > drawn).max(i + 1);
            for [from, to] in [[u, neighbours[chosen].0], [neighbours[chosen].0, u]] {
                self.links[from as usize].push((to, weight * (later[i] / pivot)));
                self.degrees[from as usize] += 1;
            }
        }
    }
}

impl ApproximateCholesky {
    /// For the Laplacian in `pencil`, and σ = `shift`.
    pub(super) fn new(pencil: &Pencil, shift: f64, solver: &Solver) -> Result<Self, Stopped> {
        let links_of = |i| pencil.row(i).filter(move |&(j, _)| j != i).map(|(j, a)| (j as u32, -a));
        let links: Vec<Vec<_>> = (0..pencil.order()).map(|i| links_of(i).collect()).collect();
        let degrees = Vec::from_iter(links.iter().map(Vec::len));
        let mut queue = BinaryHeap::from_iter(degrees.iter().copied().zip(0..).map(Reverse));
        let mut rest = Remainder { is_eliminated: vec![false; links.len()], links, degrees };
        // What the diagonal has beyond the weights. It is kept apart, so that nothing is subtracted.
        let mut excess = Vec::from_iter(pencil.masses.iter().map(|mass| shift * mass));
        let (mut steps, mut shares) = (Vec::new(), Vec::new());
        let mut rng = Rng::with_seed(solver.seed);
        while let Some(Reverse((degree, vertex))) = queue.pop() {
            if rest.is_eliminated[vertex] || degree != rest.degrees[vertex] {
                continue;
            } else if steps.len() % 4096 == 0 {
                solver.control.check()?;
            }
            let neighbours = rest.remove(vertex);
            let weights = neighbours.iter().map(|link| link.1).sum::<f64>();
            let pivot = (weights + excess[vertex]).max(f64::MIN_POSITIVE);
            rest.add_tree(&neighbours, pivot, &mut rng);
            let first = shares.len();
            for (u, weight) in neighbours {
                shares.push((u, weight / pivot));
                excess[u as usize] += weight / pivot * excess[vertex];
                queue.push(Reverse((rest.degrees[u as usize], u as usize)));
            }
            steps.push(Elimination { vertex, pivot, shares: first..shares.len() });
        }
        Ok(Self { steps, shares })
    }

    /// Multiplies `x` by the inverse.
    pub(super) fn solve(&self, x: &mut [f64]) {
        for step in &self.steps {
            let own = x[step.vertex];
            self.shares[step.shares.clone()]
                .iter()
                .for_each(|&(u, share)| x[u as usize] += share * own);
        }
        for step in self.steps.iter().rev() {
            let pulls =
                self.shares[step.shares.clone()].iter().map(|&(u, share)| share * x[u as usize]);
            x[step.vertex] = x[step.vertex] / step.pivot + pulls.sum::<f64>();
        }
    }
}
