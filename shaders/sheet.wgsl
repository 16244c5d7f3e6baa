// The lit surface, with its skin: the tints of faces, or the tone of edges too fine to see.

const STEPS: u32 = 160u;

@group(1) @binding(0) var skin: texture_2d<f32>;
@group(1) @binding(1) var skin_sampler: sampler;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) flat: vec2<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) to_eye: vec3<f32>,
    @location(3) @interpolate(flat) strength: f32,
}

// An instance is one strip. Those from STEPS on are the same again, for what shows through.
@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) strip: u32) -> Corner {
    let share = vec2<f32>(vec2(index / 2u, strip % STEPS + index % 2u)) / f32(STEPS);
    let flat = share * (1.0 + 2.0 * frame.margin) - frame.margin;
    let step = vec2(0.004, 0.0);
    let along = surface(flat + step) - surface(flat - step);
    let across = surface(flat + step.yx) - surface(flat - step.yx);
    let point = surface(flat);
    let seen = project(point);
    let to_eye = vec3(0.0, 0.0, frame.distance) - frame.rotation * point;
    let strength = select(1.0, 0.35 * (1.0 - frame.opacity), strip >= STEPS);
    return Corner(clip(seen.xy, seen.z), flat, frame.rotation * normalize(cross(along, across)), to_eye, strength);
}

@fragment
fn fragment(corner: Corner, @builtin(front_facing) is_inside: bool) -> @location(0) vec4<f32> {
    let to_eye = normalize(corner.to_eye);
    let normal = normalize(corner.normal) * select(1.0, -1.0, is_inside);
    // Faces that lie within others add up.
    let texel = textureSample(skin, skin_sampler, corner.flat);
    let paint = frame.skin * texel / max(texel.a, 1.0);
    var colour = frame.surface.rgb * (1.0 - paint.a) + paint.rgb;

    colour = mix(colour, shaded(colour, normal, to_eye), min(4.0 * frame.rolled.x, 1.0));

    // The sides that are glued together share a colour, until they have met.
    let from_sides = abs(abs(corner.flat - 0.5) - 0.5) / fwidth(corner.flat);
    let seams = saturate(2.2 - from_sides) * saturate(8.0 * (1.0 - frame.rolled.y)) * f32(beyond_cell(corner.flat) < 0.004);
    colour = mix(mix(faded(colour, corner.flat), frame.inks[2].rgb, seams.x), frame.inks[3].rgb, seams.y);
    return vec4(colour, 1.0) * corner.strength;
}
