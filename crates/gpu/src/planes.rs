//! Runs `scatter.wgsl`. The planes stay on the device, and for each layer only a few counts come back.

use bytemuck::{Pod, Zeroable};
use toroidal_core::Control;
use toroidal_core::backend::BackendError;
use toroidal_groups::rows::{Planes, Rows, set_bits};
use toroidal_groups::{Halt, SAMPLES};
use toroidal_shaders::kernels::SCATTER;
use wgpu::{Buffer, BufferUsages};

use crate::Gpu;
use crate::queue::Binding::Whole;
use crate::queue::{Dispatch, Queue};

/// One dispatch scatters at most so many bytes, so that its count fits 32 bits and no watchdog ends it.
const BYTES_IN_DISPATCH: usize = 1 << 24;
/// So many dispatches run between two looks at the clock.
const IN_BATCH: usize = 64;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct RowBatch {
    pub(crate) first: u32,
    pub(crate) degree: u32,
    pub(crate) row_words: u32,
    pub(crate) blocks: u32,
    pub(crate) stride: u32,
    pub(crate) products: u32,
    pub(crate) counts_now: u32,
    pub(crate) counts_next: u32,
    pub(crate) slot: u32,
}

struct DevicePlanes<'a> {
    rows: &'a Rows<'a>,
    queue: Queue,
    /// The sources and the tables.
    tables: [Buffer; 2],
    /// The present layer, the next, and all so far.
    planes: [Buffer; 3],
    counts: Buffer,
    /// Which half of `counts` is that of the present layer.
    half: usize,
}

impl Gpu {
    /// Planes on this device, at layer 0. `rows` must have been made for scattering.
    #[doc(hidden)]
    pub fn planes<'a>(&self, rows: &'a Rows<'a>) -> Result<Box<dyn Planes + 'a>, BackendError> {
        let (device, layout) = (&self.device, rows.layout);
        let (bytes, limit) =
            (layout.plane_bytes().max(layout.table_bytes()), device.binding_limit as u64);
        if bytes > limit {
            let [bytes, limit] = [bytes, limit].map(|own| own.div_ceil(1_000_000));
            return Err(BackendError(format!(
                "the rows take {bytes} MB, and a buffer of this GPU holds {limit} MB"
            )));
        }
        let zeros = |bytes: usize| {
            device.buffer(
                bytes,
                BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
            )
        };
        let (planes, counts) =
            ([0; 3].map(|_| zeros(layout.plane_bytes() as usize)), zeros(8 * layout.row_count));
        device.health()?;
        for bits in layout.start.chunk_by(|a, b| a / 64 == b / 64) {
            let (at, word) =
                (bits[0] / 64, bits.iter().fold(0u64, |word, bit| word | 1 << (bit % 64)));
            [0, 2].into_iter().for_each(|plane| {
                device.queue.write_buffer(&planes[plane], 8 * at, &word.to_le_bytes())
            });
            device.queue.write_buffer(
                &counts,
                4 * (at / layout.row_words as u64),
                &1u32.to_le_bytes(),
            );
        }
        let products = rows.products.iter().flatten().map(|&lane| u32::from(lane));
        let tables = [
            device.storage(&rows.sources),
            device.storage(&Vec::from_iter(rows.tables.iter().copied().chain(products))),
        ];
        device.health()?;
        Ok(Box::new(DevicePlanes {
            rows,
            queue: Queue::new(device),
            tables,
            planes,
            counts,
            half: 0,
        }))
    }
}

impl Planes for DevicePlanes<'_> {
    fn advance(&mut self, control: &Control) -> Result<u64, Halt> {
        let (rows, layout, mut count) = (self.rows, self.rows.layout, 0);
        let row_bytes = 8 * layout.row_words * (rows.degree + 3);
        let in_dispatch = (BYTES_IN_DISPATCH / row_bytes).clamp(1, self.queue.device.group_limit);
        for firsts in Vec::from_iter((0..layout.row_count).step_by(in_dispatch)).chunks(IN_BATCH) {
            control.check()?;
            let totals = self.queue.device.zeros(4 * firsts.len());
            for (slot, &first) in (0..).zip(firsts) {
                let mut bindings = vec![self.queue.parameters(&RowBatch {
                    first: first as u32,
                    degree: rows.degree as u32,
                    row_words: 2 * layout.row_words as u32,
                    blocks: rows.block_count as u32,
                    stride: layout.stride as u32,
                    products: rows.tables.len() as u32,
                    counts_now: (self.half * layout.row_count) as u32,
                    counts_next: ((1 - self.half) * layout.row_count) as u32,
                    slot,
                })];
                bindings.extend(
                    self.tables
                        .iter()
                        .chain(&self.planes)
                        .chain([&self.counts, &totals])
                        .cloned()
                        .map(Whole),
                );
                let groups = in_dispatch.min(layout.row_count - first);
                // Each bit that is set costs two reads of a table.
                self.queue.push(Dispatch {
                    kernel: SCATTER,
                    bindings,
                    groups,
                    bytes: groups * row_bytes,
                    bytes_again: 8 * groups * row_bytes,
                });
            }
            let mut add = |bytes: &[u8]| {
                count += bytemuck::cast_slice::<_, u32>(bytes)
                    .iter()
                    .map(|&own| u64::from(own))
                    .sum::<u64>()
            };
            self.queue.finish(&[totals], &mut add).map_err(Halt::failed)?;
        }
        if count > 0 {
            self.planes.swap(0, 1);
            self.half = 1 - self.half;
        }
        Ok(count)
    }

    fn samples(&mut self) -> Result<Vec<u64>, Halt> {
        let (device, layout, mut samples) = (&self.queue.device, self.rows.layout, Vec::new());
        let counts =
            device.fetch_part::<u32>(&self.counts, self.half * layout.row_count, layout.row_count);
        for (row, _) in counts
            .map_err(Halt::failed)?
            .into_iter()
            .enumerate()
            .filter(|own| own.1 > 0)
            .take(SAMPLES)
        {
            let words = device
                .fetch_part(&self.planes[0], row * layout.row_words, layout.row_words)
                .map_err(Halt::failed)?;
            samples.extend(
                set_bits(&words)
                    .map(|bit| (64 * row * layout.row_words + bit) as u64)
                    .take(SAMPLES - samples.len()),
            );
        }
        Ok(samples)
    }
}
