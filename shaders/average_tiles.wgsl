// Many small maps in one dispatch. A workgroup takes a tile of whole maps, and sweeps it in
// workgroup memory.

const THREADS: u32 = 256u;
const TILE_NODES: u32 = 1024u;
const_assert TILE_NODES == 4u * THREADS;

struct Tile {
    first: u32,
    count: u32,
    // Zero once the tile is finished.
    sweeps: u32,
    // The most sweeps in one dispatch, which keeps clear of drivers' watchdogs.
    burst: u32,
}

@group(0) @binding(0) var<storage, read_write> tiles: array<Tile>;
@group(0) @binding(1) var<storage, read> nodes: array<SweepNode>;
@group(0) @binding(2) var<storage, read> starts: array<u32>;
// Numbered within the tile.
@group(0) @binding(3) var<storage, read> neighbours: array<u32>;
// Each node's correction, and the one before it.
@group(0) @binding(4) var<storage, read_write> state: array<vec4<f32>>;

// Two halves, which take turns to be read and written: 16 KiB, which every adapter has.
var<workgroup> corrections: array<vec2<f32>, 2u * TILE_NODES>;

// What a thread keeps in registers for each of its four nodes.
struct Held {
    index: u32,
    is_used: bool,
    node: SweepNode,
    start: u32,
    end: u32,
    now: vec2<f32>,
    before: vec2<f32>,
}

fn take(first: u32, count: u32, index: u32) -> Held {
    var held: Held;
    if index < count {
        let i = first + index;
        held = Held(index, true, nodes[i], starts[i], starts[i + 1u], state[i].xy, state[i].zw);
        corrections[index] = held.now;
    }
    return held;
}

fn sweep(held: ptr<function, Held>, current: u32) {
    let own = *held;
    if own.is_used {
        var spread = vec2<f32>(0.0);
        for (var link = own.start; link < own.end; link++) {
            spread += corrections[current + neighbours[link]] - own.now;
        }
        let next = relax(own.node, own.end - own.start, spread, own.now, own.before);
        corrections[TILE_NODES - current + own.index] = next;
        (*held).before = own.now;
        (*held).now = next;
    }
}

fn put_back(first: u32, held: Held) {
    if held.is_used {
        state[first + held.index] = vec4<f32>(held.now, held.before);
    }
}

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

    // Four variables and no array, since an index would send them to memory.
    var a = take(first, count, thread);
    var b = take(first, count, thread + THREADS);
    var c = take(first, count, thread + 2u * THREADS);
    var d = take(first, count, thread + 3u * THREADS);
    var current = 0u;
    for (var done = 0u; done < sweeps; done++) {
        workgroupBarrier();
        sweep(&a, current);
        sweep(&b, current);
        sweep(&c, current);
        sweep(&d, current);
        current = TILE_NODES - current;
    }
    put_back(first, a);
    put_back(first, b);
    put_back(first, c);
    put_back(first, d);
}
