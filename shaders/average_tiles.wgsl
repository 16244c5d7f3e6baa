// Many small maps in one dispatch. A workgroup takes a tile of whole maps, and sweeps it in
// workgroup memory.

const THREADS: u32 = 256u;
const TILE_NODES: u32 = 1024u;

struct Tile {
    first: u32,
    count: u32,
    // Zero once the tile is finished.
    sweeps: u32,
    // The most sweeps in one dispatch, which keeps clear of drivers' watchdogs.
    burst: u32,
}

@group(0) @binding(0) var<storage, read_write> tiles: array<Tile>;
@group(0) @binding(1) var<storage, read> nodes: array<Node>;
@group(0) @binding(2) var<storage, read> starts: array<u32>;
// Numbered within the tile.
@group(0) @binding(3) var<storage, read> neighbours: array<u32>;
// Each node's correction, and the one before it.
@group(0) @binding(4) var<storage, read_write> state: array<vec4<f32>>;

// Two halves, which take turns to be read and written: 16 KiB, which every adapter has.
var<workgroup> corrections: array<vec2<f32>, 2u * TILE_NODES>;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    // The tile goes through workgroup memory, so that the loop with the barrier is uniform.
    if thread == 0u {
        let tile = tiles[group.x];
        let sweeps = min(tile.sweeps, tile.burst);
        corrections[0] = vec2<f32>(f32(sweeps), 0.0);
        tiles[group.x].sweeps = tile.sweeps - sweeps;
    }
    let sweeps = u32(workgroupUniformLoad(&corrections[0]).x);
    let first = tiles[group.x].first;
    let count = tiles[group.x].count;

    for (var i = thread; i < count; i += THREADS) {
        corrections[i] = state[first + i].xy;
        corrections[TILE_NODES + i] = state[first + i].zw;
    }
    var current = 0u;
    for (var sweep = 0u; sweep < sweeps; sweep++) {
        workgroupBarrier();
        let other = TILE_NODES - current;
        for (var i = thread; i < count; i += THREADS) {
            let now = corrections[current + i];
            let start = starts[first + i];
            let end = starts[first + i + 1u];
            var spread = vec2<f32>(0.0);
            for (var link = start; link < end; link++) {
                spread += corrections[current + neighbours[link]] - now;
            }
            corrections[other + i] = relax(nodes[first + i], end - start, spread, now, corrections[other + i]);
        }
        current = other;
    }
    for (var i = thread; i < count; i += THREADS) {
        state[first + i] = vec4<f32>(corrections[current + i], corrections[TILE_NODES - current + i]);
    }
}
