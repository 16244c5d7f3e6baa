// One factor of a polynomial filter, on one slab of a block of 16 vectors: x − weight · scale · Lx.
// Four neighbouring threads share a row, so each read of a neighbour is one whole cache line.

const THREADS: u32 = 256u;
const QUADS: u32 = 4u;

struct Factor {
    count: u32,
    // Where the slab's own rows start in `window`.
    first: u32,
    weight: f32,
    padding: u32,
}

struct Coupling {
    // Numbered within `window`.
    column: u32,
    // Already multiplied by the row's scale.
    value: f32,
}

@group(0) @binding(0) var<uniform> factor: Factor;
@group(0) @binding(1) var<storage, read> starts: array<u32>;
@group(0) @binding(2) var<storage, read> couplings: array<Coupling>;
// The rows of the slab and of all its neighbours.
@group(0) @binding(3) var<storage, read> window: array<vec4<f32>>;
@group(0) @binding(4) var<storage, read_write> filtered: array<vec4<f32>>;

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let row = id.x / QUADS;
    let quad = id.x % QUADS;
    if row >= factor.count {
        return;
    }
    let own = window[(factor.first + row) * QUADS + quad];
    var product = vec4<f32>(0.0);
    let end = starts[row + 1u];
    for (var link = starts[row]; link < end; link++) {
        let coupling = couplings[link];
        product += coupling.value * (window[coupling.column * QUADS + quad] - own);
    }
    filtered[id.x] = own - factor.weight * product;
}
