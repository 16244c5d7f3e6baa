// One epoch of the stress layout: each vertex moves towards its distance from each pivot in turn. A thread
// has one vertex, and neighbouring threads read neighbouring distances.

const THREADS: u32 = 256u;

struct Epoch {
    // The square of the length of (x, y) is xx·x² + 2·xy·x·y + yy·y².
    xx: f32,
    xy: f32,
    yy: f32,
    rate: f32,
    radius: f32,
}

struct Turn {
    position: vec2<f32>,
    pivot: u32,
    padding: u32,
}

@group(0) @binding(0) var<uniform> epoch: Epoch;
@group(0) @binding(1) var<storage, read> turns: array<Turn>;
// A row for each pivot, as long as `points`.
@group(0) @binding(2) var<storage, read> distances: array<f32>;
@group(0) @binding(3) var<storage, read_write> points: array<vec2<f32>>;

// The shortest vector that is `gap` on the torus, and its length, which is never 0.
fn shortest(gap: vec2<f32>) -> vec3<f32> {
    let near = gap - round(gap);
    let along = mat2x2(epoch.xx, epoch.xy, epoch.xy, epoch.yy) * near;
    // What the square gains by going the other way along one side.
    let gains = vec2(epoch.xx, epoch.yy) - 2.0 * abs(along);
    let goes_round = vec2(gains.x < 0.0 && gains.x <= gains.y, gains.y < 0.0 && gains.y < gains.x);
    let square = abs(dot(near, along) + min(0.0, min(gains.x, gains.y))) + 1e-12;
    return vec3(near - select(vec2(0.0), sign(along), goes_round), sqrt(square));
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let count = arrayLength(&points);
    if id.x >= count {
        return;
    }
    var point = points[id.x];
    for (var index = 0u; index < arrayLength(&turns); index++) {
        let turn = turns[index];
        let wanted = distances[turn.pivot * count + id.x];
        let gap = shortest(point - turn.position);
        let square = wanted * wanted + epoch.radius * epoch.radius;
        point += epoch.rate * (wanted - gap.z) / (gap.z * max(square, epoch.rate)) * gap.xy;
    }
    points[id.x] = point;
}
