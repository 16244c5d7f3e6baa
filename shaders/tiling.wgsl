// Renders a tiling of the sphere, the flat plane or the hyperbolic plane, moved by an isometry.
//
// Points are vectors on the unit sphere, the plane at height 1, or the hyperboloid. So the isometry is
// one matrix in each geometry, and travelling changes no buffer.

struct Lens {
    isometry: mat3x3<f32>,
    // Pixels for a length of 1 in the picture, and half the size of the target.
    radius: f32,
    // 1 in the Poincaré disc, where the divisor is 1 + z; 0 in the Klein model and the flat plane.
    pole: f32,
    half_size: vec2<f32>,
    is_sphere: u32,
    // The radius of a usual vertex at the centre, in pixels.
    vertex_radius: f32,
}

struct Corner {
    @location(0) point: vec3<f32>,
    // Offsets are along the way to this point and across it, in radii of a usual vertex.
    @location(1) ahead: vec3<f32>,
    @location(2) offset: vec2<f32>,
    // The shape ends where this has length 1.
    @location(3) edge: vec2<f32>,
    @location(4) colour: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) edge: vec2<f32>,
    @location(1) colour: vec4<f32>,
    @location(2) height: f32,
}

@group(0) @binding(0) var<uniform> lens: Lens;

fn in_pixels(point: vec3<f32>) -> vec2<f32> {
    return lens.radius * point.xy / select(lens.pole + point.z, 1.0, lens.is_sphere == 1u);
}

// How much smaller a vertex is drawn here than at the centre.
fn shrinking(point: vec3<f32>) -> f32 {
    if lens.is_sphere == 1u {
        return 0.6 + 0.4 * max(point.z, 0.0);
    }
    let share = select(pow(point.z, -1.5), 2.0 / (1.0 + point.z), lens.pole == 1.0);
    return min(pow(share, 0.45), 2.2 * share);
}

@vertex
fn vertex(corner: Corner) -> Fragment {
    let point = lens.isometry * corner.point;
    let at = in_pixels(point);
    let way = in_pixels(lens.isometry * corner.ahead) - at;
    let along = select(vec2(1.0, 0.0), normalize(way), dot(way, way) > 1e-10);
    let offset = corner.offset * lens.vertex_radius * shrinking(point);
    // A shape thinner than a pixel is widened to one, and made paler to match.
    let size = dot(abs(offset), abs(corner.edge)) / max(dot(corner.edge, corner.edge), 1.0);
    let widening = select(1.0, (size + 0.5) / max(size, 1e-6), size > 0.0);
    let pixel = at + widening * (offset.x * along + offset.y * vec2(-along.y, along.x));
    let alpha = select(1.0, min(2.0 * size, 1.0), size > 0.0);
    return Fragment(vec4(pixel / lens.half_size, 0.0, 1.0), corner.edge, vec4(corner.colour.rgb, alpha), point.z);
}

@fragment
fn fragment(input: Fragment) -> @location(0) vec4<f32> {
    let per_pixel = sqrt(dot(dpdx(input.edge), dpdx(input.edge)) + dot(dpdy(input.edge), dpdy(input.edge)));
    let cover = clamp((1.0 - length(input.edge)) / max(per_pixel, 1e-6), 0.0, 1.0);
    let alpha = input.colour.a * cover * step(0.0, input.height);
    return vec4(alpha * input.colour.rgb, alpha);
}
