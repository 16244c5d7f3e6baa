//! Cuts the rows of a sparse matrix into slabs that fit an adapter's limits.
//!
//! Rows are numbered breadth first, so a slab's neighbours lie in a window round it, and only that
//! window of the vectors is bound.

use std::num::NonZeroU64;
use std::ops::Range;

use wgpu::{BindingResource, Buffer};

use crate::average_tiles::{LOOP_BUDGET, THREADS};
use crate::device::Device;

/// The rows of a slab, and those that it reads. Both start at a multiple of `THREADS`, which meets
/// any adapter's rule for the offset of a binding.
pub(crate) struct Extent {
    pub(crate) own: Range<usize>,
    pub(crate) window: Range<usize>,
}

/// What a stage needs for each row and each link.
#[derive(Clone, Copy)]
pub(crate) struct Footprint {
    pub(crate) row_bytes: usize,
    pub(crate) link_bytes: usize,
    pub(crate) row_threads: usize,
}

impl Footprint {
    /// `None` if even the least slab passes a limit, or a row is too long for one thread.
    pub(crate) fn extents(
        self,
        device: &Device,
        starts: &[u32],
        columns: &[u32],
    ) -> Option<Vec<Extent>> {
        let links =
            |rows: &Range<usize>| &columns[starts[rows.start] as usize..starts[rows.end] as usize];
        let fits = |Extent { own, window }: &Extent| {
            (self.link_bytes * links(own).len()).max(self.row_bytes * window.len())
                <= device.binding_limit
                && self.groups(own) <= device.group_limit
        };
        starts.windows(2).all(|row| ((row[1] - row[0]) as usize) < LOOP_BUDGET).then_some(())?;
        let mut extents: Vec<Extent> = Vec::new();
        for start in (0..starts.len() - 1).step_by(THREADS) {
            let own = start..(starts.len() - 1).min(start + THREADS);
            let read = links(&own).iter().map(|&column| column as usize);
            let window =
                read.fold(own.clone(), |w, n| w.start.min(n - n % THREADS)..w.end.max(n + 1));
            let grown = extents.last().map(|last| Extent {
                own: last.own.start..own.end,
                window: last.window.start.min(window.start)..last.window.end.max(window.end),
            });
            let grown = grown.filter(fits);
            extents.truncate(extents.len() - usize::from(grown.is_some()));
            extents.push(grown.or(Some(Extent { own, window }).filter(fits))?);
        }
        Some(extents)
    }

    pub(crate) fn groups(self, rows: &Range<usize>) -> usize {
        (rows.len() * self.row_threads).div_ceil(THREADS)
    }

    /// The binding of some rows of `buffer`.
    pub(crate) fn part<'a>(self, buffer: &'a Buffer, rows: &Range<usize>) -> BindingResource<'a> {
        let offset = (rows.start * self.row_bytes) as u64;
        let size = NonZeroU64::new((rows.len() * self.row_bytes) as u64);
        BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size })
    }
}
