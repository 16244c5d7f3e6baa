// Paints the faces of a map into the skin, and shrinks the skin for distant views.

@group(1) @binding(0) var larger: texture_2d<f32>;
@group(1) @binding(1) var larger_sampler: sampler;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) value: vec4<f32>,
}

fn over_cell(flat: vec2<f32>) -> vec4<f32> {
    return vec4((2.0 * flat - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

// A face is a fan of triangles that are added up. Those that turn the wrong way come with their
// colour negated, so that a face need not be convex.
@vertex
fn fan(@location(0) flat: vec2<f32>, @location(1) colour: vec4<f32>) -> Corner {
    return Corner(over_cell(flat), colour);
}

@fragment
fn fill_fan(corner: Corner) -> @location(0) vec4<f32> {
    return corner.value;
}

@vertex
fn whole(@builtin(vertex_index) index: u32) -> Corner {
    let flat = vec2<f32>(vec2(index / 2u, index % 2u));
    return Corner(over_cell(flat), vec4(flat, 0.0, 0.0));
}

@fragment
fn shrink(corner: Corner) -> @location(0) vec4<f32> {
    // A tent six texels wide. A box would let a fine lattice beat against the grid of texels.
    let step = 1.75 / vec2<f32>(textureDimensions(larger));
    var sum = vec4(0.0);
    for (var tap = 0; tap < 9; tap++) {
        let offset = vec2<f32>(vec2(tap % 3, tap / 3) - 1);
        let weights = 0.44 - 0.16 * abs(offset);
        sum += weights.x * weights.y * textureSampleLevel(larger, larger_sampler, corner.value.xy + step * offset, 0.0);
    }
    return sum;
}
