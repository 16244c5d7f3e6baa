// The tiles leftᵀ M right and leftᵀ image, for panels of 16 vectors. A workgroup sums some rows, and
// `total.wgsl` adds those sums up.
//
// Sixteen threads share a row. Each keeps a square of 4 by 4 numbers of both tiles in its registers.

const ROWS: u32 = 1024u;
const SQUARES: u32 = 16u;
const TEAMS: u32 = THREADS / SQUARES;

@group(0) @binding(0) var<storage, read> diagonals: array<Diagonals>;
@group(0) @binding(1) var<storage, read> left: array<vec4<f32>>;
@group(0) @binding(2) var<storage, read> right: array<vec4<f32>>;
@group(0) @binding(3) var<storage, read> image: array<vec4<f32>>;
@group(0) @binding(4) var<storage, read_write> partial: array<vec4<f32>>;

// 16 KiB, which every adapter has.
var<workgroup> squares: array<mat4x4<f32>, THREADS>;

// Its column i is x[i] · y, which is a part of a row of the tile.
fn outer(x: vec4<f32>, y: vec4<f32>) -> mat4x4<f32> {
    return mat4x4(x.x * y, x.y * y, x.z * y, x.w * y);
}

// Adds up the squares of all teams, and writes the tile row after row from `start` on.
fn put(square: mat4x4<f32>, thread: u32, start: u32) {
    workgroupBarrier();
    squares[thread] = square;
    workgroupBarrier();
    if thread < 4u * SQUARES {
        let row = thread / 4u;
        var sum = vec4(0.0);
        for (var team = 0u; team < TEAMS; team++) {
            sum += squares[SQUARES * team + 4u * (row / 4u) + thread % 4u][row % 4u];
        }
        partial[start + thread] = sum;
    }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    let end = min((group.x + 1u) * ROWS, arrayLength(&left) / 4u);
    var plain = mat4x4<f32>();
    var energy = mat4x4<f32>();
    for (var row = group.x * ROWS + thread / SQUARES; row < end; row += TEAMS) {
        let own = left[4u * row + thread / 4u % 4u];
        let other = 4u * row + thread % 4u;
        plain += outer(own, diagonals[row].mass * right[other]);
        energy += outer(own, image[other]);
    }
    put(plain, thread, 128u * group.x);
    put(energy, thread, 128u * group.x + 64u);
}
