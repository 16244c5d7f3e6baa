//! A map with a marking, and with its vertices near their best places for that.

use toroidal_core::unstable::Isometry;
use toroidal_core::{Edge, Map, Table, Vertex};

use super::template_twists::TemplateTwist;
use crate::minor::Minor;
use crate::placement::Placement;
use crate::template::{FundamentalGroup, Spot, Template};
use crate::walks::{Walk, along, reversed};

/// The share of Newton's step that a vertex takes.
const OVER_RELAXATION: f64 = 1.3;
/// The vertices have settled when none moves further than this.
const SETTLED: f64 = 0.03;
/// The most sweeps at the start, and after a twist.
const SWEEPS: [usize; 2] = [60, 8];
/// A twist raises the energy by a part that is the same to the left and to the right. Moving the vertices seldom wins back
/// more than this share of that.
const RECOVERED: f64 = 0.8;
/// Nor do later sweeps gain more than so many times as much as the last.
const LATER_GAINS: f64 = 2.5;

/// The new words of some edges.
type Change = Vec<(Edge, Walk)>;

pub(super) struct MarkedMap<'a> {
    pub(super) map: &'a Map,
    template: &'a Template,
    pub(super) group: &'a FundamentalGroup,
    pub(super) words: Table<Edge, Walk>,
    /// In the frame of the base. Each vertex is kept within the domain, where floats have the most digits.
    pub(super) placement: Placement<'a>,
    spots: Table<Vertex, Spot>,
    /// Infinite if floats do not hold it.
    pub(super) energy: f64,
}

impl<'a> MarkedMap<'a> {
    /// With the marking that the group gives for these `seeds`.
    pub(super) fn new(
        minor: &'a Minor,
        template: &'a Template,
        group: &'a FundamentalGroup,
        seeds: [u64; 2],
    ) -> Self {
        let (map, graph) = (&minor.map, minor.map.graph());
        let placement = Placement {
            graph,
            weights: &minor.weights,
            curvature: template.curvature,
            isometries: Table::filled(graph.dart_count(), None),
            frames: Table::filled(graph.vertex_count(), Isometry::to(group.base.point)),
        };
        let (words, spots) =
            (group.marking(map, seeds), Table::filled(graph.vertex_count(), group.base));
        let mut marked =
            Self { map, template, group, words, placement, spots, energy: f64::INFINITY };
        graph.edges().for_each(|edge| marked.renew_isometry(edge));
        marked.settle(SWEEPS[0]);
        marked
    }

    pub(super) fn lengths(&self) -> Vec<f64> {
        self.map.graph().edges().map(|edge| self.placement.length(edge)).collect()
    }

    pub(super) fn twisted(&self, twist: &TemplateTwist) -> Change {
        let triangles = |edge| self.map.graph().ends(edge).map(|v| self.spots[v].triangle);
        let image = |(edge, word): (Edge, &Walk)| {
            Some((edge, twist.image(word, triangles(edge), self.group)?))
        };
        self.words.iter().filter_map(image).collect()
    }

    /// Makes the better of the two twists along one curve, if the energy then comes below `ceiling`.
    pub(super) fn try_twists(&mut self, both: [Change; 2], ceiling: f64) -> bool {
        let [left, right] = both.map(|change| {
            let isometries = Vec::from_iter(change.iter().map(|own| self.group.isometry(&own.1)));
            let rise = |((edge, _), &isometry): (&(Edge, Walk), &Isometry)| {
                self.placement.rise(*edge, isometry)
            };
            (change.iter().zip(&isometries).map(rise).sum::<f64>(), change, isometries)
        });
        let hope = RECOVERED * left.0.midpoint(right.0);
        let (rise, change, isometries) = if left.0 < right.0 { left } else { right };
        if change.is_empty() || self.energy + rise - hope > ceiling {
            return false;
        }
        let (mut trial, mut energy) = (self.placement.clone(), self.energy + rise);
        change
            .iter()
            .zip(isometries)
            .for_each(|(own, isometry)| trial.set_isometry(own.0, Some(isometry)));
        for _ in 0..SWEEPS[1] {
            if energy < ceiling {
                change.into_iter().for_each(|(edge, word)| self.words[edge] = word);
                self.placement = trial;
                self.settle(SWEEPS[1]);
                return true;
            }
            trial.sweep(OVER_RELAXATION);
            let gain = std::mem::replace(&mut energy, trial.energy()) - energy;
            if energy - LATER_GAINS * gain >= ceiling || energy.is_nan() {
                break;
            }
        }
        false
    }

    fn settle(&mut self, most_sweeps: usize) {
        for sweep in 0..most_sweeps {
            let step = self.placement.sweep(OVER_RELAXATION);
            if sweep % 2 == 1 || step < SETTLED {
                self.map.graph().vertices().for_each(|v| self.bring_into_domain(v));
            }
            if step < SETTLED || step.is_infinite() {
                break;
            }
        }
        self.energy = self.placement.energy().min(f64::INFINITY);
    }

    fn renew_isometry(&mut self, edge: Edge) {
        let word = &self.words[edge];
        self.placement.set_isometry(edge, (!word.is_empty()).then(|| self.group.isometry(word)));
    }

    /// If `vertex` has left the domain, its copy there takes its place, and the words of its edges make up for that.
    fn bring_into_domain(&mut self, vertex: Vertex) {
        let (graph, group, old) = (self.map.graph(), self.group, self.spots[vertex]);
        let goal = group.paths[old.triangle].1.inverse() * self.placement.frames[vertex].centre();
        let Some((walk, spot)) = self.template.follow(old, goal) else { return };
        self.spots[vertex] = spot;
        let word = group.product(walk.iter().flat_map(|&dart| along(&group.words, dart)));
        if word.is_empty() {
            return;
        }
        self.placement.frames[vertex] = group.paths[spot.triangle].1 * Isometry::to(spot.point);
        for &dart in graph.darts_at(vertex) {
            let outwards = group.product(reversed(&word).chain(along(&self.words, dart)));
            self.words[dart.edge()] =
                if dart.is_forward() { outwards } else { reversed(&outwards).collect() };
            self.renew_isometry(dart.edge());
        }
    }
}
