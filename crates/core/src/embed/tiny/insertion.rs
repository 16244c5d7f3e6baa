//! Adds the vertices one at a time, in every way, those with most placed neighbours first.
//!
//! An edge within a face splits it; an edge between two faces uses up the torus's one handle. Once
//! that is gone, each bridge (a component of the missing vertices) must have all its attachments on
//! one face, and a vertex goes in with all its edges at once.

use super::Rotations;
use super::bit_sets::{Adjacency, VERTICES, edge_count, members};
use super::walk::Walk;

/// A toroidal graph has at most two faces a vertex. A power of two spares the bounds checks.
const FACES: usize = 64;
/// After this many steps, the general engine is the better bet.
const STEPS: u32 = 20_000;

/// What is known beforehand about the turn of one vertex.
#[derive(Clone, Copy, Default)]
struct VertexPlan {
    vertex: u8,
    /// All vertices that come before it.
    placed: u16,
    /// The neighbours that come before it, and the one that it is joined to first.
    earlier: u16,
    anchor: u8,
    /// The attachments of its bridge.
    attachments: u16,
    /// By Euler's formula its bridge, of k vertices and e edges, needs a face of length e − 3k + 3.
    least_length: i8,
    /// The turns at which the other bridges begin.
    rivals: u16,
    /// A path or a cycle is its own mirror image, so one of the two corners will do.
    is_symmetric: bool,
}

/// What the embeddings are wanted for.
pub(super) trait Purpose: Sized {
    /// Whether it is worth going on from these `faces` on the `placed` vertices, with the handle gone.
    fn has_hope(&self, faces: &[u16], placed: u16) -> bool;
    /// Takes the embedding that `search` has come to. `true` ends the search.
    fn take(search: &mut Insertion<Self>) -> bool;
}

/// Any one embedding will do.
pub(super) struct AnyEmbedding;

impl Purpose for AnyEmbedding {
    #[inline(always)]
    fn has_hope(&self, _: &[u16], _: u16) -> bool {
        true
    }

    #[inline(always)]
    fn take(_: &mut Insertion<Self>) -> bool {
        true
    }
}

pub(super) struct Insertion<P> {
    pub(super) purpose: P,
    rows: Adjacency,
    turns: [VertexPlan; VERTICES],
    order: usize,
    walks: [Walk; FACES],
    /// The vertices of each face; none for a face that the handle has joined to another.
    sets: [u16; FACES],
    count: usize,
    steps_left: u32,
}

impl<P: Purpose> Insertion<P> {
    /// `None` if the graph is not connected.
    #[inline(always)]
    pub(super) fn new(rows: &Adjacency, all: u16, purpose: P) -> Option<Self> {
        let mut turns = [VertexPlan::default(); VERTICES];
        // In order of weight: the placed neighbours, the degree, and the vertex itself.
        let mut pulls: [i16; VERTICES] = std::array::from_fn(|v| {
            if all >> v & 1 == 1 { (rows[v].count_ones() << 4) as i16 | v as i16 } else { i16::MIN }
        });
        let (mut order, mut placed, mut degrees) = (0, 0, [0u16; 3]);
        while placed != all {
            let v = pulls.iter().fold(0, |most, &pull| pull.max(most)) as usize % VERTICES;
            let earlier = rows[v] & placed;
            if earlier == 0 && order > 0 {
                return None;
            }
            let anchor =
                members(if earlier & degrees[1] == 0 { earlier } else { earlier & degrees[1] })
                    .next()
                    .unwrap_or(0) as u8;
            turns[order % VERTICES] = VertexPlan {
                vertex: v as u8,
                placed,
                earlier,
                anchor,
                is_symmetric: degrees[2] == 0,
                ..VertexPlan::default()
            };
            // `degrees[k]` is the set of vertices that have more than k edges so far.
            let own = [0, 1, 2].map(|least| u16::from(earlier.count_ones() > least) << v);
            degrees = [
                degrees[0] | earlier | own[0],
                degrees[1] | degrees[0] & earlier | own[1],
                degrees[2] | degrees[1] & earlier | own[2],
            ];
            for (u, pull) in pulls.iter_mut().enumerate() {
                *pull =
                    if u == v { i16::MIN } else { *pull + (i16::from(rows[v] & 1 << u != 0) << 8) };
            }
            (order, placed) = (order + 1, placed | 1 << v);
        }
        let mut bridges = 0;
        for turn in (2..order).rev() {
            let (v, mut attachments) = (turns[turn].vertex, turns[turn].earlier);
            let mut length = turns[turn].earlier.count_ones() as i8;
            for later in members(bridges).filter(|&later| turns[later].attachments >> v & 1 == 1) {
                attachments |= turns[later].attachments;
                bridges ^= 1 << later;
                length += turns[later].least_length - 3;
            }
            turns[turn].least_length = length;
            (turns[turn].attachments, turns[turn].rivals) = (attachments & !(1 << v), bridges);
            bridges |= 1 << turn;
        }
        Some(Self {
            purpose,
            rows: *rows,
            turns,
            order,
            walks: [Walk::default(); FACES],
            sets: [0; FACES],
            count: 0,
            steps_left: STEPS,
        })
    }

