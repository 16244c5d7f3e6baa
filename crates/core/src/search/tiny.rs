//! The search for connected simple graphs of up to 16 vertices, on bit sets and without allocating.
//!
//! Edges are added one at a time, in every way, the most constrained first. An edge within a face
//! splits it; an edge between two faces uses up the torus's one handle. Once that is gone, each
//! missing edge and vertex must still fit in some face.

use super::Answer;
use crate::{Dart, Graph, Map, Refutation, Verdict};

const VERTICES: usize = 16;
/// A toroidal graph has at most three edges a vertex. A power of two spares the bounds checks.
const DARTS: usize = 128;
/// After this many steps, the general engine is the better bet.
const STEPS: u32 = 20_000;

/// Indexed by a dart, of which there are fewer than `DARTS`.
#[derive(Clone, Copy)]
struct PerDart([u8; DARTS]);

impl PerDart {
    #[inline(always)]
    fn get(&self, dart: u8) -> u8 {
        self.0[usize::from(dart) % DARTS]
    }

    #[inline(always)]
    fn set(&mut self, dart: u8, value: u8) {
        self.0[usize::from(dart) % DARTS] = value;
    }
}

/// Darts are numbered as they are added.
#[derive(Clone, Copy)]
struct State {
    next: PerDart,
    /// The face of the corner after each dart.
    face: PerDart,
    faces_at: [u64; VERTICES],
    /// The neighbours to which each vertex is not yet joined.
    missing: [u16; VERTICES],
    anchor: [u8; VERTICES],
    placed: u16,
    darts: u8,
    faces: u8,
    has_handle: bool,
}

struct Search {
    tails: PerDart,
    all: u16,
    steps_left: u32,
    found: PerDart,
}

/// `None` if the graph is not of this kind, or turned out to be hard.
pub(super) fn embed(graph: &Graph) -> Option<Answer> {
    let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
    if !(3..=VERTICES).contains(&vertices) {
        return None;
    }
    let mut missing = [0u16; VERTICES];
    let mut dart_between = [[0u8; VERTICES]; VERTICES];
    for dart in graph.darts() {
        let (u, v) = (graph.tail(dart).index(), graph.head(dart).index());
        if u == v || missing[u] >> v & 1 == 1 {
            return None;
        }
        (missing[u], dart_between[u][v]) = (missing[u] | 1 << v, dart.0 as u8);
    }
    if edges > 3 * vertices {
        return Some(Answer::NotToroidal(Refutation::Euler { vertices, edges, girth: 3 }));
    }
    let (verdict, search) = Search::run(missing, (u32::MAX >> (32 - vertices)) as u16, edges)?;
    if verdict == Verdict::NotToroidal {
        return Some(Answer::NotToroidal(Refutation::Search));
    }
    let real = |dart: u8| {
        let [u, v] = [dart, dart ^ 1].map(|dart| usize::from(search.tails.get(dart)));
        dart_between[u][v]
    };
    let mut around = vec![Dart(0); 2 * edges];
    for dart in 0..2 * edges as u8 {
        around[usize::from(real(dart))] = Dart(real(search.found.get(dart)).into());
    }
    let map = Map::from_successors(graph.clone(), around.into());
    Some(if verdict == Verdict::Planar { Answer::Planar(map) } else { Answer::Toroidal(map) })
}

/// The least genus of the simple graph with these sets of neighbours. `None` if it is too large,
/// is not connected, or turned out to be hard.
pub fn tiny_verdict(neighbours: &[u64]) -> Option<Verdict> {
    if !(1..=VERTICES).contains(&neighbours.len()) {
        return None;
    }
    let mut rows = [0u16; VERTICES];
    rows.iter_mut().zip(neighbours).for_each(|(row, &set)| *row = set as u16);
    // A vertex of degree 2 or less changes no genus: it goes, and its neighbours are joined.
    let mut all = (u32::MAX >> (32 - neighbours.len())) as u16;
    let mut doubtful = all;
    while let Some(v) = members(doubtful).next() {
        let (own, beyond_first) = (rows[v], rows[v] & rows[v].wrapping_sub(1));
        doubtful &= !(1 << v);
        if beyond_first & beyond_first.wrapping_sub(1) == 0 {
            members(own).for_each(|u| rows[u] = (rows[u] | own) & !(1 << u | 1 << v));
            (rows[v], all, doubtful) = (0, all & !(1 << v), doubtful | own);
        }
    }
    let edges = rows.iter().map(|row| row.count_ones() as usize).sum::<usize>() / 2;
    match edges {
        // K3,3 is the smallest graph that is not planar.
        ..9 => Some(Verdict::Planar),
        _ if edges > 3 * all.count_ones() as usize => Some(Verdict::NotToroidal),
        _ => Search::run(rows, all, edges).map(|(verdict, _)| verdict),
    }
}

