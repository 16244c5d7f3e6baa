//! Covers of cubic maps (Lemma 4, Theorem 9).
//!
//! Lemma 4 labels the edges in Z₂ᵏ. That makes a map polyhedral only if no face meets itself: the
//! lifts of one that does meet one another twice. So double covers are taken first, until none does.

use std::collections::HashMap;
use std::hash::Hash;

use toroidal_core::{Control, Dart, Edge, Graph, Map, Table, Vertex, check_size};

use crate::Error;
use crate::face_colouring::{carry, slot};

/// Labels are drawn anew so many times for each edge, before a larger group is tried.
const ROUNDS: usize = 60;

/// A connected cover.
pub(super) struct Cover {
    pub(super) map: Map,
    /// The vertex of the first map under each.
    pub(super) below: Vec<Vertex>,
}

/// Refuses a cover of `graph` with ply 2^`exponent`.
pub(super) fn check_ply(exponent: usize, graph: &Graph, limit: u64) -> Result<(), Error> {
    let times = |count: usize| (count as u128) << exponent.min(64);
    check_size(times(graph.vertex_count()), times(graph.edge_count()), limit)
        .map_err(|_| Error::CoverTooLarge { exponent, vertices: graph.vertex_count(), limit })
}

impl Cover {
    pub(super) fn trivial(map: Map) -> Self {
        Self { below: map.graph().vertices().collect(), map }
    }

    /// The component of the cover in which a dart leads from each sheet to the one that `step` gives.
    fn lift<S: Copy + Eq + Hash>(
        &self,
        start: S,
        step: impl Fn(Dart, S) -> S,
        limit: u64,
    ) -> Result<Self, Error> {
        let graph = self.map.graph();
        let mut points = vec![(Vertex(0), start)];
        let mut numbers = HashMap::from([(points[0], 0)]);
        // The edges at each vertex of the cover, in the slots of the darts below them.
        let mut edges = vec![[Edge(0); 3]];
        let (mut ends, mut next) = (Vec::new(), 0);
        let mut twisted = Vec::new();
        while let Some(&(v, sheet)) = points.get(next) {
            check_size(points.len() as u128, 3 * points.len() as u128 / 2, limit)?;
            for &along in graph.darts_at(v) {
                let point = (graph.head(along), step(along, sheet));
                let head = *numbers.entry(point).or_insert_with(|| {
                    points.push(point);
                    edges.push([Edge(0); 3]);
                    points.len() - 1
                });
                if along.is_forward() {
                    let edge = Edge::new(ends.len());
                    ends.push((next, head));
                    edges[next][slot(graph, along)] = edge;
                    edges[head][slot(graph, along.twin())] = edge;
                    twisted.extend(self.map.is_twisted(along.edge()).then_some(edge));
                }
            }
            next += 1;
        }
        // Each vertex has the rotation of the one below it.
        let rotation = |(&(v, _), edges): (&(Vertex, S), &[Edge; 3])| {
            self.map.rotation(v).map(|dart| edges[slot(graph, dart)]).collect()
        };
        let rotations = Vec::from_iter(points.iter().zip(&edges).map(rotation));
        let map =
            Map::from_signed_rotations(Graph::new(points.len(), ends)?, &rotations, &twisted)?;
        Ok(Self { map, below: points.iter().map(|(v, _)| self.below[v.index()]).collect() })
    }

    fn labelled(&self, labels: &Table<Edge, u32>, limit: u64) -> Result<Self, Error> {
        self.lift(0, |along, sheet| sheet ^ labels[along.edge()], limit)
    }

    /// The sheets are the six ways to give the edges at a vertex their axes.
    pub(super) fn sixfold(&self, limit: u64) -> Result<Self, Error> {
        self.lift([0, 1, 2], |along, axes| carry(&self.map, along, axes), limit)
    }

    /// The edges of a spanning tree need no generator, since only one component is built. The caller
    /// has checked the ply.
    pub(super) fn full(&self, limit: u64) -> Result<Self, Error> {
        let graph = self.map.graph();
        let mut labels = Table::filled(graph.edge_count(), 1);
        graph.spanning_forest(graph.edges()).into_iter().for_each(|edge| labels[edge] = 0);
        let off_the_tree = labels.values_mut().iter_mut().filter(|label| **label == 1);
        off_the_tree.zip(0..).for_each(|(label, bit)| *label <<= bit);
        self.labelled(&labels, limit)
    }

