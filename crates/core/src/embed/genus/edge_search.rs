//! The exact search for a map of low genus, by putting in one edge after another.
//!
//! As in Brinkmann's multi_genus, a spanning tree comes first. A *chord*, which is any other edge, then
//! splits a face, or joins two by a handle, or crosses a face through a crosscap. A chord whose ends share no
//! face is *blocked*. Each handle merges just two faces, so sets of bits show cheaply whether the handles
//! that are left can free all blocked chords.

use fastrand::Rng;

use super::Surfaces;
use super::completion::one_sided;
use super::face_search::Outcome;
use super::signed_rotations::SignedRotations;
use super::spanning_path::thin_tree;
use super::walks::Steps;
use crate::{Dart, Edge, Graph, Map, Stopped, Table, Vertex};

/// A set of chords.
type Chords = u64;
pub(super) const MOST_CHORDS: usize = Chords::BITS as usize;

/// The chords whose first end lies on a face or at a vertex, and those whose second does.
#[derive(Clone, Copy, Default)]
struct Ends([Chords; 2]);

impl Ends {
    #[inline]
    fn with(self, Self(other): Self) -> Self {
        Self([self.0[0] | other[0], self.0[1] | other[1]])
    }

    #[inline]
    fn both(self) -> Chords {
        self.0[0] & self.0[1]
    }
}

/// Where an edge goes: after these darts at its two ends.
#[derive(Clone, Copy)]
struct Insertion {
    dart: Dart,
    corners: [Dart; 2],
    is_twisted: bool,
}

/// The faces after some insertions.
#[derive(Clone, Default)]
struct PartialFaces {
    /// For the corner on the left of each dart: its face, and whether the walk of that has it on its left.
    faces: Vec<(u8, bool)>,
    ends: Vec<Ends>,
    chords: Chords,
    /// The Euler genus that may still be added.
    spare: usize,
    untried: Vec<Insertion>,
    /// The dart by which it was reached.
    last: Option<Dart>,
}

#[derive(Clone)]
pub(super) struct EdgeSearch {
    graph: Graph,
    surfaces: Surfaces,
    tree: Vec<Dart>,
    chords: Vec<Dart>,
    /// Those at the tail of each dart.
    at_tail: Table<Dart, Ends>,
    rotations: SignedRotations,
    /// The darts at each vertex that are in, in the order in which they came.
    present: Table<Vertex, Vec<Dart>>,
    /// The number of vertices with three darts or more. Before the first, mirror images are alike.
    branched: usize,
    levels: Vec<PartialFaces>,
    depth: usize,
}

impl EdgeSearch {
    /// For a map of at most this Euler `genus`, from a random tree.
    pub(super) fn new(graph: &Graph, surfaces: Surfaces, genus: usize, rng: &mut Rng) -> Self {
        let tree = thin_tree(graph, rng);
        let is_chord = |dart: &Dart| tree.iter().all(|own| own.edge() != dart.edge());
        let chords = Vec::from_iter(graph.edges().map(Edge::dart).filter(is_chord));
        let mut at_vertex = Table::filled(graph.vertex_count(), Ends::default());
        for (index, chord) in chords.iter().enumerate() {
            for (end, v) in graph.ends(chord.edge()).into_iter().enumerate() {
                at_vertex[v].0[end] |= 1 << index;
            }
        }
        let all = Chords::MAX >> (MOST_CHORDS - chords.len());
        let faces = vec![(0, true); graph.dart_count()];
        let first = PartialFaces {
            faces,
            ends: vec![Ends([all; 2])],
            chords: all,
            spare: genus,
            ..PartialFaces::default()
        };
        let mut own = Self {
            graph: graph.clone(),
            surfaces,
            tree,
            chords,
            at_tail: graph.darts().map(|dart| at_vertex[graph.tail(dart)]).collect(),
            rotations: SignedRotations::apart(graph),
            present: Table::filled(graph.vertex_count(), Vec::new()),
            branched: 0,
            levels: vec![first; graph.edge_count() + 1],
            depth: 0,
        };
        own.branch();
        own
    }

    pub(super) fn run(&mut self, until: u64, steps: &mut Steps) -> Result<Outcome, Stopped> {
        while steps.taken <= until {
            if let Some(insertion) = self.levels[self.depth].untried.pop() {
                self.insert(insertion);
                let PartialFaces { spare, chords, .. } = self.levels[self.depth];
                steps.take(150 + if spare >= 4 { 80 * chords.count_ones() as usize } else { 0 })?;
                if self.depth < self.graph.edge_count() {
                    self.branch();
                } else if let Some(map) = self.finished() {
                    return Ok(Outcome::Found(map));
                }
            } else if !self.remove_last() {
                return Ok(Outcome::Refuted);
            }
        }
        Ok(Outcome::Paused)
    }

