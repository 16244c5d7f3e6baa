//! Packs small systems into tiles for `average_tiles.wgsl`, and runs them in one dispatch.

use bytemuck::{Pod, Zeroable};
use toroidal_core::backend::BackendError;

use crate::Gpu;
use crate::relax::{Correction, Round};

pub(crate) const THREADS: usize = 256;
pub(crate) const TILE_NODES: usize = 1024;
/// The loop iterations of one thread in one dispatch. Mesa's software driver silently ends all
/// loops after 65,535, and hardware drivers reset a GPU that is busy for too long.
pub(crate) const LOOP_BUDGET: usize = 30_000;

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

/// The sweeps that fit in one dispatch; 0 if the round does not fit in a tile.
pub(crate) fn burst(round: &Round) -> usize {
    let count = round.system.node_count();
    let fits = (1..=TILE_NODES).contains(&count) && round.sweeps <= u32::MAX.into();
    if fits { LOOP_BUDGET / (count.div_ceil(THREADS) * (round.widest + 3) + 2) } else { 0 }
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
        let burst = burst(round) as u32;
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
        results: &mut [Vec<Correction>],
    ) -> Result<(), BackendError> {
        let device = &gpu.device;
        let pipeline = gpu.tiles.get_or_init(|| device.pipeline(toroidal_shaders::AVERAGE_TILES));
        self.starts.push(self.neighbours.len() as u32);
        let buffers = [
            device.storage(&self.tiles),
            device.storage(&self.nodes),
            device.storage(&self.starts),
            device.storage(&self.neighbours),
            device.zeros(size_of::<[f32; 4]>() * self.nodes.len()),
        ];
        let bindings =
            device.bind(pipeline, buffers.iter().map(|buffer| buffer.as_entire_binding()));
        let bursts = self.tiles.iter().map(|tile| tile.sweeps.div_ceil(tile.burst)).max();
        for _ in 0..bursts.unwrap_or(0) {
            if self.members.iter().all(|&index| rounds[index].system.control().check().is_err()) {
                break;
            }
            device.dispatch(pipeline, [(&bindings, self.tiles.len())])?;
        }
        let mut state = device.read::<[Correction; 2]>(&buffers[4], self.nodes.len())?.into_iter();
        for index in self.members {
            let own = state.by_ref().take(rounds[index].system.node_count());
            results[index] = own.map(|[now, _]| now).collect();
        }
        Ok(())
    }
}

/// Fills in the results of the rounds that fit in a tile.
pub(crate) fn average_tiles(
    gpu: &Gpu,
    rounds: &[Round],
    results: &mut [Vec<Correction>],
) -> Result<(), BackendError> {
    let mut order: Vec<usize> =
        (0..rounds.len()).filter(|&index| burst(&rounds[index]) > 0).collect();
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
