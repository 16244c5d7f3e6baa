//! The formula for the horizontal torus. With some of its variables fixed, it serves the sphere and the plane.
//!
//! Each class chooses a layer. A source with arcs in both layers lies on the lowest circle, which they share,
//! so both meet such sources in the same order. That order is counted from the point where the seams of both
//! begin. Sinks on the highest circle are alike, but the two seams may end at different points of it. So
//! there the orders need only agree cyclically.

use std::collections::HashMap;

use toroidal_core::{Control, Edge, Graph, Stopped, Table, Vertex};
use toroidal_sat::{Literal, Order};

use super::{SweepFormula, pairs};
use crate::Classes;
use crate::acyclic::{arcs_in, is_extreme};
use crate::sweep::{Sweep, Track};

/// Each holds all that the one before it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Space {
    Plane,
    Sphere,
    Torus,
}

pub(crate) struct HorizontalFormula {
    orders: SweepFormula,
    columns: Order,
    circles: Order,
    layers: Table<Edge, Literal>,
    is_on_circle: Table<Vertex, Literal>,
    /// Assumed, these allow no second layer, and no turn.
    limits: [Literal; 2],
}

impl HorizontalFormula {
    /// `rivals` are pairs of classes that are known not to share a layer.
    pub(crate) fn new(
        graph: &Graph,
        classes: &Classes,
        rivals: &[(usize, usize)],
        control: &Control,
    ) -> Result<Self, Stopped> {
        let mut orders = SweepFormula::new(graph, control);
        let (columns, formula) = (orders.columns(), &mut orders.formula);
        let circles = formula.order(graph.vertex_count(), |_, _| None);
        let limits = [formula.variable(), formula.variable()];
        let of_class =
            Vec::from_iter((0..classes.count()).map(|class| {
                if class == 0 { formula.constant(false) } else { formula.variable() }
            }));
        of_class.iter().for_each(|&layer| formula.require([!limits[0], !layer]));
        orders.turns.values().iter().for_each(|&turn| formula.require([!limits[1], !turn]));
        rivals.iter().for_each(|&(a, b)| formula.require_equal(of_class[a], !of_class[b], &[]));
        let layers: Table<Edge, Literal> =
            graph.edges().map(|arc| of_class[classes.of(arc)]).collect();
        let joins_layers = |v: Vertex| {
            let own = Vec::from_iter(graph.darts_at(v).iter().map(|dart| layers[dart.edge()]));
            let joins = if own.iter().all(|&layer| layer == own[0]) {
                formula.constant(false)
            } else {
                formula.variable()
            };
            own.iter().for_each(|&layer| formula.require_equal(layer, own[0], &[joins]));
            [false, true].into_iter().for_each(|sign| {
                formula.require(own.iter().map(|&layer| layer ^ sign).chain([!joins]))
            });
            joins
        };
        let is_on_circle = graph.vertices().map(joins_layers).collect();
        let mut lying = Self { orders, columns, circles, layers, is_on_circle, limits };
        lying.constrain(control)?;
        Ok(lying)
    }

    fn constrain(&mut self, control: &Control) -> Result<(), Stopped> {
        let Self { orders, columns, circles, layers, is_on_circle, .. } = self;
        let (graph, mut known) = (orders.graph.clone(), HashMap::new());
        let mut share = |orders: &mut SweepFormula, arcs: [Edge; 2]| {
            let ([a, b], formula) = (arcs.map(|arc| layers[arc]), &mut orders.formula);
            *known.entry((a.min(b), a.max(b))).or_insert_with(|| {
                let same = if a == b { formula.constant(true) } else { formula.variable() };
                formula.require_equal(a, b, &[!same]);
                formula.require_equal(a, !b, &[same]);
                same
            })
        };
        orders.for_each_passing(control, |orders, v, arc| {
            let conditions = [share(orders, [graph.darts_at(v)[0].edge(), arc]), !is_on_circle[v]];
            orders.keep_clear(*columns, v, arc, &conditions);
        })?;
        for arcs in graph
            .vertices()
            .flat_map(|v| Vec::from_iter(pairs(&Vec::from_iter(arcs_in(&graph, v)))))
        {
            let excuse = !share(orders, arcs);
            orders.turn_from_the_left(*columns, arcs, arcs.map(|arc| orders.turns[arc]), &[excuse]);
        }
        for is_low in [true, false] {
            let never = orders.formula.constant(false);
            let may_join = Vec::from_iter(
                graph
                    .vertices()
                    .filter(|&v| is_on_circle[v] != never && is_extreme(&graph, v, is_low)),
            );
            for (&joining, v) in may_join
                .iter()
                .flat_map(|joining| graph.vertices().map(move |v| (joining, v)))
                .filter(|(a, b)| *a != b)
            {
                let is_beyond = orders.below(joining, v) ^ !is_low;
                orders.formula.require([
                    !is_on_circle[joining],
                    is_beyond,
                    if may_join.contains(&v) { is_on_circle[v] } else { never },
                ]);
            }
            for [u, v] in pairs(&may_join) {
                control.check()?;
                let first = orders.formula.before(*circles, u.index(), v.index());
                for arcs in graph
                    .darts_at(u)
                    .iter()
                    .flat_map(|e| graph.darts_at(v).iter().map(|f| [e.edge(), f.edge()]))
                {
                    let excuses = [!is_on_circle[u], !is_on_circle[v], !share(orders, arcs)];
                    let turns = arcs.map(|arc| if is_low { never } else { orders.turns[arc] });
                    orders.rotate(*columns, arcs, turns, first, &excuses);
                }
            }
        }
        Ok(())
    }

    /// Demands that `pole` be below all other vertices, or above them.
    pub(crate) fn pin(&mut self, pole: Vertex, is_lowest: bool) {
        for v in self.orders.graph.vertices().filter(|&v| v != pole) {
            let is_below = self.orders.below(pole, v);
            self.orders.formula.require([is_below ^ !is_lowest]);
        }
    }

    /// Whether there is a drawing on this `shape`, if so many `conflicts` tell.
    pub(crate) fn solve(
        &mut self,
        shape: Space,
        mut conflicts: u64,
    ) -> Result<Option<bool>, Stopped> {
        self.orders.formula.solve(&self.limits[..2 - shape as usize], &mut conflicts)
    }

    /// The solution last found.
    pub(crate) fn sweep(&self) -> Option<Sweep> {
        let (SweepFormula { graph, formula, turns, .. }, times) =
            (&self.orders, self.orders.times());
        let layer = |arc: Edge| usize::from(formula.value(self.layers[arc]));
        let ranks = self.orders.ranks(self.columns, &times, |[e, f]| layer(e) == layer(f))?;
        let track = |arc| Track {
            layer: layer(arc),
            ranks: [ranks[arc]; 3],
            turns: [false, formula.value(turns[arc])],
            turns_at_saddles: [false; 2],
        };
        let circles = [true, false].map(|is_low| {
            let all =
                Vec::from_iter(graph.vertices().filter(|&v| {
                    formula.value(self.is_on_circle[v]) && is_extreme(graph, v, is_low)
                }));
            let mut circle = all.clone();
            circle.sort_by_key(|v| {
                all.iter()
                    .filter(|u| formula.comes_before(self.circles, u.index(), v.index()))
                    .count()
            });
            circle
        });
        Some(Sweep {
            order: self.orders.order(&times),
            tracks: graph.edges().map(track).collect(),
            circles,
            zones: None,
        })
    }
}