    /// Knuth's estimate of the number of insertions in the whole search, from random descents.
    pub(super) fn estimate(&self, descents: usize, rng: &mut Rng) -> f64 {
        let (mut own, mut total) = (self.clone(), 0.0);
        for _ in 0..descents {
            let mut width = 1.0;
            while let Some(&insertion) = rng.choice(&own.levels[own.depth].untried) {
                width *= own.levels[own.depth].untried.len() as f64;
                total += width;
                own.insert(insertion);
                own.branch();
            }
            while own.remove_last() {}
        }
        total / descents as f64
    }

    fn finished(&self) -> Option<Map> {
        let map = self.rotations.map(&self.graph);
        match self.surfaces {
            Surfaces::Orientable => Some(map),
            Surfaces::NonOrientable => {
                (!map.is_orientable() || self.levels[self.depth].spare > 0).then(|| one_sided(map))
            }
        }
    }

    fn insert(&mut self, Insertion { dart, corners, is_twisted }: Insertion) {
        for (own, corner) in [dart, dart.twin()].into_iter().zip(corners) {
            self.rotations.insert(own, corner);
            let present = &mut self.present[self.graph.tail(own)];
            present.push(own);
            self.branched += usize::from(present.len() == 3);
        }
        self.rotations.twisted[dart.edge()] = is_twisted;
        self.depth += 1;
        let [above, level] = &mut self.levels[self.depth - 1..=self.depth] else { return };
        level.faces.copy_from_slice(&above.faces);
        level.ends.clone_from(&above.ends);
        (level.chords, level.spare, level.last) = (above.chords, above.spare, Some(dart));
        if self.depth <= self.tree.len() {
            return;
        }
        level.chords &= !(self.at_tail[dart].0[0] & self.at_tail[dart.twin()].0[1]);
        let [(one, sense), (other, other_sense)] =
            corners.map(|corner| level.faces[corner.index()]);
        if one != other {
            level.spare -= 2;
            let taken = std::mem::take(&mut level.ends[usize::from(other)]);
            // Unless the handle turns one of the walks round, they need not be traced.
            if is_twisted == (sense != other_sense) {
                level.ends[usize::from(one)] = level.ends[usize::from(one)].with(taken);
                level
                    .faces
                    .iter_mut()
                    .for_each(|own| own.0 = if own.0 == other { one } else { own.0 });
                (level.faces[dart.index()], level.faces[dart.twin().index()]) =
                    ((one, sense), (one, other_sense));
                return;
            }
        } else if is_twisted == (sense == other_sense) {
            level.spare -= 1;
        } else {
            level.ends.push(Ends::default());
            let new = level.ends.len() as u8 - 1;
            self.trace(corners[0], new);
        }
        self.trace(dart, one);
    }

    /// Gives the number `face` to the face on the left of `start`.
    #[inline]
    fn trace(&mut self, start: Dart, face: u8) {
        let level = &mut self.levels[self.depth];
        let (mut at, mut corner, mut ends) = ((start, true), start, Ends::default());
        loop {
            level.faces[corner.index()] = (face, at.1);
            ends = ends.with(self.at_tail[corner]);
            (at, corner) = self.rotations.along(at);
            if corner == start {
                break;
            }
        }
        level.ends[usize::from(face)] = ends;
    }

    fn remove_last(&mut self) -> bool {
        let Some(dart) = self.levels[self.depth].last else { return false };
        for own in [dart, dart.twin()] {
            self.rotations.remove(own);
            let present = &mut self.present[self.graph.tail(own)];
            self.branched -= usize::from(present.len() == 3);
            present.pop();
        }
        self.depth -= 1;
        true
    }

