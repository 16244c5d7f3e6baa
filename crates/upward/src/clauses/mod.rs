//! The exact search for the horizontal torus: a formula whose solutions are the [sweeps](crate::sweep) of a digraph.
//!
//! It orders the vertices by height and the arcs from left to right, as Chimani and Zeranski's does
//! for the plane. A drawing has no crossing just if each arc that passes the height of a vertex, in
//! the same tube, has all the arcs of that vertex on one side. The seam adds one case: where it
//! passes through a vertex, some arriving arcs come from the far left, and all other arcs of that
//! vertex are on the far right.

mod horizontal;

use toroidal_core::{Control, Edge, Graph, Stopped, Table, Vertex};
use toroidal_sat::{Formula, Literal, Order};

use crate::acyclic::{arcs_in, arcs_out, rising_order};
pub(crate) use horizontal::{HorizontalFormula, Space};

/// The formula grows with the square of the arcs, and for so many it takes about a gigabyte.
pub(crate) const MOST_ARCS: usize = 1000;

/// The orders that a sweep is made of, and the clauses about one tube.
struct SweepFormula {
    graph: Graph,
    formula: Formula,
    heights: Order,
    /// Whether each arc reaches its head from beyond the seam.
    turns: Table<Edge, Literal>,
}

impl SweepFormula {
    fn new(graph: &Graph, control: &Control) -> Self {
        let (count, mut formula) = (graph.vertex_count(), Formula::new(control));
        let mut reaches = vec![vec![false; count]; count];
        for &v in rising_order(graph).unwrap_or_default().iter().rev() {
            for head in arcs_out(graph, v).map(|arc| graph.ends(arc)[1].index()) {
                reaches[v.index()] = (0..count)
                    .map(|w| w == head || reaches[v.index()][w] || reaches[head][w])
                    .collect();
            }
        }
        let known = |a: usize, b: usize| (reaches[a][b] || reaches[b][a]).then_some(reaches[a][b]);
        let heights = formula.order(count, known);
        (0..count).for_each(|b| (0..b).for_each(|a| _ = formula.before(heights, a, b)));
        // The seam can keep clear of a vertex unless it is caught between two arriving arcs.
        let may_turn = |arc| arcs_in(graph, graph.ends(arc)[1]).count() > 1;
        let turn = |arc| if may_turn(arc) { formula.variable() } else { formula.constant(false) };
        let turns = graph.edges().map(turn).collect();
        Self { graph: graph.clone(), formula, heights, turns }
    }

    fn below(&mut self, a: Vertex, b: Vertex) -> Literal {
        self.formula.before(self.heights, a.index(), b.index())
    }

    /// An order of the arcs, for the pairs that can be at one height.
    fn columns(&mut self) -> Order {
        let graph = self.graph.clone();
        let columns = self.formula.order(self.graph.edge_count(), |_, _| None);
        for (e, f) in graph.edges().flat_map(|f| graph.edges().take(f.index()).map(move |e| (e, f)))
        {
            if [(e, f), (f, e)].iter().all(|&(e, f)| {
                self.below(graph.ends(e)[0], graph.ends(f)[1]) != self.formula.constant(false)
            }) {
                self.formula.before(columns, e.index(), f.index());
            }
        }
        columns
    }

    fn left(&mut self, columns: Order, e: Edge, f: Edge) -> Literal {
        self.formula.before(columns, e.index(), f.index())
    }

    /// Keeps `arc` clear of `vertex` if it passes that height, and all `conditions` hold.
    fn keep_clear(&mut self, columns: Order, vertex: Vertex, arc: Edge, conditions: &[Literal]) {
        let (graph, [tail, head]) = (self.graph.clone(), self.graph.ends(arc));
        let spans = [self.below(tail, vertex), self.below(vertex, head)];
        if graph.degree(vertex) < 2
            || spans.iter().chain(conditions).any(|&part| part == self.formula.constant(false))
        {
            return;
        }
        let is_away = !self.formula.implied_by(&[&spans, conditions].concat());
        let is_left = match arcs_out(&graph, vertex).next() {
            Some(first) => self.left(columns, first, arc),
            None => self.formula.variable(),
        };
        for dart in graph.darts_at(vertex) {
            let own = self.left(columns, dart.edge(), arc);
            let turns = if dart.is_forward() {
                self.formula.constant(false)
            } else {
                self.turns[dart.edge()]
            };
            self.formula.require([is_away, !is_left, own]);
            self.formula.require([is_away, turns, is_left, !own]);
            self.formula.require([is_away, !turns, own]);
            self.formula.require([is_away, !turns, !is_left]);
        }
    }