#[inline(always)]
fn members(mut set: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize % VERTICES)?;
        set &= set - 1;
        Some(lowest)
    })
}

impl State {
    /// The corners of `v` that lie in one of `faces`.
    #[inline(always)]
    fn corners(&self, v: usize, faces: u64) -> impl Iterator<Item = u8> {
        let start = self.anchor[v];
        let all = std::iter::successors(Some(start), move |&d| {
            Some(self.next.get(d)).filter(|&n| n != start)
        });
        all.filter(move |&corner| faces >> self.face.get(corner) & 1 == 1)
    }

    #[inline(always)]
    fn insert(&mut self, corner: u8, dart: u8) {
        self.next.set(dart, self.next.get(corner));
        self.next.set(corner, dart);
    }
}

impl Search {
    /// Embeds the graph on the vertices `all`, and checks the genus of what it finds.
    fn run(missing: [u16; VERTICES], all: u16, edges: usize) -> Option<(Verdict, Self)> {
        let degree = |v: &usize| missing[*v].count_ones();
        let first = members(all).max_by_key(degree)?;
        let second = members(missing[first]).max_by_key(degree)?;
        let grown = |set: u16| members(set).fold(set, |set, v| set | missing[v]);
        let reaches = std::iter::successors(Some(1 << first), |&set| {
            Some(grown(set)).filter(|&more| more != set)
        });
        if !{ reaches }.any(|set| set == all) {
            return None;
        }
        let (blank, vertices) = (PerDart([0; DARTS]), all.count_ones() as usize);
        let mut search = Search { tails: blank, all, steps_left: STEPS, found: blank };
        let (faces_at, anchor, placed) = ([0; VERTICES], [0; VERTICES], 1 << first);
        let mut start = State {
            next: blank,
            face: blank,
            faces_at,
            missing,
            anchor,
            placed,
            darts: 0,
            faces: 1,
            has_handle: false,
        };
        start.faces_at[first] = 1;
        search.attach(&mut start, first, 0, second);

        let is_planar = edges <= 3 * vertices - 6 && search.extend(&start);
        start.has_handle = true;
        if !is_planar && !search.extend(&start) {
            return (search.steps_left > 0).then_some((Verdict::NotToroidal, search));
        }
        assert_eq!(
            vertices + search.count_faces(edges),
            edges + if is_planar { 2 } else { 0 },
            "wrong genus"
        );
        Some((if is_planar { Verdict::Planar } else { Verdict::Toroidal }, search))
    }

    /// Walks the faces of the rotations that were found.
    fn count_faces(&self, edges: usize) -> usize {
        let (mut is_seen, mut count) = (PerDart([0; DARTS]), 0);
        for mut dart in 0..2 * edges as u8 {
            count += usize::from(is_seen.get(dart) == 0);
            while is_seen.get(dart) == 0 {
                is_seen.set(dart, 1);
                dart = self.found.get(dart) ^ 1;
            }
        }
        count
    }

