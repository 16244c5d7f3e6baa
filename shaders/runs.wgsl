// What `carry.wgsl` and `hubs.wgsl` share. They multiply the runs of entries that `step.wgsl` does not
// take, and leave the sums in `carried`. No row has two runs in one dispatch.

struct Run {
    row: u32,
    start: u32,
    end: u32,
}

@group(0) @binding(0) var<uniform> factors: Factors;
@group(0) @binding(1) var<storage, read> runs: array<Run>;
@group(0) @binding(2) var<storage, read> links: array<Link>;
// The segment of the columns, and that of the rows.
@group(0) @binding(3) var<storage, read> source: array<Entry>;
@group(0) @binding(4) var<storage, read> origin: array<Entry>;
@group(0) @binding(5) var<storage, read_write> carried: array<Entry>;

// The sum over the entries `skipped`, `skipped + stride` and so on of a run.
fn product(run: Run, part: u32, skipped: u32, stride: u32) -> Entry {
    var own = Entry();
    if (factors.flags & IS_SQUARE) != 0u {
        own = origin[run.row * ENTRIES + part];
    }
    var sum = Entry();
    for (var index = run.start + skipped; index < run.end; index += stride) {
        let link = links[index];
        sum += link.value * (source[link.column * ENTRIES + part] - own);
    }
    return sum;
}
