// One sweep over one slab of a large map, a thread to a node. Two storage buffers take turns to
// be read and written, and nothing is read back between sweeps.

const THREADS: u32 = 256u;

struct Slab {
    count: u32,
    // Where the slab's own nodes start in `window`.
    first: u32,
    gain: f32,
    momentum: f32,
}

@group(0) @binding(0) var<uniform> slab: Slab;
@group(0) @binding(1) var<storage, read> steps: array<vec2<f32>>;
@group(0) @binding(2) var<storage, read> starts: array<u32>;
// Numbered within `window`.
@group(0) @binding(3) var<storage, read> neighbours: array<u32>;
// The current corrections of the slab and of all its neighbours.
@group(0) @binding(4) var<storage, read> window: array<vec2<f32>>;
// The slab's corrections of the sweep before, replaced by those of the next.
@group(0) @binding(5) var<storage, read_write> other: array<vec2<f32>>;

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let i = id.x;
    if i >= slab.count {
        return;
    }
    let now = window[slab.first + i];
    let start = starts[i];
    let end = starts[i + 1u];
    var spread = vec2<f32>(0.0);
    for (var link = start; link < end; link++) {
        spread += window[neighbours[link]] - now;
    }
    other[i] = relax(SweepNode(steps[i], slab.gain, slab.momentum), end - start, spread, now, other[i]);
}
