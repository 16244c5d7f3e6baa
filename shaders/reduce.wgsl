// A sum over a workgroup, in a fixed order.

var<workgroup> terms: array<vec4<f32>, THREADS>;

// Each of the first `width` threads gets the sum over the threads that equal it modulo `width`.
fn reduced(term: vec4<f32>, thread: u32, width: u32) -> vec4<f32> {
    terms[thread] = term;
    for (var half = THREADS / 2u; half >= width; half /= 2u) {
        workgroupBarrier();
        if thread < half {
            terms[thread] += terms[thread + half];
        }
    }
    return terms[thread];
}
