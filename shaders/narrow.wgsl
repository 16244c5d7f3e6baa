// Panels of 2 vectors, for averaging. One thread has a whole row.

// What one thread holds of a row, and how many of those make the row.
alias Entry = vec2<f32>;
const ENTRIES: u32 = 1u;

fn to_entry(lanes: vec4<f32>) -> Entry {
    return lanes.xy;
}

fn to_lanes(entry: Entry) -> vec4<f32> {
    return vec4(entry, 0.0, 0.0);
}
