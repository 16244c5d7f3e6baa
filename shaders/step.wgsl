// One product with a sparse matrix, and what is made of it: a residual, a smoothing step, a step of the
// polynomial filter, a restriction or an interpolation.
//
//     out ← keep · out + own · source + gain · scale · (right − (A − shift · M) source)

@group(0) @binding(0) var<uniform> factors: Factors;
@group(0) @binding(1) var<storage, read> starts: array<u32>;
@group(0) @binding(2) var<storage, read> links: array<Link>;
@group(0) @binding(3) var<storage, read> diagonals: array<Diagonals>;
@group(0) @binding(4) var<storage, read> source: array<Entry>;
@group(0) @binding(5) var<storage, read> right: array<Entry>;
// It is left as zeros, for the next product.
@group(0) @binding(6) var<storage, read_write> carried: array<Entry>;
@group(0) @binding(7) var<storage, read_write> out: array<Entry>;
// From `means.wgsl`.
@group(0) @binding(8) var<uniform> sums: Lanes;

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&out) {
        return;
    }
    let row = id.x / ENTRIES;
    let part = id.x % ENTRIES;
    var own = Entry();
    var image = Entry();
    var gain = to_entry(factors.gain[part]);
    if (factors.flags & IS_SQUARE) != 0u {
        let diagonal = diagonals[row];
        own = source[id.x];
        let centred = own - factors.centring * to_entry(sums[part]);
        image = diagonal.row_sum * own - to_entry(factors.shift[part]) * diagonal.mass * centred;
        gain *= select(1.0, diagonal.scale, (factors.flags & IS_SCALED) != 0u);
    }
    let end = starts[row + 1u];
    for (var index = starts[row]; index < end; index++) {
        let link = links[index];
        image += link.value * (source[link.column * ENTRIES + part] - own);
    }
    if (factors.flags & HAS_CARRIED) != 0u {
        image += carried[id.x];
        carried[id.x] = Entry();
    }
    if (factors.flags & HAS_RIGHT) != 0u {
        image -= right[id.x];
    }
    var next = to_entry(factors.own[part]) * own - gain * image;
    if (factors.flags & KEEPS) != 0u {
        next += to_entry(factors.keep[part]) * out[id.x];
    }
    out[id.x] = next;
}