    /// Chooses the next edge, and lists the ways to put it in.
    fn branch(&mut self) {
        self.levels[self.depth].untried.clear();
        if self.depth == self.graph.edge_count() {
            return;
        }
        let Some((dart, blocked)) =
            self.tree.get(self.depth).map(|&dart| (dart, 0)).or_else(|| self.next_chord())
        else {
            return;
        };
        let level = &mut self.levels[self.depth];
        let ends = [dart, dart.twin()];
        let mut is_mirrored = self.branched == 0;
        let [from, to] = [0, 1].map(|end| match &self.present[self.graph.tail(ends[end])][..] {
            [] => &ends[end..=end],
            two @ [_, _] if std::mem::take(&mut is_mirrored) => &two[..1],
            all => all,
        });
        let may_twist = self.surfaces == Surfaces::NonOrientable && self.depth >= self.tree.len();
        let mut free = 0;
        for corners in from.iter().flat_map(|&a| to.iter().map(move |&b| [a, b])) {
            let [(one, sense), (other, other_sense)] =
                corners.map(|corner| level.faces[corner.index()]);
            let straight = Insertion { dart, corners, is_twisted: sense != other_sense };
            let turned = Insertion { is_twisted: !straight.is_twisted, ..straight };
            let is_crossed = if one == other {
                level.untried.push(straight);
                free += 1;
                level.spare > 0
            } else if level.spare >= 2
                && frees(
                    &mut level.ends,
                    [one, other].map(usize::from),
                    blocked,
                    level.spare / 2 - 1,
                )
            {
                level.untried.insert(level.untried.len() - free, straight);
                true
            } else {
                false
            };
            if may_twist && is_crossed {
                level.untried.insert(0, turned);
            }
        }
    }

    /// The chord to put in next, and those that are blocked. `None` if no handle is left for those.
    fn next_chord(&self) -> Option<(Dart, Chords)> {
        let level = &self.levels[self.depth];
        let (mut once, mut twice) = (0, 0);
        for ends in &level.ends {
            (once, twice) = (once | ends.both(), twice | (once & ends.both()));
        }
        let blocked = level.chords & !once;
        let ways = |index: usize| {
            self.graph
                .ends(self.chords[index].edge())
                .map(|v| self.present[v].len())
                .iter()
                .product::<usize>()
        };
        if blocked != 0 && level.spare < 2 {
            return None;
        } else if blocked != 0 {
            let best = members(blocked).min_by_key(|&index| ways(index));
            return Some((self.chords[best?], blocked));
        }
        let single = level.chords & !twice;
        // High in the tree of the search, a good choice is worth its time.
        let best = if level.spare >= 4 {
            let costs =
                members(level.chords).map(|index| (self.cost(self.chords[index], single), index));
            costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| index)
        } else {
            members(if single != 0 { single } else { level.chords })
                .min_by_key(|&index| ways(index))
        };
        Some((self.chords[best?], 0))
    }

    /// A guess at the work below `chord`. A way through a face costs less, the more chords it shuts out of
    /// that face, above all those that have only a `single` one.
    fn cost(&self, chord: Dart, single: Chords) -> f32 {
        let level = &self.levels[self.depth];
        let side = |from: Dart, to: Dart| {
            let (mut corner, mut ends) = (from, self.at_tail[to]);
            let mut at = self.rotations.leaving(from, level.faces[from.index()].1);
            while corner != to {
                ends = ends.with(self.at_tail[corner]);
                (at, corner) = self.rotations.along(at);
            }
            ends.both()
        };
        let cost = |a: Dart, b: Dart| {
            let [face, other] = [a, b].map(|corner| usize::from(level.faces[corner.index()].0));
            if face != other {
                return 0.01;
            }
            let shut_out = level.ends[face].both() & level.chords & !(side(a, b) | side(b, a));
            (1.0 + 0.7 * (shut_out & single).count_ones() as f32
                + 0.3 * shut_out.count_ones() as f32)
                .recip()
        };
        let [from, to] = self.graph.ends(chord.edge()).map(|v| &self.present[v]);
        from.iter().flat_map(|&a| to.iter().map(move |&b| cost(a, b))).sum()
    }
}

fn members(mut set: Chords) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(index)
    })
}

/// Whether the `blocked` chords all come free, if the two faces are merged and then so many `more` pairs.
fn frees(faces: &mut [Ends], [one, other]: [usize; 2], blocked: Chords, more: usize) -> bool {
    let (old, merged) = ([faces[one], faces[other]], faces[one].with(faces[other]));
    let left = blocked & !merged.both();
    if left.count_ones() as usize <= more || more == 0 || more > 2 {
        return left == 0 || more > 0;
    }
    (faces[one], faces[other]) = (merged, Ends::default());
    let first = left & left.wrapping_neg();
    let at = |end: usize| {
        faces.iter().rev().fold(0, |set, own| set << 1 | Chords::from(own.0[end] & first != 0))
    };
    let (from, to) = (at(0), at(1));
    let is_freed = members(from).any(|a| members(to).any(|b| frees(faces, [a, b], left, more - 1)));
    [faces[one], faces[other]] = old;
    is_freed
}