    /// Of two arcs, one that `turns` is on the left of one that does not, unless there is an excuse.
    fn turn_from_the_left(
        &mut self,
        columns: Order,
        [e, f]: [Edge; 2],
        turns: [Literal; 2],
        excuses: &[Literal],
    ) {
        let left = self.left(columns, e, f);
        for clause in [[!turns[0], turns[1], left], [turns[0], !turns[1], !left]] {
            self.formula.require(excuses.iter().copied().chain(clause));
        }
    }

    /// `order` is that of `columns`, but with the arcs that turn moved from the left to the right.
    fn rotate(
        &mut self,
        columns: Order,
        arcs: [Edge; 2],
        turns: [Literal; 2],
        order: Literal,
        excuses: &[Literal],
    ) {
        let left = self.left(columns, arcs[0], arcs[1]);
        self.turn_from_the_left(columns, arcs, turns, excuses);
        for sign in [false, true] {
            self.formula.require_equal(
                left,
                order,
                &[excuses, &turns.map(|turn| turn ^ sign)].concat(),
            );
            self.formula.require(excuses.iter().copied().chain([
                !turns[0] ^ sign,
                turns[1] ^ sign,
                !order ^ sign,
            ]));
        }
    }

    /// Calls `constrain` for each vertex with each arc that does not end there.
    fn for_each_passing(
        &mut self,
        control: &Control,
        mut constrain: impl FnMut(&mut Self, Vertex, Edge),
    ) -> Result<(), Stopped> {
        let graph = self.graph.clone();
        graph.vertices().try_for_each(|v| {
            graph
                .edges()
                .filter(|&arc| !graph.ends(arc).contains(&v))
                .for_each(|arc| constrain(self, v, arc));
            control.check()
        })
    }

    /// The height of each vertex in the solution, as a count of those below it.
    fn times(&self) -> Vec<usize> {
        (0..self.graph.vertex_count())
            .map(|b| {
                (0..self.graph.vertex_count())
                    .filter(|&a| self.formula.comes_before(self.heights, a, b))
                    .count()
            })
            .collect()
    }

    /// Ranks that agree with `columns` wherever two arcs share a height, and `meet` in one layer.
    fn ranks(
        &self,
        columns: Order,
        times: &[usize],
        meet: impl Fn([Edge; 2]) -> bool,
    ) -> Option<Table<Edge, u32>> {
        let graph = &self.graph;
        let is_left = |&(e, f): &(usize, usize)| {
            let [p, q] = [e, f].map(|arc| graph.ends(Edge::new(arc)).map(|v| times[v.index()]));
            let shared = [p[0].max(q[0]), p[1].min(q[1])];
            shared[0] < shared[1]
                && meet([e, f].map(Edge::new))
                && self.formula.comes_before(columns, e, f)
        };
        let pairs =
            (0..graph.edge_count()).flat_map(|e| (0..graph.edge_count()).map(move |f| (e, f)));
        let mut ranks = Table::filled(graph.edge_count(), 0);
        let sorted =
            rising_order(&Graph::new(graph.edge_count(), pairs.filter(is_left)).ok()?).ok()?;
        sorted.into_iter().zip(0..).for_each(|(arc, rank)| ranks[Edge(arc.0)] = rank);
        Some(ranks)
    }

    fn order(&self, times: &[usize]) -> Vec<Vertex> {
        let mut order = Vec::from_iter(self.graph.vertices());
        order.sort_by_key(|v| times[v.index()]);
        order
    }
}

/// Each pair of different things, once.
fn pairs<T: Copy>(things: &[T]) -> impl Iterator<Item = [T; 2]> {
    things.iter().enumerate().flat_map(|(index, &b)| things[..index].iter().map(move |&a| [a, b]))
}
