//! Completes any map of genus 0 or 1 to a triangulation of the torus that can be drawn straight.
//!
//! That needs the unrolled graph to be simple. So a loop with no wrap gets two bends, and of
//! parallel edges with equal wraps all but one get a bend; no other edge does. Components are tied
//! together, a planar map is hung in a frame that goes round the torus, and the faces are filled.

use std::collections::{BTreeMap, HashSet};

use super::mutable_map::MutableMap;
use super::{reduction, shift_method, smoothing};
use crate::{Cell, Control, Dart, Drawing, Edge, Graph, Map, Point, Stopped, Table, Vertex, Wrap};

/// The share of the cell's side that is left free on each side of a planar drawing.
const PLANAR_MARGIN: f64 = 0.08;

/// A triangulation of the torus that contains a map. A crossing-free drawing of it, made here or by
/// averaging, holds one of the map.
#[derive(Clone)]
pub struct Scaffold {
    mesh: MutableMap,
    graph: Graph,
    /// For each edge that is subdivided, the edges of the mesh that continue it.
    pieces: BTreeMap<Edge, Vec<Edge>>,
    /// Edges below this are parts of the map's own.
    own_edges: usize,
    /// The first edge of the frame, if the map is planar.
    frame: Option<usize>,
}

impl Scaffold {
    /// With a new vertex in each face. `None` if the genus is above 1, or there is no vertex.
    pub fn new(map: &Map) -> Option<Self> {
        let mut scaffold = Self::connected(map)?;
        scaffold.mesh.fill_with_stars();
        Some(scaffold)
    }

    /// With diagonals in each face, as the reduction algorithm has it.
    pub fn with_diagonals(map: &Map) -> Option<Self> {
        let mut scaffold = Self::connected(map)?;
        scaffold.mesh.fill_with_diagonals();
        Some(scaffold)
    }

    fn connected(map: &Map) -> Option<Self> {
        let (graph, wraps) = (map.graph().clone(), map.wraps());
        let is_planar = wraps.is_none();
        if graph.vertex_count() == 0 || (is_planar && map.genus() > 0) {
            return None;
        }
        let mut mesh = MutableMap::new(
            map,
            wraps.unwrap_or_else(|| Table::filled(graph.edge_count(), Wrap::ZERO)),
        );
        let pieces = subdivide_for_bends(&mut mesh, &graph);
        let own_edges = mesh.wraps.len();
        let (root, outside) = tie_components(&mut mesh, &graph);
        let frame = is_planar.then_some(mesh.wraps.len());
        if is_planar {
            hang_in_frame(&mut mesh, root, outside);
        }
        Some(Self { mesh, graph, pieces, own_edges, frame })
    }

    /// The triangulation with all its vertices on one point, as a start for averaging.
    pub fn collapsed(&self) -> Drawing {
        self.mesh.drawing(Table::filled(self.mesh.vertex_count, [0.0; 2]))
    }

    /// The triangulation drawn by Kocay, Neilson and Szypowski's Algorithm 5.1, in linear time.
    /// Distances can halve at each step, so a deep map runs out of precision.
    pub fn draw_by_reduction(&self, control: &Control) -> Result<Drawing, Stopped> {
        Ok(self.mesh.drawing(reduction::positions(self.mesh.clone(), control)?))
    }

    /// The triangulation drawn on a grid of polynomial size, in linear time, however deep it is.
    pub fn draw_on_grid(&self) -> Drawing {
        self.mesh.drawing(shift_method::positions(&self.mesh))
    }

    /// The drawing of the map within `drawing`, which must be one of this triangulation.
    /// A planar map is fitted inside the cell. Certify the result.
    pub fn restrict(&self, drawing: &Drawing) -> Drawing {
        let mut wraps: Table<Edge, Wrap> =
            self.graph.edges().map(|edge| drawing.wraps[edge]).collect();
        let mut bends = BTreeMap::new();
        for (&edge, pieces) in &self.pieces {
            let bend = |&piece: &Edge| {
                let at = drawing.positions[drawing.graph.ends(piece)[0]];
                let tile = wraps[edge].vector();
                wraps[edge] += drawing.wraps[piece];
                [at[0] + tile[0], at[1] + tile[1]]
            };
            bends.insert(edge, pieces.iter().map(bend).collect());
        }
        let positions = self.graph.vertices().map(|v| drawing.positions[v]).collect();
        let own =
            Drawing { graph: self.graph.clone(), positions, wraps, bends, cell: drawing.cell };
        match self.frame {
            Some(first) => fitted(own, drawing, first),
            None => own.rebased(drawing.even_metric()).centred(),
        }
    }

    /// The same as [`restrict`](Self::restrict), after spreading the vertices more evenly by moves
    /// that turn no triangle over. `drawing` must be crossing-free.
    pub fn spread(&self, drawing: &Drawing, control: &Control) -> Drawing {
        let mesh = MutableMap { wraps: drawing.wraps.clone(), ..self.mesh.clone() };
        let metric =
            drawing.even_metric().filter(|_| self.frame.is_none()).unwrap_or([1.0, 0.0, 1.0]);
        self.restrict(&smoothing::smoothed(mesh, drawing, self.own_edges, metric, control))
    }
}

