//! Decides at once many graphs that differ only in their last vertex, as generators write them.
//!
//! The graph without that vertex is embedded in every way. An extension is planar just if a face of a plane
//! embedding holds all neighbours of the new vertex. It is toroidal just if a face of a torus embedding
//! does, or two faces of a plane one, between which the vertex then sits on a handle.

use super::bit_sets::{Adjacency, edge_count, members};
use super::insertion::{Insertion, Purpose};
use crate::Verdict;

/// A set of extensions has a bit for each.
const MOST_EXTENSIONS: usize = 64;
/// Fewer are decided sooner one by one.
const FEWEST_EXTENSIONS: usize = 3;

struct Extensions {
    /// For each four vertices and each subset of them: the extensions with a neighbour in it.
    meeting: [[u64; 16]; 4],
    /// Those that are known to be planar, and to have genus at most 1.
    fitting: [u64; 2],
    /// Those that the present search is for, and its genus.
    open: u64,
    genus: usize,
}

impl Extensions {
    /// Those that have no neighbour among these `vertices`.
    #[inline(always)]
    fn avoiding(&self, vertices: u16) -> u64 {
        let part = |index: usize| self.meeting[index][usize::from(vertices >> (4 * index) & 15)];
        !(part(0) | part(1) | part(2) | part(3))
    }

    #[inline(always)]
    fn held_by(&self, faces: &[u16], placed: u16) -> u64 {
        faces.iter().fold(0, |held, face| held | self.avoiding(placed & !face))
    }
}

impl Purpose for Extensions {
    #[inline(always)]
    fn has_hope(&self, faces: &[u16], placed: u16) -> bool {
        self.genus == 0 || self.held_by(faces, placed) & self.open != 0
    }

    fn take(search: &mut Insertion<Self>) -> bool {
        let (own, faces) = (&search.purpose, search.face_sets());
        let mut fitting = own.fitting;
        fitting[own.genus] |= own.held_by(faces, u16::MAX) & own.open;
        if own.genus == 0 && own.open & !fitting[1] != 0 {
            for (index, face) in faces.iter().enumerate() {
                fitting[1] |= own.held_by(&faces[..=index], !face) & own.open;
            }
        }
        if fitting != own.fitting {
            assert!(search.checked_map().0 <= own.genus, "wrong genus");
            let own = &mut search.purpose;
            (own.fitting, own.open) = (fitting, own.open & !fitting[own.genus]);
        }
        search.purpose.open == 0
    }
}

/// The verdicts of those `graphs`, all of this `order`, that this method suits and can decide.
pub(super) fn verdicts(order: usize, graphs: &[Adjacency]) -> Vec<Option<Verdict>> {
    let mut verdicts = vec![None; graphs.len()];
    if order < 5 {
        return verdicts;
    }
    let (last, mut rest) = (order - 1, &mut verdicts[..]);
    let all = (1 << last) - 1;
    let without_last = |rows: &Adjacency| {
        let mut rows = rows.map(|row| row & all);
        rows[last] = 0;
        rows
    };
    let runs = graphs.chunk_by(|one, other| without_last(one) == without_last(other));
    for run in runs.flat_map(|run| run.chunks(MOST_EXTENSIONS)) {
        let own = rest.split_off_mut(..run.len()).unwrap_or_default();
        if run.len() >= FEWEST_EXTENSIONS {
            decide(&without_last(&run[0]), all, run.iter().map(|rows| rows[last]), own);
        }
    }
    verdicts
}

/// The verdicts of the graph `rows` on the vertices `all`, with a new vertex that has each set of
/// `neighbours` in turn. `None` is left where the search was too long, or the graph is not connected.
fn decide(
    rows: &Adjacency,
    all: u16,
    neighbours: impl Iterator<Item = u16>,
    verdicts: &mut [Option<Verdict>],
) {
    let (vertices, edges) = (all.count_ones() as usize, edge_count(rows));
    let (mut meeting, mut open) = ([[0; 16]; 4], 0);
    for (index, set) in neighbours.enumerate() {
        members(set).for_each(|v| meeting[v / 4][1 << (v % 4)] |= 1 << index);
        // Euler's bound refutes the others.
        open |= u64::from(edges + set.count_ones() as usize <= 3 * (vertices + 1)) << index;
    }
    for table in &mut meeting {
        (1..16usize)
            .for_each(|set| table[set] = table[set & (set - 1)] | table[set & set.wrapping_neg()]);
    }
    let extensions = Extensions { meeting, fitting: [0; 2], open, genus: 0 };
    let Some(mut search) = Insertion::new(rows, all, extensions) else { return };
    let has_all_planar = edges > 3 * vertices - 6 || search.run(false).is_some();
    let own = &mut search.purpose;
    (own.open, own.genus) = (open & !own.fitting[1], 1);
    let has_all = has_all_planar && (own.open == 0 || search.run(true).is_some());
    for (index, verdict) in verdicts.iter_mut().enumerate() {
        *verdict = match search.purpose.fitting.map(|set| set >> index & 1 == 1) {
            [true, _] => Some(Verdict::Planar),
            [_, true] => has_all_planar.then_some(Verdict::Toroidal),
            _ => has_all.then_some(Verdict::NotToroidal),
        };
    }
}
