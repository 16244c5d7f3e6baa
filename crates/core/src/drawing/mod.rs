//! Drawings on the flat torus: a position for each vertex and a wrap for each edge.

mod axes;
mod cell;
mod measures;

use std::collections::BTreeMap;

use rayon::prelude::*;

pub use cell::Cell;
pub(crate) use cell::Metric;

use crate::graph::PARALLEL_RUN;
use crate::{Dart, Edge, Error, Graph, Map, Table, Vertex, Wrap};

/// A point or a vector, in the basis of the cell.
pub type Point = [f64; 2];

/// Wraps and bends stay below this, so that sums of them are exact.
const COORDINATE_LIMIT: f64 = 1e8;

/// A drawing of a graph on the flat torus. It may have crossings: see [`Drawing::certify`].
///
/// The edge from `u` to `v` runs from `position(u)` through its bends to `position(v) + wrap`.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub(crate) graph: Graph,
    pub(crate) positions: Table<Vertex, Point>,
    pub(crate) wraps: Table<Edge, Wrap>,
    pub(crate) bends: BTreeMap<Edge, Vec<Point>>,
    pub(crate) cell: Cell,
}

impl Drawing {
    /// A drawing with exactly these numbers. Positions must lie in [0, 1)².
    pub fn new(
        graph: Graph,
        positions: Table<Vertex, Point>,
        wraps: Table<Edge, Wrap>,
    ) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Error::BadDrawing(cause));
        if positions.len() != graph.vertex_count() || wraps.len() != graph.edge_count() {
            return refuse("a drawing needs one position a vertex and one wrap an edge".into());
        }
        let outside = |point: &Point| !point.iter().all(|x| (0.0..1.0).contains(x));
        if let Some((v, [x, y])) = positions.iter().find(|(_, point)| outside(point)) {
            return refuse(format!("position {} is ({x}, {y}), outside [0, 1) x [0, 1)", v.0));
        }
        if let Some((edge, _)) = wraps.iter().find(|(_, wrap)| !in_range(wrap.vector())) {
            return refuse(format!("the wrap of edge {} passes {COORDINATE_LIMIT}", edge.0));
        }
        Ok(Self { graph, positions, wraps, bends: BTreeMap::new(), cell: Cell::SQUARE })
    }

    /// A drawing from finite positions anywhere in the plane. Each is moved into the cell, and
    /// the wraps make up for it.
    ///
    /// # Panics
    /// If a table is too short for the graph.
    pub fn from_unwrapped(
        graph: Graph,
        positions: Table<Vertex, Point>,
        wraps: Table<Edge, Wrap>,
    ) -> Self {
        let unfolded = Self { graph, positions, wraps, bends: BTreeMap::new(), cell: Cell::SQUARE };
        unfolded.transformed(|point| point, |wrap| wrap)
    }

    /// The drawing in which every edge takes the shortest way, in each coordinate.
    ///
    /// # Panics
    /// If there are too few positions.
    pub fn with_shortest_edges(graph: Graph, positions: Table<Vertex, Point>) -> Self {
        // Half-way edges must not be decided by rounding noise, or symmetry would be lost.
        let nearest = |gap: f64| (gap + (0.5f64 - 1e-9).copysign(gap)) as i32;
        let wraps = Table::from_fn(graph.edge_count(), |edge| {
            let [from, to] = graph.ends(edge).map(|v| positions[v]);
            Wrap(nearest(from[0] - to[0]), nearest(from[1] - to[1]))
        });

        Self::from_unwrapped(graph, positions, wraps)
    }

    /// Sets the points that `edge` passes, in the plane in which it leaves its first end.
    pub fn set_bends(&mut self, edge: Edge, bends: Vec<Point>) -> Result<(), Error> {
        let refuse = |cause: &str| Err(Error::BadDrawing(format!("edge {} {cause}", edge.0)));
        if edge.index() >= self.graph.edge_count() {
            return refuse("has bends, but there is no such edge");
        }
        if !bends.iter().all(|&bend| in_range(bend)) {
            return refuse("has a bend that is not finite or lies too far from the cell");
        }
        if bends.is_empty() {
            self.bends.remove(&edge);
        } else {
            self.bends.insert(edge, bends);
        }
        Ok(())
    }

    /// Sets the shape of the picture. The coordinates stay as they are.
    pub fn set_cell(&mut self, cell: Cell) {
        self.cell = cell;
    }

    /// The graph that is drawn.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The shape of the picture.
    pub fn cell(&self) -> Cell {
        self.cell
    }

    /// The position of each vertex, in [0, 1)².
    pub fn positions(&self) -> &Table<Vertex, Point> {
        &self.positions
    }

    /// The wrap of each edge.
    pub fn wraps(&self) -> &Table<Edge, Wrap> {
        &self.wraps
    }

    /// The points that `edge` passes between its ends; none if it is straight.
    pub fn bends(&self, edge: Edge) -> &[Point] {
        self.bends.get(&edge).map_or(&[], Vec::as_slice)
    }

    /// The edges that are not straight, in order.
    pub fn bent_edges(&self) -> impl ExactSizeIterator<Item = Edge> {
        self.bends.keys().copied()
    }

    /// The vector from the tail of `dart` to its head.
    #[inline]
    pub fn displacement(&self, dart: Dart) -> Point {
        let [from, to] = [self.graph.tail(dart), self.graph.head(dart)].map(|v| self.positions[v]);
        let wrap = self.wraps.along(dart).vector();
        [to[0] - from[0] + wrap[0], to[1] - from[1] + wrap[1]]
    }

    /// The points along `dart`, both ends included, starting inside the cell.
    pub fn route(&self, dart: Dart) -> impl Iterator<Item = Point> {
        let wrap = self.wraps.along(dart).vector();
        let moved = move |point: Point| [point[0] + wrap[0], point[1] + wrap[1]];
        let bends = self.bends(dart.edge());
        let between = (0..bends.len()).map(move |index| {
            if dart.is_forward() { bends[index] } else { moved(bends[bends.len() - 1 - index]) }
        });
        let [from, to] = [self.graph.tail(dart), self.graph.head(dart)].map(|v| self.positions[v]);
        std::iter::once(from).chain(between).chain([moved(to)])
    }

    /// Whether the wraps round each face of `map` add up to zero, as they do round a disc.
    pub fn closes(&self, map: &Map) -> bool {
        let total = |face| map.boundary(face).fold(Wrap::ZERO, |sum, d| sum + self.wraps.along(d));
        map.faces().all(|face| total(face) == Wrap::ZERO)
    }

    /// The same drawing with each vertex moved by its finite `offset`, across the sides of the cell
    /// too. Bends follow the ends of their edge, and all else keeps its exact numbers.
    pub fn moved(&self, offset: impl Fn(Vertex) -> Point) -> Self {
        let mut moved = self.clone();
        let shift = |v: Vertex| {
            let ([x, y], [dx, dy]) = (self.positions[v], offset(v));
            moved.positions[v] = [x + dx, y + dy];
            if [dx, dy] == [0.0; 2] { Wrap::ZERO } else { fold(&mut moved.positions[v]) }
        };
        let tiles: Table<Vertex, Wrap> = self.graph.vertices().map(shift).collect();
        for edge in self.graph.edges() {
            let [u, v] = self.graph.ends(edge);
            moved.wraps[edge] += tiles[v] - tiles[u];
        }
        for (&edge, bends) in &mut moved.bends {
            let [u, v] = self.graph.ends(edge);
            let (first, last, tile, count) = (offset(u), offset(v), tiles[u].vector(), bends.len());
            for (index, bend) in bends.iter_mut().enumerate() {
                let share = (index + 1) as f64 / (count + 1) as f64;
                *bend =
                    [0, 1].map(|i| bend[i] + (first[i] + share * (last[i] - first[i]) - tile[i]));
            }
        }
        moved
    }

    /// The same drawing with every point sent through `place`, which must commute with the
    /// wraps as `rewrap` changes them.
    pub(crate) fn transformed(
        mut self,
        place: impl Fn(Point) -> Point + Sync,
        rewrap: impl Fn(Wrap) -> Wrap + Sync,
    ) -> Self {
        let points = self.positions.values_mut().par_iter_mut().with_min_len(PARALLEL_RUN);
        let tiles = points.map(|point| {
            *point = place(*point);
            fold(point)
        });
        let tiles: Table<Vertex, Wrap> = Vec::from_par_iter(tiles).into();
        let wraps = self.wraps.values_mut().par_iter_mut().with_min_len(PARALLEL_RUN);
        wraps.enumerate().for_each(|(edge, wrap)| {
            let [u, v] = self.graph.ends(Edge::new(edge));
            *wrap = rewrap(*wrap) + (tiles[v] - tiles[u]);
        });
        for (&edge, bends) in &mut self.bends {
            let tile = tiles[self.graph.ends(edge)[0]].vector();
            for bend in bends {
                let [x, y] = place(*bend);
                *bend = [x - tile[0], y - tile[1]];
            }
        }
        self
    }
}

fn in_range(point: Point) -> bool {
    point.iter().all(|x| x.abs() <= COORDINATE_LIMIT)
}

/// Moves `point` into the cell, and returns the copy of the cell that it lay in.
pub(crate) fn fold(point: &mut Point) -> Wrap {
    let [x, y] = point.each_mut().map(|x| {
        // `floor` is a slow call on processors that may lack SSE 4.1.
        let tile = f64::from(*x as i32) - f64::from(*x < f64::from(*x as i32));
        // Adding 1 rounds to a multiple of 2⁻⁵², on which the exact tests are fastest.
        *x = (*x - tile + 1.0) - 1.0;
        if *x < 1.0 {
            tile as i32
        } else {
            *x = 0.0;
            (tile + 1.0) as i32
        }
    });
    Wrap(x, y)
}
