//! All maps of a connected graph on one surface, up to isomorphism and reflection.
//!
//! Edges are put in one by one, in each way that keeps the genus low enough, and the edge with the fewest ways first. Two
//! partial maps that an automorphism of the graph exchanges have the same completions, so only one is followed.

use std::collections::HashSet;

use super::Surfaces;
use super::signed_rotations::{Side, SignedRotations};
use crate::{Control, Dart, Edge, Graph, Map, Stopped, Table, Vertex, random_automorphisms};

/// The codes of partial maps are kept until they have so many numbers.
const MOST_REMEMBERED: usize = 1 << 26;

/// One way to put in an edge.
#[derive(Clone, Copy)]
struct Insertion {
    corners: [Dart; 2],
    is_twisted: bool,
    /// The Euler genus afterwards.
    genus: usize,
}

struct AllMaps {
    graph: Graph,
    surfaces: Surfaces,
    /// The Euler genus that is wanted.
    wanted: usize,
    rotations: SignedRotations,
    is_placed: Table<Edge, bool>,
    /// For each edge in turn, the ways that are left to try.
    path: Vec<(Edge, Vec<Insertion>)>,
    codes: HashSet<Vec<u32>>,
    has_symmetry: bool,
    control: Control,
}

/// For each corner, a corner that names its face, the length of that, and whether the walk round it has it on its left there.
type Faces = Table<Dart, Option<(Dart, usize, bool)>>;

/// The cellular embeddings with so many handles or crosscaps, found as they are asked for. They end after an error. A graph
/// has none unless it is connected.
pub fn all_maps(
    graph: &Graph,
    surfaces: Surfaces,
    genus: usize,
    control: &Control,
) -> Box<dyn Iterator<Item = Result<Map, Stopped>>> {
    let (wanted, is_orientable) =
        (genus.saturating_mul(surfaces.step()), surfaces == Surfaces::Orientable);
    if is_orientable && genus == 1 {
        return Box::new(graph.embeddings(control));
    } else if graph.edge_count() == 0 || !graph.is_connected() {
        let is_point = graph.vertex_count() == 1 && genus == 0;
        return Box::new(
            is_point.then(|| Ok(SignedRotations::apart(graph).map(graph))).into_iter(),
        );
    }
    let mut search = AllMaps {
        graph: graph.clone(),
        surfaces,
        wanted,
        rotations: SignedRotations::apart(graph),
        is_placed: Table::filled(graph.edge_count(), false),
        path: Vec::new(),
        codes: HashSet::new(),
        has_symmetry: !graph.is_simple()
            || random_automorphisms(graph, 1, 0, control).is_ok_and(|own| !own.is_empty()),
        control: control.clone(),
    };
    search.path.extend(search.next_edge(&search.faces(), 0));
    Box::new(search)
}

impl AllMaps {
    fn placed_at(&self, v: Vertex) -> impl Iterator<Item = Dart> + Clone {
        self.graph.darts_at(v).iter().copied().filter(|dart| self.is_placed[dart.edge()])
    }

    fn faces(&self) -> Faces {
        let (mut faces, mut walk) = (Table::filled(self.graph.dart_count(), None), Vec::new());
        for start in self.graph.darts().filter(|dart| self.is_placed[dart.edge()]) {
            let mut at = (start, true);
            while faces[start].is_none() && walk.last().is_none_or(|&(corner, _)| corner != start) {
                let corner;
                (at, corner) = self.rotations.along(at);
                walk.push((corner, at.1));
            }
            let length = walk.len();
            walk.drain(..)
                .for_each(|(corner, is_left)| faces[corner] = Some((start, length, is_left)));
        }
        faces
    }

    /// The ways to put `edge` into a partial map of this Euler `genus`, if that leaves it at least `least`.
    fn insertions(&self, edge: Edge, faces: &Faces, genus: usize, least: usize) -> Vec<Insertion> {
        let ([u, v], dart) = (self.graph.ends(edge), edge.dart());
        let corners = |v, alone: Dart| {
            self.placed_at(v).chain(self.placed_at(v).next().is_none().then_some(alone))
        };
        let mut ways = Vec::new();
        for one in corners(u, dart) {
            for other in corners(v, if u == v { dart } else { dart.twin() })
                .filter(|&own| u != v || own >= one)
            {
                for is_twisted in [false, true].into_iter().take(3 - self.surfaces.step()) {
                    let added = match (faces[one], faces[other]) {
                        (Some(one), Some(other)) if one.0 != other.0 => 2,
                        (Some(one), Some(other)) => usize::from((one.2 == other.2) == is_twisted),
                        _ if u == v => usize::from(is_twisted),
                        // The edges of a spanning tree need no twist.
                        _ if is_twisted => continue,
                        _ => 0,
                    };
                    let way = Insertion { corners: [one, other], is_twisted, genus: genus + added };
                    ways.extend((least..=self.wanted).contains(&way.genus).then_some(way));
                }
            }
        }
        ways
    }

