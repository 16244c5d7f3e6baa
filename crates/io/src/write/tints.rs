//! Colours faces so that neighbours differ, with few colours (Brélaz's DSATUR).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use toroidal_core::{Face, Map, Table};

/// Light forms of Okabe and Ito's colours, which colour-blind readers can tell apart. By Heawood's
/// theorem a torus map may need seven.
pub(super) const TINTS: [&str; 8] =
    ["#c6e4f7", "#f9dfa8", "#b7e4d3", "#efd0e2", "#faf6c0", "#f4c7ab", "#b9c9e8", "#e0e0e0"];

/// An index into [`TINTS`] for each face.
pub(super) fn tints(map: &Map) -> Table<Face, usize> {
    let mut tint = Table::filled(map.face_count(), usize::MAX);
    let mut taken = Table::filled(map.face_count(), 0u8);
    let mut queue: BinaryHeap<_> =
        map.faces().map(|face| (0, Reverse(face.index()), face)).collect();
    let mut clock = 0;
    while let Some((_, _, face)) = queue.pop() {
        if tint[face] != usize::MAX {
            continue;
        }
        tint[face] = (taken[face].trailing_ones() as usize).min(TINTS.len() - 1);
        for neighbour in map.boundary(face).map(|dart| map.face(dart.twin())) {
            taken[neighbour] |= 1 << tint[face];
            clock += 1;
            queue.push((taken[neighbour].count_ones(), Reverse(clock), neighbour));
        }
    }
    tint
}
