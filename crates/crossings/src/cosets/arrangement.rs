//! Puts copies of one drawing on given places, so that the edges between them are short.
//!
//! Each coset may change places with another, and may choose which of its elements stands where the
//! identity does in the drawing. Both are found by simulated annealing on the squares of the lengths.

use fastrand::Rng;
use toroidal_core::{Cell, Cosets, Graph, Point, Table, Vertex};

use crate::plane::{dot, minus, nearest_wrap, plus};
use crate::polylines::heat_bath;

/// The edges of a larger coset are sampled, and it keeps its first element.
pub(super) const SMALL_COSET: usize = 48;

/// The cosets of one subgroup within the next larger one.
#[derive(Clone)]
pub(super) struct Arrangement<'a> {
    graph: &'a Graph,
    cosets: &'a Cosets,
    level: usize,
    /// The drawing of the subgroup round the origin, in the order of [`Cosets::coset`].
    shape: &'a [Point],
    pub(super) centres: Vec<Point>,
    /// On the torus, all points are in the basis of this cell.
    cell: Option<Cell>,
    /// The elements of the copy at each centre, in the order of `shape`; none if the centre is free.
    pub(super) copies: Vec<Vec<Vertex>>,
    /// For each element, the indices of its centre and of its point in `shape`.
    pub(super) places: Table<Vertex, Option<[u32; 2]>>,
}

impl<'a> Arrangement<'a> {
    /// `firsts` has an element of the coset at each centre.
    pub(super) fn new(
        (graph, cosets, level): (&'a Graph, &'a Cosets, usize),
        shape: &'a [Point],
        (centres, cell): (Vec<Point>, Option<Cell>),
        firsts: &[Option<Vertex>],
    ) -> Self {
        let places = Table::filled(graph.vertex_count(), None);
        let copies = vec![Vec::new(); centres.len()];
        let mut own = Self { graph, cosets, level, shape, centres, cell, copies, places };
        for (centre, &first) in firsts.iter().enumerate() {
            own.put(centre, first.map_or(Vec::new(), |g| cosets.coset(level, g)));
        }
        own
    }

    fn put(&mut self, centre: usize, copy: Vec<Vertex>) -> Vec<Vertex> {
        (0..).zip(&copy).for_each(|(index, &v)| self.places[v] = Some([centre as u32, index]));
        std::mem::replace(&mut self.copies[centre], copy)
    }

    pub(super) fn position(&self, [centre, index]: [u32; 2]) -> Point {
        plus(self.centres[centre as usize], self.shape[index as usize])
    }

    fn square(&self, gap: Point) -> f64 {
        let on_torus = |cell: Cell| cell.place(plus(gap, nearest_wrap(cell, gap).vector()));
        let step = self.cell.map_or(gap, on_torus);
        dot(step, step)
    }

    /// The cost of the edges that leave the copy at `from`, if it changed places with that at `to`.
    fn cost(&self, from: usize, to: usize) -> f64 {
        let [from, to] = [from, to].map(|centre| centre as u32);
        let copy = &self.copies[from as usize];
        // An odd stride does not fall into step with the cosets within.
        let sample = (0..).zip(copy).step_by((copy.len() / SMALL_COSET) | 1);
        let of_element = |(index, &v): (u32, &Vertex)| {
            // Where no edge joins the copies, the generators of the larger subgroup give them an order.
            let outer =
                self.level.checked_sub(1).into_iter().flat_map(|level| self.cosets.steps(level, v));
            let others = self.graph.neighbours(v).map(|u| (u, 1.0)).chain(outer.map(|u| (u, 0.1)));
            let placed = others.filter_map(|(u, weight)| Some((self.places[u]?, weight)));
            let cost = |([centre, its_index], weight): ([u32; 2], f64)| {
                let there = self.position([if centre == to { from } else { centre }, its_index]);
                weight * self.square(minus(there, self.position([to, index])))
            };
            placed.filter(|(place, _)| place[0] != from).map(cost).sum::<f64>()
        };
        sample.map(of_element).sum()
    }

    pub(super) fn total_cost(&self) -> f64 {
        (0..self.centres.len()).map(|centre| self.cost(centre, centre)).sum()
    }

    /// Tries so many moves, cooling from this share of the mean cost of a copy.
    pub(super) fn anneal(&mut self, moves: usize, hottest: f64, rng: &mut Rng) {
        let count = self.centres.len();
        let hottest = hottest * self.total_cost() / count as f64;
        let is_small = self.shape.len() <= SMALL_COSET;
        for done in 0..moves {
            let temperature = hottest * (1.0 - done as f64 / moves as f64).powi(2);
            let (from, to) = (rng.usize(..count), rng.usize(..count));
            let Some(&first) = rng.choice(&self.copies[from]) else { continue };
            if is_small && rng.bool() {
                let before = self.cost(from, from);
                let old = self.put(from, self.cosets.coset(self.level, first));
                if heat_bath(&[before, self.cost(from, from)], temperature, rng) == 0 {
                    self.put(from, old);
                }
            } else if from != to {
                let stays = self.cost(from, from) + self.cost(to, to);
                if heat_bath(&[stays, self.cost(from, to) + self.cost(to, from)], temperature, rng)
                    == 1
                {
                    let moving = std::mem::take(&mut self.copies[from]);
                    let other = self.put(to, moving);
                    self.put(from, other);
                }
            }
        }
    }
}
