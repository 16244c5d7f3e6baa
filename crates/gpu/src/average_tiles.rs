//! Packs small systems into tiles for `average_tiles.wgsl`, and runs them together.

use std::sync::atomic::Ordering;

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::{BackendError, Schedule, System};
use toroidal_shaders::kernels::AVERAGE_TILES;

use crate::Gpu;
use crate::device::THREADS;
use crate::queue::Binding::{Part, Whole};
use crate::queue::{ALIGNMENT, Dispatch, Queue};
use crate::relax::{Move, Round};

pub(crate) const TILE_NODES: usize = 1024;
/// The loop iterations of one thread in one dispatch. Mesa's software driver silently ends all
/// loops after 65,535, and hardware drivers reset a GPU that is busy for too long.
const LOOP_BUDGET: usize = 30_000;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Tile {
    pub(crate) first: u32,
    pub(crate) count: u32,
    pub(crate) sweeps: u32,
    pub(crate) burst: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct SweepNode {
    pub(crate) step: [f32; 2],
    pub(crate) gain: f32,
    pub(crate) momentum: f32,
}

/// The sweeps that fit in one dispatch.
fn burst(system: &System) -> usize {
    let degrees = (0..system.node_count()).map(|node| system.neighbours_of(node).len());
    let widest = degrees.max().unwrap_or(0);
    LOOP_BUDGET / (system.node_count().div_ceil(THREADS) * (widest + 3) + 2)
}

pub(crate) fn fits_in_tile(system: &System, schedule: Schedule) -> bool {
    let is_countable = match schedule {
        Schedule::Iterations(count) => system.plain_sweeps(count).0 <= u32::MAX.into(),
        Schedule::Converge => true,
    };
    is_countable && (1..=TILE_NODES).contains(&system.node_count()) && burst(system) > 0
}

/// What goes to the GPU together.
#[derive(Default)]
struct TileBatch {
    tiles: Vec<Tile>,
    nodes: Vec<SweepNode>,
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    /// The indices of the rounds, in the order of their nodes.
    members: Vec<usize>,
}

impl TileBatch {
    fn add(&mut self, index: usize, round: &Round) {
        let (count, sweeps) = (round.system.node_count() as u32, round.sweeps as u32);
        let burst = burst(round.system) as u32;
        let has_room = |tile: &Tile| tile.sweeps == sweeps && tile.count + count <= THREADS as u32;
        if !self.tiles.last().is_some_and(has_room) {
            self.tiles.push(Tile { first: self.nodes.len() as u32, count: 0, sweeps, burst });
        }
        let last = self.tiles.len() - 1;
        let tile = &mut self.tiles[last];
        for node in 0..count as usize {
            self.nodes.push(SweepNode {
                step: round.step(node),
                gain: round.gain,
                momentum: round.momentum,
            });
            self.starts.push(self.neighbours.len() as u32);
            self.neighbours.extend(round.system.neighbours_of(node).iter().map(|n| n + tile.count));
        }
        (tile.count, tile.burst) = (tile.count + count, tile.burst.min(burst));
        self.members.push(index);
    }

    fn can_take(&self, round: &Round, gpu: &Gpu) -> bool {
        let nodes = self.nodes.len() + round.system.node_count() + 1;
        let links = self.neighbours.len() + round.system.neighbours().len();
        self.tiles.len() < gpu.device.group_limit
            && (size_of::<SweepNode>() * nodes).max(4 * links) <= gpu.device.binding_limit
    }

    fn run(
        mut self,
        gpu: &Gpu,
        rounds: &[Round],
        results: &mut [Vec<Move>],
    ) -> Result<(), BackendError> {
        let device = &gpu.device;
        self.starts.push(self.neighbours.len() as u32);
        let (tiles, state) = (device.storage(&self.tiles), device.zeros(16 * self.nodes.len()));
        let (nodes, starts) = (device.storage(&self.nodes), device.storage(&self.starts));
        let shared = [nodes, starts, device.storage(&self.neighbours), state.clone()].map(Whole);
        // The bytes that one dispatch over a tile moves, and those that all its sweeps read.
        let cost = |&Tile { first, count, sweeps, burst }: &Tile| {
            let links = self.starts[(first + count) as usize] - self.starts[first as usize];
            let (count, links) = (count as usize, links as usize);
            [52 * count + 4 * links, 12 * (count + links) * sweeps.min(burst) as usize]
        };
        let mut queue = Queue::new(device);
        let bursts = self.tiles.iter().map(|tile| tile.sweeps.div_ceil(tile.burst)).max();
        for burst in 0..bursts.unwrap_or(0) {
            if self.members.iter().all(|&index| rounds[index].system.control().check().is_err()) {
                break;
            }
            if burst > 0 {
                queue.finish(&[], &mut |_| ())?;
            }
            // As many tiles go in one dispatch as the device is known to finish in good time.
            let (allowance, mut first) = (device.allowance.load(Ordering::Relaxed) as usize, 0);
            while first < self.tiles.len() {
                let (mut groups, [mut bytes, mut bytes_again]) = (0, [0; 2]);
                for some in self.tiles[first..].chunks(ALIGNMENT / size_of::<Tile>()) {
                    groups += some.len();
                    for [once, again] in some.iter().map(cost) {
                        (bytes, bytes_again) = (bytes + once, bytes_again + again);
                    }
                    if bytes + bytes_again >= allowance {
                        break;
                    }
                }
                let own =
                    Part(tiles.clone(), size_of::<Tile>() * first, size_of::<Tile>() * groups);
                let bindings = [own].into_iter().chain(shared.clone()).collect();
                queue.push(Dispatch {
                    kernel: AVERAGE_TILES,
                    bindings,
                    groups,
                    bytes,
                    bytes_again,
                });
                first += groups;
            }
        }
        let mut moves = Vec::<[Move; 2]>::new();
        queue.finish(&[state], &mut |bytes| moves.extend(bytemuck::cast_slice(bytes)))?;
        let mut state = moves.into_iter();
        for index in self.members {
            let own = state.by_ref().take(rounds[index].system.node_count());
            results[index] = own.map(|[now, _]| now).collect();
        }
        Ok(())
    }
}

/// Fills in the results of `rounds`, each of which [fits in a tile](fits_in_tile).
pub(crate) fn average_tiles(
    gpu: &Gpu,
    rounds: &[Round],
    results: &mut [Vec<Move>],
) -> Result<(), BackendError> {
    let mut order = Vec::from_iter(0..rounds.len());
    order.sort_by_key(|&index| rounds[index].sweeps);
    let mut load = TileBatch::default();
    for index in order {
        if !load.members.is_empty() && !load.can_take(&rounds[index], gpu) {
            std::mem::take(&mut load).run(gpu, rounds, results)?;
        }
        load.add(index, &rounds[index]);
    }
    if load.members.is_empty() { Ok(()) } else { load.run(gpu, rounds, results) }
}
