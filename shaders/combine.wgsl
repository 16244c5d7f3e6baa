// Up to three panels of 16 vectors, each times a tile, and added up. A thread has a whole row, so all
// threads read the same number of a tile at one time.

alias Row = mat4x4<f32>;
// Row after row.
alias Tile = array<Row, 16>;

struct Terms {
    tiles: array<Tile, 3>,
    count: u32,
    // Whether `out` holds earlier terms.
    continues: u32,
    // Whether `base` is added. That comes last, so that it is rounded only once.
    has_base: u32,
    padding: u32,
}

@group(0) @binding(0) var<uniform> terms: Terms;
@group(0) @binding(1) var<storage, read> first: array<Row>;
@group(0) @binding(2) var<storage, read> second: array<Row>;
@group(0) @binding(3) var<storage, read> third: array<Row>;
@group(0) @binding(4) var<storage, read> base: array<Row>;
@group(0) @binding(5) var<storage, read_write> out: array<Row>;

fn by_four(lanes: vec4<f32>, term: u32, start: u32) -> Row {
    let tile = &terms.tiles[term];
    return lanes.x * (*tile)[start] + lanes.y * (*tile)[start + 1u] + lanes.z * (*tile)[start + 2u]
        + lanes.w * (*tile)[start + 3u];
}

fn times_tile(row: Row, term: u32) -> Row {
    return by_four(row[0], term, 0u) + by_four(row[1], term, 4u) + by_four(row[2], term, 8u)
        + by_four(row[3], term, 12u);
}

fn row_of(term: u32, row: u32) -> Row {
    switch term {
        case 0u: { return first[row]; }
        case 1u: { return second[row]; }
        default: { return third[row]; }
    }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&out) {
        return;
    }
    // In a loop, no number of a tile has a fixed address. Mesa's software adapter would compile the kernel
    // anew for each value of such a number.
    var sum = Row();
    for (var term = 0u; term < terms.count; term++) {
        sum += times_tile(row_of(term, id.x), term);
    }
    if terms.continues != 0u {
        sum += out[id.x];
    }
    if terms.has_base != 0u {
        sum += base[id.x];
    }
    out[id.x] = sum;
}