fn subdivide_for_bends(mesh: &mut MutableMap, graph: &Graph) -> BTreeMap<Edge, Vec<Edge>> {
    let mut pieces = BTreeMap::new();
    if graph.simple_graph().edge_count() < graph.edge_count() {
        let mut straight = HashSet::new();
        for edge in graph.edges() {
            if mesh.is_loop(edge.dart()) && mesh.wraps[edge] == Wrap::ZERO {
                let second = mesh.subdivide(edge);
                pieces.insert(edge, vec![second, mesh.subdivide(second)]);
            } else if !straight.insert(mesh.key(edge.dart())) {
                pieces.insert(edge, vec![mesh.subdivide(edge)]);
            }
        }
    }
    pieces
}

/// Ties the components into a balanced tree, each by its largest face. Returns a vertex and a
/// corner of the face that they then share.
fn tie_components(mesh: &mut MutableMap, graph: &Graph) -> (Vertex, Option<Dart>) {
    let (forest, sizes) = (graph.breadth_first_forest(), mesh.rotations.face_sizes());
    let trees = forest.trees();
    let ports = trees.map(|members| {
        let forward =
            members.iter().flat_map(|&v| graph.darts_at(v)).filter(|dart| dart.is_forward());
        let corners = forward.flat_map(|&dart| [dart, dart.twin()]);
        let corner = corners.max_by_key(|&corner| sizes[corner].0);
        (corner.map_or(members[0], |corner| mesh.tails[corner]), corner)
    });
    let mut ports: Vec<(Vertex, Option<Dart>)> = ports.collect();
    ports.sort_by_key(|(_, corner)| std::cmp::Reverse(corner.map(|corner| sizes[corner].0)));
    for child in 1..ports.len() {
        let parent = (child - 1) / 2;
        let tie = mesh.add_edge([ports[parent].0, ports[child].0], Wrap::ZERO);
        for (port, dart) in [(parent, tie), (child, tie.twin())] {
            ports[port].1 = mesh.rotations.join(ports[port].1.into_iter().chain([dart]));
        }
    }
    ports[0]
}

/// Adds the two sides of the cell as paths, and ties each corner of the outer face to them.
fn hang_in_frame(mesh: &mut MutableMap, root: Vertex, outside: Option<Dart>) {
    let mut corners = Vec::from_iter(
        outside.into_iter().flat_map(|dart| mesh.rotations.boundary(dart)).map(Some),
    );
    corners.reverse();
    corners.resize(corners.len().max(1), None);
    let origin = mesh.add_vertex();
    let [across, up] = [Wrap(1, 0), Wrap(0, 1)].map(|wrap| mesh.add_edge([origin; 2], wrap));
    mesh.rotations.join([across, up, across.twin(), up.twin()]);
    for side in [across, up] {
        (1..corners.len().div_ceil(4)).fold(side.edge(), |piece, _| mesh.subdivide(piece));
    }
    let mut tile = Wrap::ZERO;
    let mut posts = Vec::new();
    for post in mesh.rotations.boundary(across) {
        posts.push((post, tile));
        tile += mesh.wraps.along(post);
    }
    for (index, corner) in corners.iter().enumerate() {
        let (post, tile) = posts[index * posts.len() / corners.len()];
        let tie = mesh.add_edge([corner.map_or(root, |c| mesh.tails[c]), mesh.tails[post]], tile);
        mesh.rotations.join(corner.iter().copied().chain([tie]));
        mesh.rotations.splice(post, tie.twin());
    }
}

/// `own`, a planar part of `whole`, unrolled and scaled into a square cell. The first `tied` edges
/// of `whole` connect it.
fn fitted(mut own: Drawing, whole: &Drawing, tied: usize) -> Drawing {
    let ends = (0..tied).map(|edge| whole.graph.ends(Edge::new(edge)));
    let inner = Graph::from_ends(whole.graph.vertex_count(), ends);
    let forest = inner.breadth_first_forest();
    let mut tiles = Table::filled(inner.vertex_count(), Wrap::ZERO);
    for dart in forest.order.iter().filter_map(|&v| forest.parent[v]) {
        tiles[inner.head(dart)] = tiles[inner.tail(dart)] + whole.wraps.along(dart);
    }
    let graph = own.graph.clone();
    let vertices = own.positions.values_mut().iter_mut().zip(graph.vertices());
    let bends = own.bends.iter_mut().flat_map(|(&edge, bends)| {
        let tail = graph.ends(edge)[0];
        bends.iter_mut().map(move |bend| (bend, tail))
    });
    let mut points: Vec<(&mut Point, Vertex)> = vertices.chain(bends).collect();
    for (point, v) in &mut points {
        **point = [0, 1].map(|axis| point[axis] + tiles[*v].vector()[axis]);
    }
    let ranges = [0, 1].map(|axis| {
        let values = points.iter().map(|(point, _)| point[axis]);
        (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
    });
    let extent = ranges.iter().map(|(low, high)| high - low).fold(0.5, f64::max);
    for (point, _) in points {
        let offset = |axis: usize| point[axis] - ranges[axis].0.midpoint(ranges[axis].1);
        *point = [0, 1].map(|axis| 0.5 + offset(axis) / extent * (1.0 - 2.0 * PLANAR_MARGIN));
    }
    Drawing { wraps: Table::filled(graph.edge_count(), Wrap::ZERO), cell: Cell::SQUARE, ..own }
}
