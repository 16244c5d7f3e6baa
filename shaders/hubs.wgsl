// Long runs, a workgroup to each, so that a hub stalls no other row.

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    let run = runs[group.x];
    let own = product(run, thread % ENTRIES, thread / ENTRIES, THREADS / ENTRIES);
    let sum = reduced(to_lanes(own), thread, ENTRIES);
    if thread < ENTRIES {
        carried[run.row * ENTRIES + thread] += to_entry(sum);
    }
}