    /// Whether the graph embeds; `None` if the steps ran out.
    pub(super) fn run(&mut self, has_handle: bool) -> Option<bool> {
        let [u, v] = [0, 1].map(|turn| usize::from(self.turns[turn].vertex));
        self.put(0, Walk::of(u).then(Walk::of(v)), 1 << u | 1 << v);
        self.count = 1;
        let is_found = if has_handle { self.place_freely(2) } else { self.place(2) };
        (is_found || self.steps_left > 0).then_some(is_found)
    }

    /// The vertices of each face. One may be empty.
    #[inline(always)]
    pub(super) fn face_sets(&self) -> &[u16] {
        &self.sets[..self.count.min(FACES)]
    }

    /// Checks that the faces make a map of the graph, and gives its genus and its rotations.
    pub(super) fn checked_map(&self) -> (usize, Rotations) {
        let (rows, mut rotations) = (&self.rows, Rotations::default());
        let (mut seen, mut faces, mut corners) = ([0u16; VERTICES], 0, 0);
        for (face, &set) in self.walks.iter().zip(self.face_sets()).filter(|(_, set)| **set != 0) {
            let mut met = 0;
            face.for_each_corner(|from, v, to| {
                (rotations[v][from], seen[v], met) = (to as u8, seen[v] ^ 1 << from, met | 1 << v)
            });
            assert_eq!(met, set, "a face has other vertices");
            (faces, corners) = (faces + 1, corners + face.length as usize);
        }
        let is_one_ring = |v: usize| {
            let (mut u, mut left) = (rows[v].trailing_zeros() as usize % VERTICES, rows[v]);
            while left >> u & 1 == 1 {
                (left, u) = (left ^ 1 << u, usize::from(rotations[v][u]) % VERTICES);
            }
            left == 0
        };
        let edges = edge_count(rows);
        assert!(
            seen == *rows && corners == 2 * edges && (0..VERTICES).all(is_one_ring),
            "the faces make no map"
        );
        ((2 + edges - self.order - faces) / 2, rotations)
    }

    #[inline(always)]
    fn put(&mut self, face: usize, walk: Walk, set: u16) {
        (self.walks[face % FACES], self.sets[face % FACES]) = (walk, set);
    }

    #[inline(always)]
    fn get(&self, face: usize) -> (Walk, u16) {
        (self.walks[face % FACES], self.sets[face % FACES])
    }

    /// The faces that hold all these `vertices`.
    #[inline(always)]
    fn holding(&self, vertices: u16) -> impl Iterator<Item = usize> + use<P> {
        let mut faces = self
            .face_sets()
            .iter()
            .rev()
            .fold(0u64, |faces, set| faces << 1 | u64::from(vertices & !set == 0));
        std::iter::from_fn(move || {
            let lowest = (faces != 0).then(|| faces.trailing_zeros() as usize)?;
            faces &= faces - 1;
            Some(lowest)
        })
    }

    /// Counts a step that makes a face of this `length`, and tells whether the search may go on.
    #[inline(always)]
    fn step(&mut self, length: u32) -> bool {
        self.steps_left =
            if length < Walk::LONGEST { self.steps_left.saturating_sub(1) } else { 0 };
        self.steps_left > 0
    }

