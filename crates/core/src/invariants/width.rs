//! The length of a shortest cycle of a connected map that bounds no disc (Erickson and Har-Peled, 2004).
//!
//! Each edge outside a tree of shortest paths closes a loop through the root. Those edges make a dual graph, and a loop bounds a
//! disc just if its edge goes when the leaves of that are cut off, again and again.

use std::collections::HashSet;

use rayon::prelude::*;

use crate::graph::DisjointSets;
use crate::{Control, Dart, Edge, Face, Flag, Map, Stopped, Table, Vertex};

/// The loops through one root that bound no disc.
struct Loops {
    parents: Table<Vertex, Option<Dart>>,
    depths: Table<Vertex, u32>,
    edges: Vec<Edge>,
}

fn sides(map: &Map, edge: Edge) -> [Face; 2] {
    [Flag::left_of(edge.dart()), Flag::right_of(edge.dart())].map(|flag| map.face_of(flag))
}

impl Loops {
    fn new(map: &Map, root: Vertex) -> Self {
        let graph = map.graph();
        let (mut parents, mut depths) =
            (Table::filled(graph.vertex_count(), None), Table::filled(graph.vertex_count(), 0));
        let mut is_left = Table::filled(graph.edge_count(), true);
        let (mut order, mut done) = (vec![root], 0);
        while let Some(&v) = order.get(done) {
            done += 1;
            for (dart, head) in graph.darts_with_heads(v) {
                if head != root && parents[head].is_none() {
                    (parents[head], depths[head], is_left[dart.edge()]) =
                        (Some(dart), depths[v] + 1, false);
                    order.push(head);
                }
            }
        }
        // For each face the number of its edges, and their exclusive or, which names the last one.
        let mut faces = Table::<Face, _>::filled(map.face_count(), (0, 0));
        for edge in graph.edges().filter(|&edge| is_left[edge]) {
            sides(map, edge)
                .into_iter()
                .for_each(|face| faces[face] = (faces[face].0 + 1, faces[face].1 ^ edge.0));
        }
        for mut face in map.faces() {
            while let (1, last) = faces[face] {
                let both = sides(map, Edge(last));
                both.into_iter()
                    .for_each(|face| faces[face] = (faces[face].0 - 1, faces[face].1 ^ last));
                (is_left[Edge(last)], face) = (false, both[usize::from(both[0] == face)]);
            }
        }
        Self { parents, depths, edges: graph.edges().filter(|&edge| is_left[edge]).collect() }
    }

    fn shortest(&self, map: &Map) -> Option<usize> {
        let length = |&edge: &Edge| {
            map.graph().ends(edge).map(|v| self.depths[v] as usize).into_iter().sum::<usize>() + 1
        };
        self.edges.iter().map(length).min()
    }

    /// The vertices of some loops that cut the surface into a disc. Each cycle that bounds no disc meets one.
    fn cut(mut self, map: &Map, root: Vertex) -> Vec<Vertex> {
        let (graph, mut faces) = (map.graph(), DisjointSets::new(map.face_count()));
        let mut vertices = vec![root];
        self.edges.sort_by_key(|&edge| {
            std::cmp::Reverse(graph.ends(edge).map(|v| self.depths[v]).into_iter().sum::<u32>())
        });
        for &edge in &self.edges {
            // A spanning tree of the dual takes the long loops.
            if faces.join(sides(map, edge).map(|face| Vertex(face.0))) {
                continue;
            }
            for mut v in graph.ends(edge) {
                while let Some(dart) = self.parents[v].take() {
                    vertices.push(v);
                    v = graph.tail(dart);
                }
            }
        }
        vertices
    }
}

/// `None` on the sphere. Of the vertices in one of the `orbits`, only one is tried as a root.
pub(super) fn edge_width(
    map: &Map,
    orbits: &[u32],
    control: &Control,
) -> Result<Option<usize>, Stopped> {
    let (mut met, first) = (HashSet::from([orbits[0]]), Loops::new(map, Vertex(0)));
    let Some(mut width) = first.shortest(map) else { return Ok(None) };
    let roots = Vec::from_iter(
        first.cut(map, Vertex(0)).into_iter().filter(|v| met.insert(orbits[v.index()])),
    );
    for (at, some) in roots.chunks(16).enumerate() {
        control.report("widths", Some((16 * at) as f64 / roots.len() as f64));
        let through =
            |&root: &Vertex| control.check().map(|()| Loops::new(map, root).shortest(map));
        let lengths = some.par_iter().map(through).collect::<Result<Vec<_>, _>>()?;
        width = lengths.into_iter().flatten().fold(width, usize::min);
    }
    Ok(Some(width))
}
