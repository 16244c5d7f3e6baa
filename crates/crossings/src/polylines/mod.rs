//! A drawing whose vertices and bends can be moved one at a time, to cut crossings and to make room.
//!
//! Vertices and bends are both *nodes*, and an edge is a chain of segments. All of it is in floats and
//! proves nothing: only the certificate's count is ever reported.

mod annealing;
mod boxes;
mod cost;
mod orbit_moves;
mod surroundings;

use toroidal_core::{Cell, Drawing, Edge, Graph, Point, Table, Vertex, Wrap};

use crate::plane::{floor, minus, norm, plus, with_unit_spacing};
pub(crate) use annealing::polished;
pub use annealing::with_fewer_crossings;
pub(crate) use annealing::{heat_bath, with_edges_routed};
use boxes::{Bounds, Boxes};
use cost::Prices;
pub use cost::has_room;
pub(crate) use orbit_moves::with_orbits_moved;
use surroundings::Surroundings;

/// It runs from its first node to its second, moved by `wrap`, in the direction of its edge.
#[derive(Clone, Copy)]
struct Segment {
    ends: [u32; 2],
    wrap: Point,
    edge: Edge,
}

#[derive(Clone)]
pub(crate) struct Polylines {
    graph: Graph,
    shape: Cell,
    /// Of that shape, with an area of 1 for each vertex. All lengths are measured in it.
    cell: Cell,
    /// The nodes, in the basis of the cell but anywhere in the plane. The vertices come first.
    points: Vec<Point>,
    /// The segments at each node, each with the end that is there. A bend has the earlier first, and
    /// one that was removed has none.
    incident: Vec<Vec<(u32, usize)>>,
    /// First comes one of no length at each vertex, so that the grid finds vertices too.
    segments: Vec<Option<Segment>>,
    lengths: Table<Edge, f64>,
    /// The length that each edge should have, in proportion to the others.
    natural_lengths: Table<Edge, f64>,
    prices: Prices,
    boxes: Boxes,
    around: Surroundings,
    /// The work done so far.
    steps: u64,
}

impl Polylines {
    pub(crate) fn new(drawing: &Drawing) -> Self {
        let (graph, count) = (drawing.graph().clone(), drawing.positions().len());
        let at_vertex = |v: Vertex| Some(Segment { ends: [v.0; 2], wrap: [0.0; 2], edge: Edge(0) });
        let mut own = Self {
            shape: drawing.cell(),
            cell: with_unit_spacing(drawing.cell(), count),
            points: drawing.positions().values().to_vec(),
            incident: vec![Vec::new(); count],
            segments: graph.vertices().map(at_vertex).collect(),
            lengths: Table::filled(graph.edge_count(), 0.0),
            natural_lengths: Table::filled(graph.edge_count(), 1.0),
            prices: Prices::default(),
            boxes: Boxes::default(),
            around: Surroundings::default(),
            steps: 0,
            graph,
        };
        for edge in drawing.graph().edges() {
            let [mut from, to] = own.graph.ends(edge).map(|v| v.0);
            for &bend in drawing.bends(edge) {
                own.points.push(bend);
                own.incident.push(Vec::new());
                let next = own.points.len() as u32 - 1;
                own.add(Segment { ends: [from, next], wrap: [0.0; 2], edge });
                from = next;
            }
            own.add(Segment { ends: [from, to], wrap: drawing.wraps()[edge].vector(), edge });
        }
        own.refresh();
        own.prices = Prices::suiting(&own);
        own
    }

    fn add(&mut self, segment: Segment) {
        for (end, node) in segment.ends.into_iter().enumerate() {
            self.incident[node as usize].push((self.segments.len() as u32, end));
        }
        self.segments.push(Some(segment));
    }

    fn is_vertex(&self, node: u32) -> bool {
        (node as usize) < self.graph.vertex_count()
    }

    /// The segments at `node`, each with its number and the end that is there.
    fn segments_at(&self, node: u32) -> impl Iterator<Item = (u32, Segment, usize)> {
        let own = self.incident[node as usize].iter();
        own.filter_map(|&(number, end)| Some((number, self.segments[number as usize]?, end)))
    }

    #[inline]
    fn span(&self, Segment { ends: [from, to], wrap, .. }: Segment) -> [Point; 2] {
        [self.points[from as usize], plus(self.points[to as usize], wrap)]
    }

    #[inline]
    fn bounds(&self, segment: Segment) -> Bounds {
        let [a, b] = self.span(segment);
        let ordered =
            |axis: usize| if a[axis] < b[axis] { (a[axis], b[axis]) } else { (b[axis], a[axis]) };
        let (x, y) = (ordered(0), ordered(1));
        [[x.0, y.0], [x.1, y.1]]
    }

    fn length(&self, segment: Segment) -> f64 {
        let [from, to] = self.span(segment);
        self.cell.length(minus(to, from))
    }

