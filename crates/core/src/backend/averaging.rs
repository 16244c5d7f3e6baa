//! Coordinate averaging with the wraps held fixed, and the trait that its backends implement.
//!
//! Both kinds of averaging are one linear iteration on a periodic graph: each node moves towards
//! the mean of its neighbours. Through neighbours, that graph is the drawn one (Tutte's method).
//! Through the dual (Kocay, Neilson and Szypowski, section 6) it is the vertex-face graph, on
//! which two sweeps make one of the paper's iterations.

use rayon::prelude::*;

use crate::{BackendError, Control, Drawing, Edge, Graph, Map, Point, Table, Vertex, Wrap};

/// Averaging has converged when a full step would move no coordinate further than this.
pub const TOLERANCE: f64 = 1e-13;

/// How long to average.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Schedule {
    /// This many plain iterations.
    Iterations(u32),
    /// Accelerated, until [`TOLERANCE`] is met.
    Converge,
}

/// Something that averages batches of drawings.
pub trait Averager: Send + Sync {
    /// Averages each system of `batch`, or less far if its control stops it.
    ///
    /// A backend of low precision may stop short of convergence; see [`System::has_converged`].
    /// After an error the systems are still valid, and a fixed count has moved none of them.
    fn average(&self, batch: &mut [System], schedule: Schedule) -> Result<(), BackendError>;
}

/// The averaging of one drawing, as flat arrays that a backend can work on.
///
/// Nodes are numbered breadth first, which keeps neighbours close in memory.
#[derive(Clone, Debug)]
pub struct System {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    pulls: Vec<Point>,
    positions: Vec<Point>,
    node: Table<Vertex, u32>,
    depth: u32,
    through_dual: bool,
    control: Control,
}

impl System {
    /// Averaging through neighbours.
    pub fn through_neighbours(drawing: &Drawing, control: &Control) -> Self {
        Self::new(drawing.graph(), drawing.wraps(), drawing.positions(), control)
    }

    /// Averaging through the faces of `map`, round which the drawing's wraps must add up to zero.
    pub fn through_dual(drawing: &Drawing, map: &Map, control: &Control) -> Self {
        let mut positions = drawing.positions().clone();
        let mut spokes = Vec::with_capacity(map.graph().dart_count());
        let mut wraps = Table::default();
        for face in map.faces() {
            let centre = Vertex::new(positions.len());
            let (mut tile, mut sum, mut count) = (Wrap::ZERO, [0.0; 2], 0.0);
            for dart in map.boundary(face) {
                let corner = map.graph().tail(dart);
                spokes.push([centre, corner]);
                wraps.push(tile);
                sum = [0, 1].map(|axis| sum[axis] + positions[corner][axis] + tile.vector()[axis]);
                count += 1.0;
                tile += drawing.wraps().along(dart);
            }
            positions.push(sum.map(|total| total / count));
        }
        let radial = Graph::from_ends(positions.len(), spokes);
        let system = Self::new(&radial, &wraps, &positions, control);
        let node = system.node.values()[..drawing.positions().len()].to_vec().into();
        Self { through_dual: true, node, ..system }
    }

    fn new(
        graph: &Graph,
        wraps: &Table<Edge, Wrap>,
        positions: &Table<Vertex, Point>,
        control: &Control,
    ) -> Self {
        let forest = graph.breadth_first_forest();
        let mut node = Table::filled(graph.vertex_count(), 0);
        for (index, &v) in forest.order.iter().enumerate() {
            node[v] = index as u32;
        }
        let mut starts = Vec::with_capacity(graph.vertex_count() + 1);
        let mut neighbours = Vec::with_capacity(graph.dart_count());
        let mut pulls = Vec::with_capacity(graph.vertex_count());
        starts.push(0);
        for &v in &forest.order {
            let mut pull = Wrap::ZERO;
            // The two ends of a loop pull against each other.
            for (dart, head) in graph.darts_with_heads(v).filter(|&(_, u)| u != v) {
                neighbours.push(node[head]);
                pull += wraps.along(dart);
            }
            starts.push(neighbours.len() as u32);
            pulls.push(pull.vector());
        }
        Self {
            starts,
            neighbours,
            pulls,
            positions: forest.order.iter().map(|&v| positions[v]).collect(),
            node,
            depth: forest.depth.values().iter().copied().max().unwrap_or(0),
            through_dual: false,
            control: control.clone(),
        }
    }