    /// An edge between vertices that are placed, or else one to the vertex with the most placed neighbours.
    fn next_edge(&self, faces: &Faces, genus: usize) -> Option<(Edge, Vec<Insertion>)> {
        let graph = &self.graph;
        let is_in = Table::<Vertex, _>::from_iter(
            graph.vertices().map(|v| self.placed_at(v).next().is_some()),
        );
        let placed = is_in.values().iter().filter(|&&own| own).count();
        // Each edge that closes a cycle adds at most 2.
        let chords = graph.edge_count() - self.path.len() + placed.max(1) - graph.vertex_count();
        let ways = |edge, is_chord: bool| {
            (
                edge,
                self.insertions(
                    edge,
                    faces,
                    genus,
                    self.wanted.saturating_sub(2 * (chords - usize::from(is_chord))),
                ),
            )
        };
        let waiting = || graph.edges().filter(|&edge| !self.is_placed[edge]);
        let within = waiting().filter(|&edge| graph.ends(edge).iter().all(|&v| is_in[v]));
        within.map(|edge| ways(edge, true)).min_by_key(|own| own.1.len()).or_else(|| {
            let ties = Table::<Vertex, _>::from_iter(
                graph.vertices().map(|v| graph.neighbours(v).filter(|&u| is_in[u]).count()),
            );
            let leaving = graph.darts().filter(|&dart| {
                (is_in[graph.tail(dart)] || placed == 0) && !is_in[graph.head(dart)]
            });
            let dart = leaving.min_by_key(|&dart| {
                std::cmp::Reverse((ties[graph.head(dart)], graph.degree(graph.head(dart))))
            })?;
            Some(ways(dart.edge(), graph.tail(dart) == graph.head(dart)))
        })
    }

    /// The partial map and the edges that wait, numbered in the order in which a walk from `start` meets them. It is given up
    /// once it is past `best`.
    fn code_from(&self, start: Side, best: &[u32]) -> Option<Vec<u32>> {
        let (graph, rotations) = (&self.graph, &self.rotations);
        let mut numbers = Table::<Dart, _>::filled(graph.dart_count(), None);
        // A vertex that is not placed keeps a name of its own.
        let mut names = Table::<Vertex, _>::from_iter(graph.vertices().map(|v| u32::MAX - v.0));
        let (mut order, mut code) = (Vec::<Side>::new(), Vec::new());
        let (mut entry, mut done, mut compared) = (Some(start), 0, Some(0));
        while let Some((first, is_left)) = entry {
            if numbers[first].is_none() {
                names[graph.tail(first)] = order.len() as u32;
                let mut dart = first;
                while numbers[dart].is_none() {
                    numbers[dart] = Some(order.len());
                    order.push((dart, is_left));
                    dart = if is_left { rotations.next[dart] } else { rotations.previous[dart] };
                }
                code.push(u32::MAX - order.len() as u32);
            }
            let number = numbers[first]?;
            code.push(2 * number as u32 + u32::from(order[number].1 != is_left));
            if let Some(from) = compared.filter(|_| code.len() <= best.len()) {
                let order = code[from..].cmp(&best[from..code.len()]);
                compared = order.is_le().then(|| order.is_eq().then_some(code.len()))?;
            }
            entry = order
                .get(done)
                .map(|&(dart, is_left)| (dart.twin(), is_left != rotations.twisted[dart.edge()]));
            done += 1;
        }
        let ends = |edge| {
            let [u, v] = graph.ends(edge).map(|v| names[v]);
            [u.min(v), u.max(v)]
        };
        let mut waiting =
            Vec::from_iter(graph.edges().filter(|&edge| !self.is_placed[edge]).map(ends));
        waiting.sort_unstable();
        code.extend(waiting.as_flattened());
        Some(code)
    }

    /// Whether no partial map before it had the same least code.
    fn is_new(&mut self, faces: &Faces, is_whole: bool) -> Result<bool, Stopped> {
        let graph = &self.graph;
        let corners = faces.iter().filter_map(|(corner, own)| {
            Some((corner, (own.as_ref()?.1, graph.degree(graph.tail(corner)))))
        });
        let corners = Vec::from_iter(corners);
        let (longest, mut best) = (corners.iter().map(|own| own.1).max(), Vec::new());
        for &(corner, _) in corners.iter().filter(|own| Some(own.1) == longest) {
            self.control.check()?;
            for is_left in [true, false] {
                let code = self.code_from(self.rotations.leaving(corner, is_left), &best);
                best = code.filter(|code| best.is_empty() || *code < best).unwrap_or(best);
            }
        }
        let has_room = is_whole || self.codes.len() * best.len() < MOST_REMEMBERED;
        Ok(if has_room { self.codes.insert(best) } else { !self.codes.contains(&best) })
    }

    fn advance(&mut self) -> Result<Option<Map>, Stopped> {
        while let Some((edge, way)) = self.path.last_mut().map(|(edge, ways)| (*edge, ways.pop())) {
            self.control.check()?;
            let darts = [edge.dart(), edge.dart().twin()];
            if std::mem::replace(&mut self.is_placed[edge], way.is_some()) {
                darts.into_iter().for_each(|dart| self.rotations.remove(dart));
            }
            let Some(way) = way else {
                self.path.pop();
                continue;
            };
            darts
                .into_iter()
                .zip(way.corners)
                .for_each(|(dart, corner)| self.rotations.insert(dart, corner));
            self.rotations.twisted[edge] = way.is_twisted;
            let faces = self.faces();
            match self.next_edge(&faces, way.genus) {
                Some(next)
                    if !next.1.is_empty()
                        && (!self.has_symmetry || self.is_new(&faces, false)?) =>
                {
                    self.path.push(next)
                }
                None if self.is_new(&faces, true)? => {
                    let map = self.rotations.map(&self.graph);
                    if self.wanted == 0
                        || map.is_orientable() == (self.surfaces == Surfaces::Orientable)
                    {
                        return Ok(Some(map));
                    }
                }
                _ => {}
            }
        }
        Ok(None)
    }
}

impl Iterator for AllMaps {
    type Item = Result<Map, Stopped>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().inspect_err(|_| self.path.clear()).transpose()
    }
}
