//! Counts the pairs of segments that touch, by testing those that share a box of a grid.

use rayon::prelude::*;

use super::fault::Fault;
use super::grid::{Grid, GridLines};
use super::segments::Segments;
use crate::{Control, Wrap};

/// Counting is given up beyond this many pairs in shared boxes, plus some for each segment.
const PAIR_BUDGET: usize = 150_000_000;
const PAIRS_PER_SEGMENT: usize = 100;
/// The same for the boxes that segments pass through.
const ENTRY_BUDGET: usize = 4_000_000;
const ENTRIES_PER_SEGMENT: usize = 16;

/// The segments in each box, in order, with the tile in which they pass it.
struct Boxes {
    grid: Grid,
    starts: Vec<usize>,
    entries: Vec<(u32, Wrap)>,
}

impl Boxes {
    fn fill(segments: &Segments) -> Option<Self> {
        let count = segments.list.len();
        let grid = fitting_grid(segments);
        let mut starts = vec![0; grid.box_count() + 2];
        let mut total = 0;
        for segment in &segments.list {
            grid.trace(segments.span(segment), |index, _| {
                starts[index + 2] += 1;
                total += 1;
            });
            if total > ENTRY_BUDGET + ENTRIES_PER_SEGMENT * count {
                return None;
            }
        }
        let pairs = starts.iter().map(|&size: &usize| size * size / 2).sum::<usize>();
        if pairs > PAIR_BUDGET + PAIRS_PER_SEGMENT * count {
            return None;
        }
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut entries = vec![(0, Wrap::ZERO); total];
        for (number, segment) in segments.list.iter().enumerate() {
            grid.trace(segments.span(segment), |index, tile| {
                entries[starts[index + 1]] = (number as u32, tile);
                starts[index + 1] += 1;
            });
        }
        Some(Self { grid, starts, entries })
    }

    /// The copies of later segments, and of itself, that share a box with segment `number`.
    fn near(&self, segments: &Segments, number: u32, found: &mut Vec<(u32, Wrap)>) {
        found.clear();
        self.grid.trace(segments.span(&segments.list[number as usize]), |index, tile| {
            let inside = self.entries[self.starts[index]..self.starts[index + 1]].iter().rev();
            let later = inside.take_while(|&&(other, _)| other >= number);
            let copies = later.map(|&(other, its_tile)| (other, tile - its_tile));
            found.extend(copies.filter(|&copy| copy > (number, Wrap::ZERO)));
        });
        found.sort_unstable();
        found.dedup();
    }
}

/// A grid whose boxes are about as large as an average segment.
fn fitting_grid(segments: &Segments) -> Grid {
    let count = segments.list.len() as f64;
    let mut wanted = [0, 1].map(|axis| {
        let spans = segments.list.iter().map(|segment| segments.span(segment));
        let total: f64 = spans.map(|[from, to]| (to[axis] - from[axis]).abs()).sum();
        (count / total.max(1e-9)).clamp(1.0, count.max(1.0))
    });
    let excess = (wanted[0] * wanted[1] / count).sqrt().max(1.0);
    wanted = wanted.map(|lines| lines / excess);
    Grid([0, 1].map(|axis| {
        GridLines::quantiles(segments.points.iter().map(|point| point[axis]), wanted[axis] as usize)
    }))
}

/// The number of touching pairs and up to `named` of their faults; `None` if that costs too much.
pub(super) fn contacts(
    segments: &Segments,
    named: usize,
    control: &Control,
) -> Option<(u64, Vec<Fault>)> {
    const RUN: usize = 256;
    control.check().ok()?;
    let boxes = Boxes::fill(segments)?;
    let runs = segments.list.par_chunks(RUN).enumerate().map(|(run, members)| {
        control.check().ok()?;
        let (mut count, mut faults, mut near) = (0, Vec::new(), Vec::new());
        for number in (run * RUN..run * RUN + members.len()).map(|number| number as u32) {
            boxes.near(segments, number, &mut near);
            for fault in near.iter().filter_map(|&n| segments.contact([(number, Wrap::ZERO), n])) {
                count += 1;
                if faults.len() < named && !faults.contains(&fault) {
                    faults.push(fault);
                }
            }
        }
        Some((count, faults))
    });
    let (counts, faults): (Vec<u64>, Vec<Vec<Fault>>) = runs.collect::<Option<_>>()?;
    Some((counts.iter().sum(), faults.concat()))
}
