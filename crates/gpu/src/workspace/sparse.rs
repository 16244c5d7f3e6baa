//! The dispatches of the steps that work row by row.

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::{LANES, Lanes, Panel, Step};
use wgpu::Buffer;

use super::{DeviceWorkspace, Diagonals};
use crate::device::THREADS;
use crate::matrix::{Link, Part, Runs, Strip};
use crate::queue::Binding::Whole;
use crate::queue::Dispatch;

// The flags of `panel.wgsl`.
const KEEPS: u32 = 1;
const IS_SCALED: u32 = 2;
const IS_SQUARE: u32 = 4;
const HAS_RIGHT: u32 = 8;
const HAS_CARRIED: u32 = 16;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Factors {
    pub(crate) keep: [f32; LANES],
    pub(crate) own: [f32; LANES],
    pub(crate) gain: [f32; LANES],
    pub(crate) shift: [f32; LANES],
    pub(crate) flags: u32,
    pub(crate) seed: u32,
    pub(crate) first: u32,
    pub(crate) centring: f32,
}

impl Factors {
    fn of(step: Step) -> Self {
        let [none, one, minus_one] = [0.0, 1.0, -1.0].map(|x| [x; LANES]);
        let flag = |flag: u32, is_set: bool| if is_set { flag } else { 0 };
        let (lanes, flags): ([Lanes; 4], u32) = match step {
            Step::Fill { keep, gain, offset, .. } => ([keep, none, gain, offset], 0),
            Step::Add { keep, gain, is_scaled, .. } => {
                ([keep, none, gain, none], flag(IS_SCALED, is_scaled))
            }
            Step::Residual { shift, right, .. } => {
                ([none, none, minus_one, shift], IS_SQUARE | flag(HAS_RIGHT, right.is_some()))
            }
            Step::Relax { shift, gain, momentum, .. } => {
                let (keep, own) = (momentum.map(|x| -x), momentum.map(|x| 1.0 + x));
                ([keep, own, gain, shift], IS_SQUARE | IS_SCALED | HAS_RIGHT)
            }
            Step::Restrict { .. } => ([none, none, minus_one, none], 0),
            Step::Correct { .. } => ([one, none, one, none], 0),
        };
        let flags = flags | flag(KEEPS, lanes[0] != none);
        let [keep, own, gain, shift] = lanes.map(|all| all.map(|x| x as f32));
        Self { keep, own, gain, shift, flags, seed: 0, first: 0, centring: 0.0 }
    }

    fn count(&self, flag: u32) -> usize {
        usize::from(self.flags & flag != 0)
    }
}

impl DeviceWorkspace {
    fn groups(&self, rows: usize) -> usize {
        (rows * self.lanes.div_ceil(4)).div_ceil(THREADS)
    }

    pub(super) fn push_step(&mut self, out: Panel, step: Step) {
        let [source, right] = step.reads().map(|own| own.map(|panel| self.buffers(panel)));
        let (source, mut factors) = (source.unwrap_or_default(), Factors::of(step));
        let mut sums = self.no_sums.clone();
        if let Step::Relax { from, is_centred: true, .. } = step {
            sums = self.push_means(from);
            factors.centring = self.levels[out.depth].volume.recip() as f32;
        }
        for (segment, target) in self.buffers(out).into_iter().enumerate() {
            let level = &self.levels[out.depth];
            let (rows, diagonals) =
                (level.segments[segment].clone(), level.diagonals[segment].clone());
            let (size, groups) = (target.size() as usize, self.groups(rows.len()));
            match step {
                Step::Fill { seed, .. } => {
                    let factors = Factors { seed, first: rows.start as u32, ..factors };
                    let bindings = vec![self.queue.parameters(&factors), Whole(target)];
                    let (kernel, bytes) = (self.kernels.fill, 2 * size);
                    self.queue.push(Dispatch { kernel, bindings, groups, bytes, bytes_again: 0 });
                }
                Step::Add { .. } => {
                    let mut bindings = vec![self.queue.parameters(&factors)];
                    bindings.extend([diagonals, source[segment].clone(), target].map(Whole));
                    let bytes = (2 + factors.count(KEEPS)) * size
                        + factors.count(IS_SCALED) * size_of::<Diagonals>() * rows.len();
                    let kernel = self.kernels.add;
                    self.queue.push(Dispatch { kernel, bindings, groups, bytes, bytes_again: 0 });
                }
                _ => {
                    let right = right.as_ref().map(|right| right[segment].clone());
                    self.push_product(
                        step,
                        factors,
                        (out.depth, segment),
                        &source,
                        right,
                        [target, sums.clone()],
                    );
                }
            }
        }
    }

    /// One segment of a step that takes a product with a matrix.
    fn push_product(
        &mut self,
        step: Step,
        factors: Factors,
        (depth, segment): (usize, usize),
        source: &[Buffer],
        right: Option<Buffer>,
        [target, sums]: [Buffer; 2],
    ) {
        let (level, row_bytes) = (&self.levels[depth], 4 * self.lanes);
        let Strip { rows, runs } = match step {
            Step::Restrict { from } => &self.levels[from.depth].restriction[segment],
            Step::Correct { .. } => &level.interpolation[segment],
            _ => &level.couplings[segment],
        };
        let carries = if runs.is_empty() { 0 } else { HAS_CARRIED };
        let factors = Factors { flags: factors.flags | carries, ..factors };
        let parameters = self.queue.parameters(&factors);
        // A binding that a stage does not read is given any buffer that it may read.
        let main_source = &source[rows.source];
        let matrix_bytes =
            |part: &Part| part.index.size() as usize + size_of::<Link>() * part.link_count;

        for &Runs { ref part, count, are_long } in runs {
            let buffers =
                [&part.index, &part.links, &source[part.source], main_source, &self.carried];
            let bindings = buffers.map(|buffer| Whole(buffer.clone()));
            let gathered = row_bytes * part.link_count;
            self.queue.push(Dispatch {
                kernel: if are_long { self.kernels.hubs } else { self.kernels.carry },
                bindings: [parameters.clone()].into_iter().chain(bindings).collect(),
                groups: if are_long { count } else { self.groups(count) },
                bytes: matrix_bytes(part)
                    + gathered.min(source[part.source].size() as usize)
                    + 3 * row_bytes * count,
                bytes_again: gathered,
            });
        }
        let (diagonals, right) = (&level.diagonals[segment], right.as_ref().unwrap_or(main_source));
        let buffers = [
            &rows.index,
            &rows.links,
            diagonals,
            main_source,
            right,
            &self.carried,
            &target,
            &sums,
        ];
        let passes =
            1 + factors.count(KEEPS) + factors.count(HAS_RIGHT) + 2 * factors.count(HAS_CARRIED);
        self.queue.push(Dispatch {
            kernel: self.kernels.step,
            bindings: [parameters]
                .into_iter()
                .chain(buffers.map(|own| Whole(own.clone())))
                .collect(),
            groups: self.groups(level.segments[segment].len()),
            bytes: matrix_bytes(rows)
                + factors.count(IS_SQUARE) * diagonals.size() as usize
                + main_source.size() as usize
                + passes * target.size() as usize,
            bytes_again: row_bytes * rows.link_count,
        });
    }
}
