//! One cylinder of a drawing. A point of it is a share of the way round, and a share of the way up.
//!
//! At first each arc has a column of its own, and each vertex a level. That has at most two bends an
//! arc, and takes near-linear time. Unless the tube is very large, it is then straightened.

use std::collections::HashMap;

use toroidal_core::{Edge, Graph, Point, Table, Vertex};

use crate::sweep::Sweep;

/// A tube is straightened if its arcs pass at most so many levels in all.
const MOST_STOPS: usize = 1_500_000;

/// Where an arc enters or leaves a tube.
#[derive(Clone, Copy)]
pub(super) enum End {
    Inner(Vertex),
    /// On the floor, for a tail, or on the ceiling: a number that names the point, and its place.
    Rim(usize, f64),
}

#[derive(Clone, Copy)]
pub(super) struct TubeVertex {
    /// In the frame of the strip. The arcs that turn see it one less.
    pub(super) around: f64,
    pub(super) level: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Strand {
    pub(super) arc: Edge,
    pub(super) nodes: [usize; 2],
    pub(super) turns: [bool; 2],
}

pub(super) struct Tube {
    /// The inner nodes from the bottom up, and then those of the rims.
    pub(super) nodes: Vec<TubeVertex>,
    pub(super) inner: usize,
    /// From left to right.
    pub(super) strands: Vec<Strand>,
    /// The first nodes are these vertices with no arc, which have the last columns.
    pub(super) lone: Vec<Vertex>,
    has_parallels: bool,
}

#[derive(Default)]
pub(super) struct TubeLayout {
    pub(super) lone: Vec<(Vertex, Point)>,
    /// Each arc, with the end of its points.
    ends: Vec<(Edge, usize)>,
    points: Vec<Point>,
}

impl TubeLayout {
    pub(super) fn push(&mut self, arc: Edge, route: impl Iterator<Item = Point>) {
        self.points.extend(route);
        self.ends.push((arc, self.points.len()));
    }

    pub(super) fn routes(&self) -> impl Iterator<Item = (Edge, &[Point])> {
        let starts = std::iter::once(0).chain(self.ends.iter().map(|&(_, end)| end));
        self.ends.iter().zip(starts).map(|(&(arc, end), start)| (arc, &self.points[start..end]))
    }
}

impl Tube {
    /// Each strand comes with its rank, its arc, its ends and its turns. Places on a rim must be in
    /// the order of the ranks, with the strands that turn last.
    pub(super) fn new(
        graph: &Graph,
        sweep: &Sweep,
        strands: impl Iterator<Item = (u32, Edge, [End; 2], [bool; 2])>,
        takes_lone: bool,
    ) -> Self {
        let mut strands = Vec::from_iter(strands);
        strands.sort_unstable_by_key(|strand| strand.0);
        let lone = Vec::from_iter(graph.vertices().filter(|&v| takes_lone && graph.degree(v) == 0));
        let (mut numbers, mut inner): (Table<Vertex, usize>, _) =
            (Table::filled(graph.vertex_count(), 0), lone.len());
        for end in strands.iter().flat_map(|strand| strand.2) {
            if let End::Inner(v) = end {
                numbers[v] = 1;
            }
        }
        for &v in &sweep.order {
            (numbers[v], inner) = (inner, inner + numbers[v]);
        }
        let (mut nodes, mut rims) =
            (vec![TubeVertex { around: 0.0, level: 0 }; inner], HashMap::new());
        let mut node = |end: End, side: usize| match end {
            End::Inner(v) => numbers[v],
            End::Rim(name, around) => *rims.entry((name, side)).or_insert_with(|| {
                nodes.push(TubeVertex { around, level: side });
                nodes.len() - 1
            }),
        };
        let strands = strands
            .into_iter()
            .map(|(_, arc, ends, turns)| Strand {
                arc,
                nodes: [node(ends[0], 0), node(ends[1], 1)],
                turns,
            })
            .collect();
        Self { nodes, inner, strands, lone, has_parallels: !graph.is_simple() }
    }

    /// The place of a strand, or of a vertex with no arc, before it is straightened.
    pub(super) fn column(&self, index: usize) -> f64 {
        (index as f64 + 0.5) / (self.strands.len() + self.lone.len()) as f64
    }

    /// Where `strand` meets its tail or its head, in its own frame.
    pub(super) fn meeting(&self, strand: &Strand, end: usize) -> f64 {
        self.nodes[strand.nodes[end]].around - f64::from(strand.turns[end])
    }

    pub(super) fn laid_out(mut self) -> TubeLayout {
        let mut top = self.assign_levels();
        if self.has_parallels {
            // Parallel arcs need a level between their ends, on which they can lie apart.
            self.nodes.iter_mut().for_each(|node| node.level *= 2);
            top *= 2;
        }
        self.untwist();
        let span = |strand: &Strand| strand.nodes.map(|node| self.nodes[node].level);
        if self.strands.iter().map(span).map(|[low, high]| high - low).sum::<usize>() <= MOST_STOPS
        {
            return self.straightened(top);
        }
        let (mut layout, height) =
            (TubeLayout::default(), |level: usize| level as f64 / top as f64);
        for (index, strand) in self.strands.iter().enumerate() {
            let ([low, high], column) = (span(strand), self.column(index));
            let bends = [low + 1, high - 1]
                .into_iter()
                .take(high - low - 1)
                .map(|level| [column, height(level)]);
            let first = [self.meeting(strand, 0), height(low)];
            let last = [self.meeting(strand, 1), height(high)];
            layout.push(strand.arc, [first].into_iter().chain(bends).chain([last]));
        }
        let places = self.nodes.iter().map(|node| [node.around, height(node.level)]);
        layout.lone = self.lone.iter().copied().zip(places).collect();
        layout
    }

    /// Moves each rim by whole turns, to where its strands slant least.
    fn untwist(&mut self) {
        for end in 0..2 {
            let ends_on_rim = |(_, strand): &(usize, &Strand)| strand.nodes[end] >= self.inner;
            let own = || self.strands.iter().enumerate().filter(ends_on_rim);
            let slant = own()
                .map(|(index, strand)| self.meeting(strand, end) - self.column(index))
                .sum::<f64>()
                / own().count().max(1) as f64;
            let rim =
                self.nodes[self.inner..].iter_mut().filter(|node| (node.level > 0) == (end == 1));
            rim.for_each(|node| node.around -= slant.round());
        }
    }
}