    /// Makes the grid anew, with boxes about as large as a mean segment, and measures the edges.
    fn refresh(&mut self) {
        let (mut lengths, mut count) = (Table::filled(self.graph.edge_count(), 0.0), 1);
        for &segment in self.segments[self.graph.vertex_count()..].iter().flatten() {
            lengths[segment.edge] += self.length(segment);
            count += 1;
        }
        let mean = lengths.values().iter().sum::<f64>() / f64::from(count);
        let side = mean.max((self.cell.area() / f64::from(count)).sqrt());
        let counts = self.cell.sides().map(|own| ((norm(own) / side) as i32).clamp(1, count));
        self.lengths = lengths;
        self.boxes.reset(counts, self.segments.len());
        (0..self.segments.len() as u32).for_each(|number| self.list(number));
        self.steps += 60 * (count as u64 + self.graph.vertex_count() as u64);
    }

    fn list(&mut self, number: u32) {
        if let Some(segment) = self.segments[number as usize] {
            self.boxes.list(number, self.bounds(segment));
        }
    }

    /// Makes a `change` to the segments at `node`, and keeps the lengths and the grid true.
    fn changing(&mut self, node: u32, change: impl FnOnce(&mut Self)) {
        let tally = |own: &mut Self, sign: f64| {
            for index in 0..own.incident[node as usize].len() {
                let number = own.incident[node as usize][index].0;
                if let Some(segment) = own.segments[number as usize] {
                    own.lengths[segment.edge] += sign * own.length(segment);
                    own.list(number);
                }
            }
        };
        tally(self, -1.0);
        change(self);
        tally(self, 1.0);
        if self.is_vertex(node) {
            self.list(node);
        }
        self.steps += 80 * (self.incident[node as usize].len() as u64 + 1);
    }

    /// Moves `node` by `offset`, in the basis of the cell.
    fn shift(&mut self, node: u32, offset: Point) {
        let moved = plus(self.points[node as usize], offset);
        self.changing(node, |own| own.points[node as usize] = moved);
    }

    /// Joins the two segments at a bend into one.
    fn remove_bend(&mut self, bend: u32) {
        let &[(first, earlier, _), (second, later, _)] =
            &Vec::from_iter(self.segments_at(bend))[..]
        else {
            return;
        };
        self.changing(bend, |own| {
            let (ends, wrap) = ([earlier.ends[0], later.ends[1]], plus(earlier.wrap, later.wrap));
            own.segments[first as usize] = Some(Segment { ends, wrap, ..earlier });
            own.segments[second as usize] = None;
            let at_end = own.incident[ends[1] as usize].iter_mut();
            at_end.filter(|entry| entry.0 == second).for_each(|entry| entry.0 = first);
        });
        self.incident[bend as usize].clear();
    }

    fn drawing(&self) -> Drawing {
        let count = self.graph.vertex_count();
        let tile =
            |v: Vertex| Wrap(floor(self.points[v.index()][0]), floor(self.points[v.index()][1]));
        let mut wraps = Table::filled(self.graph.edge_count(), Wrap::ZERO);
        let mut bends = Vec::new();
        for v in self.graph.vertices() {
            for (_, mut segment, _) in self.segments_at(v.0).filter(|&(_, _, end)| end == 0) {
                let (mut route, mut wrap) = (Vec::new(), segment.wrap);
                while !self.is_vertex(segment.ends[1])
                    && let Some((_, next, _)) = self.segments_at(segment.ends[1]).nth(1)
                {
                    let bend = plus(self.points[segment.ends[1] as usize], wrap);
                    route.push(minus(bend, tile(v).vector()));
                    (segment, wrap) = (next, plus(wrap, next.wrap));
                }
                wraps[segment.edge] = Wrap(wrap[0] as i32, wrap[1] as i32);
                bends.extend((!route.is_empty()).then_some((segment.edge, route)));
            }
        }
        let positions = self.points[..count].to_vec().into();
        let mut drawing = Drawing::from_unwrapped(self.graph.clone(), positions, wraps);
        drawing.set_cell(self.shape);
        for (edge, route) in bends {
            // It fails only for a bend that is not finite, and the edge is then left straight.
            drawing.set_bends(edge, route).ok();
        }
        drawing
    }

    /// A crossing-free part of a straight-line drawing, taken greedily from the edges
    /// with the fewest crossings.
    pub(crate) fn crossing_free_edges(&mut self) -> Table<Edge, bool> {
        let first = self.graph.vertex_count() as u32;
        let edges = self.graph.edges();
        let crossed: Table<Edge, Vec<Edge>> = edges.map(|e| self.crossed_by(first + e.0)).collect();
        let mut order = Vec::from_iter(self.graph.edges());
        order.sort_by_key(|&edge| crossed[edge].len());
        let mut is_kept = Table::filled(order.len(), false);
        for edge in order {
            is_kept[edge] = !crossed[edge].iter().any(|&other| is_kept[other]);
        }
        is_kept
    }
}