    fn extend(&mut self, state: &State) -> bool {
        if self.steps_left == 0 {
            return false;
        }
        self.steps_left -= 1;
        let mut tightest = (u32::MAX, 0, 0);
        for u in members(state.placed) {
            for v in members(state.missing[u] & state.placed & ((1 << u) - 1)) {
                let ways = (state.faces_at[u] & state.faces_at[v]).count_ones();
                if ways < tightest.0 {
                    tightest = (ways, u, v);
                }
            }
        }
        let mut likeliest = (0, 0, 0);
        for v in members(self.all & !state.placed) {
            let reached = state.missing[v] & state.placed;
            let faces = members(reached).fold(u64::MAX, |faces, u| faces & state.faces_at[u]);
            if faces == 0 && !state.has_handle {
                return false;
            }
            let pull = reached.count_ones() * 32 + state.missing[v].count_ones();
            if pull > likeliest.0 {
                likeliest = (pull, v, faces);
            }
        }
        match (tightest, likeliest) {
            ((u32::MAX, ..), (0, ..)) => {
                self.found = state.next;
                true
            }
            ((u32::MAX, ..), (_, v, faces)) => self.add_vertex(state, v, faces),
            ((_, u, v), _) => self.add_edge(state, u, v),
        }
    }

    /// `faces` are those that hold all placed neighbours of `v`.
    fn add_vertex(&mut self, state: &State, v: usize, faces: u64) -> bool {
        let reached = members(state.missing[v] & state.placed);
        let Some(u) = reached.min_by_key(|&u| state.faces_at[u].count_ones()) else { return false };
        // A path or a cycle is its own mirror image, so one of its two corners will do.
        let is_unforked = (0..state.darts).all(|dart| state.next.get(state.next.get(dart)) == dart);
        let most = if is_unforked { 1 } else { DARTS };
        let others = if state.has_handle { !faces } else { 0 };
        state.corners(u, faces).chain(state.corners(u, others)).take(most).any(|corner| {
            let mut next = *state;
            self.attach(&mut next, u, corner, v);
            self.extend(&next)
        })
    }

    fn add_edge(&mut self, state: &State, u: usize, v: usize) -> bool {
        let within = state.corners(u, state.faces_at[v]).any(|from| {
            state
                .corners(v, 1 << state.face.get(from))
                .any(|to| self.connect(state, [u, v], [from, to]))
        });
        within
            || state.has_handle
                && state.corners(u, u64::MAX).any(|from| {
                    let others = !(1 << state.face.get(from));
                    state.corners(v, others).any(|to| self.connect(state, [u, v], [from, to]))
                })
    }

    /// Starts the edge from `u` to `v`, and returns its first dart.
    #[inline(always)]
    fn open(&mut self, state: &mut State, [u, v]: [usize; 2]) -> u8 {
        let dart = state.darts;
        state.darts += 2;
        state.missing[u] &= !(1 << v);
        state.missing[v] &= !(1 << u);
        self.tails.set(dart, u as u8);
        self.tails.set(dart + 1, v as u8);
        dart
    }

    /// Hangs the new vertex `v` in a corner of `u`.
    fn attach(&mut self, state: &mut State, u: usize, corner: u8, v: usize) {
        let (dart, face) = (self.open(state, [u, v]), state.face.get(corner));
        state.insert(corner, dart);
        state.next.set(dart + 1, dart + 1);
        state.face.set(dart, face);
        state.face.set(dart + 1, face);
        (state.anchor[v], state.faces_at[v]) = (dart + 1, 1 << face);
        state.placed |= 1 << v;
    }

    fn connect(&mut self, state: &State, ends: [usize; 2], [from, to]: [u8; 2]) -> bool {
        let mut next = *state;
        let (dart, one, other) =
            (self.open(&mut next, ends), state.face.get(from), state.face.get(to));
        next.insert(from, dart);
        next.insert(to, dart + 1);
        next.faces_at.iter_mut().for_each(|faces| *faces &= !(1 << one | 1 << other));
        self.label(&mut next, dart, one);
        if one == other {
            self.label(&mut next, dart + 1, state.faces);
            next.faces += 1;
        } else {
            next.has_handle = false;
        }
        self.extend(&next)
    }

    #[inline(always)]
    fn label(&self, state: &mut State, start: u8, face: u8) {
        let mut corner = start;
        loop {
            state.face.set(corner, face);
            state.faces_at[usize::from(self.tails.get(corner)) % VERTICES] |= 1 << face;
            corner = state.next.get(corner) ^ 1;
            if corner == start {
                return;
            }
        }
    }
}