    pub(super) fn even(mut self, limit: u64, control: &Control) -> Result<Self, Error> {
        let mut random = fastrand::Rng::with_seed(0);
        loop {
            let (map, graph) = (&self.map, self.map.graph());
            let faces = Vec::from_iter(map.faces().map(|face| map.boundary(face).collect()));
            let mut labels = Table::filled(graph.edge_count(), 0);
            if Lifts::new(&faces, &labels).self_meetings() == 0 {
                return self.by_resampling(&faces, &mut random, limit, control);
            }
            check_ply(1, graph, limit)?;
            let mut fewest = usize::MAX;
            for _ in 0..ROUNDS {
                control.check()?;
                let tried: Table<Edge, u32> = graph.edges().map(|_| random.u32(..2)).collect();
                // Labels that are the differences of labels of vertices give two copies, not a cover.
                let meetings = Lifts::new(&faces, &tried).self_meetings();
                if meetings < fewest && self.labelled(&tried, limit)?.below.len() > self.below.len()
                {
                    (fewest, labels) = (meetings, tried);
                }
            }
            self = self.labelled(&labels, limit)?;
        }
    }

    /// Draws the labels of each faulty face anew, as in Moser and Tardos's proof of the local lemma.
    fn by_resampling(
        &self,
        faces: &[Vec<Dart>],
        random: &mut fastrand::Rng,
        limit: u64,
        control: &Control,
    ) -> Result<Self, Error> {
        let mut exponent = 0;
        loop {
            check_ply(exponent, self.map.graph(), limit)?;
            let mut labels: Table<Edge, u32> =
                self.map.graph().edges().map(|_| random.u32(..1 << exponent)).collect();
            for _ in 0..if exponent == 0 { 1 } else { ROUNDS } {
                control.check()?;
                let faulty = Lifts::new(faces, &labels).faulty_faces();
                if faulty.is_empty() {
                    return self.labelled(&labels, limit);
                }
                for face in faulty {
                    labels[faces[face][random.usize(..faces[face].len())].edge()] =
                        random.u32(..1 << exponent);
                }
            }
            exponent += 1;
        }
    }
}

/// How the faces lift under labels in Z₂ᵏ, without building the cover.
struct Lifts<'a> {
    faces: &'a [Vec<Dart>],
    /// The sum of the labels round each face. It is doubled unless that is 0.
    totals: Vec<u32>,
    /// For each side of each edge: its face, and the sum from that face's start to the edge's first end.
    sides: Table<Edge, [(usize, u32); 2]>,
}

impl<'a> Lifts<'a> {
    fn new(faces: &'a [Vec<Dart>], labels: &Table<Edge, u32>) -> Self {
        let mut sides = Table::filled(labels.len(), [(0, 0); 2]);
        let total = |(face, darts): (usize, &Vec<Dart>)| {
            darts.iter().fold(0, |sum, &dart| {
                let after = sum ^ labels[dart.edge()];
                // Each edge is passed twice, and the first pass moves over for the second.
                let [_, first] = sides[dart.edge()];
                sides[dart.edge()] = [first, (face, if dart.is_forward() { sum } else { after })];
                after
            })
        };
        Self { faces, totals: faces.iter().enumerate().map(total).collect(), sides }
    }

    /// The edges along which the lifts of a face still meet themselves.
    fn self_meetings(&self) -> usize {
        self.sides
            .values()
            .iter()
            .filter(|[(f, a), (g, b)]| f == g && [0, self.totals[*f]].contains(&(a ^ b)))
            .count()
    }

    /// The faces with a lift that is odd, or meets another lift twice. No face may meet itself.
    fn faulty_faces(&self) -> Vec<usize> {
        let mut faulty = Vec::from_iter(
            (0..self.faces.len()).filter(|&f| self.faces[f].len() % 2 == 1 && self.totals[f] == 0),
        );
        let mut seen = std::collections::HashSet::new();
        for &[(f, a), (g, b)] in self.sides.values() {
            let (s, t) = (self.totals[f], self.totals[g]);
            let offset = [0, s, t, s ^ t].map(|total| total ^ a ^ b).into_iter().min();
            if (s == t && s != 0) || !seen.insert((f.min(g), f.max(g), offset)) {
                faulty.push(if (a ^ b) % 2 == 0 { f } else { g });
            }
        }
        faulty
    }
}
