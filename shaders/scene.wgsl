// What all stages of the renderer share: the frame, the rolled sheet and the projection.
// `Surface::at` and `Projection::project` are the twins of `surface` and `project`.

const TAU: f32 = 6.28318530718;
// So much of the copies' colour is left.
const FADE: f32 = 0.42;
const LIGHT: vec3<f32> = vec3(-0.40, 0.62, 0.675);

struct Frame {
    rotation: mat3x3<f32>,
    // In pixels: where the middle of the scene falls on the target, and the target's size.
    origin: vec2<f32>,
    size: vec2<f32>,
    distance: f32,
    scale: f32,
    // The scale beyond which vertices and edges grow no more.
    greatest_scale: f32,
    radius: f32,
    sheet: vec3<f32>,
    facing: f32,
    rolled: vec2<f32>,
    margin: f32,
    opacity: f32,
    ball: f32,
    line: f32,
    // How strongly edges are drawn one by one, and how strongly the skin shows.
    detail: f32,
    skin: f32,
    is_torus: u32,
    is_swapped: u32,
    holds_labels: u32,
    has_haze: u32,
    has_surface: u32,
    // How far things are moved towards the eye, beyond their thickness.
    lift: f32,
    // How strongly hidden things show.
    hidden: f32,
    // An arrowhead is at most this share of its stroke long, each way from its middle.
    arrow: f32,
    background: vec4<f32>,
    surface: vec4<f32>,
    tints: array<vec4<f32>, 33>,
    // In the order of `Ink::index`.
    inks: array<vec4<f32>, 256>,
}

@group(0) @binding(0) var<uniform> frame: Frame;
// A point, and the room round it.
@group(0) @binding(1) var<storage, read> nodes: array<vec4<f32>>;

fn turn(vector: vec2<f32>, angle: f32) -> vec2<f32> {
    return vector * cos(angle) + vec2(-vector.y, vector.x) * sin(angle);
}

fn arc(length: f32, curvature: f32) -> vec2<f32> {
    let half = 0.5 * length * curvature;
    // A GPU's sine may be poor near zero, in relative terms.
    let near_zero = 1.0 - half * half / 6.0 * (1.0 - half * half / 20.0);
    return turn(vec2(length * select(sin(half) / half, near_zero, abs(half) < 0.2), 0.0), half);
}

fn surface(flat: vec2<f32>) -> vec3<f32> {
    let own = select(flat - 0.5, vec2(flat.y - 0.5, 0.5 - flat.x), frame.is_swapped != 0u);
    let across = arc(own.y * frame.sheet.z, TAU * frame.rolled.x / frame.sheet.z);
    let section = turn(vec2(frame.rolled.x * frame.sheet.z / TAU - across.y, across.x), frame.facing);
    let along = dot(own, frame.sheet.xy);
    let curvature = TAU * frame.rolled.y / frame.sheet.x;
    let spine = arc(along, curvature);
    let outward = turn(vec2(section.x, 0.0), along * curvature);
    return vec3(spine.y - outward.x - frame.rolled.y * frame.sheet.x / TAU, -spine.x - outward.y, section.y);
}

fn nearness(depth: f32) -> f32 {
    return frame.distance / (frame.distance - depth);
}

// The pixel and the depth of a point of the scene.
fn project(point: vec3<f32>) -> vec3<f32> {
    let turned = frame.rotation * point;
    return vec3(frame.origin + frame.scale * nearness(turned.z) * vec2(turned.x, -turned.y), turned.z);
}

fn clip(pixel: vec2<f32>, depth: f32) -> vec4<f32> {
    let w = 1.0 / nearness(depth);
    return vec4((2.0 * pixel / frame.size - 1.0) * vec2(w, -w), 0.5 * w - 0.2 * depth / frame.radius, w);
}

// A surface of this colour in the light. Both vectors have length 1, and the normal is on the side of the eye.
fn shaded(colour: vec3<f32>, normal: vec3<f32>, to_eye: vec3<f32>) -> vec3<f32> {
    let lit = 0.5 + 0.5 * dot(normal, LIGHT);
    let grazing = pow(1.0 - max(dot(normal, to_eye), 0.0), 3.0);
    let gleam = pow(max(dot(normal, normalize(LIGHT + to_eye)), 0.0), 48.0);
    let is_dark = frame.background.g < 0.5;
    let shade = (0.46 + 0.58 * lit) * (1.0 + select(-0.16, 0.35, is_dark) * grazing);
    return min(colour * shade + 0.10 * gleam, vec3(1.0));
}

fn is_open() -> bool {
    return frame.is_torus != 0u && frame.rolled.y < 1.0;
}

// How far a point lies outside the cell; below zero inside.
fn beyond_cell(flat: vec2<f32>) -> f32 {
    return max(abs(flat.x - 0.5), abs(flat.y - 0.5)) - 0.5;
}

fn faded(colour: vec3<f32>, flat: vec2<f32>) -> vec3<f32> {
    return select(colour, mix(frame.background.rgb, colour, FADE), is_open() && beyond_cell(flat) > 1e-5);
}