    /// Places the vertices from this `turn` on, without the handle.
    fn place(&mut self, turn: usize) -> bool {
        if turn == self.order {
            return P::take(self);
        }
        let VertexPlan { anchor, earlier, attachments, least_length, rivals, is_symmetric, .. } =
            self.turns[turn % VERTICES];
        if members(rivals).any(|rival| self.holding(self.turns[rival].attachments).next().is_none())
            || !self.purpose.has_hope(self.face_sets(), self.turns[turn % VERTICES].placed)
        {
            return false;
        }
        for face in self.holding(attachments) {
            let (walk, set) = self.get(face);
            if (walk.length as i8) < least_length {
                continue;
            }
            for corner in walk.corners(anchor.into()) {
                if self.step(walk.length + 2)
                    && self.fan(turn, face, walk.opened_at(corner), earlier & !(1 << anchor))
                {
                    return true;
                }
                self.put(face, walk, set);
                if is_symmetric {
                    return false;
                }
            }
        }
        false
    }

    /// Joins the new vertex to the `wanted` ones along `rim`, to whose two ends it is joined already.
    fn fan(&mut self, turn: usize, face: usize, rim: Walk, wanted: u16) -> bool {
        let v = usize::from(self.turns[turn % VERTICES].vertex);
        if wanted == 0 {
            self.put(face, Walk::of(v).then(rim), rim.set() | 1 << v);
            return self.place(turn + 1);
        }
        let (mut rest, mut set) = (rim.skip(1), 1 << v | 1 << rim.first());
        while rest.length > 1 {
            let u = rest.first();
            set |= 1 << u;
            if wanted >> u & 1 == 1 {
                self.put(self.count, Walk::of(v).then(rim.take(rim.length - rest.length + 1)), set);
                self.count += 1;
                if self.fan(turn, face, rest, wanted ^ 1 << u) {
                    return true;
                }
                self.count -= 1;
                if rest.skip(1).corners(u).next().is_none() {
                    break;
                }
            }
            rest = rest.skip(1);
        }
        false
    }

    /// Places the vertices from this `turn` on, with the handle still to be used.
    fn place_freely(&mut self, turn: usize) -> bool {
        if turn == self.order {
            return P::take(self);
        }
        let VertexPlan { vertex, anchor, earlier, attachments, is_symmetric, .. } =
            self.turns[turn % VERTICES];
        let sets = self.sets;
        let spoilt =
            self.holding(1 << anchor).filter(|&face| attachments & !sets[face % FACES] != 0);
        for face in self.holding(attachments).chain(spoilt) {
            let (walk, set) = self.get(face);
            for corner in walk.corners(anchor.into()) {
                let with_leaf = Walk::of(vertex.into()).then(walk.opened_at(corner));
                self.put(face, with_leaf, set | 1 << vertex);
                if self.step(walk.length + 2) && self.join::<true>(turn, earlier & !(1 << anchor)) {
                    return true;
                }
                self.put(face, walk, set);
                if is_symmetric {
                    return false;
                }
            }
        }
        false
    }

    /// Joins the vertex of this `turn` to the `wanted` ones, an edge at a time.
    fn join<const HAS_HANDLE: bool>(&mut self, turn: usize, wanted: u16) -> bool {
        let Some(u) = members(wanted).next() else {
            return if HAS_HANDLE { self.place_freely(turn + 1) } else { self.place(turn + 1) };
        };
        let (v, wanted) = (usize::from(self.turns[turn % VERTICES].vertex), wanted ^ 1 << u);
        for face in self.holding(1 << u | 1 << v) {
            let (walk, set) = self.get(face);
            for rim in walk.corners(v).map(|corner| walk.opened_at(corner)) {
                for corner in rim.corners(u) {
                    let [near, far] = [rim.take(corner + 1), rim.skip(corner)];
                    self.put(face, near, near.set());
                    self.put(self.count, far, far.set());
                    self.count += 1;
                    if self.step(0) && self.join::<HAS_HANDLE>(turn, wanted) {
                        return true;
                    }
                    self.count -= 1;
                }
            }
            self.put(face, walk, set);
        }
        HAS_HANDLE && self.join_by_handle(turn, [v, u], wanted)
    }

    fn join_by_handle(&mut self, turn: usize, [v, u]: [usize; 2], wanted: u16) -> bool {
        for one in self.holding(1 << v) {
            for other in self.holding(1 << u).filter(|&other| other != one) {
                let [(here, near), (there, far)] = [one, other].map(|face| self.get(face));
                for from in here.corners(v) {
                    for to in there.corners(u) {
                        self.put(one, here.opened_at(from).then(there.opened_at(to)), near | far);
                        self.sets[other % FACES] = 0;
                        if self.step(here.length + there.length + 2)
                            && self.join::<false>(turn, wanted)
                        {
                            return true;
                        }
                    }
                }
                self.put(one, here, near);
                self.put(other, there, far);
            }
        }
        false
    }
}
