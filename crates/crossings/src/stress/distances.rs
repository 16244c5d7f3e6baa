//! Distances in the graph, from each of some pivots to all vertices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rayon::prelude::*;
use toroidal_core::{Control, Edge, Graph, Stopped, Table, Vertex};

/// The length of an edge is kept within this factor of the median.
const LENGTH_RANGE: f64 = 100.0;
/// Components are tied together by edges of this length, which are never drawn.
const TIE: f32 = 2.0;

/// A connected graph with lengths, numbered so that its random pivots come first.
pub(crate) struct Distances {
    pub(crate) graph: Graph,
    pub(crate) lengths: Table<Edge, f32>,
    /// The number here of each given vertex.
    pub(crate) numbers: Table<Vertex, Vertex>,
    /// For each pivot, the distance to each vertex.
    pub(crate) rows: Vec<Vec<f32>>,
}

impl Distances {
    /// An edge of twice the weight is half as long.
    pub(crate) fn new(
        given: &Graph,
        weights: Option<&Table<Edge, f64>>,
        pivots: usize,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let (count, forest) = (given.vertex_count(), given.breadth_first_forest());
        // The other vertices keep their breadth-first order, which suits the cache.
        let mut order = forest.order.clone();
        (0..pivots).for_each(|index| order.swap(index, rng.usize(index..count)));
        let mut numbers = Table::filled(count, Vertex(0));
        order.iter().enumerate().for_each(|(index, &v)| numbers[v] = Vertex::new(index));

        let mut trees = Vec::from_iter(forest.trees());
        trees.sort_by_key(|tree| Reverse(tree.len()));
        let last = |tree: &[Vertex]| tree[tree.len() - 1];
        let ties = (1..trees.len()).map(|child| [last(trees[(child - 1) / 2]), trees[child][0]]);
        let ends = given.edges().map(|edge| given.ends(edge)).chain(ties);
        let graph = Graph::new(count, ends.map(|ends| ends.map(|v| numbers[v].index()).into()));
        let graph = graph.map_err(|_| Stopped)?;
        let mut lengths = weights.map_or_else(|| vec![1.0; given.edge_count()], lengths_of);
        lengths.resize(graph.edge_count(), if weights.is_some() { TIE } else { 1.0 });

        let mut own = Self { graph, lengths: lengths.into(), numbers, rows: Vec::new() };
        let row = |pivot| {
            control.check()?;
            Ok(if weights.is_some() { own.by_dijkstra(pivot) } else { own.breadth_first(pivot) })
        };
        own.rows =
            (0..pivots).into_par_iter().map(Vertex::new).map(row).collect::<Result<_, _>>()?;
        Ok(own)
    }

    /// The vertices are numbered to suit the cache already, so core's search, which fetches ahead, takes a
    /// quarter longer here.
    fn breadth_first(&self, pivot: Vertex) -> Vec<f32> {
        let count = self.graph.vertex_count();
        // One bit for each vertex stays in the cache, where the distances would not.
        let (mut row, mut seen) = (vec![0.0; count], vec![0u64; count.div_ceil(64)]);
        let mut is_new = |v: &Vertex| {
            let (word, bit) = (&mut seen[v.index() / 64], 1 << (v.index() % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        };
        let mut level = Vec::from_iter(Some(pivot).filter(&mut is_new));
        let (mut next, mut distance) = (Vec::new(), 0.0);
        while !level.is_empty() {
            for &v in &level {
                row[v.index()] = distance;
                next.extend(self.graph.neighbours(v).filter(&mut is_new));
            }
            std::mem::swap(&mut level, &mut next);
            next.clear();
            distance += 1.0;
        }
        row
    }

    fn by_dijkstra(&self, pivot: Vertex) -> Vec<f32> {
        let mut row = vec![f32::INFINITY; self.graph.vertex_count()];
        row[pivot.index()] = 0.0;
        // The bits of positive floats are in the order of their values.
        let mut heap = BinaryHeap::from([Reverse((0, pivot))]);
        while let Some(Reverse((bits, v))) = heap.pop() {
            if bits != row[v.index()].to_bits() {
                continue;
            }
            for (dart, head) in self.graph.darts_with_heads(v) {
                let distance = f32::from_bits(bits) + self.lengths[dart.edge()];
                if distance < row[head.index()] {
                    row[head.index()] = distance;
                    heap.push(Reverse((distance.to_bits(), head)));
                }
            }
        }
        row
    }
}

/// The length that each edge should have: the median weight, divided by its own.
pub(crate) fn lengths_of(weights: &Table<Edge, f64>) -> Vec<f32> {
    let mut positive = Vec::from_iter(weights.values().iter().copied().filter(|&w| w > 0.0));
    positive.sort_unstable_by(f64::total_cmp);
    let median = positive.get(positive.len() / 2).copied().unwrap_or(1.0);
    let length = |weight: &f64| (median / weight.abs()).clamp(1.0 / LENGTH_RANGE, LENGTH_RANGE);
    weights.values().iter().map(|weight| length(weight) as f32).collect()
}
