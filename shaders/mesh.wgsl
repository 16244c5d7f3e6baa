// A lit surface that is given by its triangles, each in the tint of its face.

struct Given {
    @location(0) point: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) tint: u32,
}

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) normal: vec3<f32>,
    @location(1) to_eye: vec3<f32>,
    // With the strength of the triangle.
    @location(2) @interpolate(flat) colour: vec4<f32>,
}

// The second instance is for what shows through.
@vertex
fn vertex(given: Given, @builtin(instance_index) instance: u32) -> Corner {
    let seen = project(given.point);
    let to_eye = vec3(0.0, 0.0, frame.distance) - frame.rotation * given.point;
    let strength = select(1.0, 0.35 * (1.0 - frame.opacity), instance > 0u);
    return Corner(clip(seen.xy, seen.z), frame.rotation * given.normal, to_eye, vec4(frame.tints[given.tint].rgb, strength));
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4<f32> {
    let to_eye = normalize(corner.to_eye);
    // The surface may have only one side.
    let normal = normalize(corner.normal) * select(-1.0, 1.0, dot(corner.normal, to_eye) > 0.0);
    return vec4(shaded(corner.colour.rgb, normal, to_eye), 1.0) * corner.colour.a;
}
