// Moves the vertices of a scene to where averaging has brought them, with no trip through the host.

const THREADS: u32 = 256u;

struct VertexSource {
    // The position before any correction.
    start: vec2<f32>,
    // The vertex's place in `corrections`.
    node: u32,
    // The unit of a correction.
    scale: f32,
}

@group(0) @binding(0) var<storage, read> anchors: array<VertexSource>;
@group(0) @binding(1) var<storage, read> corrections: array<vec2<f32>>;
@group(0) @binding(2) var<storage, read_write> points: array<vec4<f32>>;

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x < arrayLength(&anchors) {
        let anchor = anchors[id.x];
        points[id.x] = vec4(anchor.start + anchor.scale * corrections[anchor.node], points[id.x].zw);
    }
}
