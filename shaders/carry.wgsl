// Short runs, whose columns lie in another segment than the one that `step.wgsl` reads.

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x / ENTRIES < arrayLength(&runs) {
        let run = runs[id.x / ENTRIES];
        let part = id.x % ENTRIES;
        carried[run.row * ENTRIES + part] += product(run, part, 0u, 1u);
    }
}
