// Ends each compute pass. A watchdog can cut one short and still report success; the host then finds
// that this count is too low.

@group(0) @binding(0) var<storage, read_write> stamps: u32;

@compute @workgroup_size(1)
fn main() {
    stamps += 1u;
}
