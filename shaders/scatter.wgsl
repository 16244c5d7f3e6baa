// One layer of the breadth-first search of a group. A workgroup makes one row of the next layer in its own memory: its
// threads read the source rows side by side, and each sets the images of the bits that it finds. So every word of a
// plane is written by one thread alone.

const THREADS: u32 = 256u;
const ROW_WORDS: u32 = 3968u;
const LANES: u32 = 128u;

struct RowBatch {
    // The row of the first workgroup.
    first: u32,
    degree: u32,
    row_words: u32,
    blocks: u32,
    // From one block to the next, in bits.
    stride: u32,
    // Where the products of lanes begin in `tables`, and where each layer does in `counts`.
    products: u32,
    counts_now: u32,
    counts_next: u32,
    // The index in `totals` that it adds to.
    slot: u32,
}

struct Source {
    row: u32,
    table: u32,
}

@group(0) @binding(0) var<uniform> batch: RowBatch;
@group(0) @binding(1) var<storage, read> sources: array<Source>;
@group(0) @binding(2) var<storage, read> tables: array<u32>;
@group(0) @binding(3) var<storage, read> current: array<u32>;
@group(0) @binding(4) var<storage, read_write> next: array<u32>;
@group(0) @binding(5) var<storage, read_write> seen: array<u32>;
// The bits that each row has in a layer. A row with none is never read, so it need not be cleared.
@group(0) @binding(6) var<storage, read_write> counts: array<u32>;
@group(0) @binding(7) var<storage, read_write> totals: array<atomic<u32>>;

var<workgroup> reached: array<atomic<u32>, ROW_WORDS>;
var<workgroup> found: atomic<u32>;

fn image(table: u32, bit: u32) -> u32 {
    let entry = tables[table * batch.blocks + bit / batch.stride];
    return entry / LANES + tables[batch.products + entry % LANES * LANES + bit % batch.stride];
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    let row = batch.first + group.x;
    for (var word = thread; word < batch.row_words; word += THREADS) {
        atomicStore(&reached[word], 0u);
    }
    if thread == 0u {
        atomicStore(&found, 0u);
    }
    workgroupBarrier();

    // From here on, a row that no source reaches touches no plane.
    var words = 0u;
    for (var step = 0u; step < batch.degree; step++) {
        let source = sources[row * batch.degree + step];
        if counts[batch.counts_now + source.row] > 0u {
            words = batch.row_words;
            for (var word = thread; word < words; word += THREADS) {
                for (var rest = current[source.row * words + word]; rest != 0u; rest &= rest - 1u) {
                    let bit = image(source.table, 32u * word + firstTrailingBit(rest));
                    atomicOr(&reached[bit / 32u], 1u << (bit % 32u));
                }
            }
        }
    }
    workgroupBarrier();

    var count = 0u;
    for (var word = thread; word < words; word += THREADS) {
        let old = seen[row * words + word];
        let fresh = atomicLoad(&reached[word]) & ~old;
        next[row * words + word] = fresh;
        seen[row * words + word] = old | fresh;
        count += countOneBits(fresh);
    }
    if count > 0u {
        atomicAdd(&found, count);
    }
    workgroupBarrier();
    if thread == 0u {
        let all = atomicLoad(&found);
        counts[batch.counts_next + row] = all;
        atomicAdd(&totals[batch.slot], all);
    }
}
