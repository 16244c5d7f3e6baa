// out ← keep · out + gain · scale · source

@group(0) @binding(0) var<uniform> factors: Factors;
@group(0) @binding(1) var<storage, read> diagonals: array<Diagonals>;
@group(0) @binding(2) var<storage, read> source: array<Entry>;
@group(0) @binding(3) var<storage, read_write> out: array<Entry>;

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&out) {
        return;
    }
    let part = id.x % ENTRIES;
    var next = to_entry(factors.gain[part]) * source[id.x];
    if (factors.flags & IS_SCALED) != 0u {
        next *= diagonals[id.x / ENTRIES].scale;
    }
    if (factors.flags & KEEPS) != 0u {
        next += to_entry(factors.keep[part]) * out[id.x];
    }
    out[id.x] = next;
}
