// The sum of each vector of a panel, weighted by the masses. A workgroup sums some rows, and `total.wgsl`
// adds those sums up.

const ROWS: u32 = 4096u;

@group(0) @binding(0) var<storage, read> diagonals: array<Diagonals>;
@group(0) @binding(1) var<storage, read> source: array<Entry>;
@group(0) @binding(2) var<storage, read_write> partial: array<vec4<f32>>;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    let end = min((group.x + 1u) * ROWS * ENTRIES, arrayLength(&source));
    var own = Entry();
    for (var index = group.x * ROWS * ENTRIES + thread; index < end; index += THREADS) {
        own += diagonals[index / ENTRIES].mass * source[index];
    }
    let sum = reduced(to_lanes(own), thread, ENTRIES);
    if thread < 4u {
        partial[4u * group.x + thread] = select(vec4(0.0), sum, thread < ENTRIES);
    }
}
