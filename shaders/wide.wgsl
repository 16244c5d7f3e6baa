// Panels of 16 vectors, for the eigensolver. Four neighbouring threads share a row, so each read of a
// neighbour is one whole cache line.

// What one thread holds of a row, and how many of those make the row.
alias Entry = vec4<f32>;
const ENTRIES: u32 = 4u;

fn to_entry(lanes: vec4<f32>) -> Entry {
    return lanes;
}

fn to_lanes(entry: Entry) -> vec4<f32> {
    return entry;
}