    /// `start`, the drawing that this system was made from, with the averaged positions and
    /// straight edges.
    pub fn apply(&self, start: &Drawing) -> Drawing {
        let graph = start.graph();
        let positions = graph.vertices().map(|v| self.positions[self.node[v] as usize]).collect();
        Drawing::from_unwrapped(graph.clone(), positions, start.wraps().clone())
    }

    /// The number of nodes: vertices, and through the dual also faces.
    pub fn node_count(&self) -> usize {
        self.positions.len()
    }

    /// The node of each vertex.
    pub fn nodes(&self) -> &Table<Vertex, u32> {
        &self.node
    }

    /// The neighbours of node `i` are `neighbours()[starts()[i]..starts()[i + 1]]`.
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The neighbours of all nodes, one after another.
    pub fn neighbours(&self) -> &[u32] {
        &self.neighbours
    }

    /// The neighbours of `node`.
    #[inline]
    pub fn neighbours_of(&self, node: usize) -> &[u32] {
        &self.neighbours[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// The position of each node, not folded into the cell.
    pub fn positions(&self) -> &[Point] {
        &self.positions
    }

    /// Adds one of `corrections` to each position.
    pub fn correct(&mut self, corrections: &[Point]) {
        for (position, correction) in self.positions.iter_mut().zip(corrections) {
            *position = [position[0] + correction[0], position[1] + correction[1]];
        }
    }

    /// When to stop early.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Replaces the control, as for a system that has waited for its batch.
    pub fn set_control(&mut self, control: Control) {
        self.control = control;
    }

    /// The greatest breadth-first depth: at least half the diameter.
    pub fn depth(&self) -> u32 {
        self.depth
    }

    /// The number of sweeps in `iterations` plain iterations, and the share of its step that a
    /// node takes in each. Through neighbours that is half, or bipartite graphs would oscillate.
    pub fn plain_sweeps(&self, iterations: u32) -> (u64, f64) {
        if self.through_dual { (2 * u64::from(iterations), 1.0) } else { (iterations.into(), 0.5) }
    }

    /// The vector from `node` to the mean of its neighbours, were the nodes at `positions`.
    #[inline]
    pub fn step(&self, node: usize, positions: &[Point]) -> Point {
        let around = self.neighbours_of(node);
        let ([x, y], mut sum) = (positions[node], self.pulls[node]);
        for &other in around {
            let there = positions[other as usize];
            sum = [sum[0] + (there[0] - x), sum[1] + (there[1] - y)];
        }
        let share = 1.0 / around.len().max(1) as f64;
        [sum[0] * share, sum[1] * share]
    }

    /// Writes where the nodes from `first` on are after this `share` of their steps.
    #[inline(always)]
    pub fn sweep_into(&self, first: usize, share: f64, moved: &mut [Point]) {
        let positions = &self.positions[..];
        let rows =
            self.starts[first..].windows(2).zip(&self.pulls[first..]).zip(&positions[first..]);
        for (moved, ((ends, &pull), &own)) in moved.iter_mut().zip(rows) {
            let around = &self.neighbours[ends[0] as usize..ends[1] as usize];
            let sum = around.iter().fold(pull, |sum, &other| {
                let there = positions[other as usize];
                [sum[0] + (there[0] - own[0]), sum[1] + (there[1] - own[1])]
            });
            let gain = share / (ends[1] - ends[0]).max(1) as f64;
            *moved = [own[0] + gain * sum[0], own[1] + gain * sum[1]];
        }
    }

    /// Exchanges the positions for as many others.
    pub fn swap_positions(&mut self, others: &mut Vec<Point>) {
        assert_eq!(others.len(), self.node_count());
        std::mem::swap(&mut self.positions, others);
    }

    /// The furthest that a full step would move any coordinate.
    pub fn residual(&self) -> f64 {
        let steps = (0..self.node_count()).flat_map(|node| self.step(node, &self.positions));
        steps.fold(0.0, |most, step| step.abs().max(most))
    }

    /// Whether the residual is within [`TOLERANCE`].
    pub fn has_converged(&self) -> bool {
        self.residual() <= TOLERANCE
    }
}

impl Drawing {
    /// Whether averaging through neighbours has nothing left to do.
    pub fn is_balanced(&self) -> bool {
        self.par_vertices().all(|v| {
            let steps = self.graph.darts_at(v).iter().map(|&dart| self.displacement(dart));
            let pull = steps.fold([0.0; 2], |sum, step| [sum[0] + step[0], sum[1] + step[1]]);
            pull.iter().all(|x| x.abs() <= TOLERANCE * self.graph.degree(v) as f64)
        })
    }
}
