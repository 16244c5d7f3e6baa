// out ← keep · out + gain · noise + shift

@group(0) @binding(0) var<uniform> factors: Factors;
@group(0) @binding(1) var<storage, read_write> out: array<Entry>;

fn hash(input: vec4<u32>) -> vec4<u32> {
    let state = input * 747796405u + 2891336453u;
    let word = ((state >> ((state >> vec4(28u)) + 4u)) ^ state) * 277803737u;
    return (word >> vec4(22u)) ^ word;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&out) {
        return;
    }
    let part = id.x % ENTRIES;
    let row = vec4((factors.first + id.x / ENTRIES) ^ factors.seed);
    let bits = hash(hash(row) + 4u * part + vec4(0u, 1u, 2u, 3u)) >> vec4(8u);
    let noise = vec4<f32>(bits) / 16777216.0 - 0.5;
    let fresh = factors.gain[part] * noise + factors.shift[part];
    out[id.x] = to_entry(factors.keep[part]) * out[id.x] + to_entry(fresh);
}
