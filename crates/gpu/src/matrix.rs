//! A sparse matrix on the device, cut to fit the adapter's bindings.
//!
//! Vectors are cut into segments. Of the rows of one segment, `step.wgsl` takes the short ones, as far as
//! they read one segment of the source. All other entries are grouped in runs, for `carry.wgsl` and
//! `hubs.wgsl`. So any matrix fits, however its entries are scattered.

use std::collections::BTreeMap;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::Rows;
use wgpu::Buffer;

use crate::device::Device;

/// A longer run gets a whole workgroup.
const SHORT: usize = 128;
/// No run is longer, which keeps the loop of each thread within what drivers allow.
const LONGEST: usize = 1 << 17;
/// No dispatch takes more entries, so that even a slow device ends it within a second.
const MOST_LINKS: usize = 1 << 24;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Link {
    pub(crate) column: u32,
    pub(crate) value: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Run {
    pub(crate) row: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

/// Entries that read one segment of the source.
pub(crate) struct Part {
    pub(crate) source: usize,
    /// The start of each row, or the runs.
    pub(crate) index: Buffer,
    pub(crate) links: Buffer,
    pub(crate) link_count: usize,
}

/// The runs of one dispatch.
pub(crate) struct Runs {
    pub(crate) part: Part,
    pub(crate) count: usize,
    pub(crate) are_long: bool,
}

/// The rows of one segment.
pub(crate) struct Strip {
    pub(crate) rows: Part,
    pub(crate) runs: Vec<Runs>,
}

/// The segments of a vector of this `order`, each of up to `length` rows.
pub(crate) fn segments(order: usize, length: usize) -> impl Iterator<Item = Range<usize>> {
    (0..order).step_by(length).map(move |start| start..order.min(start + length))
}

/// `matrix`, which has `width` columns, for vectors in segments of this `length`.
pub(crate) fn strips(device: &Device, matrix: &Rows, width: usize, length: usize) -> Vec<Strip> {
    // A square matrix reads mostly the segment of its own rows, and another mostly the one at that share.
    let source = |rows: &Range<usize>| rows.start * width / matrix.height() / length;
    let strip = |rows: Range<usize>| strip(device, matrix, source(&rows), rows, length);
    segments(matrix.height(), length).map(strip).collect()
}

fn strip(
    device: &Device,
    matrix: &Rows,
    source: usize,
    rows: Range<usize>,
    length: usize,
) -> Strip {
    let most_links = MOST_LINKS.min(device.binding_limit / size_of::<Link>());
    let most_runs = device.group_limit.min(device.binding_limit / size_of::<Run>());
    let upload = |(source, are_long): (usize, bool), (runs, links): (Vec<Run>, Vec<Link>)| {
        let (index, link_count) = (device.storage(&runs), links.len());
        let part = Part { source, index, links: device.storage(&links), link_count };
        Runs { part, count: runs.len(), are_long }
    };
    let (mut starts, mut links, mut entries) = (vec![0u32], Vec::new(), Vec::new());
    let (mut open, mut closed) = (BTreeMap::<_, (Vec<Run>, Vec<Link>)>::new(), Vec::new());
    for (row, i) in (0u32..).zip(rows) {
        entries.splice(.., matrix.row(i).map(|(j, value)| (j / length, j % length, value)));
        entries.sort_by_key(|entry| entry.0);
        let by_segment = entries.chunk_by(|a, b| a.0 == b.0);
        for run in by_segment.flat_map(|own| own.chunks(LONGEST.min(most_links))) {
            let own = run.iter().map(|&(_, column, value)| Link { column: column as u32, value });
            let kind = (run[0].0, run.len() > SHORT);
            if kind == (source, false) && links.len() + run.len() <= most_links {
                links.extend(own);
                continue;
            }
            let part = open.entry(kind).or_default();
            let is_full = part.0.len() == most_runs || part.1.len() + run.len() > most_links;
            if is_full || part.0.last().is_some_and(|last| last.row == row) {
                closed.push(upload(kind, std::mem::take(part)));
            }
            let start = part.1.len() as u32;
            part.0.push(Run { row, start, end: start + run.len() as u32 });
            part.1.extend(own);
        }
        starts.push(links.len() as u32);
    }
    closed.extend(open.into_iter().map(|(kind, part)| upload(kind, part)));
    let (index, link_count) = (device.storage(&starts), links.len());
    Strip { rows: Part { source, index, links: device.storage(&links), link_count }, runs: closed }
}
