//! Finds one fault or proves that there is none: Shamos and Hoey's sweep, in O(n log n).
//!
//! It runs in the plane, over every copy of a segment that may touch the closed cell. Each contact
//! on the torus has a copy in the cell, and each contact of two copies is one on the torus.

use std::cmp::Ordering::{Equal, Greater};

use rayon::prelude::*;

use super::fault::Fault;
use super::grid::{Grid, GridLines};
use super::predicates::{Exact, by_angle, turn};
use super::segments::{Endpoint, Segments};
use crate::Wrap;

/// A copy of a segment, with its ends in sweep order.
#[derive(Clone, Copy)]
struct SegmentCopy {
    copy: (u32, Wrap),
    ends: [Endpoint; 2],
}

#[derive(Clone, Copy)]
struct Event {
    /// The rounded x, which decides nearly all comparisons without a look-up.
    x: f64,
    piece: u32,
    is_end: bool,
}

/// A piece that the sweep line cuts.
#[derive(Clone, Copy)]
struct ActiveSegment {
    ends: [Exact; 2],
    piece: u32,
}

/// No segment may have length zero but those of isolated vertices.
pub(super) fn first_fault(segments: &Segments) -> Option<Fault> {
    let pieces = pieces(segments);
    let node = |event: &Event| pieces[event.piece as usize].ends[usize::from(event.is_end)];
    let place = |event: &Event| segments.locate(node(event));
    let contact = |a: u32, b: u32| segments.contact([a, b].map(|p| pieces[p as usize].copy));

    let mut events: Vec<Event> = (0..pieces.len() as u32)
        .flat_map(|piece| [false, true].map(|is_end| Event { x: 0.0, piece, is_end }))
        .map(|event| Event { x: place(&event).near[0], ..event })
        .collect();
    events.par_sort_unstable_by(|a, b| a.x.partial_cmp(&b.x).unwrap_or(Equal));
    // Ties take look-ups, so they are broken only as far as the sweep comes.
    let groups = events.chunk_by_mut(|a, b| a.x == b.x).flat_map(|alike| {
        alike.sort_unstable_by(|a, b| place(a).compare(&place(b)).then(a.piece.cmp(&b.piece)));
        alike.chunk_by(|a, b| place(a) == place(b))
    });

    let mut line = SweepLine::default();
    let mut starting: Vec<ActiveSegment> = Vec::new();
    for group in groups {
        let (here, first) = (place(&group[0]), group[0].piece);
        if let Some(stranger) = group.iter().find(|event| node(event) != node(&group[0])) {
            return contact(first, stranger.piece);
        }
        let slot = line.find(|cut| cut.ends[1] != here && side(cut, &here) == Greater);
        while let Some(&cut) = line.at(slot) {
            if cut.ends[1] == here {
                line.remove(slot);
            } else if side(&cut, &here) == Equal {
                return contact(first, cut.piece);
            } else {
                break;
            }
        }
        starting.clear();
        for event in group.iter().filter(|event| !event.is_end) {
            let end = segments.locate(pieces[event.piece as usize].ends[1]);
            if end != here {
                starting.push(ActiveSegment { ends: [here, end], piece: event.piece });
            }
        }
        starting.sort_unstable_by(|a, b| by_angle(&here, &a.ends[1], &b.ends[1]));
        let column = line.below(slot).into_iter().chain(&starting).chain(line.at(slot));
        let mut neighbours = column.clone().zip(column.skip(1));
        if let Some(fault) = neighbours.find_map(|(a, b)| contact(a.piece, b.piece)) {
            return Some(fault);
        }
        line.insert(slot, &starting);
    }
    None
}

#[inline]
fn side(cut: &ActiveSegment, point: &Exact) -> std::cmp::Ordering {
    turn(&cut.ends[0], &cut.ends[1], point)
}

fn pieces(segments: &Segments) -> Vec<SegmentCopy> {
    let tiles = Grid([GridLines::whole(), GridLines::whole()]);
    let mut pieces = Vec::with_capacity(segments.list.len() * 9 / 8);
    for (index, segment) in segments.list.iter().enumerate() {
        let [from, to] = segment.nodes(Wrap::ZERO).map(|node| segments.locate(node));
        let backwards = from.compare(&to) == Greater;
        tiles.trace([from.near, to.near], |_, tile| {
            let [a, b] = segment.nodes(-tile);
            let ends = if backwards { [b, a] } else { [a, b] };
            pieces.push(SegmentCopy { copy: (index as u32, -tile), ends });
        });
    }
    pieces
}

/// The cuts from bottom to top, in blocks, so that no change moves many of them.
#[derive(Default)]
struct SweepLine {
    /// No block is empty.
    blocks: Vec<Vec<ActiveSegment>>,
}

/// A place between cuts: a block, and an offset that may be its length.
type Slot = (usize, usize);

impl SweepLine {
    const BLOCK: usize = 64;

    /// The place just above all cuts that are `below`.
    fn find(&self, below: impl Fn(&ActiveSegment) -> bool) -> Slot {
        let block = self.blocks.partition_point(|block| below(&block[0])).saturating_sub(1);
        (block, self.blocks.get(block).map_or(0, |cuts| cuts.partition_point(below)))
    }

    fn at(&self, (block, offset): Slot) -> Option<&ActiveSegment> {
        self.blocks.get(block)?.get(offset).or_else(|| self.blocks.get(block + 1)?.first())
    }

    /// A slot from `find` has offset 0 only at the very bottom.
    fn below(&self, (block, offset): Slot) -> Option<&ActiveSegment> {
        self.blocks.get(block)?.get(offset.checked_sub(1)?)
    }

    fn remove(&mut self, (block, offset): Slot) {
        let inside = offset < self.blocks[block].len();
        let (block, offset) = if inside { (block, offset) } else { (block + 1, 0) };
        self.blocks[block].remove(offset);
        if self.blocks[block].is_empty() {
            self.blocks.remove(block);
        }
    }

    fn insert(&mut self, (block, offset): Slot, cuts: &[ActiveSegment]) {
        if cuts.is_empty() {
            return;
        }
        if self.blocks.is_empty() {
            self.blocks.push(Vec::new());
        }
        self.blocks[block].splice(offset..offset, cuts.iter().copied());
        if self.blocks[block].len() > 2 * Self::BLOCK {
            let full = std::mem::take(&mut self.blocks[block]);
            self.blocks
                .splice(block..=block, full.chunks(Self::BLOCK).map(<[ActiveSegment]>::to_vec));
        }
    }
}
