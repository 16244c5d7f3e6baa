//! Cuts the faces of a map into triangles, whose corners are *nodes*.
//!
//! A face gets a node in its centre. In the universal cover, no two edges may then join the same two nodes.
//! So loops and parallel edges get bends, and a face that meets itself gets a ring of nodes inside. A long
//! one gets further rings, each half as long, or the trees that hang into it would shrink exponentially.

use toroidal_core::unstable::{Isometry, SurfacePoint};
use toroidal_core::{Corner, Curvature, Edge, Face, Flag, Graph, Map, Table, Vertex};

use crate::triangle::third_centre;

/// A longer ring has another inside it.
const LONGEST_RING: usize = 24;
/// The angle between the two sides of the edge to a leaf.
const SLIT: f64 = 2e-8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fineness {
    /// Only centres.
    Coarse,
    /// Whatever any map needs.
    Safe,
}

pub(crate) struct Subdivision {
    pub(crate) node_count: usize,
    /// Vertices and bends come first.
    pub(crate) nodes_on_edges: usize,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) has_extra_nodes: bool,
    /// The first node of the bends of each edge, and their number.
    bends: Table<Edge, (u32, u32)>,
    /// The first node inside each face, and what is there.
    insides: Table<Face, (u32, Inside)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Inside {
    Nothing,
    Centre,
    Rings,
}

/// One face. Its boundary has the first nodes, and a node may be there more than once.
pub(crate) struct Disc {
    nodes: Vec<u32>,
    /// The flag at each place of the boundary.
    flags: Vec<Option<Flag>>,
    /// By places, counter-clockwise. The first two corners of each but the first are in an earlier one.
    triangles: Vec<[usize; 3]>,
}

impl Subdivision {
    pub(crate) fn may_be_coarse(map: &Map) -> bool {
        map.graph().vertices().all(|v| map.graph().degree(v) > 1)
            && map.faces().all(|face| map.boundary(face).nth(2).is_some())
    }

    pub(crate) fn new(map: &Map, fineness: Fineness) -> Self {
        let (graph, is_safe) = (map.graph(), fineness == Fineness::Safe);
        let mut bends = Table::filled(graph.edge_count(), (0, 0));
        let mut node_count = graph.vertex_count();
        let mut multiplicities = Table::filled(graph.vertex_count(), 0u32);
        for v in graph.vertices().filter(|_| is_safe) {
            graph.neighbours(v).for_each(|u| multiplicities[u] += 1);
            for (dart, u) in graph.darts_with_heads(v).filter(|(dart, _)| dart.is_forward()) {
                let is_alone = graph.edge_count() == 1;
                let count = if u == v { 3 } else { u32::from(multiplicities[u] > 1 || is_alone) };
                bends[dart.edge()] = (node_count as u32, count);
                node_count += count as usize;
            }
            graph.neighbours(v).for_each(|u| multiplicities[u] = 0);
        }
        let has_extra_nodes = node_count > graph.vertex_count();
        let mut own = Self {
            node_count,
            nodes_on_edges: node_count,
            triangles: Vec::new(),
            has_extra_nodes,
            bends,
            insides: Table::default(),
        };
        let mut last_face = Table::<Vertex, _>::filled(graph.vertex_count(), None);
        for face in map.faces() {
            // A lone edge passes no vertex twice, but it does its bend.
            let (mut length, mut meets_itself) =
                (0, [graph.vertex_count(), graph.edge_count()] == [2, 1]);
            for dart in map.boundary(face) {
                length += 1 + own.bends[dart.edge()].1;
                meets_itself |= last_face[graph.tail(dart)].replace(face) == Some(face);
            }
            let inside = match length {
                _ if meets_itself && is_safe => Inside::Rings,
                3 if map.face_count() > 2 && !meets_itself => Inside::Nothing,
                _ => Inside::Centre,
            };
            own.has_extra_nodes |= inside == Inside::Rings;
            own.insides.push((own.node_count as u32, inside));
            let disc = own.disc(map, face);
            own.node_count += disc.nodes.len() - disc.flags.len();
            own.triangles
                .extend(disc.triangles.iter().map(|places| places.map(|place| disc.nodes[place])));
        }
        own
    }

    /// The nodes inside `edge`, from its first end on.
    pub(crate) fn bends(&self, edge: Edge) -> std::ops::Range<u32> {
        let (first, count) = self.bends[edge];
        first..first + count
    }

