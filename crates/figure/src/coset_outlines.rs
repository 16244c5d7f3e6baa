//! What shows the cosets in a drawing that was made by them: a disc round each and, in a large group,
//! one band for all edges between two.

use std::collections::BTreeMap;

use toroidal_core::{Cosets, Drawing, Edge, Point, Subject, Table, Vertex};

use crate::inks::Inks;
use crate::legend_entries::{LegendEntry, Sample};
use crate::palette::Ink;
use crate::printable::shortened;
use crate::typesetting::with_exponents;

/// Edges merge into bands in a graph with more than this, where a band has so many on average.
const MERGED_FROM: (usize, usize) = (500, 3);

/// The cosets of one subgroup. All are in the basis of the cell, but lengths are in the picture's.
pub(crate) struct CosetLayer {
    pub(crate) centres: Vec<Point>,
    pub(crate) radius: f64,
}

/// The edges of one colour between two cosets, from rim to rim.
pub(crate) struct Band {
    pub(crate) level: usize,
    pub(crate) ends: [Point; 2],
    pub(crate) ink: Ink,
    pub(crate) width: f64,
}

pub(crate) struct CosetOutlines {
    pub(crate) cosets: Cosets,
    pub(crate) levels: Vec<CosetLayer>,
    pub(crate) bands: Vec<Band>,
    /// Whether each edge is part of a band.
    pub(crate) is_merged: Table<Edge, bool>,
}

fn shorter_way(from: Point, to: Point) -> Point {
    [0, 1].map(|axis| to[axis] - from[axis]).map(|x| x - x.round())
}

impl CosetLayer {
    fn new(cosets: &Cosets, level: usize, drawing: &Drawing) -> Self {
        let (positions, order) = (drawing.positions(), cosets.order(level) as f64);
        let mut firsts = vec![None; cosets.count(level)];
        let mut centres = vec![[0.0; 2]; cosets.count(level)];
        for (v, &position) in positions.iter() {
            let first: Point = *firsts[cosets.of(level, v)].get_or_insert(position);
            let (centre, step) = (&mut centres[cosets.of(level, v)], shorter_way(first, position));
            *centre = [0, 1].map(|axis| centre[axis] + (first[axis] + step[axis]) / order);
        }
        let reach = |(v, &at): (Vertex, &Point)| {
            drawing.cell().length(shorter_way(centres[cosets.of(level, v)], at))
        };
        Self { radius: positions.iter().map(reach).fold(0.0, f64::max), centres }
    }
}

impl CosetOutlines {
    /// `None` unless `subject` has cosets, and they stand apart in `drawing`.
    pub(crate) fn new(subject: &Subject, drawing: &Drawing, merges: bool) -> Option<Self> {
        let count = drawing.positions().len();
        let cosets = subject.cosets.clone().filter(|own| own.count(0) * own.order(0) == count)?;
        let mut levels = Vec::from_iter(
            (0..cosets.depth()).map(|level| CosetLayer::new(&cosets, level, drawing)),
        );
        (levels[0].radius < 0.46 * (drawing.cell().area() / cosets.count(0) as f64).sqrt())
            .then_some(())?;
        // Each disc has a margin round what it holds.
        let mut margin = 0.0;
        for level in levels.iter_mut().rev() {
            margin += level.radius * if margin == 0.0 { 0.3 } else { 0.025 };
            level.radius += margin;
        }
        let edges = drawing.graph().edge_count();
        let mut own =
            Self { cosets, levels, bands: Vec::new(), is_merged: Table::filled(edges, false) };
        if merges && edges > MERGED_FROM.0 {
            own.merge(drawing, &Inks::new(subject));
        }
        Some(own)
    }

    fn merge(&mut self, drawing: &Drawing, inks: &Inks) {
        let (graph, cell) = (drawing.graph(), drawing.cell());
        // The edges by their level, their two cosets and the way between those, and then by ink.
        let mut bundles: BTreeMap<_, BTreeMap<Ink, Vec<Edge>>> = BTreeMap::new();
        for edge in graph.edges().filter(|&edge| !inks.stands_out(edge)) {
            let [u, v] = graph.ends(edge);
            let level = (0..self.levels.len())
                .find(|&level| self.cosets.of(level, u) != self.cosets.of(level, v));
            let (Some(level), Some(ink)) = (level, inks.edge(edge)) else { continue };
            let dart = if self.cosets.of(level, u) < self.cosets.of(level, v) {
                edge.dart()
            } else {
                edge.dart().twin()
            };
            let pair = [graph.tail(dart), graph.head(dart)].map(|v| self.cosets.of(level, v));
            let [from, to] = pair.map(|coset| self.levels[level].centres[coset]);
            let step = drawing.displacement(dart);
            let [out, into] = [(from, graph.tail(dart)), (to, graph.head(dart))]
                .map(|(centre, v)| shorter_way(centre, drawing.positions()[v]));
            let wrap =
                [0, 1].map(|i| (from[i] + out[i] + step[i] - into[i] - to[i]).round() as i32);
            bundles.entry((level, pair, wrap)).or_default().entry(ink).or_default().push(edge);
        }
        let mut totals = vec![(0, 0); self.levels.len()];
        for ((level, ..), by_ink) in &bundles {
            by_ink.values().for_each(|edges| {
                totals[*level] = (totals[*level].0 + 1, totals[*level].1 + edges.len())
            });
        }
        bundles.retain(|&(level, ..), _| totals[level].1 >= MERGED_FROM.1 * totals[level].0);
        for ((level, pair, wrap), by_ink) in bundles {
            let CosetLayer { centres, radius } = &self.levels[level];
            let (from, to) =
                (centres[pair[0]], [0, 1].map(|i| centres[pair[1]][i] + f64::from(wrap[i])));
            let along = [0, 1].map(|i| to[i] - from[i]);
            let ([x, y], length) = (cell.place(along), cell.length(along));
            let [a, b] = cell.sides();
            let across = [-y * b[1] - x * b[0], a[0] * x + a[1] * y]
                .map(|t| t / (a[0] * b[1] - a[1] * b[0]) / length);
            let width = |edges: &Vec<Edge>| {
                0.3 * radius * (edges.len() as f64 / self.cosets.order(level) as f64).sqrt()
            };
            // Bands of several colours run side by side.
            let mut aside = -by_ink.values().map(width).sum::<f64>() / 2.0;
            for (ink, edges) in by_ink {
                let (width, rim) = (width(&edges), 0.95 * radius / length);
                let at = |share: f64| {
                    [0, 1].map(|i| from[i] + share * along[i] + (aside + width / 2.0) * across[i])
                };
                self.bands.push(Band { level, ends: [at(rim), at(1.0 - rim)], ink, width });
                edges.into_iter().for_each(|edge| self.is_merged[edge] = true);
                aside += width;
            }
        }
    }

    pub(crate) fn legend(&self) -> impl Iterator<Item = LegendEntry> {
        (0..self.levels.len()).map(|level| {
            let (words, order) =
                (shortened(&with_exponents(self.cosets.words(level))), self.cosets.order(level));
            LegendEntry {
                sample: Sample::Coset(level),
                text: format!("coset of <{words}>, of order {order}"),
            }
        })
    }
}
