// Adds the sums of many workgroups to `totals`. Each workgroup here takes 16 numbers.

@group(0) @binding(0) var<storage, read> partial: array<vec4<f32>>;
@group(0) @binding(1) var<storage, read_write> totals: array<vec4<f32>>;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
    let width = arrayLength(&totals);
    let place = 4u * group.x + thread % 4u;
    var own = vec4(0.0);
    for (var index = place + thread / 4u * width; index < arrayLength(&partial); index += THREADS / 4u * width) {
        own += partial[index];
    }
    let sum = reduced(own, thread, 4u);
    if thread < 4u {
        totals[place] += sum;
    }
}
