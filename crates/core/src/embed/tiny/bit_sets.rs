//! Sets of at most 16 vertices, each set in one machine number.

/// The most vertices of a graph that is searched on bit sets.
pub const VERTICES: usize = 16;

/// The neighbours of each vertex, as bits.
pub(super) type Adjacency = [u16; VERTICES];

/// The vertices of `set`, from the lowest up.
#[inline(always)]
pub(super) fn members(mut set: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize % VERTICES)?;
        set &= set - 1;
        Some(lowest)
    })
}

pub(super) fn edge_count(rows: &Adjacency) -> usize {
    rows.iter().map(|row| row.count_ones() as usize).sum::<usize>() / 2
}