    pub(crate) fn disc(&self, map: &Map, face: Face) -> Disc {
        let mut disc = Disc { nodes: Vec::new(), flags: Vec::new(), triangles: Vec::new() };
        for flag in map.boundary_flags(face) {
            let (first, count) = self.bends[flag.dart().edge()];
            let bend =
                |index| first + if flag.dart().is_forward() { index } else { count - 1 - index };
            disc.nodes.push(map.graph().tail(flag.dart()).0);
            disc.nodes.extend((0..count).map(bend));
            disc.flags.push(Some(flag));
            disc.flags.extend((0..count).map(|_| None));
        }
        let (first, inside) = self.insides[face];
        if inside == Inside::Nothing {
            disc.triangles.push([0, 1, 2]);
            return disc;
        }
        // The start and the length of each ring, from the boundary inwards.
        let mut rings = vec![(0, disc.nodes.len())];
        while let Some(&(start, length)) = rings.last().filter(|_| inside == Inside::Rings) {
            if rings.len() > 1 && length <= LONGEST_RING {
                break;
            }
            rings
                .push((start + length, if rings.len() == 1 { length } else { length.div_ceil(2) }));
        }
        let (start, length) = rings[rings.len() - 1];
        let centre = start + length;
        disc.nodes.extend((first..).take(centre + 1 - disc.flags.len()));
        disc.triangles
            .extend((0..length).map(|index| [centre, start + index, start + (index + 1) % length]));
        for pair in rings.windows(2).rev() {
            let [outer, inner] = [pair[0], pair[1]]
                .map(|(start, length)| move |index: usize| start + index % length);
            // Each inner node has one or two sides of the outer ring.
            let first_side = |index: usize| index * pair[0].1 / pair[1].1;
            // Those on the inner ring come first, so that errors do not add up along the outer.
            let on_inner =
                |index| [inner(index), inner(index + pair[1].1 - 1), outer(first_side(index))];
            disc.triangles.extend((0..pair[1].1).map(on_inner));
            for index in 0..pair[1].1 {
                let sides = first_side(index)..first_side(index + 1);
                disc.triangles
                    .extend(sides.map(|side| [inner(index), outer(side), outer(side + 1)]));
            }
        }
        disc
    }
}

impl Disc {
    /// Its boundary, laid out round the origin.
    pub(crate) fn tile(&self, graph: &Graph, radii: &[f64], curvature: Curvature) -> Vec<Corner> {
        let radius = |place: usize| radii[self.nodes[place] as usize];
        let (origin, [first, second, _]) = (SurfacePoint::origin(curvature), self.triangles[0]);
        let mut points = vec![None; self.nodes.len()];
        points[first] = Some(origin);
        points[second] = Some(Isometry::shift(radius(first) + radius(second), curvature).centre());
        for &[a, b, c] in &self.triangles {
            let known = [a, b].map(|place| points[place].unwrap_or(origin));
            points[c].get_or_insert_with(|| third_centre(known, [a, b, c].map(radius), curvature));
        }
        let mut points =
            Vec::from_iter(points[..self.flags.len()].iter().map(|own| own.unwrap_or(origin)));
        self.open_leaves(graph, &mut points, curvature);
        let corner =
            |(&flag, point): (&Option<Flag>, SurfacePoint)| Corner::new(flag, point.coordinates());
        self.flags.iter().zip(points).map(corner).collect()
    }

    /// At a leaf the boundary turns back on itself. Rounding could make that full turn look like none, so
    /// the slit is opened a little.
    fn open_leaves(&self, graph: &Graph, points: &mut [SurfacePoint], curvature: Curvature) {
        let count = points.len();
        let is_leaf = |place: usize| {
            self.flags[place % count].is_some_and(|flag| graph.degree(graph.tail(flag.dart())) == 1)
        };
        let start =
            (0..count).find(|&place| !is_leaf(place) && !is_leaf(place + count - 1)).unwrap_or(0);
        for place in (start + count..start + 2 * count).filter(|&place| is_leaf(place)) {
            let tip = Isometry::to(points[place % count]);
            points[(place + 1) % count] =
                tip * Isometry::turn(SLIT, curvature) * tip.inverse() * points[(place - 1) % count];
        }
    }
}
