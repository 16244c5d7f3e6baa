//! The formula for the vertical torus: one tube up to the lower saddle, two legs, and one tube from
//! the upper saddle on. The seams start at the saddles, so only the legs' upper ends need a rotation.
//!
//! No vertex is put on a saddle, where its arcs could arrive from two sides. So a failure proves nothing.

use toroidal_core::{Control, Edge, Graph, Stopped, Table, Vertex};
use toroidal_sat::{Literal, Order};

use super::{SweepFormula, pairs};
use crate::acyclic::arcs_in;
use crate::sweep::{Sweep, Track, Zone};

pub(crate) struct VerticalFormula {
    orders: SweepFormula,
    /// Below the upper saddle, and above it.
    columns: [Order; 2],
    legs: Table<Edge, Literal>,
    turns_at_saddle: Table<Edge, Literal>,
}

impl VerticalFormula {
    pub(crate) fn new(graph: &Graph, control: &Control) -> Result<Self, Stopped> {
        let mut orders = SweepFormula::new(graph, 2, control);
        let columns @ [lower, upper] = [orders.columns(), orders.columns()];
        let [legs, turns_at_saddle] =
            [(); 2].map(|()| Table::from_iter(graph.edges().map(|_| orders.formula.variable())));
        let [is_low, is_not_high]: [Table<Vertex, Literal>; 2] = [0, 1].map(|saddle| {
            graph
                .vertices()
                .map(|v| orders.below(v, Vertex::new(graph.vertex_count() + saddle)))
                .collect()
        });
        let leg_of = |v: Vertex| legs[graph.darts_at(v)[0].edge()];
        orders.for_each_passing(control, |orders, v, arc| {
            let is_near = orders.formula.variable();
            orders.formula.require([!is_low[v], is_near]);
            orders.formula.require_equal(leg_of(v), !legs[arc], &[is_near]);
            orders.keep_clear(lower, v, arc, &[is_not_high[v], is_near]);
            orders.keep_clear(upper, v, arc, &[!is_not_high[v]]);
        })?;
        for v in graph.vertices() {
            for dart in graph.darts_at(v) {
                orders.formula.require_equal(
                    legs[dart.edge()],
                    leg_of(v),
                    &[is_low[v], !is_not_high[v]],
                );
            }
            for arcs in pairs(&Vec::from_iter(arcs_in(graph, v))) {
                let turns = arcs.map(|arc| orders.turns[arc]);
                orders.turn_from_the_left(lower, arcs, turns, &[!is_not_high[v]]);
                orders.turn_from_the_left(upper, arcs, turns, &[is_not_high[v]]);
            }
        }
        let passes: Table<Edge, [Literal; 2]> = (graph.edges().map(|arc| graph.ends(arc)))
            .map(|[tail, head]| {
                [&is_low, &is_not_high]
                    .map(|is_under| orders.formula.implied_by(&[is_under[tail], !is_under[head]]))
            })
            .collect();
        for arcs @ [e, f] in pairs(&Vec::from_iter(graph.edges())) {
            if [(e, f), (f, e)].iter().any(|&(e, f)| {
                orders.below(graph.ends(e)[0], graph.ends(f)[1]) == orders.formula.constant(false)
            }) {
                continue;
            }
            let [at_lower, at_upper] = [0, 1].map(|saddle| arcs.map(|arc| !passes[arc][saddle]));
            // Just beyond the saddles, the arcs of one leg are on the left of those of the other.
            orders.turn_from_the_left(lower, arcs, arcs.map(|arc| !legs[arc]), &at_lower);
            orders.turn_from_the_left(upper, arcs, arcs.map(|arc| !legs[arc]), &at_upper);
            let above = orders.left(upper, e, f);
            for sign in [false, true] {
                let excuses = [at_upper, arcs.map(|arc| legs[arc] ^ sign)].concat();
                orders.rotate(lower, arcs, arcs.map(|arc| turns_at_saddle[arc]), above, &excuses);
            }
        }
        Ok(Self { orders, columns, legs, turns_at_saddle })
    }

    /// Whether there is such a drawing, if so many `conflicts` tell.
    pub(crate) fn solve(&mut self, mut conflicts: u64) -> Result<Option<bool>, Stopped> {
        self.orders.formula.solve(&[], &mut conflicts)
    }

    /// The solution last found.
    pub(crate) fn sweep(&self) -> Option<Sweep> {
        let (SweepFormula { graph, formula, turns, .. }, times) =
            (&self.orders, self.orders.times());
        let [low, high] = [0, 1].map(|saddle| times[graph.vertex_count() + saddle]);
        let leg = |arc: Edge| formula.value(self.legs[arc]);
        let lower = self.orders.ranks(self.columns[0], &times, |[e, f], [from, _]| {
            from < low || from < high && leg(e) == leg(f)
        })?;
        let upper = self.orders.ranks(self.columns[1], &times, |_, [_, to]| to > high)?;
        let track = |arc| Track {
            layer: leg(arc).into(),
            ranks: [lower[arc], upper[arc]],
            turns: [false, formula.value(turns[arc])],
            turns_at_saddle: formula.value(self.turns_at_saddle[arc]),
        };
        let zone = |v: Vertex| {
            [Zone::Bottom, Zone::Legs, Zone::Top]
                [usize::from(times[v.index()] > low) + usize::from(times[v.index()] > high)]
        };
        let zones = Some(graph.vertices().map(zone).collect());
        Some(Sweep {
            order: self.orders.order(&times),
            tracks: graph.edges().map(track).collect(),
            circles: Default::default(),
            zones,
        })
    }
}
